//! Walks a map's layers, and then settles what its floor is.

use bevy_math::{DVec2, IRect, IVec2, UVec2, Vec2};

use super::library::Library;
use super::model::{Layer, LayerKind, Map};
use super::source::Source;
use super::walker::{Scope, TILES_LEFT_OUT, Walker};
use super::{holes, properties};
use crate::files::import::cells::{self, Block, Fill};
use crate::files::import::draft::Draft;
use crate::files::import::layout::{Layout, Orientation};
use crate::files::import::shapes::{box_corners, flip, rectangle};
use crate::files::{FileError, LevelPolygon, limits};
use crate::outline::Outline;

pub(super) fn read<'a>(
    map: &'a Map,
    layout: Layout,
    library: &'a Library,
    source: Source<'a>,
    draft: &mut Draft,
) -> Result<(), FileError> {
    let mut walker = Walker {
        map,
        layout,
        library,
        source,
        draft,
        holes: Vec::new(),
        markers: Vec::new(),
        loops: Vec::new(),
        art: Vec::new(),
        used_cells: IRect::EMPTY,
        cell_count: 0,
        inherited_bytes: 0,
    };
    for layer in &map.layers {
        walker.layer(layer, Scope::default())?;
    }
    walker.finish()
}

impl<'a> Walker<'a, '_, '_> {
    fn layer(&mut self, layer: &'a Layer, mut scope: Scope<'a>) -> Result<(), FileError> {
        let tag = match layer.kind {
            LayerKind::ImageLayer => "imagelayer",
            _ => "layer",
        };
        let place = self.source.place(tag, &layer.name, layer.id, layer.start);
        scope.offset += Vec2::new(layer.offsetx, layer.offsety).as_dvec2();
        scope.naming = (self.draft.names).read(scope.naming, &[&layer.class, &layer.name], &[]);
        scope.properties.extend(layer.properties.by_name.clone());
        scope.layer_name = &layer.name;
        scope.color = properties::rgba(&layer.color);
        if !layer.class.is_empty() {
            scope.class = &layer.class;
        }
        self.count_inherited(limits::weight(&scope.properties), place)?;
        self.draft.layer += 1;
        match layer.kind {
            LayerKind::Group => {
                (layer.layers.iter()).try_for_each(|l| self.layer(l, scope.clone()))
            }
            LayerKind::ObjectGroup => layer
                .objects
                .iter()
                .try_for_each(|o| self.object(o, &scope)),
            LayerKind::TileLayer => self.tile_layer(layer, &scope, place),
            LayerKind::ImageLayer => {
                self.art.push(("image layers are left out", place));
                Ok(())
            }
        }
    }

    fn finish(mut self) -> Result<(), FileError> {
        let has_tiles = self.art.iter().any(|art| art.0 == TILES_LEFT_OUT);
        let draft = &mut *self.draft;
        if draft.options.shapes_only || (draft.has_floor() && !draft.has_new_solids()) {
            for &(cause, place) in &self.art {
                draft.warnings.add(cause, place);
            }
            if has_tiles && !draft.options.shapes_only {
                draft.notes.push(format!(
                    "no tile is solid, so shapes are floors unless named otherwise; \
                     name what is solid with the option `solid`: {}",
                    draft.names.choices()
                ));
            }
        } else {
            self.keep_markers()?;
            if !self.draft.has_floor() {
                let place = self.source.place("map", "", None, self.map.start);
                let extent = self.extent().map_err(|error| place.locate(error))?;
                let floor = extent.map(LevelPolygon::new);
                self.draft
                    .add_extent("the map's extent", Vec::from_iter(floor));
            }
            if has_tiles {
                self.draft.warn_if_nothing_is_solid();
            }
        }
        self.draft.level.properties = self.map.properties.by_name.clone();
        holes::cut(self.draft, &self.holes)
    }

    fn keep_markers(&mut self) -> Result<(), FileError> {
        let draft = &mut *self.draft;
        draft.demote_unnamed();
        let indices: Vec<usize> = self.loops.iter().map(|(index, _)| *index).collect();
        draft.remove_polygons(&indices);
        for (_, route) in self.loops.drain(..) {
            draft.add_line(route.entry, route.shape, route.transform)?;
        }
        draft.layer += 1;
        (self.markers.drain(..)).try_for_each(|m| draft.add_polygon(m.entry, m.shape, m.transform))
    }

    /// All the map's cells. An infinite map ends where its tiles and objects do.
    fn extent(&self) -> Result<Option<Outline>, FileError> {
        let (mut first, mut size) = (IVec2::ZERO, self.map_size());
        if self.used_cells != IRect::EMPTY {
            let IRect { min, max } = self.used_cells;
            let across = max.as_i64vec2() - min.as_i64vec2() + 1;
            (first, size) = (min, across.min(UVec2::MAX.into()).as_uvec2());
        }
        let layout = &self.layout;
        if size.min_element() == 0 || layout.size.min_element() == 0.0 {
            let bounds = self.draft.level.bounds().filter(|b| !b.is_empty());
            return Ok(bounds.map(rectangle));
        }
        let unit = match layout.orientation {
            Orientation::Orthogonal => layout.size,
            Orientation::Isometric { .. } => DVec2::splat(layout.size.y),
            Orientation::Staggered { .. } => {
                let block = Block::new(first, size, &mut 0)?;
                let values = vec![1; block.area()];
                let all = [block.with_values(values)?];
                let merged = cells::merge(&all, layout, |_| Ok(Some(((), Fill::Whole))))?;
                return Ok(merged.into_iter().next().map(|((), outline)| outline));
            }
        };
        let corners = box_corners(size.as_dvec2());
        let place = |corner: DVec2| flip(layout.project((first.as_dvec2() + corner) * unit));
        Ok(Some(Outline::new(corners.into_iter().map(place))))
    }
}

//! Turns a tile layer into its solids, and the ground that it names.

use bevy_math::{DAffine2, DVec2, IRect, Vec2};

use super::data;
use super::fields::Gid;
use super::grid::check_cell_size;
use super::model::{Layer, TileId};
use super::tiles::{FLIPS, Tile};
use super::walker::{Scope, TILES_LEFT_OUT, Walker};
use crate::files::import::cells::{self, Block, Fill};
use crate::files::import::draft::number;
use crate::files::import::layout::Orientation;
use crate::files::import::names::{Meaning, Naming};
use crate::files::import::shapes::flip;
use crate::files::level::map_outline;
use crate::files::warnings::Place;
use crate::files::{FileError, LevelTransform, Properties, Property};
use crate::outline::Outline;

/// Shapes are drawn by hand, so a point this near to its cell's side, in pixels, is meant to be on it.
const SNAP: f64 = 0.2;

/// What tiles are merged into one polygon for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Purpose {
    Floor,
    /// With the bits of the tile's own cost.
    Area(Option<u32>),
    Solid,
}

impl<'a> Walker<'a, '_, '_> {
    pub fn tile_layer(
        &mut self,
        layer: &Layer,
        scope: &Scope,
        place: Place<'a>,
    ) -> Result<(), FileError> {
        self.art.push((TILES_LEFT_OUT, place));
        if self.draft.options.shapes_only {
            return Ok(());
        }
        let merged = self.merge(layer, scope.naming);
        for (purpose, outline) in merged.map_err(|error| place.locate(error))? {
            let mut own = Properties::new();
            let meaning = match purpose {
                Purpose::Floor => Meaning::ChosenFloor,
                Purpose::Solid => Meaning::Solid,
                Purpose::Area(cost) => {
                    let cost = cost.map(|bits| Property::Float(f32::from_bits(bits).into()));
                    own.extend(cost.map(|cost| ("cost".to_owned(), cost)));
                    Meaning::Area
                }
            };
            let mut entry = self.entry(scope, scope.naming, place, [&own, &Properties::new()])?;
            entry.meaning = Some(meaning);
            if meaning == Meaning::Solid && !scope.naming.is_solid() {
                entry.group = format!("some tiles of {}", entry.group);
            }
            let transform = LevelTransform {
                translation: flip(scope.offset),
                ..LevelTransform::IDENTITY
            };
            self.draft.add_polygon(entry, outline, transform)?;
        }
        Ok(())
    }

    fn merge(
        &mut self,
        layer: &Layer,
        naming: Naming,
    ) -> Result<Vec<(Purpose, Outline)>, FileError> {
        let (has_solids, has_ground) = self.library.purposes;
        let has_solids = has_solids || naming.is_solid();
        let has_ground = has_ground || naming.is_ground();
        // A layer of mere art is not unpacked, so it costs nothing and cannot fail.
        if !(has_solids || has_ground || self.map.infinite) {
            return Ok(Vec::new());
        }
        check_cell_size(&self.layout)?;
        let blocks = data::blocks(layer, self.map_size(), &mut self.cell_count)?;
        if self.map.infinite {
            blocks.iter().for_each(|block| self.use_cells(block));
        }
        let tile_of = |gid| (gid & !FLIPS != 0).then(|| self.library.find(Gid(gid)));
        let mut merged = Vec::new();
        if has_ground {
            let look_up = |gid| tile_of(gid).map_or(Ok(None), |id| self.ground(id, naming));
            merged = cells::merge(&blocks, &self.layout, look_up)?;
        }
        if has_solids {
            let look_up = |gid| Ok(tile_of(gid).and_then(|id| self.solid(id, naming)));
            merged.extend(cells::merge(&blocks, &self.layout, look_up)?);
        }
        Ok(merged)
    }

    fn use_cells(&mut self, block: &Block) {
        let cells = block.filled(&block.values).map(|(at, _)| block.first + at);
        self.used_cells = cells.fold(self.used_cells, |used: IRect, at| used.union_point(at));
    }

    fn solid(&self, id: TileId, layer: Naming) -> Option<(Purpose, Fill)> {
        let tile = self.library.get(id).1;
        let naming = tile.naming.within(layer);
        if naming.is_passable() || naming.meaning() == Some(Meaning::Area) {
            return None;
        }
        let is_named = naming.is_solid() || (layer.is_solid() && !naming.is_ground());
        Some((Purpose::Solid, self.fill(id, tile, is_named)?))
    }

    fn ground(&self, id: TileId, layer: Naming) -> Result<Option<(Purpose, Fill)>, FileError> {
        let tile = self.library.get(id).1;
        let meanings = [tile.naming.within(layer), layer].map(Naming::meaning);
        Ok(match meanings {
            [Some(Meaning::Area), _] => {
                let fault =
                    || FileError::invalid(format!("the cost of tile {} is no number", id.id));
                let cost = tile.properties.get("cost");
                let cost = cost.map(|c| number(c).ok_or_else(fault)).transpose()?;
                let fill = self.fill(id, tile, true);
                fill.map(|fill| (Purpose::Area(cost.map(f32::to_bits)), fill))
            }
            _ if meanings.contains(&Some(Meaning::ChosenFloor)) => {
                Some((Purpose::Floor, Fill::Whole))
            }
            _ => None,
        })
    }

    /// A tile's shapes as they are drawn. One that `is_named` for a purpose and has none is whole.
    fn fill(&self, id: TileId, tile: &Tile, is_named: bool) -> Option<Fill> {
        if tile.shapes.is_empty() {
            return is_named.then_some(Fill::Whole);
        }
        let (tileset, cell) = (self.library.get(id).0, self.layout.size);
        let size = tileset.size_of(tile, cell);
        let drawn = if tileset.fits_cells { cell } else { size };
        // A tile stands on the bottom left corner of its cell.
        let placement = DAffine2::from_translation(DVec2::Y * (cell.y - drawn.y))
            * tileset.placement(size, drawn, id.flips, self.map.orientation == "hexagonal");
        let reach = match self.layout.orientation {
            Orientation::Orthogonal => (cell / 64.0).min(DVec2::splat(SNAP)),
            _ => DVec2::ZERO,
        };
        let snap = |point: Vec2| {
            let (point, side) = (point.as_dvec2(), (point.as_dvec2() / cell).round() * cell);
            DVec2::select((point - side).abs().cmple(reach), side, point).as_vec2()
        };
        let shapes = tile.shapes(is_named, self.draft.options).into_iter();
        let shapes = shapes.map(|shape| map_outline(shape, placement).map_points(snap));
        Some(Fill::Shapes(shapes.collect()))
    }
}

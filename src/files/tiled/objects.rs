//! Turns a map's objects into polygons, points and lines.

use bevy_math::{DAffine2, DVec2, Vec2, dvec2};

use super::form::{Form, QUARTER_EDGES, not_finite};
use super::holes::Hole;
use super::model::{Object, TileId};
use super::walker::{Pending, Scope, Walker};
use crate::files::import::draft::Entry;
use crate::files::import::layout::Orientation;
use crate::files::import::names::{Meaning, Naming};
use crate::files::import::shapes::{box_corners, flip};
use crate::files::level::map_outline;
use crate::files::warnings::Place;
use crate::files::{FileError, LevelTransform, Properties, Property};
use crate::outline::Outline;

impl<'a> Walker<'a, '_, '_> {
    pub fn object(&mut self, object: &'a Object, scope: &Scope) -> Result<(), FileError> {
        let name = object.name.as_deref().unwrap_or_default();
        let place = self.source.place("object", name, object.id, object.start);
        let form = Form::of(object, QUARTER_EDGES).map_err(|error| place.locate(error))?;
        let transform = LevelTransform {
            translation: flip(self.layout.project(object.position()) + scope.offset),
            degrees: 0.0 - object.rotation.unwrap_or(0.0),
            scale: Vec2::ONE,
        };
        if !transform.translation.is_finite() {
            return Err(place.locate(not_finite()));
        }
        if self.map.infinite && self.layout.size.min_element() > 0.0 {
            self.use_cells_under(object, &form);
        }

        let tile = object.tile.map(|id| self.library.get(id).1);
        let outer = tile.map_or(scope.naming, |tile| tile.naming.within(scope.naming));
        let naming = self.draft.names.read(outer, &[object.class()], &[]);
        let naming = (self.draft.names).read_label(naming, name, matches!(form, Form::Line(_)));
        let entry = self.object_entry(object, scope, naming, place)?;
        if let Some(id) = object.tile {
            return self.tile_object(object, id, naming, entry, transform);
        }
        let project = |&point: &DVec2| flip(self.layout.projection() * point);
        let points: Vec<Vec2> = form.points().iter().map(project).collect();
        if object.text.is_some() {
            self.add_marker("text is left out", entry, Outline::new(points), transform);
            return Ok(());
        }
        let is_solid = entry.meaning == Some(Meaning::Solid);
        match form {
            Form::Point => {
                let is_bare =
                    name.is_empty() && entry.properties.keys().all(|k| k == "tiled_layer");
                self.draft.add_point(entry, transform.translation, is_bare)
            }
            Form::Line(_) if self.draft.options.shapes_only => {
                self.draft
                    .warnings
                    .add("open polylines are left out", place);
                Ok(())
            }
            Form::Line(_) => self.draft.add_line(entry, points, transform),
            // A solid loop is most often drawn round a room, which filling it would wall up.
            Form::Loop(_) if is_solid => self.draft.add_line(entry, points, transform),
            Form::Loop(_) => {
                let ring = points[..points.len() - 1].to_vec();
                if matches!(entry.meaning, None | Some(Meaning::Guard)) {
                    let route = Pending {
                        entry: entry.clone(),
                        shape: points,
                        transform,
                    };
                    self.loops.push((self.draft.level.polygons.len(), route));
                }
                self.ring(object, entry, ring, transform)
            }
            Form::Ring(_) => self.ring(object, entry, points, transform),
        }
    }

    fn object_entry(
        &mut self,
        object: &Object,
        scope: &Scope,
        naming: Naming,
        place: Place<'a>,
    ) -> Result<Entry<'a>, FileError> {
        let tile = object.tile.map(|id| self.library.get(id).1);
        let none = Properties::new();
        let own = [
            tile.map_or(&none, |t| &t.properties),
            &object.properties.by_name,
        ];
        let mut entry = self.entry(scope, naming, place, own)?;
        let classes = [object.class(), tile.map_or("", |tile| &tile.class)];
        if let Some(class) = classes.into_iter().find(|class| !class.is_empty()) {
            self.count_inherited(class.len(), place)?;
            class.clone_into(&mut entry.class);
            if naming != scope.naming {
                entry.group = Place::named("class", class).to_string();
            }
        }
        let id = object.id.filter(|id| self.library.referenced.contains(id));
        let id = id.map(|id| ("tiled_id", Property::Int(id)));
        let text = (object.text.as_ref()).map(|t| ("text", Property::Text(t.text.clone())));
        for (name, value) in id.into_iter().chain(text) {
            entry.properties.entry(name.to_owned()).or_insert(value);
        }
        Ok(entry)
    }

    fn ring(
        &mut self,
        object: &Object,
        entry: Entry<'a>,
        ring: Vec<Vec2>,
        transform: LevelTransform,
    ) -> Result<(), FileError> {
        if entry.meaning != Some(Meaning::Hole) {
            return self.draft.add_polygon(entry, Outline::new(ring), transform);
        }
        self.draft.count_points(ring.len(), entry.place)?;
        if !object.properties.by_name.is_empty() {
            let cause = "the properties of holes are left out";
            self.draft.warnings.add(cause, entry.place);
        }
        self.holes.push(Hole {
            outline: Outline::new(ring),
            transform,
            layer: self.draft.layer,
            place: entry.place,
        });
        Ok(())
    }

    fn tile_object(
        &mut self,
        object: &Object,
        id: TileId,
        naming: Naming,
        mut entry: Entry<'a>,
        transform: LevelTransform,
    ) -> Result<(), FileError> {
        let (tileset, tile) = self.library.get(id);
        let size = tileset.size_of(tile, self.layout.size.max(DVec2::ONE));
        let drawn = DVec2::select(object.size().cmpeq(DVec2::ZERO), size, object.size());
        let anchor = tileset.alignment.unwrap_or(match self.layout.orientation {
            Orientation::Isometric { .. } => dvec2(0.5, 1.0),
            _ => dvec2(0.0, 1.0),
        });
        let placement = DAffine2::from_scale(dvec2(1.0, -1.0))
            * DAffine2::from_translation(-anchor * drawn)
            * tileset.placement(size, drawn, id.flips, self.map.orientation == "hexagonal");

        let options = self.draft.options;
        let is_area = entry.meaning == Some(Meaning::Area);
        let is_named = naming.is_solid() || is_area;
        let mut shapes = tile.shapes(is_named, options);
        let picture = Outline::new(box_corners(size).iter().map(|point| point.as_vec2()));
        if is_named && tile.shapes.is_empty() {
            shapes.push(&picture);
        }
        if shapes.is_empty() || naming.is_passable() || options.shapes_only {
            let outline = map_outline(&picture, placement);
            if entry.meaning == Some(Meaning::ChosenFloor) {
                return self.draft.add_polygon(entry, outline, transform);
            }
            self.add_marker("tile objects are left out", entry, outline, transform);
            return Ok(());
        }
        let outline = match shapes[..] {
            [only] => only.clone(),
            _ => Outline::union_of(shapes).map_err(|error| entry.fault(error))?,
        };
        if !is_named {
            entry.group = format!("some tiles of {}", entry.group);
        }
        entry.meaning = Some(if is_area {
            Meaning::Area
        } else {
            Meaning::Solid
        });
        (self.draft).add_polygon(entry, map_outline(&outline, placement), transform)
    }

    fn add_marker(
        &mut self,
        warning: &'static str,
        mut entry: Entry<'a>,
        shape: Outline,
        transform: LevelTransform,
    ) {
        self.art.push((warning, entry.place));
        entry.meaning = Some(Meaning::Decoration);
        self.markers.push(Pending {
            entry,
            shape,
            transform,
        });
    }

    fn use_cells_under(&mut self, object: &Object, form: &Form) {
        // A tile object's box is elsewhere than a rectangle's, and it stands on its position.
        let points = if object.tile.is_some() {
            &[]
        } else {
            form.points()
        };
        let centre = points.iter().sum::<DVec2>() / points.len().max(1) as f64;
        let centre = centre - DVec2::Y * f64::from(u8::from(object.tile.is_some()));
        // Drawn in a little, so that a side on the grid does not claim the cells beyond it.
        let inner = points.iter().map(|point| point.move_towards(centre, 1e-3));
        for point in inner.chain([centre]) {
            let cell = self.layout.cell_near(object.position() + point);
            self.used_cells = self.used_cells.union_point(cell);
        }
    }
}

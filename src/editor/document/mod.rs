//! The level being edited, and every edit as a plain operation on it. Nothing here knows of
//! entities, input or drawing.

mod band;
mod convert;
mod copies;
mod curves;
mod edits;
mod journal;
mod marks;
mod parts;
mod regions;
mod selection;
mod shape;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::sync::Arc;

pub use band::band;
use bevy::math::DVec2;
pub use curves::{MOST_SIDES, direction};
pub use journal::Journal;
pub use marks::{Label, degrees_of, is_closed};
pub use regions::EditError;
pub use selection::{Item, Selection, VertexId};
pub use shape::{Shape, ShapeId, map_point};

use crate::files::Level;
use crate::files::editing::MarkId;
use crate::plugin::MeshPlane;

/// The gap in height between a shape and the one behind it.
const LAYER_GAP: f32 = 1.0 / 1024.0;

/// A level. Copies share every shape that neither has changed.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Document {
    pub shapes: BTreeMap<ShapeId, Arc<Shape>>,
    /// All of the level but its polygons.
    pub extras: Arc<Level>,
    /// The plane of the world that the level's coordinates lie on.
    pub plane: MeshPlane,
}

/// A shape before and after. `None` where it does not exist.
pub type ShapeChange = (ShapeId, [Option<Arc<Shape>>; 2]);

/// The difference between two documents.
#[derive(Clone, Debug, Default)]
pub struct Change {
    pub shapes: Vec<ShapeChange>,
    pub extras: Option<[Arc<Level>; 2]>,
}

impl Change {
    pub fn is_empty(&self) -> bool {
        self.shapes.is_empty() && self.extras.is_none()
    }

    fn reverse(&mut self) {
        (self.shapes.iter_mut()).for_each(|(_, pair)| pair.reverse());
        self.extras.iter_mut().for_each(|pair| pair.reverse());
    }
}

impl Document {
    pub fn shape(&self, id: ShapeId) -> Option<&Shape> {
        self.shapes.get(&id).map(Arc::as_ref)
    }

    pub fn shape_mut(&mut self, id: ShapeId) -> Option<&mut Shape> {
        self.shapes.get_mut(&id).map(Arc::make_mut)
    }

    pub fn extras_mut(&mut self) -> &mut Level {
        Arc::make_mut(&mut self.extras)
    }

    pub fn has_mark(&self, mark: MarkId) -> bool {
        match mark {
            MarkId::Point(index) => index < self.extras.points.len(),
            MarkId::Guard(index) => index < self.extras.guards.len(),
            MarkId::Route(index) => index < self.extras.routes.len(),
            MarkId::Link(index) => index < self.extras.links.len(),
        }
    }

    pub fn back_to_front(&self) -> Vec<(ShapeId, &Arc<Shape>)> {
        let mut shapes: Vec<_> = (self.shapes.iter())
            .map(|(&id, shape)| (shape.height(self.plane), id, shape))
            .collect();
        shapes.sort_by(|a, b| a.0.total_cmp(&b.0));
        (shapes.into_iter().map(|(_, id, shape)| (id, shape))).collect()
    }

    /// Where a vertex is in the level.
    pub fn position(&self, vertex: VertexId) -> Option<DVec2> {
        let shape = self.shape(vertex.shape)?;
        let point = shape.corners().rings.get(vertex.ring)?.get(vertex.index)?;
        Some(map_point(shape.placement(self.plane), *point))
    }

    /// What turns this document into `other`.
    pub fn change_to(&self, other: &Self) -> Change {
        let mut shapes = Vec::new();
        for (&id, old) in &self.shapes {
            let new = other.shapes.get(&id);
            if !new.is_some_and(|new| Arc::ptr_eq(old, new) || old == new) {
                shapes.push((id, [Some(old.clone()), new.cloned()]));
            }
        }
        let added = (other.shapes.iter()).filter(|(id, _)| !self.shapes.contains_key(id));
        shapes.extend(added.map(|(&id, new)| (id, [None, Some(new.clone())])));
        let same_extras = Arc::ptr_eq(&self.extras, &other.extras) || self.extras == other.extras;
        let extras = (!same_extras).then(|| [self.extras.clone(), other.extras.clone()]);
        Change { shapes, extras }
    }

    /// Changes only what `change` does, so that an undo keeps what a game has done meanwhile.
    pub fn apply(&mut self, change: &Change) {
        for (id, pair) in &change.shapes {
            match (pair, self.shapes.get_mut(id)) {
                ([_, None], _) => _ = self.shapes.remove(id),
                ([None, Some(new)], _) => _ = self.shapes.insert(*id, new.clone()),
                ([Some(old), Some(new)], Some(held)) if Arc::ptr_eq(old, held) => {
                    *held = new.clone();
                }
                ([Some(old), Some(new)], Some(held)) => Arc::make_mut(held).follow(old, new),
                (_, None) => {}
            }
        }
        if let Some([old, new]) = &change.extras {
            self.follow_extras(old, new);
        }
    }

    /// Takes from `to` only the parts in which it differs from `from`.
    pub fn follow_extras(&mut self, from: &Level, to: &Level) {
        // Views go by their guards' indices, so the two change together.
        if from.guards != to.guards || from.guard_views != to.guard_views {
            self.extras_mut().guards.clone_from(&to.guards);
            self.extras_mut().guard_views.clone_from(&to.guard_views);
        }
        macro_rules! follow {
            ($($($field:ident).+),*) => {
                $(if from.$($field).+ != to.$($field).+ {
                    self.extras_mut().$($field).+.clone_from(&to.$($field).+);
                })*
            };
        }
        follow!(routes, links, points, properties);
        follow!(
            editor.agent_radius,
            editor.new_guards,
            editor.reference,
            editor.tags
        );
    }

    /// Adds shapes in front of all others, the last of them foremost.
    fn add_in_front(&mut self, shapes: impl IntoIterator<Item = Shape>) -> Selection {
        let plane = self.plane;
        let heights = self.shapes.values().map(|shape| shape.height(plane));
        let mut front = heights.filter(|h| h.is_finite()).reduce(f32::max);
        let add = |mut shape: Shape| {
            let height = front.map_or(0.0, |front| (front + LAYER_GAP).max(front.next_up()));
            front = Some(height);
            shape.shift(plane.normal() * (height - shape.height(plane)));
            let id = ShapeId::fresh();
            self.shapes.insert(id, Arc::new(shape));
            id
        };
        Selection::of_shapes(shapes.into_iter().map(add))
    }
}

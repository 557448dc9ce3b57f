//! What the edits apply to.

use std::collections::BTreeSet;

use bevy::math::DVec2;

use super::{Document, ShapeId, map_point};
use crate::files::editing::MarkId;

/// A corner of a ring, or the edge that starts at it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct VertexId {
    pub shape: ShapeId,
    pub ring: usize,
    pub index: usize,
}

/// One whole thing of a level.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Item {
    Shape(ShapeId),
    Mark(MarkId),
}

/// Marks, and whole shapes or, if it has any vertices, those alone. The vertices' shapes are in
/// `shapes`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Selection {
    pub shapes: BTreeSet<ShapeId>,
    pub vertices: BTreeSet<VertexId>,
    pub marks: BTreeSet<MarkId>,
}

impl From<Item> for Selection {
    fn from(item: Item) -> Self {
        Self::of([item])
    }
}

impl Selection {
    pub fn of(items: impl IntoIterator<Item = Item>) -> Self {
        let mut selection = Self::default();
        for item in items {
            match item {
                Item::Shape(id) => selection.shapes.insert(id),
                Item::Mark(mark) => selection.marks.insert(mark),
            };
        }
        selection
    }

    pub fn of_shapes(shapes: impl IntoIterator<Item = ShapeId>) -> Self {
        Self::of(shapes.into_iter().map(Item::Shape))
    }

    pub fn of_vertices(vertices: impl IntoIterator<Item = VertexId>) -> Self {
        let vertices = BTreeSet::from_iter(vertices);
        Self {
            shapes: vertices.iter().map(|vertex| vertex.shape).collect(),
            vertices,
            marks: BTreeSet::new(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.shapes.is_empty() && self.marks.is_empty()
    }

    pub fn items(&self) -> impl Iterator<Item = Item> + Clone + '_ {
        let shapes = self.shapes.iter().copied().map(Item::Shape);
        shapes.chain(self.marks.iter().copied().map(Item::Mark))
    }

    pub fn has(&self, item: Item) -> bool {
        match item {
            Item::Shape(id) => self.shapes.contains(&id),
            Item::Mark(mark) => self.marks.contains(&mark),
        }
    }

    pub fn vertices_of(&self, shape: ShapeId) -> impl Iterator<Item = VertexId> + '_ {
        let at = |ring, index| VertexId { shape, ring, index };
        (self.vertices.range(at(0, 0)..=at(usize::MAX, usize::MAX))).copied()
    }

    /// Whether the vertex goes along when the selection moves.
    pub fn carries(&self, vertex: VertexId) -> bool {
        if self.vertices.is_empty() {
            self.shapes.contains(&vertex.shape)
        } else {
            self.vertices.contains(&vertex)
        }
    }

    pub fn contains(&self, other: &Self) -> bool {
        (other.shapes.is_empty() || self.vertices.is_empty() == other.vertices.is_empty())
            && self.shapes.is_superset(&other.shapes)
            && self.vertices.is_superset(&other.vertices)
            && self.marks.is_superset(&other.marks)
    }

    /// Adds marks, and shapes to shapes or vertices to vertices.
    pub fn add(&mut self, other: Self) {
        self.marks.extend(other.marks);
        if !other.vertices.is_empty() {
            self.set_vertices(&self.vertices | &other.vertices);
        } else if !other.shapes.is_empty() {
            self.vertices.clear();
            self.shapes.extend(other.shapes);
        }
    }

    pub fn toggle(&mut self, other: Self) {
        if !self.contains(&other) {
            return self.add(other);
        }
        self.marks = &self.marks - &other.marks;
        if other.vertices.is_empty() {
            self.shapes = &self.shapes - &other.shapes;
        } else {
            self.set_vertices(&self.vertices - &other.vertices);
        }
    }

    pub(super) fn set_vertices(&mut self, vertices: BTreeSet<VertexId>) {
        self.shapes = vertices.iter().map(|vertex| vertex.shape).collect();
        self.vertices = vertices;
    }

    /// Forgets what the document no longer has, or has hidden or locked.
    pub(super) fn prune(&mut self, document: &Document) {
        (self.shapes)
            .retain(|&id| document.shape(id).is_some() && document.is_free(Item::Shape(id)));
        (self.marks).retain(|&mark| document.has_mark(mark) && document.is_free(Item::Mark(mark)));
        self.vertices.retain(|vertex| {
            let shape = document
                .shape(vertex.shape)
                .filter(|_| self.shapes.contains(&vertex.shape));
            let ring = shape.and_then(|shape| shape.corners().rings.get(vertex.ring));
            ring.is_some_and(|ring| vertex.index < ring.len())
        });
    }

    /// The lower left and upper right corners of its finite points, in the level.
    pub fn bounds(&self, document: &Document) -> Option<[DVec2; 2]> {
        self.extent(document, true)
    }

    /// As [`bounds`](Self::bounds), but curves do not count.
    pub fn corner_bounds(&self, document: &Document) -> Option<[DVec2; 2]> {
        self.extent(document, false)
    }

    fn extent(&self, document: &Document, has_curves: bool) -> Option<[DVec2; 2]> {
        let mut bounds: Option<[DVec2; 2]> = None;
        let mut include = |point: DVec2| {
            if point.is_finite() {
                let [min, max] = bounds.unwrap_or([point; 2]);
                bounds = Some([min.min(point), max.max(point)]);
            }
        };
        for &id in &self.shapes {
            let Some(shape) = document.shape(id) else {
                continue;
            };
            let placement = shape.placement(document.plane);
            let include = |point| include(map_point(placement, point));
            if !self.vertices.is_empty() {
                let point = |vertex: VertexId| shape.corners().rings[vertex.ring][vertex.index];
                self.vertices_of(id).map(point).for_each(include);
            } else if shape.is_line() || !has_curves {
                // Stretching a line leaves its width alone, so that is no part of its size.
                shape.corners().points().for_each(include);
            } else {
                shape.outline.points().for_each(include);
            }
        }
        let marks = self
            .marks
            .iter()
            .flat_map(|&mark| document.mark_points(mark));
        marks.for_each(|point| include(point.as_dvec2()));
        bounds
    }
}

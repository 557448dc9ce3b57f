//! What the edits apply to.

use std::collections::BTreeSet;

use bevy::math::DVec2;

use super::{Document, ShapeId, map_point};

/// A point of a ring, or the edge that starts at it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct VertexId {
    pub shape: ShapeId,
    pub ring: usize,
    pub index: usize,
}

/// Whole shapes or, if it has any vertices, those alone. The vertices' shapes are in `shapes`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Selection {
    pub shapes: BTreeSet<ShapeId>,
    pub vertices: BTreeSet<VertexId>,
}

impl Selection {
    pub fn of_shapes(shapes: impl IntoIterator<Item = ShapeId>) -> Self {
        Self {
            shapes: BTreeSet::from_iter(shapes),
            vertices: BTreeSet::new(),
        }
    }

    pub fn of_vertices(vertices: impl IntoIterator<Item = VertexId>) -> Self {
        let vertices = BTreeSet::from_iter(vertices);
        Self {
            shapes: vertices.iter().map(|vertex| vertex.shape).collect(),
            vertices,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.shapes.is_empty()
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
        self.vertices.is_empty() == other.vertices.is_empty()
            && self.shapes.is_superset(&other.shapes)
            && self.vertices.is_superset(&other.vertices)
    }

    /// Adds shapes to shapes, or vertices to vertices.
    pub fn add(&mut self, other: Self) {
        if other.vertices.is_empty() {
            self.vertices.clear();
            self.shapes.extend(other.shapes);
        } else {
            *self = Self::of_vertices(&self.vertices | &other.vertices);
        }
    }

    pub fn toggle(&mut self, other: Self) {
        if !self.contains(&other) {
            self.add(other);
        } else if other.vertices.is_empty() {
            self.shapes = &self.shapes - &other.shapes;
        } else {
            *self = Self::of_vertices(&self.vertices - &other.vertices);
        }
    }

    /// Forgets what the document no longer has.
    pub(super) fn prune(&mut self, document: &Document) {
        self.shapes.retain(|id| document.shapes.contains_key(id));
        self.vertices.retain(|vertex| {
            let ring =
                (document.shape(vertex.shape)).and_then(|s| s.outline.rings.get(vertex.ring));
            ring.is_some_and(|ring| vertex.index < ring.len())
        });
    }

    /// The lower left and upper right corners of its finite points, in the level.
    pub fn bounds(&self, document: &Document) -> Option<[DVec2; 2]> {
        let mut bounds: Option<[DVec2; 2]> = None;
        for &id in &self.shapes {
            let Some(shape) = document.shape(id) else {
                continue;
            };
            let placement = shape.placement(document.plane);
            let include = |point| {
                let point = map_point(placement, point);
                if point.is_finite() {
                    let [min, max] = bounds.unwrap_or([point; 2]);
                    bounds = Some([min.min(point), max.max(point)]);
                }
            };
            if self.vertices.is_empty() {
                shape.outline.points().for_each(include);
            } else {
                let point = |vertex: VertexId| shape.outline.rings[vertex.ring][vertex.index];
                self.vertices_of(id).map(point).for_each(include);
            }
        }
        bounds
    }
}

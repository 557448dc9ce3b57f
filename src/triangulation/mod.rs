//! The result of cutting an outline.

mod boundary;
mod convex;
mod delaunay;
mod half_edges;
mod parts;
mod restart;
mod sampling;
#[cfg(test)]
mod tests;

#[cfg(feature = "plugin")]
use bevy::{ecs::component::Component, reflect::Reflect};
use bevy_math::{DVec2, Vec2};
pub(crate) use delaunay::{Flipper, flip, pair, quad};
pub(crate) use half_edges::{HalfEdges, edges_of};
pub(crate) use restart::{insertion_order, scramble};
pub use sampling::PointSampler;

use crate::error::Defect;
use crate::predicates::orient;

/// The twin of a half-edge on the boundary.
pub(crate) const WALL: u32 = u32::MAX;

/// Triangles that cover an [`Outline`](crate::Outline)'s filled region exactly once.
///
/// - Each is counter-clockwise with an area above zero, by exact arithmetic.
/// - Neighbours share a whole edge and its two indices. Collinear points are kept.
/// - Unless the outline was [`repaired`](Self::repaired), the vertices are its points, unmoved and
///   in order. Of several points in one place, the triangles use the first. Those that
///   [`refine`](Self::refine) adds come after them.
///
/// ```
/// use bevy_triangulation::{Outline, Vec2};
///
/// let square = Outline::new([Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y]);
/// let mesh = square.triangulate()?;
///
/// // The two buffers that a renderer takes.
/// let positions: Vec<[f32; 2]> = mesh.vertices().iter().map(Vec2::to_array).collect();
/// let indices: &[u32] = mesh.triangles().as_flattened();
/// assert_eq!((positions.len(), indices.len()), (4, 6));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Default, PartialEq)]
// Not `reflect(Component)`: scenes should store the outline, not what is derived from it.
#[cfg_attr(feature = "plugin", derive(Component, Reflect), reflect(opaque, Clone))]
#[doc(alias = "triangles", alias = "indices")]
pub struct Triangulation {
    pub(crate) vertices: Vec<Vec2>,
    pub(crate) triangles: Vec<[u32; 3]>,
    /// Half-edge `3t + i` runs from corner `i` of triangle `t` to the next corner.
    pub(crate) twins: Vec<[u32; 3]>,
    pub(crate) repaired: Option<Defect>,
}

impl Clone for Triangulation {
    fn clone(&self) -> Self {
        let mut copy = Self::default();
        copy.clone_from(self);
        copy
    }

    /// Keeps the buffers, which a derived `Clone` would not.
    fn clone_from(&mut self, source: &Self) {
        self.vertices.clone_from(&source.vertices);
        self.triangles.clone_from(&source.triangles);
        self.twins.clone_from(&source.twins);
        self.repaired = source.repaired;
    }
}

impl Triangulation {
    /// The points that the triangles index.
    #[inline]
    pub fn vertices(&self) -> &[Vec2] {
        &self.vertices
    }

    /// Each triangle's corners, counter-clockwise, as indices into [`vertices`](Self::vertices).
    #[inline]
    pub fn triangles(&self) -> &[[u32; 3]] {
        &self.triangles
    }

    /// The positions of a triangle's corners.
    ///
    /// # Panics
    /// If there is no such triangle.
    #[inline]
    pub fn corners(&self, triangle: usize) -> [Vec2; 3] {
        self.triangles[triangle].map(|vertex| self.vertices[vertex as usize])
    }

    /// The triangles across the edges from corner `i` to corner `i + 1`, or `None` at a wall.
    ///
    /// # Panics
    /// If there is no such triangle.
    #[inline]
    pub fn neighbors(&self, triangle: usize) -> [Option<usize>; 3] {
        self.twins[triangle].map(|twin| (twin != WALL).then_some(twin as usize / 3))
    }

    /// If the outline needed repair, a defect that made it so, with its place.
    pub fn repaired(&self) -> Option<&Defect> {
        self.repaired.as_ref()
    }

    /// The area of the filled region.
    pub fn area(&self) -> f32 {
        self.triangle_areas().fold(0.0, |sum, area| sum + area) as f32
    }

    /// The centre of mass of the filled region, unless it is empty.
    pub fn centroid(&self) -> Option<Vec2> {
        let (mut moment, mut total) = (DVec2::ZERO, 0.0);
        for (triangle, area) in self.triangle_areas().enumerate() {
            let [a, b, c] = self.corners(triangle).map(|corner| corner.as_dvec2());
            moment += (a + b + c) * area;
            total += area;
        }
        (total > 0.0).then(|| (moment / (3.0 * total)).as_vec2())
    }

    fn triangle_areas(&self) -> impl Iterator<Item = f64> + '_ {
        (0..self.triangles.len()).map(|triangle| {
            let [a, b, c] = self.corners(triangle);
            orient(a, b, c) / 2.0
        })
    }

    /// For each half-edge, the one that runs against it, or [`WALL`].
    #[inline]
    pub(crate) fn twins(&self) -> &[u32] {
        self.twins.as_flattened()
    }

    /// The index of the vertex where a half-edge starts.
    #[inline]
    pub(crate) fn origin(&self, half_edge: usize) -> u32 {
        self.triangles.as_flattened()[half_edge]
    }

    /// Wraps counter-clockwise triangles that meet edge to edge.
    pub(crate) fn from_triangles(vertices: Vec<Vec2>, triangles: Vec<[u32; 3]>) -> Self {
        let origins = triangles.as_flattened();
        let mut edges: Vec<(u32, u32, u32)> = (0..origins.len())
            .map(|edge| {
                let (from, to) = (origins[edge], origins[next_edge(edge)]);
                (from.min(to), from.max(to), edge as u32)
            })
            .collect();
        edges.sort_unstable();
        let mut twins = vec![[WALL; 3]; triangles.len()];
        for [a, b] in edges.array_windows() {
            if (a.0, a.1) == (b.0, b.1) {
                twins.as_flattened_mut()[a.2 as usize] = b.2;
                twins.as_flattened_mut()[b.2 as usize] = a.2;
            }
        }
        Self {
            vertices,
            triangles,
            twins,
            repaired: None,
        }
    }
}

/// The half-edge that follows in the same triangle.
#[inline]
pub(crate) fn next_edge(edge: usize) -> usize {
    if edge % 3 == 2 { edge - 2 } else { edge + 1 }
}

/// The half-edge that comes before in the same triangle.
#[inline]
pub(crate) fn previous_edge(edge: usize) -> usize {
    if edge.is_multiple_of(3) {
        edge + 2
    } else {
        edge - 1
    }
}

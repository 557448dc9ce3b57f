//! Where the vertices of a triangulation came from, so that data on an outline can follow them.

use std::collections::HashMap;
use std::ops::{Add, Mul};

use bevy_math::Vec2;

use crate::dual::DualTree;
use crate::error::TriangulationError;
use crate::outline::{Outline, ring_edges};
use crate::predicates::{orient, sort_key};
use crate::segments::{Foot, Segments, largest_step};
use crate::triangulation::Triangulation;

/// Repair moves a point by up to two `f32` steps, and refinement by two more.
const REACH_STEPS: f64 = 4.0;

/// Each vertex of a [`Triangulation`] as a weighted mean of an [`Outline`]'s points.
///
/// | A vertex | Comes from |
/// |---|---|
/// | At a point of the outline | That point; of several in one place, the first |
/// | On an edge | The edge's ends |
/// | Where edges cross | Each edge equally |
/// | Inside | The corners around it in the outline's Delaunay triangulation |
/// | Outside | The nearest point of an edge |
///
/// Only places count, so the triangulation may also be of a carved or grown copy of the outline.
///
/// ```
/// use bevy_triangulation::{Outline, Vec2, VertexSources};
///
/// let bow_tie = Outline::new([[0., 0.], [2., 2.], [2., 0.], [0., 2.]].map(Vec2::from));
/// let mesh = bow_tie.triangulate()?;
/// let heights = VertexSources::new(&bow_tie, &mesh)?.interpolate(&[0.0, 4.0, 8.0, 0.0]).unwrap();
/// let crossing = mesh.vertices().iter().position(|&vertex| vertex == Vec2::ONE).unwrap();
/// assert_eq!(heights[crossing], 3.0);
/// # Ok::<(), bevy_triangulation::TriangulationError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[doc(alias = "attributes")]
pub struct VertexSources {
    weights: Vec<(u32, f32)>,
    /// Where each vertex's weights start, and where the last one's end.
    starts: Vec<usize>,
    point_count: usize,
}

impl VertexSources {
    /// Traces each vertex of `triangulation` back to the points of `outline`.
    ///
    /// # Errors
    /// If the outline cannot be triangulated.
    pub fn new(
        outline: &Outline,
        triangulation: &Triangulation,
    ) -> Result<Self, TriangulationError> {
        outline.check_numbers()?;
        let vertices = triangulation.vertices();
        let point_count = outline.point_count();
        let is_kept = outline
            .points()
            .eq(vertices.iter().copied().take(point_count));
        let kept = if is_kept { point_count } else { 0 };
        let mut sources = Self {
            weights: (0..kept as u32).map(|point| (point, 1.0)).collect(),
            starts: (0..=kept).collect(),
            point_count,
        };
        if kept < vertices.len() {
            let mut tracer = Tracer::new(outline);
            for &vertex in &vertices[kept..] {
                tracer.trace(vertex, &mut sources.weights)?;
                sources.starts.push(sources.weights.len());
            }
        }
        Ok(sources)
    }

    /// The points that a vertex comes from, as indices into [`Outline::points`], each with a weight.
    /// The weights are positive and add up to 1, unless the outline has no points.
    ///
    /// # Panics
    /// If there is no such vertex.
    pub fn weights(&self, vertex: usize) -> &[(u32, f32)] {
        &self.weights[self.starts[vertex]..self.starts[vertex + 1]]
    }

    /// The [`weights`](Self::weights) of every vertex, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[(u32, f32)]> {
        (0..self.starts.len() - 1).map(|vertex| self.weights(vertex))
    }

    /// From a value for each of the outline's points, a value for each vertex. `None` if the
    /// number of values is not the number of points.
    pub fn interpolate<T>(&self, values: &[T]) -> Option<Vec<T>>
    where
        T: Copy + Add<Output = T> + Mul<f32, Output = T>,
    {
        if values.len() != self.point_count {
            return None;
        }
        let share = |&(point, weight): &(u32, f32)| values[point as usize] * weight;
        let mean = |weights: &[(u32, f32)]| weights.iter().map(share).reduce(T::add);
        self.iter().map(mean).collect()
    }
}

struct Tracer<'a> {
    outline: &'a Outline,
    first_at: HashMap<[u32; 2], u32>,
    edges: Segments,
    /// The index of the point at which each edge ends. It starts at the point of its own index.
    edge_ends: Vec<u32>,
    reach: f64,
    /// Made when the first vertex turns out to be on no edge.
    inside: Option<DualTree>,
}

impl<'a> Tracer<'a> {
    fn new(outline: &'a Outline) -> Self {
        let mut first_at = HashMap::new();
        for (point, index) in outline.points().zip(0..) {
            first_at.entry(place(point)).or_insert(index);
        }
        let mut edge_ends = Vec::new();
        for ring in &outline.rings {
            let (first, count) = (edge_ends.len() as u32, ring.len() as u32);
            edge_ends.extend((1..=count).map(|next| first + next % count));
        }
        let edges = outline.rings.iter().flat_map(|ring| ring_edges(ring));
        Self {
            outline,
            first_at,
            edges: Segments::new(edges.map(Into::into).collect()),
            edge_ends,
            reach: REACH_STEPS * largest_step(outline.points()),
            inside: None,
        }
    }

    fn trace(&mut self, vertex: Vec2, out: &mut Vec<(u32, f32)>) -> Result<(), TriangulationError> {
        if self.on_outline(vertex, 1.0, out) {
            return Ok(());
        }
        let inside = match &mut self.inside {
            Some(inside) => inside,
            unmade => {
                let mut triangulation = self.outline.triangulate()?;
                triangulation.make_delaunay();
                unmade.insert(DualTree::new(&triangulation))
            }
        };
        let Some(triangle) = inside.locate(vertex) else {
            self.nearest_edge(vertex, 1.0, out);
            return Ok(());
        };
        let [a, b, c] = inside.triangulation().corners(triangle);
        let shares = [(b, c), (c, a), (a, b)].map(|(from, to)| orient(from, to, vertex));
        let whole: f64 = shares.iter().sum();
        for (corner, share) in [a, b, c].into_iter().zip(shares) {
            if share > 0.0 && !self.on_outline(corner, share / whole, out) {
                self.nearest_edge(corner, share / whole, out);
            }
        }
        Ok(())
    }

    /// If `vertex` is at a point or on edges, shares `weight` among them.
    fn on_outline(&self, vertex: Vec2, weight: f64, out: &mut Vec<(u32, f32)>) -> bool {
        if let Some(&point) = self.first_at.get(&place(vertex)) {
            out.push((point, weight as f32));
            return true;
        }
        let mut feet = Vec::new();
        let note = |edge, foot| feet.push((edge, foot));
        self.edges.for_each_within(vertex, self.reach, note);
        for &(edge, foot) in &feet {
            self.share(edge, foot, weight / feet.len() as f64, out);
        }
        !feet.is_empty()
    }

    fn nearest_edge(&self, vertex: Vec2, weight: f64, out: &mut Vec<(u32, f32)>) {
        let widen = |reach: &f64| Some(reach * 4.0).filter(|reach| reach.is_finite());
        let mut reaches = std::iter::successors(Some(self.reach), widen);
        if let Some((edge, foot)) = reaches.find_map(|reach| self.edges.nearest(vertex, reach)) {
            self.share(edge, foot, weight, out);
        }
    }

    fn share(&self, edge: usize, foot: Foot, weight: f64, out: &mut Vec<(u32, f32)>) {
        let ends = [
            (edge as u32, 1.0 - foot.along),
            (self.edge_ends[edge], foot.along),
        ];
        let ends = ends.map(|(point, share)| (point, (share * weight) as f32));
        out.extend(ends.into_iter().filter(|&(_, weight)| weight > 0.0));
    }
}

fn place(point: Vec2) -> [u32; 2] {
    point.to_array().map(sort_key)
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::refinement::Refinement;
    use crate::testing::{scribble, square};

    #[test]
    fn the_mean_of_a_vertexs_sources_is_the_vertex() {
        let mut rng = Rng::with_seed(1);
        for round in 0..100 {
            let rings = [9, 4].map(|points| scribble(&mut rng, points, 20));
            let outline = Outline::from_rings(rings).map_points(|point| point * 0.37);
            let mut mesh = outline.triangulate().unwrap();
            if round % 2 == 0 {
                mesh.refine(&Refinement::default().with_max_area(0.3))
                    .unwrap();
            }
            let sources = VertexSources::new(&outline, &mesh).unwrap();
            let means = sources
                .interpolate(&Vec::from_iter(outline.points()))
                .unwrap();
            assert_eq!(means.len(), mesh.vertices().len());
            for ((mean, vertex), weights) in means.iter().zip(mesh.vertices()).zip(sources.iter()) {
                assert!(mean.distance(*vertex) < 1e-5, "{mean} is not {vertex}");
                assert!(weights.iter().all(|&(_, weight)| weight > 0.0));
            }
        }
    }

    #[test]
    fn kept_points_keep_their_own_values_and_outside_takes_the_nearest() {
        let mut room = Outline::new(square(0.0, 0.0, 2.0));
        room.rings[0].push(Vec2::ZERO);
        let values = [1.0, 2.0, 3.0, 4.0, 5.0];
        let own = VertexSources::new(&room, &room.triangulate().unwrap()).unwrap();
        assert_eq!(own.interpolate(&values).unwrap(), values);
        assert_eq!(own.interpolate(&values[1..]), None);

        let beside = Outline::new(square(50.0, 1.0, 2.0)).triangulate().unwrap();
        let far = VertexSources::new(&room, &beside).unwrap();
        assert_eq!(far.interpolate(&values).unwrap(), [2.5, 2.5, 3.0, 3.0]);
    }
}

//! A polygon, or a part of one, as the algorithms see it.

use bevy_math::Vec2;

use super::geometry::{collinear, inside, intersect, left, left_or_on};
use crate::predicates::precedes;

#[derive(Clone, Copy, Debug)]
pub(super) struct Vertex {
    /// The index among the points as given.
    pub id: usize,
    pub at: Vec2,
}

/// Vertices in counter-clockwise order. Its methods name them by their places in the slice.
pub(super) trait Ring {
    fn vertices(&self) -> &[Vertex];

    fn before(&self, i: usize) -> usize {
        i.checked_sub(1).unwrap_or(self.vertices().len() - 1)
    }

    fn after(&self, i: usize) -> usize {
        if i + 1 == self.vertices().len() {
            0
        } else {
            i + 1
        }
    }

    /// The vertex between its two neighbours.
    fn corner(&self, i: usize) -> [Vertex; 3] {
        [self.before(i), i, self.after(i)].map(|i| self.vertices()[i])
    }

    /// The lowest of the leftmost vertices, which is strictly convex.
    fn leftmost(&self) -> usize {
        let ring = self.vertices();
        let pick = |best: usize, i: usize| {
            if precedes(ring[i].at, ring[best].at) {
                i
            } else {
                best
            }
        };
        (1..ring.len()).fold(0, pick)
    }

    /// A vertex in the closed triangle at the convex vertex `i`, other than its three corners.
    fn blocker(&self, i: usize) -> Option<Vertex> {
        let corner = self.corner(i);
        (self.vertices().iter().copied()).find(|&vertex| blocks(corner, vertex))
    }

    /// The slides' `InCone`: whether `target` is strictly within the inner angle at `i`.
    fn in_cone(&self, i: usize, target: Vec2) -> bool {
        let [before, a, after] = self.corner(i).map(|vertex| vertex.at);
        if left_or_on(a, after, before) {
            left(a, target, before) && left(target, a, after)
        } else {
            // The slides print `Left` here, which lets a diagonal run along an edge.
            !(left_or_on(a, target, after) && left_or_on(target, a, before))
        }
    }

    /// The slides' diagonal test: in the cone at both ends, and clear of every other edge.
    fn is_diagonal(&self, i: usize, j: usize) -> bool {
        let ring = self.vertices();
        let (a, b) = (ring[i].at, ring[j].at);
        let is_clear = |k: usize| {
            let next = self.after(k);
            [k, next].iter().any(|end| [i, j].contains(end))
                || !intersect(a, b, ring[k].at, ring[next].at)
        };
        self.in_cone(i, b) && self.in_cone(j, a) && (0..ring.len()).all(is_clear)
    }
}

impl Ring for [Vertex] {
    fn vertices(&self) -> &[Vertex] {
        self
    }
}

/// Strictly: a straight vertex is the tip of no ear.
pub(super) fn is_convex([before, vertex, after]: [Vertex; 3]) -> bool {
    left(before.at, vertex.at, after.at)
}

/// Whether `vertex` keeps a convex corner from being an ear. One on the diagonal does too.
pub(super) fn blocks(corner: [Vertex; 3], vertex: Vertex) -> bool {
    corner.iter().all(|own| own.id != vertex.id) && inside(corner.map(|own| own.at), vertex.at)
}

pub(super) fn has_area(points: &[Vec2]) -> bool {
    let mut edges = points.array_windows();
    edges.any(|&[a, b]| !collinear(points[0], a, b))
}

/// A ring with an area, less its repeated points and turned counter-clockwise. Its first point,
/// numbered `first_id`, stays first.
pub(super) fn counter_clockwise(points: &[Vec2], first_id: usize) -> Vec<Vertex> {
    let numbered = (first_id..).zip(points).map(|(id, &at)| Vertex { id, at });
    let mut ring: Vec<Vertex> = numbered.collect();
    ring.dedup_by_key(|vertex| vertex.at);
    ring.pop_if(|last| last.at == points[0]);
    if !is_convex(ring.corner(ring.leftmost())) {
        ring[1..].reverse();
    }
    ring
}

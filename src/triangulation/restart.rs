//! A fresh start near the Delaunay triangulation, for when flips would take too long.
//!
//! The vertices go into a triangle around everything, in random rounds that are each sorted along
//! a curve (Amenta, Choi and Rote). Flips then clear the way for each wall (Sloan), and the outside
//! is dropped.

use std::collections::VecDeque;

use bevy_math::DVec2;

use super::delaunay::{flip, pair, quad};
use super::{Triangulation, WALL, next_edge, previous_edge};
use crate::box_tree::ZOrder;
use crate::predicates::{in_circle, orient_f64};

/// Triangles with the walls and vertices of `mesh`, unless that takes more than `budget` steps.
pub(super) fn restart(mesh: &Triangulation, budget: usize) -> Option<Vec<[u32; 3]>> {
    let walls: Vec<[u32; 2]> = (0..mesh.twins().len())
        .filter(|&edge| mesh.twins()[edge] == WALL)
        .map(|edge| [edge, next_edge(edge)].map(|edge| mesh.origin(edge)))
        .collect();
    let mut hull = Hull::around(mesh, budget);
    let mut near = 0;
    let in_use = mesh.triangles.as_flattened().iter().copied();
    for vertex in insertion_order(in_use, |vertex| hull.points[vertex as usize]) {
        near = hull.locate(vertex, near)?;
        hull.insert(vertex, near)?;
    }
    for &[from, to] in &walls {
        hull.clear_way(from, to)?;
    }
    Some(hull.triangles_within(walls))
}

/// Each of `vertices` once, in an order that keeps both walks and flips few. A hash stands in for
/// chance, so that the result is always the same.
pub(crate) fn insertion_order(
    vertices: impl Iterator<Item = u32> + Clone,
    at: impl Fn(u32) -> DVec2,
) -> Vec<u32> {
    let curve = ZOrder::around(vertices.clone().map(&at));
    let round = |vertex: u32| u64::BITS - scramble(vertex).leading_zeros();
    let mut keyed: Vec<(u32, u64, u32)> = vertices
        .map(|vertex| (round(vertex), curve.key(at(vertex)), vertex))
        .collect();
    keyed.sort_unstable();
    keyed.dedup();
    keyed.into_iter().map(|key| key.2).collect()
}

/// Bits that look random.
#[inline]
pub(crate) fn scramble(index: u32) -> u64 {
    let hash = u64::from(index).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (hash ^ hash >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

/// Triangles that fill one large triangle, as half-edges.
struct Hull {
    points: Vec<DVec2>,
    origins: Vec<u32>,
    twins: Vec<u32>,
    /// A half-edge that starts at each vertex.
    outgoing: Vec<usize>,
    unsettled: Vec<usize>,
    budget: usize,
}

impl Hull {
    fn around(mesh: &Triangulation, budget: usize) -> Self {
        let mut points: Vec<DVec2> = mesh.vertices.iter().map(|p| p.as_dvec2()).collect();
        let reach = points
            .iter()
            .map(|p| p.abs().max_element())
            .fold(0.0, f64::max);
        let first = points.len() as u32;
        points.extend([(-8.0, -4.0), (8.0, -4.0), (0.0, 8.0)].map(|p| DVec2::from(p) * reach));
        Self {
            outgoing: vec![0; points.len()],
            points,
            origins: vec![first, first + 1, first + 2],
            twins: vec![WALL; 3],
            unsettled: Vec::new(),
            budget,
        }
    }

    fn spend(&mut self) -> Option<()> {
        self.budget = self.budget.checked_sub(1)?;
        Some(())
    }

    fn turn(&self, corners: [u32; 3]) -> f64 {
        let [a, b, c] = corners.map(|vertex| self.points[vertex as usize]);
        orient_f64(a, b, c)
    }

    fn ends(&self, edge: usize) -> [u32; 2] {
        [self.origins[edge], self.origins[next_edge(edge)]]
    }

    fn note_outgoing(&mut self, triangle: usize) {
        for edge in 3 * triangle..3 * triangle + 3 {
            self.outgoing[self.origins[edge] as usize] = edge;
        }
    }

    fn flip(&mut self, edge: usize) {
        let twin = self.twins[edge] as usize;
        flip(&mut self.origins, &mut self.twins, edge);
        self.note_outgoing(edge / 3);
        self.note_outgoing(twin / 3);
    }

    /// Walks to the triangle that holds `vertex`.
    fn locate(&mut self, vertex: u32, mut triangle: usize) -> Option<usize> {
        while let Some(exit) = (3 * triangle..3 * triangle + 3).find(|&edge| {
            let [from, to] = self.ends(edge);
            self.turn([from, to, vertex]) < 0.0
        }) {
            self.spend()?;
            triangle = self.twins[exit] as usize / 3;
        }
        Some(triangle)
    }

    /// Splits `triangle` in three. If one is flat, the flip that follows removes it.
    fn insert(&mut self, vertex: u32, triangle: usize) -> Option<()> {
        let sides = [0, 1, 2].map(|i| (self.ends(3 * triangle + i), self.twins[3 * triangle + i]));
        let firsts = [3 * triangle, self.twins.len(), self.twins.len() + 3];
        self.origins.extend([0; 6]);
        self.twins.extend([WALL; 6]);
        for (i, ([from, to], twin)) in sides.into_iter().enumerate() {
            self.origins[firsts[i]..][..3].copy_from_slice(&[from, to, vertex]);
            pair(&mut self.twins, firsts[i], twin);
            pair(
                &mut self.twins,
                firsts[i] + 1,
                firsts[(i + 1) % 3] as u32 + 2,
            );
            self.note_outgoing(firsts[i] / 3);
        }

        // Each of these has `vertex` on its left.
        self.unsettled.extend(firsts);
        while let Some(edge) = self.unsettled.pop() {
            if self.twins[edge] != WALL {
                let twin = self.twins[edge] as usize;
                let [a, b, c, d] = quad(&self.origins, edge, twin).map(|v| self.points[v as usize]);
                if in_circle(b, a, d, c) > 0.0 {
                    self.spend()?;
                    self.flip(edge);
                    self.unsettled.extend([edge, next_edge(twin)]);
                }
            }
        }
        Some(())
    }

    /// The first half-edge around `vertex` that is `wanted`. There must be one.
    fn find_around(&mut self, vertex: u32, wanted: impl Fn(&Self, usize) -> bool) -> Option<usize> {
        let mut edge = self.outgoing[vertex as usize];
        while !wanted(self, edge) {
            self.spend()?;
            edge = self.twins[previous_edge(edge)] as usize;
        }
        Some(edge)
    }

    /// Flips until `from` and `to` are joined. No vertex lies between them, as they were before.
    fn clear_way(&mut self, from: u32, to: u32) -> Option<()> {
        let corner = self.find_around(from, |hull, edge| {
            let [right, left] = hull.ends(next_edge(edge));
            hull.turn([from, right, to]) >= 0.0 && hull.turn([from, left, to]) < 0.0
        })?;
        // Diagonals in the way are named by their ends, since flips move half-edges about.
        let mut in_the_way: VecDeque<[u32; 2]> = VecDeque::new();
        let mut edge = next_edge(corner);
        while !self.ends(edge).contains(&to) {
            self.spend()?;
            in_the_way.push_back(self.ends(edge));
            let twin = self.twins[edge] as usize;
            let apex = self.origins[previous_edge(twin)];
            edge = if self.turn([from, to, apex]) > 0.0 {
                next_edge(twin)
            } else {
                previous_edge(twin)
            };
        }

        while let Some([a, b]) = in_the_way.pop_front() {
            self.spend()?;
            // The corners of the large triangle cannot be walked around.
            let (a, b) = (a.min(b), a.max(b));
            let edge = self.find_around(a, |hull, edge| hull.ends(edge)[1] == b)?;
            let [_, _, c, d] = quad(&self.origins, edge, self.twins[edge] as usize);
            if self.turn([d, b, c]) <= 0.0 || self.turn([c, a, d]) <= 0.0 {
                in_the_way.push_back([a, b]);
                continue;
            }
            self.flip(edge);
            if self.turn([from, to, c]) * self.turn([from, to, d]) < 0.0 {
                in_the_way.push_back([c, d]);
            }
        }
        Some(())
    }

    /// The triangles on the left of `walls`, and all that can be reached from them.
    fn triangles_within(&self, mut walls: Vec<[u32; 2]>) -> Vec<[u32; 3]> {
        walls.sort_unstable();
        let is_wall = |edge: &usize| walls.binary_search(&self.ends(*edge)).is_ok();
        let mut entries: Vec<usize> = (0..self.twins.len()).filter(is_wall).collect();
        let mut inside = vec![false; self.twins.len() / 3];
        while let Some(triangle) = entries.pop().map(|edge| edge / 3) {
            if !std::mem::replace(&mut inside[triangle], true) {
                let open = (3 * triangle..3 * triangle + 3).filter(|edge| !is_wall(edge));
                entries.extend(open.map(|edge| self.twins[edge] as usize));
            }
        }
        let triangles = self.origins.as_chunks().0.iter().zip(inside);
        triangles
            .filter_map(|(&corners, inside)| inside.then_some(corners))
            .collect()
    }
}

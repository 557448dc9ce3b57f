//! Lawson's flips to the constrained Delaunay triangulation.

use std::collections::VecDeque;

use super::restart::restart;
use super::{Triangulation, WALL, next_edge, previous_edge};
use crate::predicates::in_circle;

/// Maps need about three flips a triangle. Past this many, starting afresh is likely quicker.
const FLIPS_A_TRIANGLE: usize = 24;

impl Triangulation {
    /// Flips diagonals until this is the constrained Delaunay triangulation: of all with these
    /// walls and vertices, the one whose smallest angle is largest. It does not know of the inner
    /// edges that [`refine`](Self::refine) was given, and may flip them.
    #[doc(alias = "cdt")]
    pub fn make_delaunay(&mut self) {
        Flipper::default().run(self);
    }
}

/// The buffers of the flipping, kept between runs.
#[derive(Clone, Debug, Default)]
pub(crate) struct Flipper {
    /// Half-edges to test. A diagonal that may need a flip has one of its two halves here.
    suspects: VecDeque<u32>,
    is_suspect: Vec<bool>,
}

impl Flipper {
    /// Some triangulations are a quadratic number of flips from the goal, and some walls are as
    /// far from a fresh start. So the two ways take turns, with a growing budget.
    pub(crate) fn run(&mut self, mesh: &mut Triangulation) {
        let mut budget = FLIPS_A_TRIANGLE * mesh.triangles.len() + 10_000;
        self.suspect_all(mesh);
        while !self.flip_suspects(mesh, budget, |_| false) {
            budget = budget.saturating_mul(4);
            if let Some(triangles) = restart(mesh, budget) {
                let vertices = std::mem::take(&mut mesh.vertices);
                *mesh = Triangulation {
                    repaired: mesh.repaired,
                    ..Triangulation::from_triangles(vertices, triangles)
                };
                self.suspect_all(mesh);
            }
        }
    }

    /// As [`run`](Self::run) by flips alone, keeping each diagonal whose ends are `is_fixed`.
    pub(crate) fn run_keeping(
        &mut self,
        mesh: &mut Triangulation,
        is_fixed: impl Fn([u32; 2]) -> bool,
    ) {
        self.suspect_all(mesh);
        self.flip_suspects(mesh, usize::MAX, is_fixed);
    }

    fn suspect_all(&mut self, mesh: &Triangulation) {
        self.suspects.clear();
        self.is_suspect.clear();
        self.is_suspect.resize(mesh.twins().len(), false);
        for (edge, &twin) in mesh.twins().iter().enumerate() {
            self.suspect(edge, twin);
        }
    }

    /// Whether `budget` flips were enough.
    fn flip_suspects(
        &mut self,
        mesh: &mut Triangulation,
        mut budget: usize,
        is_fixed: impl Fn([u32; 2]) -> bool,
    ) -> bool {
        let origins = mesh.triangles.as_flattened_mut();
        let twins = mesh.twins.as_flattened_mut();
        while budget > 0 {
            let Some(edge) = self.suspects.pop_front() else {
                return true;
            };
            let edge = edge as usize;
            self.is_suspect[edge] = false;
            if twins[edge] == WALL {
                continue;
            }
            let twin = twins[edge] as usize;
            let [a, b, c, d] =
                quad(origins, edge, twin).map(|v| mesh.vertices[v as usize].as_dvec2());
            // Strict, so that cocircular points do not flip for ever.
            if in_circle(a, b, c, d) > 0.0 && !is_fixed([origins[edge], origins[twin]]) {
                flip(origins, twins, edge);
                budget -= 1;
                for side in [edge, twin, next_edge(edge), next_edge(twin)] {
                    self.suspect(side, twins[side]);
                }
            }
        }
        false
    }

    #[inline]
    fn suspect(&mut self, edge: usize, twin: u32) {
        if twin != WALL && !self.is_suspect[edge] && !self.is_suspect[twin as usize] {
            self.is_suspect[edge] = true;
            self.suspects.push_back(edge as u32);
        }
    }
}

/// The start and end of `edge`, the vertex on its left, and the one on its right.
#[inline]
pub(crate) fn quad(origins: &[u32], edge: usize, twin: usize) -> [u32; 4] {
    [edge, twin, previous_edge(edge), previous_edge(twin)].map(|half| origins[half])
}

/// Swaps a diagonal for the other one of its quadrilateral, which takes the half-edges before
/// `edge` and its twin. Those two become the sides that were there.
#[inline]
pub(crate) fn flip(origins: &mut [u32], twins: &mut [u32], edge: usize) {
    let twin = twins[edge] as usize;
    let (before, twin_before) = (previous_edge(edge), previous_edge(twin));
    (origins[edge], origins[twin]) = (origins[twin_before], origins[before]);
    let (outer, twin_outer) = (twins[before], twins[twin_before]);
    pair(twins, edge, twin_outer);
    pair(twins, twin, outer);
    pair(twins, before, twin_before as u32);
}

#[inline]
pub(crate) fn pair(twins: &mut [u32], edge: usize, twin: u32) {
    twins[edge] = twin;
    if twin != WALL {
        twins[twin as usize] = edge as u32;
    }
}

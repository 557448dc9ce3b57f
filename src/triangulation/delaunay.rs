//! Lawson's flips to the constrained Delaunay triangulation.

use std::collections::VecDeque;

use super::{Triangulation, WALL, next_edge, previous_edge};
use crate::predicates::in_circle;

impl Triangulation {
    /// Flips diagonals until this is the constrained Delaunay triangulation: of all with these
    /// walls and vertices, the one whose smallest angle is largest.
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
    pub(crate) fn run(&mut self, mesh: &mut Triangulation) {
        let origins = mesh.triangles.as_flattened_mut();
        let twins = mesh.twins.as_flattened_mut();
        self.is_suspect.clear();
        self.is_suspect.resize(twins.len(), false);
        for (edge, &twin) in twins.iter().enumerate() {
            self.suspect(edge, twin);
        }

        while let Some(edge) = self.suspects.pop_front() {
            let edge = edge as usize;
            self.is_suspect[edge] = false;
            if twins[edge] == WALL {
                continue;
            }
            let twin = twins[edge] as usize;
            let (before, twin_before) = (previous_edge(edge), previous_edge(twin));
            let [a, b, c, d] = [edge, twin, before, twin_before].map(|half| origins[half]);
            let at = |vertex: u32| mesh.vertices[vertex as usize];
            // Strict, so that cocircular points do not flip for ever.
            if in_circle(at(a), at(b), at(c), at(d)) <= 0.0 {
                continue;
            }

            (origins[edge], origins[twin]) = (d, c);
            let pairs = [
                (edge, twins[twin_before]),
                (twin, twins[before]),
                (before, twin_before as u32),
            ];
            for (half, other) in pairs {
                twins[half] = other;
                if other != WALL {
                    twins[other as usize] = half as u32;
                }
            }
            for side in [edge, twin, next_edge(edge), next_edge(twin)] {
                self.suspect(side, twins[side]);
            }
        }
    }

    #[inline]
    fn suspect(&mut self, edge: usize, twin: u32) {
        if twin != WALL && !self.is_suspect[edge] && !self.is_suspect[twin as usize] {
            self.is_suspect[edge] = true;
            self.suspects.push_back(edge as u32);
        }
    }
}

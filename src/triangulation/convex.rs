//! Hertel and Mehlhorn's merging of triangles into convex pieces.

use super::{Triangulation, WALL, next_edge, previous_edge};
use crate::predicates::orient;

impl Triangulation {
    /// Convex pieces that cover the region once, as counter-clockwise loops of vertex indices.
    ///
    /// Every diagonal that no reflex corner needs is dropped (Hertel and Mehlhorn), in linear
    /// time, which leaves at most four times the fewest pieces that diagonals can give. Corners of
    /// 180° are left out, as physics engines ask. [`make_delaunay`](Self::make_delaunay) first
    /// gives rounder pieces.
    pub fn convex_pieces(&self) -> Vec<Vec<u32>> {
        let twins = self.twins();
        let mut next: Vec<usize> = (0..twins.len()).map(next_edge).collect();
        let mut previous: Vec<usize> = (0..twins.len()).map(previous_edge).collect();
        let mut done = vec![false; twins.len()];
        let start = |edge: usize| self.vertices[self.origin(edge) as usize];
        let turn = |into: usize, out: usize| orient(start(into), start(out), start(next_edge(out)));

        for (edge, &twin) in twins.iter().enumerate() {
            if twin == WALL || (twin as usize) < edge {
                continue;
            }
            let twin = twin as usize;
            let corners = [(previous[edge], next[twin]), (previous[twin], next[edge])];
            if corners.iter().all(|&(into, out)| turn(into, out) >= 0.0) {
                for (into, out) in corners {
                    (next[into], previous[out]) = (out, into);
                }
                (done[edge], done[twin]) = (true, true);
            }
        }

        let mut pieces = Vec::new();
        for first in 0..twins.len() {
            let mut piece = Vec::new();
            let mut edge = first;
            while !std::mem::replace(&mut done[edge], true) {
                if turn(previous[edge], edge) > 0.0 {
                    piece.push(self.origin(edge));
                }
                edge = next[edge];
            }
            if !piece.is_empty() {
                pieces.push(piece);
            }
        }
        pieces
    }
}

//! Follows the pieces round into rings.

use bevy_math::Vec2;

use super::expansion::is_counter_clockwise;
use super::winding::Ring;
use super::{NONE, Overlay, Piece};
use crate::outline::FillRule;
use crate::predicates::is_flat;

/// Rings that are meant to have a region on their left. The cutter has yet to check them.
#[derive(Debug, Default)]
pub(crate) struct Boundary {
    /// If any runs counter-clockwise, the first does.
    pub(crate) rings: Vec<Vec<Vec2>>,
    /// How many run counter-clockwise.
    pub(crate) outer_rings: usize,
}

impl Boundary {
    fn add_traced(&mut self, points: &mut Vec<Vec2>) {
        points.dedup();
        if points.first() == points.last() {
            points.pop();
        }
        if !is_flat(points) {
            self.add(points.clone(), is_counter_clockwise(points));
        }
        points.clear();
    }

    fn add(&mut self, ring: Vec<Vec2>, is_outer: bool) {
        self.rings.push(ring);
        self.outer_rings += usize::from(is_outer);
        if is_outer && self.outer_rings == 1 {
            self.rings.rotate_right(1);
        }
    }
}

impl Overlay {
    /// The boundary of a region that lies within the slab.
    pub(crate) fn trace(&self) -> Boundary {
        let mut boundary = Boundary::default();
        let mut points = Vec::with_capacity(self.sweep.pieces.len());
        for (piece, is_last) in self.pieces_by_ring() {
            points.push(self.edges.slab.turn_back(piece.start));
            if is_last {
                boundary.add_traced(&mut points);
            }
        }
        boundary
    }

    /// The pieces ring by ring, and whether each is a ring's last. None may leave the slab.
    pub(super) fn pieces_by_ring(&self) -> impl Iterator<Item = (&Piece, bool)> {
        let pieces = &self.sweep.pieces;
        let mut is_visited = vec![false; pieces.len()];
        let (mut first, mut at) = (0, 0);
        std::iter::from_fn(move || {
            while std::mem::replace(is_visited.get_mut(at)?, true) {
                first += 1;
                at = first;
            }
            let piece = &pieces[at];
            at = piece.next as usize;
            Some((piece, at == first))
        })
    }

    /// The boundary, supposing that all edges outside the slab are walls as they stand. Those must
    /// belong to one outline with this `fill_rule`, whose rings come first in `rings`.
    ///
    /// Gives nothing if the supposition is seen to be false. Otherwise it is true provided that
    /// the rings do not cross, not even at a shared point, and have the region on their left.
    pub(crate) fn splice(&self, rings: &[Ring], fill_rule: FillRule) -> Option<Boundary> {
        if !self.sweep.has_clean_borders {
            return None;
        }
        let mut boundary = Boundary::default();
        let pieces = &self.sweep.pieces;
        let mut is_visited = vec![false; pieces.len()];
        let mut points = Vec::with_capacity(rings.first()?.points.len() + pieces.len());
        // Whether any stretch outside the slab was followed backwards, and any forwards.
        let mut directions = [false; 2];
        for first in 0..pieces.len() {
            let mut at = first;
            while !std::mem::replace(&mut is_visited[at], true) {
                let piece = &pieces[at];
                points.push(self.edges.slab.turn_back(piece.start));
                at = piece.next as usize;
                if piece.next == NONE {
                    directions[usize::from(self.runs_with_ring(piece))] = true;
                    at = self.follow_outside(piece, rings, &mut points)? as usize;
                }
            }
            if !points.is_empty() {
                boundary.add_traced(&mut points);
            }
        }

        let unreached = (rings.iter().zip(&self.edges.spans).enumerate())
            .filter(|(_, (ring, span))| span.is_empty() && !is_flat(ring.points));
        let mut turns_all = (directions != [false; 2]).then_some(directions[0]);
        for (index, (ring, _)) in unreached {
            // A winding number keeps its meaning only if all rings are turned round, or none.
            if fill_rule == FillRule::NonZero && directions == [true; 2] {
                return None;
            }
            let was_outer = is_counter_clockwise(ring.points);
            let turns = match fill_rule {
                FillRule::OuterLessHoles => was_outer != (index == 0),
                _ => *turns_all.get_or_insert(!was_outer),
            };
            let mut copy = ring.points.to_vec();
            copy.dedup();
            if copy.first() == copy.last() {
                copy.pop();
            }
            if turns {
                copy.reverse();
            }
            boundary.add(copy, was_outer != turns);
        }
        Some(boundary)
    }

    fn runs_with_ring(&self, piece: &Piece) -> bool {
        piece.is_rightward == self.edges.list[piece.edge as usize].is_rightward
    }

    /// Copies a ring's points from where `piece` leaves the slab until the ring comes back, and
    /// returns the piece there, unless that runs the other way.
    fn follow_outside(&self, piece: &Piece, rings: &[Ring], points: &mut Vec<Vec2>) -> Option<u32> {
        let exit = &self.edges.list[piece.edge as usize];
        let (span, ring) = (
            &self.edges.spans[exit.ring as usize],
            rings[exit.ring as usize].points,
        );
        let is_forward = self.runs_with_ring(piece);
        let count = span.end - span.start;
        let step = if is_forward { 1 } else { count - 1 };
        let back = (span.start + (piece.edge - span.start + step) % count) as usize;
        let entry = self.sweep.border_pieces[back][usize::from(piece.is_rightward)];
        if self.runs_with_ring(self.sweep.pieces.get(entry as usize)?) != is_forward {
            return None;
        }

        // The points from the end of one edge to the start of the other, both included.
        let starts = [exit.start, self.edges.list[back].start].map(|start| start as usize);
        let [first, last] = match starts {
            [exit, entry] if is_forward => [(exit + 1) % ring.len(), entry],
            [exit, entry] => [(entry + 1) % ring.len(), exit],
        };
        let before = points.len();
        if first <= last {
            points.extend_from_slice(&ring[first..=last]);
        } else {
            points.extend_from_slice(&ring[first..]);
            points.extend_from_slice(&ring[..=last]);
        }
        if !is_forward {
            points[before..].reverse();
        }
        Some(entry)
    }
}

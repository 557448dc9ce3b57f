//! Bentley and Ottmann's sweep, which follows the winding numbers and records the boundary.
//!
//! The line's order is exact at every input point. Between two of them, crossings are taken in the
//! order of their `f64` places. Two that this mixes up enclose a sliver far thinner than an `f32`
//! step, and the pieces still join into closed rings.

mod borders;
mod vertex;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use bevy_math::{DVec2, Vec2};

use super::crossing::Crossing;
use super::edges::Edges;
use super::slab::Slab;
use super::winding::{Rule, Winding};
use super::{NONE, Piece, work};
use crate::error::TriangulationError;
use crate::outline::Outline;
use crate::predicates::{orient, precedes};
use crate::sweep_line::{BORDER, SweepLine, set_or_push};

/// An edge on the sweep line, or several that run along each other there.
#[derive(Clone, Copy, Debug, Default)]
struct Segment {
    left: Vec2,
    right: Vec2,
    /// Of several edges, the one that reaches furthest.
    edge: u32,
    edge_count: u32,
    /// [`NONE`] unless the region is on one side only.
    piece: u32,
    is_filled_above: bool,
    above: Winding,
    /// The winding above, less that below.
    rise: Winding,
}

impl Segment {
    /// Positive if `point` is above, and zero if on the segment's line.
    #[inline]
    fn height(&self, point: Vec2) -> f64 {
        orient(self.left, self.right, point)
    }
}

/// Two neighbours on the line that are due to cross.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Swap {
    place: [i64; 2],
    /// The lower one's item on the line, and both edges. If those have changed, the swap is void.
    lower: u32,
    edges: [u32; 2],
}

/// Makes the bits of an `f64` sort as it does. It is its own inverse.
#[inline]
fn flip_negative(bits: i64) -> i64 {
    bits ^ ((bits >> 63) & i64::MAX)
}

#[inline]
fn place_key(place: DVec2) -> [i64; 2] {
    (place.to_array()).map(|value| flip_negative((value + 0.0).to_bits().cast_signed()))
}

#[derive(Clone, Debug, Default)]
pub(super) struct Sweep {
    pub(super) pieces: Vec<Piece>,
    /// For each edge, its pieces across the left and the right border of the slab.
    pub(super) border_pieces: Vec<[u32; 2]>,
    /// Whether each edge across a border of the slab is a wall of the region, and there alone.
    pub(super) has_clean_borders: bool,
    rule: Rule,
    slab: Slab,
    /// Left of the slab the line lacks edges, so the windings mean nothing.
    is_in_slab: bool,
    line: SweepLine,
    /// The segment of each item of the line.
    segments: Vec<Segment>,
    /// The item that each edge last had.
    items: Vec<u32>,
    swaps: BinaryHeap<Reverse<Swap>>,
    /// Crossings so far. A vertex on an edge counts as one.
    crossings: usize,
    /// The segments that leave a vertex.
    leaving: Vec<Segment>,
    /// The pieces at a vertex or crossing, counter-clockwise, and whether each starts there.
    around: Vec<(u32, bool)>,
}

impl Sweep {
    pub(super) fn run(&mut self, edges: &Edges, rule: Rule) -> Result<(), TriangulationError> {
        self.slab = edges.slab;
        self.reset(edges.list.len(), rule);
        let outcome = self.pass_slab(edges, edges.slab);
        work::count(edges.corners.len() + self.crossings);
        outcome
    }

    fn reset(&mut self, edges: usize, rule: Rule) {
        self.pieces.clear();
        self.pieces.reserve(edges);
        self.border_pieces.clear();
        self.line.reset();
        self.segments.clear();
        self.segments.reserve(16);
        self.segments.push(Segment {
            edge: NONE,
            ..Segment::default()
        });
        self.items.clear();
        self.items.resize(edges, BORDER);
        self.swaps.clear();
        (self.rule, self.crossings) = (rule, 0);
        (self.is_in_slab, self.has_clean_borders) = (false, true);
    }

    fn pass_slab(&mut self, edges: &Edges, slab: Slab) -> Result<(), TriangulationError> {
        let before = (edges.corners).partition_point(|&corner| edges.point(corner).x < slab.left);
        let (left_of_slab, rest) = edges.corners.split_at(before);
        let within = rest.partition_point(|&corner| edges.point(corner).x <= slab.right);
        self.pass_vertices(edges, left_of_slab)?;
        self.swap_before(Vec2::new(slab.left, f32::NEG_INFINITY))?;
        self.enter_slab();
        self.pass_vertices(edges, &rest[..within])?;
        self.swap_before(Vec2::new(slab.right, f32::INFINITY))?;
        self.leave_slab();
        Ok(())
    }

    /// Passes all crossings that come before `point`.
    #[inline]
    fn swap_before(&mut self, point: Vec2) -> Result<(), TriangulationError> {
        while let Some(&Reverse(swap)) = self.swaps.peek()
            && swap.place < place_key(point.as_dvec2())
        {
            self.swaps.pop();
            self.swap(swap)?;
        }
        Ok(())
    }

    fn swap(&mut self, swap: Swap) -> Result<(), TriangulationError> {
        let (lower, upper) = (swap.lower, self.line.beside(swap.lower, 1));
        let old = [lower, upper].map(|item| self.segments[item as usize]);
        if [old[0].edge, old[1].edge] != swap.edges {
            return Ok(());
        }
        let place = (swap.place).map(|key| f64::from_bits(flip_negative(key).cast_unsigned()));
        let point = DVec2::from_array(place).as_vec2();
        self.crossings += 1;
        self.check_limit(point)?;

        let below = self.line.beside(lower, 0);
        self.put(lower, old[1], below);
        self.put(upper, old[0], lower);
        let [under, between, over] =
            [below, lower, upper].map(|item| self.segments[item as usize].is_filled_above);
        // The boundary gets no point here if it is absent, or follows one edge straight through.
        let is_straight = if under == over {
            between == under && old[0].is_filled_above == under
        } else {
            between != old[0].is_filled_above
        };
        if self.is_in_slab && !is_straight {
            self.around.clear();
            self.end_piece(&old[1]);
            self.end_piece(&old[0]);
            self.start_piece(lower, below);
            self.start_piece(upper, lower);
            self.join_pieces(point, Some(swap.edges));
        }
        self.schedule(below, lower);
        self.schedule(upper, self.line.beside(upper, 1));
        Ok(())
    }

    fn check_limit(&self, place: Vec2) -> Result<(), TriangulationError> {
        let limit = Outline::MAX_CROSSINGS;
        if self.crossings > limit {
            let place = self.slab.turn_back(place);
            return Err(TriangulationError::TooManyCrossings { limit, place });
        }
        Ok(())
    }

    /// Stores the segment of `item`, with the winding that follows from the item `below`.
    #[inline]
    fn put(&mut self, item: u32, mut segment: Segment, below: u32) {
        segment.above = self.segments[below as usize].above + segment.rise;
        segment.is_filled_above = self.rule.fills(segment.above);
        self.items[segment.edge as usize] = item;
        set_or_push(&mut self.segments, item, segment);
    }

    /// Queues the crossing of two neighbours, if they are out of order where the first one ends.
    #[inline]
    fn schedule(&mut self, lower: u32, upper: u32) {
        if lower == BORDER || upper == BORDER {
            return;
        }
        let [a, b] = [lower, upper].map(|item| &self.segments[item as usize]);
        if a.left.y.max(a.right.y) < b.left.y.min(b.right.y) {
            return;
        }
        let will_cross = if precedes(a.right, b.right) {
            b.height(a.right) > 0.0
        } else {
            a.height(b.right) < 0.0
        };
        if will_cross {
            let place = Crossing([a.left, a.right], [b.left, b.right]).place();
            self.swaps.push(Reverse(Swap {
                place: place_key(place),
                lower,
                edges: [a.edge, b.edge],
            }));
        }
    }

    /// Notes the piece, if any, of a segment that comes to an event from the left.
    #[inline]
    fn end_piece(&mut self, segment: &Segment) {
        if segment.piece != NONE {
            self.around.push((segment.piece, !segment.is_filled_above));
        }
    }

    /// Gives a segment that leaves an event to the right a new piece, if it borders the region.
    #[inline]
    fn start_piece(&mut self, item: u32, below: u32) {
        let is_filled_below = self.segments[below as usize].is_filled_above;
        let segment = &mut self.segments[item as usize];
        segment.piece = NONE;
        if self.is_in_slab && segment.is_filled_above != is_filled_below {
            segment.piece = self.pieces.len() as u32;
            self.around.push((segment.piece, segment.is_filled_above));
            self.pieces.push(Piece {
                start: segment.left,
                edge: segment.edge,
                crossed: NONE,
                next: NONE,
                is_rightward: segment.is_filled_above,
            });
        }
    }

    /// Joins the two pieces on either side of each filled wedge at an event.
    #[inline]
    fn join_pieces(&mut self, point: Vec2, crossing: Option<[u32; 2]>) {
        let Some(&(mut previous, _)) = self.around.last() else {
            return;
        };
        for &(index, starts_here) in &self.around {
            let piece = &mut self.pieces[index as usize];
            if starts_here {
                piece.start = point;
                piece.crossed = crossing.map_or(NONE, |[a, b]| if piece.edge == a { b } else { a });
            } else {
                piece.next = previous;
            }
            previous = index;
        }
    }
}

//! The sweep's events at input points.

use std::cmp::Ordering;

use bevy_math::Vec2;

use super::{Segment, Sweep};
use crate::error::TriangulationError;
use crate::predicates::{orient, precedes};
use crate::region::NONE;
use crate::region::edges::{Corner, Edges};
use crate::sweep_line::BORDER;

impl Sweep {
    pub(super) fn pass_vertices(
        &mut self,
        edges: &Edges,
        corners: &[Corner],
    ) -> Result<(), TriangulationError> {
        for corners in corners.chunk_by(Corner::shares_point) {
            let point = edges.point(corners[0]);
            self.swap_before(point)?;
            if !matches!(corners, &[corner] if self.pass_along(edges, corner, point)) {
                self.pass_junction(edges, corners, point);
                self.check_limit(point)?;
            }
        }
        Ok(())
    }

    /// The common event: one edge ends and the next begins, clear of all others. For any other,
    /// changes nothing and returns `false`.
    #[inline]
    fn pass_along(&mut self, edges: &Edges, corner: Corner, point: Vec2) -> bool {
        let [before, after] = corner.edges();
        let [Some(first), Some(second)] = [before, after].map(|e| edges.list.get(e as usize))
        else {
            return false;
        };
        let (old, new, onward) = match (first.is_rightward, second.is_rightward) {
            (true, true) => (before, after, second.right),
            (false, false) => (after, before, first.right),
            _ => return false,
        };
        let item = self.items[old as usize];
        let [below, above] = [0, 1].map(|side| self.line.beside(item, side));
        let segment = &self.segments[item as usize];
        if (segment.edge, segment.edge_count) != (old, 1)
            || self.passes_through(below, point)
            || self.passes_through(above, point)
        {
            return false;
        }
        let segment = &mut self.segments[item as usize];
        (segment.left, segment.right, segment.edge) = (point, onward, new);
        self.items[new as usize] = item;
        if segment.piece != NONE {
            let (old, fresh) = (segment.piece, self.pieces.len() as u32);
            let last = &mut self.pieces[old as usize];
            let mut piece = *last;
            if last.is_rightward {
                last.next = fresh;
                (piece.start, piece.crossed) = (point, NONE);
            } else {
                (last.start, last.crossed, piece.next) = (point, NONE, old);
            }
            (piece.edge, segment.piece) = (new, fresh);
            self.pieces.push(piece);
        }
        self.schedule(below, item);
        self.schedule(item, above);
        true
    }

    #[inline]
    fn passes_through(&self, item: u32, point: Vec2) -> bool {
        let segment = &self.segments[item as usize];
        item != BORDER && (segment.right == point || segment.height(point) == 0.0)
    }

    /// The general event: replaces the segments through `point` with those that leave it.
    fn pass_junction(&mut self, edges: &Edges, corners: &[Corner], point: Vec2) {
        let touching = (corners.iter().flat_map(|corner| corner.edges()))
            .filter_map(|index| Some((index, edges.list.get(index as usize)?)));
        let arriving = touching.clone().filter(|(_, edge)| edge.right == point);
        let below = self.item_below(point, arriving.clone().next().map(|(index, _)| index));

        self.take_segments(below, point);
        if !self.leaving.is_empty() {
            // An edge that ends may have been part of a segment that goes on.
            for (_, edge) in arriving {
                let along =
                    |segment: &Segment| compare(0.0, orient(edge.left, point, segment.right));
                if let Ok(index) = self.leaving.binary_search_by(along) {
                    let segment = &mut self.leaving[index];
                    segment.rise = segment.rise - edges.rise(edge);
                    segment.edge_count -= 1;
                }
            }
        }
        for (index, edge) in touching.filter(|(_, edge)| edge.left == point) {
            self.leaving.push(Segment {
                left: edge.left,
                right: edge.right,
                edge: index,
                edge_count: 1,
                rise: edges.rise(edge),
                ..Segment::default()
            });
        }
        self.sort_leaving(point);

        let mut top = below;
        for index in 0..self.leaving.len() {
            let item = self.line.insert_after(top);
            self.put(item, self.leaving[index], top);
            self.start_piece(item, top);
            top = item;
        }
        self.join_pieces(point, None);
        self.schedule(below, self.line.beside(below, 1));
        if top != below {
            self.schedule(top, self.line.beside(top, 1));
        }
    }

    /// The highest item strictly below `point`. An edge that ends there saves the search.
    fn item_below(&self, point: Vec2, arriving: Option<u32>) -> u32 {
        let known = arriving.map(|edge| (edge, self.items[edge as usize]));
        match known {
            Some((edge, mut item)) if self.segments[item as usize].edge == edge => {
                while self.passes_through(item, point) {
                    item = self.line.beside(item, 0);
                }
                item
            }
            _ => (self.line).last_passing(|item| self.segments[item as usize].height(point) > 0.0),
        }
    }

    /// Takes the segments through `point` off the line, and keeps those that go on.
    fn take_segments(&mut self, below: u32, point: Vec2) {
        self.leaving.clear();
        self.around.clear();
        loop {
            let item = self.line.beside(below, 1);
            if !self.passes_through(item, point) {
                break;
            }
            let segment = self.segments[item as usize];
            self.end_piece(&segment);
            if segment.right != point {
                self.crossings += 1;
                self.leaving.push(segment);
            }
            self.segments[item as usize].edge = NONE;
            self.line.remove(item);
        }
        self.around.reverse();
    }

    /// Sorts the leaving segments from bottom to top, and makes one of those in one direction.
    fn sort_leaving(&mut self, point: Vec2) {
        let order = |a: &Segment, b: &Segment| compare(orient(point, b.right, a.right), 0.0);
        (self.leaving).sort_unstable_by(|a, b| order(a, b).then(a.edge.cmp(&b.edge)));
        self.leaving.dedup_by(|other, kept| {
            let is_along = order(other, kept).is_eq();
            if is_along {
                if precedes(kept.right, other.right) {
                    std::mem::swap(kept, other);
                }
                kept.rise = kept.rise + other.rise;
                kept.edge_count += other.edge_count;
            }
            is_along
        });
    }
}

#[inline]
fn compare(a: f64, b: f64) -> Ordering {
    a.partial_cmp(&b).unwrap_or(Ordering::Equal)
}

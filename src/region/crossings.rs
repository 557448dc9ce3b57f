//! Counts crossings without storing them, so that a scribble is refused before memory is spent.
//!
//! This is Bentley and Ottmann's sweep, in exact integers. It stops only at vertices: the
//! crossings due by then are undone as swaps of neighbours, in any order.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use bevy_math::I64Vec2;

use super::{Point, Ring};
use crate::outline::ring_edges;
use crate::sweep_line::{BORDER, SweepLine, set_or_push};

/// A point as x and y, which orders it as the sweep does.
type Stop = (i32, i32);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Segment {
    left: Stop,
    right: Stop,
}

impl Segment {
    /// Positive if `stop` is above. Coordinates of 30 bits leave room for the products.
    fn height(self, stop: Stop) -> i64 {
        let left = widen(self.left);
        (widen(self.right) - left).perp_dot(widen(stop) - left)
    }

    /// If this segment passes up through `upper`, the sweep's first grid point after that.
    fn overtakes(self, upper: Self) -> Option<Stop> {
        let (start, end) = (upper.height(self.left), upper.height(self.right));
        if start >= 0 || end <= 0 || self.height(upper.right) >= 0 {
            return None;
        }
        let (part, whole) = (-i128::from(start), i128::from(end) - i128::from(start));
        let along = |from: i32, to: i32| {
            let scaled = (i128::from(to) - i128::from(from)) * part;
            let floor = scaled.div_euclid(whole);
            (from + floor as i32, floor * whole != scaled)
        };
        Some(match along(self.left.0, self.right.0) {
            (x, true) => (x + 1, i32::MIN),
            (x, false) => (x, along(self.left.1, self.right.1).0 + 1),
        })
    }
}

fn widen((x, y): Stop) -> I64Vec2 {
    I64Vec2::new(i64::from(x), i64::from(y))
}

/// Checks that the edges of `rings` need at most `limit` cuts: one where a vertex is on an
/// edge, and one where two cross elsewhere. If they need more, gives the place reached.
pub(super) fn check(rings: &[Ring], limit: usize) -> Result<(), Point> {
    let edges: usize = rings.iter().map(Vec::len).sum();
    if edges.saturating_mul(edges) <= limit {
        return Ok(());
    }
    count(rings, limit).map(drop)
}

fn count(rings: &[Ring], limit: usize) -> Result<usize, Point> {
    let mut segments: Vec<Segment> = (rings.iter().flat_map(|ring| ring_edges(ring)))
        .map(|(a, b)| ((a.x, a.y), (b.x, b.y)))
        .filter(|(a, b)| a != b)
        .map(|(a, b)| Segment {
            left: a.min(b),
            right: a.max(b),
        })
        .collect();
    segments.sort_unstable();
    // `i_overlay` too makes one of equal edges.
    segments.dedup();
    let mut stops: Vec<Stop> = rings.iter().flatten().map(|p| (p.x, p.y)).collect();
    stops.sort_unstable();
    stops.dedup();

    let mut line = Line::default();
    line.order.reset();
    line.segments.push(Segment::default());
    let mut waiting = &segments[..];
    for stop in stops {
        line.swap_until(stop, limit)?;
        let starting = waiting.iter().take_while(|s| s.left == stop).count();
        line.pass(stop, &waiting[..starting]);
        waiting = &waiting[starting..];
        if line.cuts > limit {
            return Err(Point::new(stop.0, stop.1));
        }
    }
    Ok(line.cuts)
}

/// The segments across the sweep line, from bottom to top.
#[derive(Default)]
struct Line {
    order: SweepLine,
    /// The segment in each place of `order`.
    segments: Vec<Segment>,
    /// When a segment is due to overtake the next, its place, and both as they were then.
    swaps: BinaryHeap<Reverse<(Stop, u32, [Segment; 2])>>,
    leaving: Vec<Segment>,
    cuts: usize,
}

impl Line {
    fn swap_until(&mut self, stop: Stop, limit: usize) -> Result<(), Point> {
        while let Some(&Reverse((due, lower, pair))) = self.swaps.peek()
            && due <= stop
        {
            self.swaps.pop();
            let upper = self.order.beside(lower, 1);
            if pair != [lower, upper].map(|place| self.segments[place as usize]) {
                continue;
            }
            self.segments.swap(lower as usize, upper as usize);
            self.schedule(self.order.beside(lower, 0));
            self.schedule(upper);
            self.cuts += 1;
            if self.cuts > limit {
                let (left, right) = (widen(pair[0].left), widen(pair[0].right));
                let [start, end] = [pair[0].left, pair[0].right].map(|p| pair[1].height(p) as f64);
                let place = left
                    .as_dvec2()
                    .lerp(right.as_dvec2(), start / (start - end));
                return Err(Point::new(place.x as i32, place.y as i32));
            }
        }
        Ok(())
    }

    /// Replaces the segments through `stop` with those that leave it.
    fn pass(&mut self, stop: Stop, starting: &[Segment]) {
        let below =
            (self.order).last_passing(|place| self.segments[place as usize].height(stop) > 0);
        self.leaving.clear();
        loop {
            let place = self.order.beside(below, 1);
            let segment = self.segments[place as usize];
            if place == BORDER || segment.height(stop) != 0 {
                break;
            }
            if segment.right != stop {
                self.cuts += 1;
                self.leaving.push(segment);
            }
            self.segments[place as usize] = Segment::default();
            self.order.remove(place);
        }
        self.leaving.extend_from_slice(starting);
        self.leaving
            .sort_unstable_by(|a, b| b.height(a.right).cmp(&0));
        let mut top = below;
        for &segment in &self.leaving {
            top = self.order.insert_after(top);
            set_or_push(&mut self.segments, top, segment);
        }
        self.schedule(below);
        if top != below {
            self.schedule(top);
        }
    }

    fn schedule(&mut self, lower: u32) {
        let upper = self.order.beside(lower, 1);
        let pair = [lower, upper].map(|place| self.segments[place as usize]);
        // The border's segment has no length, and crosses nothing.
        if let Some(due) = pair[0].overtakes(pair[1]) {
            self.swaps.push(Reverse((due, lower, pair)));
        }
    }
}

#[cfg(test)]
mod tests {
    use bevy_math::Vec2;

    use super::*;
    use crate::predicates::{cross_properly, on_segment};
    use crate::testing::scribble;

    #[test]
    fn the_count_agrees_with_testing_every_pair() {
        let mut rng = fastrand::Rng::with_seed(2);
        for round in 0..600 {
            let ring = scribble(&mut rng, 30, [4, 9, 1000][round % 3]);
            let key = |p: Vec2| (p.x as i32, p.y as i32);
            let mut edges: Vec<[Vec2; 2]> = Vec::new();
            for (a, b) in ring_edges(&ring) {
                if !edges.contains(&[a, b]) && !edges.contains(&[b, a]) {
                    edges.push([a, b]);
                }
            }
            let mut points = ring.clone();
            points.sort_by_key(|&p| key(p));
            points.dedup();
            let mut expected = 0;
            for (i, &[a, b]) in edges.iter().enumerate() {
                let crossing = |&&[c, d]: &&[Vec2; 2]| {
                    cross_properly(a, b, c, d)
                        && !points
                            .iter()
                            .any(|&p| on_segment(a, b, p) && on_segment(c, d, p))
                };
                expected += edges[..i].iter().filter(crossing).count();
                let inside = |&&p: &&Vec2| p != a && p != b && on_segment(a, b, p);
                expected += points.iter().filter(inside).count();
            }
            let rings = [ring
                .iter()
                .map(|&p| Point::new(key(p).0, key(p).1))
                .collect()];
            assert_eq!(count(&rings, expected), Ok(expected), "{ring:?}");
            assert!(count(&rings, expected - 1).is_err());
        }
    }
}

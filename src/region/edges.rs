//! The edges that an overlay works on, and their corners in the order of the sweep.

use std::ops::Range;

use bevy_math::Vec2;

use super::NONE;
use super::slab::Slab;
use super::winding::{Ring, Winding};
use crate::predicates::{is_flat, precedes, sort_key};

#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    /// Of ends with the same x, the lower counts as further left.
    pub(super) left: Vec2,
    pub(super) right: Vec2,
    pub(super) ring: u32,
    /// The index in the ring of the point where the edge starts.
    pub(super) start: u32,
    /// Whether the ring runs from left to right.
    pub(super) is_rightward: bool,
}

impl Edge {
    pub(super) fn ends(&self) -> [Vec2; 2] {
        [self.left, self.right]
    }

    /// The ends in the ring's order.
    fn along_ring(&self) -> [Vec2; 2] {
        if self.is_rightward {
            [self.left, self.right]
        } else {
            [self.right, self.left]
        }
    }
}

/// Packs, from the top: x, y, and the edges before and after. One of them may be [`NONE`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Corner(u128);

impl Corner {
    fn new(point: Vec2, before: u32, after: u32) -> Self {
        let fields = [sort_key(point.x), sort_key(point.y), before, after];
        Self((fields.into_iter()).fold(0, |bits, field| bits << 32 | u128::from(field)))
    }

    #[inline]
    pub(super) fn edges(self) -> [u32; 2] {
        [(self.0 >> 32) as u32, self.0 as u32]
    }

    #[inline]
    pub(super) fn shares_point(&self, other: &Self) -> bool {
        self.0 >> 64 == other.0 >> 64
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Edges {
    /// Those that have a length and reach into the slab, ring after ring.
    pub(super) list: Vec<Edge>,
    /// Each ring's part of the list.
    pub(super) spans: Vec<Range<u32>>,
    weights: Vec<Winding>,
    pub(super) corners: Vec<Corner>,
    pub(super) slab: Slab,
}

impl Edges {
    pub(super) fn load(&mut self, rings: &[Ring], slab: Slab) {
        self.slab = slab;
        self.list.clear();
        self.spans.clear();
        self.weights.clear();
        self.corners.clear();
        let points: usize = rings.iter().map(|ring| ring.points.len()).sum();
        let expected = match slab {
            Slab::EVERYWHERE => points,
            _ => points.min(256),
        };
        self.list.reserve(expected);
        self.corners.reserve(expected);
        self.weights.extend(rings.iter().map(|ring| ring.weight));
        for (index, ring) in (0..).zip(rings) {
            let first = self.list.len() as u32;
            self.add_edges(index, ring.points, slab);
            if self.list.len() as u32 > first && is_flat(ring.points) {
                self.list.truncate(first as usize);
            }
            self.spans.push(first..self.list.len() as u32);
            self.add_corners(first..self.list.len() as u32);
        }
        self.corners.sort_unstable();
    }

    fn add_edges(&mut self, ring: u32, points: &[Vec2], slab: Slab) {
        let mut add = |start: usize, from: Vec2, to: Vec2| {
            let (from, to) = (slab.turn(from), slab.turn(to));
            let is_left = (from.x < slab.left) & (to.x < slab.left);
            let is_right = (from.x > slab.right) & (to.x > slab.right);
            if !(is_left | is_right) && from != to {
                let is_rightward = precedes(from, to);
                let (left, right) = if is_rightward { (from, to) } else { (to, from) };
                self.list.push(Edge {
                    left,
                    right,
                    ring,
                    start: start as u32,
                    is_rightward,
                });
            }
        };
        for (start, &[from, to]) in points.array_windows().enumerate() {
            add(start, from, to);
        }
        if let &[first, .., last] = points {
            add(points.len() - 1, last, first);
        }
    }

    fn add_corners(&mut self, span: Range<u32>) {
        let mut before = span.end.wrapping_sub(1);
        for after in span {
            let end = self.list[before as usize].along_ring()[1];
            let start = self.list[after as usize].along_ring()[0];
            if end == start {
                self.corners.push(Corner::new(start, before, after));
            } else {
                self.corners.push(Corner::new(end, before, NONE));
                self.corners.push(Corner::new(start, NONE, after));
            }
            before = after;
        }
    }

    #[inline]
    pub(super) fn point(&self, corner: Corner) -> Vec2 {
        match corner.edges() {
            [before, NONE] => self.list[before as usize].along_ring()[1],
            [_, after] => self.list[after as usize].along_ring()[0],
        }
    }

    /// The winding above an edge, less that below it.
    #[inline]
    pub(super) fn rise(&self, edge: &Edge) -> Winding {
        let weight = self.weights[edge.ring as usize];
        if edge.is_rightward {
            weight
        } else {
            Winding::default() - weight
        }
    }
}

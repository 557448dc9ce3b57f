//! An outline's rings as linked corners, less repeated points and rings without area.

use std::ops::Range;

use bevy_math::{Rect, Vec2, Vec4, Vec4Swizzles};
use wide::f32x4;

use crate::error::EdgeId;
use crate::outline::{FillRule, Outline};
use crate::predicates::{ORIENT_ERROR, is_flat, orient, rough_orient};

/// Directions along a ring, as indices into [`Corner::links`].
pub(super) const FORWARD: usize = 0;
pub(super) const BACKWARD: usize = 1;

#[derive(Clone, Copy, Debug)]
pub(super) struct Corner {
    pub(super) point: Vec2,
    /// The next and the previous corner, until the sweep arrives by that edge and writes over it.
    pub(super) links: [u32; 2],
}

#[derive(Clone, Debug, Default)]
pub(super) struct Rings {
    /// One for each point of the outline, in order.
    pub(super) corners: Vec<Corner>,
    /// The runs of corners that are linked.
    pub(super) linked: Vec<Range<usize>>,
    /// Each corner's ring.
    pub(super) ring_of: Vec<u32>,
    pub(super) bounds: Rect,
}

impl Rings {
    pub(super) fn load(&mut self, outline: &Outline) {
        self.corners.clear();
        self.linked.clear();
        self.ring_of.clear();
        self.corners.reserve_exact(outline.point_count());
        self.ring_of.reserve_exact(outline.point_count());
        self.bounds = Rect::EMPTY;
        for (index, ring) in outline.rings.iter().enumerate() {
            let start = self.corners.len();
            self.ring_of.resize(start + ring.len(), index as u32);
            self.corners
                .extend((start as u32..).zip(ring).map(|(at, &point)| Corner {
                    point,
                    links: [at + 1, at.wrapping_sub(1)],
                }));
            if !is_flat(ring) {
                self.link(start, without_closing_points(ring));
            } else if index == 0 && outline.fill_rule == FillRule::OuterLessHoles {
                return;
            }
        }
    }

    /// Closes the ring whose first corner is `start`, and steps over its repeated points.
    fn link(&mut self, start: usize, ring: &[Vec2]) {
        let (bounds, repeats) = survey(ring);
        self.bounds = self.bounds.union(bounds);
        let (mut run, mut end) = (start, start + ring.len());
        let mut last_kept = end - 1;
        if repeats {
            last_kept = start;
            for (at, [previous, point]) in (start + 1..).zip(ring.array_windows()) {
                if point != previous {
                    self.connect(last_kept, at);
                    if at > last_kept + 1 {
                        self.linked.push(run..last_kept + 1);
                        run = at;
                    }
                    last_kept = at;
                }
            }
            end = last_kept + 1;
        }
        self.linked.push(run..end);
        self.connect(last_kept, start);
    }

    fn connect(&mut self, from: usize, to: usize) {
        self.corners[from].links[FORWARD] = to as u32;
        self.corners[to].links[BACKWARD] = from as u32;
    }

    /// The outline's name for the edge that meets `corner` in this `direction` from it.
    pub(super) fn edge_id(&self, corner: usize, direction: usize) -> EdgeId {
        let ring = self.ring_of[corner];
        let first = self.ring_of.partition_point(|&other| other < ring);
        let len = self.ring_of.partition_point(|&other| other <= ring) - first;
        let point = |index: usize| self.corners[first + index % len].point;
        let here = corner - first + len;
        // Repeats of the corner's point make edges without length, which are not the one meant.
        let mut starts = (0..len).map(|step| match direction {
            FORWARD => here + step,
            _ => here - 1 - step,
        });
        let start = starts.find(|&start| point(start) != point(start + 1));
        EdgeId {
            ring: ring as usize,
            start: start.unwrap_or(here) % len,
        }
    }
}

/// The ring less any repeats of its first point at its end.
#[inline]
pub(super) fn without_closing_points(mut ring: &[Vec2]) -> &[Vec2] {
    while let [first, .., last] = ring
        && first == last
    {
        ring = &ring[..ring.len() - 1];
    }
    ring
}

/// `index % len`, for an index below twice `len`, without a division or a branch.
#[inline(always)]
pub(super) fn wrap(index: usize, len: usize) -> usize {
    index.min(index.wrapping_sub(len))
}

/// The ring's bounds, and whether a point is followed by its equal.
fn survey(ring: &[Vec2]) -> (Rect, bool) {
    let pair = |a: Vec2, b: Vec2| f32x4::from_array([a.x, a.y, b.x, b.y]);
    let mut min = pair(ring[ring.len() - 2], ring[ring.len() - 1]);
    let (mut max, mut repeats) = (min, u32::from(ring[ring.len() - 2] == ring[ring.len() - 1]));
    for (&[a, b], &[c, d]) in ring.as_chunks().0.iter().zip(ring[1..].as_chunks().0) {
        (min, max) = (min.fast_min(pair(a, b)), max.fast_max(pair(a, b)));
        let equal = pair(a, b).simd_eq(pair(c, d)).to_bitmask();
        repeats |= equal & equal >> 1;
    }
    let [min, max] = [min, max].map(|lanes| Vec4::from(lanes.to_array()));
    let (min, max) = (min.xy().min(min.zw()), max.xy().max(max.zw()));
    (Rect { min, max }, repeats & 0b0101 != 0)
}

/// The orientation test for points within known bounds, where one error bound serves every call.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Turns {
    error: f64,
}

impl Turns {
    pub(super) fn within(bounds: Rect) -> Self {
        let size = bounds.max.as_dvec2() - bounds.min.as_dvec2();
        Self {
            error: 2.0 * ORIENT_ERROR * size.x * size.y,
        }
    }

    /// Whether `c` is strictly left of the line from `a` to `b`.
    #[inline(always)]
    pub(super) fn is_left(self, a: Vec2, b: Vec2, c: Vec2) -> bool {
        let rough = rough_orient(a, b, c);
        rough > self.error || (rough >= -self.error && close_call(a, b, c) > 0.0)
    }

    /// As [`is_left`](Self::is_left), but `false` for a close call.
    #[inline(always)]
    pub(super) fn is_surely_left(self, a: Vec2, b: Vec2, c: Vec2) -> bool {
        rough_orient(a, b, c) > self.error
    }

    /// As [`orient`].
    #[inline(always)]
    pub(super) fn orient(self, a: Vec2, b: Vec2, c: Vec2) -> f64 {
        let rough = rough_orient(a, b, c);
        if rough.abs() > self.error {
            rough
        } else {
            close_call(a, b, c)
        }
    }
}

#[cold]
#[inline(never)]
fn close_call(a: Vec2, b: Vec2, c: Vec2) -> f64 {
    orient(a, b, c)
}

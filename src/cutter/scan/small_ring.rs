//! A small ring laid out for vector instructions, and what can be told of it four corners at a time.

use bevy_math::Vec2;
use wide::f32x4;

use crate::predicates::{orient, segments_meet};

/// The scan is quadratic. Past this size the sweep is faster.
pub(in crate::cutter) const MOST_POINTS: usize = 32;

/// Room for the ring twice over and a vector more, so that no read has to wrap round.
const UNROLLED: usize = 2 * MOST_POINTS + 4;

/// A set of corners, one bit each.
pub(super) type Corners = u64;

/// Four points.
#[derive(Clone, Copy)]
pub(super) struct Four {
    pub(super) x: f32x4,
    pub(super) y: f32x4,
}

impl Four {
    #[inline(always)]
    pub(super) fn splat(point: Vec2) -> Self {
        Self {
            x: f32x4::splat(point.x),
            y: f32x4::splat(point.y),
        }
    }

    #[inline(always)]
    pub(super) fn minus(self, other: Self) -> Self {
        Self {
            x: self.x - other.x,
            y: self.y - other.y,
        }
    }

    #[inline(always)]
    pub(super) fn cross(self, other: Self) -> f32x4 {
        self.x * other.y - self.y * other.x
    }

    #[inline(always)]
    fn min(self, other: Self) -> Self {
        Self {
            x: self.x.fast_min(other.x),
            y: self.y.fast_min(other.y),
        }
    }

    #[inline(always)]
    fn max(self, other: Self) -> Self {
        Self {
            x: self.x.fast_max(other.x),
            y: self.y.fast_max(other.y),
        }
    }

    #[inline(always)]
    fn at_most(self, other: Self) -> f32x4 {
        self.x.simd_le(other.x) & self.y.simd_le(other.y)
    }

    #[inline(always)]
    fn precedes(self, other: Self) -> Corners {
        let before = self.x.simd_lt(other.x) | self.x.simd_eq(other.x) & self.y.simd_lt(other.y);
        before.to_bitmask().into()
    }
}

/// Which way the ring and its corners turn. This holds only if the ring does not touch itself.
pub(super) struct Turns {
    pub(super) counter_clockwise: bool,
    /// The corners of less than 180°.
    pub(super) convex: Corners,
}

pub(super) struct SmallRing {
    len: usize,
    x: [f32; UNROLLED],
    y: [f32; UNROLLED],
    /// Bounds the rounding error of a cross product of two differences of points.
    error: f32,
}

impl SmallRing {
    pub(super) const EMPTY: Self = Self {
        len: 0,
        x: [0.0; UNROLLED],
        y: [0.0; UNROLLED],
        error: 0.0,
    };

    /// Returns `false` if the ring is so large that products might overflow.
    #[inline]
    pub(super) fn load(&mut self, points: &[Vec2]) -> bool {
        self.len = points.len().min(MOST_POINTS);
        for (corner, point) in (0..self.len).zip(points) {
            (self.x[corner], self.x[self.len + corner]) = (point.x, point.x);
            (self.y[corner], self.y[self.len + corner]) = (point.y, point.y);
        }
        let (mut min, mut max) = (self.four(0), self.four(0));
        for start in self.groups() {
            (min, max) = (min.min(self.four(start)), max.max(self.four(start)));
        }
        let extent = |min: f32x4, max: f32x4| {
            let [min, max] = [min, max].map(|lanes| bevy_math::Vec4::from(lanes.to_array()));
            max.max_element() - min.min_element()
        };
        let area = extent(min.x, max.x) * extent(min.y, max.y);
        // Each of the two products is at most `area`, and off by 1.5 ε of it. The last term covers
        // products too small to keep all their digits.
        self.error = 4.0 * f32::EPSILON * area + f32::MIN_POSITIVE;
        area < f32::MAX / 4.0
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub(super) fn all(&self) -> Corners {
        (1 << self.len) - 1
    }

    #[inline(always)]
    pub(super) fn at(&self, corner: usize) -> Vec2 {
        Vec2::new(self.x[corner], self.y[corner])
    }

    /// The lanes of a cross product that are surely positive, and those surely negative.
    #[inline(always)]
    pub(super) fn sure_signs(&self, cross: f32x4) -> [Corners; 2] {
        let [above, below] = [self.error, -self.error].map(f32x4::splat);
        [above.simd_lt(cross), cross.simd_lt(below)].map(|lanes| lanes.to_bitmask().into())
    }

    /// A number with the sign of [`orient`].
    #[inline(always)]
    pub(super) fn turn(&self, corners: [usize; 3]) -> f32 {
        let [a, b, c] = corners.map(|corner| self.at(corner));
        let rough = (b - a).perp_dot(c - a);
        if rough.abs() > self.error {
            rough
        } else {
            self.exact_turn(corners[0], corners[1], corners[2])
        }
    }

    #[inline(never)]
    fn exact_turn(&self, a: usize, b: usize, c: usize) -> f32 {
        let turn = orient(self.at(a), self.at(b), self.at(c));
        f32::from(i8::from(turn > 0.0) - i8::from(turn < 0.0))
    }

    /// `None` if the ring plainly touches itself or is flat.
    #[inline]
    pub(super) fn turns(&self) -> Option<Turns> {
        // Bit `i` is about the corner after corner `i`.
        let [mut left, mut right, mut rightwards]: [Corners; 3] = [0; 3];
        for start in self.groups() {
            let [a, b, c] = [0, 1, 2].map(|step| self.four(start + step));
            let [positive, negative] = self.sure_signs(b.minus(a).cross(c.minus(a)));
            left |= positive << start;
            right |= negative << start;
            rightwards |= a.precedes(b) << start;
        }
        for unsure in members(self.all() & !(left | right)) {
            let sign = self.exact_turn(unsure, unsure + 1, unsure + 2);
            left |= Corners::from(sign > 0.0) << unsure;
            right |= Corners::from(sign < 0.0) << unsure;
        }

        // A simple ring turns once in all. Count how often its heading swings through straight
        // down: leftwards at a tip that points left, or rightwards at one that points right.
        let into = rightwards & self.all();
        let out = into >> 1 | (into & 1) << (self.len - 1);
        let tips = out & !into;
        let counter_clockwise = match (tips & left)
            .count_ones()
            .cmp(&(into & !out & right).count_ones())
        {
            std::cmp::Ordering::Equal => return None,
            more => more.is_gt(),
        };
        let convex = self.all() & if counter_clockwise { left } else { right };
        Some(Turns {
            counter_clockwise,
            convex: (convex << 1 | convex >> (self.len - 1)) & self.all(),
        })
    }

    /// Whether two edges meet that are not neighbours. Where neighbours overlap or a point is
    /// repeated, so do two that are not, in a ring of more than three.
    #[inline]
    pub(super) fn touches_itself(&self) -> bool {
        // Half-way round from every edge takes in every pair.
        let reach = self.len.min(MOST_POINTS) / 2;
        for start in self.groups() {
            let (a, b) = (self.four(start), self.four(start + 1));
            let (min, max) = (a.min(b), a.max(b));
            let mut c = self.four(start + 2);
            for other in start + 2..start + reach + 1 {
                let d = self.four(other + 1);
                let near = (c.min(d).at_most(max) & min.at_most(c.max(d))).to_bitmask();
                if near != 0 && self.any_meet(near.into(), start, other) {
                    return true;
                }
                c = d;
            }
        }
        false
    }

    /// Whether in one of the `lanes` the edge from `start` on meets the edge from `other` on.
    #[inline(never)]
    fn any_meet(&self, lanes: Corners, start: usize, other: usize) -> bool {
        let ends = [start, start + 1, other, other + 1].map(|corner| self.four(corner));
        let [a, b, c, d] = ends;
        let on_one_side = |from: Four, to: Four, points: [Four; 2]| {
            let [p, q] = points.map(|point| to.minus(from).cross(point.minus(from)));
            self.sure_signs(p.fast_min(q))[0] | self.sure_signs(p.fast_max(q))[1]
        };
        members(lanes & !on_one_side(a, b, [c, d]) & !on_one_side(c, d, [a, b])).any(|lane| {
            let [a, b, c, d] = [start, start + 1, other, other + 1].map(|at| self.at(at + lane));
            segments_meet(a, b, c, d)
        })
    }

    #[inline(always)]
    fn groups(&self) -> impl Iterator<Item = usize> {
        (0..self.len.min(MOST_POINTS).div_ceil(4)).map(|group| 4 * group)
    }

    #[inline(always)]
    fn four(&self, start: usize) -> Four {
        let start = start % (2 * MOST_POINTS);
        let load = |values: &[f32]| f32x4::from_array(std::array::from_fn(|i| values[start + i]));
        Four {
            x: load(&self.x),
            y: load(&self.y),
        }
    }
}

/// The positions of the set bits.
#[inline(always)]
pub(super) fn members(mut set: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        lowest
    })
}

//! Winding numbers, and the rules that say which of them are filled.

use std::ops::{Add, Sub};

use bevy_math::Vec2;

use crate::outline::{FillRule, Outline};

/// How the rings wind round a place. Each of two operands has two wrapping sums: one for its
/// holes, and one for its other rings.
///
/// Holes must not cancel each other, whichever way they wind. So each counts with a scrambled
/// 64-bit weight of its own, and the sum is a fingerprint of all their winding numbers: zero when
/// they all are, and otherwise only by a chance of about one in 2⁶⁴.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Winding([u64; 4]);

impl Add for Winding {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i].wrapping_add(other.0[i])))
    }
}

impl Sub for Winding {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i].wrapping_sub(other.0[i])))
    }
}

/// An odd weight that looks random, by the finaliser of Steele, Lea and Flood's SplitMix.
fn scrambled(index: usize) -> u64 {
    let mut bits = (index as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    (bits ^ bits >> 31) | 1
}

/// A ring, and what it adds to the winding on its left.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ring<'a> {
    pub(super) points: &'a [Vec2],
    pub(super) weight: Winding,
}

impl<'a> Ring<'a> {
    fn new(points: &'a [Vec2], sum: usize, weight: u64) -> Self {
        let mut sums = [0; 4];
        sums[sum] = weight;
        Self {
            points,
            weight: Winding(sums),
        }
    }

    /// A ring that counts once, for [`Rule::Positive`].
    pub(crate) fn plain(points: &'a [Vec2]) -> Self {
        Self::new(points, 0, 1)
    }

    /// A ring of one of many shapes. The non-zero rule then fills where any one shape winds.
    pub(crate) fn of_shape(points: &'a [Vec2], shape: usize) -> Self {
        Self::new(points, 0, scrambled(shape))
    }

    /// The rings of operand 0 or 1.
    pub(crate) fn all_of(outline: &'a Outline, operand: usize) -> impl Iterator<Item = Self> {
        let has_holes = outline.fill_rule == FillRule::OuterLessHoles;
        outline.rings.iter().enumerate().map(move |(index, ring)| {
            if has_holes && index > 0 {
                Self::new(ring, 2 * operand + 1, scrambled(index))
            } else {
                Self::new(ring, 2 * operand, 1)
            }
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Operation {
    Union,
    Difference,
    Intersection,
}

/// Which windings are filled.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) enum Rule {
    /// Where the rings wind counter-clockwise, in sum.
    #[default]
    Positive,
    /// What operand 0 fills.
    Single(FillRule),
    /// An operation on what operands 0 and 1 fill.
    Pair(Operation, [FillRule; 2]),
}

impl Rule {
    #[inline]
    pub(super) fn fills(self, Winding(sums): Winding) -> bool {
        let is_filled = |rule: FillRule, rings: u64, holes: u64| match rule {
            FillRule::EvenOdd => rings % 2 == 1,
            FillRule::OuterLessHoles | FillRule::NonZero => rings != 0 && holes == 0,
        };
        match self {
            Self::Positive => sums[0].cast_signed() > 0,
            Self::Single(rule) => is_filled(rule, sums[0], sums[1]),
            Self::Pair(operation, rules) => {
                let first = is_filled(rules[0], sums[0], sums[1]);
                let second = is_filled(rules[1], sums[2], sums[3]);
                match operation {
                    Operation::Union => first || second,
                    Operation::Difference => first && !second,
                    Operation::Intersection => first && second,
                }
            }
        }
    }
}

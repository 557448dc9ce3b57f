//! How long a path must be that goes through the part of a portal that a cone sees.

use bevy_math::{DVec2, Vec2};

use super::cone::{Cone, Ray};
use crate::navigation::ground::Portal;

/// The points `right + share * along` of a portal, for shares from `first` to `last`. They are
/// rounded, so they rank cones but never decide what is seen.
pub(super) struct Window {
    apex: DVec2,
    right: DVec2,
    along: DVec2,
    first: f64,
    last: f64,
}

impl Window {
    /// What a cone sees of its portal from its root, which is at `apex`.
    #[inline(always)]
    pub fn new(cone: &Cone, apex: Vec2, portal: &Portal) -> Self {
        let (right, left) = (portal.right.as_dvec2(), portal.left.as_dvec2());
        Self {
            apex: apex.as_dvec2(),
            right,
            along: left - right,
            first: share_at_crossing(cone.right, right, left),
            last: 1.0 - share_at_crossing(cone.left, left, right),
        }
    }

    /// The shortest way from the apex through the window to `goal`, were there no more walls.
    #[inline(always)]
    pub fn way_to(&self, goal: Vec2) -> f64 {
        let (goal, along) = (goal.as_dvec2(), self.along);
        let (to_apex, to_goal) = (self.apex - self.right, goal - self.right);
        // The best crossing divides the way as the two ends' distances from the portal's line do.
        // That also holds for a goal on the near side, to which the path has to come back.
        let (before, after) = (along.perp_dot(to_apex).abs(), along.perp_dot(to_goal).abs());
        let early = before / (before + after + f64::MIN_POSITIVE);
        let share = along.dot(to_apex + (to_goal - to_apex) * early) / along.length_squared();
        let crossing = self.at(clamp(share, self.first, self.last));
        self.apex.distance(crossing) + crossing.distance(goal) - self.rounding()
    }

    /// The least that a way from the apex through the window can be, if the rest of it is at least
    /// `right` from the portal's right end and at least `left` from its left end.
    #[inline(always)]
    pub fn way_by_ends(&self, [right, left]: [f64; 2]) -> f64 {
        let length = self.along.length();
        // Each bound falls by one for each unit from its end, so the sum is least where they meet.
        let share = clamp(
            (right - left + length) / (2.0 * length),
            self.first,
            self.last,
        );
        let rest = larger(right - share * length, left - (1.0 - share) * length);
        self.apex.distance(self.at(share)) + rest
    }

    /// For the portal's right and left ends: a walker who sets out from that end along the portal,
    /// less than this long after one sets out from the apex, is first at every point of the window.
    #[inline]
    pub fn delays_allowed(&self) -> [f64; 2] {
        let length = self.along.length();
        // The race is closest at the point that is farthest along the portal.
        [
            self.apex.distance(self.at(self.last)) - self.last * length,
            self.apex.distance(self.at(self.first)) - (1.0 - self.first) * length,
        ]
        .map(|delay| delay - self.rounding())
    }

    #[inline]
    fn at(&self, share: f64) -> DVec2 {
        self.right + self.along * share
    }

    /// More than a way can gain in length through the rounding of a point of the window.
    #[inline]
    fn rounding(&self) -> f64 {
        (self.right.abs() + self.along.abs()).element_sum() * (16.0 * f64::EPSILON)
    }
}

/// How far from `near` to `far` a ray passes between them, from 0 to 1.
#[inline]
fn share_at_crossing(ray: Ray, near: DVec2, far: DVec2) -> f64 {
    let from = ray.from.as_dvec2();
    let direction = ray.through.as_dvec2() - from;
    let share = direction.perp_dot(from - near) / direction.perp_dot(far - near);
    clamp(share, 0.0, 1.0)
}

/// Gives `b` if either is NaN. That takes one instruction, and [`f64::max`] several.
#[inline]
pub(super) fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// Gives `low` for NaN, and does not panic if rounding has put the limits out of order.
#[inline]
fn clamp(value: f64, low: f64, high: f64) -> f64 {
    let value = larger(value, low);
    if value < high { value } else { high }
}

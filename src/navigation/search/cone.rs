//! What a root sees through a portal.

use bevy_math::{DVec2, Vec2};

use crate::navigation::ground::Portal;
use crate::predicates::orient;

/// A directed line through two points of the input, so that its sides can be told exactly.
#[derive(Clone, Copy)]
pub(super) struct Ray {
    pub from: Vec2,
    pub through: Vec2,
}

impl Ray {
    pub fn new(from: Vec2, through: Vec2) -> Self {
        Self { from, through }
    }

    /// Positive on the left. The sign is exact.
    #[inline]
    pub fn side(self, point: Vec2) -> f64 {
        orient(self.from, self.through, point)
    }

    /// Roughly where the ray meets a portal, starting from the `near` end.
    fn meet(self, near: Vec2, far: Vec2) -> DVec2 {
        if self.through == near {
            return near.as_dvec2();
        }
        let (near, far) = (near.as_dvec2(), far.as_dvec2());
        let direction = self.through.as_dvec2() - self.from.as_dvec2();
        let along =
            direction.perp_dot(self.from.as_dvec2() - near) / direction.perp_dot(far - near);
        // Written so that NaN gives the near end.
        if along > 0.0 {
            near + (far - near) * along.min(1.0)
        } else {
            near
        }
    }
}

/// The closed wedge between two rays that leave a root. It always has some width: a path along
/// a bounding ray is found by the cone on one side of it or the other.
#[derive(Clone, Copy)]
pub(super) struct Cone {
    pub root: u32,
    pub portal: u32,
    pub right: Ray,
    pub left: Ray,
}

impl Cone {
    /// The length of the shortest way from the root, at `apex`, through the visible part of the
    /// portal to the goal, were there no more walls. It only orders the search.
    pub fn estimate(&self, apex: Vec2, portal: &Portal, goal: Vec2) -> f64 {
        let (apex, mut goal) = (apex.as_dvec2(), goal.as_dvec2());
        let end = portal.right.as_dvec2();
        let along = portal.left.as_dvec2() - end;
        let behind = along.perp_dot(goal - end);
        if behind > 0.0 {
            // The path has to come back out, so it is as long as one to the goal's mirror image.
            goal -= along.perp() * (2.0 * behind / along.length_squared());
        }
        let side = |ray: Ray| (ray.through.as_dvec2() - ray.from.as_dvec2()).perp_dot(goal - apex);
        let via = |point: DVec2| apex.distance(point) + point.distance(goal);
        let right = || via(self.right.meet(portal.right, portal.left));
        let left = || via(self.left.meet(portal.left, portal.right));
        match (side(self.right) < 0.0, side(self.left) > 0.0) {
            (false, false) => apex.distance(goal),
            (true, false) => right(),
            (false, true) => left(),
            (true, true) => right().min(left()),
        }
    }

    /// As [`estimate`](Self::estimate), from lower bounds on the way on from the portal's right and left ends.
    pub fn estimate_from_ends(&self, apex: Vec2, portal: &Portal, [right, left]: [f64; 2]) -> f64 {
        let end = portal.right.as_dvec2();
        let (along, length) = (portal.left.as_dvec2() - end).normalize_and_length();
        let first = along.dot(self.right.meet(portal.right, portal.left) - end);
        let last = along.dot(self.left.meet(portal.left, portal.right) - end);
        // Each bound falls by one for each unit from its end, so the sum is least where they meet.
        let place = ((right - left + length) / 2.0).max(first).min(last);
        let rest = (right - place).max(left - length + place);
        apex.as_dvec2().distance(end + along * place) + rest
    }
}

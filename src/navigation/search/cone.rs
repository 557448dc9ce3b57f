//! What a root sees through a portal.

use bevy_math::{DVec2, Vec2};
use wide::f32x4;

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

    /// Roughly how far from `near` to `far` the ray passes between them, as a share.
    #[inline]
    fn share_at_crossing(self, near: Vec2, far: Vec2) -> f64 {
        let (from, near) = (self.from.as_dvec2(), near.as_dvec2());
        let direction = self.through.as_dvec2() - from;
        let share = direction.perp_dot(from - near) / direction.perp_dot(far.as_dvec2() - near);
        clamp(share, 0.0, 1.0)
    }
}

/// Gives `low` for NaN. The standard `min` and `max` take several instructions where these take one.
#[inline]
fn clamp(value: f64, low: f64, high: f64) -> f64 {
    let value = larger(value, low);
    if value < high { value } else { high }
}

#[inline]
pub(super) fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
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
    /// The part of its portal that the cone sees from its root, which is at `apex`.
    #[inline(always)]
    pub fn window(&self, apex: Vec2, portal: &Portal) -> Window {
        let right = portal.right.as_dvec2();
        Window {
            apex: apex.as_dvec2(),
            right,
            along: portal.left.as_dvec2() - right,
            first: self.right.share_at_crossing(portal.right, portal.left),
            last: 1.0 - self.left.share_at_crossing(portal.left, portal.right),
        }
    }
}

/// The points `right + share * along` of a portal, for shares from `first` to `last`. They are
/// rounded, so they only order the search and never decide what is seen.
pub(super) struct Window {
    apex: DVec2,
    right: DVec2,
    along: DVec2,
    first: f64,
    last: f64,
}

impl Window {
    #[inline]
    fn nearest_to(&self, share: f64) -> DVec2 {
        self.right + self.along * clamp(share, self.first, self.last)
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
        let crossing = self.nearest_to(share);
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
        self.apex.distance(self.right + self.along * share) + rest
    }

    /// More than a way can be too long through the rounding of a point of the window.
    #[inline]
    fn rounding(&self) -> f64 {
        (self.right.abs() + self.along.abs()).element_sum() * 16.0 * f64::EPSILON
    }
}

/// Where the ends of a portal are, as a cone sees them.
#[derive(Clone, Copy)]
pub(super) struct Overlap {
    /// Bits for the tests in the order of [`Edges`]: the end is on the cone's side of the ray.
    inside: u32,
    /// The end is on the other side. If it is on the ray, neither is set.
    outside: u32,
}

impl Overlap {
    pub fn is_all_to_the_right(self) -> bool {
        self.inside & 0b0010 == 0
    }

    pub fn is_all_to_the_left(self) -> bool {
        self.inside & 0b0100 == 0
    }

    pub fn sticks_out_on_the_right(self) -> bool {
        self.outside & 0b0001 != 0
    }

    pub fn sticks_out_on_the_left(self) -> bool {
        self.outside & 0b1000 != 0
    }
}

/// A cone's rays, laid out for four tests at once: the right ray against a portal's right and left
/// ends, then the left ray against both. The left ray is reversed, so the cone is to the left of each.
pub(super) struct Edges<'a> {
    cone: &'a Cone,
    through: [f32x4; 2],
    direction: [f32x4; 2],
}

/// The x and the y of four points.
#[inline(always)]
fn lanes(points: [Vec2; 4]) -> [f32x4; 2] {
    [points.map(|point| point.x), points.map(|point| point.y)].map(f32x4::from)
}

impl<'a> Edges<'a> {
    #[inline]
    pub fn of(cone: &'a Cone) -> Self {
        let Cone { right, left, .. } = cone;
        let (forward, back) = (right.through - right.from, left.from - left.through);
        Self {
            cone,
            through: lanes([right.through, right.through, left.through, left.through]),
            direction: lanes([forward, forward, back, back]),
        }
    }

    /// Exact: a sign from `f32` counts only if rounding cannot have changed it.
    #[inline(always)]
    pub fn overlap(&self, portal: &Portal) -> Overlap {
        let ends = lanes([portal.right, portal.left, portal.right, portal.left]);
        let (x, y) = (ends[0] - self.through[0], ends[1] - self.through[1]);
        let [ray_x, ray_y] = self.direction;
        let (plus, minus) = (ray_x * y, ray_y * x);
        let error = (plus.abs() + minus.abs()) * (2.0 * f32::EPSILON) + f32::MIN_POSITIVE;
        let inside = (plus - minus).simd_gt(error).to_bitmask();
        let outside = (minus - plus).simd_gt(error).to_bitmask();
        let is_zero = |value: f32x4| value.simd_eq(f32x4::ZERO);
        let on_ray = (is_zero(ray_x) | is_zero(y)) & (is_zero(ray_y) | is_zero(x));
        if inside | outside | on_ray.to_bitmask() == 0b1111 {
            Overlap { inside, outside }
        } else {
            self.close_overlap(portal)
        }
    }

    #[cold]
    fn close_overlap(&self, portal: &Portal) -> Overlap {
        let Cone { right, left, .. } = self.cone;
        let sides = [
            right.side(portal.right),
            right.side(portal.left),
            -left.side(portal.right),
            -left.side(portal.left),
        ];
        let bits = |sign: f64| (0..4).map(move |lane| u32::from(sides[lane] * sign > 0.0) << lane);
        Overlap {
            inside: bits(1.0).sum(),
            outside: bits(-1.0).sum(),
        }
    }
}

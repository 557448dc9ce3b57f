//! What a root sees through a portal.

use bevy_math::Vec2;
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

/// Where the ends of a portal are, as a cone sees them.
#[derive(Clone, Copy)]
pub(super) struct Overlap {
    /// A bit for each of the four tests of [`Edges`], set if the end is on the cone's side of the ray.
    inside: u32,
    /// The same for the other side. An end that is on the ray is in neither.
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
            self.exact_overlap(portal)
        }
    }

    #[cold]
    fn exact_overlap(&self, portal: &Portal) -> Overlap {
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

#[cfg(test)]
mod tests {
    use bevy_math::vec2;

    use super::*;
    use crate::testing::for_each_seed;

    #[test]
    fn four_tests_at_once_agree_with_exact_ones_at_every_scale() {
        for_each_seed(300, |rng| {
            let scale = [1e-42, 1e-22, 1e-19, 0.1, 1.0, 1e19, 4e37][rng.usize(..7)];
            // On a small grid, and then rounded, many are in line or very nearly so.
            let mut point = || vec2(rng.i8(-7..8).into(), rng.i8(-7..8).into()) * scale;
            for _ in 0..100 {
                let [right, left] = [(); 2].map(|()| Ray::new(point(), point()));
                let cone = Cone {
                    root: 0,
                    portal: 0,
                    right,
                    left,
                };
                let portal = Portal {
                    right: point(),
                    left: point(),
                    ..Portal::default()
                };
                let edges = Edges::of(&cone);
                let (quick, exact) = (edges.overlap(&portal), edges.exact_overlap(&portal));
                assert_eq!((quick.inside, quick.outside), (exact.inside, exact.outside));
            }
        });
    }
}

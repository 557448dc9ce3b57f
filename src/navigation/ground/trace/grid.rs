//! The integer grid on which walls are traced.

use bevy_math::{DVec2, IVec2, Rect, Vec2};

use crate::navigation::ground::keys::point_key;
use crate::navigation::ground::r_tree::near_segment;
use crate::outline::ring_edges;

/// Keeps the tip of a needle from shooting off when it is swollen: to under three times as far.
const LEAST_MITRE_DIVISOR: f64 = 0.25;

/// Two shapes that were meant to touch, each rounded a few times, are this many steps apart at most.
const LEAST_SWELLING: u32 = 4;
const MOST_SWELLING: u32 = 1 << 12;

/// Its step is that of `f32` at the floor's largest coordinate, so its points there are exact.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Grid {
    step: f64,
    /// By how many steps a shape is swollen to close the cracks around it.
    swelling: u32,
}

/// A point of the grid, and the point that it stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Corner {
    pub pixel: IVec2,
    pub home: Vec2,
}

/// What is on its left is wound round once more than what is on its right.
pub(super) type Edge = [Corner; 2];

impl Grid {
    pub fn new(bounds: Rect, tolerance: f32) -> Self {
        let largest = bounds.min.abs().max(bounds.max.abs()).max_element();
        // Room for swelling. Below the normal range, `f32` steps stop shrinking.
        let largest = f64::from(largest.clamp(f32::MIN_POSITIVE, f32::MAX)) * 1.002;
        let power_below = f64::from_bits(largest.to_bits() & f64::INFINITY.to_bits());
        let step = power_below * f64::from(f32::EPSILON);
        let steps = (f64::from(tolerance) / step).ceil() as u32;
        let swelling = steps
            .clamp(LEAST_SWELLING, MOST_SWELLING)
            .next_power_of_two();
        Self { step, swelling }
    }

    pub fn swelling(self) -> f64 {
        f64::from(self.swelling) * self.step
    }

    /// The most steps between a corner and its home.
    pub fn leash(self) -> f64 {
        f64::from(3 * self.swelling + 2)
    }

    /// Twice as wide as any floor of this grid. Shapes must be cut off here, so that products of
    /// their coordinates fit in `i64`.
    pub fn surroundings(self) -> Rect {
        let half = ((self.step * f64::from(1 << 25)) as f32).min(f32::MAX);
        Rect::new(-half, -half, half, half)
    }

    pub fn in_steps(self, point: Vec2) -> DVec2 {
        point.as_dvec2() / self.step
    }

    pub fn position(self, steps: DVec2) -> Vec2 {
        (steps * self.step).as_vec2().clamp(Vec2::MIN, Vec2::MAX)
    }

    pub fn area(self, steps: Rect) -> Rect {
        let [min, max] = [steps.min, steps.max].map(|corner| self.position(corner.as_dvec2()));
        Rect { min, max }
    }

    /// The corner nearest to `point`, with its home at `home`.
    pub fn corner(self, point: DVec2, home: DVec2) -> Corner {
        Corner {
            pixel: (point / self.step + 0.5).floor().as_ivec2(),
            home: home.as_vec2().clamp(Vec2::MIN, Vec2::MAX),
        }
    }

    /// The ring moved to its right by the swelling, each corner with its home where it was.
    pub fn swollen(self, ring: &[Vec2]) -> Vec<Corner> {
        let outward =
            |(from, to): (Vec2, Vec2)| (from.as_dvec2() - to.as_dvec2()).perp().normalize();
        let edges: Vec<_> = ring_edges(ring)
            .map(|edge| (outward(edge), edge.1))
            .collect();
        let corners = ring_edges(&edges).map(|((before, point), (after, _))| {
            let mitre = (before + after) / (1.0 + before.dot(after)).max(LEAST_MITRE_DIVISOR);
            self.corner(point.as_dvec2() + mitre * self.swelling(), point.as_dvec2())
        });
        corners.collect()
    }
}

pub(super) fn edge_key(edge: &Edge) -> [(IVec2, u64); 2] {
    edge.map(|corner| (corner.pixel, point_key(corner.home)))
}

pub(super) fn pixels(edge: &Edge) -> [IVec2; 2] {
    edge.map(|corner| corner.pixel)
}

/// In steps of the grid.
pub(super) fn bounds([from, to]: [IVec2; 2]) -> Rect {
    Rect::from_corners(from.as_vec2(), to.as_vec2())
}

/// A test for boxes that accepts all within `margin` steps of a segment. Beyond the floor, boxes
/// are rounded by up to eight steps.
pub(super) fn near(segment: [IVec2; 2], margin: f64) -> impl Fn(Rect) -> bool {
    near_segment(segment.map(|end| end.as_dvec2()), margin + 8.0)
}

/// Twice the area of a triangle: positive if `c` is left of the line from `a` to `b`.
#[inline]
pub(super) fn side(a: IVec2, b: IVec2, c: IVec2) -> i64 {
    (b - a).as_i64vec2().perp_dot((c - a).as_i64vec2())
}

/// Whether a segment shares a point with a box, exactly.
pub(super) fn touches([from, to]: [IVec2; 2], area: Rect) -> bool {
    let (min, max) = (area.min.as_ivec2(), area.max.as_ivec2());
    from.min(to).cmple(max).all() && min.cmple(from.max(to)).all() && {
        let corners = [min, max, IVec2::new(min.x, max.y), IVec2::new(max.x, min.y)];
        let sides = corners.map(|corner| side(from, to, corner));
        sides.iter().any(|&side| side <= 0) && sides.iter().any(|&side| side >= 0)
    }
}

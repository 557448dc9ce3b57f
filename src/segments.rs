//! Finding the segments that a rounded point was meant to lie on.

use bevy_math::{DVec2, Rect, Vec2};

use crate::box_tree::BoxTree;

/// The distance between `f32` values of about this size.
#[inline]
pub(crate) fn f32_step(size: f32) -> f64 {
    let size = size.min(f32::MAX.next_down());
    f64::from(size.next_up() - size)
}

/// The [`f32_step`] of the largest coordinate.
#[inline]
pub(crate) fn largest_step(points: impl IntoIterator<Item = Vec2>) -> f64 {
    let sizes = points.into_iter().map(Vec2::abs);
    f32_step(sizes.fold(Vec2::ZERO, Vec2::max).max_element())
}

/// The point of a segment that is nearest to another point.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Foot {
    /// From 0 at the segment's start to 1 at its end.
    pub along: f64,
    pub distance: f64,
}

impl Foot {
    pub fn of(point: DVec2, ends: [Vec2; 2]) -> Self {
        let [from, to] = ends.map(|end| end.as_dvec2());
        let (offset, span) = (point - from, to - from);
        let along = offset.dot(span) / span.length_squared().max(f64::MIN_POSITIVE);
        let along = along.clamp(0.0, 1.0);
        let distance = offset.distance(span * along);
        Self { along, distance }
    }
}

/// Segments, indexed by place.
pub(crate) struct Segments {
    pub ends: Vec<[Vec2; 2]>,
    pub tree: BoxTree,
}

impl Segments {
    pub fn new(ends: Vec<[Vec2; 2]>) -> Self {
        let boxes = Vec::from_iter(ends.iter().map(|&[a, b]| Rect::from_corners(a, b)));
        let tree = BoxTree::new(&boxes);
        Self { ends, tree }
    }

    /// Visits each segment that comes within `reach` of `point`.
    pub fn for_each_within(&self, point: Vec2, reach: f64, mut visit: impl FnMut(usize, Foot)) {
        let point = point.as_dvec2();
        let [min, max] = [point - reach, point + reach].map(|corner| corner.as_vec2());
        self.tree.for_each_near(Rect { min, max }, |segment| {
            let foot = Foot::of(point, self.ends[segment]);
            if foot.distance <= reach {
                visit(segment, foot);
            }
        });
    }

    /// The nearest segment within `reach` of `point`.
    pub fn nearest(&self, point: Vec2, reach: f64) -> Option<(usize, Foot)> {
        let mut nearest: Option<(usize, Foot)> = None;
        self.for_each_within(point, reach, |segment, foot| {
            if nearest.is_none_or(|(_, best)| foot.distance < best.distance) {
                nearest = Some((segment, foot));
            }
        });
        nearest
    }
}

//! A k-d tree that finds the points near a segment.

use bevy_math::{DVec2, Vec2};

/// The most points that are tested one by one.
const LEAF: usize = 8;

/// Points with their numbers. The middle of each slice splits it, by x and by y in turn.
pub(super) struct PointTree {
    points: Vec<(Vec2, u32)>,
    bounds: [DVec2; 2],
}

impl PointTree {
    pub fn new(points: impl Iterator<Item = Vec2>) -> Self {
        let mut points: Vec<_> = points.zip(0..).collect();
        arrange(&mut points, 0);
        let wide = points.iter().map(|(point, _)| point.as_dvec2());
        let bounds = wide.fold([DVec2::MAX, DVec2::MIN], |[a, b], p| [a.min(p), b.max(p)]);
        Self { points, bounds }
    }

    /// Whether `test` holds for a point within `reach` of the segment. It may be asked of others too.
    pub fn any_near(
        &self,
        [from, to]: [Vec2; 2],
        reach: f64,
        mut test: impl FnMut(Vec2, usize) -> bool,
    ) -> bool {
        let (from, to) = (from.as_dvec2(), to.as_dvec2());
        // Widened by more than the rounding of these tests.
        let reach = reach + 1e-9 * from.abs().max(to.abs()).max_element();
        let (least, most) = (from.min(to) - reach, from.max(to) + reach);
        let normal = (to - from).perp().normalize_or_zero();
        let meets = |[min, max]: [DVec2; 2]| {
            let centre_gap = ((min + max) / 2.0 - from).dot(normal).abs();
            let half_depth = ((max - min) / 2.0).dot(normal.abs());
            min.cmple(most).all()
                && least.cmple(max).all()
                && centre_gap <= half_depth * (1.0 + 1e-9) + reach
        };
        search(&self.points, 0, self.bounds, &meets, &mut test)
    }
}

fn arrange(points: &mut [(Vec2, u32)], axis: usize) {
    if points.len() > LEAF {
        let by_axis = |a: &(Vec2, u32), b: &(Vec2, u32)| a.0[axis].total_cmp(&b.0[axis]);
        let (before, _, after) = points.select_nth_unstable_by(points.len() / 2, by_axis);
        arrange(before, 1 - axis);
        arrange(after, 1 - axis);
    }
}

fn search(
    points: &[(Vec2, u32)],
    axis: usize,
    bounds: [DVec2; 2],
    meets: &impl Fn([DVec2; 2]) -> bool,
    test: &mut impl FnMut(Vec2, usize) -> bool,
) -> bool {
    if !meets(bounds) {
        return false;
    }
    let mut is_found = |&(point, number): &(Vec2, u32)| {
        meets([point.as_dvec2(); 2]) && test(point, number as usize)
    };
    if points.len() <= LEAF {
        return points.iter().any(is_found);
    }
    let middle = points.len() / 2;
    let (mut before, mut after) = (bounds, bounds);
    before[1][axis] = points[middle].0[axis].into();
    after[0][axis] = before[1][axis];
    is_found(&points[middle])
        || search(&points[..middle], 1 - axis, before, meets, test)
        || search(&points[middle + 1..], 1 - axis, after, meets, test)
}

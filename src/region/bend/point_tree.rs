//! A k-d tree that finds the points within rounding of a piece.

use bevy_math::{DVec2, Rect, Vec2};

use crate::predicates::sort_key;

const MOST_IN_LEAF: usize = 16;

/// The part of a box that is within rounding of a line.
pub(super) struct Corridor {
    bounds: Rect,
    origin: DVec2,
    /// Across the line, and of any length.
    normal: DVec2,
    /// Half the width, times the length of the normal.
    reach: f64,
}

impl Corridor {
    pub(super) fn new(line: [Vec2; 2], from: Vec2, to: Vec2) -> Self {
        let origin = line[0].as_dvec2();
        let normal = (line[1].as_dvec2() - origin).perp();
        let largest = from.abs().max(to.abs()).max(Vec2::splat(f32::MIN_POSITIVE));
        let rounding = largest.as_dvec2() * (0.51 * f64::from(f32::EPSILON));
        let own_error = origin.abs() * (8.0 * f64::EPSILON);
        Self {
            bounds: Rect::from_corners(from, to),
            origin,
            normal,
            reach: normal.abs().dot(rounding + own_error),
        }
    }

    #[inline]
    fn height(&self, point: Vec2) -> f64 {
        self.normal.dot(point.as_dvec2() - self.origin)
    }

    #[inline]
    fn contains(&self, point: Vec2) -> bool {
        self.height(point).abs() <= self.reach && self.bounds.contains(point)
    }

    #[inline]
    fn meets(&self, other: Rect) -> bool {
        let (min, max) = (
            other.min.max(self.bounds.min),
            other.max.min(self.bounds.max),
        );
        let rises = self.normal.cmpgt(DVec2::ZERO);
        min.cmple(max).all()
            && self.height(Vec2::select(rises, min, max)) <= self.reach
            && self.height(Vec2::select(rises, max, min)) >= -self.reach
    }
}

/// Node 1 holds all the points, and nodes `2n` and `2n + 1` hold the halves of node `n`'s.
pub(super) struct PointTree<T> {
    points: Vec<(Vec2, T)>,
    bounds: Vec<Rect>,
}

impl<T> PointTree<T> {
    pub(super) fn new(mut points: Vec<(Vec2, T)>) -> Self {
        let leaves = points.len().div_ceil(MOST_IN_LEAF).next_power_of_two();
        let mut bounds = vec![Rect::EMPTY; 2 * leaves];
        Self::split(&mut points, 1, &mut bounds);
        Self { points, bounds }
    }

    fn split(points: &mut [(Vec2, T)], node: usize, bounds: &mut [Rect]) {
        let all = (points.iter()).fold(Rect::EMPTY, |all, (point, _)| all.union_point(*point));
        bounds[node] = all;
        if points.len() > MOST_IN_LEAF {
            let (axis, half) = (usize::from(all.height() > all.width()), points.len() / 2);
            points.select_nth_unstable_by_key(half, |(point, _)| {
                u64::from(sort_key(point[axis])) << 32 | u64::from(sort_key(point[1 - axis]))
            });
            let (low, high) = points.split_at_mut(half);
            Self::split(low, 2 * node, bounds);
            Self::split(high, 2 * node + 1, bounds);
        }
    }

    /// Visits the points in the corridor, and returns how many points and nodes it looked at.
    pub(super) fn search(&self, corridor: &Corridor, visit: &mut impl FnMut(Vec2, &T)) -> usize {
        self.search_node(&self.points, 1, corridor, visit)
    }

    fn search_node(
        &self,
        points: &[(Vec2, T)],
        node: usize,
        corridor: &Corridor,
        visit: &mut impl FnMut(Vec2, &T),
    ) -> usize {
        if !corridor.meets(self.bounds[node]) {
            1
        } else if points.len() > MOST_IN_LEAF {
            let (low, high) = points.split_at(points.len() / 2);
            1 + self.search_node(low, 2 * node, corridor, visit)
                + self.search_node(high, 2 * node + 1, corridor, visit)
        } else {
            for (point, value) in points {
                if corridor.contains(*point) {
                    visit(*point, value);
                }
            }
            points.len()
        }
    }
}

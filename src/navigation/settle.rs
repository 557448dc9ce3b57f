//! Rounds computed points to `f32` without putting them in a wall.

use bevy_math::{DVec2, Vec2};

use super::ground::CellMesh;
use super::walk::{Segment, Stop, inward_normal};
use crate::dual::{Locate, nudges};
use crate::predicates::{in_triangle, on_segment};
use crate::triangulation::{HalfEdges, edges_of};

/// Enough to get out of the tip of a corner of a tenth of a degree.
const DOUBLINGS: u32 = 12;

impl CellMesh {
    /// The walkable `f32` point next to a point of `triangle`. It is kept off any point where walls
    /// touch, from which the next move could set out on the other side. `None` in a needle of
    /// floor so thin that it holds no such point.
    pub(super) fn settle(&self, point: DVec2, triangle: usize) -> Option<Vec2> {
        self.settle_with_margin(point, triangle, 0.0)
    }

    pub(super) fn settle_with_margin(
        &self,
        point: DVec2,
        triangle: usize,
        margin: f32,
    ) -> Option<Vec2> {
        let corners_of = |triangle: usize| [0, 1, 2].map(|side| self.tail(3 * triangle + side));
        let corners = corners_of(triangle);
        let is_safe_in = |triangle: usize, candidate: Vec2| {
            let corners @ [a, b, c] = corners_of(triangle);
            let too_near =
                |corner: Vec2| corner.abs_diff_eq(candidate, margin) && self.walls_touch_at(corner);
            in_triangle(a, b, c, candidate) && !corners.into_iter().any(too_near)
        };
        // A sliver along a wall may hold no `f32` point, so the triangles beyond it will also do.
        let is_safe_beyond = |candidate: Vec2| {
            let step = Segment {
                from: point,
                to: candidate.as_dvec2(),
            };
            step.from != step.to
                && matches!(step.walk(self, triangle, |_| {}), Stop::Arrived(last) if is_safe_in(last, candidate))
        };
        let is_safe = |&candidate: &Vec2| {
            candidate.is_finite() && (is_safe_in(triangle, candidate) || is_safe_beyond(candidate))
        };
        if let Some(rounded) = Some(point.as_vec2()).filter(is_safe) {
            return Some(rounded);
        }

        // Step straight off an edge if that will do, as heading for the centre of a thin triangle
        // goes a long way sideways.
        let inward = corners.into_iter().map(Vec2::as_dvec2).sum::<DVec2>() / 3.0 - point;
        let [ab, bc, ca] = [0, 1, 2].map(|i| inward_normal(self, 3 * triangle + i));
        let directions = [ab, bc, ca, inward.normalize_or_zero()];
        let resolution = f64::from(f32::EPSILON);
        let scale = point.abs().max_element().max(inward.length() * resolution);
        let first_step = f64::from(margin).max(scale * resolution) / 2.0;
        let steps = directions
            .into_iter()
            .map(|direction| direction * first_step);
        nudges(point, steps, DOUBLINGS).find(is_safe)
    }

    pub(super) fn walls_touch_at(&self, point: Vec2) -> bool {
        let nearby = self.triangles_holding(point).into_iter().flat_map(edges_of);
        nearby
            .filter(|&edge| {
                self.is_wall(edge) && on_segment(self.tail(edge), self.head(edge), point)
            })
            .count()
            > 2
    }
}

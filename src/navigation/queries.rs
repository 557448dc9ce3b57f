//! Paths, nearest points and straight lines on a mesh.

use bevy_math::Vec2;

use super::NavError;
use super::ground::CellMesh;
use super::ground::keys::point_key;
use super::search::{Aid, End, Landmarks, best_path};
use super::walk::{Segment, Stop, nearest_on_edge};
use crate::dual::Locate;
use crate::predicates::orient;
use crate::triangulation::{HalfEdges, edges_of};

impl CellMesh {
    /// A length greater than any in the mesh. It is a power of two, so that a direction can be
    /// scaled by it without being bent.
    pub(super) fn extent(&self) -> f64 {
        let size = self.bounds().max.as_dvec2() - self.bounds().min.as_dvec2();
        let mut extent = 1.0;
        while extent <= size.element_sum() {
            extent *= 2.0;
        }
        extent
    }

    pub(super) fn locate(&self, point: Vec2) -> Option<End> {
        let triangles = self.holding(point);
        (!triangles.is_empty()).then_some(End { point, triangles })
    }

    /// The triangle from which a segment sets out, if its start is walkable.
    pub(super) fn first_triangle(&self, segment: Segment) -> Option<usize> {
        segment.first_triangle(self, &self.holding(segment.from.as_vec2()))
    }

    pub(super) fn path(
        &self,
        start: &End,
        goal: &End,
        landmarks: Option<&Landmarks>,
    ) -> Result<Vec<Vec2>, NavError> {
        let is_connected = match (&start.triangles[..], &goal.triangles[..]) {
            (&[from], &[to]) => self.part(from) == self.part(to),
            (_, others) => others
                .iter()
                .map(|&at| self.part(at))
                .any(self.reachable_from(start)),
        };
        let aid = landmarks.map_or(Aid::None, Aid::Landmarks);
        (is_connected
            .then(|| best_path(self, start, goal, aid))
            .flatten())
        .ok_or(NavError::NotConnected)
    }

    /// The walkable point nearest `start`, and the point nearest `goal` that can be reached from it.
    pub(super) fn ends_toward(&self, start: Vec2, goal: Vec2) -> Result<[End; 2], NavError> {
        let start = self
            .nearest(start, |_| true)
            .ok_or(NavError::StartOutside)?;
        let goal = self
            .nearest(goal, self.reachable_from(&start))
            .ok_or(NavError::GoalOutside)?;
        Ok([start, goal])
    }

    /// Tells the parts that hold `start`: several, at a point where walls touch.
    pub(super) fn reachable_from(&self, start: &End) -> impl Fn(u32) -> bool {
        let parts = start.triangles.sorted_map(|at| self.part(at));
        move |part| parts.binary_search(&part).is_ok()
    }

    /// The nearest point in the parts that `wanted` accepts.
    pub(super) fn nearest(&self, point: Vec2, wanted: impl Fn(u32) -> bool) -> Option<End> {
        if !point.is_finite() {
            return None;
        }
        let is_wanted = |end: &End| end.triangles.iter().any(|&at| wanted(self.part(at)));
        self.locate(point).filter(is_wanted).or_else(|| {
            let mut nearest: Option<(f64, u64, Vec2)> = None;
            self.walls_near(point, f64::INFINITY, &wanted, |wall, reach| {
                let foot = nearest_on_edge(self, wall, point.as_dvec2());
                let to_foot = foot.distance_squared(point.as_dvec2());
                if to_foot > *reach {
                    return;
                }
                let place = self.settle(foot, wall / 3).unwrap_or(self.tail(wall));
                // Ties go by position, so that the order of the walls cannot matter.
                let distance = place
                    .as_dvec2()
                    .distance_squared(point.as_dvec2())
                    .max(to_foot);
                if nearest.is_none_or(|best| (distance, point_key(place)) < (best.0, best.1)) {
                    (nearest, *reach) = (Some((distance, point_key(place), place)), distance);
                }
            });
            self.locate(nearest?.2)
        })
    }

    /// Whether a path can still be walked, and still has a wall to go round at each of its corners.
    pub(super) fn fits(&self, points: &[Vec2]) -> bool {
        let hugs_wall = |&[before, corner, after]: &[Vec2; 3]| {
            let inward = orient(before, corner, after).signum();
            let edges = self
                .triangles_holding(corner)
                .into_iter()
                .flat_map(edges_of);
            let mut walls = edges.filter(|&edge| self.is_wall(edge) && self.tail(edge) == corner);
            walls.any(|wall| {
                let end = self.head(wall);
                orient(before, corner, end) * inward >= 0.0
                    && orient(corner, after, end) * inward >= 0.0
            })
        };
        points.array_windows().all(hugs_wall) && follow(self, points, |_| {})
    }
}

/// Walks a line through `points`, reporting the triangles on the way. False if a wall stops it.
/// It may touch a point where walls meet, but not go on from there on the other side.
pub(crate) fn follow(floor: &impl Locate, points: &[Vec2], mut enter: impl FnMut(usize)) -> bool {
    let Some(&start) = points.first() else {
        return true;
    };
    if !points.iter().all(|point| point.is_finite()) {
        return false;
    }
    let heading_for = points
        .iter()
        .copied()
        .find(|&point| point != start)
        .unwrap_or(start);
    let Some(mut triangle) = Segment::new(start, heading_for)
        .first_triangle(floor.mesh(), &floor.triangles_holding(start))
    else {
        return false;
    };
    enter(triangle);
    for leg in points.windows(2) {
        match Segment::new(leg[0], leg[1]).walk(floor.mesh(), triangle, &mut enter) {
            Stop::Arrived(last) => triangle = last,
            Stop::Wall(_) | Stop::Corner(_) => return false,
        }
    }
    true
}

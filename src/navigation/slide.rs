//! Moves that end against a wall: casting a ray, and sliding.

use bevy_math::{DVec2, Dir2, Vec2};

use super::ground::CellMesh;
use super::mesh::WallHit;
use super::walk::{Segment, Stop, inward_normal, span};
use crate::triangulation::{HalfEdges, next_edge};

impl CellMesh {
    /// The first wall that stops the segment, which sets out from `triangle`.
    pub(super) fn cast(&self, segment: Segment, triangle: usize) -> Option<WallHit> {
        let edges = self;
        let (wall, point) = match segment.walk(edges, triangle, |_| {}) {
            Stop::Arrived(_) => return None,
            Stop::Wall(wall) => (wall, segment.meet(edges, wall).1),
            Stop::Corner(corner) => {
                let facing = |wall| inward_normal(edges, wall).dot(segment.from - segment.to);
                let [arriving, leaving] = edges.walls_at(corner);
                let wall = if facing(arriving) > facing(leaving) {
                    arriving
                } else {
                    leaving
                };
                (wall, edges.tail(corner).as_dvec2())
            }
        };
        Some(WallHit {
            point: self.settle(point, wall / 3).unwrap_or(point.as_vec2()),
            normal: Dir2::new_unchecked(inward_normal(edges, wall).as_vec2()),
            distance: segment.from.distance(point) as f32,
        })
    }

    /// Where a point ends up that is pushed along the segment, between frictionless walls.
    ///
    /// It follows walls by their links rather than by casting again from a rounded point, so it
    /// can neither stick to a slanted wall nor end up behind it.
    pub(super) fn slide(&self, mut segment: Segment, mut triangle: usize) -> Option<Vec2> {
        let edges = self;
        let push = segment.to - segment.from;
        let mut progress = f64::NEG_INFINITY;
        loop {
            let (wall, contact) = match segment.walk(edges, triangle, |_| {}) {
                Stop::Arrived(last) => return self.settle(segment.to, last),
                Stop::Wall(wall) => (wall, segment.meet(edges, wall).1),
                Stop::Corner(corner) => {
                    let contact = edges.tail(corner).as_dvec2();
                    match wall_to_follow(edges, corner, segment) {
                        Some(wall) => (wall, contact),
                        None => return self.settle(contact, corner / 3),
                    }
                }
            };

            let remaining = segment.to - contact;
            let tangent = span(edges, wall).normalize();
            let glide = remaining.dot(tangent);
            let end = if glide > 0.0 { next_edge(wall) } else { wall };
            let corner = edges.tail(end).as_dvec2();
            let room = corner.distance(contact);
            if glide.abs() <= room {
                return self.settle(contact + tangent * glide, wall / 3);
            }
            // Each corner is further along the push than the last, which ends the loop.
            if corner.dot(push) <= progress {
                return self.settle(corner, wall / 3);
            }
            progress = corner.dot(push);
            segment = Segment {
                from: corner,
                to: corner + remaining * (1.0 - room / glide.abs()),
            };
            triangle = wall / 3;
        }
    }
}

/// Of the two walls at a corner that blocks the segment, the one it is pushed along the most.
fn wall_to_follow(edges: &impl HalfEdges, corner: usize, segment: Segment) -> Option<usize> {
    let push: DVec2 = segment.to - segment.from;
    let [arriving, leaving] = edges.walls_at(corner);
    [(arriving, -1.0), (leaving, 1.0)]
        .into_iter()
        .map(|(wall, away)| (wall, span(edges, wall).normalize().dot(push) * away))
        .filter(|&(wall, speed)| speed > 0.0 && segment.ends_behind(edges, wall))
        .max_by(|a, b| a.1.total_cmp(&b.1))
        .map(|(wall, _)| wall)
}

//! Follows a straight segment from triangle to triangle, exactly.

use bevy_math::{DVec2, Vec2};

use crate::predicates::orient_f64;
use crate::triangulation::{HalfEdges, edges_of, next_edge, previous_edge};

/// Where a walk ended.
#[derive(Clone, Copy)]
pub(super) enum Stop {
    /// At the segment's end, in this triangle.
    Arrived(usize),
    /// Against this wall, between its ends.
    Wall(usize),
    /// At the vertex that this half-edge leaves, with no way on.
    Corner(usize),
}

#[derive(Clone, Copy)]
pub(super) struct Segment {
    pub from: DVec2,
    pub to: DVec2,
}

impl Segment {
    pub fn new(from: Vec2, to: Vec2) -> Self {
        Self {
            from: from.as_dvec2(),
            to: to.as_dvec2(),
        }
    }

    /// Of the triangles that hold its start, one that the segment sets out into, or else any.
    pub fn first_triangle(self, edges: &impl HalfEdges, holding_start: &[usize]) -> Option<usize> {
        let leaves_at_once =
            |edge| side(edges, edge, self.from) == 0.0 && self.ends_behind(edges, edge);
        let entered = holding_start
            .iter()
            .find(|&&triangle| !edges_of(triangle).any(leaves_at_once));
        entered.or(holding_start.first()).copied()
    }

    /// Walks from a triangle that holds the start, and reports each further one entered. Each is a
    /// neighbour of the one before, so the walk never slips through a point where walls touch.
    pub fn walk(
        self,
        edges: &impl HalfEdges,
        mut triangle: usize,
        mut enter: impl FnMut(usize),
    ) -> Stop {
        let offset = |point: Vec2| orient_f64(self.from, self.to, point.as_dvec2());
        loop {
            let exit = edges_of(triangle).find_map(|edge| {
                if !self.ends_behind(edges, edge) {
                    return None;
                }
                let (right, left) = (offset(edges.tail(edge)), offset(edges.head(edge)));
                (right <= 0.0 && left >= 0.0).then_some((edge, right, left))
            });
            let Some((edge, right, left)) = exit else {
                return Stop::Arrived(triangle);
            };
            if right == 0.0 || left == 0.0 {
                let corner = if right == 0.0 { edge } else { next_edge(edge) };
                let Some(onward) = self.round_vertex(edges, corner, &mut enter) else {
                    return Stop::Corner(corner);
                };
                triangle = onward;
            } else {
                let Some(twin) = edges.twin(edge) else {
                    return Stop::Wall(edge);
                };
                triangle = twin / 3;
                enter(triangle);
            }
        }
    }

    /// Goes round the tail of `corner` to the triangle in which the segment carries on.
    fn round_vertex(
        self,
        edges: &impl HalfEdges,
        corner: usize,
        enter: &mut impl FnMut(usize),
    ) -> Option<usize> {
        let carries_on =
            |edge| !self.ends_behind(edges, edge) && !self.ends_behind(edges, previous_edge(edge));
        let mut last = None;
        let mut step = |edge: usize| {
            enter(edge / 3);
            last = Some(edge / 3);
        };
        if let Some(steps) = edges.clockwise(corner).position(carries_on) {
            edges
                .clockwise(corner)
                .skip(1)
                .take(steps)
                .for_each(&mut step);
        } else if let Some(steps) = edges.counter_clockwise(corner).position(carries_on) {
            edges
                .counter_clockwise(corner)
                .skip(1)
                .take(steps)
                .for_each(&mut step);
        }
        last
    }

    /// Whether the segment's end is strictly on the outer side of the edge's line.
    pub fn ends_behind(self, edges: &impl HalfEdges, edge: usize) -> bool {
        side(edges, edge, self.to) < 0.0
    }

    /// The share of the segment that comes before the wall it crosses, and the crossing point.
    pub fn meet(self, edges: &impl HalfEdges, wall: usize) -> (f64, DVec2) {
        let (before, behind) = (side(edges, wall, self.from), side(edges, wall, self.to));
        let share = (before / (before - behind)).clamp(0.0, 1.0);
        let point = self.from + (self.to - self.from) * share;
        (share, nearest_on_edge(edges, wall, point))
    }
}

fn side(edges: &impl HalfEdges, edge: usize, point: DVec2) -> f64 {
    orient_f64(
        edges.tail(edge).as_dvec2(),
        edges.head(edge).as_dvec2(),
        point,
    )
}

pub(super) fn span(edges: &impl HalfEdges, edge: usize) -> DVec2 {
    edges.head(edge).as_dvec2() - edges.tail(edge).as_dvec2()
}

/// The unit vector at right angles to an edge that points into its triangle.
pub(super) fn inward_normal(edges: &impl HalfEdges, edge: usize) -> DVec2 {
    span(edges, edge).perp().normalize()
}

pub(super) fn nearest_on_edge(edges: &impl HalfEdges, edge: usize, point: DVec2) -> DVec2 {
    let (tail, span) = (edges.tail(edge).as_dvec2(), span(edges, edge));
    let along = (point - tail).dot(span) / span.length_squared();
    if along >= 1.0 {
        edges.head(edge).as_dvec2()
    } else {
        tail + span * along.max(0.0)
    }
}

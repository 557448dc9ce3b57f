//! What is under the pointer.

use bevy::math::DVec2;
use bevy::prelude::*;

use super::Tool;
use crate::editor::document::{Selection, Shape, ShapeId, VertexId, map_point};
use crate::editor::session::Session;
use crate::outline::{Outline, ring_edges};

/// How near the pointer must be to a handle, in points.
pub const REACH: f32 = 9.0;
const EDGE_REACH: f32 = 6.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Hit {
    Vertex(VertexId),
    /// An edge, and its point in the level that is nearest the pointer.
    Edge(VertexId, DVec2),
    Fill(ShapeId),
    /// The inside of a ring that is not filled.
    Hole(ShapeId, usize),
    Mark(Mark),
}

/// A single point of the level that can be dragged.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mark {
    PathEnd(usize),
    PinnedGuard(usize),
    /// A guard that the solver placed.
    SuggestedGuard(Vec2),
    NamedPoint(usize),
}

impl Hit {
    pub fn shape(self) -> Option<ShapeId> {
        match self {
            Self::Vertex(vertex) | Self::Edge(vertex, _) => Some(vertex.shape),
            Self::Fill(shape) | Self::Hole(shape, _) => Some(shape),
            Self::Mark(_) => None,
        }
    }
}

impl Session {
    /// What a press with the present tool would take hold of.
    pub fn pick(&self) -> Option<Hit> {
        let mark = || self.pick_mark().map(Hit::Mark);
        match self.tool {
            Tool::Select => (self.nearest_vertex(self.pointer, |_| true).map(Hit::Vertex))
                .or_else(mark)
                .or_else(|| self.pick_edge())
                .or_else(|| self.pick_area()),
            Tool::Path | Tool::Guards => mark(),
            Tool::Polygon | Tool::Hole => None,
        }
    }

    /// What a click on `hit` stands for.
    pub fn selection_of(&self, hit: Hit) -> Selection {
        match hit {
            Hit::Vertex(vertex) => Selection::of_vertices([vertex]),
            Hit::Edge(start, _) => Selection::of_vertices([start, self.end_of(start)]),
            Hit::Fill(shape) => Selection::of_shapes([shape]),
            Hit::Hole(shape, ring) => {
                Selection::of_vertices(self.document().ring_vertices(shape, ring))
            }
            Hit::Mark(_) => Selection::default(),
        }
    }

    pub fn end_of(&self, edge: VertexId) -> VertexId {
        let points = self.document().ring_vertices(edge.shape, edge.ring).len();
        let index = (edge.index + 1) % points.max(1);
        VertexId { index, ..edge }
    }

    pub fn mark_position(&self, mark: Mark) -> Option<Vec2> {
        let extras = &self.document().extras;
        match mark {
            Mark::PathEnd(end) => self.path.ends.get(end).copied(),
            Mark::PinnedGuard(guard) => extras.guards.get(guard).copied(),
            Mark::SuggestedGuard(place) => Some(place),
            Mark::NamedPoint(point) => extras.points.get(point).map(|point| point.position),
        }
    }

    pub fn nearest_vertex(
        &self,
        place: Vec2,
        allow: impl Fn(VertexId) -> bool,
    ) -> Option<VertexId> {
        let mut nearest = Nearest::within(REACH);
        let area = Rect::from_center_half_size(place, Vec2::splat(REACH));
        self.visit_vertices_in(area, |vertex, shown| {
            if allow(vertex) {
                nearest.offer(shown.distance(place), vertex);
            }
        });
        nearest.best
    }

    /// The vertices in a box or, if it holds only whole shapes, those.
    pub fn pick_box(&self, area: Rect) -> Selection {
        let mut vertices = Vec::new();
        self.visit_vertices_in(area, |vertex, _| vertices.push(vertex));
        let boxed = Selection::of_vertices(vertices);
        let shapes = (boxed.shapes.iter()).filter_map(|&id| self.document().shape(id));
        if shapes.map(|s| s.outline.point_count()).sum::<usize>() == boxed.vertices.len() {
            return Selection::of_shapes(boxed.shapes);
        }
        boxed
    }

    fn visit_vertices_in(&self, area: Rect, mut visit: impl FnMut(VertexId, Vec2)) {
        for (shape, held) in self.by_priority() {
            let lens = self.view.of_shape(held);
            let region = lens.region(area.inflate(1.0));
            if !region.meets_shape(held) {
                continue;
            }
            for (ring, points) in held.outline.rings.iter().enumerate() {
                for (index, &point) in points.iter().enumerate() {
                    if region.meets(point, point)
                        && let Some(shown) = lens.project(point.as_dvec2())
                        && area.contains(shown)
                    {
                        visit(VertexId { shape, ring, index }, shown);
                    }
                }
            }
        }
    }

    /// Where handles coincide, the selected shape's wins, and then the foremost's.
    fn by_priority(&self) -> impl Iterator<Item = (ShapeId, &Shape)> {
        let mut order = self.document().back_to_front();
        order.sort_by_key(|(id, _)| self.selection().shapes.contains(id));
        order.into_iter().rev().map(|(id, shape)| (id, &**shape))
    }

    fn pick_edge(&self) -> Option<Hit> {
        let mut nearest = Nearest::within(EDGE_REACH);
        let area = Rect::from_center_half_size(self.pointer, Vec2::splat(EDGE_REACH));
        for (shape, held) in self.by_priority() {
            let lens = self.view.of_shape(held);
            let region = lens.region(area);
            if !region.meets_shape(held) {
                continue;
            }
            let placement = held.placement(self.document().plane);
            for (ring, points) in held.outline.rings.iter().enumerate() {
                for (index, (from, to)) in ring_edges(points).enumerate() {
                    if region.meets(from, to)
                        && let Some(shown) = lens.segment(from.as_dvec2(), to.as_dvec2())
                        && let foot =
                            nearest_on(shown.map(|end| end.as_dvec2()), self.pointer.as_dvec2())
                        && let Some(point) = lens.unproject(foot.as_vec2())
                    {
                        // Again in the outline's coordinates, so that a straight wall stays so.
                        let point = nearest_on([from.as_dvec2(), to.as_dvec2()], point);
                        let edge = VertexId { shape, ring, index };
                        let hit = Hit::Edge(edge, map_point(placement, point.as_vec2()));
                        nearest.offer(foot.as_vec2().distance(self.pointer), hit);
                    }
                }
            }
        }
        nearest.best
    }

    fn pick_area(&self) -> Option<Hit> {
        let mut hole = None;
        for (id, shape) in self.document().back_to_front().into_iter().rev() {
            let point = self.view.of_shape(shape).unproject(self.pointer);
            let is_near = |point: &Vec2| shape.outline.bounds().is_some_and(|b| b.contains(*point));
            let Some(point) = point.map(|point| point.as_vec2()).filter(is_near) else {
                continue;
            };
            if shape.outline.contains(point) {
                return Some(Hit::Fill(id));
            }
            let surrounds = |ring: &Vec<Vec2>| Outline::new(ring.iter().copied()).contains(point);
            let ring = shape.outline.rings.iter().rposition(surrounds);
            hole = hole.or(ring.map(|ring| Hit::Hole(id, ring)));
        }
        hole
    }

    fn pick_mark(&self) -> Option<Mark> {
        let extras = &self.document().extras;
        let mut marks = Vec::new();
        if self.tool != Tool::Guards {
            marks.extend((0..self.path.ends.len()).map(Mark::PathEnd));
        }
        if self.tool != Tool::Path {
            marks.extend((0..extras.guards.len()).map(Mark::PinnedGuard));
        }
        if self.tool == Tool::Guards {
            marks.extend(
                self.guards
                    .suggested()
                    .iter()
                    .copied()
                    .map(Mark::SuggestedGuard),
            );
        }
        if self.tool == Tool::Select && self.overlays.named_points {
            marks.extend((0..extras.points.len()).map(Mark::NamedPoint));
        }
        let (lens, mut nearest) = (self.level_lens(), Nearest::within(REACH + 2.0));
        for mark in marks {
            if let Some(shown) = self
                .mark_position(mark)
                .and_then(|p| lens.project(p.as_dvec2()))
            {
                nearest.offer(shown.distance(self.pointer), mark);
            }
        }
        nearest.best
    }
}

/// Keeps the first of the nearest things offered.
struct Nearest<T> {
    distance: f32,
    best: Option<T>,
}

impl<T> Nearest<T> {
    fn within(distance: f32) -> Self {
        let best = None;
        Self { distance, best }
    }

    fn offer(&mut self, distance: f32, thing: T) {
        // The margin keeps rounding from deciding between two things in one place.
        if distance < self.distance - 0.01 {
            (self.distance, self.best) = (distance, Some(thing));
        }
    }
}

pub(super) fn nearest_on([from, to]: [DVec2; 2], point: DVec2) -> DVec2 {
    let along = to - from;
    let share = (point - from).dot(along) / along.length_squared().max(f64::MIN_POSITIVE);
    from + along * share.clamp(0.0, 1.0)
}

//! What is under the pointer.

use bevy::math::DVec2;
use bevy::prelude::*;

use crate::editor::document::{Item, Selection, Shape, ShapeId, VertexId, map_point};
use crate::editor::hand::{Handle, Hit, Tool};
use crate::editor::session::Session;
use crate::editor::view::corners;
use crate::outline::Outline;

/// How near the pointer must be to a handle, in points.
pub const REACH: f32 = 9.0;
pub(super) const EDGE_REACH: f32 = 6.0;

impl Session {
    /// What a press with the present tool would take hold of.
    pub fn pick(&self) -> Option<Hit> {
        let is_free = |vertex: VertexId| self.document().is_free(Item::Shape(vertex.shape));
        let vertex = || self.nearest_vertex(self.pointer, is_free).map(Hit::Vertex);
        match self.tool {
            Tool::Select => (self.nearer_of(self.pick_handle(), vertex()))
                .or_else(|| self.pick_line())
                .or_else(|| self.pick_edge())
                .or_else(|| self.pick_area()),
            Tool::Curve => vertex().or_else(|| self.pick_edge()),
            Tool::Path | Tool::Guards | Tool::Point => self.pick_handle(),
            Tool::Play => self.pick_door(),
            _ => None,
        }
    }

    /// A handle wins over a corner in the same place, where it is drawn on top.
    fn nearer_of(&self, handle: Option<Hit>, vertex: Option<Hit>) -> Option<Hit> {
        let gap = |hit: &Hit| {
            let place = match *hit {
                Hit::Vertex(vertex) => self.document().position(vertex)?,
                Hit::Handle(handle) => self.handle_position(handle)?.as_dvec2(),
                _ => {
                    self.grips()
                        .into_iter()
                        .find(|(grip, _)| Hit::Grip(*grip) == *hit)?
                        .1
                }
            };
            Some(
                self.level_lens()
                    .project(place)?
                    .distance(self.pointer)
                    .round() as u32,
            )
        };
        handle.into_iter().chain(vertex).min_by_key(gap)
    }

    /// What a click on `hit` stands for. With Ctrl, that is one member of a group.
    pub fn selection_of(&self, hit: Hit) -> Selection {
        let whole = |item: Item| match self.modifiers.control {
            true => item.into(),
            false => self.document().with_group(item),
        };
        match hit {
            Hit::Vertex(vertex) => Selection::of_vertices([vertex]),
            Hit::Edge(start, _) if self.takes_corner(start) => {
                Selection::of_vertices([start, self.end_of(start)])
            }
            Hit::Edge(VertexId { shape, .. }, _) | Hit::Fill(shape) => whole(Item::Shape(shape)),
            Hit::Hole(shape, ring) => {
                Selection::of_vertices(self.document().ring_vertices(shape, ring))
            }
            Hit::Handle(Handle::Of(mark, _)) | Hit::Line(mark, _) => whole(Item::Mark(mark)),
            Hit::Handle(_) | Hit::Grip(_) => Selection::default(),
        }
    }

    /// A thin wall is all edge, so its line stands for the whole of it until it is selected.
    pub fn takes_corner(&self, edge: VertexId) -> bool {
        let shape = self.document().shape(edge.shape);
        shape.is_some_and(|shape| {
            !shape.is_line() || (self.selection().shapes.contains(&edge.shape) && !shape.is_door())
        })
    }

    pub fn end_of(&self, edge: VertexId) -> VertexId {
        let points = self.document().ring_vertices(edge.shape, edge.ring).len();
        let index = (edge.index + 1) % points.max(1);
        VertexId { index, ..edge }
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

    /// The marks in a box, and its vertices or, if it holds only whole shapes, those.
    pub fn pick_box(&self, area: Rect) -> Selection {
        let (document, mut vertices) = (self.document(), Vec::new());
        self.visit_vertices_in(area, |vertex, _| vertices.push(vertex));
        vertices.retain(|vertex| document.is_free(Item::Shape(vertex.shape)));
        let mut boxed = Selection::of_vertices(vertices);
        let shapes = (boxed.shapes.iter()).filter_map(|&id| document.shape(id));
        if shapes.map(|s| s.corners().point_count()).sum::<usize>() == boxed.vertices.len() {
            boxed.vertices.clear();
        }
        let lens = self.level_lens();
        let is_in = |point: &Vec2| {
            lens.project(point.as_dvec2())
                .is_some_and(|at| area.contains(at))
        };
        boxed.marks.extend(
            (self.marks_in_reach()).filter(|&mark| document.mark_points(mark).iter().all(is_in)),
        );
        boxed
    }

    fn visit_vertices_in(&self, area: Rect, mut visit: impl FnMut(VertexId, Vec2)) {
        for (shape, held) in self.by_priority() {
            let lens = self.view.of_shape(held);
            let region = lens.region(area.inflate(1.0));
            if !region.meets_shape(held) {
                continue;
            }
            for (ring, points) in held.corners().rings.iter().enumerate() {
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
        order.retain(|(_, shape)| !shape.tags.hidden);
        order.sort_by_key(|(id, _)| self.selection().shapes.contains(id));
        order.into_iter().rev().map(|(id, shape)| (id, &**shape))
    }

    /// Where a guard is put: at the pointer or, if that is just off the floor, on the wall.
    pub(super) fn guard_place(&self) -> Option<Vec2> {
        match (self.pick_area(), self.pick_edge()) {
            (None | Some(Hit::Hole(..)), Some(Hit::Edge(edge, place)))
                if self
                    .document()
                    .shape(edge.shape)
                    .is_some_and(|shape| !shape.is_line()) =>
            {
                Some(place.as_vec2())
            }
            _ => self.pointed_place(),
        }
    }

    fn pick_edge(&self) -> Option<Hit> {
        let mut nearest = Nearest::within(EDGE_REACH);
        let area = Rect::from_center_half_size(self.pointer, Vec2::splat(EDGE_REACH));
        for (shape, held) in self.by_priority() {
            let lens = self.view.of_shape(held);
            let region = lens.region(area);
            if held.tags.locked || !region.meets_shape(held) {
                continue;
            }
            let placement = held.placement(self.document().plane);
            for (ring, points) in held.corners().rings.iter().enumerate() {
                for (index, from, to) in held.stretches(ring, points) {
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
            let point = (self.view.of_shape(shape).unproject(self.pointer))
                .filter(|_| self.document().is_free(Item::Shape(id)));
            let is_near = |point: &Vec2| shape.outline.bounds().is_some_and(|b| b.contains(*point));
            let Some(point) = point.map(|point| point.as_vec2()).filter(is_near) else {
                continue;
            };
            if shape.outline.contains(point) {
                return Some(Hit::Fill(id));
            }
            let surrounds = |ring: &Vec<Vec2>| Outline::new(ring.iter().copied()).contains(point);
            let ring = shape
                .outline
                .rings
                .iter()
                .rposition(surrounds)
                .filter(|_| !shape.is_line());
            hole = hole.or(ring.map(|ring| Hit::Hole(id, ring)));
        }
        hole
    }

    /// A door is thin, so the pointer need only be near it.
    fn pick_door(&self) -> Option<Hit> {
        let mut doors = self.by_priority().filter(|(_, shape)| shape.is_door());
        let found = doors.find(|(_, door)| {
            let lens = self.view.of_shape(door);
            let places = corners(Rect::from_center_size(
                self.pointer,
                Vec2::splat(EDGE_REACH),
            ));
            let mut points = places
                .into_iter()
                .chain([self.pointer])
                .filter_map(|at| lens.unproject(at));
            points.any(|point| door.outline.contains(point.as_vec2()))
        });
        found.map(|(id, _)| Hit::Fill(id))
    }
}

/// Keeps the first of the nearest things offered.
pub(super) struct Nearest<T> {
    distance: f32,
    pub best: Option<T>,
}

impl<T> Nearest<T> {
    pub fn within(distance: f32) -> Self {
        let best = None;
        Self { distance, best }
    }

    pub fn offer(&mut self, distance: f32, thing: T) {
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

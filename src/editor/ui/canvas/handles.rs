//! Handles, and the marks of what is selected or under the pointer.

use bevy::prelude::*;
use bevy_egui::egui::{self, Color32, Stroke};

use super::Canvas;
use crate::editor::document::{ShapeId, VertexId};
use crate::editor::hand::{Gesture, Grip, Hit, Tool};
use crate::editor::ui::pen::{Pen, add_handle};
use crate::editor::ui::theme;
use crate::editor::view::corners;
use crate::outline::ring_edges;

/// A vertex has no handle while both its edges are shorter than this many points.
const LEAST_HANDLE_GAP: f32 = 12.0;
/// With more handles than this in view, they would hide the level.
const MOST_HANDLES: usize = 1500;

impl Canvas<'_> {
    pub(super) fn highlights(&self) {
        let session = self.session;
        let outline = |id: ShapeId, width, color| {
            if let Some(shape) = session.document().shape(id) {
                self.pen_for(shape)
                    .rings(&shape.outline.rings, width, color);
            }
        };
        if let Some(Hit::Fill(id)) = session.hover
            && !session.selection().shapes.contains(&id)
        {
            outline(id, 1.5, theme::HOVER);
        }
        let selection = session.selection();
        if selection.vertices.is_empty() {
            selection
                .shapes
                .iter()
                .for_each(|&id| outline(id, 2.5, theme::SELECTED));
        }
        // The line that a wall or a corridor follows is what takes new corners.
        for shape in selection
            .shapes
            .iter()
            .filter_map(|&id| session.document().shape(id))
            .filter(|shape| shape.is_line())
        {
            for (ring, points) in shape.corners().rings.iter().enumerate() {
                let stretches = shape
                    .stretches(ring, points)
                    .map(|(_, from, to)| (from, to));
                self.pen_for(shape).edges(stretches, 1.0, theme::SELECTED);
            }
        }
        for &start in &selection.vertices {
            if selection.vertices.contains(&session.end_of(start)) {
                self.edge(start, theme::SELECTED);
            }
        }
        match session.hover {
            Some(Hit::Edge(start, _))
                if !session.takes_corner(start) && session.tool == Tool::Select =>
            {
                outline(start.shape, 1.5, theme::HOVER)
            }
            Some(Hit::Edge(start, _)) => _ = self.edge(start, theme::HOVER),
            Some(Hit::Hole(shape, ring)) => {
                if let Some(shape) = session.document().shape(shape) {
                    let ring = shape.outline.rings.get(ring..=ring).unwrap_or_default();
                    self.pen_for(shape).rings(ring, 2.0, theme::HOVER);
                }
            }
            _ => {}
        }
    }

    /// A vertex in its shape's coordinates, and the pen for those.
    fn vertex(&self, vertex: VertexId) -> Option<(Pen<'_>, Vec2)> {
        let shape = self.session.document().shape(vertex.shape)?;
        let point = shape.corners().rings.get(vertex.ring)?.get(vertex.index)?;
        Some((self.pen_for(shape), *point))
    }

    fn edge(&self, start: VertexId, color: Color32) -> Option<()> {
        let ((pen, from), (_, to)) = (
            self.vertex(start)?,
            self.vertex(self.session.end_of(start))?,
        );
        let shape = self.session.document().shape(start.shape)?;
        if shape.is_line() && self.session.end_of(start).index == 0 {
            return None;
        }
        pen.line(
            &shape
                .curve(start.ring, start.index)
                .unwrap_or(vec![from, to]),
            2.5,
            color,
        );
        Some(())
    }

    pub(super) fn handles(&self) {
        let session = self.session;
        if matches!(session.tool, Tool::Path | Tool::Guards | Tool::Brush) {
            return;
        }
        let mut mesh = egui::Mesh::default();
        for (place, is_active) in self.handle_places() {
            let (half, rim) = if is_active {
                (3.0, theme::ACCENT)
            } else {
                (2.0, theme::INK)
            };
            add_handle(&mut mesh, place, half, Color32::WHITE, rim);
        }
        for &id in &session.selection().shapes {
            let Some(shape) = session.document().shape(id) else {
                continue;
            };
            let (pen, mut last) = (self.pen_for(shape), Vec2::INFINITY);
            for vertex in session.selection().vertices_of(id) {
                let place = pen.place(shape.corners().rings[vertex.ring][vertex.index]);
                let place = place.map(|place| vec2(place.x, place.y));
                if let Some(place) = place.filter(|place| place.distance(last) > 4.0) {
                    add_handle(&mut mesh, place, 4.0, theme::SELECTED, Color32::WHITE);
                    last = place;
                }
            }
        }
        self.pen.painter.add(mesh);
    }

    /// Each with whether its shape is selected.
    fn handle_places(&self) -> Vec<(Vec2, bool)> {
        let mut places = Vec::new();
        if self.session.vertices_in_view > MOST_HANDLES {
            return places;
        }
        for (id, shape) in &self.session.document().shapes {
            let lens = self.session.view.of_shape(shape);
            let region = lens.region(self.session.canvas());
            if shape.tags.hidden || shape.tags.locked || !region.meets_shape(shape) {
                continue;
            }
            let is_active = self.session.selection().shapes.contains(id);
            for ring in &shape.corners().rings {
                let befores = ring.last().into_iter().chain(ring);
                for (&before, (point, after)) in befores.zip(ring_edges(ring)) {
                    if !region.meets(point, point) {
                        continue;
                    }

                    let [before, place, after] =
                        [before, point, after].map(|p| lens.project(p.as_dvec2()));
                    let is_clear = |place: &Vec2| {
                        [before, after].iter().any(|end| {
                            end.is_none_or(|end| end.distance(*place) > LEAST_HANDLE_GAP)
                        })
                    };
                    places.extend(place.filter(is_clear).map(|place| (place, is_active)));
                }
            }
        }
        places
    }

    /// The frame around the selection, with its grips.
    pub(super) fn frame(&self) {
        let (session, pen) = (self.session, &self.pen);
        let is_still = matches!(session.gesture, Gesture::Idle | Gesture::Pressed { .. });
        let Some([min, max]) = session.selection_frame().filter(|_| is_still) else {
            return;
        };
        let [a, b, c, d] = corners(Rect::from_corners(min.as_vec2(), max.as_vec2()));
        pen.dashes(&[a, b, c, d, a], 1.0, theme::SELECTED);
        for (grip, place) in session.grips() {
            let is_hovered = session.hover == Some(Hit::Grip(grip));
            let fill = if is_hovered {
                theme::HOVER
            } else {
                theme::ACCENT
            };
            if grip == Grip::Turn {
                pen.segment(place.with_y(max.y), place, 1.0, theme::SELECTED);
            }
            pen.dot(
                place.as_vec2(),
                if grip == Grip::Turn { 6.0 } else { 4.0 },
                fill,
                Color32::WHITE,
            );
        }
    }

    pub(super) fn hovered_handle(&self) -> Option<()> {
        match self.session.hover? {
            Hit::Vertex(vertex) => {
                let (pen, point) = self.vertex(vertex)?;
                let mut mesh = egui::Mesh::default();
                add_handle(
                    &mut mesh,
                    pen.lens.project(point.as_dvec2())?,
                    5.0,
                    theme::HOVER,
                    theme::INK,
                );
                pen.painter.add(mesh);
            }
            Hit::Edge(edge, place)
                if self.session.tool == Tool::Select && self.session.takes_corner(edge) =>
            {
                let shape = self.session.document().shape(edge.shape)?;
                let to_shape = shape.placement(self.session.document().plane).inverse();
                let point = to_shape.transform_point2(self.session.snap_on_edge(edge, place));
                let pen = self.pen_for(shape);
                pen.dot(point.as_vec2(), 6.0, theme::HOVER, theme::INK);
                let place = pen.place(point.as_vec2())?;
                for arm in [egui::vec2(3.5, 0.0), egui::vec2(0.0, 3.5)] {
                    pen.painter
                        .line_segment([place - arm, place + arm], Stroke::new(1.5, theme::INK));
                }
            }
            Hit::Handle(handle) => {
                let point = self.session.handle_position(handle)?;
                self.pen
                    .dot(point, 10.0, Color32::TRANSPARENT, theme::HOVER);
            }
            _ => {}
        }
        Some(())
    }
}

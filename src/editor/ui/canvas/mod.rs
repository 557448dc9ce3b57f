//! The editor's marks on the level: grid, handles, sketch, path, guards and faults.

mod handles;
mod marks;

use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_egui::egui::{self, Color32, CursorIcon, Stroke};

use super::pen::{Pen, to_egui};
use super::widgets::measure;
use super::{Reports, theme};
use crate::editor::document::{Shape, VertexId};
use crate::editor::session::Session;
use crate::editor::tools::{Axis, Gesture, Hit, Tool};
use crate::error::Defect;
use crate::outline::{Outline, ring_edges};

const MOST_LABELS: usize = 60;
const MOST_GRID_LINES: f64 = 240.0;

struct Canvas<'a> {
    session: &'a Session,
    /// On the level's plane.
    pen: Pen<'a>,
}

pub fn paint(context: &egui::Context, rect: egui::Rect, session: &Session, reports: &Reports) {
    let painter = egui::Painter::new(context.clone(), egui::LayerId::background(), rect);
    let pen = Pen {
        painter: &painter,
        lens: session.level_lens(),
    };
    let canvas = Canvas { session, pen };
    if session.overlays.grid {
        canvas.grid();
    }
    canvas.blind_spots();
    canvas.highlights();
    canvas.path();
    canvas.handles();
    canvas.named_points();
    canvas.guards();
    canvas.problems(reports);
    canvas.hovered_handle();
    canvas.gesture();
    if session.tool.draws() {
        canvas.sketch();
    } else if session.document().shapes.is_empty() {
        let text = "Press P and click the corners of a room, or drop a file here";
        let (place, font) = (
            rect.center() - egui::vec2(0.0, 40.0),
            egui::FontId::proportional(17.0),
        );
        painter.text(place, egui::Align2::CENTER_CENTER, text, font, theme::FAINT);
    }
    if session.is_crowded() && (session.overlays.triangles || session.overlays.dual_tree) {
        let (place, font) = (
            rect.left_bottom() + egui::vec2(10.0, -8.0),
            egui::FontId::proportional(12.0),
        );
        let text = "Zoom in to see the triangles and the dual tree";
        painter.text(place, egui::Align2::LEFT_BOTTOM, text, font, theme::FAINT);
    }
    if session.pointer_on_canvas {
        context.set_cursor_icon(canvas.cursor());
    }
}

impl Canvas<'_> {
    fn pen_for(&self, shape: &Shape) -> Pen<'_> {
        let lens = self.session.view.of_shape(shape);
        Pen { lens, ..self.pen }
    }

    fn cursor(&self) -> CursorIcon {
        match (self.session.gesture, self.session.hover) {
            (Gesture::Move(_) | Gesture::MoveMark { .. }, _) => CursorIcon::Grabbing,
            (_, Some(Hit::Vertex(_) | Hit::Mark(_))) => CursorIcon::Grab,
            _ if self.session.tool != Tool::Select => CursorIcon::Crosshair,
            _ => CursorIcon::Default,
        }
    }

    fn grid(&self) -> Option<()> {
        let (lens, canvas) = (self.pen.lens, self.session.canvas());
        let near = lens.unproject(canvas.center().with_y(canvas.max.y))?;
        // A floor in perspective reaches to the horizon.
        let reach = 2.0 * f64::from(canvas.size().max_element()) * self.session.scale();
        let region = lens.region(canvas).0;
        let min = region.min.as_dvec2().max(near - reach);
        let max = region.max.as_dvec2().min(near + reach);
        let mut spacing = self.session.grid_spacing();
        let excess = (max - min).max_element() / spacing / MOST_GRID_LINES;
        spacing *= excess.log2().ceil().max(0.0).exp2();
        for axis in 0..2 {
            let first = (min[axis] / spacing).ceil();
            for line in (0..=MOST_GRID_LINES as u32).map(|step| first + f64::from(step)) {
                let (mut from, mut to) = (min, max);
                (from[axis], to[axis]) = (line * spacing, line * spacing);
                if from[axis] > max[axis] {
                    break;
                }
                let alpha = match (line == 0.0, line % 8.0 == 0.0) {
                    (true, _) => 96,
                    (_, true) => 48,
                    _ => 22,
                };
                let color = Color32::from_rgba_unmultiplied(0x74, 0x82, 0xa0, alpha);
                self.pen.segment(from, to, 1.0, color);
            }
        }
        Some(())
    }

    fn gesture(&self) {
        let session = self.session;
        match session.gesture {
            Gesture::Box { from } => {
                let rect = egui::Rect::from_two_pos(to_egui(from), to_egui(session.pointer));
                let (fill, edge) = (
                    theme::SELECTED.gamma_multiply(0.15),
                    Stroke::new(1.0, theme::SELECTED),
                );
                self.pen
                    .painter
                    .rect(rect, 0, fill, edge, egui::StrokeKind::Middle);
            }
            Gesture::Move(drag) if drag.lock.is_some() || session.modifiers.shift => {
                let direction = match drag.lock.unwrap_or(Axis::along(drag.offset)) {
                    Axis::X => DVec2::X,
                    Axis::Y => DVec2::Y,
                };
                let reach = direction * 1e4 * session.scale();
                self.pen
                    .segment(drag.anchor - reach, drag.anchor + reach, 1.0, theme::HOVER);
            }
            _ => {}
        }
    }

    fn sketch(&self) {
        let (session, pen) = (self.session, &self.pen);
        let ring = session.sketch_preview();
        let preview = Outline::new(ring.clone()).triangulate().unwrap_or_default();
        let fill = match session.tool {
            Tool::Hole => theme::INK.gamma_multiply(0.6),
            _ => theme::SELECTED.gamma_multiply(0.25),
        };
        pen.fill(&preview, fill);
        pen.rings(std::slice::from_ref(&ring), 1.0, theme::SELECTED);
        let is_rectangle = matches!(session.gesture, Gesture::Rectangle { .. });
        let is_closed = is_rectangle || session.is_at_first_corner();
        let drawn = ring_edges(&ring).take(ring.len().saturating_sub(usize::from(!is_closed)));
        pen.edges(drawn, 2.5, theme::SELECTED);
        for &corner in &ring {
            pen.dot(corner, 4.0, Color32::WHITE, theme::ACCENT);
        }
        let length = |value: f32| measure(f64::from(value), session.scale());
        match (&ring[..], session.next_corner()) {
            (&[min, _, max, _], Some(corner)) if is_rectangle => {
                let size = format!("{} × {}", length(max.x - min.x), length(max.y - min.y));
                pen.label(corner, &size, 20.0, theme::PANEL);
            }
            (&[first, ..], _) if is_closed => pen.dot(first, 7.0, theme::HOVER, theme::INK),
            (&[.., last, next], Some(corner)) if next == corner && last != next => {
                pen.label(next, &length(last.distance(next)), 20.0, theme::PANEL);
            }
            _ => {}
        }
        if let Some(defect) = preview
            .repaired()
            .filter(|d| matches!(d, Defect::Crossing { .. }))
        {
            mark_fault(pen, defect.place(), "These walls would cross");
        }
    }

    fn problems(&self, reports: &Reports) {
        let shapes = self.session.document().shapes.iter();
        let faults = shapes.filter_map(|(&id, shape)| {
            let (problem, pen) = (reports.problem(id)?, self.pen_for(shape));
            let place = problem
                .place
                .or(shape.outline.bounds().map(|bounds| bounds.center()))?;
            pen.place(place).map(|_| (id, problem, pen, place))
        });
        for (nth, (shape, problem, pen, place)) in faults.take(MOST_LABELS).enumerate() {
            if let Some(Defect::Crossing { edges, .. } | Defect::Overlap { edges, .. }) =
                problem.defect
            {
                for edge in edges {
                    self.edge(
                        VertexId {
                            shape,
                            ring: edge.ring,
                            index: edge.start,
                        },
                        theme::PROBLEM,
                    );
                }
            }
            let has_words = nth < 3 || self.session.selection().shapes.contains(&shape);
            mark_fault(&pen, place, if has_words { &problem.words } else { "" });
        }
    }
}

const FAULT_LABEL: Color32 = Color32::from_rgb(0x8f, 0x1d, 0x22);

fn mark_fault(pen: &Pen, place: Vec2, words: &str) {
    pen.dot(
        place,
        11.0,
        theme::PROBLEM.gamma_multiply(0.3),
        theme::PROBLEM,
    );
    pen.dot(place, 3.0, theme::PROBLEM, Color32::WHITE);
    pen.label(place, words, 24.0, FAULT_LABEL);
}

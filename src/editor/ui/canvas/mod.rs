//! The editor's marks on the level: grid, handles, sketch, path, guards and faults.

mod handles;
mod labels;
mod marks;
mod sketch;

use std::cell::RefCell;

use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_egui::egui::{self, Color32, CursorIcon, Stroke};
use labels::Label;

use super::faults::Reports;
use super::pen::{Pen, to_egui};
use super::reference::ReferenceTexture;
use super::{advanced, theme};
use crate::editor::document::Shape;
use crate::editor::hand::{Axis, Gesture, Grip, Hit, Tool};
use crate::editor::session::Session;
use crate::error::Defect;
use crate::outline::ring_edges;

const MOST_FAULTS: usize = 60;
const MOST_GRID_LINES: f64 = 240.0;
const FAULT_LABEL: Color32 = Color32::from_rgb(0x8f, 0x1d, 0x22);

struct Canvas<'a> {
    session: &'a Session,
    /// On the level's plane.
    pen: Pen<'a>,
    /// They are placed last, when all that they must not cover is known.
    labels: RefCell<Vec<Label>>,
}

pub fn paint(
    context: &egui::Context,
    rect: egui::Rect,
    session: &Session,
    reports: &Reports,
    picture: &ReferenceTexture,
) {
    let painter = egui::Painter::new(context.clone(), egui::LayerId::background(), rect);
    let pen = Pen {
        painter: &painter,
        lens: session.level_lens(),
    };
    let canvas = Canvas {
        session,
        pen,
        labels: default(),
    };
    let is_playing = session.tool == Tool::Play;
    if let Some(reference) = session
        .document()
        .extras
        .editor
        .reference
        .as_ref()
        .filter(|_| !is_playing)
    {
        picture.paint(&canvas.pen, reference);
    }
    if session.overlays.grid && !is_playing {
        canvas.grid();
    }
    canvas.sight();
    if let Some(walls) = session.walls.outline().filter(|_| !session.is_crowded()) {
        canvas.pen.rings(&walls.rings, 2.0, theme::WALL);
    }
    canvas.doors();
    if !is_playing {
        canvas.highlights();
        canvas.handles();
        canvas.path();
    }
    canvas.marks();
    canvas.agents();
    canvas.problems(reports);
    canvas.frame();
    canvas.hovered_handle();
    canvas.gesture();
    match session.tool {
        Tool::Brush => canvas.brush(),
        tool if tool.draws() => canvas.sketch(),
        _ => {}
    }
    let mut labels = canvas.labels.take();
    labels.sort_by_key(|label| label.background != FAULT_LABEL);
    labels::paint(&painter, &labels);
    canvas.captions(rect);
    if session.pointer_on_canvas {
        context.set_cursor_icon(canvas.cursor());
    }
}

impl Canvas<'_> {
    fn pen_for(&self, shape: &Shape) -> Pen<'_> {
        let lens = self.session.view.of_shape(shape);
        Pen { lens, ..self.pen }
    }

    /// Words beside a mark of radius `gap`.
    fn label(&self, pen: &Pen, point: Vec2, text: &str, gap: f32, background: Color32) {
        let label = |place| Label {
            place,
            text: text.into(),
            gap,
            background,
        };
        self.labels.borrow_mut().extend(pen.place(point).map(label));
    }

    fn captions(&self, rect: egui::Rect) {
        let (session, painter) = (self.session, self.pen.painter);
        let lay_out = |text: &str, size| {
            painter.layout(
                text.into(),
                egui::FontId::proportional(size),
                theme::FAINT,
                rect.width() - 30.0,
            )
        };
        if session.tool == Tool::Select && session.document().shapes.is_empty() {
            let words = lay_out("Press P and drag a room, or drop a file here", 17.0);
            painter.galley(
                rect.center() - words.size() / 2.0 - egui::vec2(0.0, 40.0),
                words,
                theme::FAINT,
            );
        }
        let overlays = session.overlays;
        let words = match (session.is_crowded(), overlays.dual_tree) {
            (true, is_on) if is_on || overlays.triangles => {
                lay_out("Zoom in to see the triangles", 12.0)
            }
            (_, true) => lay_out(advanced::DUAL_TREE, 12.0),
            _ => return,
        };
        let frame = egui::Align2::LEFT_BOTTOM
            .anchor_size(rect.left_bottom() + egui::vec2(12.0, -10.0), words.size());
        painter.rect_filled(frame.expand(4.0), 4, theme::PANEL);
        painter.galley(frame.min, words, theme::FAINT);
    }

    fn cursor(&self) -> CursorIcon {
        match (self.session.gesture, self.session.hover) {
            (Gesture::Move(_) | Gesture::MoveHandle(..) | Gesture::Reshape(_), _) => {
                CursorIcon::Grabbing
            }
            (_, Some(Hit::Grip(Grip::Stretch(side)))) => match (side.x, side.y) {
                (0, _) => CursorIcon::ResizeVertical,
                (_, 0) => CursorIcon::ResizeHorizontal,
                (x, y) if x == y => CursorIcon::ResizeNeSw,
                _ => CursorIcon::ResizeNwSe,
            },
            (_, Some(Hit::Vertex(_) | Hit::Handle(_) | Hit::Grip(_))) => CursorIcon::Grab,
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
            Gesture::Reshape(reshape) => {
                let words = match reshape.grip {
                    Grip::Turn => format!("{:.1}°", reshape.degrees).replace(".0°", "°"),
                    Grip::Stretch(_) => format!(
                        "{:.0}% × {:.0}%",
                        100.0 * reshape.stretch.x,
                        100.0 * reshape.stretch.y
                    ),
                };
                session
                    .pointed_place()
                    .inspect(|&place| self.label(&self.pen, place, &words, 14.0, theme::PANEL));
            }
            _ => {}
        }
    }

    fn problems(&self, reports: &Reports) {
        let shapes = self
            .session
            .document()
            .shapes
            .iter()
            .filter(|(_, shape)| !shape.tags.hidden);
        let faults = shapes.filter_map(|(&id, shape)| {
            let (problem, pen) = (reports.problem(id)?, self.pen_for(shape));
            let place = problem
                .place
                .or(shape.outline.bounds().map(|bounds| bounds.center()))?;
            pen.place(place).map(|_| (id, shape, problem, pen, place))
        });
        for (nth, (id, shape, problem, pen, place)) in faults.take(MOST_FAULTS).enumerate() {
            if let Some(Defect::Crossing { edges, .. } | Defect::Overlap { edges, .. }) =
                problem.defect
            {
                let walls = edges
                    .map(|edge| ring_edges(shape.outline.rings.get(edge.ring)?).nth(edge.start));
                pen.edges(walls.into_iter().flatten(), 2.5, theme::PROBLEM);
            }
            let has_words = nth < 5 || self.session.selection().shapes.contains(&id);
            self.mark_fault(&pen, place, if has_words { &problem.words } else { "" });
        }
    }

    fn mark_fault(&self, pen: &Pen, place: Vec2, words: &str) {
        pen.dot(
            place,
            11.0,
            theme::PROBLEM.gamma_multiply(0.3),
            theme::PROBLEM,
        );
        pen.dot(place, 3.0, theme::PROBLEM, Color32::WHITE);
        self.label(pen, place, words, 20.0, FAULT_LABEL);
    }
}

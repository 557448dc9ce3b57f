//! What is being drawn, before it is made.

use bevy::prelude::*;
use bevy_egui::egui::Color32;

use super::Canvas;
use crate::editor::hand::{Gesture, Makes, Tool};
use crate::editor::ui::theme;
use crate::editor::ui::widgets::measure;
use crate::error::Defect;
use crate::outline::FillRule;

impl Canvas<'_> {
    pub(super) fn sketch(&self) {
        let (session, pen) = (self.session, &self.pen);
        let points = session.sketch_preview();
        let drawing = session.sketch_drawing(&points);
        let outline = drawing
            .and_then(|drawing| drawing.outline(FillRule::default()).ok())
            .unwrap_or_default();
        let preview = outline.triangulate().unwrap_or_default();
        pen.fill(&preview, self.sketch_color(session.makes() == Makes::Hole));
        let is_rectangle = session.gesture == Gesture::Span && session.draws_ring();
        let is_closed = is_rectangle || session.is_at_first_corner();
        pen.rings(
            &outline.rings,
            if is_closed { 2.5 } else { 1.0 },
            theme::SELECTED,
        );
        pen.line(&points, 2.5, theme::SELECTED);
        for &corner in &points {
            pen.dot(corner, 4.0, Color32::WHITE, theme::ACCENT);
        }
        let length = |value: f32| measure(f64::from(value), session.scale());
        match (&points[..], session.next_corner()) {
            (&[min, _, max, _], Some(corner)) if is_rectangle => {
                let size = format!("{} × {}", length(max.x - min.x), length(max.y - min.y));
                self.label(pen, corner, &size, 14.0, theme::PANEL);
            }
            (&[first, ..], _) if is_closed => pen.dot(first, 7.0, theme::HOVER, theme::INK),
            (&[.., last, next], Some(corner)) if next == corner => {
                self.label(pen, next, &length(last.distance(next)), 14.0, theme::PANEL);
            }
            _ => {}
        }
        if let Some(defect @ Defect::Crossing { .. }) =
            preview.repaired().filter(|_| session.tool != Tool::Line)
        {
            self.mark_fault(pen, defect.place(), "These walls would cross");
        }
    }

    pub(super) fn brush(&self) {
        let (session, pen) = (self.session, &self.pen);
        let radius = session.width() / session.scale() as f32 / 2.0;
        let color = self.sketch_color(session.brush_carves()).to_opaque();
        pen.edges(
            session.sketch.array_windows().map(|&[from, to]| (from, to)),
            1.4 * radius,
            color,
        );
        session
            .sketch
            .iter()
            .for_each(|&point| pen.dot(point, radius, color, color));
        if let Some(place) = session
            .pointed_place()
            .filter(|_| session.pointer_on_canvas)
        {
            pen.dot(place, radius, Color32::TRANSPARENT, theme::SELECTED);
        }
    }

    fn sketch_color(&self, carves: bool) -> Color32 {
        let [red, green, blue, _] = self.session.new_shape().shown_color();
        if carves {
            theme::INK
        } else {
            Color32::from_rgb(red, green, blue)
        }
        .gamma_multiply(0.55)
    }
}

//! The path, the guards and the named points.

use bevy_egui::egui::Color32;

use super::{Canvas, FAULT_LABEL, MOST_LABELS};
use crate::editor::tools::{Hit, Mark, Tool};
use crate::editor::ui::theme;

impl Canvas<'_> {
    pub(super) fn path(&self) {
        let (tool, pen) = (&self.session.path, &self.pen);
        let route = tool.route();
        if let Some(walkable) = route.and_then(|route| route.walkable.as_ref())
            && self.session.tool == Tool::Path
        {
            pen.rings(&walkable.rings, 1.0, theme::PATH);
        }
        let goal = (tool.ends.get(1).copied()).or(self.session.pointed_place());
        match (route.map(|route| &route.path), goal) {
            (Some(Ok((points, _))), _) => {
                pen.line(points, 5.5, Color32::WHITE);
                pen.line(points, 3.5, theme::PATH);
            }
            (Some(Err(why)), Some(goal)) => {
                pen.label(goal, &format!("No path: {why}"), 18.0, FAULT_LABEL)
            }
            _ => {}
        }
        for (end, &point) in tool.ends.iter().enumerate() {
            let is_hovered = self.session.hover == Some(Hit::Mark(Mark::PathEnd(end)));
            pen.dot(
                point,
                if is_hovered { 7.0 } else { 6.0 },
                theme::PATH,
                Color32::WHITE,
            );
        }
    }

    pub(super) fn blind_spots(&self) {
        let watch = self
            .session
            .guards
            .watch()
            .filter(|_| self.session.overlays.blind_spots);
        for spot in watch.iter().flat_map(|watch| &watch.blind_spots) {
            self.pen.fill(
                spot,
                Color32::from_rgba_unmultiplied(0x1d, 0x12, 0x4a, 0x90),
            );
        }
    }

    pub(super) fn guards(&self) {
        let tool = &self.session.guards;
        let radius = if tool.suggested().len() > 200 {
            2.5
        } else {
            5.0
        };
        for &guard in tool.suggested() {
            self.pen.dot(guard, radius, Color32::WHITE, theme::GUARD);
            self.pen
                .dot(guard, radius - 4.0, theme::GUARD, theme::GUARD);
        }
        for guard in &self.session.document().extras.guards {
            let is_astray = tool
                .watch()
                .is_some_and(|watch| watch.astray.contains(guard));
            let fill = if is_astray {
                theme::FAINT
            } else {
                theme::GUARD
            };
            self.pen.dot(*guard, 6.0, fill, Color32::WHITE);
        }
    }

    pub(super) fn named_points(&self) {
        let points = self.session.document().extras.points.iter();
        let shown = points.filter(|point| {
            self.session.overlays.named_points && self.pen.place(point.position).is_some()
        });
        for (nth, point) in shown.enumerate() {
            self.pen
                .dot(point.position, 4.0, theme::PANEL, Color32::WHITE);
            if nth < MOST_LABELS {
                self.pen.label(
                    point.position,
                    &point.name,
                    14.0,
                    theme::PANEL.gamma_multiply(0.85),
                );
            }
        }
    }
}

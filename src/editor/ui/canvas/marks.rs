//! The path, the guards, routes, links, doors and named points.

use bevy::prelude::*;
use bevy_egui::egui::{self, Color32};

use super::{Canvas, FAULT_LABEL};
use crate::editor::analysis::Agent;
use crate::editor::document::Item;
use crate::editor::hand::{Handle, Hit, Tool};
use crate::editor::ui::theme;
use crate::files::editing::MarkId;
use crate::navigation::NavError;
use crate::visibility::VisibilityPolygon;

/// A planned route has many, which would hide its line.
const MOST_STOPS_SHOWN: usize = 16;

impl Canvas<'_> {
    pub(super) fn path(&self) {
        let (tool, pen) = (&self.session.path, &self.pen);
        if let Some(walkable) = tool.found().and_then(|found| found.walkable.as_ref())
            && self.session.tool == Tool::Path
        {
            pen.rings(&walkable.rings, 1.0, theme::PATH);
        }
        if let Some(Ok(route)) = tool.found().map(|found| &found.route) {
            for leg in &route.legs {
                pen.line(&leg.points, 5.5, Color32::WHITE);
                pen.line(&leg.points, 3.5, theme::PATH);
            }
        }
        if let Some((end, why)) = tool.failed_end()
            && let Some(place) = tool.ends.get(end).copied().or(self.session.pointed_place())
        {
            self.label(pen, place, &no_way(why), 12.0, FAULT_LABEL);
        }
        for (end, &point) in tool.ends.iter().enumerate() {
            let (letter, fill, ink) = [
                ("S", Color32::WHITE, theme::INK),
                ("G", theme::PATH, Color32::WHITE),
            ][end % 2];
            pen.dot(
                point,
                9.0,
                fill,
                if end == 0 {
                    theme::PATH
                } else {
                    Color32::WHITE
                },
            );
            if let Some(place) = pen.place(point) {
                (pen.painter).text(
                    place,
                    egui::Align2::CENTER_CENTER,
                    letter,
                    egui::FontId::proportional(12.0),
                    ink,
                );
            }
        }
    }

    /// Blind spots, and what each camera sees.
    pub(super) fn sight(&self) {
        let session = self.session;
        let view = |view: &VisibilityPolygon| {
            let color = theme::veil(theme::SIGHT, 0.4);
            self.pen.triangles(view.vertices(), view.triangles(), color);
        };
        if session.tool == Tool::Play {
            let walking = session
                .play
                .agents
                .iter()
                .filter_map(|agent| agent.view.as_ref());
            return session.play.views.iter().chain(walking).for_each(view);
        }
        if let Some(watch) = session.guards.watch()
            && (session.overlays.blind_spots || session.tool == Tool::Guards)
        {
            (self.pen).fill(
                &watch.blind_spots,
                Color32::from_rgba_unmultiplied(0x1d, 0x12, 0x4a, 0x80),
            );
        }
        let guards = session.document().extras.guards.iter().enumerate();
        let hidden = guards.filter(|(index, _)| {
            session
                .document()
                .tags(Item::Mark(MarkId::Guard(*index)))
                .hidden
        });
        let hidden = Vec::from_iter(hidden.map(|(_, eye)| eye));
        let is_shown = |view: &&VisibilityPolygon| {
            view.vertices()
                .first()
                .is_some_and(|eye| !hidden.contains(&eye))
        };
        session
            .guards
            .views()
            .iter()
            .filter(is_shown)
            .for_each(view);
    }

    /// An open door's mesh is hidden, so this is all that shows of it.
    pub(super) fn doors(&self) {
        for (&id, door) in self
            .session
            .document()
            .shapes
            .iter()
            .filter(|(_, s)| s.is_door() && !s.tags.hidden)
        {
            let [r, g, b, _] = door.shown_color();
            let is_hovered = self.session.hover == Some(Hit::Fill(id));
            let color = if is_hovered {
                theme::HOVER
            } else {
                Color32::from_rgb(r, g, b)
            };
            self.pen_for(door).rings(&door.outline.rings, 1.5, color);
        }
    }

    pub(super) fn marks(&self) {
        let (session, pen) = (self.session, &self.pen);
        let (document, watch) = (session.document(), session.guards.watch());
        for patrol in watch.iter().flat_map(|watch| &watch.patrols) {
            pen.dashes(patrol, 2.5, theme::PATROL);
        }
        let radius = if session.guards.suggested().len() > 200 {
            3.0
        } else {
            5.0
        };
        for guard in session.guards.suggested() {
            pen.dot(guard.eye, radius, Color32::WHITE, theme::GUARD);
        }
        for mark in document
            .extras
            .mark_ids()
            .filter(|&mark| !document.tags(Item::Mark(mark)).hidden)
        {
            let points = document.mark_points(mark);
            let is_selected =
                session.selection().marks.contains(&mark) && session.tool != Tool::Play;
            if is_selected || matches!(session.hover, Some(Hit::Line(line, _)) if line == mark) {
                let glow = if is_selected {
                    theme::SELECTED
                } else {
                    theme::HOVER
                };
                pen.line(&points, 7.0, glow.gamma_multiply(0.6));
                points
                    .iter()
                    .for_each(|&point| pen.dot(point, 9.0, glow, Color32::WHITE));
            }
            match (mark, &points[..]) {
                (MarkId::Guard(_), &[eye]) => {
                    let is_astray = watch.is_some_and(|watch| watch.astray.contains(&eye));
                    pen.dot(
                        eye,
                        6.0,
                        if is_astray {
                            theme::FAINT
                        } else {
                            theme::GUARD
                        },
                        Color32::WHITE,
                    );
                }
                (MarkId::Point(index), &[place])
                    if session.overlays.named_points || session.tool == Tool::Point =>
                {
                    pen.dot(place, 4.5, theme::PANEL, Color32::WHITE);
                    let name = &document.extras.points[index].name;
                    self.label(pen, place, name, 7.0, theme::PANEL.gamma_multiply(0.85));
                }
                (MarkId::Route(_), _) => {
                    pen.line(&points, 2.5, theme::PATROL);
                    points
                        .array_windows()
                        .for_each(|&[from, to]| pen.arrow(from, to, theme::PATROL));
                    let has_stops_shown = is_selected || points.len() <= MOST_STOPS_SHOWN;
                    (points.iter().filter(|_| has_stops_shown))
                        .for_each(|&stop| pen.dot(stop, 3.5, theme::PATROL, Color32::WHITE));
                }
                (MarkId::Link(index), &[from, to]) => {
                    let link = &document.extras.links[index];
                    let color = if link.enabled {
                        theme::LINK
                    } else {
                        theme::FAINT
                    };
                    pen.dashes(&points, 2.5, color);
                    if !link.two_way {
                        pen.arrow(from, to, color);
                    }
                    points
                        .iter()
                        .for_each(|&end| pen.dot(end, 5.5, color, Color32::WHITE));
                }
                _ => {}
            }
        }
        for guard in session.aimed_guards() {
            if let Some(aim) = session.handle_position(Handle::Aim(guard)) {
                pen.dashes(&[document.extras.guards[guard], aim], 1.5, theme::GUARD);
                pen.dot(aim, 4.5, theme::HOVER, theme::INK);
            }
        }
    }

    pub(super) fn agents(&self) {
        let (pen, scale) = (&self.pen, self.session.scale() as f32);
        for agent @ Agent { walker, .. } in &self.session.play.agents {
            let color = match (agent.is_guard(), agent.is_seen) {
                (true, _) => theme::PATROL,
                (_, true) => theme::PROBLEM,
                _ => theme::PATH,
            };
            if let Some(way) = walker.way.as_ref().filter(|_| !agent.is_guard()) {
                pen.line(
                    &Vec::from_iter([walker.position].into_iter().chain(way.points())),
                    1.5,
                    color,
                );
            }
            pen.dot(
                walker.position,
                (walker.radius / scale).max(4.0),
                color,
                Color32::WHITE,
            );
            let words = match &agent.obstruction {
                Some(why) => no_way(why),
                None if agent.is_seen => "Seen".into(),
                None => continue,
            };
            self.label(pen, walker.position, &words, 10.0, FAULT_LABEL);
        }
    }
}

fn no_way(why: &NavError) -> String {
    match why {
        NavError::StartOutside => "The start is off the floor, or too near a wall".into(),
        NavError::GoalOutside => "The goal is off the floor, or too near a wall".into(),
        NavError::NotConnected => "No way leads to the goal".into(),
        other => format!("No path: {other}"),
    }
}

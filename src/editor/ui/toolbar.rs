//! The column of tools.

use bevy_egui::egui::{self, Stroke, Ui, vec2};

use super::theme;
use super::widgets::command_button;
use crate::editor::actions::Command;
use crate::editor::hand::Tool::{self, *};
use crate::editor::session::Session;

pub const GROUPS: [&[Tool]; 4] = [
    &[Select, Curve],
    &[Polygon, Circle, Line, Brush, Hole],
    &[Door, Point, Link, Patrol, Guards],
    &[Path, Play],
];

pub fn show(ui: &mut Ui, session: &mut Session) {
    egui::ScrollArea::vertical().show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        ui.add_space(8.0);
        for (index, group) in GROUPS.into_iter().enumerate() {
            if index > 0 {
                ui.add(egui::Separator::default().spacing(12.0));
            }
            group.iter().for_each(|&tool| button(ui, session, tool));
        }
    });
}

fn button(ui: &mut Ui, session: &mut Session, tool: Tool) {
    let command = Command::Use(tool);
    // The spaces leave room for the icon.
    let button =
        egui::Button::selectable(session.tool == tool, format!("      {}", command.label()));
    let response = command_button(
        ui,
        session,
        command,
        button.min_size(vec2(ui.available_width(), 26.0)),
    );
    icon(
        ui.painter(),
        response.rect.left_center() + vec2(14.0, 0.0),
        tool,
    );
    response.on_hover_text(format!("{} ({})", purpose(tool), command.key()));
}

pub fn purpose(tool: Tool) -> &'static str {
    match tool {
        Select => "Select, move, turn and stretch",
        Curve => "Bend walls and round corners",
        Polygon => "Draw a polygon or a rectangle",
        Circle => "Draw a circle or a regular polygon",
        Line => "Draw a corridor or a wall",
        Brush => "Paint and carve freehand",
        Hole => "Cut a hole or a notch",
        Door => "Put in a door",
        Point => "Add a named point",
        Link => "Add a ladder or a teleporter",
        Patrol => "Draw a guard's round",
        Guards => "Place guards and cameras",
        Path => "Find the cheapest path",
        Play => "Send agents through the level",
    }
}

fn icon(painter: &egui::Painter, middle: egui::Pos2, tool: Tool) {
    let stroke = Stroke::new(1.3, theme::TEXT);
    let place = |[x, y]: [i8; 2]| middle + vec2(x.into(), y.into());
    let places = |points: &[[i8; 2]]| Vec::from_iter(points.iter().copied().map(place));
    let ring =
        |points: &[[i8; 2]]| _ = painter.add(egui::Shape::closed_line(places(points), stroke));
    let line = |points: &[[i8; 2]]| _ = painter.line(places(points), stroke);
    let dots = |points: &[[i8; 2]], radius| {
        (points.iter())
            .for_each(|&point| _ = painter.circle_filled(place(point), radius, theme::TEXT));
    };
    match tool {
        Select => ring(&[[-4, -6], [5, 2], [0, 2], [-4, 6]]),
        Curve => line(&[[-6, 6], [-6, 2], [-5, -1], [-3, -4], [1, -6], [6, -6]]),
        Polygon => ring(&[[-6, -2], [0, -6], [6, -2], [4, 5], [-4, 5]]),
        Circle => _ = painter.circle_stroke(middle, 6.0, stroke),
        Line => ring(&[[-6, 6], [-6, -6], [6, -6], [6, -2], [-2, -2], [-2, 6]]),
        Brush => {
            line(&[[-2, 2], [6, -6]]);
            dots(&[[-3, 3]], 3.5);
        }
        Hole => {
            ring(&[[-6, -6], [6, -6], [6, 6], [-6, 6]]);
            ring(&[[0, -3], [3, 0], [0, 3], [-3, 0]]);
        }
        Door => {
            ring(&[[-4, -6], [4, -6], [4, 6], [-4, 6]]);
            dots(&[[1, 1]], 1.2);
        }
        Point => {
            line(&[[-3, 6], [-3, -6], [5, -3], [-3, 0]]);
        }
        Link => {
            line(&[[-4, -7], [-4, 7]]);
            line(&[[4, -7], [4, 7]]);
            [-4, 0, 4]
                .into_iter()
                .for_each(|y| line(&[[-4, y], [4, y]]));
        }
        Patrol => {
            ring(&[[-5, 5], [0, -5], [5, 5]]);
            dots(&[[-5, 5], [0, -5], [5, 5]], 2.2);
        }
        Guards => {
            ring(&[
                [-7, 0],
                [-4, -3],
                [0, -4],
                [4, -3],
                [7, 0],
                [4, 3],
                [0, 4],
                [-4, 3],
            ]);
            dots(&[[0, 0]], 2.2);
        }
        Path => {
            line(&[[-5, 5], [-3, -2], [3, 2], [5, -5]]);
            dots(&[[-5, 5], [5, -5]], 2.2);
        }
        Play => ring(&[[-4, -6], [6, 0], [-4, 6]]),
    }
}

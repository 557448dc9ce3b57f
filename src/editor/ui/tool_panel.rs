//! The settings of the tool in hand.

use bevy_egui::egui::{self, Ui};

use super::number::{POSITIVE, number, optional};
use super::widgets::{command_button, count, measure, row, section};
use super::{guard_panel, theme};
use crate::editor::actions::Command;
use crate::editor::document::MOST_SIDES;
use crate::editor::hand::{Makes, Tool};
use crate::editor::session::Session;

pub fn show(ui: &mut Ui, session: &mut Session) {
    let content = match session.tool {
        Tool::Polygon | Tool::Circle | Tool::Line | Tool::Brush | Tool::Door => drawing,
        Tool::Guards => guard_panel::guards,
        Tool::Patrol => guard_panel::patrols,
        Tool::Path => path,
        Tool::Play => play,
        _ => return,
    };
    section(ui, Command::Use(session.tool).label(), |ui| {
        content(ui, session)
    });
}

fn drawing(ui: &mut Ui, session: &mut Session) {
    if session.tool.has_choice() {
        ui.horizontal_wrapped(|ui| {
            for makes in [
                Makes::Floor,
                Makes::Obstacle,
                Makes::Area,
                Makes::Decoration,
                Makes::Hole,
            ] {
                let command = Command::Make(makes);
                let button = egui::Button::new(command.label()).selected(session.makes() == makes);
                command_button(ui, session, command, button).on_hover_text(command.key());
            }
        });
    }
    match session.tool {
        Tool::Circle => _ = sides(ui, &mut session.settings.sides),
        Tool::Line | Tool::Brush | Tool::Door => {
            let mut width = session.width();
            if row(ui, "Width", |ui| {
                number(ui, "", &mut width, session.scale() / 2.0, POSITIVE)
            }) {
                *session.width_setting() = Some(width);
            }
        }
        _ => {}
    }
}

/// Returns whether they changed. `None` is a circle.
pub fn sides(ui: &mut Ui, sides: &mut Option<u32>) -> bool {
    let (old, mut count) = (*sides, sides.map(|sides| sides as f32));
    row(ui, "Sides", |ui| {
        optional(ui, &mut count, "Round", 6.0, 0.1, 3.0..=MOST_SIDES as f32)
    });
    *sides = count.map(|count| count.round() as u32);
    *sides != old
}

fn path(ui: &mut Ui, session: &mut Session) {
    guard_panel::agent_radius(ui, session);
    let scale = session.scale();
    let tool = &mut session.path;
    match tool.found().map(|found| &found.route) {
        Some(Ok(route)) => {
            let [length, cost] =
                [route.length(), route.cost].map(|value| measure(value.into(), scale));
            let mut words = format!("Length {length}");
            if cost != length {
                words += &format!(", cost {cost}");
            }
            if route.legs.len() > 1 {
                words += &format!(", through {}", count(route.legs.len() - 1, "link", "links"));
            }
            ui.colored_label(theme::GOOD_TEXT, words)
        }
        Some(Err(why)) => ui.colored_label(theme::WARNING_TEXT, format!("No path: {why}")),
        None => ui.weak("Click a start and a goal on a floor. The path then follows every edit."),
    };
    if ui
        .add_enabled(!tool.ends.is_empty(), egui::Button::new("Clear"))
        .clicked()
    {
        tool.ends.clear();
    }
}

fn play(ui: &mut Ui, session: &mut Session) {
    guard_panel::agent_radius(ui, session);
    guard_panel::sight(ui, session);
    let play = &session.play;
    let agents = || play.agents.iter().filter(|agent| !agent.is_guard());
    match (
        &play.failure,
        agents().count(),
        agents().filter(|agent| agent.is_seen).count(),
    ) {
        (Some(why), ..) => ui.colored_label(theme::WARNING_TEXT, format!("Cannot play: {why}")),
        _ if !play.is_ready() => ui.weak("Getting ready…"),
        (_, 0, _) => ui.weak(
            "Click a floor to put an agent there. A point named \"start\" has one from the outset.",
        ),
        (_, all, 0) => ui.colored_label(
            theme::GOOD_TEXT,
            format!("{}, unseen", count(all, "agent", "agents")),
        ),
        (_, all, seen) => ui.colored_label(
            theme::WARNING_TEXT,
            format!("{}, {seen} seen", count(all, "agent", "agents")),
        ),
    };
    ui.weak("Guards walk the routes, and see as set above. A click opens or shuts a door. The level is not changed.");
    if ui.button("Start again").clicked() {
        session.play = Default::default();
    }
}

//! The list of keys.

use bevy_egui::egui::{self, Ui};

use crate::editor::actions::Command;
use crate::editor::session::Session;
use crate::editor::ui::theme;
use crate::editor::ui::toolbar::{GROUPS, purpose};

/// A line without keys is a heading.
const KEYS: &[(&str, &str)] = &[
    ("", "Editing"),
    ("Shift, X, Y", "In a drag: lock to an axis"),
    ("Ctrl", "In a drag: do not snap"),
    ("Click an edge", "Insert a corner"),
    ("Right-click", "Remove a corner or a mark"),
    ("Shift+click, drag", "Add to the selection, box"),
    ("Ctrl+click", "One member of a group"),
    ("Arrows", "Nudge; Shift more, Ctrl less"),
    ("Q, E", "Turn left, right"),
    ("Shift+X, Y", "Mirror"),
    ("M, C", "Merge, carve"),
    ("Ctrl+G, H, L", "Group, hide, lock"),
    ("", "View"),
    ("Right-drag", "Pan, as does Space+drag"),
    ("Wheel", "Zoom"),
    ("Home, F", "Frame all, the selection"),
    ("", "The menus show the rest"),
];

pub fn show(context: &egui::Context, session: &mut Session) {
    egui::Window::new("Keys")
        .id(egui::Id::new("level editor keys"))
        .open(&mut session.shows_keys)
        .collapsible(false)
        .resizable(false)
        .default_width(600.0)
        .order(egui::Order::Foreground)
        .anchor(egui::Align2::CENTER_CENTER, [0.0, 0.0])
        .show(context, |ui| {
            ui.horizontal_top(|ui| {
                let tools = GROUPS
                    .into_iter()
                    .flatten()
                    .map(|&tool| (Command::Use(tool).key(), purpose(tool)));
                let more = [
                    ("1 to 5", "Choose what is drawn"),
                    ("Enter, Esc", "Finish, cancel"),
                ];
                column(
                    ui,
                    "tools",
                    [("", "Tools")].into_iter().chain(tools).chain(more),
                );
                ui.add_space(12.0);
                column(ui, "others", KEYS.iter().copied());
            });
        });
}

fn column(ui: &mut Ui, name: &str, lines: impl Iterator<Item = (&'static str, &'static str)>) {
    egui::Grid::new(name).spacing([12.0, 2.0]).show(ui, |ui| {
        for (keys, meaning) in lines {
            ui.strong(keys);
            ui.colored_label(
                if keys.is_empty() {
                    theme::SELECTED
                } else {
                    theme::FAINT
                },
                meaning,
            );
            ui.end_row();
        }
    });
}

//! The menus at the top, and the status line at the bottom.

use bevy_egui::egui::{self, Align, Color32, Layout, RichText, Ui};

use super::hints::hint;
use super::theme;
use super::widgets::{command_button, count, measure};
use crate::editor::actions::Command::{self, *};
use crate::editor::hand::{Axis, Gesture, Hit};
use crate::editor::session::{Notice, Session};
use crate::editor::storage::{Purpose, Remarks, name_of};

const MENUS: &[(&str, &[&[Command]])] = &[
    (
        "File",
        &[
            &[New, Choose(Purpose::Open)],
            &[Save, Choose(Purpose::Save)],
            &[Choose(Purpose::Import), Choose(Purpose::Reference)],
            &[
                Choose(Purpose::Picture),
                Choose(Purpose::Gltf),
                Choose(Purpose::Obj),
            ],
            #[cfg(not(target_family = "wasm"))]
            &[Quit],
        ],
    ),
    (
        "Edit",
        &[
            &[Undo, Redo],
            &[Cut, Copy, Paste, PasteInPlace],
            &[SelectAll, Duplicate, Delete],
            &[Merge, Carve],
        ],
    ),
    (
        "Arrange",
        &[
            &[TurnLeft, TurnRight, Mirror(Axis::X), Mirror(Axis::Y)],
            &[ToFront, ToBack],
            &[Group, Ungroup],
            &[Hide, ShowAll, Lock, UnlockAll],
        ],
    ),
    ("View", &[&[FrameAll, FrameSelection], &[Keys]]),
];

pub fn top(ui: &mut Ui, session: &mut Session) {
    ui.add_space(7.0);
    ui.spacing_mut().interact_size.y = 24.0;
    egui::MenuBar::new().ui(ui, |ui| {
        ui.spacing_mut().button_padding.x = 8.0;
        ui.spacing_mut().item_spacing.x = 3.0;
        for (title, groups) in MENUS {
            ui.menu_button(*title, |ui| menu(ui, session, groups));
        }
        ui.add(egui::Separator::default().spacing(18.0));
        for command in [Undo, Redo] {
            let button = egui::Button::new(command.label());
            command_button(ui, session, command, button).on_hover_text(command.key());
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            command_button(ui, session, Keys, egui::Button::new("Keys")).on_hover_text(Keys.key());
            ui.add(egui::Separator::default().spacing(18.0));
            if session.has_unsaved_work() {
                ui.colored_label(theme::HOVER, " • unsaved");
            } else if session.storage.is_import() {
                ui.weak(" • imported");
            }
            if session.storage.remarks != Remarks::default() {
                let remarks = &session.storage.remarks;
                ui.menu_button(summary(remarks), |ui| list_remarks(ui, remarks));
            }
            let name = ui.add(egui::Label::new(session.storage.file_name()).truncate());
            if let Some(path) = session.storage.path() {
                name.on_hover_text(path.display().to_string());
            }
        });
    });
}

pub fn summary(remarks: &Remarks) -> RichText {
    match remarks.warnings.len() {
        0 => RichText::new(count(remarks.notes.len(), "note", "notes")),
        warnings => RichText::new(format!("⚠ {}", count(warnings, "warning", "warnings")))
            .color(theme::HOVER),
    }
}

pub fn list_remarks(ui: &mut Ui, remarks: &Remarks) {
    ui.set_max_width(ui.available_width().clamp(380.0, 600.0));
    egui::ScrollArea::vertical()
        .id_salt("remarks")
        .max_height(110.0)
        .show(ui, |ui| {
            for (lines, color) in [
                (&remarks.warnings, theme::HOVER),
                (&remarks.notes, theme::FAINT),
            ] {
                for line in lines {
                    ui.add(egui::Label::new(RichText::new(line).color(color)).wrap());
                }
            }
        });
}

fn menu(ui: &mut Ui, session: &mut Session, groups: &[&[Command]]) {
    ui.set_min_width(220.0);
    for (index, group) in groups.iter().enumerate() {
        if index > 0 {
            ui.separator();
        }
        for &command in *group {
            let button = egui::Button::new(command.label()).shortcut_text(command.key());
            command_button(ui, session, command, button);
            if command == Choose(Purpose::Open) {
                let has_any = !session.storage.recent.is_empty();
                ui.add_enabled_ui(has_any, |ui| {
                    ui.menu_button("Open recent", |ui| recent(ui, session))
                });
            }
        }
    }
}

fn recent(ui: &mut Ui, session: &mut Session) {
    for path in session.storage.recent.clone() {
        if ui
            .button(name_of(&path))
            .on_hover_text(path.display().to_string())
            .clicked()
        {
            session.file_chosen(Purpose::Open, path);
        }
    }
}

pub fn status(ui: &mut Ui, session: &Session) {
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        let (text, color): (&str, Color32) = match &session.notice {
            Some(Notice::Done(text)) => (text, theme::GOOD_TEXT),
            Some(Notice::Refused(text)) => (text, theme::WARNING_TEXT),
            None => (hint(session), theme::FAINT),
        };
        if let Some(place) = position(session) {
            let [x, y] = place.map(|value| measure(value, session.scale()));
            ui.weak(format!("x {x}   y {y}"));
        }
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            ui.add(egui::Label::new(RichText::new(text).color(color)).truncate());
        });
    });
}

/// Where the thing in hand is, or else the pointer.
fn position(session: &Session) -> Option<[f64; 2]> {
    let place = match (session.gesture, session.hover) {
        (Gesture::Move(drag), _) => drag.anchor + drag.offset,
        _ if !session.pointer_on_canvas => return None,
        (_, Some(Hit::Vertex(vertex))) => session.document().position(vertex)?,
        _ if session.tool.draws() => session.next_corner()?.as_dvec2(),
        _ => session.pointed_place()?.as_dvec2(),
    };
    Some(place.into())
}

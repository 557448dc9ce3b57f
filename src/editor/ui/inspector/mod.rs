//! The properties of the selection, or of the level.

mod marks;
mod properties;
mod shapes;

use bevy::math::{DMat2, DVec2};
use bevy_egui::egui::{self, Ui};
pub use shapes::{common, set};

use super::faults::Reports;
use super::list::title;
use super::number::{ANY, POSITIVE, number};
use super::theme;
use super::widgets::{agreed, command_button, count, row, text};
use crate::editor::actions::Command;
use crate::editor::document::{Item, Label, direction};
use crate::editor::hand::Axis;
use crate::editor::session::Session;

pub fn level(ui: &mut Ui, session: &mut Session) {
    ui.weak("Click anything to edit it. These are the level's own:");
    if let Some(edit) = properties::show(ui, &[session.document().extras.properties.clone()]) {
        (session.journal).edit("Set property", |level, _| {
            edit.apply(&mut level.extras_mut().properties)
        });
    }
}

pub fn show(ui: &mut Ui, session: &mut Session, reports: &Reports) {
    let selection = session.selection().clone();
    let items = Vec::from_iter(selection.items());
    // A field that is being typed in must not pass its text on to the next selection.
    let identity = (
        items.first(),
        selection.vertices.first(),
        items.len(),
        selection.vertices.len(),
    );
    ui.push_id(identity, |ui| {
        names(ui, session, &items);
        if let Some(problem) = selection.shapes.iter().find_map(|&id| reports.problem(id)) {
            ui.colored_label(
                theme::WARNING_TEXT,
                format!("{}. {}", problem.words, problem.outcome),
            );
        }
        if !selection.shapes.is_empty() {
            shapes::show(ui, session);
        } else {
            marks::show(ui, session);
        }
        place(ui, session);
        let labels = items
            .iter()
            .filter_map(|&item| session.document().label(item));
        let all = Vec::from_iter(labels.map(|label| label.properties));
        if !all.is_empty()
            && let Some(edit) = properties::show(ui, &all)
        {
            relabel(session, "Set property", |label| {
                edit.apply(&mut label.properties)
            });
        }
    });
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        for (command, purpose) in [
            (Command::Duplicate, "Copy the selection"),
            (Command::Merge, "Join polygons of a kind that touch"),
            (Command::Carve, "Cut the front polygon out of the others"),
            (Command::Delete, "Remove the selection"),
        ] {
            let purpose = format!("{purpose} ({})", command.key());
            command_button(ui, session, command, egui::Button::new(command.label()))
                .on_hover_text(&purpose)
                .on_disabled_hover_text(purpose);
        }
    });
}

fn relabel(session: &mut Session, step: &'static str, change: impl Fn(&mut Label)) {
    session.journal.edit(step, |level, chosen| {
        chosen
            .items()
            .for_each(|item| level.edit_label(item, &change));
    });
}

fn names(ui: &mut Ui, session: &mut Session, items: &[Item]) {
    let document = session.document().clone();
    match (items, items.first().and_then(|&item| document.name(item))) {
        ([_], Some(name)) => {
            if let Some(name) = row(ui, "Name", |ui| text(ui, Some(name), "(unnamed)")) {
                relabel(session, "Rename", |label| label.name.clone_from(&name));
            }
        }
        (&[item], None) => _ = ui.label(title(&document, item)),
        _ => _ = ui.label(count(items.len(), "thing", "things")),
    }
    let mut classes = items
        .iter()
        .filter_map(|&item| document.class(item))
        .peekable();
    if classes.peek().is_some()
        && let Some(class) = row(ui, "Class", |ui| {
            text(ui, agreed(classes), "Your word for its kind")
        })
    {
        relabel(session, "Set class", |label| label.class.clone_from(&class));
    }
    let group = agreed(items.iter().map(|&item| document.tags(item).group.as_str()));
    let id = ui.id().with("has group");
    // The field stays while its text is being replaced.
    if group != Some("")
        || (ui.data(|data| data.get_temp(id)) == Some(true) && ui.ctx().egui_wants_keyboard_input())
    {
        ui.data_mut(|data| data.insert_temp(id, true));
        if let Some(name) = row(ui, "Group", |ui| text(ui, group, "None")) {
            session.journal.edit("Set group", |level, chosen| {
                chosen
                    .items()
                    .for_each(|item| level.edit_tags(item, |tags| tags.group.clone_from(&name)));
            });
        }
    }
}

/// The lower left corner of the selection's bounds, and their size.
fn place(ui: &mut Ui, session: &mut Session) {
    let Some([min, max]) = session.selection().bounds(session.document()) else {
        return;
    };
    let scale = session.scale();
    row(ui, "Position", |ui| {
        for (axis, prefix) in ["x  ", "y  "].into_iter().enumerate() {
            let mut value = min[axis] as f32;
            if number(ui, prefix, &mut value, scale, ANY) {
                let by = DVec2::AXES[axis] * (f64::from(value) - min[axis]);
                session.journal.edit("Set position", |level, chosen| {
                    *chosen = level.separate_parts(chosen);
                    level.translate(chosen, by);
                });
            }
        }
    });
    if min == max {
        return;
    }
    let mut reshape = None;
    row(ui, "Size", |ui| {
        for (axis, prefix) in ["w  ", "h  "].into_iter().enumerate() {
            let (mut size, mut stretch) = ((max - min)[axis] as f32, DVec2::ONE);
            if ui
                .add_enabled_ui(size > 0.0, |ui| {
                    number(ui, prefix, &mut size, scale, POSITIVE)
                })
                .inner
            {
                stretch[axis] = f64::from(size) / (max - min)[axis];
                reshape = Some(("Set size", DMat2::from_diagonal(stretch), min));
            }
        }
    });
    row(ui, "Turn by", |ui| {
        let mut degrees = 0.0;
        if number(ui, "", &mut degrees, 0.0, ANY) {
            let turn = direction(degrees.into());
            reshape = Some((
                "Turn",
                DMat2::from_cols(turn, turn.perp()),
                min.midpoint(max),
            ));
        }
        ui.spacing_mut().interact_size.x = 0.0;
        for (axis, sign) in [(Axis::X, "↔"), (Axis::Y, "↕")] {
            let command = Command::Mirror(axis);
            let button = egui::Button::new(sign).min_size(egui::vec2(39.0, 0.0));
            command_button(ui, session, command, button).on_hover_text(format!(
                "{} ({})",
                command.label(),
                command.key()
            ));
        }
    });
    if let Some((step, matrix, pivot)) = reshape {
        session.journal.edit(step, |level, chosen| {
            *chosen = level.separate_parts(chosen);
            level.reshape(chosen, matrix, pivot);
        });
    }
}

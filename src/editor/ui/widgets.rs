//! Pieces that the panels share.

use bevy_egui::egui::{self, Align, Layout, Response, RichText, Ui};

use super::theme;
use crate::editor::actions::Command;
use crate::editor::session::Session;

const LABEL_WIDTH: f32 = 62.0;

/// A panel that fills `rect`. As an area, it counts as egui's for the game too, which egui's own
/// panels do not under `bevy_egui`.
pub fn dock(context: &egui::Context, name: &str, rect: egui::Rect, content: impl FnOnce(&mut Ui)) {
    let area = egui::Area::new(egui::Id::new(("level editor", name)));
    let area = area.fixed_pos(rect.min).default_size(rect.size());
    area.constrain(false).fade_in(false).show(context, |ui| {
        ui.set_clip_rect(rect);
        ui.expand_to_include_rect(rect);
        let edge = egui::Stroke::new(1.0, theme::RULE);
        (ui.painter()).rect(rect, 0, theme::PANEL, edge, egui::StrokeKind::Middle);
        let inside = egui::UiBuilder::new().max_rect(rect.shrink2(egui::vec2(10.0, 1.0)));
        content(&mut ui.new_child(inside));
    });
}

pub fn section(ui: &mut Ui, title: &str, content: impl FnOnce(&mut Ui)) {
    heading(ui, title, true, content);
}

pub fn folded_section(ui: &mut Ui, title: &str, content: impl FnOnce(&mut Ui)) {
    heading(ui, title, false, content);
}

fn heading(ui: &mut Ui, title: &str, is_open: bool, content: impl FnOnce(&mut Ui)) {
    ui.add_space(2.0);
    let heading = RichText::new(title.to_uppercase())
        .small()
        .color(theme::FAINT);
    let header = egui::CollapsingHeader::new(heading.extra_letter_spacing(0.8));
    header.default_open(is_open).show_unindented(ui, content);
    ui.separator();
}

pub fn row<T>(ui: &mut Ui, label: &str, content: impl FnOnce(&mut Ui) -> T) -> T {
    let row = ui.horizontal(|ui| {
        let size = egui::vec2(LABEL_WIDTH, ui.spacing().interact_size.y);
        ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
            ui.set_min_width(LABEL_WIDTH);
            ui.weak(label);
        });
        content(ui)
    });
    row.inner
}

/// The one value that all of these have, if they have just one.
pub fn agreed<T: PartialEq>(values: impl IntoIterator<Item = T>) -> Option<T> {
    let mut values = values.into_iter();
    values
        .next()
        .filter(|first| values.all(|other| other == *first))
}

// In the fields below, a value of `None` is that of several things that differ in it. Each field
// returns the new value, if it was changed.

/// A drop-down list.
pub fn choice<T: Copy + PartialEq>(
    ui: &mut Ui,
    label: &str,
    old: Option<T>,
    options: &[(T, &str)],
) -> Option<T> {
    let mut value = old;
    row(ui, label, |ui| {
        let shown = options.iter().find(|(option, _)| Some(*option) == old);
        egui::ComboBox::from_id_salt(label)
            .width(ui.available_width())
            .height(320.0)
            .selected_text(shown.map_or("Mixed", |(_, name)| name))
            .show_ui(ui, |ui| {
                for (option, name) in options {
                    ui.selectable_value(&mut value, Some(*option), *name);
                }
            });
    });
    value.filter(|_| value != old)
}

pub fn flag(ui: &mut Ui, label: &str, old: Option<bool>, purpose: &str) -> Option<bool> {
    let mut is_on = old == Some(true);
    let response = ui.add(egui::Checkbox::new(&mut is_on, label).indeterminate(old.is_none()));
    response.on_hover_text(purpose).changed().then_some(is_on)
}

/// Its text is selected on entry, so that typing replaces a name like "Point 1".
pub fn text(ui: &mut Ui, old: Option<&str>, hint: &str) -> Option<String> {
    let mut text = old.unwrap_or_default().to_owned();
    let field = egui::TextEdit::singleline(&mut text).hint_text(old.map_or("Mixed", |_| hint));
    let response = ui.add(field.desired_width(f32::INFINITY));
    select_on_entry(ui, &response, &text);
    response.changed().then_some(text)
}

pub fn select_on_entry(ui: &Ui, field: &Response, text: &str) {
    if field.gained_focus() {
        let ends = [0, text.chars().count()].map(egui::text::CCursor::new);
        let mut state = egui::TextEdit::load_state(ui.ctx(), field.id).unwrap_or_default();
        (state.cursor).set_char_range(Some(egui::text::CCursorRange::two(ends[0], ends[1])));
        state.store(ui.ctx(), field.id);
    }
}

pub fn command_button(
    ui: &mut Ui,
    session: &mut Session,
    command: Command,
    button: egui::Button,
) -> Response {
    let response = ui.add_enabled(session.can_run(command), button);
    if response.clicked() {
        session.run(command);
    }
    response
}

/// Such as "1 guard" and "32,728 vertices".
pub fn count(number: usize, one: &str, many: &str) -> String {
    let mut digits = number.to_string();
    for place in (1..digits.len()).rev().skip(2).step_by(3) {
        digits.insert(place, ',');
    }
    format!("{digits} {}", if number == 1 { one } else { many })
}

/// A length or a coordinate, to a fraction of a point of the screen.
pub fn measure(value: f64, scale: f64) -> String {
    if value.abs() >= 1e9 {
        return format!("{value:.3e}");
    }
    let decimals = (1.0 - scale.log10()).clamp(0.0, 40.0) as usize;
    let text = format!("{:.decimals$}", value + 0.0);
    match text.contains('.') {
        true => text.trim_end_matches('0').trim_end_matches('.').to_owned(),
        false => text,
    }
}

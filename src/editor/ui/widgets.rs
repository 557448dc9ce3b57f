//! Pieces that the panels share.

use std::ops::RangeInclusive;

use bevy_egui::egui::{self, Align, Layout, Response, RichText, Ui};

use super::theme;
use crate::editor::command::Command;
use crate::editor::session::Session;

const LABEL_WIDTH: f32 = 66.0;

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
    ui.add_space(2.0);
    let heading = RichText::new(title.to_uppercase())
        .small()
        .color(theme::FAINT);
    let header = egui::CollapsingHeader::new(heading.extra_letter_spacing(0.8));
    header.default_open(true).show_unindented(ui, content);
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

/// A number to drag or type. Returns whether it changed.
pub fn number(
    ui: &mut Ui,
    prefix: &str,
    value: &mut f32,
    speed: f64,
    range: RangeInclusive<f32>,
) -> bool {
    let old = *value;
    let field = egui::DragValue::new(value)
        .prefix(prefix)
        .speed(speed)
        .range(range)
        .clamp_existing_to_range(false)
        .max_decimals(40)
        .custom_formatter(|value, _| short(value as f32).to_string())
        .custom_parser(|text| {
            text.trim()
                .parse()
                .ok()
                .filter(|v: &f64| (*v as f32).is_finite())
        });
    let response = ui.add_sized([84.0, ui.spacing().interact_size.y], field);
    // Entering the field and leaving it must not round the value.
    if *value == short(old) {
        *value = old;
    }
    response.changed() && *value != old
}

/// Rounded to fit a field: six digits, or all that come before the point.
fn short(value: f32) -> f32 {
    let decimals = (5.0 - value.abs().log10().floor()).clamp(0.0, 50.0) as usize;
    format!("{value:.decimals$}").parse().unwrap_or(value) + 0.0
}

/// A drop-down list. Returns whether the value changed.
pub fn choice<T: Copy + PartialEq>(
    ui: &mut Ui,
    label: &str,
    value: &mut T,
    options: &[(T, &str)],
) -> bool {
    let old = *value;
    row(ui, label, |ui| {
        let shown = options.iter().find(|(option, _)| *option == old);
        egui::ComboBox::from_id_salt(label)
            .width(ui.available_width())
            .height(320.0)
            .selected_text(shown.map_or("", |(_, name)| name))
            .show_ui(ui, |ui| {
                for (option, name) in options {
                    ui.selectable_value(value, *option, *name);
                }
            });
    });
    *value != old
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
    let decimals = (1.0 - scale.log10()).clamp(0.0, 40.0) as usize;
    let text = format!("{:.decimals$}", value + 0.0);
    match text.contains('.') {
        true => text.trim_end_matches('0').trim_end_matches('.').to_owned(),
        false => text,
    }
}

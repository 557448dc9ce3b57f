//! The preview of an import, with the choice of what is solid.

use bevy::prelude::*;
use bevy_egui::egui::{self, Color32, Ui};

use super::question::ask;
use crate::Mask;
use crate::editor::session::Session;
use crate::editor::storage::{Preview, Reading, Remarks, name_of};
use crate::editor::ui::bars::{list_remarks, summary};
use crate::editor::ui::number::{NOT_NEGATIVE, POSITIVE, number};
use crate::editor::ui::theme;
use crate::editor::ui::widgets::{choice, count, row};
use crate::files::{ImportOptions, LevelFormat, Role};

const PICTURE: egui::Vec2 = egui::vec2(380.0, 280.0);
const CHOICES_WIDTH: f32 = 270.0;

/// What the designer says a name stands for.
#[derive(Clone, Copy, PartialEq)]
enum Meaning {
    Guessed,
    Solid,
    Passable,
    Floor,
}

pub fn show(context: &egui::Context, session: &mut Session) {
    let Some(preview) = &mut session.storage.preview else {
        return session.storage.dismiss();
    };
    let verb = if preview.adds { "Import" } else { "Open" };
    let buttons: &[_] = match preview.options.mask {
        Some(_) => &[verb, "Trace over it", "Cancel"],
        None => &[verb, "Cancel"],
    };
    let title = format!("{verb} {}", name_of(&preview.path));
    let answer = ask(context, &title, buttons, |ui| {
        ui.set_width(PICTURE.x + CHOICES_WIDTH + 12.0);
        ui.horizontal_top(|ui| {
            picture(ui, preview);
            ui.vertical(|ui| choices(ui, preview));
        });
        match preview.reading() {
            Some(Ok(reading)) => findings(ui, reading),
            Some(Err(why)) => _ = ui.colored_label(theme::WARNING_TEXT, why.to_string()),
            None => _ = ui.weak("Reading…"),
        }
    });
    let (path, has_failed) = (
        preview.path.clone(),
        matches!(preview.reading(), Some(Err(_))),
    );
    match answer {
        Some("Cancel") => session.storage.dismiss(),
        Some("Trace over it") => session.set_reference(&path),
        Some(_) if !has_failed => session.confirm_import(),
        _ => {}
    }
}

/// In colours by role, since it is the roles that are being chosen.
fn picture(ui: &mut Ui, preview: &Preview) {
    let (rect, _) = ui.allocate_exact_size(PICTURE, egui::Sense::hover());
    let painter = ui.painter_at(rect);
    painter.rect_filled(rect, 4, theme::WELL);
    let Some(Ok(Reading {
        loaded,
        meshes,
        bounds: Some(bounds),
        ..
    })) = preview.reading()
    else {
        return;
    };
    let scale = (vec2(PICTURE.x, PICTURE.y) * 0.94 / bounds.size())
        .min_element()
        .min(f32::MAX);
    let place = |point: Vec2| {
        let offset = (point - bounds.center()) * scale;
        rect.center() + egui::vec2(offset.x, -offset.y)
    };
    let mut drawn = egui::Mesh::default();
    for (polygon, mesh) in loaded.level.polygons.iter().zip(meshes) {
        let (first, color) = (drawn.vertices.len() as u32, color_of(polygon.role));
        mesh.vertices()
            .iter()
            .for_each(|&point| drawn.colored_vertex(place(point), color));
        drawn.indices.extend(
            mesh.triangles()
                .as_flattened()
                .iter()
                .map(|index| first + index),
        );
    }
    painter.add(drawn);
    for point in loaded.level.points.iter().take(500) {
        painter.circle_filled(place(point.position), 2.0, Color32::WHITE);
    }
}

fn color_of(role: Role) -> Color32 {
    let polygon = crate::files::LevelPolygon { role, ..default() };
    let [red, green, blue, _] = polygon.shown_color();
    Color32::from_rgb(red, green, blue).gamma_multiply(if role == Role::Decoration {
        0.6
    } else {
        1.0
    })
}

fn choices(ui: &mut Ui, preview: &mut Preview) {
    let options = &mut preview.options;
    if let Some(mask) = &mut options.mask {
        let masks = [
            (Mask::Light, "The light parts"),
            (Mask::Dark, "The dark parts"),
            (Mask::Alpha, "The opaque parts"),
        ];
        *mask = choice(ui, "Floor is", Some(*mask), &masks).unwrap_or(*mask);
        row(ui, "Smoothing", |ui| {
            number(ui, "", &mut options.tolerance, 0.05, NOT_NEGATIVE)
        });
        return;
    }
    if LevelFormat::from_path(&preview.path) == Some(LevelFormat::Ldtk) {
        let mut level = options.level.clone().unwrap_or_default();
        row(ui, "Level", |ui| {
            ui.add(egui::TextEdit::singleline(&mut level).hint_text("All"))
        });
        options.level = Some(level).filter(|level| !level.is_empty());
    }
    row(ui, "Line width", |ui| {
        number(ui, "", &mut options.wall_width, 0.05, POSITIVE)
    });
    ui.weak("Choosing any as solid overrules the guess:");
    egui::ScrollArea::vertical()
        .min_scrolled_height(160.0)
        .max_height(160.0)
        .show(ui, |ui| {
            preview
                .names
                .iter()
                .for_each(|name| meaning(ui, name, options));
        });
    let id = ui.id().with("other name");
    let mut name: String = ui.data(|data| data.get_temp(id)).unwrap_or_default();
    let field =
        ui.add(egui::TextEdit::singleline(&mut name).hint_text("Another solid name, then Enter"));
    if field.lost_focus() && !name.trim().is_empty() {
        options.solid.push(name.trim().to_owned());
        preview
            .names
            .insert(std::mem::take(&mut name).trim().to_owned());
    }
    ui.data_mut(|data| data.insert_temp(id, name));
}

fn meaning(ui: &mut Ui, name: &String, options: &mut ImportOptions) {
    let lists = [
        (Meaning::Solid, &mut options.solid),
        (Meaning::Passable, &mut options.passable),
        (Meaning::Floor, &mut options.floor),
    ];
    let old = lists
        .iter()
        .find(|(_, list)| list.contains(name))
        .map_or(Meaning::Guessed, |(meaning, _)| *meaning);
    let mut new = old;
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        ui.spacing_mut().button_padding.x = 5.0;
        for (meaning, word) in [
            (Meaning::Solid, "Solid"),
            (Meaning::Passable, "Open"),
            (Meaning::Floor, "Floor"),
        ] {
            if ui
                .add(egui::Button::new(word).selected(old == meaning))
                .clicked()
            {
                new = if old == meaning {
                    Meaning::Guessed
                } else {
                    meaning
                };
            }
        }
        ui.add(egui::Label::new(format!(" {name}")).truncate());
    });
    for (meaning, list) in lists.into_iter().filter(|_| new != old) {
        list.retain(|listed| listed != name);
        list.extend((meaning == new).then(|| name.clone()));
    }
}

fn findings(ui: &mut Ui, reading: &Reading) {
    let level = &reading.loaded.level;
    ui.horizontal(|ui| {
        for (role, one, many) in [
            (Role::Floor, "floor", "floors"),
            (Role::Obstacle, "solid", "solids"),
            (Role::Area, "cost area", "cost areas"),
            (Role::Decoration, "decoration", "decorations"),
        ] {
            let number = level
                .polygons
                .iter()
                .filter(|polygon| polygon.role == role)
                .count();
            ui.colored_label(
                color_of(role).to_opaque(),
                format!("■ {} ", count(number, one, many)),
            );
        }
        ui.label(format!(
            "• {}",
            count(level.points.len(), "point", "points")
        ));
    });
    let remarks = Remarks::of(&reading.loaded);
    if remarks != Remarks::default() {
        egui::CollapsingHeader::new(summary(&remarks))
            .id_salt("remarks")
            .show(ui, |ui| list_remarks(ui, &remarks));
    }
}

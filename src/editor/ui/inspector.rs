//! The properties of the selection.

use std::sync::Arc;

use bevy::math::DVec2;
use bevy_egui::egui::{self, Ui};

use super::widgets::{choice, command_button, count, number, row};
use super::{Reports, theme};
use crate::classic::Algorithm;
use crate::editor::command::Command;
use crate::editor::document::Shape;
use crate::editor::session::Session;
use crate::files::Role;
use crate::outline::FillRule;

const ANY: std::ops::RangeInclusive<f32> = f32::MIN..=f32::MAX;

pub fn show(ui: &mut Ui, session: &mut Session, reports: &Reports) {
    let selection = session.selection();
    let first = selection.shapes.first().copied();
    let Some((id, shape)) = first.and_then(|id| Some((id, session.document().shape(id)?.clone())))
    else {
        ui.weak("Click a polygon or a vertex to edit it.");
        if let Some(first) = session.document().shapes.values().next().cloned() {
            ui.weak("These two apply to every polygon:");
            cutting(ui, session, &first);
        }
        return;
    };
    let (shapes, vertices) = (selection.shapes.len(), selection.vertices.len());
    // A field that is being typed in must not pass its text on to the next selection.
    ui.push_id(
        (id, selection.vertices.first().copied(), shapes, vertices),
        |ui| {
            if shapes > 1 {
                ui.label(count(shapes, "polygon", "polygons"));
            } else {
                name(ui, session, &shape);
            }
            properties(ui, session, &shape);
            cutting(ui, session, &shape);
            position(ui, session);
            if shapes == 1 && vertices == 0 {
                turn_and_scale(ui, session, &shape);
            }
        },
    );
    if let Some(problem) = reports.problem(id) {
        ui.colored_label(theme::WARNING_TEXT, problem.words);
    }
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        ui.spacing_mut().button_padding.x = 9.0;
        for (command, purpose) in [
            (Command::Duplicate, "Copy the polygons or holes"),
            (Command::Merge, "Join the polygons into one"),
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

/// Changes the selected shapes or, with none selected, all.
fn set(session: &mut Session, step: &'static str, change: impl Fn(&mut Shape)) {
    session.journal.edit(step, |level, selection| {
        for (id, shape) in &mut level.shapes {
            if selection.is_empty() || selection.shapes.contains(id) {
                change(Arc::make_mut(shape));
            }
        }
    });
}

fn name(ui: &mut Ui, session: &mut Session, shape: &Shape) {
    let mut name = shape.name.clone();
    let field = egui::TextEdit::singleline(&mut name)
        .hint_text("(unnamed)")
        .desired_width(f32::INFINITY);
    if row(ui, "Name", |ui| ui.add(field)).changed() {
        set(session, "Rename", |shape| shape.name.clone_from(&name));
    }
}

fn properties(ui: &mut Ui, session: &mut Session, shape: &Shape) {
    row(ui, "Colour", |ui| {
        let mut color = shape.shown_color();
        if ui
            .color_edit_button_srgba_unmultiplied(&mut color)
            .changed()
        {
            set(session, "Set colour", |shape| shape.color = Some(color));
        }
        let reset = ui.add_enabled(shape.color.is_some(), egui::Button::new("Default"));
        if reset.clicked() {
            set(session, "Set colour", |shape| shape.color = None);
        }
    });

    let mut role = shape.role;
    let roles = [
        (Role::Floor, "Floor"),
        (Role::Obstacle, "Obstacle"),
        (Role::Decoration, "Decoration"),
        (Role::Area, "Area"),
    ];
    if choice(ui, "Role", &mut role, &roles) {
        set(session, "Set role", |shape| shape.role = role);
    }

    let mut rule = shape.outline.fill_rule;
    let rules = [
        (FillRule::OuterLessHoles, "Outer ring less holes"),
        (FillRule::EvenOdd, "Even-odd"),
        (FillRule::NonZero, "Non-zero"),
    ];
    if choice(ui, "Fill rule", &mut rule, &rules) {
        set(session, "Set fill rule", |shape| {
            shape.outline = (*shape.outline).clone().with_fill_rule(rule).into();
        });
    }
}

fn cutting(ui: &mut Ui, session: &mut Session, shape: &Shape) {
    let mut algorithm = shape.algorithm;
    let classics = Algorithm::ALL
        .iter()
        .map(|&known| (Some(known), known.name()));
    let algorithms: Vec<_> = [(None, "Fast cutter")]
        .into_iter()
        .chain(classics)
        .collect();
    if choice(ui, "Algorithm", &mut algorithm, &algorithms) {
        set(session, "Set algorithm", |shape| {
            shape.algorithm = algorithm
        });
    }

    row(ui, "Quality", |ui| {
        let mut options = shape.options;
        let delaunay = ui.checkbox(&mut options.delaunay, "Delaunay");
        if delaunay
            .on_hover_text("Flip diagonals to avoid thin triangles")
            .changed()
        {
            set(session, "Set quality", |shape| {
                shape.options.delaunay = options.delaunay
            });
        }
        let strict = ui.checkbox(&mut options.strict, "Strict");
        if strict
            .on_hover_text("Reject a faulty outline, and do not repair it")
            .changed()
        {
            set(session, "Set quality", |shape| {
                shape.options.strict = options.strict
            });
        }
    });
}

/// The selected vertex, or the lower left corner of the selection's bounds.
fn position(ui: &mut Ui, session: &mut Session) {
    let Some([corner, _]) = session.selection().bounds(session.document()) else {
        return;
    };
    let label = match session.selection().vertices.len() {
        0 => "Position".to_owned(),
        1 => "Vertex".to_owned(),
        vertices @ ..100 => count(vertices, "", "vertices"),
        // A longer number would push the fields out of the panel.
        _ => "Vertices".to_owned(),
    };
    row(ui, &label, |ui| {
        for (axis, prefix) in ["x  ", "y  "].into_iter().enumerate() {
            let mut value = corner[axis] as f32;
            if number(ui, prefix, &mut value, session.scale(), ANY) {
                let by = DVec2::AXES[axis] * (f64::from(value) - corner[axis]);
                (session.journal).edit("Set position", |level, chosen| level.translate(chosen, by));
            }
        }
    });
}

fn turn_and_scale(ui: &mut Ui, session: &mut Session, shape: &Shape) {
    let mut flat = shape.flat_transform();
    let is_scaled = row(ui, "Scale", |ui| {
        number(ui, "x  ", &mut flat.scale.x, 0.01, ANY)
            | number(ui, "y  ", &mut flat.scale.y, 0.01, ANY)
    });
    let is_turned = row(ui, "Turn", |ui| {
        let is_turned = number(ui, "", &mut flat.degrees, 1.0, ANY);
        ui.weak("degrees");
        is_turned
    });
    if is_scaled || is_turned {
        set(session, "Turn or scale", |shape| {
            shape.turn_and_scale(flat.degrees, flat.scale)
        });
    }
}

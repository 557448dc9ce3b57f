//! What a designer rarely needs: how polygons are cut, and the overlays that show it.

use std::time::Duration;

use bevy_egui::egui::{self, Ui};

use super::faults::Reports;
use super::inspector::{common, set};
use super::number::{ANY, number};
use super::widgets::{choice, count, flag, row};
use crate::classic::Algorithm;
use crate::editor::document::Shape;
use crate::editor::session::Session;
use crate::outline::FillRule;

pub const DUAL_TREE: &str = "Dual tree: its lines join neighbouring triangles, and purple ones go round holes. They are no faults.";

pub fn show(ui: &mut Ui, session: &mut Session, reports: &Reports) {
    let overlays = &mut session.overlays;
    ui.horizontal(|ui| {
        ui.checkbox(&mut overlays.dual_tree, "Dual tree")
            .on_hover_text(DUAL_TREE);
        let purpose = "The corners that point into the floor, round which paths bend";
        ui.checkbox(&mut overlays.reflex_vertices, "Reflex corners")
            .on_hover_text(purpose);
    });
    let selection = session.selection();
    if selection.is_empty() && !session.document().shapes.is_empty() {
        ui.weak("For every polygon:");
        cutting(ui, session);
    } else if !selection.shapes.is_empty() {
        let only = selection
            .shapes
            .first()
            .filter(|_| selection.shapes.len() == 1);
        let only = only.and_then(|&id| session.document().shape(id)).cloned();
        ui.weak("For the selection:");
        cutting(ui, session);
        fill_rule(ui, session);
        if let Some(shape) = only {
            turn_and_scale(ui, session, &shape);
        }
    }
    totals(ui, session, reports);
}

fn cutting(ui: &mut Ui, session: &mut Session) {
    let classics = Algorithm::ALL
        .iter()
        .map(|&known| (Some(known), known.name()));
    let algorithms = Vec::from_iter([(None, "Fast cutter")].into_iter().chain(classics));
    if let Some(algorithm) = choice(
        ui,
        "Algorithm",
        common(session, |shape| shape.algorithm),
        &algorithms,
    ) {
        set(session, "Set algorithm", |shape| {
            shape.algorithm = algorithm
        });
    }
    row(ui, "Quality", |ui| {
        let purpose = "Flip diagonals to avoid thin triangles";
        if let Some(is_on) = flag(
            ui,
            "Delaunay",
            common(session, |shape| shape.options.delaunay),
            purpose,
        ) {
            set(session, "Set quality", |shape| {
                shape.options.delaunay = is_on
            });
        }
        let purpose = "Refuse a faulty outline, and do not repair it";
        if let Some(is_on) = flag(
            ui,
            "Strict",
            common(session, |shape| shape.options.strict),
            purpose,
        ) {
            set(session, "Set quality", |shape| shape.options.strict = is_on);
        }
    });
}

fn fill_rule(ui: &mut Ui, session: &mut Session) {
    let rules = [
        (FillRule::OuterLessHoles, "Outer ring less holes"),
        (FillRule::EvenOdd, "Even-odd"),
        (FillRule::NonZero, "Non-zero"),
    ];
    if let Some(rule) = choice(
        ui,
        "Fill rule",
        common(session, |shape| shape.outline.fill_rule),
        &rules,
    ) {
        set(session, "Set fill rule", |shape| {
            shape.redraw(shape.drawing(), rule)
        });
    }
}

/// Of the entity's own transform, which its children follow.
fn turn_and_scale(ui: &mut Ui, session: &mut Session, shape: &Shape) {
    let mut flat = shape.flat_transform();
    let is_scaled = row(ui, "Own scale", |ui| {
        number(ui, "x  ", &mut flat.scale.x, 0.01, ANY)
            | number(ui, "y  ", &mut flat.scale.y, 0.01, ANY)
    });
    let is_turned = row(ui, "Own turn", |ui| {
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

fn totals(ui: &mut Ui, session: &Session, reports: &Reports) {
    let (mut vertices, mut triangles, mut time) = (0, 0, Duration::ZERO);
    for (&id, shape) in &session.document().shapes {
        vertices += shape.outline.point_count();
        triangles += reports
            .triangulation(id)
            .map_or(0, |mesh| mesh.triangles().len());
        time += reports.rebuild_time(id).unwrap_or_default();
    }
    let totals = format!(
        "{}  ·  {}  ·  {:.2} ms",
        count(vertices, "vertex", "vertices"),
        count(triangles, "triangle", "triangles"),
        time.as_secs_f64() * 1e3,
    );
    (ui.label(egui::RichText::new(totals).small().weak())).on_hover_text(
        "The time is that of each polygon's last rebuild: triangles, dual tree and mesh.",
    );
}

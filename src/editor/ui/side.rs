//! The side panel: the list of polygons, and the settings of the view.

use std::time::Duration;

use bevy_egui::egui::{self, Color32, Ui, vec2};

use super::widgets::{count, number, row, section};
use super::{Reports, inspector, queries, theme};
use crate::editor::document::{Selection, ShapeId};
use crate::editor::session::Session;
use crate::editor::tools::Tool;

const ROW_HEIGHT: f32 = 21.0;
const MOST_ROWS_SHOWN: f32 = 5.5;

pub fn show(ui: &mut Ui, session: &mut Session, reports: &Reports) {
    ui.add_space(4.0);
    egui::ScrollArea::vertical()
        .auto_shrink(false)
        .show(ui, |ui| {
            section(ui, "Polygons", |ui| {
                list(ui, session, reports);
                totals(ui, session, reports);
            });
            match session.tool {
                Tool::Path => section(ui, "Path", |ui| queries::path(ui, session)),
                Tool::Guards => section(ui, "Guards", |ui| queries::guards(ui, session)),
                _ => section(ui, "Selection", |ui| inspector::show(ui, session, reports)),
            }
            section(ui, "Snapping", |ui| snapping(ui, session));
            section(ui, "Overlays", |ui| overlays(ui, session));
        });
}

fn list(ui: &mut Ui, session: &mut Session, reports: &Reports) {
    let order = session.document().back_to_front();
    let ids: Vec<_> = order.into_iter().rev().map(|(id, _)| id).collect();
    let well = egui::Frame::new()
        .fill(theme::WELL)
        .corner_radius(4)
        .inner_margin(3);
    well.show(ui, |ui| {
        ui.set_width(ui.available_width());
        ui.spacing_mut().item_spacing.y = 0.0;
        if ids.is_empty() {
            ui.weak(" None yet");
        }
        egui::ScrollArea::vertical()
            .id_salt("polygons")
            .min_scrolled_height(0.0)
            .max_height(ROW_HEIGHT * MOST_ROWS_SHOWN)
            .show_rows(ui, ROW_HEIGHT, ids.len(), |ui, rows| {
                for &id in &ids[rows] {
                    list_row(ui, session, reports, id);
                }
            });
    });
}

fn list_row(ui: &mut Ui, session: &mut Session, reports: &Reports, id: ShapeId) {
    let Some(shape) = session.document().shape(id) else {
        return;
    };
    let size = vec2(ui.available_width(), ROW_HEIGHT);
    let (rect, response) = ui.allocate_exact_size(size, egui::Sense::CLICK);
    let is_selected = session.selection().shapes.contains(&id);
    let painter = ui.painter();
    if is_selected || response.hovered() {
        painter.rect_filled(
            rect,
            3,
            if is_selected {
                theme::ACCENT
            } else {
                theme::RULE
            },
        );
    }
    let [r, g, b, _] = shape.shown_color();
    let swatch =
        egui::Rect::from_center_size(rect.left_center() + vec2(11.0, 0.0), vec2(11.0, 11.0));
    painter.rect_filled(swatch, 2, Color32::from_rgb(r, g, b));
    let (note, color) = match reports.problem(id) {
        Some(_) if is_selected => ("⚠ Faulty".to_owned(), Color32::WHITE),
        Some(_) => ("⚠ Faulty".to_owned(), theme::WARNING_TEXT),
        None if is_selected => (format!("{:?}", shape.role), theme::TEXT),
        None => (format!("{:?}", shape.role), theme::FAINT),
    };
    let font = egui::FontId::proportional;
    let right = rect.right_center() - vec2(8.0, 0.0);
    let note = painter.text(right, egui::Align2::RIGHT_CENTER, note, font(11.0), color);
    let left = rect.left_center() + vec2(23.0, 0.0);
    (painter.with_clip_rect(rect.with_max_x(note.left() - 6.0))).text(
        left,
        egui::Align2::LEFT_CENTER,
        shape.label(),
        font(13.0),
        theme::TEXT,
    );

    if response.clicked() {
        let mut selection = Selection::default();
        if session.modifiers.shift || session.modifiers.control {
            selection.shapes = session.selection().shapes.clone();
        }
        selection.toggle(Selection::of_shapes([id]));
        session.journal.commit();
        session.journal.select(selection);
        if !session.tool.draws() {
            session.choose_tool(Tool::Select);
        }
    }
    if response.double_clicked() {
        session.frame(true);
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

fn snapping(ui: &mut Ui, session: &mut Session) {
    let mut spacing = session.grid_spacing() as f32;
    let snapping = &mut session.snapping;
    row(ui, "Snap to", |ui| {
        ui.checkbox(&mut snapping.to_grid, "Grid");
        ui.checkbox(&mut snapping.to_vertices, "Vertices");
    });
    row(ui, "Grid size", |ui| {
        let speed = f64::from(spacing) / 50.0;
        let is_typed = number(ui, "", &mut spacing, speed, 0.0..=f32::MAX) && spacing > 0.0;
        let mut is_automatic = snapping.spacing.is_none();
        let toggle = ui
            .checkbox(&mut is_automatic, "Auto")
            .on_hover_text("Follow the zoom");
        if is_typed || toggle.changed() {
            // Through its digits, so that ten cells of 0.1 make 1.
            let exact = spacing.to_string().parse().ok();
            snapping.spacing = exact.filter(|_| is_typed || !is_automatic);
        }
    });
}

fn overlays(ui: &mut Ui, session: &mut Session) {
    let overlays = &mut session.overlays;
    ui.columns_const(|[left, right]| {
        left.checkbox(&mut overlays.triangles, "Triangles");
        left.checkbox(&mut overlays.dual_tree, "Dual tree");
        left.checkbox(&mut overlays.reflex_vertices, "Reflex vertices");
        right.checkbox(&mut overlays.grid, "Grid");
        right.checkbox(&mut overlays.blind_spots, "Blind spots");
        right.checkbox(&mut overlays.named_points, "Named points");
    });
}

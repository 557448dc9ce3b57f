//! The side panel: the list, and under it the settings of the tool, the selection and the view.

use bevy_egui::egui::{self, Ui};

use super::faults::Reports;
use super::list::List;
use super::number::{POSITIVE, number};
use super::widgets::{folded_section, row, section};
use super::{advanced, inspector, reference, tool_panel};
use crate::editor::actions::Command;
use crate::editor::hand::Tool;
use crate::editor::session::Session;

pub fn show(ui: &mut Ui, session: &mut Session, reports: &Reports, list: &mut List) {
    ui.add_space(8.0);
    list.show(ui, session, reports);
    let area = egui::ScrollArea::vertical().id_salt(Command::Use(session.tool).label());
    area.auto_shrink(false).show(ui, |ui| {
        // Room for the scroll bar.
        ui.set_max_width(ui.available_width() - 6.0);
        tool_panel::show(ui, session);
        match (session.tool, session.selection().is_empty()) {
            (Tool::Path | Tool::Play, _) => {}
            (_, false) => section(ui, "Selection", |ui| inspector::show(ui, session, reports)),
            (Tool::Select, true) => section(ui, "Level", |ui| inspector::level(ui, session)),
            _ => {}
        }
        if session.document().extras.editor.reference.is_some() {
            section(ui, "Reference picture", |ui| reference::panel(ui, session));
        }
        section(ui, "View", |ui| view(ui, session));
        folded_section(ui, "Advanced", |ui| advanced::show(ui, session, reports));
    });
}

fn view(ui: &mut Ui, session: &mut Session) {
    let mut spacing = session.grid_spacing() as f32;
    let snapping = &mut session.snapping;
    row(ui, "Snap to", |ui| {
        ui.checkbox(&mut snapping.to_grid, "Grid");
        ui.checkbox(&mut snapping.to_vertices, "Corners");
    });
    row(ui, "Grid size", |ui| {
        let speed = f64::from(spacing) / 50.0;
        let is_typed = number(ui, "", &mut spacing, speed, POSITIVE);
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
    let overlays = &mut session.overlays;
    ui.columns_const(|[left, right]| {
        left.checkbox(&mut overlays.grid, "Grid");
        left.checkbox(&mut overlays.triangles, "Triangles");
        right.checkbox(&mut overlays.blind_spots, "Blind spots");
        right.checkbox(&mut overlays.named_points, "Named points");
    });
}

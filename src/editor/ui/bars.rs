//! The menus and tools at the top, and the status line at the bottom.

use bevy_egui::egui::{self, Align, Color32, Layout, RichText, Shape, Stroke, Ui, vec2};

use super::theme;
use super::widgets::{command_button, measure};
use crate::editor::command::Command::{self, *};
use crate::editor::session::{Notice, Session};
use crate::editor::tools::{Gesture, Hit, Mark, Tool};

const MENUS: &[(&str, &[&[Command]])] = &[
    ("File", &[&[New, Open, Import], &[Save, SaveAs], &[Quit]]),
    (
        "Edit",
        &[
            &[Undo, Redo],
            &[SelectAll, Duplicate, Delete],
            &[Merge, Carve],
            &[ToFront, ToBack],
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
        for tool in Tool::ALL {
            tool_button(ui, session, tool);
        }
        ui.add(egui::Separator::default().spacing(18.0));
        for command in [Undo, Redo] {
            let button = egui::Button::new(command.label());
            command_button(ui, session, command, button).on_hover_text(command.key());
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            command_button(ui, session, Keys, egui::Button::new("Keys")).on_hover_text(Keys.key());
            ui.add(egui::Separator::default().spacing(18.0));
            if session.journal.has_unsaved_changes() {
                ui.colored_label(theme::HOVER, " • unsaved");
            } else if session.storage.is_import() {
                ui.weak(" • imported");
            }
            let name = ui.add(egui::Label::new(session.storage.file_name()).truncate());
            if let Some(path) = session.storage.path() {
                name.on_hover_text(path.display().to_string());
            }
        });
    });
}

fn menu(ui: &mut Ui, session: &mut Session, groups: &[&[Command]]) {
    ui.set_min_width(200.0);
    for (index, group) in groups.iter().enumerate() {
        if index > 0 {
            ui.separator();
        }
        for &command in *group {
            let button = egui::Button::new(command.label()).shortcut_text(command.key());
            command_button(ui, session, command, button);
        }
    }
}

fn tool_button(ui: &mut Ui, session: &mut Session, tool: Tool) {
    let command = Use(tool);
    // The spaces leave room for the icon.
    let button = egui::Button::new(format!("      {}", command.label()));
    let response = command_button(ui, session, command, button.selected(session.tool == tool));
    icon(
        ui.painter(),
        response.rect.left_center() + vec2(15.0, 0.0),
        tool,
    );
    response.on_hover_text(format!("{} ({})", purpose(tool), command.key()));
}

fn purpose(tool: Tool) -> &'static str {
    match tool {
        Tool::Select => "Select and move vertices, edges and polygons",
        Tool::Polygon => "Draw a new polygon",
        Tool::Hole => "Cut a hole or a notch",
        Tool::Path => "Find the shortest path",
        Tool::Guards => "Place guards and see their blind spots",
    }
}

fn icon(painter: &egui::Painter, middle: egui::Pos2, tool: Tool) {
    let stroke = Stroke::new(1.3, theme::TEXT);
    let at = |points: &[[i8; 2]]| -> Vec<_> {
        (points
            .iter()
            .map(|&[x, y]| middle + vec2(x.into(), y.into())))
        .collect()
    };
    let ring = |points| _ = painter.add(Shape::closed_line(at(points), stroke));
    match tool {
        Tool::Select => ring(&[[-4, -6], [5, 2], [0, 2], [-4, 6]]),
        Tool::Polygon => ring(&[[-6, -2], [0, -6], [6, -2], [4, 5], [-4, 5]]),
        Tool::Hole => {
            ring(&[[-6, -6], [6, -6], [6, 6], [-6, 6]]);
            ring(&[[0, -3], [3, 0], [0, 3], [-3, 0]]);
        }
        Tool::Path => {
            let line = at(&[[-5, 5], [-3, -2], [3, 2], [5, -5]]);
            painter
                .extend([line[0], line[3]].map(|end| Shape::circle_filled(end, 2.2, theme::TEXT)));
            painter.line(line, stroke);
        }
        Tool::Guards => {
            ring(&[
                [-7, 0],
                [-4, -3],
                [0, -4],
                [4, -3],
                [7, 0],
                [4, 3],
                [0, 4],
                [-4, 3],
            ]);
            painter.circle_filled(middle, 2.2, theme::TEXT);
        }
    }
}

pub fn status(ui: &mut Ui, session: &Session) {
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        if let Some(place) = position(session) {
            let [x, y] = place.map(|value| measure(value, session.scale()));
            ui.weak(format!("x {x}   y {y}"));
        }
        let (text, color): (&str, Color32) = match &session.notice {
            Some(Notice::Done(text)) => (text, theme::GOOD_TEXT),
            Some(Notice::Refused(text)) => (text, theme::WARNING_TEXT),
            None => (hint(session), theme::FAINT),
        };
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

fn hint(session: &Session) -> &'static str {
    match (session.tool, session.gesture, session.hover) {
        (_, Gesture::Move(_), _) => {
            "Shift, X or Y locks to an axis  ·  Ctrl does not snap  ·  Esc puts it back"
        }
        (_, Gesture::Box { .. }, _) => {
            "Let go to select what is in the box  ·  Shift adds to the selection"
        }
        (_, Gesture::Rectangle { .. }, _) => "Let go to make the rectangle  ·  Esc cancels",
        (Tool::Polygon | Tool::Hole, ..) if !session.sketch.is_empty() => {
            "Enter or the first corner closes  ·  Backspace takes a corner back  ·  Shift locks to an axis  ·  Esc cancels"
        }
        (Tool::Polygon, ..) => {
            "Click each corner of a new polygon, or drag a rectangle  ·  Esc goes back to Select"
        }
        (Tool::Hole, ..) => {
            "Click each corner of a hole, or drag a rectangle  ·  Across a wall it carves a notch"
        }
        (_, _, Some(Hit::Mark(Mark::SuggestedGuard(_)))) => "Click to pin this guard",
        (_, _, Some(Hit::Mark(_))) => "Drag to move it  ·  Right-click removes it",
        (Tool::Path, ..) if session.path.ends.len() == 1 => "Click the goal",
        (Tool::Path, ..) => "Click the start of a path, then its goal  ·  Right-click clears",
        (Tool::Guards, ..) => "Click to pin a guard  ·  Solve, in the panel, places the rest",
        (_, _, Some(Hit::Vertex(_))) => {
            "Drag to move the vertex  ·  Right-click removes it  ·  Shift+click adds it to the selection"
        }
        (_, _, Some(Hit::Edge(..))) => "Click to insert a vertex  ·  Drag to move the edge",
        (_, _, Some(Hit::Fill(_))) => {
            "Click to select the polygon  ·  Drag to move it  ·  Shift+drag selects in a box"
        }
        (_, _, Some(Hit::Hole(..))) => "Click to select the hole  ·  Drag to move it",
        _ if session.can_move_camera => {
            "Drag selects in a box  ·  Right-drag pans  ·  The wheel zooms  ·  Home frames all  ·  F1 lists the keys"
        }
        _ => "Drag selects in a box  ·  F1 lists the keys",
    }
}

//! What the selected polygons are to a game, and their curves.

use std::sync::Arc;

use bevy_egui::egui::{self, Ui};

use crate::editor::document::{Shape, VertexId};
use crate::editor::session::Session;
use crate::editor::ui::number::{NOT_NEGATIVE, POSITIVE, number};
use crate::editor::ui::tool_panel;
use crate::editor::ui::widgets::{agreed, choice, flag, row};
use crate::files::Role;
use crate::files::editing::Drawing;
use crate::live::Blocks;

/// The selected shapes or, with nothing selected, all.
fn chosen(session: &Session) -> impl Iterator<Item = &Shape> {
    let (selection, shapes) = (session.selection(), session.document().shapes.iter());
    (shapes.filter(|(id, _)| selection.is_empty() || selection.shapes.contains(id)))
        .map(|(_, shape)| &**shape)
}

/// What the chosen shapes agree on, if they do.
pub fn common<T: PartialEq>(session: &Session, read: impl Fn(&Shape) -> T) -> Option<T> {
    agreed(chosen(session).map(read))
}

/// Changes the chosen shapes.
pub fn set(session: &mut Session, step: &'static str, change: impl Fn(&mut Shape)) {
    session.journal.edit(step, |level, selection| {
        for (id, shape) in &mut level.shapes {
            if selection.is_empty() || selection.shapes.contains(id) {
                change(Arc::make_mut(shape));
            }
        }
    });
}

pub fn show(ui: &mut Ui, session: &mut Session) {
    let Some(first) = chosen(session).next().cloned() else {
        return;
    };
    let roles = [
        (Role::Floor, "Floor"),
        (Role::Obstacle, "Obstacle"),
        (Role::Area, "Cost area"),
        (Role::Decoration, "Decoration"),
    ];
    let role = common(session, |shape| shape.role);
    if let Some(role) = choice(ui, "Role", role, &roles) {
        set(session, "Set role", |shape| shape.set_role(role));
    }
    match role {
        Some(Role::Obstacle) => blocks(ui, session),
        Some(Role::Area) => row(ui, "Cost", |ui| {
            let mut cost = first.cost.unwrap_or(1.0);
            if number(ui, "×  ", &mut cost, 0.02, POSITIVE) {
                set(session, "Set cost", |shape| {
                    shape.cost = Some(cost).filter(|&cost| cost != 1.0)
                });
            }
            ui.weak(common(session, |shape| shape.cost).map_or("Mixed", |_| "to cross it"));
        }),
        _ => {}
    }
    row(ui, "Colour", |ui| {
        let mut color = first.shown_color();
        if ui
            .color_edit_button_srgba_unmultiplied(&mut color)
            .changed()
        {
            set(session, "Set colour", |shape| shape.color = Some(color));
        }
        let has_own = chosen(session).any(|shape| shape.color.is_some());
        if ui
            .add_enabled(has_own, egui::Button::new("Default"))
            .clicked()
        {
            set(session, "Set colour", |shape| shape.color = None);
        }
        if common(session, Shape::shown_color).is_none() {
            ui.weak("Mixed");
        }
    });
    curves(ui, session, &first);
}

fn blocks(ui: &mut Ui, session: &mut Session) {
    let old = common(session, |shape| shape.blocks);
    let new = if common(session, Shape::is_door) == Some(true) {
        let is_open = old.map(|blocks| blocks == Blocks::Nothing);
        let is_open = row(ui, "Door", |ui| {
            flag(ui, "Open", is_open, "An open door blocks nothing")
        });
        is_open.map(|is_open| {
            if is_open {
                Blocks::Nothing
            } else {
                Blocks::Both
            }
        })
    } else {
        let kinds = [
            (Blocks::Both, "Walking and sight"),
            (Blocks::Walking, "Walking, like a table"),
            (Blocks::Sight, "Sight, like a curtain"),
            (Blocks::Nothing, "Nothing"),
        ];
        choice(ui, "Blocks", old, &kinds)
    };
    if let Some(blocks) = new {
        set(session, "Set what it blocks", |shape| shape.blocks = blocks);
    }
}

fn curves(ui: &mut Ui, session: &mut Session, first: &Shape) {
    let (scale, selection) = (session.scale(), session.selection().clone());
    let drawn = first.drawn.as_ref().map(|drawn| &drawn.drawing);
    if let Some(mut width) = drawn
        .and_then(|drawing| drawing.width)
        .filter(|_| common(session, Shape::is_line).is_some())
        && row(ui, "Width", |ui| {
            number(ui, "", &mut width, scale / 2.0, POSITIVE)
        })
    {
        set(session, "Set width", |shape| {
            shape.set_drawing(Drawing {
                width: Some(width),
                ..shape.drawing()
            })
        });
    }
    // A plain square is far more often a room than a regular polygon.
    let corners = first.corners().point_count();
    let is_alone = selection.shapes.len() == 1 && selection.vertices.is_empty();
    let may_be_regular = is_alone && corners <= crate::editor::document::MOST_SIDES as usize;
    let id = ui.id().with("is regular");
    let was_regular = ui.data(|data| data.get_temp(id)) == Some(true);
    let regular = may_be_regular
        .then(|| first.drawing().as_regular())
        .flatten();
    if let Some((center, rim, mut sides)) =
        regular.filter(|(.., sides)| *sides != Some(4) || was_regular)
    {
        ui.data_mut(|data| data.insert_temp(id, true));
        let mut radius = center.distance(rim);
        if tool_panel::sides(ui, &mut sides)
            | row(ui, "Radius", |ui| {
                number(ui, "", &mut radius, scale, POSITIVE)
            })
        {
            let rim = center + (rim - center).normalize_or_zero() * radius;
            set(session, "Set radius or sides", |shape| {
                shape.set_drawing(Drawing::regular(center, rim, sides))
            });
        }
        if sides.is_none() {
            return;
        }
    }
    let Some(&shape) = selection.shapes.first() else {
        return;
    };
    let rings = drawn
        .into_iter()
        .flat_map(|drawing| drawing.rings.iter().enumerate());
    let corners = rings.flat_map(|(ring, corners)| {
        corners
            .iter()
            .enumerate()
            .map(move |(index, corner)| (ring, index, corner))
    });
    let carried =
        corners.filter(|&(ring, index, _)| selection.carries(VertexId { shape, ring, index }));
    let mut radius = carried
        .map(|(.., corner)| corner.radius)
        .fold(0.0, f32::max);
    row(ui, "Rounding", |ui| {
        if number(ui, "", &mut radius, scale / 2.0, NOT_NEGATIVE) {
            (session.journal).edit("Round", |level, chosen| {
                level.edit_corners(chosen, |corner| corner.radius = radius)
            });
        }
        ui.weak("of the corners");
    });
}

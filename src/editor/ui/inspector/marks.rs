//! The settings of the selected guards, links and routes.

use bevy_egui::egui::Ui;

use crate::editor::document::is_closed;
use crate::editor::session::Session;
use crate::editor::ui::guard_panel::cone_and_range;
use crate::editor::ui::number::{ANY, NOT_NEGATIVE, number, optional};
use crate::editor::ui::widgets::{flag, row};
use crate::files::editing::MarkId;

/// Shows the first mark's settings, if all are of its kind. One that is changed is changed in all.
pub fn show(ui: &mut Ui, session: &mut Session) {
    let marks = &session.selection().marks;
    match (marks.first().copied(), marks.last()) {
        (Some(MarkId::Guard(first)), Some(MarkId::Guard(_))) => guards(ui, session, first),
        (Some(MarkId::Link(first)), Some(MarkId::Link(_))) => links(ui, session, first),
        (Some(route @ MarkId::Route(_)), _) if marks.len() == 1 => closing(ui, session, route),
        _ => {}
    }
}

fn take_changed<T: PartialEq + Copy>(field: &mut T, old: T, new: T) {
    if old != new {
        *field = new;
    }
}

fn guards(ui: &mut Ui, session: &mut Session, first: usize) {
    let old = session.document().extras.guard_view(first);
    let mut new = old;
    cone_and_range(ui, session, &mut new.cone_degrees, &mut new.range);
    let mut facing = old.facing_degrees.unwrap_or(0.0);
    if old.cone_degrees.is_some() && row(ui, "Facing", |ui| number(ui, "", &mut facing, 1.0, ANY)) {
        new.facing_degrees = Some(facing);
    }
    if new != old {
        session
            .journal
            .edit("Set the guard's view", |level, chosen| {
                for &mark in &chosen.marks {
                    let MarkId::Guard(guard) = mark else { continue };
                    level.edit_view(guard, |view| {
                        take_changed(&mut view.cone_degrees, old.cone_degrees, new.cone_degrees);
                        take_changed(&mut view.range, old.range, new.range);
                        take_changed(
                            &mut view.facing_degrees,
                            old.facing_degrees,
                            new.facing_degrees,
                        );
                    });
                }
            });
    }
}

fn links(ui: &mut Ui, session: &mut Session, first: usize) {
    let Some(old) = session.document().extras.links.get(first).cloned() else {
        return;
    };
    let (mut new, scale) = (old.clone(), session.scale());
    row(ui, "Leads", |ui| {
        ui.checkbox(&mut new.two_way, "Both ways");
        ui.checkbox(&mut new.enabled, "Usable");
    });
    row(ui, "Cost", |ui| {
        optional(ui, &mut new.cost, "Its length", 0.0, scale, NOT_NEGATIVE)
    });
    if new != old {
        session.journal.edit("Set the link", |level, chosen| {
            let links = level.extras_mut().links.iter_mut().enumerate();
            for (_, link) in links.filter(|(index, _)| chosen.marks.contains(&MarkId::Link(*index)))
            {
                take_changed(&mut link.two_way, old.two_way, new.two_way);
                take_changed(&mut link.enabled, old.enabled, new.enabled);
                take_changed(&mut link.cost, old.cost, new.cost);
            }
        });
    }
}

fn closing(ui: &mut Ui, session: &mut Session, route: MarkId) {
    let was_closed = is_closed(&session.document().mark_points(route));
    let purpose = "An open route is walked there and back";
    if let Some(closes) = row(ui, "Route", |ui| {
        flag(ui, "Closed", Some(was_closed), purpose)
    }) {
        session.journal.step("Open or close the route", |level, _| {
            level.edit_mark_points(route, |points| match closes {
                true => points.push(points[0]),
                false => _ = points.pop(),
            });
        });
    }
}

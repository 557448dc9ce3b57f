//! The settings of new guards, and what the planner has found.

use bevy_egui::egui::{self, Ui};

use super::number::{NOT_NEGATIVE, POSITIVE, number, optional};
use super::theme;
use super::widgets::{choice, count, row};
use crate::editor::analysis::{Method, Watch};
use crate::editor::document::{Item, Selection};
use crate::editor::session::Session;
use crate::files::editing::{MarkId, NewGuards};
use crate::guards::Stand;

const MOST_PATROLS: f32 = 32.0;

pub fn guards(ui: &mut Ui, session: &mut Session) {
    sight(ui, session);
    let stands = [
        (Stand::Anywhere, "Anywhere"),
        (Stand::Walls, "On walls"),
        (Stand::Vertices, "In corners"),
    ];
    let stand = session.document().extras.editor.new_guards.stand;
    if let Some(stand) = choice(ui, "Stand", Some(stand), &stands) {
        set(session, |kind| kind.stand = stand);
    }
    share(ui, session);
    ui.horizontal(|ui| {
        let purpose = "Add as few guards as will see that much, and again after every edit";
        method_button(ui, session, "Solve", Method::Fewest, purpose);
        keep_button(ui, session, "Pin all");
        ui.menu_button("More…", |ui| {
            let purpose = "The textbook's quick way: a guard on every third corner";
            method_button(
                ui,
                session,
                "Solve by three-colouring",
                Method::ThreeColoring,
                purpose,
            );
            if ui.button("Remove all pinned guards").clicked() {
                let marks = (0..session.document().extras.guards.len()).map(MarkId::Guard);
                let items = marks.map(Item::Mark);
                let guards = Selection::of(items.filter(|&item| session.document().is_free(item)));
                session.remove("Remove guards", guards);
            }
        });
    });
    outcome(ui, session);
}

pub fn patrols(ui: &mut Ui, session: &mut Session) {
    ui.weak("Click the stops of a round, or have rounds planned. Shut doors count as walls.");
    agent_radius(ui, session);
    share(ui, session);
    let id = ui.id().with("patrols");
    let mut guards = ui.data(|data| data.get_temp(id)).unwrap_or(1.0_f32);
    if row(ui, "Guards", |ui| {
        number(ui, "", &mut guards, 0.05, 1.0..=MOST_PATROLS)
    }) {
        ui.data_mut(|data| data.insert_temp(id, guards.round()));
        if let Method::Patrols(count) = &mut session.guards.method {
            *count = guards.round() as usize;
        }
    }
    ui.horizontal(|ui| {
        let purpose = "Find short rounds from which guards who look all around see that much";
        method_button(
            ui,
            session,
            "Plan",
            Method::Patrols(guards.round() as usize),
            purpose,
        );
        keep_button(ui, session, "Keep");
    });
    if matches!(session.guards.method, Method::Patrols(_)) {
        outcome(ui, session);
    }
}

pub fn agent_radius(ui: &mut Ui, session: &mut Session) {
    let mut radius = session.document().extras.editor.agent_radius;
    row(ui, "Radius", |ui| {
        if number(ui, "", &mut radius, session.scale() / 4.0, NOT_NEGATIVE) {
            (session.journal).edit("Set the agents' radius", |level, _| {
                level.extras_mut().editor.agent_radius = radius
            });
        }
        ui.weak("of an agent");
    });
}

/// How far and how wide new guards see.
pub fn sight(ui: &mut Ui, session: &mut Session) {
    let mut kind = session.document().extras.editor.new_guards;
    if cone_and_range(ui, session, &mut kind.cone_degrees, &mut kind.range) {
        set(session, |old| *old = kind);
    }
}

/// Returns whether either changed.
pub fn cone_and_range(
    ui: &mut Ui,
    session: &Session,
    cone: &mut Option<f32>,
    range: &mut Option<f32>,
) -> bool {
    let scale = session.scale();
    let first_range = (160.0 * scale).log2().round().exp2() as f32;
    row(ui, "Cone", |ui| {
        optional(ui, cone, "All around", 90.0, 1.0, 1.0..=360.0)
    }) | row(ui, "Range", |ui| {
        optional(ui, range, "No limit", first_range, scale, POSITIVE)
    })
}

fn share(ui: &mut Ui, session: &mut Session) {
    let kind = session.document().extras.editor.new_guards;
    let mut percent = 100.0 * kind.share_in(session.document());
    row(ui, "Must see", |ui| {
        if number(ui, "", &mut percent, 0.2, 1.0..=100.0) {
            set(session, |kind| kind.share = Some(percent / 100.0));
        }
        ui.weak("% of the floor");
    });
}

fn set(session: &mut Session, change: impl FnOnce(&mut NewGuards)) {
    (session.journal).edit("Set the kind of guard", |level, _| {
        change(&mut level.extras_mut().editor.new_guards)
    });
}

fn method_button(ui: &mut Ui, session: &mut Session, label: &str, method: Method, purpose: &str) {
    let is_on = session.guards.method == method;
    if ui
        .add(egui::Button::new(label).selected(is_on))
        .on_hover_text(purpose)
        .clicked()
    {
        session.guards.method = if is_on { Method::PinnedOnly } else { method };
    }
}

fn keep_button(ui: &mut Ui, session: &mut Session, label: &str) {
    let button = ui.add_enabled(session.has_suggestions(), egui::Button::new(label));
    if button
        .on_hover_text("Make them part of the level. Saving does so too")
        .clicked()
    {
        session.keep_suggestions();
    }
}

fn outcome(ui: &mut Ui, session: &mut Session) {
    let tool = &session.guards;
    let progress = tool
        .progress()
        .filter(|_| tool.method != Method::PinnedOnly);
    match tool.outcome() {
        Some(Ok(watch)) => findings(ui, session, watch, progress.is_some()),
        _ if tool.progress().is_some() => _ = ui.weak("Working…"),
        Some(Err(why)) => _ = ui.colored_label(theme::WARNING_TEXT, format!("No answer: {why}")),
        None => _ = ui.weak("Click a floor to pin a guard there, or press Solve."),
    }
    if let Some(progress) = progress {
        ui.horizontal(|ui| {
            if ui
                .button("Stop")
                .on_hover_text("Keep the best answer so far")
                .clicked()
            {
                session.guards.stop();
            }
            ui.add(egui::ProgressBar::new(progress).desired_height(6.0));
        });
    }
}

fn findings(ui: &mut Ui, session: &Session, watch: &Watch, is_searching: bool) {
    let pinned = session.document().extras.guards.len();
    let verdict = match (watch.is_fewest, is_searching) {
        (true, _) => ", the fewest possible",
        (_, true) => " so far",
        _ => "",
    };
    ui.label(match session.guards.method {
        Method::PinnedOnly => count(pinned, "pinned guard", "pinned guards"),
        Method::Patrols(_) => format!(
            "{pinned} pinned and {}",
            count(watch.patrols.len(), "round", "rounds")
        ),
        _ => format!(
            "{pinned} pinned and {} added{verdict}",
            watch.suggested.len()
        ),
    });
    match watch.seen_share {
        _ if watch.is_complete => _ = ui.colored_label(theme::GOOD_TEXT, "They see everything"),
        Some(share) => {
            let percent = (share * 100.0).clamp(0.0, 99.9);
            ui.colored_label(theme::HOVER, format!("They see {percent:.1}% of the floor"));
        }
        None => {}
    }
    if !watch.astray.is_empty() {
        let astray = count(watch.astray.len(), "guard is", "guards are");
        ui.colored_label(theme::WARNING_TEXT, format!("{astray} not on a floor"));
    }
}

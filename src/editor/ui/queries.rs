//! The panels of the path and guard tools.

use bevy_egui::egui::{self, Ui};

use super::theme;
use super::widgets::{choice, count, measure, number, row};
use crate::editor::analysis::Method;
use crate::editor::session::Session;

pub fn path(ui: &mut Ui, session: &mut Session) {
    let scale = session.scale();
    let tool = &mut session.path;
    row(ui, "Radius", |ui| {
        number(ui, "", &mut tool.radius, scale / 4.0, 0.0..=f32::MAX);
        ui.weak("of the agent");
    });
    match tool.route().map(|route| &route.path) {
        Some(Ok((points, length))) => {
            let turns = count(points.len().saturating_sub(2), "turn", "turns");
            let length = measure(f64::from(*length), scale);
            ui.colored_label(theme::GOOD_TEXT, format!("Length {length}, with {turns}"))
        }
        Some(Err(why)) => ui.colored_label(theme::WARNING_TEXT, format!("No path: {why}")),
        None => ui.weak("Click a start and a goal on a floor. The path then follows every edit."),
    };
    if ui
        .add_enabled(!tool.ends.is_empty(), egui::Button::new("Clear"))
        .clicked()
    {
        tool.ends.clear();
    }
}

pub fn guards(ui: &mut Ui, session: &mut Session) {
    let scale = session.scale();
    let tool = &mut session.guards;
    let methods = [
        (Method::PinnedOnly, "None"),
        (Method::Fewest, "The fewest"),
        (Method::ThreeColoring, "By three-colouring"),
    ];
    choice(ui, "Add guards", &mut tool.method, &methods);
    row(ui, "Range", |ui| {
        let mut is_limited = tool.range.is_some();
        if ui.checkbox(&mut is_limited, "Limited").changed() {
            tool.range = is_limited.then_some((200.0 * scale).log2().round().exp2() as f32);
        }
        if let Some(range) = &mut tool.range {
            number(ui, "", range, scale, 0.0..=f32::MAX);
        }
    });
    buttons(ui, session);
    outcome(ui, session);
}

fn buttons(ui: &mut Ui, session: &mut Session) {
    let suggested = session.guards.suggested().to_vec();
    let is_solving = session.guards.method == Method::Fewest;
    ui.horizontal(|ui| {
        let solve = ui.add(egui::Button::new("Solve").selected(is_solving));
        if solve
            .on_hover_text("Add the fewest guards that see everything, and again after every edit")
            .clicked()
        {
            session.guards.method = if is_solving {
                Method::PinnedOnly
            } else {
                Method::Fewest
            };
        }
        let pin = ui.add_enabled(!suggested.is_empty(), egui::Button::new("Pin all"));
        if pin.on_hover_text("Only pinned guards are saved").clicked() {
            (session.journal).step("Pin guards", |level, _| {
                level.extras_mut().guards.extend(&suggested)
            });
            session.guards.method = Method::PinnedOnly;
        }
        let has_pins = !session.document().extras.guards.is_empty();
        if ui
            .add_enabled(has_pins, egui::Button::new("Remove pins"))
            .clicked()
        {
            (session.journal).step("Remove guards", |level, _| {
                level.extras_mut().guard_views.clear();
                level.extras_mut().guards.clear()
            });
        }
    });
}

fn outcome(ui: &mut Ui, session: &Session) {
    let tool = &session.guards;
    match tool.outcome() {
        Some(Ok(watch)) => {
            let (pinned, added) = (
                session.document().extras.guards.len(),
                watch.suggested.len(),
            );
            let bound = match watch.lower_bound {
                Some(bound) if bound >= added => ", proven the fewest".to_owned(),
                Some(bound) => format!("; it takes at least {bound}"),
                None => String::new(),
            };
            ui.label(format!("{pinned} pinned and {added} added{bound}"));
            if watch.is_complete {
                ui.colored_label(theme::GOOD_TEXT, "They see everything");
            } else {
                let percent = (watch.seen_fraction() * 100.0).clamp(0.0, 99.9);
                ui.colored_label(theme::HOVER, format!("They see {percent:.1}% of the floor"));
            }
            if !watch.astray.is_empty() {
                let astray = count(watch.astray.len(), "guard is", "guards are");
                ui.colored_label(theme::WARNING_TEXT, format!("{astray} not on a floor"));
            }
        }
        _ if tool.progress().is_some() => {}
        Some(Err(why)) => _ = ui.colored_label(theme::WARNING_TEXT, why),
        None => _ = ui.weak("Click a floor to pin a guard there, or press Solve."),
    }
    if let Some(progress) = tool.progress().filter(|_| tool.method == Method::Fewest) {
        ui.horizontal(|ui| {
            if ui
                .button("Stop")
                .on_hover_text("Keep the best answer so far")
                .clicked()
            {
                tool.stop();
            }
            ui.add(egui::ProgressBar::new(progress).desired_height(6.0));
        });
    }
}

//! All that the editor draws: its panels, and its marks on the level.

mod advanced;
mod bars;
mod canvas;
mod dialogs;
mod faults;
mod guard_panel;
mod hints;
mod inspector;
mod list;
mod number;
mod overlay;
mod pen;
mod reference;
mod side;
mod theme;
mod tool_panel;
mod toolbar;
mod widgets;

use bevy::prelude::*;
use bevy_egui::input::absorb_bevy_input_system;
use bevy_egui::{
    EguiContexts, EguiGlobalSettings, EguiInputSet, EguiPreUpdateSet, EguiPrimaryContextPass,
    PrimaryEguiContext, egui,
};
use faults::{Reports, Results};
pub use overlay::add_overlay;

use super::camera::Cameras;
use super::hand::{Gesture, Tool};
use super::input::PanelClaims;
use super::scene::Links;
use super::session::{Notice, Session};
use super::{LevelEditor, is_enabled};
use crate::plugin::PendingTriangulation;

const TOP_BAR: f32 = 40.0;
const STATUS_BAR: f32 = 26.0;
const TOOLBAR: f32 = 104.0;
const SIDE_PANEL: f32 = 272.0;

/// What the panels keep between frames.
#[derive(Default)]
struct Panels {
    list: list::List,
    chooser: dialogs::FileChooser,
    reference: reference::ReferenceTexture,
}

pub fn plugin(app: &mut App) {
    let has_egui = resource_exists::<bevy_egui::input::EguiWantsInput>;
    app.add_systems(EguiPrimaryContextPass, show.run_if(is_enabled))
        .add_systems(
            PreUpdate,
            (replace_lost_context.run_if(resource_exists::<EguiGlobalSettings>))
                .before(EguiPreUpdateSet::InitContexts),
        )
        .add_systems(
            PreUpdate,
            // The game, too, is deaf to clicks and typing in the panel.
            (absorb_bevy_input_system.run_if(is_enabled).run_if(has_egui))
                .after(EguiInputSet::WriteEguiEvents)
                .in_set(EguiPreUpdateSet::ProcessInput),
        );
}

/// `bevy_egui` gives its context to the first camera only, which a game may despawn.
fn replace_lost_context(
    mut commands: Commands,
    settings: Res<EguiGlobalSettings>,
    contexts: Query<(), With<PrimaryEguiContext>>,
    cameras: Cameras,
    mut has_had_one: Local<bool>,
) {
    *has_had_one |= !contexts.is_empty();
    if *has_had_one
        && contexts.is_empty()
        && settings.auto_create_primary_context
        && let Some(camera) = cameras.chosen()
    {
        commands.entity(camera).insert(PrimaryEguiContext);
    }
}

fn show(
    mut contexts: EguiContexts,
    mut editor: ResMut<LevelEditor>,
    mut claims: ResMut<PanelClaims>,
    links: Res<Links>,
    results: Results,
    pending: Query<(), With<PendingTriangulation>>,
    mut panels: Local<Panels>,
) {
    let Ok(context) = contexts.ctx_mut() else {
        return;
    };
    let reports = Reports {
        links: &links,
        results: &results,
    };
    let session = &mut editor.session;

    // The context may be the game's too.
    let games_style = context.global_style();
    context.set_global_style(theme::style());
    // A field must take its value before the click that leaves it changes the selection.
    let leave_fields_on = |when| {
        context.options_mut(|options| {
            std::mem::replace(&mut options.input_options.surrender_focus_on, when)
        })
    };
    let games_habit = leave_fields_on(egui::SurrenderFocusOn::Presses);
    lay_out(context, session, &reports, &mut panels);
    leave_fields_on(games_habit);
    context.set_global_style(games_style);

    let was_typing = claims.keyboard;
    *claims = claims_of(context);
    // A step made in the panel lasts while a value is dragged or typed.
    let has_let_go = context.input(|input| input.pointer.any_released());
    if session.gesture == Gesture::Idle && !claims.keyboard && (has_let_go || was_typing) {
        session.journal.commit();
    }
    let is_busy = !pending.is_empty()
        || session.path.is_busy()
        || session.walls.is_busy()
        || session.guards.progress().is_some()
        || session.tool == Tool::Play
        || session
            .storage
            .preview
            .as_ref()
            .is_some_and(|preview| preview.is_busy());
    let has_input = context.input(|i| {
        i.events
            .iter()
            .any(|e| !matches!(e, egui::Event::ModifiersChanged(_)))
    });
    if is_busy || has_input || session.wants_framing || links.lag_behind(session) {
        context.request_repaint();
    }
}

fn lay_out(context: &egui::Context, session: &mut Session, reports: &Reports, panels: &mut Panels) {
    let screen = context.content_rect();
    let (top, rest) = screen.split_top_bottom_at_y(screen.top() + TOP_BAR);
    let (rest, status) = rest.split_top_bottom_at_y(screen.bottom() - STATUS_BAR);
    let (tools, rest) = rest.split_left_right_at_x(screen.left() + TOOLBAR);
    let (canvas, side) = rest.split_left_right_at_x(screen.right() - SIDE_PANEL);
    if !canvas.is_positive() {
        return;
    }
    session.canvas = Some(from_egui(canvas));

    number::was_escape_pressed(context);
    if !session.pointer_on_canvas && context.input(|input| input.pointer.any_pressed()) {
        session.notice = None;
    }
    panels.reference.keep_up(context, session);
    canvas::paint(context, canvas, session, reports, &panels.reference);
    widgets::dock(context, "tools", tools, |ui| toolbar::show(ui, session));
    widgets::dock(context, "top", top, |ui| bars::top(ui, session));
    widgets::dock(context, "side", side, |ui| {
        side::show(ui, session, reports, &mut panels.list)
    });
    if let Some(why) = number::take_refusal(context) {
        session.notice = Some(Notice::Refused(why));
    }
    widgets::dock(context, "status", status, |ui| bars::status(ui, session));
    dialogs::show(context, session, &mut panels.chooser);
}

fn claims_of(context: &egui::Context) -> PanelClaims {
    let layers = context.memory(|memory| memory.areas().visible_layer_ids());
    let areas = (layers.into_iter())
        .filter(|layer| matches!(layer.order, egui::Order::Middle | egui::Order::Foreground))
        .filter_map(|layer| egui::AreaState::load(context, layer.id))
        .filter(|area| area.interactable)
        .map(|area| from_egui(area.rect()));
    PanelClaims {
        areas: areas.collect(),
        everything: egui::Popup::is_any_open(context),
        keyboard: context.egui_wants_keyboard_input(),
        zoom: Some(context.zoom_factor()),
    }
}

fn from_egui(rect: egui::Rect) -> Rect {
    Rect::new(rect.min.x, rect.min.y, rect.max.x, rect.max.y)
}

//! All that the editor draws: its panels, and its marks on the level.

mod bars;
mod canvas;
mod dialogs;
mod inspector;
mod overlay;
mod pen;
mod queries;
mod side;
mod theme;
mod widgets;

use std::time::Duration;

use bevy::prelude::*;
use bevy_egui::input::absorb_bevy_input_system;
use bevy_egui::{
    EguiContexts, EguiGlobalSettings, EguiInputSet, EguiPreUpdateSet, EguiPrimaryContextPass,
    PrimaryEguiContext, egui,
};
pub use overlay::add_overlay;

use super::camera::Cameras;
use super::document::ShapeId;
use super::input::PanelClaims;
use super::scene::Links;
use super::session::Session;
use super::tools::Gesture;
use super::{LevelEditor, is_enabled};
use crate::error::{Defect, TriangulationError};
use crate::plugin::{PendingTriangulation, PolygonError};
use crate::triangulation::Triangulation;

const TOP_BAR: f32 = 40.0;
const STATUS_BAR: f32 = 26.0;
const SIDE_PANEL: f32 = 272.0;

/// What the plugin has made of each shape.
struct Reports<'a, 'w, 's> {
    links: &'a Links,
    results: &'a Results<'w, 's>,
}

type Results<'w, 's> = Query<
    'w,
    's,
    (
        Option<&'static Triangulation>,
        Option<&'static PolygonError>,
    ),
>;

/// Why a shape was repaired or rejected.
struct Problem {
    words: String,
    place: Option<Vec2>,
    defect: Option<Defect>,
}

impl Reports<'_, '_, '_> {
    fn triangulation(&self, shape: ShapeId) -> Option<&Triangulation> {
        self.results.get(self.links.entity(shape)?).ok()?.0
    }

    fn rebuild_time(&self, shape: ShapeId) -> Option<Duration> {
        self.links.rebuild_time(shape)
    }

    fn problem(&self, shape: ShapeId) -> Option<Problem> {
        let (triangulation, error) = self.results.get(self.links.entity(shape)?).ok()?;
        if let Some(error) = error {
            let defect = match error {
                PolygonError::Outline(TriangulationError::Defect(defect)) => Some(*defect),
                _ => None,
            };
            let words = format!("Rejected: {error}. The last good mesh stays.");
            return Some(Problem {
                words,
                place: error.place(),
                defect,
            });
        }
        let defect = *triangulation?.repaired()?;
        let words = match defect {
            Defect::Crossing { edges: [a, b], .. } => format!("Walls cross: {a} and {b}"),
            Defect::Overlap { edges: [a, b], .. } => {
                format!("Walls run along each other: {a} and {b}")
            }
            Defect::MisplacedRing { ring, .. } => {
                format!("Ring {ring} is outside the polygon, or inside another ring")
            }
        };
        Some(Problem {
            words: format!("{words}. The mesh is repaired."),
            place: Some(defect.place()),
            defect: Some(defect),
        })
    }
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
    lay_out(context, session, &reports);
    context.set_global_style(games_style);

    let was_typing = claims.keyboard;
    *claims = claims_of(context);
    // A step made in the panel lasts while a value is dragged or typed.
    let has_let_go = context.input(|input| input.pointer.any_released());
    if session.gesture == Gesture::Idle && !claims.keyboard && (has_let_go || was_typing) {
        session.journal.commit();
    }
    let is_busy =
        !pending.is_empty() || session.path.is_busy() || session.guards.progress().is_some();
    let has_input = context.input(|i| {
        i.events
            .iter()
            .any(|e| !matches!(e, egui::Event::ModifiersChanged(_)))
    });
    if is_busy || has_input || session.wants_framing || links.lag_behind(session) {
        context.request_repaint();
    }
}

fn lay_out(context: &egui::Context, session: &mut Session, reports: &Reports) {
    let screen = context.content_rect();
    let (top, rest) = screen.split_top_bottom_at_y(screen.top() + TOP_BAR);
    let (rest, status) = rest.split_top_bottom_at_y(screen.bottom() - STATUS_BAR);
    let (canvas, side) = rest.split_left_right_at_x(screen.right() - SIDE_PANEL);
    if !canvas.is_positive() {
        return;
    }
    session.canvas = Some(from_egui(canvas));

    canvas::paint(context, canvas, session, reports);
    widgets::dock(context, "top", top, |ui| bars::top(ui, session));
    widgets::dock(context, "side", side, |ui| side::show(ui, session, reports));
    widgets::dock(context, "status", status, |ui| bars::status(ui, session));
    dialogs::show(context, session);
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

//! The numbers and the controls.

use std::mem::discriminant;

use bevy::prelude::*;
use bevy_egui::{EguiContexts, egui};
use bevy_triangulation::guards::{Goal, Stand};
use bevy_triangulation::prelude::*;
use egui::{Color32, RichText};

use crate::patrol::PatrolOverlay;
use crate::plans::{PLANS, Plan};

pub const WIDTH: f32 = 250.0;
const GOOD: Color32 = Color32::from_rgb(110, 231, 183);
const BAD: Color32 = Color32::from_rgb(252, 129, 129);

const METHODS: [(GuardMethod, &str); 4] = [
    (GuardMethod::Fewest, "Fewest guards on corners"),
    (GuardMethod::Planned, "Planned"),
    (GuardMethod::ThreeColoring, "Three-colouring"),
    (GuardMethod::PinnedOnly, "Pinned guards only"),
];

const HELP: &str = "Drag a wall or a corner.\nClick the floor to add a guard.\n\
    Drag a guard to move and pin it.\nRight-click one to pin or release it.";

pub fn show(
    mut contexts: EguiContexts,
    mut plan: ResMut<Plan>,
    floor: Single<(&mut Guarded, &Guards, &DualTree)>,
    mut gizmos: ResMut<GizmoConfigStore>,
    mut patrol: ResMut<PatrolOverlay>,
) -> Result {
    let (mut guarded, guards, dual) = floor.into_inner();
    let context = contexts.ctx_mut()?;
    let screen = egui::UiBuilder::new().layer_id(egui::LayerId::background());
    let mut ui = egui::Ui::new(
        context.clone(),
        "screen".into(),
        screen.max_rect(context.viewport_rect()),
    );
    let frame = egui::Frame::new()
        .fill(Color32::from_rgb(19, 21, 32))
        .inner_margin(16);
    let panel = egui::Panel::left("guards")
        .resizable(false)
        .exact_size(WIDTH)
        .frame(frame);
    panel.show(&mut ui, |ui| {
        ui.visuals_mut().override_text_color = Some(Color32::from_gray(205));
        ui.spacing_mut().item_spacing.y = 7.0;
        egui::ScrollArea::vertical().show(ui, |ui| {
            figures(ui, guards, dual);
            ui.separator();
            ui.horizontal_wrapped(|ui| {
                ui.spacing_mut().item_spacing.x = 2.0;
                for (index, (name, _)) in PLANS.into_iter().enumerate() {
                    if ui.selectable_label(plan.index == index, name).clicked() {
                        plan.index = index;
                    }
                }
            });
            ui.separator();
            settings(ui, &mut guarded, plan.size());
            ui.separator();
            overlays(
                ui,
                gizmos.config_mut::<GuardGizmos>().1,
                &mut patrol.is_shown,
            );
            ui.separator();
            ui.label(RichText::new(HELP).color(Color32::from_gray(150)));
        });
    });
    Ok(())
}

fn figures(ui: &mut egui::Ui, guards: &Guards, dual: &DualTree) {
    let count = guards.positions().len();
    let title = format!("{count} guard{}", if count == 1 { "" } else { "s" });
    ui.label(RichText::new(title).size(32.0).color(Color32::WHITE));

    let (share, state) = match guards.progress() {
        Some(progress) => (progress.fraction(), "Searching…"),
        None if guards.planner_error().is_some() => (0.0, "No guard can stand there"),
        None if guards.is_optimal() => (1.0, "Proven to be the fewest"),
        None if guards.lower_bound().is_some() => (1.0, "The best found within the budget"),
        None => (0.0, "The solver is off"),
    };
    let color = if guards.is_optimal() {
        GOOD
    } else {
        Color32::from_gray(170)
    };
    ui.colored_label(color, state);
    let fill = if share > 0.0 {
        color
    } else {
        Color32::TRANSPARENT
    };
    ui.add(egui::ProgressBar::new(share).desired_height(5.0).fill(fill));

    let corners: usize = dual.triangulation().boundary().iter().map(Vec::len).sum();
    let holes = dual.cycle_links().count();
    let theorem = if holes == 0 {
        "floor(n / 3)"
    } else {
        "floor((n + 2h) / 3)"
    };
    let lower_bound = guards
        .lower_bound()
        .map_or("–".into(), |bound| bound.to_string());
    egui::Grid::new("figures")
        .min_col_width(50.0)
        .spacing([24.0, 6.0])
        .show(ui, |ui| {
            let mut row = |name: &str, value: String, color| {
                ui.label(name);
                ui.colored_label(color, value);
                ui.end_row();
            };
            row(
                "Corners n, holes h",
                format!("{corners}, {holes}"),
                Color32::WHITE,
            );
            row(
                theorem,
                guards.coloring().bound().to_string(),
                Color32::WHITE,
            );
            row(
                "Three-colouring",
                guards.coloring().guards().len().to_string(),
                Color32::WHITE,
            );
            row("Lower bound", lower_bound, Color32::WHITE);
            if let Some(coverage) = guards.coverage() {
                // Rounded down, so that only full coverage reads 100.
                let percent = (f64::from(coverage.fraction()) * 1e4).floor() / 100.0;
                row(
                    "Coverage",
                    format!("{percent}%"),
                    if coverage.is_complete() { GOOD } else { BAD },
                );
            }
        });
}

fn settings(ui: &mut egui::Ui, guarded: &mut Guarded, size: f32) {
    for (method, name) in METHODS {
        ui.radio_value(&mut guarded.method, method, name);
        if method == GuardMethod::Planned && guarded.method == method {
            ui.indent("planner", |ui| planner(ui, &mut guarded.planner, size));
        }
    }
    let (mut limited, mut range) = (guarded.range.is_some(), guarded.range.unwrap_or(size / 5.0));
    ui.checkbox(&mut limited, "Limit the sight range");
    ui.add_enabled(
        limited,
        egui::Slider::new(&mut range, size / 40.0..=size / 2.0).integer(),
    );
    guarded.range = limited.then_some(range);
    guarded.planner.range = guarded.range;

    let release = egui::Button::new(format!("Release pinned guards ({})", guarded.pinned.len()));
    if ui
        .add_enabled(!guarded.pinned.is_empty(), release)
        .clicked()
    {
        guarded.pinned.clear();
    }
}

fn planner(ui: &mut egui::Ui, planner: &mut GuardPlanner, size: f32) {
    ui.spacing_mut().slider_width = 80.0;
    ui.horizontal(|ui| {
        for (stand, name) in [
            (Stand::Anywhere, "Anywhere"),
            (Stand::Walls, "Walls"),
            (Stand::Vertices, "Corners"),
        ] {
            ui.selectable_value(&mut planner.stand, stand, name);
        }
    });
    ui.add(
        egui::Slider::new(&mut planner.wall_distance, 0.0..=size / 50.0)
            .integer()
            .text("off walls"),
    );
    let mut degrees = planner.angle.to_degrees().round();
    if ui
        .add(
            egui::Slider::new(&mut degrees, 30.0..=360.0)
                .integer()
                .suffix("°")
                .text("cone"),
        )
        .changed()
    {
        planner.angle = degrees.to_radians();
    }
    ui.horizontal(|ui| {
        for (goal, name) in [
            (Goal::Everything, "All"),
            (Goal::Share(0.95), "A share"),
            (Goal::Count(8), "A number"),
        ] {
            let is_chosen = discriminant(&planner.goal) == discriminant(&goal);
            if ui.selectable_label(is_chosen, name).clicked() {
                planner.goal = goal;
            }
        }
    });
    match &mut planner.goal {
        Goal::Share(share) => _ = ui.add(egui::Slider::new(share, 0.5..=0.999).text("seen")),
        Goal::Count(count) => _ = ui.add(egui::Slider::new(count, 1..=40).text("guards")),
        _ => {}
    }
}

fn overlays(ui: &mut egui::Ui, style: &mut GuardGizmos, patrol: &mut bool) {
    ui.checkbox(patrol, "Show one guard's patrol");
    let (mut coloring, mut blind_spots) = (style.coloring.is_some(), style.blind_spots.is_some());
    ui.checkbox(&mut coloring, "Show the colouring");
    ui.checkbox(&mut blind_spots, "Show blind spots");
    let all = GuardGizmos::default();
    style.coloring = all.coloring.filter(|_| coloring);
    style.blind_spots = all.blind_spots.filter(|_| blind_spots);
}

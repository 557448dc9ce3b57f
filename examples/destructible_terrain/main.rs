//! Ground that can be carved away and filled back in, with `Outline::difference` and `union`. Its
//! grass is a textured border, and whatever is cut loose falls and tumbles under avian.
//!
//!     cargo run --example destructible_terrain --features demo,avian2d

mod brush;
mod rocks;

use avian2d::prelude::{Gravity, PhysicsPlugins};
use bevy::color::palettes::tailwind;
use bevy::prelude::*;
use bevy_egui::{EguiContexts, EguiPlugin, EguiPrimaryContextPass, egui};
use bevy_triangulation::prelude::*;
use brush::Brush;
use rocks::{Grass, Ground};

fn main() -> AppExit {
    App::new()
        .add_plugins((DefaultPlugins, EguiPlugin::default()))
        .add_plugins(PhysicsPlugins::default().with_length_unit(50.0))
        .add_plugins(TriangulationPlugin::default())
        .add_plugins(TriangulationGizmoPlugin::default())
        .insert_resource(ClearColor(tailwind::SKY_900.into()))
        .insert_resource(Gravity(Vec2::NEG_Y * 600.0))
        .insert_resource(Brush { radius: 25.0 })
        .init_resource::<Grass>()
        .add_systems(Startup, (set_up_view, rocks::start_again))
        .add_systems(Update, (brush::use_brush, rocks::forget_the_fallen))
        .add_systems(EguiPrimaryContextPass, panel)
        .run()
}

fn set_up_view(mut commands: Commands, mut gizmos: ResMut<GizmoConfigStore>) {
    commands.spawn(Camera2d);
    let (config, overlay) = gizmos.config_mut::<TriangulationGizmos>();
    config.enabled = false;
    (overlay.outline, overlay.reflex_vertices) = (None, None);
    (overlay.dual_tree, overlay.cycle_links) = (None, None);
    overlay.diagonals = Some(Color::BLACK.with_alpha(0.35));
}

fn panel(
    mut commands: Commands,
    mut contexts: EguiContexts,
    mut brush: ResMut<Brush>,
    mut gizmos: ResMut<GizmoConfigStore>,
    rocks: Query<(&Triangulation, Has<Ground>)>,
) -> Result {
    let (overlay, _) = gizmos.config_mut::<TriangulationGizmos>();
    let triangles: usize = rocks.iter().map(|(rock, _)| rock.triangles().len()).sum();
    let loose = rocks.iter().filter(|(_, is_ground)| !is_ground).count();
    let window = egui::Window::new("Destructible terrain").resizable(false);
    window.show(contexts.ctx_mut()?, |ui| {
        ui.label("The left button carves, and the right one fills.");
        ui.label("Cut a piece loose, and it falls.");
        ui.add(egui::Slider::new(&mut brush.radius, 10.0..=120.0).text("radius"));
        ui.checkbox(&mut overlay.enabled, "Show triangles");
        ui.label(format!("Triangles: {triangles}    Loose pieces: {loose}"));
        if ui.button("Start again").clicked() {
            commands.run_system_cached(rocks::start_again);
        }
    });
    Ok(())
}

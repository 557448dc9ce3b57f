//! Ground that can be carved away and filled back in, with `Outline::difference` and `union`.

use bevy::color::palettes::tailwind;
use bevy::prelude::*;
use bevy_egui::{EguiContexts, EguiPlugin, EguiPrimaryContextPass, egui, input::EguiWantsInput};
use bevy_triangulation::{Outline, prelude::*};

const GRASS_DEPTH: f32 = 12.0;

#[derive(Component)]
struct Ground;

#[derive(Component)]
struct Grass;

#[derive(Resource)]
struct Brush {
    radius: f32,
}

fn main() -> AppExit {
    App::new()
        .add_plugins((DefaultPlugins, EguiPlugin::default()))
        .add_plugins(TriangulationPlugin::default())
        .add_plugins(TriangulationGizmoPlugin::default())
        .insert_resource(ClearColor(tailwind::SKY_900.into()))
        .insert_resource(Brush { radius: 45.0 })
        .add_systems(Startup, spawn_scene)
        .add_systems(Update, (use_brush, grow_grass).chain())
        .add_systems(EguiPrimaryContextPass, panel)
        .run()
}

fn hills() -> Outline {
    let height = |x: f32| 40.0 + 90.0 * (x / 170.0).sin() + 30.0 * (x / 61.0 + 1.0).sin();
    let surface = (-60..=60)
        .map(|i| 10.0 * i as f32)
        .map(|x| vec2(x, height(x)));
    Outline::new(surface.chain([vec2(600.0, -330.0), vec2(-600.0, -330.0)]))
}

fn spawn_scene(
    mut commands: Commands,
    mut materials: ResMut<Assets<ColorMaterial>>,
    mut gizmos: ResMut<GizmoConfigStore>,
) {
    commands.spawn(Camera2d);
    commands.spawn((
        Ground,
        TriangulatedPolygon::new(hills())
            .with_options(TriangulationOptions::default().with_delaunay(true)),
        MeshMaterial2d(materials.add(Color::srgb_u8(110, 74, 48))),
    ));
    commands.spawn((
        Grass,
        TriangulatedPolygon::default(),
        MeshMaterial2d(materials.add(Color::from(tailwind::LIME_600))),
        Transform::from_xyz(0.0, 0.0, 1.0),
    ));

    let (_, overlay) = gizmos.config_mut::<TriangulationGizmos>();
    (overlay.outline, overlay.reflex_vertices) = (None, None);
    (overlay.dual_tree, overlay.cycle_links) = (None, None);
    overlay.diagonals = Some(Color::BLACK.with_alpha(0.35));
}

fn use_brush(
    mut ground: Single<&mut TriangulatedPolygon, With<Ground>>,
    (brush, buttons): (Res<Brush>, Res<ButtonInput<MouseButton>>),
    (window, camera): (Single<&Window>, Single<(&Camera, &GlobalTransform)>),
    panel: Res<EguiWantsInput>,
    mut gizmos: Gizmos,
    mut last_stamp: Local<Vec2>,
) -> Result {
    let (camera, eye) = *camera;
    let cursor = window
        .cursor_position()
        .filter(|_| !panel.wants_any_pointer_input());
    let Some(center) = cursor.and_then(|cursor| camera.viewport_to_world_2d(eye, cursor).ok())
    else {
        return Ok(());
    };
    gizmos.circle_2d(center, brush.radius, Color::WHITE);

    let has_moved = center.distance(*last_stamp) > brush.radius / 3.0;
    let stamps = |button| buttons.just_pressed(button) || (buttons.pressed(button) && has_moved);
    let operation = match (stamps(MouseButton::Left), stamps(MouseButton::Right)) {
        (true, _) => Outline::difference,
        (_, true) => Outline::union,
        _ => return Ok(()),
    };
    if buttons.any_just_pressed([MouseButton::Left, MouseButton::Right]) {
        *last_stamp = center;
    }
    ground.outline = operation(&ground.outline, &stroke(*last_stamp, center, brush.radius))?;
    *last_stamp = center;
    Ok(())
}

/// A disc pulled from one point to another, so that a quick drag leaves no gaps.
fn stroke(from: Vec2, to: Vec2, radius: f32) -> Outline {
    let disc = Outline::from(RegularPolygon::new(radius, 24));
    disc.map_points(|rim| rim + if rim.dot(to - from) > 0.0 { to } else { from })
}

/// Grass is what is left of the ground after taking away a copy of it moved down.
fn grow_grass(
    ground: Single<Ref<TriangulatedPolygon>, With<Ground>>,
    mut grass: Single<&mut TriangulatedPolygon, (With<Grass>, Without<Ground>)>,
) -> Result {
    if ground.is_changed() {
        let lowered = ground.outline.map_points(|p| p - GRASS_DEPTH * Vec2::Y);
        grass.outline = ground.outline.difference(&lowered)?;
    }
    Ok(())
}

fn panel(
    mut contexts: EguiContexts,
    mut brush: ResMut<Brush>,
    mut gizmos: ResMut<GizmoConfigStore>,
    ground: Single<(&mut TriangulatedPolygon, &DualTree), With<Ground>>,
) -> Result {
    let (mut polygon, dual) = ground.into_inner();
    let (overlay, _) = gizmos.config_mut::<TriangulationGizmos>();
    let window = egui::Window::new("Destructible terrain").resizable(false);
    window.show(contexts.ctx_mut()?, |ui| {
        ui.label("The left button carves, and the right one fills.");
        ui.add(egui::Slider::new(&mut brush.radius, 10.0..=120.0).text("radius"));
        ui.checkbox(&mut overlay.enabled, "Show triangles");
        ui.label(format!(
            "Triangles: {}    Pieces: {}    Caves: {}",
            dual.len(),
            dual.roots().len(),
            dual.cycle_links().count()
        ));
        if ui.button("Start again").clicked() {
            polygon.outline = hills();
        }
    });
    Ok(())
}

//! A museum at night, with each guard's view as a light.
//!
//! Drag walls and corners, and the guards follow: by colouring at once, then as few as the solver
//! can manage. Click the floor to add a guard, drag a guard to move and pin it, and right-click one
//! to pin or release it. "Planned" places guards anywhere, or cameras with cones.

mod lights;
mod panel;
mod patrol;
mod plans;
mod pointer;

use bevy::prelude::*;
use bevy_egui::{EguiPlugin, EguiPrimaryContextPass};
use bevy_triangulation::guards::GuardSolver;
use bevy_triangulation::prelude::*;
use plans::Plan;

const NIGHT: Color = Color::srgb(0.035, 0.04, 0.065);
const FLOOR: Color = Color::srgb(0.06, 0.065, 0.1);
const MASONRY: Color = Color::srgb(0.2, 0.215, 0.29);
const PLASTER: Color = Color::srgb(0.85, 0.87, 0.95);

/// The thickness of the walls, as a share of the plan's size.
const WALL: f32 = 0.008;

/// About a second. The answer comes early, and the rest goes into a proof that may be far off.
const BUDGET: u64 = GuardSolver::DEFAULT_BUDGET / 5;

/// The band that is drawn around the floor.
#[derive(Component)]
struct Masonry;

fn main() -> AppExit {
    App::new()
        .add_plugins((DefaultPlugins, EguiPlugin::default(), lights::plugin))
        .add_plugins((TriangulationPlugin::default(), GuardGizmoPlugin::default()))
        .insert_resource(ClearColor(NIGHT))
        .init_resource::<Plan>()
        .init_resource::<patrol::PatrolOverlay>()
        .add_systems(Startup, setup)
        .add_systems(
            Update,
            (
                plans::open.run_if(resource_changed::<Plan>),
                frame_the_plan,
                pointer::edit,
                build_masonry,
                draw_walls,
                draw_diagonals,
                lights::follow_guards,
                patrol::show,
            )
                .chain(),
        )
        .add_systems(EguiPrimaryContextPass, panel::show)
        .run()
}

fn setup(
    mut commands: Commands,
    mut materials: ResMut<Assets<ColorMaterial>>,
    mut gizmos: ResMut<GizmoConfigStore>,
) {
    commands.spawn(Camera2d);
    let mut guarded = Guarded::default().with_budget(BUDGET);
    guarded.planner.budget /= 3;
    commands.spawn((
        TriangulatedPolygon::default(),
        guarded,
        MeshMaterial2d(materials.add(FLOOR)),
    ));
    commands.spawn((
        Masonry,
        TriangulatedPolygon::default(),
        MeshMaterial2d(materials.add(MASONRY)),
        Transform::from_xyz(0.0, 0.0, -1.0),
    ));
    gizmos.config_mut::<GuardGizmos>().1.coloring = None;
}

/// Fits the plan into the part of the window that the panel leaves free.
fn frame_the_plan(
    plan: Res<Plan>,
    window: Single<&Window>,
    camera: Single<(&mut Transform, &mut Projection)>,
    mut gizmos: ResMut<GizmoConfigStore>,
) {
    let (mut transform, mut projection) = camera.into_inner();
    let free = (window.size() - vec2(panel::WIDTH + 50.0, 50.0)).max(Vec2::ONE);
    let pixel = (plan.bounds.size() / free).max_element();
    if let Projection::Orthographic(projection) = &mut *projection {
        projection.scale = pixel;
    }
    transform.translation =
        (plan.bounds.center() - Vec2::X * pixel * panel::WIDTH / 2.0).extend(0.0);
    gizmos.config_mut::<GuardGizmos>().1.mark_radius = Some(7.0 * pixel);
}

fn build_masonry(
    plan: Res<Plan>,
    floor: Single<&TriangulatedPolygon, (Changed<TriangulatedPolygon>, Without<Masonry>)>,
    mut masonry: Single<&mut TriangulatedPolygon, With<Masonry>>,
) -> Result {
    masonry.outline = floor.outline.offset(WALL * plan.size())?;
    Ok(())
}

fn draw_walls(floor: Single<&TriangulatedPolygon, With<Guarded>>, mut gizmos: Gizmos) {
    for ring in &floor.outline.rings {
        gizmos.lineloop_2d(ring.iter().copied(), PLASTER);
    }
}

/// The colouring makes sense only with its triangles.
fn draw_diagonals(
    floor: Single<&Triangulation, With<Guarded>>,
    store: Res<GizmoConfigStore>,
    mut gizmos: Gizmos,
) {
    if store.config::<GuardGizmos>().1.coloring.is_some() {
        for triangle in 0..floor.triangles().len() {
            gizmos.lineloop_2d(floor.corners(triangle), PLASTER.with_alpha(0.06));
        }
    }
}

//! A Tiled map gives walls and paths. A walker goes from its point "start" to its point "goal", or
//! to where you click.
//!
//!     cargo run --example tile_map --features demo
//!
//! Edit `assets/levels/crypt.tmx` or its tileset in Tiled while this runs, and the path follows.

use bevy::camera::ScalingMode;
use bevy::color::palettes::tailwind::{AMBER_400, SLATE_900};
use bevy::prelude::*;
use bevy_triangulation::prelude::*;

const RADIUS: f32 = 11.0;
const SPEED: f32 = 150.0;

fn main() -> AppExit {
    App::new()
        .add_plugins((DefaultPlugins, TriangulationPlugin::default()))
        .insert_resource(ClearColor(SLATE_900.into()))
        .add_systems(Startup, spawn_level)
        .add_systems(Update, (spawn_walker, choose_goal))
        .add_systems(PostUpdate, draw_path.after(TriangulationSystems::Walk))
        .run()
}

fn spawn_level(mut commands: Commands, assets: Res<AssetServer>) {
    commands.spawn((LevelRoot::new(assets.load("levels/crypt.tmx")), LevelColors));

    // The map is 960 by 544 pixels, and its top left corner is at the origin.
    let scaling_mode = ScalingMode::AutoMin {
        min_width: 1000.0,
        min_height: 580.0,
    };
    commands.spawn((
        Camera2d,
        Transform::from_xyz(480.0, -272.0, 0.0),
        Projection::from(OrthographicProjection {
            scaling_mode,
            ..OrthographicProjection::default_2d()
        }),
    ));
}

/// Waits for the map to load.
fn spawn_walker(
    mut commands: Commands,
    level: Single<Entity, With<LevelRoot>>,
    points: Query<&LevelPoint>,
    walkers: Query<(), With<NavAgent>>,
) {
    let place = |name| {
        let point = points.iter().find(|point| point.name == name)?;
        Some(point.position.extend(1.0))
    };
    if walkers.is_empty()
        && let (Some(start), Some(goal)) = (place("start"), place("goal"))
    {
        let walker = NavAgent::new(*level, RADIUS).with_speed(SPEED);
        commands.spawn((
            walker.with_destination(goal),
            Transform::from_translation(start),
            children![(
                TriangulatedPolygon::new(Circle::new(RADIUS)),
                PolygonColor(AMBER_400.into()),
            )],
            Visibility::default(),
        ));
    }
}

fn choose_goal(
    buttons: Res<ButtonInput<MouseButton>>,
    window: Single<&Window>,
    camera: Single<(&Camera, &GlobalTransform)>,
    mut walker: Single<&mut NavAgent>,
) {
    if buttons.pressed(MouseButton::Left)
        && let Some(cursor) = window.cursor_position()
        && let Ok(place) = camera.0.viewport_to_world_2d(camera.1, cursor)
    {
        walker.destination = Some(place.extend(0.0));
    }
}

fn draw_path(walker: Single<(&Transform, &NavAgentState)>, mut gizmos: Gizmos) {
    let (transform, state) = *walker;
    let points = std::iter::once(transform.translation).chain(state.points_ahead());
    gizmos.linestrip_2d(points.map(Vec3::truncate), AMBER_400);
}

//! A room with a pillar. One corner moves, and the mesh and the dual tree follow.

use bevy::prelude::*;
use bevy_triangulation::prelude::*;

fn main() -> AppExit {
    App::new()
        .add_plugins((DefaultPlugins, TriangulationPlugin::default()))
        .add_plugins(TriangulationGizmoPlugin::default())
        .add_systems(Startup, spawn_room)
        .add_systems(Update, move_a_corner)
        .run()
}

fn spawn_room(mut commands: Commands) {
    let walls = [
        vec2(-400.0, -250.0),
        vec2(400.0, -250.0),
        vec2(400.0, 250.0),
        vec2(100.0, 100.0),
        vec2(-100.0, 280.0),
        vec2(-400.0, 150.0),
    ];
    let pillar = [
        vec2(-220.0, -100.0),
        vec2(-60.0, -100.0),
        vec2(-140.0, 40.0),
    ];

    commands.spawn(Camera2d);
    commands.spawn((
        TriangulatedPolygon::new(Outline2d::new(walls).with_hole(pillar)),
        PolygonColor(Color::srgb(0.15, 0.3, 0.5)),
    ));
}

fn move_a_corner(mut room: Single<&mut TriangulatedPolygon>, time: Res<Time>) {
    room.outline.rings[0][3] = vec2(150.0, 50.0) + 130.0 * Vec2::from_angle(time.elapsed_secs());
}

//! Select, order and wall in a few hundred agents.
//!
//!     cargo run --release --example crowd --features demo

mod orders;

use bevy::camera::ScalingMode;
use bevy::color::palettes::tailwind::{
    AMBER_400, SKY_400, SLATE_300, SLATE_700, SLATE_900, STONE_500, YELLOW_900,
};
use bevy::prelude::*;
use bevy_triangulation::prelude::*;

fn main() -> AppExit {
    App::new()
        .add_plugins((
            DefaultPlugins,
            TriangulationPlugin::default(),
            NavGizmoPlugin::default(),
            orders::plugin,
        ))
        .insert_resource(ClearColor(SLATE_900.into()))
        .add_systems(Startup, (spawn_scene, choose_gizmos))
        .run()
}

fn choose_gizmos(mut store: ResMut<GizmoConfigStore>) {
    let (_, style) = store.config_mut::<NavGizmos>();
    (style.agents, style.areas) = (None, None);
    style.ways = Some(Color::WHITE.with_alpha(0.01));
}

fn spawn_scene(
    mut commands: Commands,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<ColorMaterial>>,
) {
    let mut projection = OrthographicProjection::default_2d();
    projection.scaling_mode = ScalingMode::AutoMin {
        min_width: 1280.0,
        min_height: 720.0,
    };
    commands.spawn((Camera2d, Projection::from(projection)));
    commands.spawn((
        Text2d::new("Drag to select.  Right-click to send.  Hold W and drag to build a wall.  C clears the walls."),
        TextFont::from_font_size(17.0),
        TextColor(SLATE_300.into()),
        Transform::from_xyz(0.0, 330.0, 3.0),
    ));

    let mut paint = |color: Srgba| MeshMaterial2d(materials.add(Color::from(color)));
    let block = |x: f32, y: f32, width: f32, height: f32| {
        Outline2d::from(Rectangle::new(width, height)).map_points(|point| point + vec2(x, y))
    };
    let walls = [
        block(0.0, 225.0, 30.0, 150.0),
        block(0.0, 0.0, 30.0, 160.0),
        block(0.0, -225.0, 30.0, 150.0),
    ];
    let floor = (walls.iter()).fold(block(0.0, 0.0, 1200.0, 600.0), |floor, wall| {
        floor.with_hole(wall.points())
    });
    let level = commands
        .spawn((TriangulatedPolygon::new(floor), paint(SLATE_700)))
        .id();
    for (outline, cost, color) in [
        (block(-170.0, 40.0, 130.0, 170.0), 4.0, YELLOW_900),
        (block(190.0, -115.0, 300.0, 40.0), 0.6, STONE_500),
    ] {
        let area = NavArea::new(outline.clone(), cost);
        commands.spawn((
            area,
            TriangulatedPolygon::new(outline),
            paint(color),
            Transform::from_xyz(0.0, 0.0, 0.5),
        ));
    }
    commands.spawn(NavLink::new(vec3(-70.0, 270.0, 0.0), vec3(70.0, 270.0, 0.0)).one_way());

    // Two teams change places.
    let sizes = [5.0, 5.0, 6.5, 5.0, 8.0].map(|radius| (radius, meshes.add(Circle::new(radius))));
    for (side, material) in [(-1.0, paint(AMBER_400)), (1.0, paint(SKY_400))] {
        for index in 0..150_u8 {
            let (radius, mesh) = sizes[usize::from(index) % sizes.len()].clone();
            let place = vec3(
                f32::from(index % 6) * 28.0 + 420.0,
                f32::from(index / 6) * 22.0 - 264.0,
                1.0,
            );
            let agent = NavAgent::new(level, radius)
                .with_speed(70.0)
                .with_destination(place * vec3(-side, 1.0, 1.0));
            let start = Transform::from_translation(place * vec3(side, 1.0, 1.0));
            commands.spawn((agent, start, Mesh2d(mesh), material.clone()));
        }
    }
}

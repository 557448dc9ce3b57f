//! The level, and a walker that goes from its point "start" to its point "goal".

use bevy::camera::ScalingMode;
use bevy::color::palettes::tailwind::{AMBER_400, EMERALD_800, SLATE_700, SLATE_900, STONE_500};
use bevy::prelude::*;
use bevy_triangulation::prelude::*;

const RADIUS: f32 = 11.0;
const SPEED: f32 = 150.0;

pub fn run() {
    App::new()
        .add_plugins((DefaultPlugins, TriangulationPlugin::default()))
        .insert_resource(ClearColor(SLATE_900.into()))
        .init_resource::<Goal>()
        .add_systems(Startup, spawn_level)
        .add_systems(Update, (paint, read_points, choose_goal, walk).chain())
        .run();
}

#[derive(Component)]
struct Walker;

#[derive(Resource, Default)]
struct Goal(Vec2);

fn spawn_level(mut commands: Commands, assets: Res<AssetServer>) {
    commands.spawn(LevelRoot::new(assets.load("levels/crypt.tmx")));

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

fn paint(
    mut commands: Commands,
    mut materials: ResMut<Assets<ColorMaterial>>,
    polygons: Query<(Entity, &Role), Changed<Role>>,
) {
    for (entity, role) in &polygons {
        let color = match role {
            Role::Floor => SLATE_700,
            Role::Obstacle => STONE_500,
            _ => EMERALD_800,
        };
        let material = materials.add(Color::from(color));
        commands.entity(entity).insert(MeshMaterial2d(material));
    }
}

fn read_points(
    mut commands: Commands,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<ColorMaterial>>,
    mut goal: ResMut<Goal>,
    points: Query<&LevelPoint, Added<LevelPoint>>,
) {
    for point in &points {
        match point.name.as_str() {
            "goal" => goal.0 = point.position,
            "start" => {
                commands.spawn((
                    Walker,
                    Mesh2d(meshes.add(Circle::new(RADIUS))),
                    MeshMaterial2d(materials.add(Color::from(AMBER_400))),
                    Transform::from_translation(point.position.extend(1.0)),
                ));
            }
            _ => {}
        }
    }
}

fn choose_goal(
    buttons: Res<ButtonInput<MouseButton>>,
    window: Single<&Window>,
    camera: Single<(&Camera, &GlobalTransform)>,
    mut goal: ResMut<Goal>,
) {
    if buttons.pressed(MouseButton::Left)
        && let Some(cursor) = window.cursor_position()
        && let Ok(place) = camera.0.viewport_to_world_2d(camera.1, cursor)
    {
        goal.0 = place;
    }
}

fn walk(
    time: Res<Time>,
    goal: Res<Goal>,
    navigation: Navigation,
    polygons: Query<(Entity, &Role)>,
    mut walker: Single<&mut Transform, With<Walker>>,
    mut gizmos: Gizmos,
) {
    let floor = polygons.iter().find(|(_, role)| **role == Role::Floor);
    let mesh = floor.and_then(|(floor, _)| navigation.mesh(floor, RADIUS).ok());
    let path = mesh.map(|mesh| mesh.path_toward(walker.translation, goal.0.extend(0.0)));
    let Some(Ok(path)) = path else {
        return;
    };
    let points = path.points().iter().map(|point| point.xy());
    gizmos.linestrip_2d(points.clone(), AMBER_400);

    let (mut place, mut stride) = (walker.translation.xy(), SPEED * time.delta_secs());
    for point in points {
        let step = place.distance(point).min(stride);
        (place, stride) = (place.move_towards(point, step), stride - step);
    }
    walker.translation = place.extend(1.0);
}

//! Click to send agents of two sizes through a level with a moving obstacle, and drag its walls
//! while they walk.
//!
//!     cargo run --example navigation --features demo
//!
//! Given a number, it moves that many obstacles over a large generated level instead:
//!
//!     cargo run --release --example navigation --features demo -- 200

mod walls;
mod yard;

use bevy::camera::ScalingMode;
use bevy::color::palettes::tailwind::{
    AMBER_400, ROSE_500, SKY_400, SLATE_300, SLATE_700, SLATE_900,
};
use bevy::prelude::*;
use bevy_triangulation::prelude::*;

const SPEED: f32 = 170.0;

fn main() -> AppExit {
    let Ok(crates) = std::env::args()
        .nth(1)
        .map(|count| count.parse())
        .transpose()
    else {
        eprintln!("usage: navigation [NUMBER OF OBSTACLES]");
        return AppExit::error();
    };
    App::new()
        .insert_resource(Crates(crates))
        .add_plugins((
            DefaultPlugins,
            TriangulationPlugin::default(),
            walls::plugin,
        ))
        .insert_resource(ClearColor(SLATE_900.into()))
        .insert_resource(Goal(vec3(440.0, -190.0, 0.0)))
        .add_systems(Startup, spawn_scene)
        .add_systems(
            Update,
            (
                move_bar,
                yard::drive_crates,
                (choose_goal.after(walls::drag), plan, walk, draw).chain(),
            ),
        )
        .run()
}

#[derive(Component)]
struct Level;

#[derive(Component)]
struct Bar;

/// How many were asked for on the command line.
#[derive(Resource)]
struct Crates(Option<usize>);

#[derive(Resource)]
struct Goal(Vec3);

#[derive(Component)]
struct Agent {
    radius: f32,
    color: Srgba,
    path: Option<WorldPath>,
    /// The point of the path that it is heading for.
    next: usize,
}

impl Agent {
    fn points_ahead(&self) -> &[Vec3] {
        self.path
            .as_ref()
            .map_or(&[], |path| &path.points()[self.next..])
    }
}

fn spawn_scene(
    mut commands: Commands,
    crates: Res<Crates>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<ColorMaterial>>,
) {
    let scaling_mode = ScalingMode::AutoMin {
        min_width: 1280.0,
        min_height: 720.0,
    };
    commands.spawn((
        Camera2d,
        Projection::from(OrthographicProjection {
            scaling_mode,
            ..OrthographicProjection::default_2d()
        }),
    ));
    commands.spawn((
        Text2d::new("Click to send the agents.  Drag a wall or a corner.  Hold Space to see where each one fits."),
        TextFont::from_font_size(17.0),
        TextColor(SLATE_300.into()),
        Transform::from_xyz(0.0, 325.0, 3.0),
    ));

    let (outline, agent_scale) = match crates.0 {
        Some(count) => {
            yard::spawn_crates(count, &mut commands, &mut meshes, &mut materials);
            (yard::outline(), 0.22)
        }
        None => (level_outline(), 1.0),
    };
    let mut paint = |color: Srgba| MeshMaterial2d(materials.add(Color::from(color)));
    commands.spawn((Level, TriangulatedPolygon::new(outline), paint(SLATE_700)));

    let bar = Rectangle::new(230.0, 22.0);
    commands.spawn((
        Bar,
        NavObstacle::new(bar),
        Mesh2d(meshes.add(bar)),
        paint(ROSE_500),
        Transform::from_xyz(130.0, -10.0, 1.0),
    ));

    for (radius, color, place) in [
        (26.0 * agent_scale, AMBER_400, vec3(-490.0, -60.0, 2.0)),
        (9.0 * agent_scale, SKY_400, vec3(-490.0, -220.0, 2.5)),
    ] {
        commands.spawn((
            Agent {
                radius,
                color,
                path: None,
                next: 0,
            },
            Mesh2d(meshes.add(Circle::new(radius))),
            paint(color),
            Transform::from_translation(place),
        ));
    }
}

/// The gaps along the bottom let only the small agent through.
#[rustfmt::skip]
fn level_outline() -> Outline2d {
    let rings: [&[[f32; 2]]; 5] = [
        &[[-570., -300.], [570., -300.], [570., 180.], [470., 280.], [-20., 280.], [-60., 190.], [-100., 280.], [-570., 280.]],
        &[[-330., -265.], [-280., -265.], [-280., 150.], [-440., 150.], [-440., 100.], [-330., 100.]],
        &[[-170., -120.], [-90., -170.], [-40., -60.], [-80., 70.], [-180., 40.]],
        &[[20., -265.], [340., -265.], [340., -90.], [290., -90.], [290., -200.], [20., -200.]],
        &[[340., 30.], [460., 10.], [480., 120.], [370., 170.]],
    ];
    Outline2d::from_rings(rings.map(|ring| ring.iter().copied().map(Vec2::from)))
}

fn move_bar(time: Res<Time>, mut obstacle: Single<&mut Transform, With<Bar>>) {
    obstacle.rotate_z(0.45 * time.delta_secs());
    obstacle.translation.y = -10.0 + 70.0 * (0.5 * time.elapsed_secs()).sin();
}

fn choose_goal(
    buttons: Res<ButtonInput<MouseButton>>,
    pointer: Res<walls::Pointer>,
    mut goal: ResMut<Goal>,
) {
    if let Some(place) = pointer
        .over_no_wall()
        .filter(|_| buttons.just_pressed(MouseButton::Left))
    {
        goal.0 = place.extend(0.0);
    }
}

fn plan(
    navigation: Navigation,
    level: Single<Entity, With<Level>>,
    goal: Res<Goal>,
    mut agents: Query<(&mut Agent, &Transform)>,
) {
    agents.par_iter_mut().for_each(|(mut agent, transform)| {
        // `is_stale` would also find each short cut that opens, at the price of a search a frame.
        let is_outdated = |path: &WorldPath| match path.points().last() {
            Some(end) if end.distance(goal.0) < 0.1 => navigation.is_affected(path),
            _ => navigation.is_stale(path),
        };
        if goal.is_changed() || agent.path.as_ref().is_none_or(is_outdated) {
            // `path_toward` copes with a click in a wall, and with a wall pushed over the agent.
            let mesh = navigation.mesh(*level, agent.radius);
            agent.path = mesh
                .and_then(|mesh| mesh.path_toward(transform.translation, goal.0))
                .ok();
            agent.next = 0;
        }
    });
}

fn walk(time: Res<Time>, mut agents: Query<(&mut Agent, &mut Transform)>) {
    for (mut agent, mut transform) in &mut agents {
        let mut stride = SPEED * time.delta_secs();
        while let Some(point) = agent.points_ahead().first() {
            let target = point.with_z(transform.translation.z);
            // The first point is where the agent belongs: it is pushed there at any speed.
            let distance = if agent.next == 0 {
                0.0
            } else {
                transform.translation.distance(target)
            };
            if distance > stride {
                transform.translation = transform.translation.move_towards(target, stride);
                break;
            }
            transform.translation = target;
            stride -= distance;
            agent.next += 1;
        }
    }
}

fn draw(
    navigation: Navigation,
    level: Single<Entity, With<Level>>,
    goal: Res<Goal>,
    keys: Res<ButtonInput<KeyCode>>,
    agents: Query<(&Agent, &Transform)>,
    mut gizmos: Gizmos,
) {
    gizmos.cross_2d(
        Isometry2d::new(goal.0.xy(), Rot2::FRAC_PI_4),
        12.0,
        Color::WHITE,
    );
    for (agent, transform) in &agents {
        let points = std::iter::once(&transform.translation).chain(agent.points_ahead());
        gizmos.linestrip_2d(points.map(|point| point.xy()), agent.color);
        if keys.pressed(KeyCode::Space)
            && let Ok(mesh) = navigation.mesh(*level, agent.radius)
        {
            for ring in mesh.boundary() {
                gizmos.lineloop_2d(
                    ring.iter().map(|point| point.xy()),
                    agent.color.with_alpha(0.25),
                );
            }
        }
    }
}

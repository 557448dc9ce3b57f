use std::f32::consts::{FRAC_PI_2, TAU};

use bevy::ecs::system::RunSystemOnce;
use bevy::prelude::*;

use super::tests::{finish, room};
use super::{Guarded, RevealsFog, SeenBy, SightTarget, SightingChanged, Viewer};
use crate::guards::{FogOfWar, Goal, GuardError, GuardPlanner, Stand};
use crate::live::Blocks;
use crate::plugin::testing::{headless_app, spawn};
use crate::plugin::{MeshPlane, NavObstacle, Navigation, TriangulatedPolygon};
use crate::visibility::{View, VisibilityPolygon};

#[derive(Resource, Default)]
struct Told(Vec<(Entity, bool)>);

fn told(app: &mut App) -> Vec<(Entity, bool)> {
    app.update();
    std::mem::take(&mut app.world_mut().resource_mut::<Told>().0)
}

#[test]
fn sightings_follow_doors_turns_and_despawns_in_the_same_frame() {
    let mut app = headless_app();
    app.init_resource::<Told>().add_observer(
        |change: On<SightingChanged>, mut told: ResMut<Told>| {
            told.0.push((change.viewer, change.is_seen))
        },
    );
    let level = spawn(
        &mut app,
        TriangulatedPolygon::new(Rectangle::new(20.0, 20.0)),
    );
    let cone = Viewer::new(level).with_cone(Vec2::X, 1.0);
    let guard = spawn(&mut app, (cone, Transform::from_xyz(-5.0, 0.0, 0.0)));
    let own_eyes = children![Viewer::new(level)];
    let thief = (
        SightTarget::new(0.5),
        Transform::from_xyz(5.0, 0.0, 0.0),
        own_eyes,
    );
    let thief = app.world_mut().spawn(thief).id();
    assert_eq!(told(&mut app), [(guard, true)]);
    assert_eq!(**app.world().get::<SeenBy>(thief).unwrap(), [guard]);
    assert_eq!(told(&mut app), []);

    let door = NavObstacle::new(Rectangle::new(0.2, 4.0)).blocking(Blocks::Both);
    let door = app.world_mut().spawn(door).id();
    assert_eq!(told(&mut app), [(guard, false)]);
    // The centre stays in the door's shadow, and a shoulder shows.
    app.world_mut()
        .get_mut::<Transform>(door)
        .unwrap()
        .translation
        .y = 1.9;
    assert_eq!(told(&mut app), [(guard, true)]);
    app.world_mut()
        .get_mut::<SightTarget>(thief)
        .unwrap()
        .radius = f32::NAN;
    assert_eq!(told(&mut app), [(guard, false)]);
    app.world_mut().despawn(door);
    assert_eq!(told(&mut app), [(guard, true)]);

    for (turn, is_seen) in [(FRAC_PI_2, false), (-FRAC_PI_2, true)] {
        app.world_mut()
            .get_mut::<Transform>(guard)
            .unwrap()
            .rotate_z(turn);
        assert_eq!(told(&mut app), [(guard, is_seen)]);
    }
    let upstairs = spawn(&mut app, room());
    for (level, is_seen) in [(upstairs, false), (level, true)] {
        app.world_mut().get_mut::<SightTarget>(thief).unwrap().level = Some(level);
        assert_eq!(told(&mut app), [(guard, is_seen)]);
    }
    app.world_mut().despawn(guard);
    assert_eq!(told(&mut app), [(guard, false)]);
}

#[test]
fn sightings_agree_with_testing_every_pair() {
    let mut rng = fastrand::Rng::with_seed(3);
    let mut app = headless_app();
    let placed = Transform::from_xyz(30.0, 2.0, -7.0)
        .with_rotation(Quat::from_rotation_y(0.7))
        .with_scale(Vec3::splat(3.0));
    let level = spawn(&mut app, (room().with_plane(MeshPlane::Xz), placed));
    let pillar = Rect::new(3.0, 3.0, 5.0, 5.0);
    let mut points = std::iter::repeat_with(|| vec2(rng.f32(), rng.f32()) * 8.0)
        .filter(|&point| !pillar.contains(point));
    let at = |point: Vec2| placed * Transform::from_translation(MeshPlane::Xz.to_3d(point));
    let viewers = Vec::from_iter(points.by_ref().take(30).enumerate().map(|(index, eye)| {
        let facing = Vec2::from_angle(index as f32);
        let viewer = Viewer::new(level).with_range(6.0).with_cone(facing, 2.0);
        (app.world_mut().spawn((viewer, at(eye))).id(), eye, facing)
    }));
    let targets = Vec::from_iter(points.take(30).map(|point| {
        (
            app.world_mut()
                .spawn((SightTarget::default(), at(point)))
                .id(),
            point,
        )
    }));
    app.update();
    let mut seen = 0;
    for (target, point) in targets {
        for &(viewer, eye, facing) in &viewers {
            let is_blocked =
                (0..4000).any(|step| pillar.contains(eye.lerp(point, step as f32 / 4000.0)));
            let sees = !is_blocked
                && eye.distance(point) < 6.0
                && facing.angle_to(point - eye).abs() < 1.0;
            assert_eq!(
                app.world().get::<SeenBy>(target).unwrap().contains(&viewer),
                sees,
                "{eye} {point}"
            );
            seen += usize::from(sees);
        }
    }
    assert!(seen > 100, "{seen}");
}

#[test]
fn fog_and_hiding_places_are_in_world_units() {
    let mut app = headless_app();
    let placed = Transform::from_xyz(100.0, 0.0, 0.0).with_scale(vec3(10.0, 5.0, 1.0));
    let level = spawn(&mut app, (room(), placed));
    let fog = spawn(
        &mut app,
        FogOfWar::new(Rect::new(100.0, 0.0, 180.0, 40.0), 0.5).unwrap(),
    );
    let scout = spawn(
        &mut app,
        (
            Viewer::new(level),
            RevealsFog(fog),
            Transform::from_xyz(110.0, 20.0, 0.0),
        ),
    );
    let (west, east) = (vec2(115.0, 20.0), vec2(165.0, 20.0));
    let state = |app: &App, point| {
        let fog = app.world().get::<FogOfWar>(fog).unwrap();
        (fog.is_explored(point), fog.is_in_sight(point))
    };
    assert_eq!(
        [state(&app, west), state(&app, east)],
        [(true, true), (false, false)]
    );

    let hide = move |navigation: Navigation, seen: Query<&VisibilityPolygon>| {
        navigation
            .mesh(level, 1.0)
            .unwrap()
            .nearest_hidden(vec3(170.0, 38.0, 0.0), seen)
    };
    let escape = app
        .world_mut()
        .run_system_once(hide)
        .unwrap()
        .unwrap()
        .unwrap();
    // The shadow's edge runs from the scout through the pillar's corner at (130, 25).
    let to_the_edge = vec2(-1.0, 4.0).normalize().dot(vec2(60.0, 18.0));
    assert!(
        (escape.length() - to_the_edge - 1.0).abs() < 0.05,
        "{escape:?}"
    );

    app.world_mut()
        .get_mut::<Transform>(scout)
        .unwrap()
        .translation
        .x = 175.0;
    app.update();
    assert_eq!(
        [state(&app, west), state(&app, east)],
        [(true, false), (true, true)]
    );
    let changed = |app: &App| {
        app.world()
            .entity(fog)
            .get_ref::<FogOfWar>()
            .unwrap()
            .last_changed()
    };
    let before = changed(&app);
    app.update();
    assert_eq!(changed(&app), before);
}

#[test]
fn a_planner_places_cameras_around_pinned_cones() {
    let mut app = headless_app();
    let cameras = GuardPlanner::default()
        .with_stand(Stand::Walls)
        .with_angle(1.5)
        .with_goal(Goal::Share(0.9));
    let pinned = View::new(vec2(1.0, 1.0))
        .with_cone(Vec2::X, 0.5)
        .with_range(3.0);
    let mut guarded = Guarded::default().with_planner(cameras.with_budget(2_000_000));
    guarded.pinned_views = vec![pinned];
    let level = spawn(&mut app, (room(), guarded));
    let guards = finish(&mut app, level);
    assert_eq!(guards.views()[0], pinned);
    assert!(guards.views()[1..].iter().all(|view| view.angle == 1.5));
    assert!((0.9..1.0).contains(&guards.coverage().unwrap().fraction()));

    app.world_mut().get_mut::<Guarded>(level).unwrap().method = default();
    app.update();
    let guards = finish(&mut app, level);
    assert_eq!(
        Vec::from_iter(guards.views().iter().map(|view| view.angle)),
        [0.5, TAU, TAU]
    );

    let nowhere = GuardPlanner::default().with_wall_distance(50.0);
    app.world_mut()
        .entity_mut(level)
        .insert(Guarded::default().with_planner(nowhere));
    app.update();
    assert_eq!(
        finish(&mut app, level).planner_error(),
        Some(&GuardError::NowhereToStand)
    );
}

#[cfg(feature = "files")]
#[test]
fn a_level_gives_its_root_and_its_floors_the_cones_of_its_guards() {
    use super::{GuardMethod, Guards};
    use crate::files::{GuardView, Level};
    use crate::plugin::LevelRoot;

    let mut level = Level::from(room().outline);
    level.polygons[0].transform.degrees = 90.0;
    level.polygons[0].transform.scale = Vec2::splat(2.0);
    let look = GuardView {
        facing_degrees: Some(90.0),
        cone_degrees: Some(90.0),
        range: Some(2.0),
    };
    level.add_guard(vec2(-3.0, 1.0), look);
    let mut app = headless_app();
    let level = app.world_mut().resource_mut::<Assets<Level>>().add(level);
    let pinned_only = Guarded::default().with_method(GuardMethod::PinnedOnly);
    spawn(&mut app, (LevelRoot::new(level), pinned_only));
    app.update();
    let mut all = app.world_mut().query::<(&Guards, Has<LevelRoot>)>();
    assert_eq!(all.iter(app.world()).count(), 2);
    for (guards, is_root) in all.iter(app.world()) {
        let facing = if is_root { Vec2::Y } else { Vec2::X };
        assert!(
            guards.views()[0]
                .facing
                .normalize()
                .abs_diff_eq(facing, 1e-6)
        );
        let seen = guards.coverage().unwrap().fraction() * 240.0;
        assert!((seen - TAU / 2.0).abs() < 0.01, "{seen}");
    }
}

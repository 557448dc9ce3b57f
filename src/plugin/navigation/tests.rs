use std::f32::consts::FRAC_PI_2;

use bevy::ecs::entity_disabling::Disabled;
use bevy::ecs::system::RunSystemOnce;
use bevy::prelude::*;

use super::cache::NavCache;
use super::*;
use crate::navigation::NavError;
use crate::outline::{FillRule, Outline};
use crate::plugin::testing::{self, headless_app};
use crate::plugin::{MeshPlane, NavObstacle, TriangulatedPolygon, TriangulationPlugin};
use crate::testing::square;
use crate::triangulation::Triangulation;

const START: Vec3 = vec3(-4.0, 0.0, 0.0);
const GOAL: Vec3 = vec3(4.0, 0.0, 0.0);

/// A headless app with one level.
struct Game {
    app: App,
    level: Entity,
}

impl Game {
    fn new(polygon: TriangulatedPolygon, transform: Transform) -> Self {
        let mut app = headless_app();
        let level = testing::spawn(&mut app, (polygon, transform));
        Self { app, level }
    }

    fn empty_room() -> Self {
        Self::new(TriangulatedPolygon::new(room()), Transform::IDENTITY)
    }

    fn spawn(&mut self, bundle: impl Bundle) -> Entity {
        testing::spawn(&mut self.app, bundle)
    }

    fn edit(&mut self, entity: Entity, edit: impl FnOnce(&mut EntityWorldMut)) {
        edit(&mut self.app.world_mut().entity_mut(entity));
        self.app.update();
    }

    fn set(&mut self, entity: Entity, bundle: impl Bundle) {
        self.edit(entity, |entity| {
            entity.insert(bundle);
        });
    }

    fn despawn(&mut self, entity: Entity) {
        self.app.world_mut().despawn(entity);
        self.app.update();
    }

    fn mesh(&mut self, radius: f32) -> Result<WorldNavMesh, NavError> {
        let level = self.level;
        self.app
            .world_mut()
            .run_system_once(move |navigation: Navigation| navigation.mesh(level, radius))
            .unwrap()
    }

    fn path(&mut self) -> Result<WorldPath, NavError> {
        self.mesh(0.0)?.path(START, GOAL)
    }

    fn length(&mut self) -> f32 {
        to_thousandths(self.path().unwrap().length())
    }

    fn has_navmesh(&self) -> bool {
        let cache = self.app.world().resource::<NavCache>();
        cache.known(self.level).is_some()
    }

    fn is_stale(&mut self, path: &WorldPath) -> bool {
        let path = path.clone();
        self.app
            .world_mut()
            .run_system_once(move |navigation: Navigation| navigation.is_stale(&path))
            .unwrap()
    }
}

fn to_thousandths(length: f32) -> f32 {
    (length * 1000.0).round() / 1000.0
}

fn room() -> Outline {
    Rectangle::new(20.0, 20.0).into()
}

/// Between `START` and `GOAL`, it lengthens the way from 8 to 12.
fn screen() -> Outline {
    Rectangle::new(2.0, 8.0).into()
}

fn screened_room() -> TriangulatedPolygon {
    TriangulatedPolygon::new(room().with_hole(screen().points()))
}

fn askew() -> Transform {
    Transform::from_xyz(300.0, -70.0, 5.0)
        .with_rotation(Quat::from_rotation_z(0.7))
        .with_scale(Vec3::splat(3.0))
}

#[track_caller]
fn assert_near(actual: Vec3, expected: Vec3) {
    assert!(
        actual.abs_diff_eq(expected, 1e-3),
        "{actual} is not {expected}"
    );
}

#[test]
fn the_walkable_area_follows_an_obstacle() {
    let mut game = Game::empty_room();
    let drawn = game.app.world().get::<Triangulation>(game.level).cloned();
    assert_eq!(game.length(), 8.0);
    let obstacle = game.spawn(NavObstacle::new(screen()));
    assert_eq!(game.length(), 12.0);
    game.set(obstacle, Transform::from_xyz(0.0, 7.0, 0.0));
    assert_eq!(game.length(), 8.0);
    game.set(obstacle, NavObstacle::new(Rectangle::new(2.0, 50.0)));
    assert_eq!(game.path(), Err(NavError::NotConnected));
    assert_eq!(
        game.app.world().get::<Triangulation>(game.level).cloned(),
        drawn
    );
    game.despawn(obstacle);
    assert_eq!(game.length(), 8.0);
}

#[test]
fn a_door_that_only_just_reaches_its_walls_is_shut() {
    let mut game = Game::new(TriangulatedPolygon::new(room()), askew());
    let upright = Transform::from_rotation(Quat::from_rotation_z(FRAC_PI_2));
    let door = game.spawn((
        NavObstacle::new(Rectangle::new(20.0, 1.0)),
        ChildOf(game.level),
    ));
    let [start, goal] = [START, GOAL].map(|point| askew().transform_point(point));
    for step in 0..20 {
        game.set(door, upright.with_translation(Vec3::X * 0.13 * step as f32));
        assert_eq!(
            game.mesh(0.0).unwrap().path(start, goal),
            Err(NavError::NotConnected)
        );
    }
}

#[test]
fn a_disabled_obstacle_blocks_nothing_until_it_is_enabled() {
    let mut game = Game::empty_room();
    let obstacle = game.spawn(NavObstacle::new(screen()));
    game.set(obstacle, Disabled);
    assert_eq!(game.length(), 8.0);
    game.edit(obstacle, |entity| {
        entity.remove::<Disabled>();
    });
    assert_eq!(game.length(), 12.0);
}

#[test]
fn an_obstacle_that_is_elsewhere_or_nowhere_blocks_nothing() {
    let mut game = Game::empty_room();
    let upstairs = game.spawn(TriangulatedPolygon::new(room()));
    game.spawn(NavObstacle::new(screen()).in_level(upstairs));
    game.spawn((
        NavObstacle::new(screen()),
        Transform::from_translation(Vec3::NAN),
    ));
    assert_eq!(game.length(), 8.0);
    game.level = upstairs;
    assert_eq!(game.length(), 12.0);
}

#[test]
fn a_path_goes_stale_with_each_change_to_its_level_and_no_other() {
    let mut game = Game::empty_room();
    let changes: [fn(&mut Game); 5] = [
        |game| _ = game.spawn(NavObstacle::new(screen())),
        |game| game.set(game.level, screened_room()),
        |game| game.set(game.level, Transform::from_xyz(0.5, 0.0, 0.0)),
        |game| game.set(game.level, Transform::from_scale(Vec3::splat(2.0))),
        |game| game.despawn(game.level),
    ];
    for change in changes {
        let path = game.path().unwrap();
        game.spawn((
            NavObstacle::new(screen()),
            Transform::from_xyz(99.0, 0.0, 0.0),
        ));
        game.spawn(TriangulatedPolygon::new(room()));
        game.mesh(1.0).unwrap();
        assert!(!game.is_stale(&path));
        change(&mut game);
        assert!(game.is_stale(&path));
        _ = game.path();
        assert!(game.is_stale(&path));
    }
    assert_eq!(game.path(), Err(NavError::NoLevel(game.level)));
    assert!(!game.has_navmesh());
}

#[test]
fn a_level_that_nobody_navigates_has_no_navmesh() {
    let mut game = Game::empty_room();
    game.spawn(NavObstacle::new(screen()));
    assert!(!game.has_navmesh());
    game.mesh(0.0).unwrap();
    assert!(game.has_navmesh());
}

#[test]
fn every_answer_is_in_world_space() {
    let at = |x, y| askew().transform_point(vec3(x, y, 0.0));
    let mut game = Game::new(screened_room(), askew());
    let mesh = game.mesh(0.0).unwrap();
    let path = mesh.path(at(-4.0, 1.0), at(4.0, 0.0)).unwrap();
    assert_near(path.points()[1], at(-1.0, 4.0));
    assert!((path.length() - 3.0 * (18_f32.sqrt() + 7.0)).abs() < 1e-3);
    assert_near(mesh.nearest_point(at(0.5, 1.0)).unwrap(), at(1.0, 1.0));
    assert_near(
        mesh.slide(at(-2.0, 0.0) + Vec3::Z, at(0.0, 2.0) - at(-2.0, 0.0)),
        at(-1.0, 2.0) + Vec3::Z,
    );
    assert!(
        mesh.line_of_sight(at(-4.0, 5.0), at(4.0, 5.0))
            && !mesh.line_of_sight(at(-4.0, 3.0), at(4.0, 3.0))
    );

    let ray = Ray3d::new(at(-4.0, 0.0), askew().right());
    let hit = mesh.raycast(ray, 9.1).unwrap();
    assert_near(hit.point, at(-1.0, 0.0));
    assert_near(hit.normal * hit.distance, askew().left() * 9.0);
    assert_eq!(mesh.raycast(ray, 8.9), None);
    assert_near(
        game.mesh(3.0).unwrap().nearest_point(at(0.5, 1.0)).unwrap(),
        at(2.0, 1.0),
    );
}

#[test]
fn rounding_does_not_put_points_on_walls_outside() {
    let mut game = Game::new(screened_room(), askew());
    let mesh = game.mesh(0.0).unwrap();
    for step in 0..50 {
        let [start, goal] =
            [-1.0, 10.0].map(|x| askew().transform_point(vec3(x, step as f32 * 0.13 - 3.0, 0.0)));
        assert!(mesh.is_walkable(mesh.path(start, goal).unwrap().points()));
        assert!(!mesh.is_walkable(&[start, goal]));
    }
}

#[test]
fn rounding_does_not_carry_an_agent_through_touching_walls() {
    let rooms = Outline::from_rings([square(0.0, 0.0, 2.0), square(2.0, 2.0, 2.0)])
        .with_fill_rule(FillRule::NonZero);
    for turn in 0..10 {
        let transform = askew().with_rotation(Quat::from_rotation_z(turn as f32));
        let mesh = Game::new(TriangulatedPolygon::new(rooms.clone()), transform)
            .mesh(0.0)
            .unwrap();
        let [start, touch, beyond] =
            [1.0, 2.0, 3.0].map(|along| transform.transform_point(vec3(along, along, 0.0)));
        let slid = (0..10).fold(start, |at, _| mesh.slide(at, touch - start));
        let walked = (0..10).fold(start, |at, _| {
            *mesh
                .path_toward(at, beyond)
                .unwrap()
                .points()
                .last()
                .unwrap()
        });
        assert!(
            slid.distance(touch) < 0.01 && walked.distance(touch) < 0.01,
            "{slid}, {walked}"
        );
    }
}

#[test]
fn a_floor_and_its_obstacles_lie_on_xz_even_in_an_app_without_meshes() {
    let mut floor = TriangulatedPolygon::new(room());
    floor.plane = MeshPlane::Xz;
    let mut app = App::new();
    app.add_plugins((
        MinimalPlugins,
        TransformPlugin,
        TriangulationPlugin::default(),
    ));
    let level = testing::spawn(&mut app, (floor, Transform::from_xyz(0.0, 2.0, 0.0)));
    let mut game = Game { app, level };
    let turned = Transform::from_xyz(0.0, 9.0, 1.0).with_rotation(Quat::from_rotation_y(FRAC_PI_2));
    game.spawn((NavObstacle::new(Rectangle::new(8.0, 2.0)), turned));
    let path = game.path().unwrap();
    assert_eq!(path.points().len(), 4);
    assert_near(path.points()[0], vec3(-4.0, 2.0, 0.0));
    assert_near(path.points()[1], vec3(-1.0, 2.0, -3.0));
}

#[test]
fn lengths_and_clearance_hold_under_uneven_and_mirroring_scale() {
    let transform = Transform::from_scale(vec3(-2.0, 0.5, 0.0));
    let mut game = Game::new(screened_room(), transform);
    let path = game.path().unwrap();
    assert!((path.length() - (4.0 + 2.0 * 8_f32.sqrt())).abs() < 1e-4);
    let dual = game.app.world().get::<crate::DualTree>(game.level).unwrap();
    assert!(
        dual.locate_all(vec2(2.0, 0.0))
            .contains(&path.triangles()[0])
    );
    let mesh = game.mesh(1.0).unwrap();
    assert_near(
        mesh.nearest_point(vec3(2.5, 0.0, 0.0)).unwrap(),
        vec3(3.0, 0.0, 0.0),
    );
    assert_near(
        mesh.nearest_point(vec3(0.0, 2.5, 0.0)).unwrap(),
        vec3(0.0, 3.0, 0.0),
    );
}

#[test]
fn a_level_squashed_flat_is_an_error() {
    let mut game = Game::new(screened_room(), Transform::from_scale(vec3(1.0, 0.0, 1.0)));
    assert_eq!(game.path(), Err(NavError::InvalidTransform(game.level)));
}

#[test]
fn a_level_that_moves_with_its_obstacles_keeps_its_navmesh() {
    let mut game = Game::new(TriangulatedPolygon::new(room()), askew());
    game.spawn((
        NavObstacle::new(screen()),
        Transform::from_xyz(0.3, 0.7, 0.0),
        ChildOf(game.level),
    ));
    let before = game.mesh(0.5).unwrap().mesh.outline();
    for turn in 0..20 {
        game.set(
            game.level,
            askew().with_rotation(Quat::from_rotation_z(turn as f32)),
        );
        assert_eq!(game.mesh(0.5).unwrap().mesh.outline(), before);
    }
}

#[test]
fn one_system_may_navigate_in_parallel_and_edit() {
    #[derive(Component)]
    struct Trip(f32);

    let mut game = Game::new(screened_room(), Transform::IDENTITY);
    game.app.world_mut().spawn_batch((0..64).map(|_| Trip(0.0)));
    let level = game.level;
    type Editable<'a> = AnyOf<(
        &'a mut TriangulatedPolygon,
        &'a mut NavObstacle,
        &'a mut Transform,
    )>;
    let plan = move |navigation: Navigation, mut trips: Query<&mut Trip>, _: Query<Editable>| {
        trips.par_iter_mut().for_each(|mut trip| {
            trip.0 = navigation
                .mesh(level, 0.0)
                .unwrap()
                .path(START, GOAL)
                .unwrap()
                .length();
        });
        trips.iter().filter(|trip| trip.0 == 12.0).count()
    };
    assert_eq!(game.app.world_mut().run_system_once(plan).unwrap(), 64);
}

#[test]
fn a_new_level_is_not_navigated_until_it_is_placed() {
    use crate::plugin::TriangulationSystems::{Derive, Navigate};

    let mut app = headless_app();
    let floor = TriangulatedPolygon::new(room()).with_plane(MeshPlane::Xz);
    let level = app
        .world_mut()
        .spawn((floor, Transform::from_xyz(0.0, 3.0, 0.0)))
        .id();
    let early = move |navigation: Navigation| {
        assert_eq!(
            navigation.mesh(level, 0.0).err(),
            Some(NavError::NoLevel(level))
        );
    };
    let late = move |navigation: Navigation| {
        let nearest = navigation.mesh(level, 0.0).unwrap().nearest_point(Vec3::Z);
        assert_eq!(nearest, Some(vec3(0.0, 3.0, 1.0)));
    };
    app.add_systems(PostUpdate, (early.in_set(Derive), late.after(Navigate)));
    app.update();
}

#[test]
fn a_level_that_was_put_aside_as_soon_as_it_was_cut_can_be_navigated() {
    let mut app = headless_app();
    app.add_observer(
        |cut: On<crate::plugin::PolygonTriangulated>, mut commands: Commands| {
            commands.entity(cut.entity).insert(Disabled);
        },
    );
    let level = testing::spawn(&mut app, TriangulatedPolygon::new(room()));
    let mut game = Game { app, level };
    game.app.update();
    game.edit(level, |level| _ = level.remove::<Disabled>());
    assert_eq!(game.length(), 8.0);
}

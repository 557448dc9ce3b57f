use bevy::ecs::entity_disabling::Disabled;
use bevy::ecs::system::RunSystemOnce;
use bevy::prelude::*;

use crate::live::Blocks;
use crate::navigation::NavError;
use crate::plugin::testing::{edit, headless_app, spawn};
use crate::plugin::{
    GuardMethod, Guarded, Guards, JoinedFloors, MeshPlane, NavObstacle, Navigation,
    TriangulatedPolygon, Viewer, WorldPath,
};
use crate::visibility::VisibilityPolygon;

fn ask<T: 'static>(
    app: &mut App,
    question: impl Fn(&Navigation) -> T + Send + Sync + 'static,
) -> T {
    let system = move |navigation: Navigation| question(&navigation);
    app.world_mut().run_system_once(system).unwrap()
}

fn set(app: &mut App, entity: Entity, bundle: impl Bundle) {
    app.world_mut().entity_mut(entity).insert(bundle);
    app.update();
}

/// Two rooms of 4 by 4 and a corridor of 4 by 2 between them, along x from -6 to 6.
struct House {
    app: App,
    root: Entity,
    floors: [Entity; 3],
    transform: Transform,
}

impl House {
    fn new(transform: Transform) -> Self {
        let mut app = headless_app();
        let root = spawn(&mut app, (JoinedFloors, transform));
        let wing = spawn(
            &mut app,
            (Transform::from_xyz(4.0, 0.0, 0.0), ChildOf(root)),
        );
        let floors =
            [(-4.0, 4.0, root), (0.0, 2.0, root), (0.0, 4.0, wing)].map(|(x, height, parent)| {
                let floor = TriangulatedPolygon::new(Rectangle::new(4.0, height));
                spawn(
                    &mut app,
                    (floor, Transform::from_xyz(x, 0.0, 0.0), ChildOf(parent)),
                )
            });
        Self {
            app,
            root,
            floors,
            transform,
        }
    }

    fn path(&mut self, level: Entity) -> Result<WorldPath, NavError> {
        let [start, goal] = [-5.0, 5.0].map(|x| self.transform.transform_point(Vec3::X * x));
        ask(&mut self.app, move |navigation| {
            navigation.mesh(level, 0.3)?.path(start, goal)
        })
    }

    fn door(&mut self, blocks: Blocks) -> Entity {
        let door = NavObstacle::new(Rectangle::new(1.0, 2.0)).blocking(blocks);
        spawn(&mut self.app, (door, ChildOf(self.root)))
    }
}

fn askew() -> Transform {
    Transform::from_xyz(300.0, -70.0, 5.0).with_rotation(Quat::from_rotation_z(0.7))
}

#[test]
fn floors_under_one_parent_are_one_level_and_still_levels_of_their_own() {
    let mut house = House::new(askew());
    let (root, [left, corridor, _]) = (house.root, house.floors);
    let path = house.path(root).unwrap();
    assert_eq!(path.points().len(), 2);
    assert!((path.triangulation().area() - 40.0).abs() < 0.01 && path.triangles().len() > 2);
    assert_eq!(house.path(left), Err(NavError::GoalOutside));

    let breaks: [fn(&mut EntityWorldMut); 4] = [
        |floor| _ = floor.insert(Disabled),
        |floor| _ = floor.remove::<ChildOf>(),
        |floor| _ = floor.insert(Transform::from_xyz(0.0, 9.0, 0.0)),
        |floor| _ = floor.insert(JoinedFloors),
    ];
    for take_away in breaks {
        take_away(&mut house.app.world_mut().entity_mut(corridor));
        house.app.update();
        assert_eq!(house.path(root), Err(NavError::NotConnected));
        house
            .app
            .world_mut()
            .entity_mut(corridor)
            .remove::<(Disabled, JoinedFloors)>();
        set(
            &mut house.app,
            corridor,
            (Transform::IDENTITY, ChildOf(root)),
        );
        assert_eq!(house.path(root).unwrap().points(), path.points());
    }
    edit(&mut house.app, corridor, |floor| {
        floor.outline = Rectangle::new(4.0, 0.5).into()
    });
    assert_eq!(house.path(root), Err(NavError::NotConnected));
    house.app.world_mut().despawn(root);
    house.app.update();
    assert_eq!(house.path(root), Err(NavError::NoLevel(root)));
}

#[test]
fn an_obstacle_confined_to_a_floor_is_in_the_joined_level_too() {
    let mut house = House::new(Transform::IDENTITY);
    let door = NavObstacle::new(Rectangle::new(1.0, 2.0)).in_level(house.floors[1]);
    spawn(&mut house.app, door);
    assert_eq!(house.path(house.root), Err(NavError::NotConnected));
}

#[test]
fn a_door_stops_walking_viewers_and_guards_as_it_is_set_to() {
    for transform in [Transform::IDENTITY, askew()] {
        let mut house = House::new(transform);
        let root = house.root;
        let eye = spawn(
            &mut house.app,
            (
                Viewer::new(root),
                Transform::from_xyz(-4.0, 0.0, 0.0),
                ChildOf(root),
            ),
        );
        let guarded = Guarded::default().with_method(GuardMethod::PinnedOnly);
        set(&mut house.app, root, guarded.with_pinned([vec2(-4.0, 0.0)]));
        let door = house.door(Blocks::Nothing);
        for blocks in [
            Blocks::Both,
            Blocks::Walking,
            Blocks::Sight,
            Blocks::Nothing,
        ] {
            house
                .app
                .world_mut()
                .get_mut::<NavObstacle>(door)
                .unwrap()
                .blocks = blocks;
            house.app.update();
            assert_eq!(house.path(root).is_err(), blocks.walking());
            let world = house.app.world();
            assert_eq!(
                world
                    .get::<VisibilityPolygon>(eye)
                    .unwrap()
                    .contains(vec2(5.0, 0.0)),
                !blocks.sight()
            );
            let seen = world
                .get::<Guards>(root)
                .unwrap()
                .coverage()
                .unwrap()
                .fraction();
            assert_eq!((seen - 0.5).abs() < 1e-3, blocks.sight(), "{seen}");
        }
    }
}

#[test]
fn a_viewer_of_a_lone_polygon_follows_a_screen_in_the_frame_that_it_moves() {
    let mut app = headless_app();
    let room = spawn(
        &mut app,
        TriangulatedPolygon::new(Rectangle::new(10.0, 4.0)),
    );
    let eye = spawn(
        &mut app,
        (Viewer::new(room), Transform::from_xyz(-4.0, 0.0, 0.0)),
    );
    let seen = |app: &App| app.world().get::<VisibilityPolygon>(eye).unwrap().area();
    let screen = spawn(
        &mut app,
        NavObstacle::new(Rectangle::new(2.0, 4.0)).blocking(Blocks::Sight),
    );
    assert_eq!(seen(&app), 16.0);
    set(&mut app, screen, Transform::from_xyz(2.0, 0.0, 0.0));
    assert_eq!(seen(&app), 24.0);
    app.world_mut().despawn(screen);
    app.update();
    assert_eq!(seen(&app), 40.0);
}

#[test]
fn a_stale_path_is_affected_only_by_its_own_ground() {
    let mut house = House::new(askew());
    let (root, path) = (house.root, house.path(house.root).unwrap());
    let verdict = |app: &mut App| {
        let path = path.clone();
        ask(app, move |navigation| {
            (navigation.is_stale(&path), navigation.is_affected(&path))
        })
    };
    house.door(Blocks::Sight);
    assert_eq!(verdict(&mut house.app), (false, false));
    let barrel = (
        NavObstacle::new(Circle::new(0.3)),
        Transform::from_xyz(4.0, 1.5, 0.0),
    );
    let barrel = spawn(&mut house.app, (barrel, ChildOf(root)));
    assert_eq!(verdict(&mut house.app), (true, false));
    set(&mut house.app, barrel, Transform::from_xyz(4.0, 0.5, 0.0));
    assert_eq!(verdict(&mut house.app), (true, true));
    set(&mut house.app, barrel, Disabled);
    assert_eq!(verdict(&mut house.app), (true, false));
    set(&mut house.app, root, Transform::IDENTITY);
    assert_eq!(verdict(&mut house.app), (true, true));
}

#[test]
fn the_level_under_a_point_is_the_nearest_floor_beneath_it() {
    let mut app = headless_app();
    let floor = TriangulatedPolygon::new(Rectangle::new(4.0, 4.0)).with_plane(MeshPlane::Xz);
    let mirrored = Transform::from_xyz(0.0, 3.0, 0.0).with_scale(vec3(-1.0, 1.0, 1.0));
    let (downstairs, upstairs) = (
        spawn(&mut app, floor.clone()),
        spawn(&mut app, JoinedFloors),
    );
    spawn(&mut app, (floor.clone(), mirrored, ChildOf(upstairs)));
    spawn(
        &mut app,
        (
            floor,
            NavObstacle::default(),
            Transform::from_xyz(0.0, 1.0, 0.0),
        ),
    );
    let under = [
        (-1.0, downstairs),
        (2.9, downstairs),
        (3.0, upstairs),
        (9.0, upstairs),
    ];
    for (height, level) in under {
        assert_eq!(
            ask(&mut app, move |navigation| navigation
                .level_at(vec3(1.0, height, 1.0))),
            Some(level)
        );
    }
    for beside in [vec3(3.0, 0.0, 0.0), Vec3::NAN] {
        assert_eq!(
            ask(&mut app, move |navigation| navigation.level_at(beside)),
            None
        );
    }
}

#[test]
fn a_mesh_built_in_the_background_catches_up_with_what_changed_meanwhile() {
    let mut house = House::new(Transform::IDENTITY);
    let root = house.root;
    let poll = move |app: &mut App| {
        ask(app, move |navigation| navigation.mesh_if_ready(root, 0.3)).unwrap()
    };
    assert!(poll(&mut house.app).is_none());
    let door = house.door(Blocks::Both);
    let frames = (0..5000).map(|_| {
        std::thread::sleep(std::time::Duration::from_millis(2));
        house.app.update();
        poll(&mut house.app)
    });
    assert!(!frames.flatten().next().unwrap().contains(Vec3::ZERO));
    set(&mut house.app, door, Disabled);
    assert!(poll(&mut house.app).unwrap().contains(Vec3::ZERO));
}

use std::path::Path;
use std::time::{Duration, Instant};

use bevy::asset::io::memory::{Dir, MemoryAssetReader};
use bevy::asset::io::{AssetSourceBuilder, AssetSourceEvent, AssetSourceId, AssetWatcher, Reader};
use bevy::asset::{AssetLoader, LoadContext, LoadState};
use bevy::prelude::*;

use super::LevelRoot;
use crate::files::{Level, LevelPoint, LevelPolygon, LevelTransform, Role};
use crate::outline::Outline;
use crate::plugin::testing::{headless_app, spawn};
use crate::plugin::{Guarded, MeshPlane, NavObstacle, TriangulatedPolygon, TriangulationPlugin};
use crate::testing::square;
use crate::triangulation::Triangulation;

/// An app whose assets are in memory, with a watcher that reports each write.
struct Game {
    app: App,
    files: Dir,
    report: Box<dyn Fn(AssetSourceEvent)>,
}

struct Watcher;

impl AssetWatcher for Watcher {}

impl Game {
    fn new() -> Self {
        let files = Dir::default();
        let root = files.clone();
        let (hand_over, handed_over) = std::sync::mpsc::channel();
        let source =
            AssetSourceBuilder::new(move || Box::new(MemoryAssetReader { root: root.clone() }))
                .with_watcher(move |sender| {
                    hand_over.send(sender).unwrap();
                    Some(Box::new(Watcher))
                });
        let assets = AssetPlugin {
            watch_for_changes_override: Some(true),
            ..default()
        };
        let mut app = App::new();
        app.register_asset_source(AssetSourceId::Default, source);
        // Ours first: the order must not matter.
        app.add_plugins((
            TriangulationPlugin::default(),
            MinimalPlugins,
            assets,
            TransformPlugin,
        ));
        app.finish();
        let sender = handed_over.recv().unwrap();
        let report = Box::new(move |event| sender.try_send(event).unwrap());
        Self { app, files, report }
    }

    fn write(&self, path: &str, text: &str) {
        let is_new = self.files.get_asset(Path::new(path)).is_none();
        self.files.insert_asset_text(Path::new(path), text);
        if !is_new {
            (self.report)(AssetSourceEvent::ModifiedAsset(path.into()));
        }
    }

    fn server(&self) -> AssetServer {
        self.app.world().resource::<AssetServer>().clone()
    }

    fn open(&mut self, path: &'static str) -> Entity {
        let level = self.server().load(path);
        let root = spawn(&mut self.app, LevelRoot::new(level));
        self.run_until(|app| app.world().get::<Children>(root).is_some());
        root
    }

    fn run_until(&mut self, is_done: impl Fn(&App) -> bool) {
        let start = Instant::now();
        while !is_done(&self.app) {
            assert!(start.elapsed() < Duration::from_secs(60), "never happened");
            std::thread::yield_now();
            self.app.update();
        }
    }
}

fn polygon(name: &str, side: f32, role: Role) -> LevelPolygon {
    LevelPolygon {
        name: name.to_owned(),
        role,
        ..LevelPolygon::new(Outline::new(square(0.0, 0.0, side)))
    }
}

fn level(polygons: impl Into<Vec<LevelPolygon>>) -> Level {
    Level {
        polygons: polygons.into(),
        ..default()
    }
}

fn add(app: &mut App, level: Level) -> LevelRoot {
    LevelRoot::new(app.world_mut().resource_mut::<Assets<Level>>().add(level))
}

fn child(app: &App, root: Entity, name: &str) -> Option<Entity> {
    let world = app.world();
    let mut children = world.get::<Children>(root)?.iter();
    children.find(|&child| world.get::<Name>(child).is_some_and(|n| n.as_str() == name))
}

fn area(app: &App, root: Entity, name: &str) -> Option<f32> {
    let triangulation = app.world().get::<Triangulation>(child(app, root, name)?);
    triangulation.map(Triangulation::area)
}

#[test]
fn a_level_is_spawned_and_triangulated_in_one_frame() {
    let mut annex = polygon("annex", 4.0, Role::Floor);
    annex.transform.translation = vec2(20.0, 0.0);
    annex.transform.degrees = 90.0;
    let hall = polygon("hall", 10.0, Role::Floor);
    let mut level = level([hall, annex, polygon("crate", 1.0, Role::Obstacle)]);
    level.guards = vec![vec2(19.0, 3.0), vec2(10.0, 10.0)];
    level.points = vec![LevelPoint::new("start", vec2(2.0, 3.0))];
    let mut app = headless_app();
    let root = add(&mut app, level).with_plane(MeshPlane::Xz);
    let root = spawn(&mut app, root);

    let get = |name| app.world().entity(child(&app, root, name).unwrap());
    assert_eq!(area(&app, root, "hall"), Some(100.0));
    assert!(get("hall").contains::<Mesh3d>() && !get("hall").contains::<NavObstacle>());
    assert_eq!(
        get("hall").get::<Guarded>().unwrap().pinned,
        [vec2(10.0, 10.0)]
    );
    assert_eq!(
        get("annex").get::<Guarded>().unwrap().pinned,
        [vec2(3.0, 1.0)]
    );
    assert_eq!(get("crate").get(), Some(&Role::Obstacle));
    let blocked = &get("crate").get::<NavObstacle>().unwrap().outline;
    assert_eq!(blocked.rings, [square(0.0, 0.0, 1.0)]);
    let at = |name| get(name).get::<GlobalTransform>().unwrap().translation();
    assert_eq!(at("start"), vec3(2.0, 0.0, -3.0));
    assert_eq!(at("annex"), vec3(20.0, 0.001, 0.0));
}

#[test]
fn a_guard_in_a_corner_of_a_turned_floor_stays_in_that_corner() {
    let mut floor = polygon("floor", 3.0, Role::Floor);
    floor.transform.translation = vec2(100.1, 0.7);
    floor.transform.degrees = 33.0;
    let mut level = level([floor]);
    level.guards = level.polygons[0].placed_outline().points().collect();
    let mut app = headless_app();
    let root = add(&mut app, level);
    let root = spawn(&mut app, root);
    let guarded = app
        .world()
        .get::<Guarded>(child(&app, root, "floor").unwrap());
    assert_eq!(guarded.unwrap().pinned, square(0.0, 0.0, 3.0));
}

#[test]
fn hot_reload_updates_children_in_place() {
    #[derive(Component)]
    struct Lit;

    let mut game = Game::new();
    let before = level([
        polygon("hall", 10.0, Role::Floor),
        polygon("cellar", 5.0, Role::Floor),
        polygon("crate", 1.0, Role::Obstacle),
        polygon("door", 2.0, Role::Obstacle),
    ]);
    game.write("a.level.ron", &before.to_ron().unwrap());
    let root = game.open("a.level.ron");
    let [hall, cellar, crate_, door] =
        ["hall", "cellar", "crate", "door"].map(|name| child(&game.app, root, name).unwrap());
    let world = game.app.world_mut();
    let lamp = world.spawn(ChildOf(root)).id();
    world.entity_mut(hall).insert(Lit);
    let options = &mut world.get_mut::<TriangulatedPolygon>(hall).unwrap().options;
    options.delaunay = true;
    world.get_mut::<Transform>(door).unwrap().translation.x = 7.0;

    let after = level([
        polygon("porch", 3.0, Role::Floor),
        polygon("hall", 20.0, Role::Floor),
        polygon("crate", 1.0, Role::Decoration),
        polygon("door", 2.0, Role::Obstacle),
    ]);
    game.write("a.level.ron", &after.to_ron().unwrap());
    game.run_until(|app| area(app, root, "hall") == Some(400.0));

    let world = game.app.world();
    assert_eq!(child(&game.app, root, "hall"), Some(hall));
    assert!(world.entity(hall).contains::<Lit>());
    assert!(
        world
            .get::<TriangulatedPolygon>(hall)
            .unwrap()
            .options
            .delaunay
    );
    assert_eq!(area(&game.app, root, "porch"), Some(9.0));
    assert!(world.get_entity(cellar).is_err() && world.get_entity(lamp).is_ok());
    assert!(!world.entity(crate_).contains::<NavObstacle>());
    assert_eq!(world.get::<Transform>(door).unwrap().translation.x, 7.0);
}

#[test]
fn a_broken_save_keeps_the_level_until_it_is_mended() {
    let mut game = Game::new();
    game.write("a.json", "[[[0,0],[2,0],[0,2]]]");
    let root = game.open("a.json");
    let (server, handle) = (game.server(), game.server().load::<Level>("a.json"));
    game.write("a.json", "[[[0,0],\n[2,oops");
    game.run_until(|_| server.load_state(&handle).is_failed());
    let LoadState::Failed(error) = server.load_state(&handle) else {
        unreachable!()
    };
    assert!(error.to_string().contains("a.json:2:4: "), "{error}");
    assert_eq!(area(&game.app, root, ""), Some(2.0));
    game.write("a.json", "[[[0,0],[4,0],[0,2]]]");
    game.run_until(|app| area(app, root, "") == Some(4.0));
}

#[test]
fn a_map_reloads_when_its_template_changes() {
    let template = |side| format!(r#"<template><object width="{side}" height="2"/></template>"#);
    let map = r#"<map><objectgroup><object name="box" template="../box.tx"/></objectgroup></map>"#;
    let mut game = Game::new();
    game.write("box.tx", &template(3));
    game.write("maps/a.tmx", map);
    let root = game.open("maps/a.tmx");
    assert_eq!(area(&game.app, root, "box"), Some(6.0));
    game.write("box.tx", &template(5));
    game.run_until(|app| area(app, root, "box") == Some(10.0));
}

#[test]
fn another_crates_svg_loader_still_gets_its_files() {
    #[derive(Asset, TypePath)]
    struct Drawing;

    #[derive(TypePath)]
    struct DrawingLoader;

    impl AssetLoader for DrawingLoader {
        type Asset = Drawing;
        type Settings = ();
        type Error = std::io::Error;

        async fn load(
            &self,
            _: &mut dyn Reader,
            _: &(),
            _: &mut LoadContext<'_>,
        ) -> std::io::Result<Drawing> {
            Ok(Drawing)
        }

        fn extensions(&self) -> &[&str] {
            &["svg"]
        }
    }

    let mut game = Game::new();
    game.app.init_asset::<Drawing>();
    game.app.register_asset_loader(DrawingLoader);
    for path in ["plan.svg", "План.SVG"] {
        game.write(path, r#"<svg><rect id="a" width="3" height="2"/></svg>"#);
        let root = game.open(path);
        assert_eq!(area(&game.app, root, "a"), Some(6.0));
    }
    let server = game.server();
    let drawing = server.load::<Drawing>("plan.svg");
    game.run_until(|_| server.is_loaded(&drawing));
    let by_extension = bevy::tasks::block_on(server.get_asset_loader_with_extension("svg"));
    assert_eq!(
        by_extension.unwrap().type_path(),
        DrawingLoader::type_path()
    );
}

#[test]
fn children_follow_the_handle_and_go_with_the_component() {
    let mut app = headless_app();
    let first = add(&mut app, level([polygon("a", 1.0, Role::Floor)]));
    let second = add(&mut app, level([polygon("b", 2.0, Role::Floor)]));
    let root = spawn(&mut app, first);
    app.world_mut().entity_mut(root).insert(second.clone());
    app.update();
    assert_eq!(child(&app, root, "a"), None);
    assert_eq!(area(&app, root, "b"), Some(4.0));
    app.world_mut().entity_mut(root).remove::<LevelRoot>();
    app.update();
    assert_eq!(child(&app, root, "b"), None);

    let root = spawn(&mut app, second);
    let b = child(&app, root, "b").unwrap();
    app.world_mut().despawn(root);
    app.update();
    assert!(app.world().get_entity(b).is_err());
}

#[test]
fn bevy_places_a_point_where_the_level_does() {
    let ours = LevelTransform {
        translation: vec2(5.0, -2.0),
        degrees: 30.0,
        scale: vec2(-2.0, 3.0),
    };
    let point = vec2(1.0, 4.0);
    for plane in [MeshPlane::Xy, MeshPlane::Xz] {
        let theirs = ours.to_transform(plane);
        let expected = plane.to_3d(ours.apply(point));
        assert!((theirs * plane.to_3d(point)).abs_diff_eq(expected, 1e-5));
        assert_eq!(LevelTransform::from_transform(&theirs, plane), ours);
    }
}

#[test]
fn a_marker_that_the_game_uses_up_is_spawned_once() {
    #[derive(Component)]
    struct Enemy;

    let mut game = Game::new();
    let hatch = |mut commands: Commands, markers: Query<Entity, With<LevelPoint>>| {
        for marker in &markers {
            commands.entity(marker).despawn();
            commands.spawn(Enemy);
        }
    };
    game.app.add_systems(Update, hatch);
    let mut level = level([polygon("hall", 1.0, Role::Floor)]);
    level.points.push(LevelPoint::new("nest", Vec2::ZERO));
    game.write("a.level.ron", &level.to_ron().unwrap());
    game.open("a.level.ron");
    let made_in_code = add(&mut game.app, level);
    spawn(&mut game.app, made_in_code);
    (0..4).for_each(|_| game.app.update());
    let world = game.app.world_mut();
    assert_eq!(world.query::<&Enemy>().iter(world).count(), 2);
}

#[test]
fn a_root_that_was_disabled_while_its_level_loaded_spawns_it_when_enabled() {
    use bevy::ecs::entity_disabling::Disabled;

    let mut app = headless_app();
    let root = add(&mut app, level([polygon("hall", 2.0, Role::Floor)]));
    let root = spawn(&mut app, (root, Disabled));
    (0..3).for_each(|_| app.update());
    app.world_mut().entity_mut(root).remove::<Disabled>();
    app.update();
    assert_eq!(area(&app, root, "hall"), Some(4.0));
}

#[test]
fn a_polygon_is_cut_as_its_level_says_until_the_level_says_otherwise() {
    let mut app = headless_app();
    let mut level = Level::from(Outline::new(square(0.0, 0.0, 4.0)));
    level.polygons[0].options.delaunay = true;
    let level = app.world_mut().resource_mut::<Assets<Level>>().add(level);
    spawn(&mut app, LevelRoot::new(level.clone()));
    let mut polygons = app.world_mut().query::<&TriangulatedPolygon>();
    assert!(polygons.single(app.world()).unwrap().options.delaunay);

    let mut levels = app.world_mut().resource_mut::<Assets<Level>>();
    levels.get_mut(&level).unwrap().polygons[0].options.delaunay = false;
    (0..2).for_each(|_| app.update());
    assert!(!polygons.single(app.world()).unwrap().options.delaunay);
}

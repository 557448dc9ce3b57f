//! Saves a world as Bevy's scene text, and loads it in a new app.

use std::path::Path;
use std::time::{Duration, Instant};

use ::serde::de::DeserializeSeed;
use bevy::asset::io::memory::{Dir, MemoryAssetReader};
use bevy::asset::io::{AssetSourceBuilder, AssetSourceId};
use bevy::world_serialization::DynamicWorldBuilder;
use bevy::world_serialization::serde::WorldDeserializer;

use super::*;
use crate::files::LevelLink;

const FILE: &str = "vault.level.ron";

/// A floor, three crates of one name, mud, a point, a link and a guard.
fn vault() -> Level {
    let mut level = Level::from(room(20.0));
    level.polygons[0].name = "floor".into();
    let crates = [2.0, 5.0, 8.0].map(|x| ("crate", Role::Obstacle, x));
    for (name, role, x) in crates.into_iter().chain([("mud", Role::Area, 12.0)]) {
        let mut polygon = Level::from(room(1.0)).polygons.remove(0);
        (polygon.name, polygon.role) = (name.into(), role);
        polygon.transform.translation = vec2(x, 5.0);
        level.polygons.push(polygon);
    }
    level.points.push(LevelPoint {
        name: "jewel".into(),
        ..default()
    });
    level.links.push(LevelLink {
        name: "ladder".into(),
        ..default()
    });
    level.guards.push(Vec2::ONE);
    level
}

fn app_with(level: &Level) -> App {
    let root = Dir::default();
    root.insert_asset_text(Path::new(FILE), &level.to_ron().unwrap());
    let reader = move || Box::new(MemoryAssetReader { root: root.clone() }) as _;
    let mut app = App::new();
    app.register_asset_source(AssetSourceId::Default, AssetSourceBuilder::new(reader))
        .add_plugins((
            MinimalPlugins,
            AssetPlugin::default(),
            bevy::mesh::MeshPlugin,
        ))
        .add_plugins((TransformPlugin, TriangulationPlugin::default()))
        .register_type::<(Transform, GlobalTransform, ChildOf, Children, Name, Mesh2d)>();
    app
}

fn wait_for_level(app: &mut App) {
    let start = Instant::now();
    while app.world().resource::<Assets<Level>>().is_empty() {
        assert!(start.elapsed() < Duration::from_secs(30));
        app.update();
    }
    (0..3).for_each(|_| app.update());
}

fn save(app: &mut App) -> String {
    let world = app.world_mut();
    let entities = Vec::from_iter(
        world
            .query_filtered::<Entity, With<Transform>>()
            .iter(world),
    );
    let registry = world.resource::<AppTypeRegistry>().read();
    let builder = DynamicWorldBuilder::from_world(world, &registry);
    let scene = builder.extract_entities(entities.into_iter()).build();
    scene.serialize(&registry).unwrap()
}

fn load(text: &str, level: &Level) -> App {
    let mut app = app_with(level);
    // So that no entity gets the number that it had.
    app.world_mut().spawn_batch([(); 50]);
    let registry = app.world().resource::<AppTypeRegistry>().clone();
    let scene = WorldDeserializer {
        type_registry: &registry.read(),
        load_from_path: &mut app.world().resource::<AssetServer>().clone(),
    }
    .deserialize(&mut ron::Deserializer::from_str(text).unwrap())
    .unwrap();
    scene
        .write_to_world(app.world_mut(), &mut default())
        .unwrap();
    wait_for_level(&mut app);
    app
}

/// From left to right.
fn named(app: &mut App, name: &str) -> Vec<(Entity, Vec2)> {
    let mut all = app.world_mut().query::<(Entity, &Name, &Transform)>();
    let found = all.iter(app.world()).filter(|item| item.1.as_str() == name);
    let mut found = Vec::from_iter(found.map(|(entity, _, at)| (entity, at.translation.xy())));
    found.sort_by(|a, b| a.1.x.total_cmp(&b.1.x));
    found
}

fn places(app: &mut App, name: &str) -> Vec<Vec2> {
    named(app, name).into_iter().map(|found| found.1).collect()
}

fn part<'a, C: Component<Mutability = bevy::ecs::component::Mutable>>(
    app: &'a mut App,
    name: &str,
) -> Mut<'a, C> {
    let entity = named(app, name)[0].0;
    app.world_mut().get_mut(entity).unwrap()
}

/// The first crate is broken, the second pushed and opened, and much else changed.
fn played() -> App {
    let mut app = app_with(&vault());
    let level = app.world().resource::<AssetServer>().load(FILE);
    let root = spawn(&mut app, (LevelRoot::new(level), Name::new("root")));
    wait_for_level(&mut app);
    let broken = named(&mut app, "crate")[0].0;
    app.world_mut().despawn(broken);
    part::<Transform>(&mut app, "crate").translation.y = 9.0;
    part::<NavObstacle>(&mut app, "crate").blocks = Blocks::Nothing;
    part::<Transform>(&mut app, "jewel").translation.x = 3.0;
    part::<NavLink>(&mut app, "ladder").enabled = false;
    part::<NavArea>(&mut app, "mud").cost = 9.0;
    part::<Guarded>(&mut app, "floor").pinned.clear();
    part::<TriangulatedPolygon>(&mut app, "floor").outline = room(30.0);
    let floor = named(&mut app, "floor")[0].0;
    app.world_mut()
        .entity_mut(floor)
        .insert(PolygonBorder::new(0.1));

    let mut fog = FogOfWar::new(Rect::new(0.0, 0.0, 2.0, 1.0), 1.0).unwrap();
    fog.restore(&[0, 255]).unwrap();
    let eyes = (Viewer::new(root), Transform::from_xyz(1.0, 1.0, 0.0));
    spawn(
        &mut app,
        (Name::new("hero"), NavAgent::new(root, 0.5), eyes, fog),
    );
    app
}

#[test]
fn a_saved_game_comes_back_as_it_was_played() {
    let mut app = played();
    // Twice, as a loaded game is saved again.
    for _ in 0..2 {
        app = load(&save(&mut app), &vault());
        assert_eq!(places(&mut app, "crate"), [vec2(5.0, 9.0), vec2(8.0, 5.0)]);
        assert_eq!(
            part::<NavObstacle>(&mut app, "crate").blocks,
            Blocks::Nothing
        );
        assert_eq!(places(&mut app, "jewel"), [vec2(3.0, 0.0)]);
        assert!(!part::<NavLink>(&mut app, "ladder").enabled);
        assert_eq!(part::<NavArea>(&mut app, "mud").cost, 9.0);
        assert_eq!(part::<Guarded>(&mut app, "floor").pinned, []);
        assert_eq!(named(&mut app, "Border").len(), 1);
        let (root, floor) = (named(&mut app, "root")[0].0, named(&mut app, "floor")[0].0);
        assert_eq!(area(&app, floor), 900.0);
        assert_eq!(part::<NavAgent>(&mut app, "hero").level, root);
        assert_eq!(part::<VisibilityPolygon>(&mut app, "hero").area(), 900.0);
        assert_eq!(part::<FogOfWar>(&mut app, "hero").cells(), [0, 128]);
    }
}

#[test]
fn a_save_takes_what_a_patch_has_changed_and_keeps_the_rest() {
    let text = save(&mut played());
    let mut patched = vault();
    patched.polygons[3].transform.translation.x = 15.0;
    patched.polygons.retain(|polygon| polygon.name != "mud");
    patched.points.push(LevelPoint {
        name: "exit".into(),
        ..default()
    });
    let mut app = load(&text, &patched);
    assert_eq!(places(&mut app, "crate"), [vec2(5.0, 9.0), vec2(15.0, 5.0)]);
    assert_eq!(places(&mut app, "exit"), [Vec2::ZERO]);
    assert_eq!(places(&mut app, "mud"), []);
}

#[test]
fn a_root_saved_without_its_children_spawns_them() {
    let mut app = played();
    let root = named(&mut app, "root")[0].0;
    app.world_mut()
        .entity_mut(root)
        .despawn_related::<Children>();
    let mut app = load(&save(&mut app), &vault());
    assert_eq!(places(&mut app, "crate").len(), 3);
}

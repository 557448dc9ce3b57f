//! Tests of imported levels as assets.

use std::path::Path;
use std::time::{Duration, Instant};

use bevy::asset::LoadState;
use bevy::asset::io::memory::{Dir, MemoryAssetReader};
use bevy::asset::io::{AssetSourceBuilder, AssetSourceEvent, AssetSourceId, AssetWatcher};
use bevy::prelude::*;

use crate::files::{ImportOptions, Level};
use crate::plugin::TriangulationPlugin;

const MAP: &str = r#"<map width="2" height="1" tilewidth="8" tileheight="8">
    <tileset firstgid="1" source="../sets/a #1.tsx"/>
    <layer name="Rocks" width="2" height="1"><data encoding="csv">1,2</data></layer></map>"#;

fn tileset(height: u32) -> String {
    format!(
        r#"<tileset tilewidth="8" tileheight="8"><tile id="0"><objectgroup>
        <object width="8" height="{height}"/></objectgroup></tile></tileset>"#
    )
}

/// Runs until the level's last polygon has this area.
fn wait_for_area(app: &mut App, level: &Handle<Level>, area: f32) {
    let start = Instant::now();
    loop {
        app.update();
        let loaded = app.world().resource::<Assets<Level>>().get(level);
        let last = loaded.and_then(|level| level.polygons.last());
        if last.is_some_and(|last| last.outline.triangulate().unwrap().area() == area) {
            return;
        }
        let state = app.world().resource::<AssetServer>().load_state(level);
        assert!(!matches!(state, LoadState::Failed(_)), "{state:?}");
        assert!(start.elapsed() < Duration::from_secs(30), "{last:?}");
        std::thread::yield_now();
    }
}

#[test]
fn settings_say_what_is_solid_and_a_changed_tileset_reloads_its_map() {
    struct Watcher;
    impl AssetWatcher for Watcher {}

    let files = Dir::default();
    let tileset_path = Path::new("sets/a #1.tsx");
    files.insert_asset_text(Path::new("maps/a.tmx"), MAP);
    files.insert_asset_text(tileset_path, &tileset(2));
    let root = files.clone();
    let (hand_over, handed_over) = std::sync::mpsc::channel();
    let source =
        AssetSourceBuilder::new(move || Box::new(MemoryAssetReader { root: root.clone() }));
    let source = source.with_watcher(move |sender| {
        hand_over.send(sender).unwrap();
        Some(Box::new(Watcher))
    });
    let assets = AssetPlugin {
        watch_for_changes_override: Some(true),
        ..default()
    };
    let mut app = App::new();
    app.register_asset_source(AssetSourceId::Default, source);
    app.add_plugins((MinimalPlugins, assets, TriangulationPlugin::default()));

    let server = app.world().resource::<AssetServer>();
    let rocks = |options: &mut ImportOptions| options.solid = vec!["rocks".into()];
    let level = server
        .load_builder()
        .with_settings(rocks)
        .load("maps/a.tmx");
    wait_for_area(&mut app, &level, 80.0);
    files.insert_asset_text(tileset_path, &tileset(4));
    let change = AssetSourceEvent::ModifiedAsset(tileset_path.into());
    handed_over.recv().unwrap().try_send(change).unwrap();
    wait_for_area(&mut app, &level, 96.0);
}

/// The processor needs threads of its own, which only the examples' features bring.
#[cfg(feature = "demo")]
#[test]
fn imports_pass_through_the_asset_processor() {
    use bevy::asset::processor::{AssetProcessor, FileTransactionLogFactory};

    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [
        ("maps/a.tmx", MAP),
        ("sets/a #1.tsx", &tileset(2)),
        ("a.svg", r#"<svg><rect width="3" height="2"/></svg>"#),
        (
            "a.level-import.ron",
            r#"(file: "maps/a.tmx", options: (solid: ["rocks"]))"#,
        ),
    ] {
        let path = folder.path().join("raw").join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    let inside = |name| folder.path().join(name).to_str().unwrap().to_owned();
    let assets = AssetPlugin {
        mode: AssetMode::Processed,
        use_asset_processor_override: Some(true),
        watch_for_changes_override: Some(false),
        file_path: inside("raw"),
        processed_file_path: inside("processed"),
        ..default()
    };
    let mut app = App::new();
    app.add_plugins((MinimalPlugins, assets, TriangulationPlugin::default()));
    let log = Box::new(FileTransactionLogFactory {
        file_path: inside("log").into(),
    });
    let processor = app.world().resource::<AssetProcessor>();
    processor.data().set_log_factory(log).unwrap();
    for (path, area) in [
        ("maps/a.tmx", 16.0),
        ("a.svg", 6.0),
        ("a.level-import.ron", 80.0),
    ] {
        let level = app.world().resource::<AssetServer>().load(path);
        wait_for_area(&mut app, &level, area);
    }
}

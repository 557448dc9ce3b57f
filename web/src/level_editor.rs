//! The level editor on a page. It starts on a level asset, as the editor in a game does.

use bevy::asset::AssetMetaCheck;
use bevy::prelude::*;
use bevy_triangulation::editor::EditorCamera;
use bevy_triangulation::prelude::*;

fn main() -> AppExit {
    let window = WindowPlugin {
        primary_window: Some(Window {
            title: "Level editor".into(),
            fit_canvas_to_parent: true,
            ..default()
        }),
        ..default()
    };
    // Some hosts answer a request for a missing `.meta` file with a page, which fails the load.
    let assets = AssetPlugin {
        meta_check: AssetMetaCheck::Never,
        ..default()
    };
    App::new()
        .add_plugins(DefaultPlugins.set(window).set(assets))
        .add_plugins(LevelEditorPlugin::default())
        .insert_resource(ClearColor(Color::srgb_u8(0x14, 0x17, 0x1e)))
        .add_systems(Startup, open_museum)
        .run()
}

fn open_museum(mut commands: Commands, assets: Res<AssetServer>) {
    // The editor leaves a game's camera where it is, so this one starts with the museum between the panels.
    let view = Projection::Orthographic(OrthographicProjection {
        scale: 1.15,
        ..OrthographicProjection::default_2d()
    });
    let place = Transform::from_xyz(96.0, 0.0, 0.0);
    commands.spawn((Camera2d, EditorCamera, view, place));
    commands.spawn((
        LevelRoot::new(assets.load("levels/museum.level.ron")),
        LevelColors,
    ));
}

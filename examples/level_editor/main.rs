//! The level editor: `cargo run --example level_editor --features demo [-- FILE]`.
//!
//! `FILE` is a level, an SVG drawing, a Tiled map or a JSON list of rings. Without a display the
//! level is cut headless, summed up and drawn to an SVG picture. `docs/editor.md` is the manual.

mod headless;
mod timing;

use std::error::Error;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use bevy::prelude::*;
use bevy::winit::{UpdateMode, WinitSettings};
use bevy_triangulation::editor::{EditorCamera, LevelEditor, LevelEditorPlugin};
use bevy_triangulation::prelude::TriangulationSystems;

const USAGE: &str = "\
usage: level_editor [FILE] [--headless] [--picture OUT.svg] [--time-drag]

  FILE               a .level.ron, .svg, .tmx or .json file; by default the museum in assets/
  --headless         open no window: print a summary and write a picture
  --picture OUT.svg  where that picture goes; by default target/level_editor.svg
  --time-drag        open no window: drag a vertex and print how long the frames take";

struct Arguments {
    file: PathBuf,
    headless: bool,
    picture: Option<PathBuf>,
    time_drag: bool,
}

fn main() -> ExitCode {
    run().unwrap_or_else(|error| {
        eprintln!("error: {error}");
        ExitCode::FAILURE
    })
}

fn run() -> Result<ExitCode, Box<dyn Error>> {
    let Some(arguments) = read_arguments()? else {
        println!("{USAGE}");
        return Ok(ExitCode::SUCCESS);
    };
    if arguments.time_drag {
        return timing::run(&arguments.file).map(|()| ExitCode::SUCCESS);
    }
    let no_display = headless::why_no_display();
    if let Some(why) = no_display.as_ref().filter(|_| !arguments.headless) {
        println!("There is no display ({why}), so the editor runs headless.");
    }
    if arguments.headless || no_display.is_some() {
        return headless::run(&arguments.file, arguments.picture);
    }

    let window = Window {
        title: "Level editor".into(),
        resolution: (1280, 800).into(),
        ..default()
    };
    let mut app = App::new();
    app.add_plugins(DefaultPlugins.set(WindowPlugin {
        primary_window: Some(window),
        ..default()
    }))
    .add_plugins(LevelEditorPlugin::default())
    .insert_resource(ClearColor(Color::srgb_u8(0x14, 0x17, 0x1e)))
    // An editor at rest need not draw sixty frames a second.
    .insert_resource(WinitSettings {
        focused_mode: UpdateMode::reactive_low_power(Duration::from_millis(500)),
        unfocused_mode: UpdateMode::reactive_low_power(Duration::from_millis(500)),
    })
    // Bevy passes the title on in `Last`, and a change after that can be lost.
    .add_systems(
        PostUpdate,
        show_file_in_title.after(TriangulationSystems::Prepare),
    );
    app.world_mut().spawn((Camera2d, EditorCamera));
    if let Err(error) = app
        .world_mut()
        .resource_mut::<LevelEditor>()
        .open(&arguments.file)
    {
        // The window shows it too, over an empty level.
        eprintln!("error: {error}");
    }
    Ok(match app.run() {
        AppExit::Success => ExitCode::SUCCESS,
        AppExit::Error(code) => code.get().into(),
    })
}

/// `None` asks for help.
fn read_arguments() -> Result<Option<Arguments>, lexopt::Error> {
    use lexopt::prelude::*;

    let (mut file, mut headless, mut picture, mut time_drag) = (None, false, None, false);
    let mut parser = lexopt::Parser::from_env();
    while let Some(argument) = parser.next()? {
        match argument {
            Value(path) if file.is_none() => file = Some(path.into()),
            Long("headless") => headless = true,
            Long("time-drag") => time_drag = true,
            Long("picture") => picture = Some(parser.value()?.into()),
            Short('h') | Long("help") => return Ok(None),
            _ => return Err(argument.unexpected()),
        }
    }
    let museum = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/assets/levels/museum.level.ron"
    );
    Ok(Some(Arguments {
        file: file.unwrap_or(museum.into()),
        headless: headless || picture.is_some(),
        picture,
        time_drag,
    }))
}

fn show_file_in_title(editor: Res<LevelEditor>, mut window: Single<&mut Window>) {
    let name = editor.path().and_then(|path| path.file_name());
    let name = name.map_or("Untitled".into(), |name| name.to_string_lossy());
    let mark = if editor.has_unsaved_changes() {
        "*"
    } else {
        ""
    };
    let title = format!("{name}{mark} - Level editor");
    if window.title != title {
        window.title = title;
    }
}

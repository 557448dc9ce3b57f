//! The same plugins on the same level, without a window.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

use bevy::prelude::*;
use bevy_triangulation::editor::{LevelEditor, LevelEditorPlugin};
use bevy_triangulation::files::{Level, LevelPolygon, Picture};
use bevy_triangulation::prelude::*;

const MOST_POLYGONS_LISTED: usize = 20;

/// Bevy would panic on finding this out.
pub fn why_no_display() -> Option<String> {
    if cfg!(any(target_os = "macos", not(unix))) {
        return None;
    }
    // The `demo` feature opens its windows through X11.
    let Some(display) = env::var("DISPLAY").ok().filter(|name| !name.is_empty()) else {
        return Some("DISPLAY is not set".into());
    };
    let number = display.strip_prefix(':')?.split('.').next()?;
    let socket = format!("/tmp/.X11-unix/X{number}");
    // Linux also has sockets that are no file.
    let listed = fs::read_to_string("/proc/net/unix").unwrap_or_default();
    let is_served =
        Path::new(&socket).exists() || listed.lines().any(|line| line.ends_with(&socket));
    (!is_served).then(|| format!("no X server is at {display}"))
}

pub fn run(file: &Path, picture: Option<PathBuf>) -> Result<ExitCode, Box<dyn Error>> {
    let loaded = Level::load(file)?;
    for warning in &loaded.warnings {
        eprintln!("warning: {warning}");
    }
    let mut app = App::new();
    let assets = AssetPlugin {
        watch_for_changes_override: Some(false),
        ..default()
    };
    app.add_plugins((
        MinimalPlugins,
        assets,
        TransformPlugin,
        LevelEditorPlugin::default(),
    ));
    app.world_mut().resource_mut::<LevelEditor>().open(file)?;
    app.update();

    println!("{}", file.display());
    let is_all_cut = print_summary(app.world_mut());
    if !is_all_cut {
        return Ok(ExitCode::FAILURE);
    }
    let path = match picture {
        Some(path) => path,
        None => {
            let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("target");
            fs::create_dir_all(&folder)?;
            folder.join("level_editor.svg")
        }
    };
    if path
        .canonicalize()
        .is_ok_and(|path| file.canonicalize().is_ok_and(|file| file == path))
    {
        return Err("the picture would overwrite the level; name another with --picture".into());
    }
    Picture::of_level(&loaded.level)?.save(&path)?;
    println!("Wrote a picture to {}", path.display());
    Ok(ExitCode::SUCCESS)
}

/// Returns whether no polygon was rejected.
fn print_summary(world: &mut World) -> bool {
    let mut query = world.query::<(
        &LevelPolygon,
        &Transform,
        Option<&DualTree>,
        Option<&PolygonError>,
    )>();
    let mut polygons: Vec<_> = query.iter(world).collect();
    polygons.sort_by(|a, b| a.1.translation.z.total_cmp(&b.1.translation.z));
    let (mut vertices, mut triangles, mut rejected) = (0, 0, 0);
    for (index, &(polygon, _, dual, error)) in polygons.iter().enumerate() {
        let name = format!("  polygon {index} {:?} ({:?})", polygon.name, polygon.role);
        vertices += polygon.outline.point_count();
        triangles += dual.map_or(0, DualTree::len);
        if let Some(error) = error {
            rejected += 1;
            eprintln!("{name} was rejected: {error}");
        } else if let Some(dual) = dual.filter(|_| index < MOST_POLYGONS_LISTED) {
            println!(
                "{name}: {} vertices, {} triangles; its dual tree has {} leaves, {} branch points and {} links around holes",
                polygon.outline.point_count(),
                dual.len(),
                dual.leaves().count(),
                dual.branch_points().count(),
                dual.cycle_links().count(),
            );
            if let Some(defect) = dual.triangulation().repaired() {
                println!("    repaired: {defect}");
            }
        }
    }
    println!(
        "In all: polygons {}, vertices {vertices}, triangles {triangles}",
        polygons.len()
    );
    rejected == 0
}

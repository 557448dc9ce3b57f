//! Times headless frames in which 200 viewers with cones look for 200 targets while a door swings.
//!
//!     cargo run --release --bin stealth -- MAP.json...

use std::error::Error;
use std::path::PathBuf;

use bevy::mesh::MeshPlugin;
use bevy::prelude::*;
use bevy_triangulation::{Outline, prelude::*};
use harness::{race, read_outline};

const COUNT: usize = 200;

fn main() -> Result<(), Box<dyn Error>> {
    let maps: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    if maps.is_empty() {
        return Err("usage: stealth MAP.json...".into());
    }
    for map in maps {
        let outline = read_outline(&map)?;
        let [mut near, mut far] = [game(&outline, Some(16.0))?, game(&outline, None)?];
        let times = race(&mut [&mut || near.update(), &mut || far.update()]);
        println!("{}", map.display());
        for (name, mut app, time) in [("range 16", near, times[0]), ("no range", far, times[1])] {
            let mut seen = app.world_mut().query::<&SeenBy>();
            let sightings: usize = seen.iter(app.world()).map(|viewers| viewers.len()).sum();
            println!(
                "  {name}: {:.2} ms a frame, with {sightings} sightings",
                time * 1e3
            );
        }
    }
    Ok(())
}

/// Everything turns in every frame, and each viewer gets its mesh.
fn game(outline: &Outline, range: Option<f32>) -> Result<App, Box<dyn Error>> {
    let mut app = App::new();
    app.add_plugins((
        MinimalPlugins,
        AssetPlugin::default(),
        MeshPlugin,
        TransformPlugin,
        TriangulationPlugin::default(),
    ));
    let turn = |mut all: Query<&mut Transform, Without<TriangulatedPolygon>>| {
        all.iter_mut()
            .for_each(|mut transform| transform.rotate_z(0.03));
    };
    app.add_systems(Update, turn);

    let cut = outline.triangulate()?;
    let sampler = cut.sampler().ok_or("the map has no area")?;
    let mut random = fastrand::Rng::with_seed(1);
    let mut place = || {
        let point = sampler.sample(|| random.f64());
        Transform::from_translation(point.extend(0.0))
            .with_rotation(Quat::from_rotation_z(7.0 * random.f32()))
    };
    let world = app.world_mut();
    let level = world.spawn(TriangulatedPolygon::new(outline.clone())).id();
    world.spawn((
        NavObstacle::new(Rectangle::new(3.0, 0.2)).blocking(Blocks::Both),
        place(),
    ));
    for _ in 0..COUNT {
        world.spawn((
            Viewer::new(level).with_range(range).with_cone(Vec2::X, 1.5),
            place(),
        ));
        world.spawn((SightTarget::new(0.4), place()));
    }
    app.update();
    Ok(app)
}

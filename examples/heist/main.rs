//! Sneak into the museum, take the jewel and get out again.
//!
//!     cargo run --example heist --features demo
//!
//! The level file has only the floor plan. The game plans its own cameras and patrols.

mod doors;
mod museum;
mod screen;
mod security;
mod thief;

use bevy::prelude::*;
use bevy_triangulation::prelude::*;

/// Everyone's radius, in the museum's units.
const RADIUS: f32 = 7.0;

/// How the night is going.
#[derive(Resource, Default)]
struct Heist {
    has_jewel: bool,
    /// From 0 to 1. It rises while the thief is seen, and at 1 the guards give chase.
    alarm: f32,
    outcome: Option<Outcome>,
}

#[derive(Clone, Copy, PartialEq)]
enum Outcome {
    Caught,
    Escaped,
}

fn main() -> AppExit {
    let window = Window {
        title: "Heist".into(),
        fit_canvas_to_parent: true,
        ..default()
    };
    App::new()
        .add_plugins(DefaultPlugins.set(WindowPlugin {
            primary_window: Some(window),
            ..default()
        }))
        .add_plugins(TriangulationPlugin::default())
        .add_plugins((
            museum::plugin,
            doors::plugin,
            security::plugin,
            thief::plugin,
            screen::plugin,
        ))
        .init_resource::<Heist>()
        .run()
}

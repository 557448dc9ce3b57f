//! The `lockstep` example, printing to the browser's console.

#[path = "../../examples/lockstep/fingerprints.rs"]
mod fingerprints;

use bevy_triangulation::prelude::Level;

fn main() {
    // A page has no files. That must be an error, where much of `std` would panic.
    assert!(Level::load("museum.level.ron").is_err());
    assert!(Level::default().save("museum.level.ron").is_err());

    let report = fingerprints::report().unwrap_or_else(|error| format!("error: {error}"));
    web_sys::console::log_1(&report.into());
}

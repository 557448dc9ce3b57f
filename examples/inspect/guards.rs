//! The `--guards` option.

use std::error::Error;

use bevy_triangulation::{DualTree, Vec2};

pub fn place(_dual: &DualTree, _method: &str) -> Result<Vec<Vec2>, Box<dyn Error>> {
    Err("--guards is not available yet".into())
}

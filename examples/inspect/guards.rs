//! The `--guards` option.

use std::error::Error;

use bevy_triangulation::guards::{GuardSolver, ThreeColoring};
use bevy_triangulation::{DualTree, Vec2};

pub fn place(dual: &DualTree, method: &str) -> Result<Vec<Vec2>, Box<dyn Error>> {
    match method {
        "three-coloring" => Ok(ThreeColoring::new(dual).guards().to_vec()),
        "fewest" => Ok(GuardSolver::default().solve(dual)?.guards().to_vec()),
        _ => Err(format!("--guards takes three-coloring or fewest, not '{method}'").into()),
    }
}

//! The `--routes` option.

use std::error::Error;

use bevy_triangulation::{DualTree, Outline, Vec2};

type Route = (f32, Vec<Vec2>);

pub fn find(
    _dual: &DualTree,
    _outline: &Outline,
    _queries: &[[Vec2; 2]],
    _radius: f32,
) -> Result<Vec<Option<Route>>, Box<dyn Error>> {
    Err("--routes is not available yet".into())
}

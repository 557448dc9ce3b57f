//! The `--routes` option.

use bevy_triangulation::Vec2;
use bevy_triangulation::live::LiveLevel;

use crate::{Result, Route};

/// The shortest route for each start and goal, or `None` where an agent of this radius has none.
pub fn find(level: &LiveLevel, queries: &[[Vec2; 2]], radius: f32) -> Result<Vec<Option<Route>>> {
    let mesh = level.nav_mesh(radius)?;
    let paths = queries
        .iter()
        .map(|&[start, goal]| mesh.path(start, goal).ok());
    Ok(paths
        .map(|path| path.map(|path| (path.length(), path.points().to_vec())))
        .collect())
}

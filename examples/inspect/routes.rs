//! The `--routes` option.

use std::error::Error;

use bevy_triangulation::navigation::NavMesh;
use bevy_triangulation::{DualTree, Outline, Vec2};

/// A length, and the points from start to goal.
type Route = (f32, Vec<Vec2>);

/// The shortest route for each start and goal, or `None` where an agent of this radius has none.
pub fn find(
    dual: &DualTree,
    _outline: &Outline,
    queries: &[[Vec2; 2]],
    radius: f32,
) -> Result<Vec<Option<Route>>, Box<dyn Error>> {
    let mesh = NavMesh::new(dual.triangulation()).for_radius(radius)?;
    let paths = queries
        .iter()
        .map(|&[start, goal]| mesh.path(start, goal).ok());
    Ok(paths
        .map(|path| path.map(|path| (path.length(), path.points().to_vec())))
        .collect())
}

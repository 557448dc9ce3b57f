//! The `--routes` option.

use bevy_triangulation::Vec2;
use bevy_triangulation::live::{LiveLevel, Route};
use bevy_triangulation::navigation::TravelCosts;

use crate::Result;

/// The cheapest route for each start and goal, or `None` where an agent of this radius has none.
pub fn find(level: &LiveLevel, queries: &[[Vec2; 2]], radius: f32) -> Result<Vec<Option<Route>>> {
    // A level that cannot be built is an error, and not a want of routes.
    level.nav_mesh(radius)?;
    let route = |&[start, goal]: &[Vec2; 2]| {
        level
            .route(start, goal, radius, &TravelCosts::default())
            .ok()
    };
    Ok(queries.iter().map(route).collect())
}

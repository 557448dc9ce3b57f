//! Navigation in world space, among obstacle entities.

mod cache;
mod obstacles;
mod param;
#[cfg(test)]
mod tests;
mod world_mesh;

use bevy::prelude::*;

pub use param::Navigation;
pub use world_mesh::{WorldHit, WorldNavMesh, WorldPath};

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<cache::NavCache>().add_systems(
        PostUpdate,
        // One system, since scheduling costs more than these do in a quiet frame.
        (obstacles::record_obstacles)
            .pipe(cache::refresh_levels)
            .in_set(super::TriangulationSystems::Navigate),
    );
}

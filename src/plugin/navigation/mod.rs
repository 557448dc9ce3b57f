//! Navigation in world space, among obstacle entities.

mod cache;
mod in_2d;
mod param;
mod records;
mod routes;
#[cfg(test)]
mod tests;
mod ways;
mod world_mesh;

use bevy::prelude::*;

use super::schedule::InChosenSchedule;

pub use param::Navigation;
pub(super) use routes::{Footing, Trip};
pub use routes::{WorldLeg, WorldRoute};
pub use ways::{NavArea, NavLink};
pub use world_mesh::{WorldHit, WorldNavMesh, WorldPath};

pub(super) fn plugin(app: &mut App) {
    app.register_type::<NavArea>()
        .register_type::<NavLink>()
        .init_resource::<cache::NavCache>()
        .add_scheduled(
            // One system, since scheduling costs more than these do in a quiet frame.
            (records::record)
                .pipe(cache::refresh_levels)
                .in_set(super::TriangulationSystems::Navigate),
        );
}

//! Guards that follow a level's edits, and meshes of what an entity sees.

#[cfg(feature = "gizmos")]
mod gizmos;
mod guarded;
mod job;
mod levels;
mod placing;
#[cfg(test)]
mod tests;
mod view_mesh;
mod viewer;

use bevy::prelude::*;
#[cfg(feature = "gizmos")]
pub use gizmos::{GuardGizmoPlugin, GuardGizmos};
pub use guarded::{GuardMethod, Guarded, Guards};
pub use viewer::Viewer;

use super::TriangulationSystems;
use super::live::record_layout;

pub(super) fn plugin(app: &mut App) {
    let guards = (
        placing::clear_guards,
        placing::place_guards,
        placing::run_solvers,
    )
        .chain()
        .run_if(any_match_filter::<Or<(With<Guarded>, With<Guards>)>>);
    let viewers = viewer::update_viewers.run_if(any_with_component::<Viewer>);
    // One system, since scheduling costs more than these do in a quiet frame.
    let levels = record_layout.pipe(levels::track_levels);
    app.register_type::<Guarded>()
        .register_type::<Viewer>()
        .init_resource::<levels::SightLevels>()
        .add_systems(
            PostUpdate,
            (levels, (guards, viewers))
                .chain()
                .in_set(TriangulationSystems::Derive),
        );
}

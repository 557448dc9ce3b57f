//! Guards that follow a level's edits, what an entity sees, who is seen, and fog of war.

mod fog;
#[cfg(feature = "gizmos")]
mod gizmos;
mod guarded;
mod job;
mod levels;
mod placing;
mod sightings;
#[cfg(test)]
mod stealth_tests;
#[cfg(test)]
mod tests;
mod view_mesh;
mod viewer;

use bevy::prelude::*;
pub use fog::RevealsFog;
#[cfg(feature = "gizmos")]
pub use gizmos::{GuardGizmoPlugin, GuardGizmos};
#[cfg(feature = "files")]
pub(super) use guarded::LevelPins;
pub use guarded::{GuardMethod, Guarded, Guards};
pub use sightings::{SeenBy, SightTarget, SightingChanged};
pub use viewer::Viewer;

use super::TriangulationSystems;
use super::live::record_layout;
use super::schedule::InChosenSchedule;
use crate::guards::FogOfWar;

pub(super) fn plugin(app: &mut App) {
    let guards = (
        placing::clear_guards,
        placing::place_guards,
        placing::run_solvers,
    )
        .chain()
        .run_if(any_match_filter::<Or<(With<Guarded>, With<Guards>)>>);
    let viewers = viewer::update_viewers.run_if(any_with_component::<Viewer>);
    let sightings = sightings::update_sightings.run_if(any_with_component::<SightTarget>);
    let fog = fog::update_fog.run_if(any_with_component::<FogOfWar>);
    // One system, since scheduling costs more than these do in a quiet frame.
    let levels = record_layout.pipe(levels::track_levels);
    #[cfg(feature = "serialize")]
    app.register_type::<FogOfWar>();
    app.register_type::<Guarded>()
        .register_type::<Viewer>()
        .register_type::<SightTarget>()
        .register_type::<RevealsFog>()
        .init_resource::<levels::SightLevels>()
        .add_scheduled(
            (levels, (guards, (viewers, (sightings, fog)).chain()))
                .chain()
                .in_set(TriangulationSystems::Derive),
        );
}

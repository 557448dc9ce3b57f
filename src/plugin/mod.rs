//! Components and systems. Everything here is in the [prelude](crate::prelude).
//!
#![cfg_attr(
    all(doc, not(doctest)),
    doc = include_str!("../manual/links.md"),
    doc = include_str!("../../docs/plugin.md")
)]

mod agents;
mod background;
mod border;
mod diagnostics;
mod enabling;
mod events;
#[cfg(feature = "gizmos")]
mod gizmos;
pub(crate) mod job;
#[cfg(feature = "files")]
mod level_colors;
#[cfg(feature = "files")]
mod levels;
pub(crate) mod live;
pub(crate) mod mesh;
mod meshable;
mod navigation;
mod paint;
mod parts;
#[cfg(any(feature = "avian2d", feature = "rapier2d"))]
mod physics;
mod polygon;
mod rebuild;
mod refined;
mod schedule;
mod sight;
mod slot;
mod solid;
mod tangents;
mod templates;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;
mod vertex_data;
mod workers;

use std::panic::AssertUnwindSafe;

pub use agents::*;
pub use background::PendingTriangulation;
use bevy::ecs::schedule::{InternedScheduleLabel, ScheduleLabel};
use bevy::prelude::*;
pub use border::PolygonBorder;
pub use diagnostics::TriangulationDiagnosticsPlugin;
pub use events::{PolygonError, PolygonRejected, PolygonTriangulated};
#[cfg(feature = "gizmos")]
pub use gizmos::{TriangulationGizmoPlugin, TriangulationGizmos};
#[cfg(feature = "files")]
pub use level_colors::LevelColors;
#[cfg(feature = "files")]
pub use levels::*;
pub use live::{JoinedFloors, NavObstacle};
pub use mesh::{MeshPlane, UvMapping};
pub use meshable::TriangulationMeshBuilder;
pub use navigation::*;
pub use paint::PolygonColor;
#[cfg(any(feature = "avian2d", feature = "rapier2d"))]
pub use physics::{ColliderObstacle, PolygonCollider};
pub use polygon::TriangulatedPolygon;
pub use refined::RefinedTriangulation;
use schedule::InChosenSchedule;
pub use sight::*;
pub use vertex_data::{VertexData, VertexDataError};

use crate::dual::DualTree;
use crate::triangulation::Triangulation;

/// Keeps the mesh, [`Triangulation`] and [`DualTree`] of every [`TriangulatedPolygon`] up to date.
///
/// It needs no window and no renderer. In an app without an `AssetPlugin` it makes no meshes, and
/// does all the rest.
///
/// ```no_run
/// use bevy::prelude::*;
/// use bevy_triangulation::prelude::*;
///
/// App::new().add_plugins((DefaultPlugins, TriangulationPlugin::default())).run();
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub struct TriangulationPlugin {
    /// A label never changes, though its type does not say so.
    schedule: AssertUnwindSafe<InternedScheduleLabel>,
}

impl TriangulationPlugin {
    /// Runs [`TriangulationSystems`] in this schedule, and not in [`PostUpdate`]: a fixed one, or a
    /// rollback crate's. There transforms are propagated before `Navigate`, and agents walk last, so
    /// that a tick depends neither on the frame rate nor on the ticks that were rolled back.
    ///
    /// ```
    /// use bevy::prelude::*;
    /// use bevy_triangulation::prelude::*;
    ///
    /// App::new().add_plugins(TriangulationPlugin::in_schedule(FixedPostUpdate));
    /// ```
    #[doc(alias = "fixed", alias = "rollback")]
    pub fn in_schedule(schedule: impl ScheduleLabel) -> Self {
        let schedule = AssertUnwindSafe(schedule.intern());
        Self { schedule }
    }
}

impl Default for TriangulationPlugin {
    fn default() -> Self {
        Self::in_schedule(PostUpdate)
    }
}

/// The plugin's systems. They run in this order in [`PostUpdate`], after [`Walk`](Self::Walk). All but
/// [`Navigate`](Self::Navigate) run before asset events are sent and transforms are propagated.
///
/// ```
/// use bevy::prelude::*;
/// use bevy_triangulation::prelude::*;
///
/// fn read_results(rebuilt: Query<&Triangulation, Changed<Triangulation>>) {}
///
/// App::new().add_systems(PostUpdate, read_results.in_set(TriangulationSystems::Derive));
/// ```
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[doc(alias = "ordering", alias = "system set")]
pub enum TriangulationSystems {
    /// Writes outlines, as from level files. An edit made before [`Rebuild`](Self::Rebuild) shows
    /// in the same frame.
    Prepare,
    /// Gives each changed polygon its mesh, [`Triangulation`] and [`DualTree`].
    Rebuild,
    /// Updates what follows from those, such as guards.
    Derive,
    /// Shows [`Navigation`] this frame's levels and obstacles, once transforms are propagated.
    Navigate,
    /// Moves each [`NavAgent`]. It runs first in [`PostUpdate`], and last in
    /// [any other schedule](TriangulationPlugin::in_schedule).
    Walk,
}

impl Plugin for TriangulationPlugin {
    fn build(&self, app: &mut App) {
        schedule::choose(app, *self.schedule);
        app.register_type::<TriangulatedPolygon>()
            .register_type::<Triangulation>()
            .register_type::<DualTree>()
            .register_type::<RefinedTriangulation>()
            .register_type::<PolygonError>()
            .add_observer(enabling::catch_up)
            .add_scheduled(
                (
                    rebuild::rebuild_polygons,
                    background::collect_results.run_if(any_with_component::<PendingTriangulation>),
                )
                    .chain_ignore_deferred()
                    .in_set(TriangulationSystems::Rebuild),
            );
        init_meshes(app);
        slot::plugin(app);
        border::plugin(app);
        paint::plugin(app);
        #[cfg(any(feature = "avian2d", feature = "rapier2d"))]
        physics::plugin(app);
        #[cfg(feature = "files")]
        level_colors::plugin(app);
        live::plugin(app);
        agents::plugin(app);
        navigation::plugin(app);
        sight::plugin(app);
        #[cfg(feature = "files")]
        levels::plugin(app);
    }

    fn finish(&self, app: &mut App) {
        init_meshes(app);
    }
}

/// A headless app may have assets but no `MeshPlugin`.
fn init_meshes(app: &mut App) {
    let world = app.world();
    if world.contains_resource::<AssetServer>() && !world.contains_resource::<Assets<Mesh>>() {
        app.init_asset::<Mesh>();
    }
}

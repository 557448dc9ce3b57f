//! Components and systems. Everything here is in the [prelude](crate::prelude).
//!
//! Add [`TriangulationPlugin`] and spawn a [`TriangulatedPolygon`].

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
mod sight;
mod slot;
mod solid;
mod tangents;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;
mod vertex_data;
mod workers;

pub use agents::*;
pub use background::PendingTriangulation;
use bevy::asset::AssetEventSystems;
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
pub use sight::*;
pub use vertex_data::{VertexData, VertexDataError};

use crate::dual::DualTree;
use crate::triangulation::Triangulation;

/// Keeps the mesh, [`Triangulation`] and [`DualTree`] of every [`TriangulatedPolygon`] up to date.
///
/// It needs no window and no renderer. In an app without an `AssetPlugin` it makes no meshes, and
/// does all the rest.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct TriangulationPlugin;

/// The plugin's systems. They run in this order in [`PostUpdate`], after [`Walk`](Self::Walk). All but
/// [`Navigate`](Self::Navigate) run before asset events are sent and transforms are propagated.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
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
    /// Moves each [`NavAgent`]. Of all the sets it runs first.
    Walk,
}

impl Plugin for TriangulationPlugin {
    fn build(&self, app: &mut App) {
        use TriangulationSystems::{Derive, Navigate, Prepare, Rebuild, Walk};

        app.register_type::<TriangulatedPolygon>()
            .register_type::<Triangulation>()
            .register_type::<DualTree>()
            .register_type::<RefinedTriangulation>()
            .register_type::<PolygonError>()
            .add_observer(enabling::catch_up)
            .configure_sets(
                PostUpdate,
                Navigate.after(Derive).after(TransformSystems::Propagate),
            )
            .configure_sets(
                PostUpdate,
                (Walk, Prepare, Rebuild, Derive)
                    .chain()
                    .before(AssetEventSystems)
                    .before(TransformSystems::Propagate),
            )
            .add_systems(
                PostUpdate,
                (
                    rebuild::rebuild_polygons,
                    background::collect_results.run_if(any_with_component::<PendingTriangulation>),
                )
                    .chain_ignore_deferred()
                    .in_set(Rebuild),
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

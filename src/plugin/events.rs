//! How a rebuild's outcome is told.

use std::time::Duration;

use bevy::prelude::*;
use thiserror::Error;

use super::VertexDataError;
use crate::classic::ClassicError;
use crate::error::TriangulationError;
use crate::refinement::RefinementError;

/// Why an entity's outline was rejected. The next good outline removes it.
///
/// ```
/// use bevy::prelude::*;
/// use bevy_triangulation::prelude::*;
///
/// fn list_faults(polygons: Query<(Entity, &PolygonError)>) {
///     for (entity, error) in &polygons {
///         info!("{entity} keeps its old mesh: {error}");
///     }
/// }
/// ```
#[derive(Component, Clone, Debug, Error, PartialEq, Reflect)]
#[reflect(opaque, Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum PolygonError {
    /// The outline cannot be cut, or needs a repair that the options forbid.
    #[error(transparent)]
    Outline(#[from] TriangulationError),
    /// The chosen [`algorithm`](super::TriangulatedPolygon::algorithm) does not take this outline.
    #[error(transparent)]
    Classic(ClassicError),
    /// A number of the [`refinement`](super::TriangulatedPolygon::refinement) cannot be used.
    #[error(transparent)]
    Refinement(#[from] RefinementError),
    /// The [`vertex_data`](super::TriangulatedPolygon::vertex_data) does not fit the outline.
    #[error(transparent)]
    VertexData(#[from] VertexDataError),
}

impl PolygonError {
    /// Where the fault is in the outline's space, if it has a finite place.
    pub fn place(&self) -> Option<Vec2> {
        match self {
            Self::Outline(error) => error.place(),
            Self::Classic(error) => error.place(),
            Self::Refinement(_) | Self::VertexData(_) => None,
        }
    }
}

impl From<ClassicError> for PolygonError {
    fn from(error: ClassicError) -> Self {
        match error {
            ClassicError::Outline(error) => Self::Outline(error),
            error => Self::Classic(error),
        }
    }
}

/// Triggered after each successful rebuild, once the entity has its new mesh, triangulation and
/// dual tree.
///
/// ```
/// use bevy::prelude::*;
/// use bevy_triangulation::prelude::*;
///
/// App::new().add_observer(|done: On<PolygonTriangulated>| {
///     info!("{} was rebuilt in {:?}", done.entity, done.time);
/// });
/// ```
#[derive(EntityEvent, Clone, Debug)]
#[non_exhaustive]
pub struct PolygonTriangulated {
    /// The polygon.
    pub entity: Entity,
    /// How long the three took to build, on whichever thread.
    pub time: Duration,
}

/// Triggered each time an outline is rejected, once the entity has its [`PolygonError`].
#[derive(EntityEvent, Clone, Debug)]
#[non_exhaustive]
pub struct PolygonRejected {
    /// The polygon.
    pub entity: Entity,
    /// The cause.
    pub error: PolygonError,
}

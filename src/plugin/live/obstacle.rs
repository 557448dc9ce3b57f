//! The component that puts an obstacle in a level.

use bevy::prelude::*;

use crate::live::Blocks;
use crate::outline::Outline;

/// Cuts an outline out of the levels it overlaps, for walking, sight or both. Their meshes are left alone.
///
/// The outline is placed by the entity's `GlobalTransform` as if it were the level's own: over a
/// floor on the XZ plane, it too lies on XZ. Height is ignored.
/// [`Navigation`](crate::plugin::Navigation) sees a change once that frame's transforms have been
/// propagated. Viewers and guards follow it in the same frame.
///
/// ```
/// use bevy::prelude::*;
/// use bevy_triangulation::prelude::*;
///
/// fn spawn_door(mut commands: Commands) {
///     commands.spawn(NavObstacle::new(Rectangle::new(2.0, 0.2)).blocking(Blocks::Both));
/// }
///
/// fn open_door(mut door: Single<&mut NavObstacle>) {
///     door.blocks = Blocks::Nothing;
/// }
/// ```
#[derive(Component, Clone, Debug, Default, PartialEq, Reflect)]
#[cfg_attr(
    feature = "serialize",
    derive(serde::Serialize, serde::Deserialize),
    serde(default)
)]
#[reflect(Component, Clone, Default)]
#[require(Transform)]
#[non_exhaustive]
#[doc(alias = "door", alias = "occluder")]
pub struct NavObstacle {
    /// What is blocked, in the entity's local space.
    pub outline: Outline,
    /// The one level to cut, where several lie above each other. `None` cuts them all.
    #[entities]
    pub level: Option<Entity>,
    /// What it stops. By default that is walking alone.
    #[reflect(default)]
    pub blocks: Blocks,
}

impl NavObstacle {
    /// An obstacle to walking in every level that it overlaps.
    pub fn new(outline: impl Into<Outline>) -> Self {
        Self {
            outline: outline.into(),
            ..default()
        }
    }

    /// Confines the obstacle to one level.
    #[must_use]
    pub fn in_level(mut self, level: Entity) -> Self {
        self.level = Some(level);
        self
    }

    /// Sets [`blocks`](Self::blocks).
    #[must_use]
    pub fn blocking(self, blocks: Blocks) -> Self {
        Self { blocks, ..self }
    }
}

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::cache::{LevelData, NavCache};
use super::frame::Frame;
use super::{WorldNavMesh, WorldPath};
use crate::navigation::NavError;

/// Navigates any [`TriangulatedPolygon`](crate::plugin::TriangulatedPolygon), in world space and
/// around every [`NavObstacle`](super::NavObstacle).
///
/// It only reads, so systems that use it run in parallel, and so may a `par_iter`. It sees levels
/// and obstacles as they stood when transforms were last propagated.
///
/// ```
/// use bevy::prelude::*;
/// use bevy_triangulation::prelude::*;
///
/// #[derive(Component)]
/// struct Agent {
///     level: Entity,
///     goal: Vec3,
///     path: Option<WorldPath>,
/// }
///
/// fn plan(navigation: Navigation, mut agents: Query<(&mut Agent, &Transform)>) {
///     for (mut agent, transform) in &mut agents {
///         if agent.path.as_ref().is_none_or(|path| navigation.is_stale(path)) {
///             agent.path = navigation
///                 .mesh(agent.level, 0.5)
///                 .and_then(|mesh| mesh.path_toward(transform.translation, agent.goal))
///                 .ok();
///         }
///     }
/// }
/// # bevy::ecs::system::assert_is_system(plan);
/// ```
#[derive(SystemParam)]
pub struct Navigation<'w, 's> {
    cache: Res<'w, NavCache>,
    polygons: Query<'w, 's, LevelData>,
}

impl Navigation<'_, '_> {
    /// The area of `level` that is open to an agent of this radius, in world units.
    ///
    /// The first call for a radius after the level or its obstacles change does the work. Later
    /// ones share the result.
    pub fn mesh(&self, level: Entity, radius: f32) -> Result<WorldNavMesh, NavError> {
        let (triangulation, transform) = self
            .polygons
            .get(level)
            .map_err(|_| NavError::NoLevel(level))?;
        let known = match self.cache.known(level) {
            Some(known) => known,
            None => {
                let plane = self.cache.plane(level).ok_or(NavError::NoLevel(level))?;
                let frame = Frame::new(transform, plane, None);
                self.cache.add(
                    level,
                    &triangulation,
                    frame.ok_or(NavError::InvalidTransform(level))?,
                )
            }
        };
        Ok(WorldNavMesh {
            mesh: known.mesh(radius)?,
            frame: known.frame,
            slack: 2.0 * known.rounding(),
            level,
            revision: known.revision,
        })
    }

    /// Whether, since the path was found, its level has been edited, moved or despawned, or an
    /// obstacle in it has come, gone or moved. This takes constant time.
    ///
    /// A stale path may be blocked, or no longer the shortest. To ask only whether it is blocked,
    /// use [`WorldNavMesh::is_walkable`].
    pub fn is_stale(&self, path: &WorldPath) -> bool {
        !self.polygons.contains(path.level)
            || self
                .cache
                .known(path.level)
                .is_none_or(|known| known.revision != path.revision)
    }
}

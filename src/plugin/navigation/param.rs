use std::sync::PoisonError;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::cache::{NavCache, Placed};
use super::{WorldNavMesh, WorldPath};
use crate::dual::{DualTree, Locate};
use crate::navigation::NavError;
use crate::plugin::job::Job;
use crate::plugin::live::Frame;

/// Navigates any [`TriangulatedPolygon`](crate::plugin::TriangulatedPolygon), `LevelRoot` or
/// [`JoinedFloors`](crate::plugin::JoinedFloors), in world space and around every
/// [`NavObstacle`](crate::plugin::NavObstacle).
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
#[doc(alias = "pathfinding", alias = "navmesh")]
pub struct Navigation<'w, 's> {
    pub(super) cache: Res<'w, NavCache>,
    pub(super) placed: Placed<'w, 's>,
    duals: Query<'w, 's, (&'static DualTree, &'static GlobalTransform)>,
}

impl Navigation<'_, '_> {
    /// The area of `level` that is open to an agent of this radius, in world units.
    ///
    /// The first call for a radius builds its mesh. After a change, the first call redoes the part
    /// that has changed, and later ones share the result.
    pub fn mesh(&self, level: Entity, radius: f32) -> Result<WorldNavMesh, NavError> {
        let known = self.cache.level(level, &self.placed)?;
        let tracked = &known.tracked;
        Ok(WorldNavMesh {
            mesh: tracked.model.nav_mesh(in_frame(radius, &tracked.frame)?)?,
            frame: tracked.frame,
            slack: 2.0 * tracked.rounding(),
            radius,
            level,
            revision: known.revision,
        })
    }

    /// As [`mesh`](Self::mesh), for a level too large to build in one frame: the first call for a
    /// radius starts the build in the background, and the answer is `None` until that is done.
    pub fn mesh_if_ready(
        &self,
        level: Entity,
        radius: f32,
    ) -> Result<Option<WorldNavMesh>, NavError> {
        let known = self.cache.level(level, &self.placed)?;
        let (model, own_radius) = (
            &known.tracked.model,
            in_frame(radius, &known.tracked.frame)?,
        );
        let mut builds = known.builds.lock().unwrap_or_else(PoisonError::into_inner);
        match builds.iter().position(|build| build.0 == radius) {
            Some(index) if builds[index].1.has_ended() => _ = builds.swap_remove(index),
            Some(_) => return Ok(None),
            None if model.is_built(own_radius) => {}
            None => {
                builds.retain(|build| !build.1.has_ended());
                let model = model.clone();
                builds.push((radius, Job::short(move || _ = model.nav_mesh(own_radius))));
                return Ok(None);
            }
        }
        drop(builds);
        self.mesh(level, radius).map(Some)
    }

    /// The level whose floor is under a point, whatever obstacles stand there. For a floor that is
    /// joined to others, that is the entity which joins them.
    ///
    /// Of floors above each other it takes the nearest one that the point is not beneath, or else
    /// the nearest. It looks at every floor, so keep the answer while it holds.
    pub fn level_at(&self, point: Vec3) -> Option<Entity> {
        let layout = &self.placed.layout;
        let hits = layout.floors().filter_map(|floor| {
            let (dual, transform) = self.duals.get(floor).ok()?;
            let plane = layout.plane(floor, self.cache.layout_revision)?;
            let frame = Frame::own(transform, plane)?;
            let (place, _) = dual.foothold(frame.to_mesh(point))?;
            // A mirrored floor's own normal points down.
            let is_mirrored = frame
                .normal()
                .as_vec3()
                .dot(transform.affine().transform_vector3(*plane.normal()))
                < 0.0;
            let height = frame.height_of(point) * if is_mirrored { -1.0 } else { 1.0 };
            let rounding = frame.rounding_within(Rect::from_corners(place, place));
            let is_beneath = height < -f64::from(rounding) * frame.metric.scale;
            Some((is_beneath, height.abs().to_bits(), layout.level_of(floor)))
        });
        hits.min().map(|(.., level)| level)
    }

    /// Whether, since the path was found, its level has been edited, moved or despawned, or an
    /// obstacle in it has come, gone or moved. This takes constant time.
    ///
    /// A stale path may be blocked, or no longer the shortest. To ask only about the path's own
    /// ground, use [`is_affected`](Self::is_affected).
    pub fn is_stale(&self, path: &WorldPath) -> bool {
        !self.placed.has(path.level)
            || self
                .cache
                .known(path.level)
                .is_none_or(|known| known.revision != path.revision)
    }

    /// Whether the path's own ground has changed: it is blocked, it turns where there is no longer
    /// anything to go round, or its level has moved or gone. Changes elsewhere do not count, even
    /// if they open a shorter way. It is cheap enough to ask in every frame.
    pub fn is_affected(&self, path: &WorldPath) -> bool {
        let affects = |now: WorldNavMesh| now.frame != path.frame || now.mesh.affects(&path.local);
        self.is_stale(path) && self.mesh(path.level, path.radius).map_or(true, affects)
    }
}

pub(super) fn in_frame(radius: f32, frame: &Frame) -> Result<f32, NavError> {
    match radius.is_finite() && radius >= 0.0 {
        true => Ok((f64::from(radius) / frame.metric.scale) as f32),
        false => Err(NavError::InvalidRadius(radius)),
    }
}

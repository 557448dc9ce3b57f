use bevy::math::Affine3A;
use bevy::prelude::*;

use super::cache::NavCache;
use crate::outline::Outline;

/// Cuts an outline out of the walkable area of the levels it overlaps. Their meshes are left alone.
///
/// The outline is placed by the entity's `GlobalTransform` as if it were the level's own: over a
/// floor on the XZ plane, it too lies on XZ. Height is ignored. [`Navigation`](super::Navigation)
/// sees a change once that frame's transforms have been propagated.
#[derive(Component, Clone, Debug, Default, PartialEq, Reflect)]
#[reflect(Component, Clone, Default)]
#[require(Transform)]
#[non_exhaustive]
pub struct NavObstacle {
    /// What is blocked, in the entity's local space.
    pub outline: Outline,
    /// The one level to cut, where several lie above each other. `None` cuts them all.
    #[entities]
    pub level: Option<Entity>,
}

impl NavObstacle {
    /// An obstacle in every level that it overlaps.
    pub fn new(outline: impl Into<Outline>) -> Self {
        Self {
            outline: outline.into(),
            level: None,
        }
    }

    /// Confines the obstacle to one level.
    #[must_use]
    pub fn in_level(mut self, level: Entity) -> Self {
        self.level = Some(level);
        self
    }
}

/// An obstacle as it stood when transforms were last propagated. Queries read this copy, so a
/// system may both navigate and edit obstacles.
pub(super) struct PlacedObstacle {
    pub obstacle: NavObstacle,
    pub transform: Affine3A,
    pub is_finite: bool,
}

type ObstacleChanged = Or<(Changed<NavObstacle>, Changed<GlobalTransform>)>;

pub(super) fn record_obstacles(
    mut cache: ResMut<NavCache>,
    changed: Query<(Entity, &NavObstacle, &GlobalTransform), ObstacleChanged>,
    present: Query<(Entity, &NavObstacle, &GlobalTransform)>,
) {
    // Asking the query, rather than watching for removals, also notices disabled entities.
    let known = cache.obstacles.len();
    cache
        .obstacles
        .retain(|&entity, _| present.contains(entity));
    cache.obstacles_changed = cache.obstacles.len() != known;
    for (entity, obstacle, transform) in &changed {
        record(&mut cache, entity, obstacle, transform);
    }
    if cache.obstacles.len() < present.count() {
        for (entity, obstacle, transform) in &present {
            record(&mut cache, entity, obstacle, transform);
        }
    }
}

fn record(
    cache: &mut NavCache,
    entity: Entity,
    obstacle: &NavObstacle,
    transform: &GlobalTransform,
) {
    let transform = transform.affine();
    let is_finite = transform.is_finite() && obstacle.outline.points().all(Vec2::is_finite);
    let before = cache.obstacles.insert(
        entity,
        PlacedObstacle {
            obstacle: obstacle.clone(),
            transform,
            is_finite,
        },
    );
    if !is_finite && before.is_none_or(|before| before.is_finite) {
        warn!("NavObstacle {entity} blocks nothing: its outline or transform is not finite");
    }
    cache.obstacles_changed = true;
}

//! The obstacles as they stood when transforms were last propagated. Queries read this copy, so a
//! system may both navigate and edit obstacles.

use bevy::ecs::entity::EntityHashMap;
use bevy::math::Affine3A;
use bevy::prelude::*;

use super::cache::NavCache;
use crate::plugin::live::{Layout, NavObstacle, TrackedLevel};

#[derive(Default)]
pub(super) struct Obstacles {
    placed: EntityHashMap<PlacedObstacle>,
    /// Those that have come, gone, moved or been edited in this frame.
    changed: Vec<Entity>,
}

struct PlacedObstacle {
    obstacle: NavObstacle,
    transform: Affine3A,
    is_finite: bool,
}

impl Obstacles {
    pub fn all(&self) -> impl Iterator<Item = Entity> + '_ {
        self.placed.keys().copied()
    }

    pub fn changed(&self) -> impl Iterator<Item = Entity> + '_ {
        self.changed.iter().copied()
    }

    pub fn any_is_confined(&self) -> bool {
        (self.placed.values()).any(|placed| placed.obstacle.level.is_some())
    }

    /// Brings these obstacles up to date in a level, and tells whether that has changed it.
    pub fn place(
        &self,
        entities: impl Iterator<Item = Entity>,
        level: Entity,
        layout: &Layout,
        tracked: &mut TrackedLevel,
    ) -> bool {
        let is_in_the_way = |placed: &&PlacedObstacle| {
            placed.obstacle.blocks.walking() && layout.applies(&placed.obstacle, level)
        };
        entities.fold(false, |changed, entity| {
            let placed = self.placed.get(&entity).filter(is_in_the_way);
            let placed = placed.map(|placed| (&placed.obstacle.outline, &placed.transform));
            changed | tracked.set_obstacle(entity, placed)
        })
    }

    fn record(&mut self, entity: Entity, obstacle: &NavObstacle, transform: &GlobalTransform) {
        let transform = transform.affine();
        let is_finite = transform.is_finite() && obstacle.outline.points().all(Vec2::is_finite);
        let placed = PlacedObstacle {
            obstacle: obstacle.clone(),
            transform,
            is_finite,
        };
        let before = self.placed.insert(entity, placed);
        if !is_finite && before.is_none_or(|before| before.is_finite) {
            warn!("NavObstacle {entity} blocks nothing: its outline or transform is not finite");
        }
        self.changed.push(entity);
    }
}

type ObstacleChanged = Or<(Changed<NavObstacle>, Changed<GlobalTransform>)>;

pub(super) fn record_obstacles(
    mut cache: ResMut<NavCache>,
    changed: Query<(Entity, &NavObstacle, &GlobalTransform), ObstacleChanged>,
    present: Query<(Entity, &NavObstacle, &GlobalTransform)>,
) {
    let obstacles = &mut cache.obstacles;
    obstacles.changed.clear();
    // Asking the query, rather than watching for removals, also notices disabled entities.
    let gone = obstacles
        .placed
        .extract_if(|&entity, _| !present.contains(entity));
    obstacles.changed.extend(gone.map(|(entity, _)| entity));
    for (entity, obstacle, transform) in &changed {
        obstacles.record(entity, obstacle, transform);
    }
    if obstacles.placed.len() < present.count() {
        for (entity, obstacle, transform) in &present {
            if !obstacles.placed.contains_key(&entity) {
                obstacles.record(entity, obstacle, transform);
            }
        }
    }
}

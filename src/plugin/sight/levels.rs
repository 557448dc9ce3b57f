//! What viewers and guards look at: a level's floors, less the obstacles that block sight.

use bevy::ecs::entity::{EntityHashMap, EntityHashSet};
use bevy::math::Affine3A;
use bevy::prelude::*;
use bevy::transform::helper::TransformHelper;

use super::{Guarded, Viewer};
use crate::dual::DualTree;
use crate::live::Sight;
use crate::plugin::live::{Frame, Layout, NavObstacle, PlacedFloor, TrackedLevel};

/// The watched levels that are more than one bare polygon, in their own coordinates.
#[derive(Resource, Default)]
pub(super) struct SightLevels {
    levels: EntityHashMap<SightLevel>,
    /// Where each obstacle that blocks sight was last placed.
    blockers: EntityHashMap<Affine3A>,
    revisions: u64,
    layout_revision: u64,
}

pub(super) struct SightLevel {
    tracked: TrackedLevel,
    /// `None` if it is past a limit.
    pub sight: Option<Sight>,
    /// Changes whenever the sight does, and is never used again.
    pub revision: u64,
}

impl SightLevels {
    pub fn get(&self, level: Entity) -> Option<&SightLevel> {
        self.levels.get(&level)
    }
}

/// Transforms have not been propagated yet in this frame.
pub(super) fn world_from(entity: Entity, transforms: &TransformHelper) -> GlobalTransform {
    (transforms.compute_global_transform(entity)).unwrap_or_default()
}

pub(super) fn track_levels(
    mut sight_levels: ResMut<SightLevels>,
    layout: Res<Layout>,
    (viewers, guarded): (Query<&Viewer>, Query<Entity, With<Guarded>>),
    obstacles: Query<(Entity, Ref<NavObstacle>)>,
    floors: Query<Ref<DualTree>>,
    transforms: TransformHelper,
) {
    let watched: EntityHashSet = viewers
        .iter()
        .map(|viewer| viewer.level)
        .chain(&guarded)
        .collect();
    let SightLevels {
        levels,
        blockers,
        revisions,
        layout_revision,
    } = &mut *sight_levels;
    if watched.is_empty() {
        levels.clear();
        return;
    }
    let is_rearranged = std::mem::replace(layout_revision, layout.revision) != layout.revision;
    let before = std::mem::take(blockers);
    let mut in_the_way = Vec::new();
    for (entity, obstacle) in obstacles
        .iter()
        .filter(|(_, obstacle)| obstacle.blocks.sight())
    {
        let transform = world_from(entity, &transforms).affine();
        let is_changed = obstacle.is_changed() || before.get(&entity) != Some(&transform);
        in_the_way.push((entity, obstacle.into_inner(), transform, is_changed));
        blockers.insert(entity, transform);
    }
    let any_is_gone = before.keys().any(|entity| !blockers.contains_key(entity));

    let mut known = std::mem::take(levels);
    for entity in watched {
        let is_joined = layout.is_joined(entity);
        let old = known.remove(&entity);
        // A level stays while its last door is open, so that shutting it costs little.
        if !(is_joined || (floors.contains(entity) && (old.is_some() || !in_the_way.is_empty()))) {
            continue;
        }
        let plane = layout.plane(entity, layout.revision).unwrap_or_default();
        let Some(frame) = Frame::own(&world_from(entity, &transforms), plane) else {
            continue;
        };
        let is_new = old.is_none();
        let mut level = old.unwrap_or_else(|| SightLevel {
            tracked: TrackedLevel::new(entity, frame),
            sight: None,
            revision: 0,
        });
        let tracked = &mut level.tracked;
        let has_moved = tracked.move_to(frame);
        let mut changed =
            tracked.set_floors(layout.floors_of(&entity).iter().filter_map(|&entity| {
                let dual = floors.get(entity).ok()?;
                Some(PlacedFloor {
                    entity,
                    last_edit: dual.last_changed(),
                    triangulation: dual.into_inner().triangulation(),
                    transform: world_from(entity, &transforms).affine(),
                })
            }));
        let places_all = changed || has_moved || is_rearranged;
        for (blocker, obstacle, transform, _) in
            in_the_way.iter().filter(|blocker| places_all || blocker.3)
        {
            let placed = layout
                .applies(obstacle.level, entity)
                .then_some((&obstacle.outline, transform));
            changed |= tracked.set_obstacle(*blocker, placed);
        }
        changed |= any_is_gone && tracked.retain_obstacles(|entity| blockers.contains_key(&entity));
        if changed || is_new {
            // Without a snapshot to keep, the ground is edited in place.
            let could_see = level.sight.take().is_some();
            let sight = tracked.model.sight();
            if let Err(error) = &sight
                && (could_see || is_new)
            {
                warn!("nothing can be seen in {entity}: {error}");
            }
            *revisions += 1;
            (level.sight, level.revision) = (sight.ok(), *revisions);
        }
        levels.insert(entity, level);
    }
}

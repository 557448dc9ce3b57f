//! What is known of the levels that have been navigated. The others cost nothing.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError, RwLock};

use bevy::ecs::entity::EntityHashMap;
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::records::Records;
use super::routes::PlacedLink;
use super::{NavArea, NavLink};
use crate::navigation::NavError;
use crate::plugin::job::Job;
use crate::plugin::live::{Frame, Layout, NavObstacle, PlacedFloor, TrackedLevel};
use crate::triangulation::Triangulation;

#[derive(Resource, Default)]
pub(super) struct NavCache {
    pub obstacles: Records<NavObstacle>,
    pub areas: Records<NavArea>,
    pub links: Records<NavLink>,
    /// Worked out when a frame first needs them.
    pub placed_links: OnceLock<Vec<PlacedLink>>,
    /// The layout's, when transforms were last propagated. Newer levels have not been placed yet.
    pub layout_revision: u64,
    /// Shared, so that a query need not hold the lock while it builds a mesh.
    levels: RwLock<EntityHashMap<Arc<NavLevel>>>,
    revisions: AtomicU64,
}

/// A level as it is placed and obstructed now.
pub(in crate::plugin) struct NavLevel {
    pub tracked: TrackedLevel,
    /// Changes whenever the level does, and is never used again.
    pub revision: u64,
    /// The radii whose first meshes are being built in the background.
    pub builds: Mutex<Vec<(f32, Job<()>)>>,
}

#[derive(SystemParam)]
pub(super) struct Placed<'w, 's> {
    pub floors: Query<'w, 's, (Ref<'static, Triangulation>, &'static GlobalTransform)>,
    pub layout: Res<'w, Layout>,
    transforms: Query<'w, 's, &'static GlobalTransform>,
}

impl Placed<'_, '_> {
    /// Whether the entity is still there, and enabled, and has been cut if it is a lone polygon.
    pub fn has(&self, level: Entity) -> bool {
        self.floors.contains(level)
            || (self.layout.is_joined(level) && self.transforms.contains(level))
    }

    pub fn frame(
        &self,
        level: Entity,
        layout_revision: u64,
        known: Option<&Frame>,
    ) -> Result<Frame, NavError> {
        let found = self
            .transforms
            .get(level)
            .ok()
            .zip(self.layout.plane(level, layout_revision));
        let (transform, plane) =
            (found.filter(|_| self.has(level))).ok_or(NavError::NoLevel(level))?;
        Frame::new(transform, plane, known.map(|frame| frame.metric))
            .ok_or(NavError::InvalidTransform(level))
    }

    /// Tells whether any has changed.
    fn update_floors(&self, entity: Entity, tracked: &mut TrackedLevel) -> bool {
        let floors = self.layout.floors_of(&entity).iter().filter_map(|&entity| {
            let (triangulation, transform) = self.floors.get(entity).ok()?;
            Some(PlacedFloor {
                entity,
                last_edit: triangulation.last_changed(),
                triangulation: triangulation.into_inner(),
                transform: transform.affine(),
            })
        });
        let changed = tracked.set_floors(floors.clone());
        if changed && !self.layout.is_joined(entity) {
            floors.for_each(|only| tracked.set_unstretched(only.triangulation));
        }
        changed
    }
}

impl NavCache {
    pub fn known(&self, level: Entity) -> Option<Arc<NavLevel>> {
        let levels = self.levels.read().unwrap_or_else(PoisonError::into_inner);
        levels.get(&level).cloned()
    }

    /// Starts to follow a level, if that has not been done. If another thread is first, its entry stands.
    pub fn level(&self, entity: Entity, placed: &Placed) -> Result<Arc<NavLevel>, NavError> {
        if let Some(known) = self.known(entity).filter(|_| placed.has(entity)) {
            return Ok(known);
        }
        let mut tracked =
            TrackedLevel::new(entity, placed.frame(entity, self.layout_revision, None)?);
        placed.update_floors(entity, &mut tracked);
        (self.obstacles).place(true, entity, &placed.layout, &mut tracked);
        self.areas.place(true, entity, &placed.layout, &mut tracked);
        let level = NavLevel {
            tracked,
            revision: self.revisions.fetch_add(1, Ordering::Relaxed),
            builds: default(),
        };
        let mut levels = self.levels.write().unwrap_or_else(PoisonError::into_inner);
        Ok(levels.entry(entity).or_insert(Arc::new(level)).clone())
    }
}

/// Tells each level's model what has changed. Nothing is rebuilt until it is asked for.
pub(super) fn refresh_levels(mut cache: ResMut<NavCache>, placed: Placed) {
    let NavCache {
        obstacles,
        layout_revision,
        levels,
        revisions,
        areas,
        ..
    } = &mut *cache;
    let layout = &*placed.layout;
    let is_rearranged = std::mem::replace(layout_revision, layout.revision) != layout.revision;
    let levels = levels.get_mut().unwrap_or_else(PoisonError::into_inner);
    levels.retain(|&entity, level| {
        // Queries hold a level only while they run.
        let Some(NavLevel {
            tracked, revision, ..
        }) = Arc::get_mut(level)
        else {
            return false;
        };
        let frame = placed
            .frame(entity, layout.revision, Some(&tracked.frame))
            .ok();
        let Some(frame) = frame.filter(|frame| frame.metric == tracked.frame.metric) else {
            return false;
        };
        let mut changed = tracked.move_to(frame);
        changed |= placed.update_floors(entity, tracked);
        areas.place(changed || is_rearranged, entity, layout, tracked);
        let places_all = changed || (is_rearranged && obstacles.any_is_confined());
        changed |= obstacles.place(places_all, entity, layout, tracked);
        if changed {
            *revision = revisions.fetch_add(1, Ordering::Relaxed);
        }
        true
    });
}

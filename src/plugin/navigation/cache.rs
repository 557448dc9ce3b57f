//! What is known of the levels that have been navigated. The others cost nothing.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock, PoisonError, RwLock};

use bevy::ecs::{entity::EntityHashMap, entity_disabling::Disabled, query::Allow};
use bevy::prelude::*;

use super::frame::Frame;
use super::obstacle::PlacedObstacle;
use crate::navigation::{NavError, NavMesh, Radii, rectangle};
use crate::outline::Outline;
use crate::plugin::{MeshPlane, TriangulatedPolygon};
use crate::triangulation::Triangulation;

pub(super) type LevelData = (Ref<'static, Triangulation>, &'static GlobalTransform);

#[derive(Resource, Default)]
pub(super) struct NavCache {
    pub obstacles: BTreeMap<Entity, PlacedObstacle>,
    pub obstacles_changed: bool,
    /// Of each polygon whose transform has been propagated. Queries read this copy, so a system may
    /// both navigate and edit polygons.
    planes: EntityHashMap<MeshPlane>,
    levels: RwLock<EntityHashMap<NavLevel>>,
    revisions: AtomicU64,
}

/// A level as it is placed and obstructed now.
#[derive(Clone)]
pub(super) struct NavLevel {
    pub frame: Frame,
    /// Changes whenever anything else here does, and is never used again.
    pub revision: u64,
    floor: Arc<Floor>,
    carving: Arc<Carving>,
}

/// What outlives the moves of obstacles.
struct Floor {
    unstretched: NavMesh,
    mesh: OnceLock<Result<NavMesh, NavError>>,
}

struct Carving {
    /// In the navmesh's coordinates.
    obstacles: Vec<Outline>,
    meshes: Radii,
}

impl NavLevel {
    /// The navmesh for a radius in world units.
    pub fn mesh(&self, radius: f32) -> Result<NavMesh, NavError> {
        let shape = self.frame.shape;
        self.carving.meshes.get_or_build(radius, || {
            let floor = self
                .floor
                .mesh
                .get_or_init(|| self.floor.unstretched.stretched(shape.stretch))
                .clone()?;
            floor.for_radius_among(
                (f64::from(radius) / shape.scale) as f32,
                &self.carving.obstacles,
                self.rounding(),
            )
        })
    }

    /// How far rounding may move a point of this level, in the navmesh's units.
    pub fn rounding(&self) -> f32 {
        self.frame.rounding_within(self.bounds())
    }

    fn bounds(&self) -> Rect {
        let corners = rectangle(self.floor.unstretched.bounds());
        corners
            .map_points(|corner| self.frame.shape.stretch * corner)
            .bounds()
            .unwrap_or_default()
    }

    /// The obstacles that reach into the level's bounds, in the navmesh's coordinates.
    fn obstacles(
        &self,
        level: Entity,
        obstacles: &BTreeMap<Entity, PlacedObstacle>,
    ) -> Vec<Outline> {
        let bounds = self.bounds();
        obstacles
            .values()
            .filter(|placed| {
                placed.is_finite && placed.obstacle.level.is_none_or(|only| only == level)
            })
            .map(|placed| {
                placed
                    .obstacle
                    .outline
                    .map_points(|point| self.frame.place(&placed.transform, point))
            })
            .filter(|outline| {
                outline
                    .bounds()
                    .is_some_and(|reach| !reach.intersect(bounds).is_empty())
            })
            .collect()
    }

    /// Whether these are the obstacles already cut out. Those that ride on a moving level jitter
    /// by rounding, which is not worth a rebuild.
    fn has_cut(&self, obstacles: &[Outline]) -> bool {
        let rounding = self.rounding();
        let same = |(new, old): (&Outline, &Outline)| {
            new.fill_rule == old.fill_rule
                && new
                    .rings
                    .iter()
                    .map(Vec::len)
                    .eq(old.rings.iter().map(Vec::len))
                && new
                    .points()
                    .zip(old.points())
                    .all(|(a, b)| a.abs_diff_eq(b, rounding))
        };
        obstacles.len() == self.carving.obstacles.len()
            && obstacles.iter().zip(&self.carving.obstacles).all(same)
    }
}

impl Carving {
    fn new(obstacles: Vec<Outline>) -> Arc<Self> {
        Arc::new(Self {
            obstacles,
            meshes: Radii::default(),
        })
    }
}

impl NavCache {
    pub fn known(&self, level: Entity) -> Option<NavLevel> {
        self.levels
            .read()
            .unwrap_or_else(PoisonError::into_inner)
            .get(&level)
            .cloned()
    }

    pub fn plane(&self, level: Entity) -> Option<MeshPlane> {
        self.planes.get(&level).copied()
    }

    /// Starts to follow a level. If another thread was first, its entry stands.
    pub fn add(&self, entity: Entity, triangulation: &Triangulation, frame: Frame) -> NavLevel {
        let mut level = NavLevel {
            frame,
            revision: self.revisions.fetch_add(1, Ordering::Relaxed),
            floor: Arc::new(Floor {
                unstretched: NavMesh::new(triangulation),
                mesh: OnceLock::new(),
            }),
            carving: Carving::new(Vec::new()),
        };
        level.carving = Carving::new(level.obstacles(entity, &self.obstacles));
        let mut levels = self.levels.write().unwrap_or_else(PoisonError::into_inner);
        levels.entry(entity).or_insert(level).clone()
    }
}

type Edited = (Changed<TriangulatedPolygon>, Allow<Disabled>);

pub(super) fn record_planes(
    mut cache: ResMut<NavCache>,
    changed: Query<(Entity, &TriangulatedPolygon), Edited>,
    mut removed: RemovedComponents<TriangulatedPolygon>,
) {
    for entity in removed.read() {
        cache.planes.remove(&entity);
    }
    for (entity, polygon) in &changed {
        cache.planes.insert(entity, polygon.plane);
    }
}

/// Forgets what is out of date. Nothing is rebuilt until it is asked for.
pub(super) fn refresh_levels(mut cache: ResMut<NavCache>, polygons: Query<LevelData>) {
    let NavCache {
        obstacles,
        obstacles_changed,
        planes,
        levels,
        revisions,
    } = &mut *cache;
    levels
        .get_mut()
        .unwrap_or_else(PoisonError::into_inner)
        .retain(|&entity, level| {
            let Ok((triangulation, transform)) = polygons.get(entity) else {
                return false;
            };
            let shape = level.frame.shape;
            let frame = Frame::new(
                transform,
                planes.get(&entity).copied().unwrap_or_default(),
                Some(shape),
            );
            let Some(frame) =
                frame.filter(|frame| frame.shape == shape && !triangulation.is_changed())
            else {
                return false;
            };
            let mut changed = std::mem::replace(&mut level.frame, frame) != frame;
            if changed || *obstacles_changed {
                let obstacles = level.obstacles(entity, obstacles);
                if !level.has_cut(&obstacles) {
                    level.carving = Carving::new(obstacles);
                    changed = true;
                }
            }
            if changed {
                level.revision = revisions.fetch_add(1, Ordering::Relaxed);
            }
            true
        });
}

//! The floors and obstacles of a level, and what has been worked out from them.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::routes::Ways;
use super::{Blocks, Sight};
use crate::error::TriangulationError;
use crate::navigation::ground::{Floor, Joiner, Obstacle, Obstacles, Recipe};
use crate::navigation::{NavError, NavMesh, Radii, Source, Workshop};
use crate::outline::Outline;
use crate::triangulation::Triangulation;

/// Floors and obstacles that come, move and go, at a cost that follows what they touch.
///
/// You name each by a number of your choice; floors and obstacles are numbered apart. Floors that
/// touch or overlap are one. Where two things touch within rounding, no crack is left between them.
///
/// What it hands out are snapshots, which later edits do not change. Clones share their work, so to
/// build a large level in the background, ask a clone for its mesh on another thread.
///
/// ```
/// use bevy_math::{primitives::Rectangle, vec2};
/// use bevy_triangulation::Outline;
/// use bevy_triangulation::live::{Blocks, LiveLevel};
///
/// let room = Outline::from(Rectangle::new(10.0, 10.0));
/// let mut level = LiveLevel::default();
/// level.set_floor(0, &room)?;
/// level.set_floor(1, &room.map_points(|point| point + vec2(10.0, 0.0)))?;
/// let (start, goal) = (vec2(-3.0, 0.0), vec2(12.0, 0.0));
/// let path = level.nav_mesh(0.5)?.path(start, goal)?;
/// assert_eq!(path.length(), 15.0);
///
/// const DOOR: u64 = 7;
/// level.set_obstacle(DOOR, &Rectangle::new(1.0, 10.0).into(), Blocks::Both)?;
/// assert!(level.nav_mesh(0.5)?.affects(&path));
/// assert!(!level.sight()?.sees(start, goal));
///
/// level.set_blocks(DOOR, Blocks::Nothing);
/// assert!(level.sight()?.sees(start, goal));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Default)]
#[doc(alias = "dynamic", alias = "tile cache")]
pub struct LiveLevel {
    floors: BTreeMap<u64, Arc<Floor>>,
    obstacles: BTreeMap<u64, (Arc<Obstacle>, Blocks)>,
    against_walking: Obstacles,
    against_sight: Obstacles,
    pub(super) ways: Ways,
    tolerance: f32,
    /// What paths name the triangles of, if that is not the floor.
    source: Option<Source>,

    // Answers for the level as it is. An edit swaps them for blanks.
    joined: Arc<OnceLock<Result<Arc<Floor>, TriangulationError>>>,
    meshes: Arc<Radii>,
    sight: Arc<OnceLock<Result<Sight, TriangulationError>>>,

    // The work that outlives edits.
    workshop: Arc<Workshop>,
    joiner: Arc<Mutex<Joiner>>,
}

impl LiveLevel {
    /// Adds a floor, or gives it a new outline.
    ///
    /// # Errors
    /// As for [`Outline::triangulate`]. The level is then left as it was.
    pub fn set_floor(&mut self, id: u64, outline: &Outline) -> Result<(), TriangulationError> {
        self.set_cut_floor(id, outline.triangulate()?);
        Ok(())
    }

    /// As [`set_floor`](Self::set_floor), for an outline that has been cut already.
    pub fn set_cut_floor(&mut self, id: u64, triangulation: Triangulation) {
        if (self.floors.get(&id)).is_none_or(|old| old.triangulation != triangulation) {
            self.floors.insert(id, Arc::new(Floor::new(triangulation)));
            self.forget_floor();
        }
    }

    /// Takes a floor away, and tells whether it was there.
    pub fn remove_floor(&mut self, id: u64) -> bool {
        let removed = self.floors.remove(&id);
        removed.map(|_| self.forget_floor()).is_some()
    }

    /// Adds an obstacle, or moves it. It may overlap others and reach beyond the floors.
    ///
    /// # Errors
    /// If a point is not finite, or there are too many. The level is then left as it was.
    pub fn set_obstacle(
        &mut self,
        id: u64,
        outline: &Outline,
        blocks: Blocks,
    ) -> Result<(), TriangulationError> {
        if self.obstacle(id) == Some(outline) {
            self.set_blocks(id, blocks);
        } else {
            let obstacle = Obstacle::new(outline.clone(), 0.0)?;
            self.remove_obstacle(id);
            self.switch(&obstacle, Blocks::Nothing, blocks);
            self.obstacles.insert(id, (obstacle, blocks));
        }
        Ok(())
    }

    /// Changes what an obstacle stops, as when a door opens, and tells whether it is there.
    pub fn set_blocks(&mut self, id: u64, blocks: Blocks) -> bool {
        let entry = self.obstacles.get_mut(&id);
        let before =
            entry.map(|(obstacle, old)| (obstacle.clone(), std::mem::replace(old, blocks)));
        before
            .map(|(obstacle, old)| self.switch(&obstacle, old, blocks))
            .is_some()
    }

    /// Takes an obstacle away, and tells whether it was there.
    pub fn remove_obstacle(&mut self, id: u64) -> bool {
        let removed = self.obstacles.remove(&id);
        removed
            .map(|(obstacle, old)| self.switch(&obstacle, old, Blocks::Nothing))
            .is_some()
    }

    /// The area open to the centre of a round agent, which may have a radius of zero.
    ///
    /// The first call for a radius builds its ground, and later ones bring that up to date. The
    /// last 16 radii are kept.
    ///
    /// # Errors
    /// If the radius is negative or not finite, or a limit of [`Outline`] is passed.
    pub fn nav_mesh(&self, radius: f32) -> Result<NavMesh, NavError> {
        self.meshes.get_or_build(radius, || {
            let recipe = self.recipe(&self.against_walking, radius)?;
            let source = (self.source.clone()).unwrap_or_else(|| Source::new(recipe.floor.clone()));
            NavMesh::from_recipe(recipe, source, self.workshop.clone())
        })
    }

    /// The floors less the obstacles that block sight.
    ///
    /// # Errors
    /// If a limit of [`Outline`] is passed.
    pub fn sight(&self) -> Result<Sight, TriangulationError> {
        let build = || {
            Sight::new(
                self.recipe(&self.against_sight, 0.0)?,
                &self.workshop.grounds,
            )
        };
        self.sight.get_or_init(build).clone()
    }

    pub(crate) fn obstacle(&self, id: u64) -> Option<&Outline> {
        Some(&self.obstacles.get(&id)?.0.outline)
    }

    fn recipe(&self, obstacles: &Obstacles, radius: f32) -> Result<Recipe, TriangulationError> {
        let join = || match &Vec::from_iter(self.floors.values().cloned())[..] {
            [] => Ok(Arc::default()),
            [only] => Ok(only.clone()),
            floors => {
                let mut joiner = self.joiner.lock().unwrap_or_else(PoisonError::into_inner);
                joiner.join(floors.to_vec(), self.tolerance).map(Arc::new)
            }
        };
        Ok(Recipe {
            floor: self.joined.get_or_init(join).clone()?,
            obstacles: obstacles.clone(),
            radius,
            tolerance: self.tolerance,
        })
    }

    fn switch(&mut self, obstacle: &Arc<Obstacle>, old: Blocks, new: Blocks) {
        let put = |obstacles: &mut Obstacles, is_in: bool| match is_in {
            true => obstacles.insert(obstacle.clone()),
            false => obstacles.remove(obstacle),
        };
        if old.walking() != new.walking() {
            self.meshes = Arc::default();
            put(&mut self.against_walking, new.walking());
        }
        if old.sight() != new.sight() {
            self.sight = Arc::default();
            put(&mut self.against_sight, new.sight());
        }
    }

    fn forget_floor(&mut self) {
        (self.joined, self.meshes, self.sight) = Default::default();
    }
}

#[cfg(feature = "plugin")]
impl LiveLevel {
    /// Closes cracks up to this wide too, which the rounding of transforms can leave.
    pub(crate) fn set_tolerance(&mut self, tolerance: f32) {
        if std::mem::replace(&mut self.tolerance, tolerance) != tolerance {
            let joined = self.joined.clone();
            self.forget_floor();
            if self.floors.len() == 1 {
                self.joined = joined;
            }
        }
    }

    pub(crate) fn set_source(&mut self, source: Option<Source>) {
        self.source = source;
        self.meshes = Arc::default();
    }

    pub(crate) fn floor_bounds(&self) -> bevy_math::Rect {
        let all = self.floors.values().map(|floor| floor.bounds());
        all.reduce(|a, b| a.union(b))
            .filter(|all| all.min.is_finite())
            .unwrap_or_default()
    }

    /// Whether [`nav_mesh`](Self::nav_mesh) has ground of this radius to start from.
    pub(crate) fn is_built(&self, radius: f32) -> bool {
        (self.workshop.grounds).is_built(radius, radius == 0.0 && self.against_walking.is_empty())
    }

    pub(crate) fn obstacle_ids(&self) -> impl Iterator<Item = u64> + '_ {
        self.obstacles.keys().copied()
    }
}

#[cfg(test)]
impl LiveLevel {
    /// How often the ground of this radius was edited since it was last built afresh.
    pub(super) fn edits(&self, radius: f32) -> usize {
        let recipe = self.recipe(&self.against_walking, radius).unwrap();
        (self.workshop.grounds).edits(crate::navigation::ground::Purpose::Walking, &recipe)
    }
}

impl fmt::Debug for LiveLevel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LiveLevel")
            .field("floors", &self.floors.len())
            .field("obstacles", &self.obstacles.len())
            .finish_non_exhaustive()
    }
}

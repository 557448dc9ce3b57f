//! Ground: a floor less its obstacles, less a radius. Paths and sight both stand on it.
//!
//! ```text
//! Recipe ──curves──▶ Tracer ──walls──▶ CellMesh ──▶ paths, rays, sight
//! ```
//!
//! [`Grounds`] keeps the last ground of each radius. Asked for another, it compares the two recipes
//! and passes only the differences down the line. The walls and triangles come out as they would
//! from a fresh build, so nobody can tell what was asked before.

pub(super) mod dead_ends;
mod few;
mod groups;
mod hilbert;
mod joining;
pub(crate) mod keys;
mod mesh;
mod pool;
pub(super) mod r_tree;
mod recent;
mod shapes;
mod trace;

use std::sync::{Arc, Mutex, PoisonError};

use bevy_math::Vec2;

pub(crate) use self::few::Few;
pub(crate) use self::joining::Joiner;
use self::keys::Set;
use self::mesh::WallChange;
pub(crate) use self::mesh::{CellMesh, Portal};
use self::r_tree::{around, overlap};
pub(crate) use self::recent::Recent;
pub(crate) use self::shapes::{Floor, Obstacle, Obstacles, Recipe, outline_of, sorted_rings};
use self::shapes::{Ring, compare_rings, sorted_differences};
use self::trace::{Curves, Tracer, clusters};
use crate::error::TriangulationError;
use crate::outline::{Outline, ring_edges};
use crate::triangulation::Triangulation;

/// Walking and sight have different obstacles, so each keeps a ground of its own.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    Walking,
    Sight,
}

/// Sixteen radii, sight, and the bare floor.
#[derive(Default)]
pub(crate) struct Grounds(Recent<Option<(Purpose, f32)>, Mutex<Option<Ground>>, 18>);

impl Grounds {
    pub fn mesh(
        &self,
        purpose: Purpose,
        recipe: &Recipe,
    ) -> Result<Arc<CellMesh>, TriangulationError> {
        let slot = (self.0).slot_for((!recipe.is_bare()).then_some((purpose, recipe.radius)));
        let mut slot = slot.lock().unwrap_or_else(PoisonError::into_inner);
        let edited = slot.take().and_then(|ground| ground.edited(recipe));
        let ground = edited.map_or_else(|| Ground::new(recipe), Ok)?;
        Ok(slot.insert(ground).mesh.clone())
    }

    /// Whether there is walking ground to start from, which no other thread is working on.
    #[cfg(feature = "plugin")]
    pub fn is_built(&self, radius: f32, is_bare: bool) -> bool {
        let slot = self
            .0
            .slot_for((!is_bare).then_some((Purpose::Walking, radius)));
        slot.try_lock().is_ok_and(|ground| ground.is_some())
    }

    /// How often a ground was edited since it was last built afresh.
    #[cfg(test)]
    pub fn edits(&self, purpose: Purpose, recipe: &Recipe) -> usize {
        let slot = (self.0).slot_for((!recipe.is_bare()).then_some((purpose, recipe.radius)));
        slot.lock()
            .unwrap()
            .as_ref()
            .map_or(0, |ground| ground.edits)
    }
}

struct Ground {
    recipe: Recipe,
    /// The floor's rings, and how far they are still to be shrunk.
    rings: (Arc<Vec<Ring>>, f32),
    /// Whether raw offset curves crossed too often.
    is_ragged: bool,
    /// None for a bare floor, whose walls are its rings, and for a radius that leaves nothing.
    tracer: Option<Tracer>,
    mesh: Arc<CellMesh>,
    /// The fingerprints of the obstacles that were there when the mesh's dead ends were found.
    first_obstacles: Set<u64>,
    #[cfg(test)]
    edits: usize,
}

impl Ground {
    fn new(recipe: &Recipe) -> Result<Self, TriangulationError> {
        match Self::build(recipe, false) {
            Err(TriangulationError::TooManyCrossings { .. }) if recipe.radius > 0.0 => {
                Self::build(recipe, true)
            }
            built => built,
        }
    }

    fn build(recipe: &Recipe, is_ragged: bool) -> Result<Self, TriangulationError> {
        let floor = &recipe.floor;
        let (mut rings, mut tracer) = ((floor.rings().clone(), 0.0), None);
        let mesh = if recipe.is_bare() {
            floor.bare_mesh().clone()
        } else if leaves_nothing(recipe) {
            Arc::new(CellMesh::new(Triangulation::default()))
        } else {
            rings = floor_rings(recipe, is_ragged)?;
            let obstacles = recipe.obstacles.iter();
            let curves = curves(recipe, rings.0.iter(), rings.1, obstacles, is_ragged)?;
            let (traced, walls) = Tracer::new(curves)?;
            tracer = Some(traced);
            Arc::new(CellMesh::new(Outline::from_edges(&walls).triangulate()?))
        };
        Ok(Self {
            recipe: recipe.clone(),
            rings,
            is_ragged,
            tracer,
            mesh,
            first_obstacles: recipe.obstacles.iter().map(|o| o.fingerprint).collect(),
            #[cfg(test)]
            edits: 0,
        })
    }

    /// This ground made to fit another recipe of its radius, unless it is better to start afresh.
    fn edited(mut self, recipe: &Recipe) -> Option<Self> {
        let is_same_floor = Arc::ptr_eq(&self.recipe.floor, &recipe.floor);
        let rings = match is_same_floor {
            true => self.rings.clone(),
            false if recipe.radius > 0.0 && leaves_nothing(recipe) => return None,
            false => floor_rings(recipe, self.is_ragged).ok()?,
        };
        let mut only_rings = [Vec::new(), Vec::new()];
        if rings.1 != self.rings.1 {
            return None;
        } else if !is_same_floor {
            sorted_differences(&self.rings.0, &rings.0, compare_rings, &mut only_rings);
        }
        let only_obstacles = self.recipe.obstacles.differences(&recipe.obstacles);

        let change = if recipe.is_bare() {
            bare_change(&only_rings, self.mesh.triangle_count())?
        } else {
            // Both on the new recipe's grid, which must be the old one's too.
            let [removed, added] = [0, 1].map(|side| {
                let (own_rings, obstacles) = (only_rings[side].iter(), only_obstacles[side].iter());
                curves(
                    recipe,
                    own_rings.copied(),
                    rings.1,
                    obstacles.copied(),
                    self.is_ragged,
                )
                .ok()
            });
            let (removed, added) = (removed?, added?);
            let tracer = self
                .tracer
                .as_mut()
                .filter(|tracer| tracer.accepts(&added))?;
            tracer.edit(removed, added)?
        };
        if !change.is_empty() {
            Arc::make_mut(&mut self.mesh).edit(&change)?;
        }
        let is_floor_edited = only_rings.iter().any(|rings| !rings.is_empty());
        let firsts = (only_obstacles[0].iter())
            .filter(|gone| self.first_obstacles.remove(&gone.fingerprint));
        let vacated: Vec<_> = firsts
            .map(|gone| gone.bounds.inflate(1.1 * recipe.radius))
            .collect();
        for &area in &change.areas {
            if is_floor_edited || vacated.iter().any(|&place| overlap(place, area)) {
                Arc::make_mut(&mut self.mesh).reopen(area);
            }
        }
        #[cfg(test)]
        (self.edits += 1);
        Some(Self {
            recipe: recipe.clone(),
            rings,
            ..self
        })
    }
}

/// Such a radius may be too large for the grid.
fn leaves_nothing(recipe: &Recipe) -> bool {
    2.0 * recipe.radius >= recipe.floor.bounds().size().min_element()
}

fn floor_rings(
    recipe: &Recipe,
    is_ragged: bool,
) -> Result<(Arc<Vec<Ring>>, f32), TriangulationError> {
    let rings = recipe.floor.rings();
    Ok(match Curves::smoothed(rings, -recipe.radius, is_ragged)? {
        Some(shrunk) => (Arc::new(shrunk), 0.0),
        None => (rings.clone(), recipe.radius),
    })
}

fn curves<'a>(
    recipe: &Recipe,
    rings: impl Iterator<Item = &'a Ring>,
    shrinkage: f32,
    obstacles: impl Iterator<Item = &'a Arc<Obstacle>>,
    is_ragged: bool,
) -> Result<Curves, TriangulationError> {
    let mut curves = Curves::new(recipe.floor.bounds(), recipe.tolerance);
    rings.for_each(|ring| curves.add_floor(ring, shrinkage));
    for obstacle in obstacles {
        curves.add_obstacle(obstacle, recipe.radius, is_ragged)?;
    }
    Ok(curves)
}

/// From the rings that a bare floor has lost and gained, unless that is much of the floor.
fn bare_change(rings: &[Vec<&Ring>; 2], triangles: usize) -> Option<WallChange> {
    let [removed, added] = rings.each_ref().map(|rings| {
        let walls = rings.iter().flat_map(|ring| ring_edges(ring));
        walls.map(<[Vec2; 2]>::from).collect()
    });
    let mut change = WallChange {
        removed,
        added,
        areas: Vec::new(),
    };
    change.cancel();
    if change.walls().count() > triangles / 3 + 200 {
        return None;
    }
    change.areas = clusters(change.walls().map(around));
    Some(change)
}

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use bevy_math::{Mat2, Vec2};

use super::ground::{CellMesh, Floor};
use super::queries::follow;
use crate::triangulation::Triangulation;

/// The floor whose triangles a path names, before any obstacle or radius.
#[derive(Clone)]
pub(crate) struct Source {
    pub floor: Arc<Floor>,
    /// Not the identity where the mesh was stretched to fit an unevenly scaled level.
    pub source_from_mesh: Mat2,
}

impl Source {
    pub fn new(floor: Arc<Floor>) -> Self {
        let source_from_mesh = Mat2::IDENTITY;
        Self {
            floor,
            source_from_mesh,
        }
    }
}

/// A shortest path, found by a [`NavMesh`](super::NavMesh).
///
/// ```
/// use bevy_triangulation::{Outline, Vec2, navigation::NavMesh};
///
/// let walls = [[-5.0, -5.0], [5.0, -5.0], [5.0, 5.0], [-5.0, 5.0]].map(Vec2::from);
/// let pillar = [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y];
/// let room = NavMesh::new(&Outline::new(walls).with_hole(pillar).triangulate()?);
///
/// let (start, goal) = (Vec2::new(-4.0, 0.5), Vec2::new(4.0, 0.5));
/// assert_eq!(room.path(start, goal)?.points(), [start, Vec2::Y, goal]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "waypoints")]
pub struct NavPath {
    points: Vec<Vec2>,
    length: f32,
    source: Source,
    /// The stamp of the last mesh that it is known to fit.
    fits: AtomicU64,
}

impl NavPath {
    pub(super) fn new(points: Vec<Vec2>, source: Source, mesh: &CellMesh) -> Self {
        let length: f64 = points
            .windows(2)
            .map(|leg| leg[0].as_dvec2().distance(leg[1].as_dvec2()))
            .sum();
        Self {
            points,
            length: length as f32,
            source,
            fits: AtomicU64::new(mesh.stamp()),
        }
    }

    pub(super) fn fits(&self, mesh: &CellMesh) -> bool {
        let known = self.fits.load(Ordering::Relaxed);
        let fits = mesh.is_unchanged_since(known, &self.points) || mesh.fits(&self.points);
        if fits {
            self.fits.store(mesh.stamp(), Ordering::Relaxed);
        }
        fits
    }

    /// The start, each corner at which the path turns, and the goal: two points at least.
    pub fn points(&self) -> &[Vec2] {
        &self.points
    }

    /// The length from start to goal.
    pub fn length(&self) -> f32 {
        self.length
    }

    /// The floor that the path is on: the triangulation given to
    /// [`NavMesh::new`](super::NavMesh::new), or that of a level's joined floors.
    pub fn triangulation(&self) -> &Triangulation {
        &self.source.floor.triangulation
    }

    /// The triangles that the path crosses, in order, each a neighbour of the one before. At a
    /// corner that includes those it only touches on its way round.
    ///
    /// They are indices into [`triangulation`](Self::triangulation), whatever the obstacles and
    /// the radius. Each call works them out afresh.
    pub fn triangles(&self) -> Vec<usize> {
        let points: Vec<Vec2> = self
            .points
            .iter()
            .map(|&point| self.source.source_from_mesh * point)
            .collect();
        let floor = &self.source.floor;
        let mut strip = Vec::new();
        if follow(&**floor.dual(), &points, |triangle| strip.push(triangle)) {
            return strip;
        }
        // The path was found in a carved copy, whose rounded walls can stray outside the floor's.
        let bare = floor.bare_mesh();
        let legs = points.windows(2).filter_map(|leg| {
            let [start, goal] = bare.ends_toward(leg[0], leg[1]).ok()?;
            bare.path(&start, &goal, None).ok()
        });
        let mut mended: Vec<Vec2> = legs.flatten().collect();
        mended.dedup();
        strip.clear();
        follow(&**floor.dual(), &mended, |triangle| strip.push(triangle));
        strip
    }
}

impl Clone for NavPath {
    fn clone(&self) -> Self {
        Self {
            points: self.points.clone(),
            length: self.length,
            source: self.source.clone(),
            fits: AtomicU64::new(self.fits.load(Ordering::Relaxed)),
        }
    }
}

impl fmt::Debug for NavPath {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("NavPath")
            .field("points", &self.points)
            .field("length", &self.length)
            .finish_non_exhaustive()
    }
}

/// Paths are equal when their points are.
impl PartialEq for NavPath {
    fn eq(&self, other: &Self) -> bool {
        self.points == other.points
    }
}

use std::fmt;
use std::sync::Arc;

use bevy_math::{Mat2, Vec2};

use super::surface::Surface;

/// The triangulation that a mesh was first made from, before any obstacle or radius.
#[derive(Clone)]
pub(super) struct Level {
    pub surface: Arc<Surface>,
    /// Takes the mesh's coordinates back to the level's.
    pub unstretch: Mat2,
}

/// A shortest path, found by a [`NavMesh`](super::NavMesh).
#[derive(Clone)]
pub struct NavPath {
    points: Vec<Vec2>,
    length: f32,
    level: Level,
}

impl NavPath {
    pub(super) fn new(points: Vec<Vec2>, level: Level) -> Self {
        let length: f64 = points
            .windows(2)
            .map(|leg| leg[0].as_dvec2().distance(leg[1].as_dvec2()))
            .sum();
        Self {
            points,
            length: length as f32,
            level,
        }
    }

    /// The start, each corner at which the path turns, and the goal: two points at least.
    pub fn points(&self) -> &[Vec2] {
        &self.points
    }

    /// The length from start to goal.
    pub fn length(&self) -> f32 {
        self.length
    }

    /// The triangles that the path crosses, in order, each a neighbour of the one before. At a
    /// corner that includes those it only touches on its way round.
    ///
    /// They are indices into the triangulation given to [`NavMesh::new`](super::NavMesh::new),
    /// whatever obstacles and radius were applied since. Each call works them out afresh.
    pub fn triangles(&self) -> Vec<usize> {
        let points: Vec<Vec2> = self
            .points
            .iter()
            .map(|&point| self.level.unstretch * point)
            .collect();
        self.level.surface.corridor(&points)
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

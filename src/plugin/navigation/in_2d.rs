//! Navigation in `Vec2`, for 2D games. Each point is the world's x and y.

use bevy::prelude::*;

use super::{NavLink, Navigation, WorldLeg, WorldNavMesh, WorldPath, WorldRoute};
use crate::navigation::{NavError, TravelCosts, WallHit};
use crate::plugin::{NavAgent, NavAgentState};

/// For 2D games, in the world's x and y. Over a level on the XZ plane, a point is `(x, -z)`.
impl WorldNavMesh {
    /// As [`path`](Self::path). Read the result with [`WorldPath::points_2d`].
    ///
    /// ```
    /// use bevy::prelude::*;
    /// use bevy_triangulation::prelude::*;
    ///
    /// fn next_corner(navigation: &Navigation, level: Entity, from: Vec2, to: Vec2) -> Result<Vec2> {
    ///     let path = navigation.mesh(level, 8.0)?.path_2d(from, to)?;
    ///     Ok(path.points_2d().nth(1).unwrap_or(to))
    /// }
    /// ```
    pub fn path_2d(&self, start: Vec2, goal: Vec2) -> Result<WorldPath, NavError> {
        self.path(self.to_3d(start), self.to_3d(goal))
    }

    /// As [`path_toward`](Self::path_toward).
    pub fn path_toward_2d(&self, start: Vec2, goal: Vec2) -> Result<WorldPath, NavError> {
        self.path_toward(self.to_3d(start), self.to_3d(goal))
    }

    /// As [`contains`](Self::contains).
    pub fn contains_2d(&self, point: Vec2) -> bool {
        self.contains(self.to_3d(point))
    }

    /// As [`nearest_point`](Self::nearest_point).
    pub fn nearest_point_2d(&self, point: Vec2) -> Option<Vec2> {
        Some(self.to_2d(self.nearest_point(self.to_3d(point))?))
    }

    /// As [`line_of_sight`](Self::line_of_sight).
    pub fn line_of_sight_2d(&self, from: Vec2, to: Vec2) -> bool {
        self.line_of_sight(self.to_3d(from), self.to_3d(to))
    }

    /// As [`raycast`](Self::raycast).
    pub fn raycast_2d(&self, ray: Ray2d, max_distance: f32) -> Option<WallHit> {
        let direction = Dir3::new(self.to_3d(*ray.direction)).ok()?;
        let hit = self.raycast(Ray3d::new(self.to_3d(ray.origin), direction), max_distance)?;
        Some(WallHit {
            point: self.to_2d(hit.point),
            normal: Dir2::new(self.to_2d(*hit.normal)).ok()?,
            distance: hit.distance,
        })
    }

    /// As [`slide`](Self::slide).
    pub fn slide_2d(&self, from: Vec2, motion: Vec2) -> Vec2 {
        self.to_2d(self.slide(self.to_3d(from), self.to_3d(motion)))
    }

    fn to_3d(&self, point: Vec2) -> Vec3 {
        self.frame.plane.to_3d(point)
    }

    fn to_2d(&self, point: Vec3) -> Vec2 {
        self.frame.plane.to_2d(point)
    }
}

impl WorldPath {
    /// The [`points`](Self::points), as [`WorldNavMesh::path_2d`] takes them.
    pub fn points_2d(&self) -> impl DoubleEndedIterator<Item = Vec2> + ExactSizeIterator {
        (self.points().iter()).map(|&point| self.frame.plane.to_2d(point))
    }
}

/// For 2D games, in the world's x and y.
impl Navigation<'_, '_> {
    /// As [`level_at`](Self::level_at), seen from z = 0.
    pub fn level_at_2d(&self, point: Vec2) -> Option<Entity> {
        self.level_at(point.extend(0.0))
    }

    /// As [`route`](Self::route). Read the result with [`WorldLeg::points_2d`].
    pub fn route_2d(
        &self,
        level: Entity,
        radius: f32,
        start: Vec2,
        goal: Vec2,
        costs: &TravelCosts,
    ) -> Result<WorldRoute, NavError> {
        self.route(level, radius, start.extend(0.0), goal.extend(0.0), costs)
    }
}

impl WorldLeg {
    /// The x and y of its [`points`](Self::points).
    pub fn points_2d(&self) -> impl DoubleEndedIterator<Item = Vec2> + ExactSizeIterator {
        self.points.iter().map(|point| point.truncate())
    }
}

impl NavLink {
    /// As [`new`](Self::new), between points given by x and y.
    pub fn new_2d(from: Vec2, to: Vec2) -> Self {
        Self::new(from.extend(0.0), to.extend(0.0))
    }
}

/// For 2D games, in the world's x and y. The agent keeps its z.
impl NavAgent {
    /// Sets [`destination`](Self::destination).
    pub fn set_destination_2d(&mut self, destination: Vec2) {
        self.destination = Some(destination.extend(0.0));
    }

    /// Sets [`destination`](Self::destination).
    #[must_use]
    pub fn with_destination_2d(self, destination: Vec2) -> Self {
        self.with_destination(destination.extend(0.0))
    }

    /// Sets [`patrol`](Self::patrol).
    #[must_use]
    pub fn with_patrol_2d(self, points: impl IntoIterator<Item = Vec2>) -> Self {
        self.with_patrol(points.into_iter().map(|point| point.extend(0.0)))
    }
}

impl NavAgentState {
    /// The x and y of its [`velocity`](Self::velocity), as a 2D physics body takes it.
    pub fn velocity_2d(&self) -> Vec2 {
        self.velocity().truncate()
    }
}

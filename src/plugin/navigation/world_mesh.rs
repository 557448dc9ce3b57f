use bevy::prelude::*;

use crate::guards::{GuardError, nearest_unlit};
use crate::navigation::{NavError, NavMesh, NavPath};
use crate::plugin::live::Frame;
use crate::triangulation::Triangulation;
use crate::visibility::VisibilityPolygon;

/// A [`NavMesh`] placed in the world, as given by [`Navigation::mesh`](super::Navigation::mesh).
///
/// Points are projected onto the level's plane, and the answers lie in that plane unless a method
/// says otherwise. A point that only the rounding of a transform has put behind a wall counts as on
/// the wall. This is a snapshot: it is cheap to clone, and may be sent to a task.
///
/// ```
/// use bevy::prelude::*;
/// use bevy_triangulation::prelude::*;
///
/// fn walking_distance(navigation: &Navigation, level: Entity, from: Vec3, to: Vec3) -> Result<f32> {
///     let mesh: WorldNavMesh = navigation.mesh(level, 0.4)?;
///     Ok(mesh.path(from, to)?.length())
/// }
/// ```
#[derive(Clone, Debug)]
pub struct WorldNavMesh {
    pub(super) mesh: NavMesh,
    pub(super) frame: Frame,
    /// How far a point and a wall may each have been moved by rounding, together.
    pub(super) slack: f32,
    pub(super) radius: f32,
    pub(super) level: Entity,
    pub(super) revision: u64,
}

/// A shortest path in world space. [`Navigation::is_stale`](super::Navigation::is_stale) tells when
/// it is out of date.
#[derive(Clone, Debug, PartialEq)]
pub struct WorldPath {
    pub(super) local: NavPath,
    pub(super) frame: Frame,
    pub(super) radius: f32,
    points: Vec<Vec3>,
    length: f32,
    pub(super) level: Entity,
    pub(super) revision: u64,
}

/// Where a ray meets a wall, in world space.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct WorldHit {
    /// The place of the hit, in the level's plane.
    pub point: Vec3,
    /// The wall's normal, which points to the walkable side.
    pub normal: Dir3,
    /// How far the ray went, measured in the level's plane.
    pub distance: f32,
}

impl WorldPath {
    /// The start, each corner at which the path turns, and the goal: two points at least.
    pub fn points(&self) -> &[Vec3] {
        &self.points
    }

    /// The length from start to goal, in world units.
    pub fn length(&self) -> f32 {
        self.length
    }

    /// The triangles crossed, as in [`NavPath::triangles`]: indices into
    /// [`triangulation`](Self::triangulation).
    pub fn triangles(&self) -> Vec<usize> {
        self.local.triangles()
    }

    /// The `Triangulation` that the level had when the path was found, or that of its joined floors.
    pub fn triangulation(&self) -> &Triangulation {
        self.local.triangulation()
    }

    /// The level that the path is in.
    pub fn level(&self) -> Entity {
        self.level
    }
}

impl WorldNavMesh {
    /// The shortest path between two walkable points. See [`NavMesh::path`].
    pub fn path(&self, start: Vec3, goal: Vec3) -> Result<WorldPath, NavError> {
        Ok(self.lift_path(self.mesh.path(self.project(start), self.project(goal))?))
    }

    /// The shortest path to the reachable point nearest `goal`. See [`NavMesh::path_toward`].
    pub fn path_toward(&self, start: Vec3, goal: Vec3) -> Result<WorldPath, NavError> {
        let goal = self.frame.to_mesh(goal);
        let mut path = self.lift_path(self.mesh.path_toward(self.frame.to_mesh(start), goal)?);
        if let (Some(end), Some(&local)) = (path.points.last_mut(), path.local.points().last())
            && local != goal
        {
            *end = self.frame.to_world(self.resting_place(local));
        }
        Ok(path)
    }

    /// The shortest path to where a body of this mesh's radius is hidden from some of the level's
    /// [`Viewer`](crate::plugin::Viewer)s, if there is such a place. See
    /// [`nearest_hidden`](crate::guards::nearest_hidden).
    pub fn nearest_hidden<'a>(
        &self,
        from: Vec3,
        viewers: impl IntoIterator<Item = &'a VisibilityPolygon>,
    ) -> Result<Option<WorldPath>, GuardError> {
        let metric = self.frame.metric;
        let in_frame =
            |seen: &VisibilityPolygon| seen.outline().map_points(|point| metric.stretch * point);
        let lit = Vec::from_iter(viewers.into_iter().map(in_frame));
        let margin = (f64::from(self.radius) / metric.scale) as f32;
        let path = nearest_unlit(&self.mesh, self.frame.to_mesh(from), &lit, margin)?;
        Ok(path.map(|path| self.lift_path(path)))
    }

    /// Whether a point is walkable.
    pub fn contains(&self, point: Vec3) -> bool {
        self.mesh.contains(self.project(point))
    }

    /// The nearest walkable point. `None` when nothing is walkable or the point is not finite.
    pub fn nearest_point(&self, point: Vec3) -> Option<Vec3> {
        let nearest = self.mesh.nearest_point(self.frame.to_mesh(point))?;
        Some(self.frame.to_world(nearest))
    }

    /// Whether the straight line between two points is walkable. It may graze walls.
    pub fn line_of_sight(&self, from: Vec3, to: Vec3) -> bool {
        self.mesh
            .line_of_sight(self.project(from), self.project(to))
    }

    /// Whether the line through all these points is walkable, such as the rest of an older path.
    pub fn is_walkable(&self, points: &[Vec3]) -> bool {
        let points: Vec<Vec2> = points.iter().map(|&point| self.project(point)).collect();
        // A path grazes its corners, and may clip them once it has been to the world and back.
        let only_clips = |&[from, to]: &[Vec2; 2]| {
            let on_leg = |&corner: &Vec2| {
                Segment2d::new(from, to)
                    .closest_point(corner)
                    .abs_diff_eq(corner, self.slack)
            };
            self.mesh
                .path(from, to)
                .is_ok_and(|detour| detour.points().iter().all(on_leg))
        };
        self.mesh.is_walkable(&points)
            || (points.len() > 1 && points.array_windows().all(only_clips))
    }

    /// The first wall that stops a ray within `max_distance`. See [`NavMesh::raycast`]. The ray is
    /// projected onto the level, so one that points straight at the level hits nothing.
    pub fn raycast(&self, ray: Ray3d, max_distance: f32) -> Option<WorldHit> {
        let scale = self.frame.metric.scale;
        let direction =
            Dir2::new((self.frame.flatten(ray.direction.as_dvec3()) * scale).as_vec2()).ok()?;
        let reach = (f64::from(max_distance) / scale) as f32;
        let hit = self
            .mesh
            .raycast(Ray2d::new(self.project(ray.origin), direction), reach)?;
        Some(WorldHit {
            point: self.frame.to_world(hit.point),
            normal: Dir3::new_unchecked(
                self.frame.lift(hit.normal.as_dvec2()).normalize().as_vec3(),
            ),
            distance: (f64::from(hit.distance) * scale) as f32,
        })
    }

    /// Where a move by `motion` ends if it slides along the walls in its way. See
    /// [`NavMesh::slide`]. The result is as high above the level as `from`.
    pub fn slide(&self, from: Vec3, motion: Vec3) -> Vec3 {
        let motion = self.frame.flatten(motion.as_dvec3()).as_vec2();
        let end = self.mesh.slide(self.frame.to_mesh(from), motion);
        self.frame
            .to_world_level_with(self.resting_place(end), from)
    }

    /// The closed loops of walls around the walkable area, for drawing.
    pub fn boundary(&self) -> Vec<Vec<Vec3>> {
        self.mesh
            .outline()
            .rings
            .iter()
            .map(|ring| self.lift_points(ring))
            .collect()
    }

    fn project(&self, point: Vec3) -> Vec2 {
        let point = self.frame.to_mesh(point);
        let nearest = self.mesh.nearest_point(point);
        nearest
            .filter(|nearest| nearest.abs_diff_eq(point, self.slack))
            .unwrap_or(point)
    }

    /// A point that the next move will start from, made safe against rounding.
    fn resting_place(&self, point: Vec2) -> Vec2 {
        self.mesh.clear_of_touching_walls(point, self.slack)
    }

    fn lift_points(&self, points: &[Vec2]) -> Vec<Vec3> {
        points
            .iter()
            .map(|&point| self.frame.to_world(point))
            .collect()
    }

    fn lift_path(&self, local: NavPath) -> WorldPath {
        WorldPath {
            points: self.lift_points(local.points()),
            length: (f64::from(local.length()) * self.frame.metric.scale) as f32,
            local,
            frame: self.frame,
            radius: self.radius,
            level: self.level,
            revision: self.revision,
        }
    }
}

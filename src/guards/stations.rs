//! Where guards may stand.

use bevy_math::{DVec2, Vec2};

use super::clipping::Clipping;
use super::convex::{area, overlap};
use super::{GuardError, GuardPlanner, Stand};
use crate::error::TriangulationError;
use crate::navigation::NavMesh;
use crate::outline::{Outline, ring_edges};
use crate::predicates::in_triangle;
use crate::triangulation::Triangulation;

type Shape = Vec<DVec2>;

/// For each triangle, the convex shapes in it where a guard may stand: areas, walls or points.
pub(super) struct Stations<'a> {
    mesh: &'a Triangulation,
    shapes: Vec<Vec<Shape>>,
    /// Whether guards may stand at every point of the level.
    pub are_everywhere: bool,
    /// A last test of each post, once it is rounded.
    pub admits: Box<dyn Fn(Vec2) -> bool + Sync + 'a>,
}

impl<'a> Stations<'a> {
    pub(super) fn everywhere(mesh: &'a Triangulation) -> Self {
        let whole = |triangle| vec![mesh.corners(triangle).map(DVec2::from).to_vec()];
        Self {
            mesh,
            shapes: (0..mesh.triangles().len()).map(whole).collect(),
            are_everywhere: true,
            admits: Box::new(|_| true),
        }
    }

    pub(super) fn new(mesh: &'a Triangulation, planner: &GuardPlanner) -> Result<Self, GuardError> {
        let mut stations = Self::everywhere(mesh);
        if planner.stand != Stand::Anywhere || planner.wall_distance > 0.0 {
            let failed = GuardError::region("the floor at that distance from the walls");
            let mut floor = NavMesh::new(mesh).outline();
            if planner.wall_distance > 0.0 {
                floor = floor.offset(-planner.wall_distance).map_err(failed)?;
            }
            let walls = floor.rings.iter().flat_map(|ring| ring_edges(ring));
            let walls = walls.map(|(a, b)| [a, b].map(DVec2::from));
            match planner.stand {
                Stand::Anywhere => stations.keep_within(&floor).map_err(failed)?,
                Stand::Walls => stations.replace(walls.map(Vec::from).collect()),
                Stand::Vertices => stations.replace(walls.map(|[a, _]| vec![a]).collect()),
            }
        }
        if let Some(allowed) = &planner.allowed {
            let failed = GuardError::region("the allowed region");
            stations.keep_within(allowed).map_err(failed)?;
        }
        Ok(stations)
    }

    fn replace(&mut self, shapes: Vec<Shape>) {
        let clipping = Clipping::new(self.mesh, shapes);
        for (triangle, shapes) in self.shapes.iter_mut().enumerate() {
            let corners = self.mesh.corners(triangle).map(DVec2::from);
            let parts = clipping
                .near(triangle)
                .map(|shape| overlap(shape, &corners));
            *shapes = parts.filter(|part| !part.is_empty()).collect();
            shapes.dedup();
        }
        self.are_everywhere = false;
    }

    /// Forbids all that is outside `region`.
    pub(super) fn keep_within(&mut self, region: &Outline) -> Result<(), TriangulationError> {
        let clipping = Clipping::of_region(self.mesh, region)?;
        for (triangle, shapes) in self.shapes.iter_mut().enumerate() {
            let mut is_unchanged = true;
            for shape in std::mem::take(shapes) {
                let whole = area(&shape);
                let parts = clipping
                    .near(triangle)
                    .map(|window| overlap(&shape, window));
                // Where two areas only touch there is no room to stand.
                let has_room = |part: &Shape| whole <= 0.0 || area(part) > 1e-12 * whole;
                let parts: Vec<Shape> = parts.filter(|p| !p.is_empty() && has_room(p)).collect();
                let kept: f64 = parts.iter().map(|part| area(part)).sum();
                if kept > (1.0 - 1e-9) * whole && shape.len() > 2 {
                    shapes.push(shape);
                } else {
                    shapes.extend(parts);
                    is_unchanged = false;
                }
            }
            self.are_everywhere &= is_unchanged;
        }
        Ok(())
    }

    pub(super) fn of(&self, triangle: usize) -> &[Shape] {
        &self.shapes[triangle]
    }

    pub(super) fn is_empty(&self) -> bool {
        self.shapes.iter().all(Vec::is_empty)
    }

    /// A point of a station, rounded so that it stays in its triangle.
    pub(super) fn settle(&self, triangle: usize, point: DVec2) -> Option<Vec2> {
        let [a, b, c] = self.mesh.corners(triangle);
        let rounded = point.as_vec2();
        let around = |value: f32| [value, value.next_up(), value.next_down()];
        let column = |x| around(rounded.y).map(|y| Vec2::new(x, y));
        let mut nearby = around(rounded.x).into_iter().flat_map(column);
        nearby.find(|&post| post.is_finite() && in_triangle(a, b, c, post) && (self.admits)(post))
    }
}

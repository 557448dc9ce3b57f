//! Turns floors and obstacles into closed curves on the grid.

use bevy_math::{Rect, Vec2};

use super::grid::{Corner, Edge, Grid, side};
use crate::error::TriangulationError;
use crate::navigation::ground::r_tree::overlap;
use crate::navigation::ground::shapes::{Obstacle, Ring, outline_of, sorted_rings};
use crate::operations::raw_curve;
use crate::outline::{Outline, ring_edges};
use crate::predicates::orient;

#[derive(Clone)]
pub(in crate::navigation::ground) struct Curves {
    pub(super) grid: Grid,
    pub(super) edges: Vec<Edge>,
}

impl Curves {
    /// None yet, on the grid for a floor of these bounds.
    pub fn new(bounds: Rect, tolerance: f32) -> Self {
        Self {
            grid: Grid::new(bounds, tolerance),
            edges: Vec::new(),
        }
    }

    /// Adds a ring of the floor, shrunk by `radius`.
    pub fn add_floor(&mut self, ring: &[Vec2], radius: f32) {
        self.add(&self.moved(ring, -f64::from(radius)));
    }

    /// Adds a ring of one of several floors, so that it joins those that it touches.
    pub fn add_joining_floor(&mut self, ring: &[Vec2]) {
        self.add(&self.grid.swollen(ring));
    }

    /// Adds an obstacle, grown for ground of this radius. See [`Self::smoothed`] for `is_ragged`.
    pub fn add_obstacle(
        &mut self,
        obstacle: &Obstacle,
        radius: f32,
        is_ragged: bool,
    ) -> Result<(), TriangulationError> {
        let surroundings @ Rect { min, max } = self.grid.surroundings();
        let cut = if surroundings.union(obstacle.bounds) == surroundings {
            obstacle.outline.triangulate()?
        } else if overlap(surroundings, obstacle.bounds) {
            let frame = Outline::new([min, min.with_x(max.x), max, min.with_y(max.y)]);
            obstacle.outline.intersection(&frame)?.triangulate()?
        } else {
            return Ok(());
        };
        let (mut rings, mut growth) = (sorted_rings(&cut), radius - obstacle.head_start);
        if let Some(smooth) = Self::smoothed(&rings, growth, is_ragged)? {
            (rings, growth) = (smooth, 0.0);
        }
        for ring in &rings {
            let mut corners = if growth > 0.0 {
                self.moved(ring, f64::from(growth).max(self.grid.swelling()))
            } else {
                self.grid.swollen(ring)
            };
            corners.reverse();
            self.add(&corners);
        }
        Ok(())
    }

    /// Far from a ring of many short walls, its raw offset curve is a thicket of crossings. Such
    /// rings, and any that are known to be ragged, get their whole offset here instead.
    pub fn smoothed(
        rings: &[Ring],
        distance: f32,
        is_ragged: bool,
    ) -> Result<Option<Vec<Ring>>, TriangulationError> {
        let walls = rings.iter().flat_map(|ring| ring_edges(ring));
        let count: usize = rings.iter().map(Vec::len).sum();
        let is_far = || {
            let length: f64 = walls
                .map(|(a, b)| f64::from((a - b).abs().max_element()))
                .sum();
            f64::from(distance.abs()) * count as f64 > 2.0 * length
        };
        if distance == 0.0 || !(is_ragged || (count > 256 && is_far())) {
            return Ok(None);
        }
        let moved = outline_of(rings.to_vec()).offset(distance)?;
        Ok(Some(sorted_rings(&moved.triangulate()?)))
    }

    fn moved(&self, ring: &[Vec2], distance: f64) -> Vec<Corner> {
        let snap = |point: &Vec2| self.grid.corner(point.as_dvec2(), point.as_dvec2());
        if distance == 0.0 {
            return ring.iter().map(snap).collect();
        }
        let mut corners: Vec<Corner> = raw_curve(ring, distance).iter().map(snap).collect();
        // The curve has thin spikes back to the ring's corners. One that the grid turns inside out
        // would be a crack as deep as the distance.
        let is_inverted = |&[a, tip, b]: &[Corner; 3]| {
            (a.pixel - b.pixel).abs().max_element() <= 2
                && side(a.pixel, tip.pixel, b.pixel) as f64
                    * orient(a.home, tip.home, b.home).signum()
                    < 0.0
        };
        let kept: Vec<bool> = corners
            .array_windows()
            .map(|spike| !is_inverted(spike))
            .collect();
        let mut kept = [true].into_iter().chain(kept);
        corners.retain(|_| kept.next().unwrap_or(true));
        corners
    }

    fn add(&mut self, ring: &[Corner]) {
        let edges = ring_edges(ring).filter(|(from, to)| from.pixel != to.pixel);
        self.edges.extend(edges.map(<[Corner; 2]>::from));
    }
}

//! The search where some ground costs more or less than the rest.
//!
//! A cheap path also bends in the open, where the cost changes. So *stops* are strewn along the
//! borders of areas, each a root that looks all round, and every straight leg is charged for the
//! ground that it crosses. Cones still decide what is in sight, and take no notice of areas.

use std::cmp::Reverse;

use bevy_math::Vec2;

use super::cone::{Cone, Ray};
use super::{End, Search};
use crate::navigation::ground::CellMesh;
use crate::navigation::ground::keys::Map;

/// In a queued cone's `portal`, marks the number of a stop.
const STOP: u32 = 1 << 31;

pub(in crate::navigation) struct Tolls<'a> {
    /// The cost of a straight leg.
    price: &'a dyn Fn(Vec2, Vec2) -> f64,
    /// No ground within reach costs less.
    pub(super) least_cost: f64,
    /// Dearer paths are of no interest.
    pub(super) most: f64,
    stops: Vec<End>,
    by_cell: Map<u32, Vec<u32>>,
}

impl<'a> Tolls<'a> {
    pub fn new(
        mesh: &CellMesh,
        stops: Vec<End>,
        price: &'a dyn Fn(Vec2, Vec2) -> f64,
        least_cost: f64,
        most: f64,
    ) -> Self {
        let mut by_cell: Map<u32, Vec<u32>> = Map::default();
        for (index, stop) in (0..).zip(&stops) {
            for cell in stop.cells(mesh) {
                by_cell.entry(cell).or_default().push(index);
            }
        }
        Self {
            price,
            least_cost,
            most,
            stops,
            by_cell,
        }
    }

    pub(super) fn stop_count(&self) -> usize {
        self.stops.len()
    }

    pub(super) fn stops_in(&self, cell: u32) -> &[u32] {
        self.by_cell.get(&cell).map_or(&[], Vec::as_slice)
    }

    /// A dead end may be worth a detour if it has a road in its mouth.
    pub(super) fn ranks(&self, mesh: &CellMesh) -> Vec<u32> {
        let stops = self.stops.iter().filter(|_| self.least_cost < 1.0);
        stops
            .flat_map(|stop| mesh.ranks_at(stop.point, &stop.triangles))
            .collect()
    }
}

impl Search<'_> {
    /// The cost of the path that goes straight on from `root` to `point`.
    #[inline]
    pub(super) fn cost_via(&self, root: u32, point: Vec2) -> f64 {
        let roots = &self.buffers.roots;
        match self.tolls {
            None => roots.distance_via(root, point),
            Some(tolls) => roots.get(root).distance + (tolls.price)(roots.get(root).point, point),
        }
    }

    /// Reaches the stops of a cell that are in a cone. Tells whether others are to its right, and its left.
    pub(super) fn see_stops(&mut self, cone: Cone, cell: u32) -> [bool; 2] {
        let mut hidden = [false; 2];
        let Some(tolls) = self.tolls else {
            return hidden;
        };
        for &stop in tolls.stops_in(cell) {
            let point = tolls.stops[stop as usize].point;
            match [cone.right.side(point) < 0.0, cone.left.side(point) > 0.0] {
                [false, false] => self.reach_stop(cone.root, stop),
                [right, left] => hidden = [hidden[0] || right, hidden[1] || left],
            }
        }
        hidden
    }

    pub(super) fn reach_stop(&mut self, parent: u32, stop: u32) {
        let Some(tolls) = self.tolls else { return };
        let point = tolls.stops[stop as usize].point;
        let least =
            |from: Vec2, to: Vec2| tolls.least_cost * from.as_dvec2().distance(to.as_dvec2());
        let (known, rest) = (
            self.buffers.stop_roots[stop as usize],
            least(point, self.goal),
        );
        let to_beat = known.map_or(f64::INFINITY, |root| self.buffers.roots.get(root).distance);
        // A gain too small to matter is not worth looking round again.
        let to_beat = (to_beat * (1.0 - 1e-5)).min(self.shortest - rest);
        let from = self.buffers.roots.get(parent);
        if from.distance + least(from.point, point) >= to_beat {
            return;
        }
        self.buffers.steps += 2;
        let cost = self.cost_via(parent, point);
        if cost < to_beat {
            let buffers = &mut *self.buffers;
            let root = buffers.roots.stop(parent, point, cost, known);
            buffers.stop_roots[stop as usize] = Some(root);
            (buffers.queue).push(Reverse((
                (cost + rest).to_bits(),
                buffers.cones.len() as u32,
            )));
            let ray = Ray::new(point, point);
            buffers.cones.push(Cone {
                root,
                portal: STOP | stop,
                right: ray,
                left: ray,
            });
        }
    }

    pub(super) fn leave_if_stop(&mut self, queued: Cone) -> bool {
        let Some(tolls) = self.tolls.filter(|_| queued.portal & STOP != 0) else {
            return false;
        };
        for cell in tolls.stops[(queued.portal ^ STOP) as usize].cells(self.mesh) {
            self.leave(queued.root, cell);
        }
        true
    }
}

//! The search where some ground costs more or less than the rest.
//!
//! A cheap path also bends in the open, where the cost changes. So *stops* are strewn along the
//! borders of areas, each a root that looks all round, and every straight leg is charged for the
//! ground that it crosses. Cones still decide what is in sight, and take no notice of areas.

use bevy_math::Vec2;

use super::cone::Cone;
use super::queue::Task;
use super::{End, Search};
use crate::navigation::ground::CellMesh;
use crate::navigation::ground::keys::Map;

/// A place on a border where a path may bend.
pub(in crate::navigation) struct Stop {
    pub place: End,
    /// Across the border, or zero at its corners.
    pub normal: Vec2,
}

pub(in crate::navigation) struct Tolls<'a> {
    /// The cost of a straight leg.
    price: &'a dyn Fn(Vec2, Vec2) -> f64,
    /// No ground within reach costs less.
    pub(super) least_cost: f64,
    /// Dearer paths are of no interest.
    pub(super) most: f64,
    stops: Vec<Stop>,
    by_cell: Map<u32, Vec<u32>>,
}

impl<'a> Tolls<'a> {
    pub fn new(
        mesh: &CellMesh,
        stops: Vec<Stop>,
        price: &'a dyn Fn(Vec2, Vec2) -> f64,
        least_cost: f64,
        most: f64,
    ) -> Self {
        let mut by_cell: Map<u32, Vec<u32>> = Map::default();
        for (index, stop) in (0..).zip(&stops) {
            for &cell in &*stop.place.cells(mesh) {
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

    /// A dead end is worth a detour if it has a road in it, or the way round the mud in its mouth.
    pub(super) fn ranks(&self, mesh: &CellMesh) -> Vec<u32> {
        let ranks = |Stop { place, .. }: &Stop| mesh.ranks_at(place.point, &place.triangles);
        self.stops
            .iter()
            .flat_map(|stop| ranks(stop).to_vec())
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
            let point = tolls.stops[stop as usize].place.point;
            match [cone.right.side(point) < 0.0, cone.left.side(point) > 0.0] {
                [false, false] => self.reach_stop(cone.root, stop),
                [right, left] => hidden = [hidden[0] || right, hidden[1] || left],
            }
        }
        hidden
    }

    /// What a way to a stop must cost less than, and the least that is left from there.
    fn to_beat(&self, tolls: &Tolls, stop: u32) -> (f64, f64) {
        let point = tolls.stops[stop as usize].place.point.as_dvec2();
        let rest = tolls.least_cost * point.distance(self.goal.as_dvec2());
        let known = self.buffers.stop_roots[stop as usize];
        let known = known.map_or(f64::INFINITY, |root| self.buffers.roots.get(root).distance);
        // A gain too small to matter is not worth looking round again.
        ((known * (1.0 - 1e-5)).min(self.shortest - rest), rest)
    }

    /// The least that the path can cost that goes straight on from `root` to `point`.
    pub(super) fn least_cost_via(&self, tolls: &Tolls, root: u32, point: Vec2) -> f64 {
        let root = self.buffers.roots.get(root);
        root.distance + tolls.least_cost * root.point.as_dvec2().distance(point.as_dvec2())
    }

    /// Pricing a leg is dear, so it waits in the queue until it could be part of the best path.
    pub(super) fn reach_stop(&mut self, parent: u32, stop: u32) {
        let Some(tolls) = self.tolls else { return };
        let point = tolls.stops[stop as usize].place.point;
        let ((to_beat, rest), least) = (
            self.to_beat(tolls, stop),
            self.least_cost_via(tolls, parent, point),
        );
        if least < to_beat && !self.buffers.roots.get(parent).turns_back(point) {
            self.queue_stop(parent, stop, least + rest);
        }
    }

    fn queue_stop(&mut self, root: u32, stop: u32, estimate: f64) {
        self.buffers.queue.push(estimate, Task::Stop { root, stop });
    }

    /// Prices the leg from `parent` to a stop. If `parent` is the stop's own root, looks on from it.
    pub(super) fn visit_stop(&mut self, parent: u32, stop: u32) {
        let Some(tolls) = self.tolls else { return };
        let Stop { place, normal } = &tolls.stops[stop as usize];
        let known = self.buffers.stop_roots[stop as usize];
        if known == Some(parent) {
            for &cell in &*place.cells(self.mesh) {
                self.leave(parent, cell);
            }
            return;
        }
        let (to_beat, rest) = self.to_beat(tolls, stop);
        if self.least_cost_via(tolls, parent, place.point) < to_beat {
            self.buffers.steps += 2;
            let cost = self.cost_via(parent, place.point);
            if cost < to_beat {
                // A path that meets a border goes through or along it. It never bounces off.
                let heading =
                    (place.point - self.buffers.roots.get(parent).point).normalize_or_zero();
                let across = heading.dot(*normal);
                let onward = if across.abs() > 0.05 {
                    *normal * across.signum()
                } else {
                    Vec2::ZERO
                };
                let root = self
                    .buffers
                    .roots
                    .stop(parent, place.point, cost, onward, known);
                self.buffers.stop_roots[stop as usize] = Some(root);
                self.queue_stop(root, stop, cost + rest);
            }
        }
    }
}

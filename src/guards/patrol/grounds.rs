//! Where patrolling guards can walk.

use std::collections::HashSet;

use bevy_math::{DVec2, Vec2};

use crate::dual::DualTree;
use crate::guards::GuardError;
use crate::guards::convex::area;
use crate::guards::stations::Stations;
use crate::navigation::NavMesh;
use crate::outline::{FillRule, Outline};
use crate::triangulation::{WALL, next_edge, previous_edge};

pub(super) struct Grounds<'a> {
    pub nav: &'a NavMesh,
    dual: DualTree,
    /// For each connected part, whether a guard walks in it.
    is_walked: Vec<bool>,
    /// The bits of each point where walls touch. A route that stopped on one could leave it on the
    /// far side.
    pinches: HashSet<[u32; 2]>,
}

fn bits(point: Vec2) -> [u32; 2] {
    (point + 0.0).to_array().map(f32::to_bits)
}

/// The length of the line through some points.
pub(super) fn length(points: &[Vec2]) -> f64 {
    let leg = |[a, b]: &[Vec2; 2]| a.as_dvec2().distance(b.as_dvec2());
    points
        .array_windows()
        .map(leg)
        .fold(0.0, |sum, leg| sum + leg)
}

impl<'a> Grounds<'a> {
    /// The largest parts of `nav`, one for each guard at most.
    pub(super) fn new(nav: &'a NavMesh, guards: usize) -> Result<Self, GuardError> {
        let mut mesh = nav
            .outline()
            .triangulate()
            .map_err(GuardError::region("the walkable area"))?;
        mesh.make_delaunay();
        let dual = DualTree::new(&mesh);
        let mut sizes: Vec<(f64, usize)> =
            (0..dual.roots().len()).map(|part| (0.0, part)).collect();
        for triangle in 0..dual.len() {
            sizes[dual.part(triangle)].0 += area(&mesh.corners(triangle).map(DVec2::from));
        }
        sizes.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut is_walked = vec![false; sizes.len()];
        for &(_, part) in sizes.iter().take(guards) {
            is_walked[part] = true;
        }
        let mut passed = HashSet::new();
        let corners = mesh
            .boundary()
            .into_iter()
            .flatten()
            .map(|v| bits(mesh.vertices()[v as usize]));
        let pinches = corners.filter(|&corner| !passed.insert(corner)).collect();
        Ok(Self {
            nav,
            dual,
            is_walked,
            pinches,
        })
    }

    /// Where in a level the guards can stop.
    pub(super) fn stations<'s>(&'s self, level: &'s DualTree) -> Result<Stations<'s>, GuardError> {
        let mesh = self.dual.triangulation();
        let mut is_walked = vec![false; mesh.vertices().len()];
        for (triangle, corners) in mesh.triangles().iter().enumerate() {
            for &vertex in corners {
                is_walked[vertex as usize] |= self.is_walked[self.dual.part(triangle)];
            }
        }
        let mut rings = mesh.boundary();
        rings.retain(|ring| ring.iter().all(|&vertex| is_walked[vertex as usize]));
        let rings = rings
            .into_iter()
            .map(|ring| ring.into_iter().map(|v| mesh.vertices()[v as usize]));
        let mut stations = Stations::everywhere(level.triangulation());
        let walked = Outline::from_rings(rings).with_fill_rule(FillRule::NonZero);
        stations
            .keep_within(&walked)
            .map_err(GuardError::region("the walkable area"))?;
        stations.admits = Box::new(|point| self.can_stop_at(point));
        Ok(stations)
    }

    pub(super) fn can_stop_at(&self, point: Vec2) -> bool {
        self.part(point).is_some_and(|part| self.is_walked[part])
            && !self.pinches.contains(&bits(point))
            && self.nav.contains(point)
    }

    pub(super) fn part(&self, point: Vec2) -> Option<usize> {
        Some(self.dual.part(self.dual.locate(point)?))
    }

    /// The shortest way between two points, both included.
    pub(super) fn path(&self, from: Vec2, to: Vec2, steps: &mut usize) -> Option<Vec<Vec2>> {
        let points = self.nav.path(from, to).ok()?.points().to_vec();
        *steps += 60 * points.len() * points.len().min(20);
        Some(points)
    }

    /// The points by part, in the order in which someone passes them who keeps one hand on the wall.
    /// Without holes, no other order of a round is much shorter.
    pub(super) fn along_the_walls(&self, points: impl Iterator<Item = Vec2>) -> Vec<Vec<Vec2>> {
        let twins = self.dual.triangulation().twins();
        let (mut ranks, mut rank) = (vec![None; self.dual.len()], 0);
        for root in self.dual.roots() {
            let mut waiting = vec![3 * root];
            while let Some(entry) = waiting.pop() {
                if ranks[entry / 3].is_none() {
                    (ranks[entry / 3], rank) = (Some(rank), rank + 1);
                    let exits =
                        [entry, previous_edge(entry), next_edge(entry)].map(|edge| twins[edge]);
                    waiting.extend(
                        exits
                            .into_iter()
                            .filter(|&twin| twin != WALL)
                            .map(|twin| twin as usize),
                    );
                }
            }
        }
        let mut placed: Vec<(usize, Vec2)> = points
            .filter_map(|p| Some((self.dual.locate(p)?, p)))
            .collect();
        placed.sort_by_key(|&(triangle, _)| ranks[triangle]);
        let parts = placed.chunk_by(|a, b| self.dual.part(a.0) == self.dual.part(b.0));
        parts
            .map(|part| part.iter().map(|&(_, point)| point).collect())
            .collect()
    }
}

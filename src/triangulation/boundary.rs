//! The loops of walls around the filled region.

use bevy_math::Vec2;

use super::{HalfEdges, Triangulation};
use crate::outline::{FillRule, Outline};
use crate::predicates::sort_key;

impl Triangulation {
    /// The closed loops that bound the filled region, as vertex indices, with the region on their
    /// left: counter-clockwise around each part and clockwise around each hole.
    ///
    /// Where walls touch, a loop stays on its own side, as something that walks along it would.
    pub fn boundary(&self) -> Vec<Vec<u32>> {
        self.wall_loops(|wall| self.origin(wall))
    }

    /// Whether no corner is inside the region, as refinement puts them.
    pub(crate) fn has_only_wall_vertices(&self) -> bool {
        let mut is_on_wall = vec![false; self.vertices.len()];
        for wall in (0..self.edge_count()).filter(|&edge| self.is_wall(edge)) {
            is_on_wall[self.origin(wall) as usize] = true;
        }
        (self.triangles.as_flattened().iter()).all(|&vertex| is_on_wall[vertex as usize])
    }
}

impl Outline {
    /// Follows edges into rings, which are to be filled even-odd. As many edges must leave each
    /// point as arrive there. It is quickest if most are already in order.
    pub(crate) fn from_edges(edges: &[[Vec2; 2]]) -> Self {
        let key = |point: Vec2| (sort_key(point.x), sort_key(point.y));
        let runs: Vec<&[[Vec2; 2]]> = edges.chunk_by(|a, b| a[1] == b[0]).collect();
        let mut starts: Vec<_> = (runs.iter().map(|run| key(run[0][0])).zip(0..)).collect();
        starts.sort_unstable();
        let mut walked = vec![false; runs.len()];
        let mut rings = Vec::new();
        for first in 0..runs.len() {
            let mut ring = Vec::new();
            let mut next = Some(first).filter(|&run| !walked[run]);
            while let Some(run) = next {
                walked[run] = true;
                ring.extend(runs[run].iter().map(|edge| edge[0]));
                let end = runs[run][runs[run].len() - 1][1];
                let onward = &starts[starts.partition_point(|start| start.0 < key(end))..];
                let mut leaving = onward.iter().take_while(|start| start.0 == key(end));
                next = leaving
                    .find(|start| !walked[start.1] && end != ring[0])
                    .map(|start| start.1);
            }
            if ring.len() >= 3 {
                rings.push(ring);
            }
        }
        Self::from_rings(rings).with_fill_rule(FillRule::EvenOdd)
    }
}

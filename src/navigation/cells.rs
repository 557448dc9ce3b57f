//! The triangles merged into convex cells, which is all the search sees.
//!
//! A cell is only its portals. Its walls need no record: a line of sight that meets no portal
//! ends there.

use std::ops::Range;

use bevy_math::Vec2;

use super::dead_ends::{DeadEnds, Ranks};
use crate::dual::DualTree;
use crate::predicates::orient;
use crate::triangulation::{HalfEdges, edges_of, next_edge, previous_edge};

const NONE: u32 = u32::MAX;

/// A way out of a cell. Right and left are as seen when leaving through it.
pub(super) struct Portal {
    pub right: Vec2,
    pub left: Vec2,
    /// The vertex indices of the right and left ends.
    pub vertices: [u32; 2],
    /// The portal that leads back.
    pub twin: u32,
    pub cell_beyond: u32,
    pub goals_beyond: Ranks,
}

/// Convex cells whose angles at the ends of a portal are all less than straight. The search
/// relies on that: a cell's vertex is in line with no portal of that cell but its own.
pub(super) struct Cells {
    pub portals: Vec<Portal>,
    pub dead_ends: DeadEnds,
    pub vertex_count: usize,
    first_portals: Vec<u32>,
    cell_of_triangle: Vec<u32>,
}

impl Cells {
    pub fn new(dual: &DualTree) -> Self {
        let edges = HalfEdges::new(dual.triangulation());
        let dead_ends = DeadEnds::new(dual);
        let dissolved = dissolve_diagonals(edges, &dead_ends);

        let mut cell_of_triangle = vec![NONE; dual.len()];
        let mut first_portals = vec![0];
        let mut portal_of_edge = vec![NONE; edges.len()];
        let mut portal_edges = Vec::new();
        let mut pending = Vec::new();
        for seed in 0..dual.len() {
            if cell_of_triangle[seed] != NONE {
                continue;
            }
            let cell = first_portals.len() as u32 - 1;
            cell_of_triangle[seed] = cell;
            pending.push(seed);
            while let Some(triangle) = pending.pop() {
                for edge in edges_of(triangle) {
                    let Some(twin) = edges.twin(edge) else {
                        continue;
                    };
                    if !dissolved[edge] {
                        portal_of_edge[edge] = portal_edges.len() as u32;
                        portal_edges.push((edge, twin));
                    } else if cell_of_triangle[twin / 3] == NONE {
                        cell_of_triangle[twin / 3] = cell;
                        pending.push(twin / 3);
                    }
                }
            }
            first_portals.push(portal_edges.len() as u32);
        }

        let portals = portal_edges
            .into_iter()
            .map(|(edge, twin)| Portal {
                right: edges.tail(edge),
                left: edges.tail(twin),
                vertices: [edges.vertex(edge), edges.vertex(twin)],
                twin: portal_of_edge[twin],
                cell_beyond: cell_of_triangle[twin / 3],
                goals_beyond: dead_ends.goals_beyond(edge / 3, twin / 3),
            })
            .collect();
        let vertex_count = dual.triangulation().vertices().len();
        Self {
            portals,
            dead_ends,
            vertex_count,
            first_portals,
            cell_of_triangle,
        }
    }

    pub fn cell_of(&self, triangle: usize) -> u32 {
        self.cell_of_triangle[triangle]
    }

    pub fn portals_of(&self, cell: u32) -> Range<u32> {
        self.first_portals[cell as usize]..self.first_portals[cell as usize + 1]
    }
}

/// Hertel and Mehlhorn's merge: marks each half-edge that can go and leave the cells convex.
fn dissolve_diagonals(edges: HalfEdges, dead_ends: &DeadEnds) -> Vec<bool> {
    // Diagonals on cycles go first, since every search may meet them; and long before short.
    let mut diagonals: Vec<u64> = (0..edges.len())
        .filter_map(|edge| {
            let twin = edges.twin(edge).filter(|&twin| edge < twin)?;
            let urgency = if dead_ends.on_cycle(edge / 3, twin / 3) {
                edges
                    .tail(edge)
                    .distance_squared(edges.tail(twin))
                    .to_bits()
            } else {
                0
            };
            Some(u64::from(!urgency) << 32 | edge as u64)
        })
        .collect();
    diagonals.sort_unstable();

    let links = |step: fn(usize) -> usize| (0..edges.len()).map(|edge| step(edge) as u32).collect();
    let mut next: Vec<u32> = links(next_edge);
    let mut previous: Vec<u32> = links(previous_edge);
    let mut dissolved = vec![false; edges.len()];
    for diagonal in diagonals {
        let edge = diagonal as u32 as usize;
        let Some(twin) = edges.twin(edge) else {
            continue;
        };
        let joints = [(previous[edge], next[twin]), (previous[twin], next[edge])];
        let stays_convex = joints.iter().all(|&(arriving, leaving)| {
            let (arriving, leaving) = (arriving as usize, leaving as usize);
            let bend = orient(
                edges.tail(arriving),
                edges.tail(leaving),
                edges.head(leaving),
            );
            bend > 0.0 || (bend == 0.0 && edges.is_wall(arriving) && edges.is_wall(leaving))
        });
        if stays_convex {
            for (arriving, leaving) in joints {
                next[arriving as usize] = leaving;
                previous[leaving as usize] = arriving;
            }
            dissolved[edge] = true;
            dissolved[twin] = true;
        }
    }
    dissolved
}

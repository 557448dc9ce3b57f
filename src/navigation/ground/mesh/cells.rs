//! Triangles merged into convex cells, which is all the search sees.
//!
//! A cell is only its portals. Its walls need no record: a line of sight that meets no portal
//! ends there. A cell's angles at the ends of a portal are all less than straight, and the search
//! relies on that: a cell's vertex is in line with no portal of that cell but its own.

use bevy_math::{Rect, Vec2};

use super::{CellMesh, NONE};
use crate::navigation::ground::dead_ends::Ranks;
use crate::navigation::ground::groups::Groups;
use crate::navigation::ground::r_tree::around;
use crate::triangulation::{HalfEdges, WALL, edges_of};

/// An edit redoes whole cells, so a round hall must not be one.
const MOST_TRIANGLES: u32 = 24;

/// A way out of a cell. Right and left are as seen when leaving through it.
#[derive(Clone, Copy, Default)]
pub(crate) struct Portal {
    pub right: Vec2,
    pub left: Vec2,
    /// The portal that leads back.
    pub twin: u32,
    /// The cell's portals form a ring.
    pub next: u32,
    pub cell: u32,
    pub goals_beyond: Ranks,
}

/// A copy of the loose triangles, numbered from zero. Their borders with the rest look like walls.
struct Loose {
    tails: Vec<Vec2>,
    twins: Vec<u32>,
}

impl HalfEdges for Loose {
    fn edge_count(&self) -> usize {
        self.tails.len()
    }

    fn tail(&self, edge: usize) -> Vec2 {
        self.tails[edge]
    }

    fn twin(&self, edge: usize) -> Option<usize> {
        (self.twins[edge] != WALL).then_some(self.twins[edge] as usize)
    }
}

impl CellMesh {
    /// Breaks up a cell, and adds its triangles to `loose`. Each keeps its place in that list
    /// where it kept the next triangle.
    pub(super) fn loosen(&mut self, cell: u32, loose: &mut Vec<u32>) {
        let start = loose.len();
        loose.extend(self.now.of_cell(cell));
        let corners = loose[start..]
            .iter()
            .flat_map(|&at| self.now.slots[at].corners);
        self.now
            .cells
            .remove(around(corners), &|&other| other == cell);
        for (place, &at) in loose.iter().enumerate().skip(start) {
            let triangle = &mut self.now.slots[at];
            (triangle.cell, triangle.next_in_cell) = (NONE, place as u32);
            for portal in std::mem::replace(&mut triangle.portals, [NONE; 3]) {
                if portal != NONE {
                    self.portals.release(portal);
                }
            }
        }
    }

    /// Merges all the loose triangles into cells, and gives those with their bounds.
    pub(super) fn form_cells(&mut self, loose: &[u32]) -> Vec<(Rect, u32)> {
        let (copy, dissolved) = self.merge(loose);
        let mut cells = Vec::new();
        let mut is_taken = vec![false; loose.len()];
        let (mut members, mut exits) = (Vec::new(), Vec::new());
        for (seed, &cell) in loose.iter().enumerate() {
            if std::mem::replace(&mut is_taken[seed], true) {
                continue;
            }
            members.clear();
            members.push(seed);
            let mut done = 0;
            while let Some(&member) = members.get(done) {
                done += 1;
                let inner = edges_of(member).filter(|&edge| dissolved[edge]);
                let joined = inner.map(|edge| copy.twins[edge] as usize / 3);
                members
                    .extend(joined.filter(|&other| !std::mem::replace(&mut is_taken[other], true)));
            }
            for (index, &member) in members.iter().enumerate() {
                let triangle = &mut self.now.slots[loose[member]];
                triangle.cell = cell;
                triangle.next_in_cell = members.get(index + 1).map_or(NONE, |&next| loose[next]);
                for side in 0..3 {
                    if triangle.twins[side] != WALL && !dissolved[3 * member + side] {
                        triangle.portals[side] = self.portals.add(Portal::default());
                        exits.push((3 * loose[member] as usize + side, triangle.portals[side]));
                    }
                }
            }
            for (index, &(edge, portal)) in exits.iter().enumerate() {
                self.open_portal(edge, portal, exits[(index + 1) % exits.len()].1, cell);
            }
            exits.clear();
            let edges = members.iter().flat_map(|&member| edges_of(member));
            cells.push((around(edges.map(|edge| copy.tails[edge])), cell));
        }
        cells
    }

    /// Fills in a portal, and pairs it with the one that leads back if that exists yet.
    fn open_portal(&mut self, edge: usize, portal: u32, next: u32, cell: u32) {
        let here = &self.now.slots[edge as u32 / 3];
        let back = here.twins[edge % 3];
        let beyond = &self.now.slots[back / 3];
        let twin = beyond.portals[back as usize % 3];
        let goals = |from: u32, to: u32| match from == NONE || to == NONE {
            true => Ranks::ALL,
            false => self.dead_ends.goals_beyond(from as usize, to as usize),
        };
        self.portals[portal] = Portal {
            right: here.corners[edge % 3],
            left: beyond.corners[back as usize % 3],
            twin,
            next,
            cell,
            goals_beyond: goals(here.origin, beyond.origin),
        };
        if twin != NONE {
            let twin = &mut self.portals[twin];
            (twin.twin, twin.goals_beyond) = (portal, goals(beyond.origin, here.origin));
        }
    }

    /// Which half-edges of the loose triangles can go.
    fn merge(&self, loose: &[u32]) -> (Loose, Vec<bool>) {
        let mut copy = Loose {
            tails: Vec::with_capacity(3 * loose.len()),
            twins: Vec::with_capacity(3 * loose.len()),
        };
        // Diagonals on cycles go first, since every search may meet them; and long before short.
        let (mut on_cycles, mut in_dead_ends) = (Vec::new(), Vec::new());
        for &at in loose {
            let triangle = &self.now.slots[at];
            copy.tails.extend(triangle.corners);
            for (side, twin) in triangle.twins.into_iter().enumerate() {
                let beyond = (twin != WALL).then(|| &self.now.slots[twin / 3]);
                let Some(beyond) = beyond.filter(|beyond| beyond.cell == NONE) else {
                    copy.twins.push(WALL);
                    continue;
                };
                let edge = copy.twins.len() as u64;
                copy.twins.push(3 * beyond.next_in_cell + twin % 3);
                let [a, b] = [triangle.origin, beyond.origin];
                if at > twin / 3 {
                    continue;
                }
                if a == NONE || b == NONE || self.dead_ends.on_cycle(a as usize, b as usize) {
                    let span = triangle.corners[side] - triangle.corners[(side + 1) % 3];
                    on_cycles.push(u64::from(!span.length_squared().to_bits()) << 32 | edge);
                } else {
                    in_dead_ends.push(edge);
                }
            }
        }
        on_cycles.sort_unstable();

        let order = on_cycles
            .into_iter()
            .chain(in_dead_ends)
            .map(|key| key as u32 as usize);
        let is_wall = |edge: usize| self.is_wall(3 * loose[edge / 3] as usize + edge % 3);
        let mut cells = Groups::new(loose.len());
        let fits = |edge: usize, twin: usize| {
            let [a, b] = [edge, twin].map(|edge| edge as u32 / 3);
            cells.size(a) + cells.size(b) <= MOST_TRIANGLES && cells.join(a, b)
        };
        let merged = copy.merge_convex(order, |a, b| is_wall(a) && is_wall(b), fits);
        (copy, merged.dissolved)
    }
}

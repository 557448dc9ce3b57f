//! Keeps track of which triangles are connected, as edits join and part them.
//!
//! An edit that links its seams just as they were linked before needs no work. Otherwise the sides
//! in question are flooded by turns until they meet or one is full, so the cost follows the
//! shortest way round, or the smaller side.

use std::collections::VecDeque;

use super::{CellMesh, NONE};
use crate::navigation::ground::groups::Groups;
use crate::navigation::ground::keys::{Map, Set};
use crate::triangulation::WALL;

/// Where a new triangle meets an old one.
pub(super) struct Seam {
    /// The new triangle's place among the loose ones.
    pub place: u32,
    pub outside: u32,
    /// Seams share this if they were connected through what the edit took out.
    pub old_piece: u32,
}

impl CellMesh {
    pub(super) fn mend_parts(&mut self, loose: &[u32], seams: &[Seam]) {
        let pieces = self.pieces(loose);
        let mut parts = vec![NONE; loose.len()];
        for seam in seams {
            parts[pieces.leader(seam.place) as usize] = self.now.slots[seam.outside].part;
        }
        for (place, &at) in (0..).zip(loose) {
            let part = &mut parts[pieces.leader(place) as usize];
            if *part == NONE {
                *part = self.new_part();
            }
            self.now.slots[at].part = *part;
        }
        for seam in seams {
            self.join_parts([loose[seam.place as usize], seam.outside]);
        }

        let link = |seam: &Seam| (seam.old_piece, loose[pieces.leader(seam.place) as usize]);
        let mut links: Vec<(u32, u32)> = seams.iter().map(link).collect();
        links.sort_unstable();
        links.dedup();
        let splits = links.array_windows().filter(|[a, b]| a.0 == b.0);
        self.part_if_cut_off(&splits.map(|[a, b]| [a.1, b.1]).collect::<Vec<_>>());
    }

    fn new_part(&mut self) -> u32 {
        self.unused_part = (self.unused_part + 1) % NONE;
        self.unused_part
    }

    fn neighbours(&self, at: u32) -> impl Iterator<Item = u32> + use<> {
        let twins = self.now.slots[at].twins.into_iter();
        twins.filter(|&twin| twin != WALL).map(|twin| twin / 3)
    }

    /// Of two neighbours in different parts, the smaller side takes the other's.
    fn join_parts(&mut self, neighbours: [u32; 2]) {
        let parts = neighbours.map(|at| self.now.slots[at].part);
        if parts[0] == parts[1] {
            return;
        }
        let mut seen = Set::from_iter(neighbours);
        let mut sides = neighbours.map(|at| vec![at]);
        for step in 0.. {
            let side = step % 2;
            let Some(&at) = sides[side].get(step / 2) else {
                for &at in &sides[side] {
                    self.now.slots[at].part = parts[1 - side];
                }
                return;
            };
            let same_part = self
                .neighbours(at)
                .filter(|&at| self.now.slots[at].part == parts[side]);
            sides[side].extend(same_part.filter(|&at| seen.insert(at)));
        }
    }

    /// Gives a new part to whatever is cut off, given pairs of triangles that were connected.
    ///
    /// A flood starts from each. Floods that meet become one. Floods that were connected are
    /// *rivals*, as are the rivals of floods that meet, and a flood runs for as long as it has
    /// a rival that is not yet full.
    fn part_if_cut_off(&mut self, pairs: &[[u32; 2]]) {
        let mut flood_of: Map<u32, u32> = Map::default();
        let mut queues: Vec<VecDeque<u32>> = Vec::new();
        for &at in pairs.as_flattened() {
            flood_of.entry(at).or_insert_with(|| {
                queues.push([at].into());
                queues.len() as u32 - 1
            });
        }
        let mut floods = Groups::new(queues.len());
        let mut rivals = Rivals {
            groups: Groups::new(queues.len()),
            running: vec![1; queues.len()],
        };
        for [a, b] in pairs {
            rivals.join(flood_of[a], flood_of[b]);
        }

        let mut new_parts = vec![NONE; queues.len()];
        let mut turns: VecDeque<u32> = (0..queues.len() as u32).collect();
        while let Some(flood) = turns.pop_front() {
            if floods.leader(flood) != flood
                || new_parts[flood as usize] != NONE
                || *rivals.running(flood) < 2
            {
                continue;
            }
            let Some(at) = queues[flood as usize].pop_front() else {
                new_parts[flood as usize] = self.new_part();
                *rivals.running(flood) -= 1;
                continue;
            };
            let mut flood = flood;
            for next in self.neighbours(at) {
                let Some(other) = flood_of.get(&next).map(|&other| floods.leader(other)) else {
                    flood_of.insert(next, flood);
                    queues[flood as usize].push_back(next);
                    continue;
                };
                if floods.join(flood, other) {
                    rivals.join(flood, other);
                    *rivals.running(flood) -= 1;
                    let leader = floods.leader(flood);
                    let mut waiting =
                        std::mem::take(&mut queues[(flood + other - leader) as usize]);
                    queues[leader as usize].append(&mut waiting);
                    flood = leader;
                }
            }
            turns.push_back(flood);
        }
        for (at, flood) in flood_of {
            let part = new_parts[floods.leader(flood) as usize];
            if part != NONE {
                self.now.slots[at].part = part;
            }
        }
    }
}

struct Rivals {
    groups: Groups,
    /// For each group's leader, how many of its floods are not full.
    running: Vec<u32>,
}

impl Rivals {
    fn running(&mut self, flood: u32) -> &mut u32 {
        &mut self.running[self.groups.leader(flood) as usize]
    }

    fn join(&mut self, a: u32, b: u32) {
        let together = *self.running(a) + *self.running(b);
        if self.groups.join(a, b) {
            *self.running(a) = together;
        }
    }
}

//! Which diagonals lead to dead ends.
//!
//! When no cycle of the dual runs through a diagonal, it is the only way in and out of what lies
//! behind it, so a shortest path crosses it only if the goal is there. Ranking the triangles in
//! preorder makes each subtree a range of ranks, and that question one comparison.

use crate::dual::DualTree;

/// A range of ranks, which may wrap around to stand for all that is outside a subtree.
#[derive(Clone, Copy, Default)]
pub(crate) struct Ranks {
    first: u32,
    count: u32,
}

impl Ranks {
    pub const ALL: Self = Self {
        first: 0,
        count: u32::MAX,
    };

    #[inline]
    pub fn holds(self, rank: u32) -> bool {
        rank.wrapping_sub(self.first) < self.count
    }

    /// Whether any of the `sorted` ranks is in the range.
    #[inline]
    pub fn holds_any(self, sorted: &[u32]) -> bool {
        let candidate = match sorted {
            [only] => Some(only),
            _ => sorted
                .get(sorted.partition_point(|&rank| rank < self.first))
                .or(sorted.first()),
        };
        candidate.is_some_and(|&rank| self.holds(rank))
    }

    fn complement(self) -> Self {
        Self {
            first: self.first + self.count,
            count: self.count.wrapping_neg(),
        }
    }
}

#[derive(Default)]
pub(crate) struct DeadEnds {
    subtrees: Vec<Ranks>,
    /// The parent of each triangle whose subtree has no other way out.
    only_exits: Vec<u32>,
}

impl DeadEnds {
    pub fn new(dual: &DualTree) -> Self {
        let order: Vec<usize> = dual.order().collect();
        let mut subtrees = vec![Ranks { first: 0, count: 1 }; dual.len()];
        for &triangle in order.iter().rev() {
            if let Some(parent) = dual.parent(triangle) {
                subtrees[parent].count += subtrees[triangle].count;
            }
        }

        // Each subtree takes the next free ranks of its parent's range.
        let mut free = vec![0; dual.len()];
        let mut free_for_roots = 0;
        for &triangle in &order {
            let source = dual
                .parent(triangle)
                .map_or(&mut free_for_roots, |parent| &mut free[parent]);
            let subtree = &mut subtrees[triangle];
            subtree.first = *source;
            *source += subtree.count;
            free[triangle] = subtree.first + 1;
        }

        // Tarjan's test for a bridge: no cycle link leaves the subtree's range.
        let mut linked: Vec<[u32; 2]> = subtrees.iter().map(|subtree| [subtree.first; 2]).collect();
        let widen = |span: &mut [u32; 2], [low, high]: [u32; 2]| {
            *span = [span[0].min(low), span[1].max(high)]
        };
        for [a, b] in dual.cycle_links() {
            widen(&mut linked[a], [subtrees[b].first; 2]);
            widen(&mut linked[b], [subtrees[a].first; 2]);
        }
        let mut only_exits = vec![u32::MAX; dual.len()];
        for &triangle in order.iter().rev() {
            let Some(parent) = dual.parent(triangle) else {
                continue;
            };
            let (span, subtree) = (linked[triangle], subtrees[triangle]);
            if span[0] >= subtree.first && span[1] < subtree.first + subtree.count {
                only_exits[triangle] = parent as u32;
            }
            widen(&mut linked[parent], span);
        }
        Self {
            subtrees,
            only_exits,
        }
    }

    pub fn rank(&self, triangle: usize) -> u32 {
        self.subtrees[triangle].first
    }

    /// Whether a cycle of the dual runs between these neighbours.
    pub fn on_cycle(&self, a: usize, b: usize) -> bool {
        self.only_exits[a] != b as u32 && self.only_exits[b] != a as u32
    }

    /// The goals that make it worth stepping from a triangle to its neighbour.
    pub fn goals_beyond(&self, from: usize, to: usize) -> Ranks {
        if self.only_exits[to] == from as u32 {
            self.subtrees[to]
        } else if self.only_exits[from] == to as u32 {
            self.subtrees[from].complement()
        } else {
            Ranks::ALL
        }
    }
}

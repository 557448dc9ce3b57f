//! The ears that have been cut, each joined to its neighbours as it comes.

use crate::triangulation::WALL;

/// From here up to [`WALL`], a twin is the number of a diagonal that was laid before either of
/// its triangles. Half-edges stay below it.
const FIRST_DIAGONAL: u32 = 1 << 31;

#[derive(Clone, Debug, Default)]
pub(super) struct Ears {
    pub(super) triangles: Vec<[u32; 3]>,
    pub(super) twins: Vec<[u32; 3]>,
    /// For each such diagonal, the first half-edge cut along it, or [`WALL`] until then.
    diagonals: Vec<u32>,
}

impl Ears {
    pub(super) fn reset(&mut self, expected: usize) {
        self.triangles.clear();
        self.twins.clear();
        self.diagonals.clear();
        self.triangles.reserve_exact(expected);
        self.twins.reserve_exact(expected);
    }

    /// A stand-in twin for both sides of a diagonal that has no triangle yet.
    pub(super) fn lay_diagonal(&mut self) -> u32 {
        self.diagonals.push(WALL);
        FIRST_DIAGONAL + self.diagonals.len() as u32 - 1
    }

    /// Adds a triangle, and returns its first half-edge. `behind` each half-edge lies an older
    /// half-edge, a laid diagonal, or for now a wall.
    #[inline(always)]
    pub(super) fn push(&mut self, corners: [u32; 3], mut behind: [u32; 3]) -> u32 {
        let twins = self.twins.as_flattened_mut();
        let first = twins.len() as u32;
        for (edge, behind) in (first..).zip(&mut behind) {
            if *behind == WALL {
                continue;
            }
            if *behind >= FIRST_DIAGONAL {
                let earlier = &mut self.diagonals[(*behind - FIRST_DIAGONAL) as usize];
                *behind = std::mem::replace(earlier, edge);
            }
            if let Some(twin) = twins.get_mut(*behind as usize) {
                *twin = edge;
            }
        }
        self.triangles.push(corners);
        self.twins.push(behind);
        first
    }
}

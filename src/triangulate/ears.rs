//! The ears that a sweep has cut, each joined to its neighbours as it comes.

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

    /// Adds a triangle with walls all round, and returns its first half-edge.
    #[inline(always)]
    pub(super) fn push(&mut self, corners: [u32; 3]) -> u32 {
        let first = 3 * self.twins.len() as u32;
        self.triangles.push(corners);
        self.twins.push([WALL; 3]);
        first
    }

    /// Joins a half-edge of the newest triangle to what lies `behind` it: an older half-edge, a
    /// laid diagonal or a wall.
    #[inline(always)]
    pub(super) fn join(&mut self, edge: u32, mut behind: u32) {
        if (FIRST_DIAGONAL..WALL).contains(&behind) {
            let first = &mut self.diagonals[(behind - FIRST_DIAGONAL) as usize];
            behind = std::mem::replace(first, edge);
        }
        let twins = self.twins.as_flattened_mut();
        // For a wall this writes to `edge` itself, which saves an unpredictable branch.
        twins[behind.min(edge) as usize] = edge;
        twins[edge as usize] = behind;
    }
}

//! The ears that have been cut, each joined to its neighbours as it comes.

use crate::triangulation::{Triangulation, WALL};

/// From here up to [`WALL`], a twin is the number of a diagonal that was laid before either of
/// its triangles. Half-edges stay below it.
const FIRST_DIAGONAL: u32 = 1 << 31;

/// A route cuts into this and not into the result, which must stay as it is if a defect turns up.
#[derive(Clone, Debug, Default)]
pub(super) struct Ears {
    /// Only the first `len` of these and of `twins` count. The rest is room.
    triangles: Vec<[u32; 3]>,
    twins: Vec<[u32; 3]>,
    len: usize,
    /// For each laid diagonal, the first half-edge cut along it, or [`WALL`] until then.
    diagonals: Vec<u32>,
}

impl Ears {
    #[inline]
    pub(super) fn reset(&mut self, expected: usize) {
        self.len = 0;
        self.diagonals.clear();
        if self.triangles.len() < expected {
            self.make_room(expected);
        }
    }

    /// Makes the number of ears `len`, and returns their triangles and twins to be written over.
    #[inline]
    pub(super) fn reset_to(&mut self, len: usize) -> (&mut [[u32; 3]], &mut [[u32; 3]]) {
        self.reset(len);
        self.len = len;
        (&mut self.triangles[..len], &mut self.twins[..len])
    }

    #[cold]
    fn make_room(&mut self, room: usize) {
        for list in [&mut self.triangles, &mut self.twins] {
            list.reserve_exact(room - list.len());
            list.resize(room, [0; 3]);
        }
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub(super) fn copy_to(&self, result: &mut Triangulation) {
        self.triangles[..self.len].clone_into(&mut result.triangles);
        self.twins[..self.len].clone_into(&mut result.twins);
    }

    /// A stand-in twin for both sides of a diagonal that has no triangle yet.
    #[inline]
    pub(super) fn lay_diagonal(&mut self) -> u32 {
        self.diagonals.push(WALL);
        FIRST_DIAGONAL + self.diagonals.len() as u32 - 1
    }

    /// Adds a triangle, and returns its first half-edge. `behind` each half-edge lies an older
    /// half-edge, a laid diagonal, or for now a wall.
    #[inline(always)]
    pub(super) fn push(&mut self, corners: [u32; 3], behind: [u32; 3]) -> u32 {
        if self.len >= self.triangles.len() {
            self.make_room(2 * self.len + 1);
        }
        let (ear, first) = (self.len, 3 * self.len as u32);
        self.triangles[ear] = corners;
        self.twins[ear] = behind;
        self.len += 1;
        let twins = self.twins.as_flattened_mut();
        for (edge, behind) in (first..).zip(behind) {
            if behind < FIRST_DIAGONAL {
                twins[behind as usize] = edge;
            } else if behind != WALL {
                let earlier = &mut self.diagonals[(behind - FIRST_DIAGONAL) as usize];
                let twin = std::mem::replace(earlier, edge);
                twins[twin.min(edge) as usize] = edge;
                twins[edge as usize] = twin;
            }
        }
        first
    }
}

//! Triangles seen as half-edges: number `3t + i` leaves corner `i` of triangle `t`, and has that
//! triangle on its left.

use bevy_math::Vec2;

use super::convex::Merged;
use super::{Triangulation, WALL, next_edge, previous_edge};

/// The view that walks, sight and the convex merge take of any triangles.
pub(crate) trait HalfEdges: Sized {
    fn edge_count(&self) -> usize;

    /// The point that `edge` leaves.
    fn tail(&self, edge: usize) -> Vec2;

    /// The same edge in the neighbouring triangle, unless it is a wall.
    fn twin(&self, edge: usize) -> Option<usize>;

    #[inline]
    fn head(&self, edge: usize) -> Vec2 {
        self.tail(next_edge(edge))
    }

    #[inline]
    fn ends(&self, edge: usize) -> [Vec2; 2] {
        [self.tail(edge), self.head(edge)]
    }

    #[inline]
    fn is_wall(&self, edge: usize) -> bool {
        self.twin(edge).is_none()
    }

    /// `edge`, then the others that leave its tail, clockwise as far as the wall.
    fn clockwise(&self, edge: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(edge), move |&at| {
            self.twin(at)
                .map(next_edge)
                .filter(|&turned| turned != edge)
        })
    }

    /// `edge`, then the others that leave its tail, counter-clockwise as far as the wall.
    fn counter_clockwise(&self, edge: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(edge), move |&at| {
            self.twin(previous_edge(at))
                .filter(|&turned| turned != edge)
        })
    }

    /// The walls that arrive at and leave the tail of `edge`, on its side of any touching point.
    fn walls_at(&self, edge: usize) -> [usize; 2] {
        [
            previous_edge(self.counter_clockwise(edge).last().unwrap_or(edge)),
            self.clockwise(edge).last().unwrap_or(edge),
        ]
    }

    /// The closed loops of walls, with what `describe` makes of each wall.
    fn wall_loops<T>(&self, describe: impl Fn(usize) -> T) -> Vec<Vec<T>> {
        let mut walked = vec![false; self.edge_count()];
        let mut loops = Vec::new();
        for first in (0..self.edge_count()).filter(|&edge| self.is_wall(edge)) {
            let mut ring = Vec::new();
            let mut edge = first;
            while !std::mem::replace(&mut walked[edge], true) {
                ring.push(describe(edge));
                edge = next_edge(edge);
                while let Some(twin) = self.twin(edge) {
                    edge = next_edge(twin);
                }
            }
            if !ring.is_empty() {
                loops.push(ring);
            }
        }
        loops
    }

    /// Drops each of these diagonals in turn, if the pieces stay convex (Hertel and Mehlhorn).
    ///
    /// `may_be_straight` is asked about two half-edges that would meet at 180°, and `may_join`
    /// last of all about the diagonal's two halves.
    fn merge_convex(
        &self,
        diagonals: impl Iterator<Item = usize>,
        may_be_straight: impl Fn(usize, usize) -> bool,
        may_join: impl FnMut(usize, usize) -> bool,
    ) -> Merged {
        Merged::new(self, diagonals, may_be_straight, may_join)
    }
}

impl HalfEdges for Triangulation {
    fn edge_count(&self) -> usize {
        self.twins().len()
    }

    #[inline]
    fn tail(&self, edge: usize) -> Vec2 {
        self.vertices[self.origin(edge) as usize]
    }

    #[inline]
    fn twin(&self, edge: usize) -> Option<usize> {
        let twin = self.twins()[edge];
        (twin != WALL).then_some(twin as usize)
    }
}

pub(crate) fn edges_of(triangle: usize) -> std::ops::Range<usize> {
    3 * triangle..3 * triangle + 3
}

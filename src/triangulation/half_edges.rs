//! A triangulation seen as half-edges: number `3t + i` leaves corner `i` of triangle `t`, and
//! has that triangle on its left.

use bevy_math::Vec2;

use super::{Triangulation, WALL, next_edge, previous_edge};

#[derive(Clone, Copy)]
pub(crate) struct HalfEdges<'a> {
    points: &'a [Vec2],
    tails: &'a [u32],
    twins: &'a [u32],
}

impl<'a> HalfEdges<'a> {
    pub fn new(triangulation: &'a Triangulation) -> Self {
        Self {
            points: triangulation.vertices(),
            tails: triangulation.triangles().as_flattened(),
            twins: triangulation.twins(),
        }
    }

    pub fn len(self) -> usize {
        self.tails.len()
    }

    /// The index of the vertex that `edge` leaves.
    pub fn vertex(self, edge: usize) -> u32 {
        self.tails[edge]
    }

    pub fn tail(self, edge: usize) -> Vec2 {
        self.points[self.tails[edge] as usize]
    }

    pub fn head(self, edge: usize) -> Vec2 {
        self.tail(next_edge(edge))
    }

    /// The same edge in the neighbouring triangle, unless it is a wall.
    pub fn twin(self, edge: usize) -> Option<usize> {
        let twin = self.twins[edge];
        (twin != WALL).then_some(twin as usize)
    }

    pub fn is_wall(self, edge: usize) -> bool {
        self.twins[edge] == WALL
    }

    /// `edge`, then the others that leave its tail, clockwise as far as the wall.
    pub fn clockwise(self, edge: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(edge), move |&at| {
            self.twin(at)
                .map(next_edge)
                .filter(|&turned| turned != edge)
        })
    }

    /// `edge`, then the others that leave its tail, counter-clockwise as far as the wall.
    pub fn counter_clockwise(self, edge: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(edge), move |&at| {
            self.twin(previous_edge(at))
                .filter(|&turned| turned != edge)
        })
    }

    /// The walls that arrive at and leave the tail of `edge`, on its side of any touching point.
    pub fn walls_at(self, edge: usize) -> [usize; 2] {
        [
            previous_edge(self.counter_clockwise(edge).last().unwrap_or(edge)),
            self.clockwise(edge).last().unwrap_or(edge),
        ]
    }
}

pub(crate) fn edges_of(triangle: usize) -> std::ops::Range<usize> {
    3 * triangle..3 * triangle + 3
}

//! Naming the edges and the place of a defect.

use bevy_math::Vec2;

use super::{BORDER, Defect, Edge, Side, Sweep, UPPER};
use crate::error::EdgeId;
use crate::predicates::{cross_properly, crossing_point};

impl Sweep {
    /// The crossing that has left the line out of order at `point`.
    ///
    /// Some two neighbours are in the wrong order there, and were in the right one when they
    /// became neighbours, so they cross.
    #[cold]
    pub(super) fn find_crossing(&self, point: Vec2) -> Defect {
        let upwards = |&at: &Side| Some(self.beside(at, UPPER)).filter(|at| at.stretch != BORDER);
        let sides = std::iter::successors(upwards(&Side::of(BORDER, UPPER)), upwards);
        let edges = sides.map(|at| *self.edge(at));
        let mut pairs = edges.clone().zip(edges.skip(1));
        let found = pairs.find(|(a, b)| cross_properly(a.left, a.right, b.left, b.right));
        let (a, b) = found.unwrap_or_else(|| unreachable!("no two edges cross before {point}"));
        let place = crossing_point(a.left, a.right, b.left, b.right);
        self.crossing([a, b], place.as_vec2())
    }

    #[cold]
    pub(super) fn crossing(&self, edges: [Edge; 2], place: Vec2) -> Defect {
        Defect::Crossing {
            edges: self.name(edges),
            place,
        }
    }

    /// Of two edges that leave one point in one direction.
    #[cold]
    pub(super) fn overlap(&self, edges: [Edge; 2]) -> Defect {
        Defect::Overlap {
            edges: self.name(edges),
            place: edges[0].left,
        }
    }

    fn name(&self, edges: [Edge; 2]) -> [EdgeId; 2] {
        let [a, b] = edges.map(|edge| {
            let way_back = 1 - edge.direction as usize;
            self.rings.edge_id(edge.target as usize, way_back)
        });
        [a.min(b), a.max(b)]
    }
}

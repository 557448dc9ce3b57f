//! Lawson's flips, spreading from the loose triangles as far as they must.

use super::{CellMesh, NONE, least_corner};
use crate::navigation::ground::keys::point_key;
use crate::predicates::in_circle;
use crate::triangulation::{HalfEdges, WALL, edges_of, next_edge, previous_edge};

impl CellMesh {
    /// Makes the whole mesh Delaunay, if all but the loose triangles were. It loosens each cell
    /// that a flip reaches.
    pub(super) fn flip_to_delaunay(&mut self, loose: &mut Vec<u32>) {
        let edges = loose.iter().flat_map(|&at| edges_of(at as usize));
        // One half of each diagonal is enough.
        let is_tested = |edge: usize, twin: usize| edge < twin || self.cell_of(twin / 3) != NONE;
        let mut suspects: Vec<usize> = edges
            .filter(|&edge| {
                self.twin(edge)
                    .is_some_and(|twin| is_tested(edge, twin) && self.needs_flip(edge, twin))
            })
            .collect();
        let mut flipped = Vec::new();
        while let Some(edge) = suspects.pop() {
            let Some(twin) = self.twin(edge).filter(|&twin| self.needs_flip(edge, twin)) else {
                continue;
            };
            if self.cell_of(twin / 3) != NONE {
                self.loosen(self.cell_of(twin / 3), loose);
            }
            self.flip(edge, twin);
            suspects.extend([edge, twin, next_edge(edge), next_edge(twin)]);
            flipped.extend([edge / 3, twin / 3]);
        }
        for triangle in flipped {
            self.start_at_least_corner(triangle);
        }
    }

    /// Of four points on a circle, the greatest is taken to lie just outside it.
    #[inline]
    fn needs_flip(&self, edge: usize, twin: usize) -> bool {
        let (a, b) = (self.tail(edge), self.tail(twin));
        let (c, d) = (
            self.tail(previous_edge(edge)),
            self.tail(previous_edge(twin)),
        );
        let inside = in_circle(a.into(), b.into(), c.into(), d.into());
        inside > 0.0
            || (inside == 0.0 && {
                let [a, b, c, d] = [a, b, c, d].map(point_key);
                a.max(b) > c.max(d)
            })
    }

    /// The new diagonal takes the half-edges before `edge` and `twin`, which become the sides
    /// that were there.
    fn flip(&mut self, edge: usize, twin: usize) {
        let before = [edge, twin].map(previous_edge);
        let apexes = before.map(|edge| self.tail(edge));
        let outer = before.map(|edge| self.twin(edge));
        for (edge, other) in [(edge, 1), (twin, 0)] {
            let triangle = &mut self.now.slots[edge as u32 / 3];
            (triangle.corners[edge % 3], triangle.origin) = (apexes[other], NONE);
            self.pair(edge, outer[other]);
        }
        self.pair(before[0], Some(before[1]));
    }

    pub(super) fn pair(&mut self, edge: usize, twin: Option<usize>) {
        self.now.slots[edge as u32 / 3].twins[edge % 3] = twin.map_or(WALL, |twin| twin as u32);
        if let Some(twin) = twin {
            self.now.slots[twin as u32 / 3].twins[twin % 3] = edge as u32;
        }
    }

    fn start_at_least_corner(&mut self, triangle: usize) {
        let corners = &mut self.now.slots[triangle as u32].corners;
        let turn = least_corner(*corners);
        corners.rotate_left(turn);
        let twins = [0, 1, 2].map(|side| self.twin(3 * triangle + (side + turn) % 3));
        for (edge, twin) in edges_of(triangle).zip(twins) {
            self.pair(edge, twin);
        }
    }
}

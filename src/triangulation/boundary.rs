//! The loops of walls around the filled region.

use super::{Triangulation, WALL, next_edge};

impl Triangulation {
    /// The closed loops that bound the filled region, as vertex indices, with the region on their
    /// left: counter-clockwise around each part and clockwise around each hole.
    ///
    /// Where walls touch, a loop stays on its own side, as something that walks along it would.
    pub fn boundary(&self) -> Vec<Vec<u32>> {
        let twins = self.twins();
        let mut walked = vec![false; twins.len()];
        let mut loops = Vec::new();
        for first in (0..twins.len()).filter(|&edge| twins[edge] == WALL) {
            let mut ring = Vec::new();
            let mut edge = first;
            while !std::mem::replace(&mut walked[edge], true) {
                ring.push(self.origin(edge));
                edge = next_edge(edge);
                while twins[edge] != WALL {
                    edge = next_edge(twins[edge] as usize);
                }
            }
            if !ring.is_empty() {
                loops.push(ring);
            }
        }
        loops
    }
}

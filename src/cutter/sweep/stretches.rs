//! The changes to the stretches on the sweep line, and the check that they are what the fill rule
//! fills.
//!
//! The sweep fills between every other pair of edges. Following the winding numbers up the line
//! shows whether the outline's own rule agrees. They change only where a stretch gets a new edge
//! at a tip or a junction.

use super::{Edge, FORWARD, LOWER, Side, Stretch, Sweep, UPPER, Vertex};
use crate::error::Defect;
use crate::outline::FillRule;
use crate::sweep_line::{BORDER, set_or_push};

impl Sweep {
    /// Follows the edge `at` to its end.
    #[inline(always)]
    pub(super) fn extend(&mut self, at: Side, vertex: Vertex) {
        let chain = &mut self.stretches[at.stretch as usize].chain;
        self.front.extend(chain, at.side, vertex);
    }

    /// Starts a stretch above the stretch `below`, and returns it.
    #[inline]
    pub(super) fn open(&mut self, below: u32, vertex: Vertex, edges: [Edge; 2]) -> u32 {
        let stretch = self.line.insert_after(below);
        let opened = Stretch {
            chain: self.front.open(vertex),
            ..Stretch::default()
        };
        set_or_push(&mut self.stretches, stretch, opened);
        self.place_lower(stretch, edges[LOWER]);
        self.place_upper(stretch, edges[UPPER]);
        stretch
    }

    #[inline]
    pub(super) fn close(&mut self, stretch: u32, vertex: Vertex) {
        let chain = self.stretches[stretch as usize].chain;
        self.front.close(chain, vertex);
        self.line.remove(stretch);
    }

    /// Parts a stretch at a vertex inside it, and returns the upper part. The caller places the
    /// edges between the two.
    #[inline]
    pub(super) fn split(&mut self, stretch: u32, vertex: Vertex) -> u32 {
        let lower = &mut self.stretches[stretch as usize];
        let chain = self.front.split(&mut lower.chain, vertex);
        let part = Stretch { chain, ..*lower };
        let upper = self.line.insert_after(stretch);
        set_or_push(&mut self.stretches, upper, part);
        self.place(Side::of(upper, UPPER), part.edges[UPPER]);
        upper
    }

    /// Makes one stretch of two that have both been extended to the vertex between them.
    #[inline]
    pub(super) fn merge(&mut self, lower: u32, upper: u32) {
        let Stretch { edges, chain, .. } = self.stretches[upper as usize];
        let kept = &mut self.stretches[lower as usize].chain;
        self.front.merge(kept, chain);
        self.place(Side::of(lower, UPPER), edges[UPPER]);
        self.line.remove(upper);
    }

    /// Puts `edge` on the line, and tells the corner at its end where to find it.
    #[inline(always)]
    pub(super) fn place(&mut self, at: Side, edge: Edge) {
        self.stretches[at.stretch as usize].edges[at.side] = edge;
        let way_back = usize::from(edge.direction == 0);
        self.rings.corners[edge.target as usize].links[way_back] = at.to_link();
    }

    /// Places an edge that must have the filled region above it. All below it must be in place.
    #[inline]
    pub(super) fn place_lower(&mut self, stretch: u32, edge: Edge) {
        self.place(Side::of(stretch, LOWER), edge);
        self.walls.run_backwards |= edge.direction as usize != FORWARD;
        let below = self.line.beside(stretch, LOWER);
        let Stretch {
            edges: [_, entry],
            outer_direction,
            ..
        } = &self.stretches[below as usize];
        // The gap under the edge is in this hole, or outside everything.
        let gap = (below != BORDER).then(|| self.hole_of(entry)).flatten();
        let fits =
            self.hole_of(&edge) == gap && (gap.is_none() || edge.direction != entry.direction);
        let outer_direction = gap.map_or(edge.direction, |_| *outer_direction);
        self.stretches[stretch as usize].outer_direction = outer_direction;
        if !fits {
            self.note_misplaced(edge);
        }
    }

    /// Places an edge that must have the filled region below it. All below it must be in place.
    #[inline]
    pub(super) fn place_upper(&mut self, stretch: u32, edge: Edge) {
        self.place(Side::of(stretch, UPPER), edge);
        self.walls.run_backwards |= edge.direction as usize == FORWARD;
        if edge.direction == self.stretches[stretch as usize].outer_direction
            && self.hole_of(&edge).is_none()
        {
            self.note_misplaced(edge);
        }
    }

    /// The hole that an edge belongs to. Under the other rules all rings count as one outer ring.
    #[inline]
    fn hole_of(&self, edge: &Edge) -> Option<u32> {
        let ring = self
            .has_holes
            .then(|| self.rings.ring_of[edge.target as usize]);
        ring.filter(|&ring| ring != 0)
    }

    #[cold]
    fn note_misplaced(&mut self, edge: Edge) {
        if self.fill_rule != FillRule::EvenOdd {
            self.misplaced.get_or_insert(Defect::MisplacedRing {
                ring: self.rings.ring_of[edge.target as usize] as usize,
                place: edge.left,
            });
        }
    }
}

//! The general event: any number of corners in one place, perhaps on an edge.

use std::cmp::Ordering;
use std::ops::Range;

use bevy_math::Vec2;

use super::{ARRIVED, BORDER, Defect, Edge, LOWER, Side, Sweep, UPPER, Vertex};

impl Sweep {
    /// Passes the corners at these ranks, which share a point.
    #[inline(never)]
    pub(super) fn pass_junction(&mut self, ranks: Range<usize>) -> Result<(), Defect> {
        let index = self.order.corner(ranks.start);
        let point = self.rings.corners[index].point;
        let vertex = Vertex {
            point,
            index: index as u32,
        };

        self.leaving.clear();
        let (mut arrivals, mut arrival) = (0, None);
        for rank in ranks {
            let links = self.rings.corners[self.order.corner(rank)].links;
            for (direction, link) in links.into_iter().enumerate() {
                if link & ARRIVED == 0 {
                    self.leaving.push(self.edge_to(point, link, direction));
                } else {
                    (arrivals, arrival) = (arrivals + 1, Some(Side::from_link(link)));
                }
            }
        }
        let place = arrival.map_or_else(|| self.side_below(point), Err);
        let (lower, upper) = match place {
            Ok(below) => {
                self.sort_leaving()?;
                let inside = (below.side == LOWER).then(|| self.split(below.stretch, vertex));
                (below, inside)
            }
            Err(through) => {
                let span = self.edges_through(through, point, arrivals)?;
                self.sort_leaving()?;
                self.end_edges(span, vertex)
            }
        };
        // An edge that passes through is among those leaving, and has not arrived.
        let passes = (arrivals + self.leaving.len()).div_ceil(2);
        self.walls.touch |= passes >= 2;
        self.walls.crowd |= passes >= 3;
        self.start_edges(lower, upper, vertex);
        Ok(())
    }

    /// The lowest and the highest of the edges through `point`, of which `known` is one and
    /// `arrivals` end there. An edge that goes on is added to those leaving.
    fn edges_through(
        &mut self,
        known: Side,
        point: Vec2,
        arrivals: usize,
    ) -> Result<[Side; 2], Defect> {
        let mut span = [known; 2];
        for towards in [LOWER, UPPER] {
            while !self.is_clear(span[towards], towards, point) {
                span[towards] = self.beside(span[towards], towards);
                if self.height(span[towards], point) != 0.0 {
                    return Err(self.find_crossing(point));
                }
            }
        }

        let (mut at, mut ending) = (span[LOWER], 0);
        let mut passing: Option<Edge> = None;
        loop {
            let edge = *self.edge(at);
            if edge.right == point {
                ending += 1;
            } else if let Some(other) = passing.replace(edge) {
                return Err(self.crossing([other, edge], point));
            }
            if at == span[UPPER] {
                break;
            }
            at = self.beside(at, UPPER);
        }
        if ending != arrivals {
            return Err(self.find_crossing(point));
        }
        let rest = passing.map(|edge| Edge {
            left: point,
            ..edge
        });
        self.leaving.extend(rest);
        Ok(span)
    }

    /// Sorts the leaving edges from bottom to top.
    fn sort_leaving(&mut self) -> Result<(), Defect> {
        let turns = self.turns;
        let order = |a: &Edge, b: &Edge| {
            let turn = turns.orient(a.left, b.right, a.right);
            turn.partial_cmp(&0.0).unwrap_or(Ordering::Equal)
        };
        self.leaving
            .sort_unstable_by(|a, b| order(a, b).then(a.target.cmp(&b.target)));
        let mut pairs = self.leaving.array_windows();
        match pairs.find(|[a, b]| order(a, b).is_eq()) {
            Some(&pair) => Err(self.overlap(pair)),
            None => Ok(()),
        }
    }

    /// Ends the edges from `lowest` to `highest`. Returns the edge next below the vertex, and the
    /// stretch right above it if there is one.
    fn end_edges(&mut self, [lowest, highest]: [Side; 2], vertex: Vertex) -> (Side, Option<u32>) {
        let below = self.beside(lowest, LOWER);
        let mut above = None;
        let mut at = lowest;
        loop {
            let next = self.beside(at, UPPER);
            if at.side == LOWER && at != highest {
                let after = self.beside(next, UPPER);
                self.close(at.stretch, vertex);
                if next == highest {
                    break;
                }
                at = after;
            } else {
                self.extend(at, vertex);
                if at == highest {
                    above = (at.side == LOWER).then_some(at.stretch);
                    break;
                }
                at = next;
            }
        }
        (below, above)
    }

    /// Places the leaving edges between the edge `below` and the stretch `above`.
    fn start_edges(&mut self, below: Side, above: Option<u32>, vertex: Vertex) {
        let mut stretch = below.stretch;
        let mut next = 0;
        if below.side == LOWER {
            debug_assert_ne!(stretch, BORDER);
            if let (Some(above), []) = (above, &self.leaving[..]) {
                return self.merge(stretch, above);
            }
            self.place_upper(stretch, self.leaving[0]);
            next = 1;
        }
        while let Some(&pair) = self.leaving[next..].first_chunk() {
            stretch = self.open(stretch, vertex, pair);
            next += 2;
        }
        if let Some(above) = above {
            self.place_lower(above, self.leaving[next]);
        }
    }
}

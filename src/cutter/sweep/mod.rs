//! Ear cutting along monotone chains, swept from left to right, in O(n log n).
//!
//! The sweep line meets the interior in *stretches*, each between a lower and an upper edge.
//! Behind the line, each stretch has a chain of corners that are not cut off yet.
//!
//! ```text
//!                      line ->
//!        ,--------o-----:--------   upper edge
//!       /         |     :
//!      /   cut    b     *  new         one stretch, with the chain o b a
//!     /            \   /: \
//!    (              a-' :  `-----   lower edge
//!     \            /    :             a hole
//!      \    cut   o-----:--------   upper edge
//!       \         |     :              another stretch
//!        `--------o-----:--------   lower edge
//! ```
//!
//! A new corner cuts ears off its end of the chain (here `a`, then `b`) for as long as they are
//! convex, and joins what is left. The left tip of a hole splits a stretch in two, and its right
//! tip joins two into one.
//!
//! Every vertex is tested against the edges on either side of it. Two edges that are neighbours on the
//! line are thereby seen in order at both ends of their time as neighbours, so no crossing passes
//! unnoticed. Of points with the same x, the lower counts as further left.

mod defects;
mod junction;
mod stretches;

use bevy_math::Vec2;

use super::ears::Ears;
use super::front::{Chain, Front, LOWER, UPPER, Vertex};
use super::order::Order;
use super::rings::{BACKWARD, FORWARD, Rings, Turns};
use crate::error::Defect;
use crate::outline::{FillRule, Outline};
use crate::sweep_line::{BORDER, SweepLine};

/// Marks a corner's link as holding the [`Side`] by which the sweep arrives there.
const ARRIVED: u32 = 1 << 31;

/// An edge that the sweep line crosses.
#[derive(Clone, Copy, Debug, Default)]
struct Edge {
    left: Vec2,
    right: Vec2,
    /// The corner at `right`.
    target: u32,
    /// Whether the ring runs [`FORWARD`] or [`BACKWARD`] from left to right.
    direction: u32,
}

/// It fills one cache line.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
struct Stretch {
    edges: [Edge; 2],
    chain: Chain,
    /// The direction of the outer ring's nearest edge below.
    outer_direction: u32,
}

/// The lower or upper edge of a stretch.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Side {
    stretch: u32,
    side: usize,
}

impl Side {
    #[inline]
    fn of(stretch: u32, side: usize) -> Self {
        Self { stretch, side }
    }

    /// From a link marked [`ARRIVED`].
    #[inline]
    fn from_link(link: u32) -> Self {
        Self::of((link & !ARRIVED) / 2, link as usize % 2)
    }

    #[inline]
    fn to_link(self) -> u32 {
        ARRIVED | self.stretch << 1 | self.side as u32
    }
}

/// What the sweep saw of the walls of an outline without defects.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Walls {
    /// Some have the filled region on their right.
    pub(super) run_backwards: bool,
    /// Two or more pass through one point.
    pub(super) touch: bool,
    /// Three or more do.
    crowd: bool,
}

impl Walls {
    /// Whether all have the region on their left, and no ring crosses at a shared point. Two that
    /// crossed there could not both keep the region on their left, but three could.
    pub(super) fn are_nested(self) -> bool {
        !self.run_backwards && !self.crowd
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Sweep {
    rings: Rings,
    order: Order,
    front: Front,
    /// The stretches from bottom to top.
    line: SweepLine,
    stretches: Vec<Stretch>,
    turns: Turns,
    fill_rule: FillRule,
    has_holes: bool,
    walls: Walls,
    /// Reported only if no crossing turns up, since a crossing says more.
    misplaced: Option<Defect>,
    /// The edges that leave a junction.
    leaving: Vec<Edge>,
}

impl Sweep {
    pub(super) fn run(&mut self, outline: &Outline) -> Result<(&Ears, Walls), Defect> {
        self.rings.load(outline);
        self.order.sort(&self.rings);
        self.turns = Turns::within(self.rings.bounds);
        let expected_ears = self.order.len() + 2 * self.rings.linked.len();
        self.front.reset(self.turns, expected_ears);
        self.line.reset();
        self.stretches.clear();
        self.stretches.push(Stretch::default());
        self.fill_rule = outline.fill_rule;
        self.has_holes = outline.fill_rule == FillRule::OuterLessHoles && outline.rings.len() > 1;
        self.misplaced = None;
        self.walls = Walls::default();

        let (mut rank, mut exactly_sorted) = (0, 0);
        while rank < self.order.len() {
            let mut end = rank + 1;
            if self.order.is_tied(rank) {
                if rank >= exactly_sorted {
                    exactly_sorted = self.order.break_ties(rank, &self.rings);
                }
                let point = |rank: usize| self.rings.corners[self.order.corner(rank)].point;
                while end < exactly_sorted && point(end) == point(rank) {
                    end += 1;
                }
            }
            if end > rank + 1 || !self.pass_alone(self.order.corner(rank)) {
                self.pass_junction(rank..end)?;
            }
            rank = end;
        }
        self.misplaced
            .map_or(Ok((&self.front.ears, self.walls)), Err)
    }

    /// Passes a corner that is clear of all other edges. If it may not be, changes nothing and
    /// returns `false`.
    #[inline(always)]
    fn pass_alone(&mut self, index: usize) -> bool {
        let corner = self.rings.corners[index];
        let vertex = Vertex {
            point: corner.point,
            index: index as u32,
        };
        let [forward, backward] = corner.links;
        if (forward ^ backward) & ARRIVED != 0 {
            let onward = forward.min(backward);
            let direction = usize::from(onward == backward);
            let arrival = Side::from_link(forward.max(backward));
            if arrival.side == LOWER {
                self.pass_along::<LOWER>(vertex, arrival.stretch, onward, direction)
            } else {
                self.pass_along::<UPPER>(vertex, arrival.stretch, onward, direction)
            }
        } else if forward & ARRIVED == 0 {
            self.pass_left_tip(vertex, corner.links)
        } else {
            self.pass_right_tip(vertex, corner.links.map(Side::from_link))
        }
    }

    /// One edge ends and the next begins. Most corners come this way, so it leaves even close
    /// calls to the general event.
    #[inline(always)]
    fn pass_along<const SIDE: usize>(
        &mut self,
        vertex: Vertex,
        stretch: u32,
        onward: u32,
        direction: usize,
    ) -> bool {
        let (point, turns) = (vertex.point, self.turns);
        // An edge is mostly far off, and then its ends' heights tell without a product.
        let is_surely_clear = |&Edge { left, right, .. }: &Edge, towards: usize| match towards {
            LOWER => point.y > left.max(right).y || turns.is_surely_left(point, left, right),
            _ => point.y < left.min(right).y || turns.is_surely_left(point, right, left),
        };
        let outside = self.line.beside(stretch, SIDE);
        if outside != BORDER && !is_surely_clear(self.edge(Side::of(outside, 1 - SIDE)), SIDE) {
            return false;
        }
        let own = &mut self.stretches[stretch as usize];
        if !is_surely_clear(&own.edges[1 - SIDE], 1 - SIDE) {
            return false;
        }
        let target = &mut self.rings.corners[onward as usize];
        target.links[1 - direction] = Side::of(stretch, SIDE).to_link();
        own.edges[SIDE] = Edge {
            left: point,
            right: target.point,
            target: onward,
            direction: direction as u32,
        };
        self.front.extend(&mut own.chain, SIDE, vertex);
        true
    }

    /// Two edges begin: a new stretch, or a notch in an old one.
    #[inline(never)]
    fn pass_left_tip(&mut self, vertex: Vertex, links: [u32; 2]) -> bool {
        let point = vertex.point;
        let forward = self.edge_to(point, links[FORWARD], FORWARD);
        let backward = self.edge_to(point, links[BACKWARD], BACKWARD);
        let turn = self.turns.orient(point, forward.right, backward.right);
        let edges = if turn > 0.0 {
            [forward, backward]
        } else {
            [backward, forward]
        };
        let Ok(below) = self.side_below(point) else {
            return false;
        };
        if turn == 0.0 {
            return false;
        }
        if below.side == UPPER {
            self.open(below.stretch, vertex, edges);
        } else {
            let upper = self.split(below.stretch, vertex);
            self.place_upper(below.stretch, edges[LOWER]);
            self.place_lower(upper, edges[UPPER]);
        }
        true
    }

    /// Two edges end: a stretch closes, or two become one.
    #[inline(never)]
    fn pass_right_tip(&mut self, vertex: Vertex, [a, b]: [Side; 2]) -> bool {
        let (lower, upper) = if self.beside(a, UPPER) == b {
            (a, b)
        } else if self.beside(b, UPPER) == a {
            (b, a)
        } else {
            return false;
        };
        let point = vertex.point;
        let clear = self.is_clear(lower, LOWER, point) && self.is_clear(upper, UPPER, point);
        if clear && lower.side == LOWER {
            self.close(lower.stretch, vertex);
        } else if clear {
            self.extend(lower, vertex);
            self.extend(upper, vertex);
            self.merge(lower.stretch, upper.stretch);
        }
        clear
    }

    /// The edge next below `point`, or as an error an edge through it.
    #[inline]
    fn side_below(&self, point: Vec2) -> Result<Side, Side> {
        let height = |stretch: u32, side: usize| self.height(Side::of(stretch, side), point);
        let stretch = self
            .line
            .last_passing(|stretch| height(stretch, LOWER) >= 0.0);
        if stretch == BORDER {
            return Ok(Side::of(BORDER, UPPER));
        }
        let (lower, upper) = (Side::of(stretch, LOWER), Side::of(stretch, UPPER));
        match height(stretch, UPPER) {
            _ if height(stretch, LOWER) == 0.0 => Err(lower),
            0.0 => Err(upper),
            over if over > 0.0 => Ok(upper),
            _ => Ok(lower),
        }
    }

    /// Whether the next edge from `from`, `towards` [`LOWER`] or [`UPPER`], is strictly that way
    /// from `point`.
    #[inline(always)]
    fn is_clear(&self, from: Side, towards: usize, point: Vec2) -> bool {
        let next = self.beside(from, towards);
        let Edge { left, right, .. } = *self.edge(next);
        let (a, b) = if towards == LOWER {
            (left, right)
        } else {
            (right, left)
        };
        next.stretch == BORDER || self.turns.is_left(point, a, b)
    }

    /// Positive if `point` is above the edge, and zero if on it.
    #[inline(always)]
    fn height(&self, at: Side, point: Vec2) -> f64 {
        let edge = self.edge(at);
        self.turns.orient(point, edge.left, edge.right)
    }

    /// The next edge on the line, `towards` [`LOWER`] or [`UPPER`].
    #[inline(always)]
    fn beside(&self, from: Side, towards: usize) -> Side {
        if from.side == towards {
            Side::of(self.line.beside(from.stretch, towards), 1 - towards)
        } else {
            Side::of(from.stretch, towards)
        }
    }

    #[inline(always)]
    fn edge(&self, at: Side) -> &Edge {
        &self.stretches[at.stretch as usize].edges[at.side]
    }

    #[inline(always)]
    fn edge_to(&self, left: Vec2, target: u32, direction: usize) -> Edge {
        Edge {
            left,
            right: self.rings.corners[target as usize].point,
            target,
            direction: direction as u32,
        }
    }
}

//! The chains of uncut vertices behind the sweep line, and the cutting of ears off their ends.
//!
//! A chain runs from the left end of a stretch's lower edge, through its newest vertex, to the
//! left end of its upper edge. It is monotone on either side of the newest vertex, so a corner
//! that a new vertex makes convex is an ear, with no search.

use bevy_math::Vec2;

use super::ears::Ears;
use super::rings::Turns;
use crate::triangulation::WALL;

pub(super) const LOWER: usize = 0;
pub(super) const UPPER: usize = 1;

const END: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Vertex {
    pub(super) point: Vec2,
    pub(super) index: u32,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Chain {
    /// The links at the lower and the upper end.
    ends: [u32; 2],
    newest: u32,
}

#[derive(Clone, Copy, Debug)]
struct Link {
    vertex: Vertex,
    /// The links below and above. A free link's first is the next free one.
    beside: [u32; 2],
    /// What lies behind the edge to the link above: see [`Ears::push`].
    behind: u32,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Front {
    pub(super) ears: Ears,
    links: Vec<Link>,
    first_free: u32,
    turns: Turns,
}

impl Front {
    pub(super) fn reset(&mut self, turns: Turns, expected_ears: usize) {
        self.ears.reset(expected_ears);
        self.links.clear();
        self.first_free = END;
        self.turns = turns;
    }

    /// A chain of one vertex.
    #[inline]
    pub(super) fn open(&mut self, vertex: Vertex) -> Chain {
        let link = self.allocate(Link {
            vertex,
            beside: [END; 2],
            behind: WALL,
        });
        Chain {
            ends: [link; 2],
            newest: link,
        }
    }

    /// Follows a wall from the chain's end on `side` to `vertex`.
    #[inline(always)]
    pub(super) fn extend(&mut self, chain: &mut Chain, side: usize, vertex: Vertex) {
        if side == LOWER {
            self.cut_towards::<LOWER>(chain, vertex, WALL);
        } else {
            self.cut_towards::<UPPER>(chain, vertex, WALL);
        }
    }

    /// Ends a chain at the vertex where its two walls meet.
    #[inline]
    pub(super) fn close(&mut self, mut chain: Chain, vertex: Vertex) {
        self.cut_towards::<LOWER>(&mut chain, vertex, WALL);
        self.free(chain.ends[LOWER]);
        self.free(chain.ends[UPPER]);
    }

    /// Parts a chain by a diagonal from its newest vertex to `vertex`. It keeps the lower part
    /// and the upper is returned.
    #[inline]
    pub(super) fn split(&mut self, chain: &mut Chain, vertex: Vertex) -> Chain {
        let original = self.links[chain.newest as usize];
        let above = original.beside[UPPER];
        let copy = self.allocate(Link {
            beside: [END, above],
            ..original
        });
        let mut upper = Chain {
            ends: [copy; 2],
            newest: copy,
        };
        if above != END {
            self.links[above as usize].beside[LOWER] = copy;
            upper.ends[UPPER] = chain.ends[UPPER];
        }
        chain.ends[UPPER] = chain.newest;
        let diagonal = self.ears.lay_diagonal();
        self.cut_towards::<UPPER>(chain, vertex, diagonal);
        self.cut_towards::<LOWER>(&mut upper, vertex, diagonal);
        upper
    }

    /// Appends `upper` to `lower`, both having just been extended to the vertex between them.
    #[inline]
    pub(super) fn merge(&mut self, lower: &mut Chain, upper: Chain) {
        let spare = self.links[upper.newest as usize];
        let shared = &mut self.links[lower.newest as usize];
        (shared.beside[UPPER], shared.behind) = (spare.beside[UPPER], spare.behind);
        self.links[spare.beside[UPPER] as usize].beside[LOWER] = lower.newest;
        lower.ends[UPPER] = upper.ends[UPPER];
        self.free(upper.newest);
    }

    /// Graham's scan: cuts the end of the chain while `vertex` makes it convex, then appends
    /// `vertex`. `behind` is what lies behind the edge between them.
    #[inline(always)]
    fn cut_towards<const SIDE: usize>(
        &mut self,
        chain: &mut Chain,
        vertex: Vertex,
        mut behind: u32,
    ) {
        let inward = 1 - SIDE;
        let links = &mut self.links[..];
        let mut end = chain.ends[SIDE];
        // The link of the last ear's tip is kept for `vertex`.
        let mut spare = END;
        loop {
            let tip = &links[end as usize];
            let onward = tip.beside[inward];
            let Some(next) = links.get(onward as usize) else {
                break;
            };
            let (upper, lower) = if SIDE == LOWER {
                (next, tip)
            } else {
                (tip, next)
            };
            let (a, b) = (upper.vertex, lower.vertex);
            if !self.turns.is_left(vertex.point, a.point, b.point) {
                break;
            }
            let mut twins = [WALL, lower.behind, WALL];
            twins[2 * inward] = behind;
            behind = self.ears.push([vertex.index, a.index, b.index], twins) + 2 * SIDE as u32;
            if let Some(link) = links.get_mut(spare as usize) {
                link.beside[0] = std::mem::replace(&mut self.first_free, spare);
            }
            (spare, end) = (end, onward);
        }

        let mut beside = [END; 2];
        beside[inward] = end;
        let link = Link {
            vertex,
            beside,
            behind,
        };
        match links.get_mut(spare as usize) {
            Some(place) => *place = link,
            None => spare = self.allocate(link),
        }
        let tip = &mut self.links[end as usize];
        tip.beside[SIDE] = spare;
        if SIDE == UPPER {
            tip.behind = behind;
        }
        (chain.ends[SIDE], chain.newest) = (spare, spare);
    }

    #[inline(always)]
    fn allocate(&mut self, link: Link) -> u32 {
        let index = self.first_free;
        if let Some(free) = self.links.get_mut(index as usize) {
            self.first_free = std::mem::replace(free, link).beside[0];
            index
        } else {
            self.links.push(link);
            self.links.len() as u32 - 1
        }
    }

    #[inline(always)]
    fn free(&mut self, link: u32) {
        self.links[link as usize].beside[0] = std::mem::replace(&mut self.first_free, link);
    }
}

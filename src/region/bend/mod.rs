//! Rounding that cannot make edges cross: Milenkovic's shortest-path rounding.
//!
//! Each crossing goes to its nearest `f32` point, and input points stay. Each piece becomes the
//! shortest path between its rounded ends that has every rounded vertex on the side where the exact
//! one was, or on the path. Paths may come to touch or run along each other, but never cross. They
//! bend only at vertices, so no point is new, and none strays further than a vertex moves.

mod funnel;
mod point_tree;

use std::ops::Range;

use bevy_math::{DVec2, Vec2};

use super::crossing::Crossing;
use super::{NONE, Overlay, Piece, work};
use crate::error::TriangulationError;
use crate::predicates::{orient, sort_key};
use funnel::{Funnel, Post};
use point_tree::{Corridor, PointTree};

/// The most vertices that may be looked at, beyond [`STEPS_A_PIECE`]: about a second's worth.
const MOST_STEPS: usize = 150_000_000;
const STEPS_A_PIECE: usize = 100;
/// What a vertex within rounding of a piece costs, in looks at one that is not.
const STEPS_A_POST: usize = 12;
const SAMPLE_STRIDE: usize = 61;
/// Bounds the memory for the bent rings.
const MOST_BENDS: usize = 3_000_000;

/// A vertex of the exact boundary.
struct Vertex {
    rounded: Vec2,
    /// Unless rounding leaves it where it is: the two edges that make it, and their crossing.
    moved: Option<([u32; 2], DVec2)>,
}

struct Bender<'a> {
    overlay: &'a Overlay,
    /// Those that round to one point are together.
    vertices: Vec<Vertex>,
    /// Each rounded point, with its range of `vertices`.
    all: PointTree<Range<u32>>,
    /// Those of them that some vertex has moved to.
    moved: PointTree<Range<u32>>,
    posts: Vec<Post>,
    funnel: Funnel,
    steps: usize,
}

impl Overlay {
    /// The boundary in `f32` points, as rings that do not cross. Where a thin feature has closed,
    /// they run along each other. No piece may leave the slab.
    pub(crate) fn bent_rings(&self) -> Result<Vec<Vec<Vec2>>, TriangulationError> {
        let pieces = &self.sweep.pieces;
        let mut bender = Bender::new(self);
        let budget = MOST_STEPS + STEPS_A_PIECE * pieces.len();
        let too_tangled = |piece: &Piece| TriangulationError::TooTangled {
            place: self.edges.slab.turn_back(piece.start),
        };
        // A sample shows a hopeless case before its second is spent. No few pieces decide that.
        let (mut ring, mut forecast) = (Vec::new(), 0);
        for piece in pieces.iter().step_by(SAMPLE_STRIDE) {
            let before = bender.steps;
            bender.add_bends(piece, &mut ring);
            ring.clear();
            forecast += ((bender.steps - before) * SAMPLE_STRIDE).min(budget / 100);
            if forecast > budget {
                return Err(too_tangled(piece));
            }
        }

        let (mut rings, mut bends) = (Vec::new(), 0);
        for (piece, is_last) in self.pieces_by_ring() {
            ring.push(piece.start);
            let before = ring.len();
            bender.add_bends(piece, &mut ring);
            bends += ring.len() - before;
            if bender.steps > budget || bends > MOST_BENDS {
                return Err(too_tangled(piece));
            }
            if is_last {
                rings.push(Vec::from_iter(
                    ring.drain(..).map(|p| self.edges.slab.turn_back(p)),
                ));
            }
        }
        work::count(pieces.len() + bender.steps / STEPS_A_POST);
        Ok(rings)
    }

    fn crossing(&self, edges: [u32; 2]) -> Crossing {
        let [a, b] = edges.map(|edge| self.edges.list[edge as usize].ends());
        Crossing(a, b)
    }
}

impl<'a> Bender<'a> {
    fn new(overlay: &'a Overlay) -> Self {
        let key = |point: Vec2| u64::from(sort_key(point.x)) << 32 | u64::from(sort_key(point.y));
        let pieces = &overlay.sweep.pieces;
        let mut starts: Vec<(u64, [u32; 2], u32)> = ((0..).zip(pieces))
            .map(|(index, piece)| match (piece.edge, piece.crossed) {
                (_, NONE) => (key(piece.start), [NONE; 2], index),
                (a, b) => (key(piece.start), [a.min(b), a.max(b)], index),
            })
            .collect();
        starts.sort_unstable();
        starts.dedup_by_key(|&mut (point, edges, _)| (point, edges));
        let vertices: Vec<Vertex> = (starts.into_iter())
            .map(|(_, edges, piece)| {
                let rounded = pieces[piece as usize].start;
                let crossing = (edges[0] != NONE).then(|| (edges, overlay.crossing(edges).place()));
                let moved = crossing.filter(|&(_, place)| place != rounded.as_dvec2());
                Vertex { rounded, moved }
            })
            .collect();

        let (mut all, mut moved, mut end) = (Vec::new(), Vec::new(), 0);
        for group in vertices.chunk_by(|a, b| a.rounded == b.rounded) {
            let range = end..end + group.len() as u32;
            end = range.end;
            if group.iter().any(|vertex| vertex.moved.is_some()) {
                moved.push((group[0].rounded, range.clone()));
            }
            all.push((group[0].rounded, range));
        }
        Self {
            overlay,
            vertices,
            all: PointTree::new(all),
            moved: PointTree::new(moved),
            posts: Vec::new(),
            funnel: Funnel::default(),
            steps: 0,
        }
    }

    /// Adds to `ring` the corners of the path that stands for `piece`, without its ends.
    fn add_bends(&mut self, piece: &Piece, ring: &mut Vec<Vec2>) {
        let next = &self.overlay.sweep.pieces[piece.next as usize];
        let (from, to) = (piece.start, next.start);
        // The path stays in the box of its ends, which here is a line.
        if from.x == to.x || from.y == to.y {
            return;
        }
        let line = self.overlay.edges.list[piece.edge as usize].ends();
        let corridor = Corridor::new(line, from, to);
        if piece.crossed == NONE && next.crossed == NONE {
            // A piece that has not moved can only be pushed by a vertex that has.
            let mut is_pushed = false;
            self.steps += self.moved.search(&corridor, &mut |point, _| {
                is_pushed |= point != from && point != to;
            });
            if !is_pushed {
                return;
            }
        }

        self.posts.clear();
        let mut tested = 0;
        self.steps += self.all.search(&corridor, &mut |point, range| {
            if point == from || point == to {
                return;
            }
            let mut post = Post::at(point);
            for vertex in &self.vertices[range.start as usize..range.end as usize] {
                let side = match vertex.moved {
                    None => orient(line[0], line[1], point),
                    Some((edges, _)) if edges.contains(&piece.edge) => 0.0,
                    Some((edges, place)) => self.overlay.crossing(edges).side_of(line, place),
                };
                tested += 1;
                post.is_above |= side >= 0.0;
                post.is_below |= side <= 0.0;
                if post.is_above && post.is_below {
                    break;
                }
            }
            self.posts.push(post);
        });
        self.steps += STEPS_A_POST * tested;

        let (left, right) = if from.x < to.x {
            (from, to)
        } else {
            (to, from)
        };
        let slope = if left.y < right.y { 1.0 } else { -1.0 };
        (self.posts)
            .sort_unstable_by_key(|post| [post.point.x, slope * post.point.y].map(sort_key));
        let before = ring.len();
        self.funnel.add_bends(left, &self.posts, right, ring);
        if left != from {
            ring[before..].reverse();
        }
    }
}

//! Snap rounding (Greene and Yao; Hobby), which resolves crossings without making new ones.
//!
//! A pixel of the grid is *hot* if it holds a corner or a crossing. Every edge is bent through the
//! centre of each hot pixel that it passes, and so falls into *fragments*:
//!
//! ```text
//!        \   /                 \   /
//!      +--\-/+               +--\-/+
//!      |   X |      -->      |   o |
//!    --+--/-\+--           --+--/|\+--
//! ```
//!
//! Two fragments then coincide or meet only at their ends. What becomes of an edge depends only on
//! the edges that come within a pixel of it, so any part of a level can be redone alone.

use bevy_math::{IVec2, Vec2};

use super::grid::{Corner, Edge, Grid, bounds, edge_key, pixels, side};
use crate::error::TriangulationError;
use crate::navigation::ground::keys::{Map, point_key};
use crate::navigation::ground::r_tree::RTree;
use crate::outline::Outline;
use crate::predicates::crossing_point;

/// Edges after snap rounding.
pub(super) struct Network {
    /// The hot pixels.
    pub nodes: Vec<Corner>,
    pub fragments: Vec<Fragment>,
}

#[derive(Clone, Copy)]
pub(super) struct Fragment {
    pub ends: [u32; 2],
    /// How many more edges run along it than against it. Never zero.
    pub weight: i32,
}

impl Network {
    pub fn segment(&self, fragment: &Fragment) -> [IVec2; 2] {
        fragment.ends.map(|node| self.nodes[node as usize].pixel)
    }
}

/// A tree of the edges' indices.
pub(super) fn index(edges: &[Edge]) -> RTree<u32> {
    let boxes = edges.iter().map(pixels).map(bounds);
    RTree::new(&boxes.zip(0..).collect::<Vec<_>>())
}

/// Breaks the first `wanted` edges into fragments. The rest must be all that come near those.
pub(super) fn snap(
    edges: &[Edge],
    wanted: usize,
    tree: &RTree<u32>,
    grid: Grid,
) -> Result<Network, TriangulationError> {
    let mut hot = HotPixels::default();
    hot.ids.reserve(edges.len());
    let starts: Vec<u32> = edges.iter().map(|edge| hot.add(edge[0], 0)).collect();
    let corner_count = hot.nodes.len() as u32;

    // An offset makes a few crossings at every corner, which should not count against the limit.
    let limit = Outline::MAX_CROSSINGS + 8 * edges.len();
    let too_many = |pixel: IVec2| TriangulationError::TooManyCrossings {
        limit: Outline::MAX_CROSSINGS,
        place: grid.position(pixel.as_dvec2()),
    };
    // For each edge, the hot pixels between its ends, with how far along they are.
    let mut stops: Vec<(u32, i64, u32)> = Vec::new();
    let mut try_stop = |edge: u32, node: u32, pixel: IVec2| {
        let [from, to] = pixels(&edges[edge as usize]);
        if (edge as usize) < wanted && pixel != from && pixel != to && passes(from, to, pixel) {
            let along = (to - from).as_i64vec2().dot(pixel.as_i64vec2());
            stops.push((edge, along, node));
        }
        stops.len() <= 8 * limit
    };
    let (mut crossings, mut refused_at) = (0, None);
    tree.pairs(&mut |a, b| {
        if refused_at.is_some() {
            return;
        }
        let (first, second) = (&edges[a as usize], &edges[b as usize]);
        let has_room = try_stop(a, starts[b as usize], second[0].pixel)
            & try_stop(b, starts[a as usize], first[0].pixel);
        refused_at = (!has_room).then_some(first[0].pixel);
        if let Some(corner) = crossing(first, second, grid) {
            hot.add(corner, corner_count);
            crossings += 1;
            refused_at = refused_at.or((crossings > limit).then_some(corner.pixel));
        }
    });
    for (node, &Corner { pixel, .. }) in (0..).zip(&hot.nodes).skip(corner_count as usize) {
        if refused_at.is_some() {
            break;
        }
        tree.overlapping(bounds([pixel; 2]), |edge| {
            refused_at = (!try_stop(edge, node, pixel)).then_some(pixel);
        });
    }
    if let Some(pixel) = refused_at {
        return Err(too_many(pixel));
    }
    stops.sort_unstable();
    stops.dedup();

    let mut stops = stops.into_iter().peekable();
    let mut fragments = Vec::with_capacity(wanted + stops.len());
    for (index, edge) in edges[..wanted].iter().enumerate() {
        let follower = edges
            .get(index + 1)
            .filter(|next| next[0].pixel == edge[1].pixel);
        let end = follower.map_or_else(|| hot.ids[&edge[1].pixel], |_| starts[index + 1]);
        let between = std::iter::from_fn(|| stops.next_if(|stop| stop.0 as usize == index));
        let mut from = starts[index];
        for to in between.map(|stop| stop.2).chain([end]) {
            fragments.push(Fragment {
                ends: [from.min(to), from.max(to)],
                weight: if from < to { 1 } else { -1 },
            });
            from = to;
        }
    }
    Ok(Network {
        nodes: hot.nodes,
        fragments: merged(fragments),
    })
}

#[derive(Default)]
struct HotPixels {
    nodes: Vec<Corner>,
    ids: Map<IVec2, u32>,
}

impl HotPixels {
    /// A pixel takes the least of the homes that it is offered, so that their order cannot matter.
    /// The first `settled` nodes keep theirs.
    fn add(&mut self, corner: Corner, settled: u32) -> u32 {
        let id = *self.ids.entry(corner.pixel).or_insert_with(|| {
            self.nodes.push(corner);
            self.nodes.len() as u32 - 1
        });
        let home = &mut self.nodes[id as usize].home;
        if id >= settled && point_key(corner.home) < point_key(*home) {
            *home = corner.home;
        }
        id
    }
}

/// Adds up the fragments that coincide, and drops those that cancel.
fn merged(mut fragments: Vec<Fragment>) -> Vec<Fragment> {
    fragments.sort_unstable_by_key(|f| u64::from(f.ends[0]) << 32 | u64::from(f.ends[1]));
    fragments.dedup_by(|later, kept| {
        let coincide = later.ends == kept.ends;
        kept.weight += if coincide { later.weight } else { 0 };
        coincide
    });
    fragments.retain(|fragment| fragment.weight != 0);
    fragments
}

/// Whether a segment passes through a pixel, which owns its left and lower sides.
#[inline]
fn passes(from: IVec2, to: IVec2, pixel: IVec2) -> bool {
    from.min(to).cmple(pixel).all() && pixel.cmple(from.max(to)).all() && {
        let span = (to - from).as_i64vec2();
        let (offset, half_width) = (2 * side(from, to, pixel), span.abs().element_sum());
        offset.abs() < half_width || offset == span.x - span.y
    }
}

/// The pixel where two edges cross, if they do. Its home is where the edges' homes cross.
#[inline]
fn crossing(first: &Edge, second: &Edge, grid: Grid) -> Option<Corner> {
    let ([a, b], [c, d]) = (pixels(first), pixels(second));
    if a == d || b == c {
        return None;
    }
    let opposite = |p: i64, q: i64| p.signum() * q.signum() < 0;
    let (from, to) = (side(c, d, a), side(c, d, b));
    if !(opposite(from, to) && opposite(side(a, b, c), side(a, b, d))) {
        return None;
    }
    let (share, whole) = (i128::from(from.abs()), i128::from((from - to).abs()));
    let rounded = |span: i32| (2 * i128::from(span) * share + whole).div_euclid(2 * whole) as i32;
    let pixel = a + (b - a).map(rounded);

    let order = |edge: &&Edge| edge_key(edge).map(|(_, home)| home);
    let [[a, b], [c, d]] =
        std::cmp::max_by_key([first, second], [second, first], |pair| order(&pair[0]))
            .map(|edge| edge.map(|corner| corner.home));
    // An edge along an axis knows one coordinate exactly.
    let point = crossing_point(a, b, c, d).as_vec2();
    let home = Vec2::select(c.cmpeq(d), c, point);
    let is_near = grid.in_steps(home).distance(pixel.as_dvec2()) <= grid.leash();
    Some(Corner {
        pixel,
        home: if is_near {
            home
        } else {
            grid.position(pixel.as_dvec2())
        },
    })
}

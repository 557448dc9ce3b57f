//! Finds the wall nearest to a point.

use bevy_math::{DVec2, Rect, Vec2};

use super::walk::nearest_on_edge;
use crate::triangulation::HalfEdges;

/// A bounding-box tree in one array: the wall in the middle of a range is that range's node, and
/// the halves before and after it are its children. Its depth is logarithmic.
pub(super) struct Walls {
    nodes: Vec<Node>,
}

struct Node {
    wall: u32,
    /// Of the whole range.
    bounds: Rect,
}

impl Walls {
    pub fn new(edges: HalfEdges) -> Self {
        let mut nodes: Vec<Node> = (0..edges.len())
            .filter(|&edge| edges.is_wall(edge))
            .map(|wall| Node {
                wall: wall as u32,
                bounds: Rect::from_corners(edges.tail(wall), edges.head(wall)),
            })
            .collect();
        arrange(&mut nodes);
        Self { nodes }
    }

    /// The nearest place to stand by a wall. `stand` is given a wall and its point nearest to
    /// `point`, and makes that a place to stand or refuses the wall.
    pub fn nearest(
        &self,
        edges: HalfEdges,
        point: Vec2,
        stand: impl Fn(usize, DVec2) -> Option<Vec2>,
    ) -> Option<Vec2> {
        let distance = |to: DVec2| to.distance_squared(point.as_dvec2());
        let gap = |range: &[Node]| {
            range.get(range.len() / 2).map_or(f64::INFINITY, |node| {
                distance(point.clamp(node.bounds.min, node.bounds.max).as_dvec2())
            })
        };
        let (mut nearest, mut least) = (None, f64::INFINITY);
        let mut pending = vec![&self.nodes[..]];
        while let Some(range) = pending.pop() {
            if gap(range) >= least {
                continue;
            }
            let middle = range.len() / 2;
            let wall = range[middle].wall as usize;
            let foot = nearest_on_edge(edges, wall, point.as_dvec2());
            if distance(foot) < least
                && let Some(place) = stand(wall, foot)
                && distance(place.as_dvec2()) < least
            {
                (nearest, least) = (Some(place), distance(place.as_dvec2()));
            }
            let (before, after) = (&range[..middle], &range[middle + 1..]);
            pending.extend(if gap(before) < gap(after) {
                [after, before]
            } else {
                [before, after]
            });
        }
        nearest
    }
}

fn arrange(range: &mut [Node]) {
    let Some(bounds) = range
        .iter()
        .map(|node| node.bounds)
        .reduce(|a, b| a.union(b))
    else {
        return;
    };
    let axis = usize::from(bounds.height() > bounds.width());
    let (before, middle, after) = range.select_nth_unstable_by(range.len() / 2, |a, b| {
        a.bounds.center()[axis]
            .total_cmp(&b.bounds.center()[axis])
            .then(a.wall.cmp(&b.wall))
    });
    middle.bounds = bounds;
    arrange(before);
    arrange(after);
}

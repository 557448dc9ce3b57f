//! The corners that paths have turned at so far, and the best ways to reach each.

use bevy_math::Vec2;

use crate::predicates::orient;

const NONE: u32 = u32::MAX;

/// Bounds the relative rounding error of a length summed over millions of corners. Lengths closer
/// than this cannot be ranked, so both ways are kept: it can cost time, but never a path.
const ROUNDING: f64 = 1.0 + 1e-9;

/// Which way a path turns at a corner.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Hand {
    Right,
    Left,
}

/// The start, or a corner together with one way of reaching it.
pub(super) struct Root {
    pub point: Vec2,
    pub distance: f64,
    /// A better way to this corner has been found since.
    pub superseded: bool,
    hand: Hand,
    vertex: u32,
    parent: u32,
    /// The previous root at the same corner.
    rival: u32,
}

#[derive(Default)]
pub(super) struct Roots {
    roots: Vec<Root>,
    latest_at_vertex: Vec<u32>,
}

impl Roots {
    pub const START: u32 = 0;

    pub fn restart(&mut self, start: Vec2, vertex_count: usize) {
        for root in self.roots.drain(..).skip(1) {
            self.latest_at_vertex[root.vertex as usize] = NONE;
        }
        if self.latest_at_vertex.len() < vertex_count {
            self.latest_at_vertex.resize(vertex_count, NONE);
        }
        self.roots.push(Root {
            point: start,
            distance: 0.0,
            superseded: false,
            hand: Hand::Right,
            vertex: NONE,
            parent: NONE,
            rival: NONE,
        });
    }

    pub fn get(&self, root: u32) -> &Root {
        &self.roots[root as usize]
    }

    /// The length of the path that goes straight on from `root` to `point`.
    pub fn distance_via(&self, root: u32, point: Vec2) -> f64 {
        let root = self.get(root);
        root.distance + root.point.as_dvec2().distance(point.as_dvec2())
    }

    /// Adds a turn at a corner seen from `parent`, unless a known way there is as good.
    ///
    /// Where walls touch, several corners share a vertex. Only one of them can be reflex.
    pub fn turn(&mut self, parent: u32, vertex: u32, point: Vec2, hand: Hand) -> Option<u32> {
        let distance = self.distance_via(parent, point);
        let from = self.get(parent).point;
        let latest = self.latest_at_vertex[vertex as usize];
        let mut at = latest;
        while at != NONE {
            let rival = self.get(at);
            if rival.distance * ROUNDING < distance {
                return None;
            }
            let outrun = distance * ROUNDING < rival.distance;
            let same_heading =
                || rival.hand == hand && orient(self.get(rival.parent).point, from, point) == 0.0;
            let next = rival.rival;
            if outrun || same_heading() {
                if rival.distance <= distance {
                    return None;
                }
                self.roots[at as usize].superseded = true;
            }
            at = next;
        }
        let root = self.roots.len() as u32;
        self.roots.push(Root {
            point,
            distance,
            superseded: false,
            hand,
            vertex,
            parent,
            rival: latest,
        });
        self.latest_at_vertex[vertex as usize] = root;
        Some(root)
    }

    /// The path from the start by way of `last` to the goal, without the corners it only grazes.
    pub fn path(&self, last: u32, goal: Vec2) -> Vec<Vec2> {
        let mut points = vec![goal];
        let mut root = self.get(last);
        while root.parent != NONE {
            let parent = self.get(root.parent);
            if orient(parent.point, root.point, points[points.len() - 1]) != 0.0 {
                points.push(root.point);
            }
            root = parent;
        }
        points.push(root.point);
        points.reverse();
        points
    }
}

//! The corners that paths have turned at so far, and the best ways to reach each.

use std::collections::hash_map::Entry;

use bevy_math::Vec2;

use super::cone::Ray;
use crate::navigation::ground::keys::{Map, point_bits, point_key};
use crate::predicates::orient;

const NONE: u32 = u32::MAX;

/// Bounds the relative rounding error of a length summed over millions of corners. Lengths closer
/// than this cannot be ranked, so both ways are kept: it can cost time, but never a path.
const ROUNDING: f64 = 1.0 + 1e-9;

/// Lengths closer than this are taken to be equal.
pub(super) const TIE: f64 = 1.0 + 1e-13;

/// Which way a path turns at a corner.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Hand {
    Right,
    Left,
}

impl Hand {
    /// Makes the side of a ray positive where it is away from the turn.
    #[inline]
    pub fn outward(self, side: f64) -> f64 {
        match self {
            Self::Right => side,
            Self::Left => -side,
        }
    }
}

/// The start, or a corner together with one way of reaching it.
pub(super) struct Root {
    pub point: Vec2,
    /// From the start, or with tolls the cost of that.
    pub distance: f64,
    /// A better way to this corner has been found since.
    pub superseded: bool,
    /// At a stop, the side of its border on which paths go on. Zero if they may go anywhere.
    onward: Vec2,
    pub hand: Hand,
    /// The far end of the last portal that paths have crossed in turning here. At first, `point`.
    turned_to: Vec2,
    parent: u32,
    /// The previous root at the same corner.
    rival: u32,
}

impl Root {
    /// Whether a point is clearly on the side that no path goes on to.
    pub fn turns_back(&self, point: Vec2) -> bool {
        let offset = point - self.point;
        offset.dot(self.onward) < -0.05 * offset.abs().max_element()
    }
}

#[derive(Default)]
pub(super) struct Roots {
    roots: Vec<Root>,
    latest_at_corner: Map<u64, u32>,
}

impl Roots {
    pub const START: u32 = 0;

    pub fn restart(&mut self, start: Vec2) {
        // Clearing the whole map would make a short query pay for a long one before it.
        if self.roots.len() * 64 < self.latest_at_corner.capacity() {
            for root in &self.roots {
                self.latest_at_corner.remove(&point_bits(root.point));
            }
        } else {
            self.latest_at_corner.clear();
        }
        self.roots.clear();
        self.roots.push(Root {
            point: start,
            distance: 0.0,
            superseded: false,
            onward: Vec2::ZERO,
            hand: Hand::Right,
            turned_to: start,
            parent: NONE,
            rival: NONE,
        });
    }

    #[inline]
    pub fn get(&self, root: u32) -> &Root {
        &self.roots[root as usize]
    }

    /// The length of the path that goes straight on from `root` to `point`.
    #[inline]
    pub fn distance_via(&self, root: u32, point: Vec2) -> f64 {
        let root = self.get(root);
        root.distance + root.point.as_dvec2().distance(point.as_dvec2())
    }

    /// Whether a way to this corner is known that is clearly better than `distance`.
    pub fn is_beaten(&self, corner: Vec2, distance: f64) -> bool {
        let latest = self.latest_at_corner.get(&point_bits(corner));
        latest.is_some_and(|&rival| self.get(rival).distance * ROUNDING < distance)
    }

    /// As [`is_beaten`](Self::is_beaten), by a way that can go on along the portal to `other_end`.
    /// Where walls touch at the corner, the known way may be on their other side.
    #[inline]
    pub fn is_beaten_along(&self, corner: Vec2, other_end: Vec2, distance: f64) -> bool {
        let Some(&latest) = self.latest_at_corner.get(&point_bits(corner)) else {
            return false;
        };
        let rival = self.get(latest);
        let outward = |ray: Ray| rival.hand.outward(ray.side(other_end));
        rival.distance * ROUNDING < distance
            && (other_end == rival.turned_to
                || outward(self.heading(latest)) >= 0.0
                || outward(Ray::new(corner, rival.turned_to)) > 0.0)
    }

    /// The ray from a root's parent that grazes it.
    #[inline]
    pub fn heading(&self, root: u32) -> Ray {
        let root = self.get(root);
        Ray::new(self.get(root.parent).point, root.point)
    }

    /// Notes that paths turn at `root` at least as far as the portal from there to `far_end`.
    pub fn widen_turn(&mut self, root: u32, far_end: Vec2) {
        self.roots[root as usize].turned_to = far_end;
    }

    /// Adds a turn at a corner seen from `parent`, unless a known way there is as good.
    ///
    /// Where walls touch, several corners share a vertex. Only one of them can be reflex.
    #[inline(always)]
    pub fn turn(&mut self, parent: u32, point: Vec2, hand: Hand, distance: f64) -> Option<u32> {
        let from = self.get(parent).point;
        let root = self.roots.len() as u32;
        let latest = match self.latest_at_corner.entry(point_bits(point)) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(unknown) => {
                unknown.insert(root);
                NONE
            }
        };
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
                if rival.distance <= distance * TIE {
                    // The rival casts the same shadow, so no new root is needed. In a tie it may
                    // take the new parent, but only one that is nearer the start than itself:
                    // any other could be its own descendant.
                    if distance <= rival.distance * TIE
                        && self.get(parent).distance < rival.distance
                        && self.prefers(parent, rival.parent, point)
                    {
                        self.roots[at as usize].parent = parent;
                    }
                    return None;
                }
                self.roots[at as usize].superseded = true;
            }
            at = next;
        }
        self.roots.push(Root {
            point,
            distance,
            superseded: false,
            onward: Vec2::ZERO,
            hand,
            turned_to: point,
            parent,
            rival: latest,
        });
        if latest != NONE {
            self.latest_at_corner.insert(point_bits(point), root);
        }
        Some(root)
    }

    /// Adds a turn in the open, in place of a dearer way to the same point if there was one.
    pub fn stop(
        &mut self,
        parent: u32,
        point: Vec2,
        distance: f64,
        onward: Vec2,
        dearer: Option<u32>,
    ) -> u32 {
        if let Some(dearer) = dearer {
            self.roots[dearer as usize].superseded = true;
        }
        self.roots.push(Root {
            point,
            distance,
            superseded: false,
            onward,
            hand: Hand::Right,
            turned_to: point,
            parent,
            rival: NONE,
        });
        self.roots.len() as u32 - 1
    }

    /// Of two equally short ways to `point`, by their last roots, whether the first is the one to take.
    pub fn prefers(&self, first: u32, second: u32, point: Vec2) -> bool {
        let [first, second] = [first, second].map(|root| self.last_turn(root, point));
        if first.point != second.point || first.parent == NONE || second.parent == NONE {
            return point_key(first.point) < point_key(second.point);
        }
        let [a, b] = [first, second].map(|root| self.get(root.parent).point);
        orient(a, b, first.point) > 0.0
    }

    /// The last root on the way to `point` that the way does not merely graze.
    fn last_turn(&self, root: u32, point: Vec2) -> &Root {
        let mut root = self.get(root);
        while root.parent != NONE && orient(self.get(root.parent).point, root.point, point) == 0.0 {
            root = self.get(root.parent);
        }
        root
    }

    /// The path from the start by way of `last` to the goal, without the corners it only grazes.
    pub fn path(&self, last: u32, goal: Vec2) -> Vec<Vec2> {
        let mut points = Vec::with_capacity(self.roots.len().min(15) + 1);
        points.push(goal);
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

//! Taking one convex shape from another.

use bevy_math::{DVec2, Rect};

use crate::outline::ring_edges;

/// The points on one side of a line.
#[derive(Clone, Copy)]
pub(super) struct HalfPlane {
    pub origin: DVec2,
    /// Of length 1.
    pub inwards: DVec2,
    /// How far inside `origin` is.
    pub offset: f64,
}

impl HalfPlane {
    /// `None` if the points are too close to give a direction.
    #[inline]
    pub fn left_of(from: DVec2, to: DVec2, slack: f64) -> Option<Self> {
        let length = from.distance(to);
        (length > slack).then(|| Self {
            origin: from,
            inwards: (to - from).perp() / length,
            offset: 0.0,
        })
    }

    /// The half-planes that make up a counter-clockwise convex polygon.
    pub fn around(corners: &[DVec2], slack: f64) -> impl Iterator<Item = Self> + '_ {
        ring_edges(corners).filter_map(move |(from, to)| Self::left_of(from, to, slack))
    }

    /// How far inside a point is.
    #[inline]
    pub fn depth(&self, point: DVec2) -> f64 {
        (point - self.origin).dot(self.inwards) + self.offset
    }

    #[inline]
    pub fn misses(&self, corners: &[DVec2], slack: f64) -> bool {
        corners.iter().all(|&corner| self.depth(corner) <= slack)
    }
}

pub(super) fn bounds(corners: &[DVec2]) -> Rect {
    Rect {
        min: corners
            .iter()
            .copied()
            .fold(DVec2::MAX, DVec2::min)
            .as_vec2(),
        max: corners
            .iter()
            .copied()
            .fold(DVec2::MIN, DVec2::max)
            .as_vec2(),
    }
}

/// Counter-clockwise convex polygons, in one buffer.
#[derive(Default)]
pub(super) struct Polygons {
    pub corners: Vec<DVec2>,
    ends: Vec<usize>,
}

impl Polygons {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn get(&self, index: usize) -> &[DVec2] {
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.corners[start..self.ends[index]]
    }

    pub fn iter(&self) -> impl Iterator<Item = &[DVec2]> {
        (0..self.len()).map(|index| self.get(index))
    }

    pub fn push(&mut self, corners: &[DVec2]) {
        self.corners.extend_from_slice(corners);
        self.ends.push(self.corners.len());
    }

    pub fn truncate(&mut self, len: usize) {
        self.ends.truncate(len);
        self.corners
            .truncate(self.ends.last().copied().unwrap_or(0));
    }
}

/// What is left of a shape as bites are taken from it.
#[derive(Default)]
pub(super) struct Remains {
    pub parts: Polygons,
    next: Polygons,
    inside: Vec<DVec2>,
    still_inside: Vec<DVec2>,
}

impl Remains {
    /// Removes what is in all the half-planes of `bite`, and tells whether that was anything.
    /// Nothing thinner than `slack` is cut off or left over.
    pub fn remove(&mut self, bite: &[HalfPlane], slack: f64) -> bool {
        let is_clear = |part: &[DVec2]| bite.iter().any(|side| side.misses(part, slack));
        if self.parts.iter().all(is_clear) {
            return false;
        }
        let mut is_changed = false;
        self.next.truncate(0);
        for part in self.parts.iter() {
            let before = self.next.len();
            self.inside.clear();
            self.inside.extend_from_slice(part);
            let is_bitten = !is_clear(part)
                && bite.iter().all(|side| {
                    if side.misses(&self.inside, slack) {
                        return false;
                    }
                    if self
                        .inside
                        .iter()
                        .any(|&corner| side.depth(corner) < -slack)
                    {
                        split(
                            &self.inside,
                            side,
                            slack,
                            &mut self.still_inside,
                            &mut self.next,
                        );
                        std::mem::swap(&mut self.inside, &mut self.still_inside);
                    }
                    true
                });
            if !is_bitten {
                self.next.truncate(before);
                self.next.push(part);
            }
            is_changed |= is_bitten;
        }
        std::mem::swap(&mut self.parts, &mut self.next);
        is_changed
    }
}

/// Replaces `inside` by what `side` holds of a polygon, and adds the rest to `outside`.
fn split(
    corners: &[DVec2],
    side: &HalfPlane,
    slack: f64,
    inside: &mut Vec<DVec2>,
    outside: &mut Polygons,
) {
    inside.clear();
    let mut from = corners[corners.len() - 1];
    let mut from_depth = side.depth(from);
    for &to in corners {
        let depth = side.depth(to);
        if from_depth.min(depth) < -slack && from_depth.max(depth) > slack {
            let crossing = from + (to - from) * (from_depth / (from_depth - depth));
            inside.push(crossing);
            outside.corners.push(crossing);
        }
        if depth >= -slack {
            inside.push(to);
        }
        if depth <= slack {
            outside.corners.push(to);
        }
        (from, from_depth) = (to, depth);
    }
    outside.ends.push(outside.corners.len());
}

//! The convex pieces on the left of a loop of walls: one for each wall, and wedges at joins.
//!
//! ```text
//!  rim[0] ____________ rim[1]      depth 1
//!         \           \
//!          \___________\           depth 0, on the wall
//!       base[0]  ->  base[1]
//! ```

use bevy_math::DVec2;

use super::walls::Wall;
use super::{BorderJoin, BorderStyle};
use crate::predicates::orient;

/// The cosine of the widest turn that one side of a round join stands for: just over 11.25°.
const ROUND_COSINE: f64 = 0.9807;
/// The cosine of a turn so slight that a bevel cannot be told from a mitre.
const STRAIGHT_COSINE: f64 = 0.9999;

/// A trapezium. A wedge has both ends of its base at the corner, and a piece whose sides meet has
/// both ends of its rim there.
#[derive(Clone, Copy)]
pub(super) struct Piece {
    pub base: [DVec2; 2],
    pub rim: [DVec2; 2],
    pub u: [f64; 2],
    /// The change of depth with place.
    pub gradient: DVec2,
}

impl Piece {
    /// Counter-clockwise.
    #[inline]
    pub fn corners(&self) -> [DVec2; 4] {
        [self.base[0], self.base[1], self.rim[1], self.rim[0]]
    }

    #[inline]
    pub fn depth(&self, point: DVec2) -> f64 {
        (point - self.base[0]).dot(self.gradient)
    }

    /// From 0 on the first side to 1 on the other.
    pub fn along(&self, point: DVec2) -> f64 {
        let height = self.depth(point) / self.depth(self.rim[0]);
        let [from, to] = [0, 1].map(|side| self.base[side].lerp(self.rim[side], height));
        let along = (point - from).dot(to - from) / from.distance_squared(to);
        if along.is_nan() {
            0.5
        } else {
            along.clamp(0.0, 1.0)
        }
    }

    /// The line from base to rim whose points are all this far [`along`](Self::along).
    pub fn ray(&self, along: f64) -> [DVec2; 2] {
        [self.base, self.rim].map(|[from, to]| from.lerp(to, along))
    }
}

/// How the pieces of two walls end at their corner.
#[derive(Clone, Copy)]
struct Corner {
    /// From the corner to the rim of the piece before it, and of the piece after it.
    to_rims: [DVec2; 2],
    /// Whether a join must fill the gap between them.
    is_open: bool,
}

pub(super) fn add_loop(
    ring: &[Wall],
    reach: f64,
    style: &BorderStyle,
    rounds_bevels: bool,
    pieces: &mut Vec<Piece>,
) {
    let first = corner(&ring[ring.len() - 1], &ring[0], reach, style);
    let mut start = first;
    for (index, wall) in ring.iter().enumerate() {
        let next = ring.get(index + 1);
        let end = next.map_or(first, |next| corner(wall, next, reach, style));
        let base = wall.ends.map(|end| end.as_dvec2());
        let mut rim = [base[0] + start.to_rims[1], base[1] + end.to_rims[0]];
        let narrowing = (start.to_rims[1] - end.to_rims[0]).dot(wall.heading);
        if narrowing > wall.length {
            rim = [base[0].lerp(rim[0], wall.length / narrowing); 2];
        }
        pieces.push(Piece {
            base,
            rim,
            u: wall.u,
            gradient: wall.heading.perp() / reach,
        });
        if end.is_open {
            let mut add = |from: DVec2, to: DVec2| pieces.extend(wedge(wall, from, to));
            let [from, to] = end.to_rims;
            if style.join == BorderJoin::Round || rounds_bevels {
                // Unlike the sum of the two normals, this holds up at a needle's point.
                let middle = (wall.heading - next.unwrap_or(&ring[0]).heading).normalize() * reach;
                arc(from, middle, reach, &mut add);
                arc(middle, to, reach, &mut add);
            } else {
                add(from, to);
            }
        }
        start = end;
    }
}

#[inline]
fn corner(into: &Wall, out: &Wall, reach: f64, style: &BorderStyle) -> Corner {
    let (sine, cosine) = (
        into.heading.perp_dot(out.heading),
        into.heading.dot(out.heading),
    );
    let turns_away = orient(into.ends[0], into.ends[1], out.ends[1]) < 0.0;
    let is_mitred = if turns_away {
        // A thousand widths is as good as no limit, and keeps the tip's place exact enough.
        let limit = f64::from(style.miter_limit.min(1e3));
        match style.join {
            BorderJoin::Miter => (1.0 + cosine) * limit * limit >= 2.0 || cosine > STRAIGHT_COSINE,
            BorderJoin::Round => cosine > ROUND_COSINE,
            BorderJoin::Bevel => cosine > STRAIGHT_COSINE,
        }
    } else {
        // Each piece may give up its side of the bisector only if the other covers that.
        let room = into.length.min(out.length) * (1.0 + cosine.min(0.0));
        reach * sine.abs() < room && cosine > -STRAIGHT_COSINE
    };
    let normals = [into, out].map(|wall| wall.heading.perp() * reach);
    Corner {
        to_rims: match is_mitred {
            true => [(normals[0] + normals[1]) / (1.0 + cosine); 2],
            false => normals,
        },
        is_open: turns_away && !is_mitred,
    }
}

/// Halves a clockwise arc of at most 90° until its sides are short enough.
fn arc(from: DVec2, to: DVec2, radius: f64, add: &mut impl FnMut(DVec2, DVec2)) {
    if from.dot(to) < ROUND_COSINE * radius * radius {
        let middle = (from + to).normalize() * radius;
        arc(from, middle, radius, add);
        arc(middle, to, radius, add);
    } else {
        add(from, to);
    }
}

/// The triangle at the end of `wall` between two offsets of one length, unless it is flat.
fn wedge(wall: &Wall, from: DVec2, to: DVec2) -> Option<Piece> {
    let (corner, middle) = (wall.ends[1].as_dvec2(), from.midpoint(to));
    (middle.length_squared() > 1e-12 * from.length_squared()).then(|| Piece {
        base: [corner; 2],
        rim: [corner + from, corner + to],
        u: [wall.u[1]; 2],
        gradient: middle / middle.length_squared(),
    })
}

//! The search for a point that sees all of a ring.
//!
//! A convex region of candidates is cut down by each edge that its middle does not face. That is
//! only a guess in floating point. What counts is one whole round of exact tests.

use bevy_math::{DVec2, Vec2};

use crate::error::{Defect, EdgeId};
use crate::outline::ring_edges;
use crate::predicates::{cross_properly, crossing_point, orient};

/// The first guess is made from this many points.
const SAMPLES: usize = 8;

/// Each guess costs about as much as cutting off a few points, so a ring gets one for this many.
const POINTS_FOR_A_GUESS: usize = 48;
const MOST_GUESSES: usize = 60;

/// The most edges tested, as a multiple of their number.
const MOST_ROUNDS: usize = 4;

pub(super) struct Centre {
    pub(super) point: Vec2,
    pub(super) is_counter_clockwise: bool,
}

impl Centre {
    /// A point strictly on the inner side of every edge, which the ring goes round once. The
    /// search gives up early, so it may miss one. It may also come upon a crossing.
    pub(super) fn find(ring: &[Vec2]) -> Result<Option<Self>, Defect> {
        let samples: [DVec2; SAMPLES] =
            std::array::from_fn(|step| ring[step * ring.len() / SAMPLES].as_dvec2());
        let fan = ring_edges(&samples).map(|(a, b)| (a - samples[0]).perp_dot(b - samples[0]));
        let winding = fan.sum::<f64>().signum();
        let mut candidates = Candidates::around(samples);
        let mut centre = candidates.middle();
        let mut guesses = (1 + ring.len() / POINTS_FOR_A_GUESS).min(MOST_GUESSES);

        // The edges in a row that face the centre, and how many of them pass it going up.
        let (mut facing, mut rounds) = (0, 0);
        let mut from = ring[ring.len() - 1];
        for (end, &to) in (0..MOST_ROUNDS).flat_map(|_| ring.iter().enumerate()) {
            if orient(from, to, centre) * winding > 0.0 {
                facing += 1;
                rounds += u32::from((from.y < centre.y) & (centre.y <= to.y));
                if facing == ring.len() {
                    return Ok((rounds == 1).then_some(Self {
                        point: centre,
                        is_counter_clockwise: winding > 0.0,
                    }));
                }
            } else {
                check_twist(ring, end)?;
                guesses -= 1;
                let along = (to.as_dvec2() - from.as_dvec2()) * winding;
                if guesses == 0 || !candidates.keep_left_of(from.as_dvec2(), along) {
                    return Ok(None);
                }
                (centre, facing, rounds) = (candidates.middle(), 0, 0);
            }
            from = to;
        }
        Ok(None)
    }
}

/// An edge that turns its back on the centre may be part of a twist: the edges before and after it
/// cross. Seeing that here saves a whole sweep. The edge ends at the point `end`.
fn check_twist(ring: &[Vec2], end: usize) -> Result<(), Defect> {
    let at = [ring.len() - 2, ring.len() - 1, 0, 1].map(|step| (end + step) % ring.len());
    let [a, b, c, d] = at.map(|index| ring[index]);
    if !cross_properly(a, b, c, d) {
        return Ok(());
    }
    Err(Defect::Crossing {
        edges: [at[0].min(at[2]), at[0].max(at[2])].map(|start| EdgeId { ring: 0, start }),
        place: crossing_point(a, b, c, d).as_vec2(),
    })
}

/// A convex polygon. A cut adds one corner at most, unless rounding has dented it.
struct Candidates {
    corners: [DVec2; Self::MOST_CORNERS],
    len: usize,
}

impl Candidates {
    const MOST_CORNERS: usize = 12;

    fn around(points: [DVec2; SAMPLES]) -> Self {
        let min = points.into_iter().fold(DVec2::MAX, DVec2::min);
        let max = points.into_iter().fold(DVec2::MIN, DVec2::max);
        let mut corners = [min; Self::MOST_CORNERS];
        corners[1..4].copy_from_slice(&[min.with_x(max.x), max, max.with_x(min.x)]);
        Self { corners, len: 4 }
    }

    /// Finite, as it is among the ring's points.
    fn middle(&self) -> Vec2 {
        (self.corners[..self.len].iter().sum::<DVec2>() / self.len as f64).as_vec2()
    }

    /// Returns whether anything is left.
    fn keep_left_of(&mut self, origin: DVec2, along: DVec2) -> bool {
        let old = self.corners;
        let height = |point: DVec2| along.perp_dot(point - origin);
        for (a, b) in ring_edges(&old[..std::mem::take(&mut self.len)]) {
            let (start, end) = (height(a), height(b));
            let crossing = ((start > 0.0) != (end > 0.0)).then(|| a.lerp(b, start / (start - end)));
            for corner in (start > 0.0).then_some(a).into_iter().chain(crossing) {
                let Some(place) = self.corners.get_mut(self.len) else {
                    return false;
                };
                *place = corner;
                self.len += 1;
            }
        }
        self.len >= 3
    }
}

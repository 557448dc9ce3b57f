//! The search for a point that sees all of a ring.
//!
//! A convex region of candidates is cut down by each edge that its middle does not face. That is
//! only a guess in floating point. What counts is one whole round of exact tests.

use bevy_math::{DVec2, Vec2};

use crate::error::{Defect, EdgeId};
use crate::outline::ring_edges;
use crate::predicates::{cross_properly, crossing_point, turns_surely_left};

/// The ring's winding and the first candidates are taken from this many points.
const SAMPLES: usize = 8;

/// The first guess is the mean of up to this many points.
const MOST_FOR_MEAN: usize = 128;

/// Each guess costs about as much as cutting off a few points, so a ring gets one for this many.
const POINTS_FOR_A_GUESS: usize = 48;
const MOST_GUESSES: usize = 60;

/// The search ends when its tests have gone round the ring this often.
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
        let mut centre = mean(ring);
        let guesses = (1 + ring.len() / POINTS_FOR_A_GUESS).min(MOST_GUESSES);

        // Each round of tests starts after the edge that failed the last.
        let (mut start, mut rounds) = (0, 0);
        for guesses_left in (0..guesses).rev() {
            let end = match laps_around(centre, ring, start, winding > 0.0) {
                Ok(laps) => {
                    return Ok((laps == 1).then_some(Self {
                        point: centre,
                        is_counter_clockwise: winding > 0.0,
                    }));
                }
                Err(end) => end,
            };
            check_twist(ring, end)?;
            rounds += usize::from(end < start);
            let from = ring[end.checked_sub(1).unwrap_or(ring.len() - 1)].as_dvec2();
            let along = (ring[end].as_dvec2() - from) * winding;
            if guesses_left == 0 || rounds == MOST_ROUNDS || !candidates.keep_left_of(from, along) {
                break;
            }
            (centre, start) = (candidates.middle(), end);
        }
        Ok(None)
    }
}

/// The mean of the ring's points, or of an even sample of them.
fn mean(ring: &[Vec2]) -> Vec2 {
    let points = ring.iter().step_by(ring.len().div_ceil(MOST_FOR_MEAN));
    let count = points.len() as f64;
    (points.map(|point| point.as_dvec2()).sum::<DVec2>() / count).as_vec2()
}

/// How often the ring goes round `centre`, if every edge faces it. Otherwise the error is the end
/// of the first edge that does not, beginning with the edge that ends at `start`.
fn laps_around(
    centre: Vec2,
    ring: &[Vec2],
    start: usize,
    counter_clockwise: bool,
) -> Result<u32, usize> {
    // Seen in a mirror, a clockwise ring has the centre on its left too.
    let mirror = DVec2::new(1.0, if counter_clockwise { 1.0 } else { -1.0 });
    let spoke = |point: Vec2| (point.as_dvec2() - centre.as_dvec2()) * mirror;
    let mut from = spoke(ring[start.checked_sub(1).unwrap_or(ring.len() - 1)]);
    let mut laps = 0;
    for part in [start..ring.len(), 0..start] {
        for (end, &point) in (part.start..).zip(&ring[part]) {
            let to = spoke(point);
            if !turns_surely_left(from, to) {
                return Err(end);
            }
            laps += u32::from((from.x < 0.0) & (to.x >= 0.0));
            from = to;
        }
    }
    Ok(laps)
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

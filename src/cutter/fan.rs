//! The route for a ring that is convex, or has one dent: a fan from one corner.

use std::hint::select_unpredictable;

use bevy_math::{DVec2, Vec2};

use super::rings::wrap;
use crate::predicates::{sure_turns, turns_surely_left};
use crate::triangulation::{Triangulation, WALL};

/// Sets the triangles and twins of `result`, or leaves it alone and returns `false` if the ring is
/// not for this route beyond doubt. A point that is not finite puts two corners in doubt, so the
/// ring needs no check beforehand.
///
/// Most rings that come here are tiny, and for them a branch that is guessed wrong costs more than
/// all the arithmetic. So the loops have none that depend on which way a corner turns.
#[inline]
pub(super) fn try_cut(ring: &[Vec2], result: &mut Triangulation) -> bool {
    let [_, .., before, last] = ring else {
        return false;
    };
    let mut here = last.as_dvec2();
    let (mut arriving, mut laps) = (here - before.as_dvec2(), 0);
    // How many dents there are and where the last is, if the ring runs clockwise and if not.
    let (mut dents, mut places) = ([0_u32; 2], [0; 2]);
    for (corner, next) in (ring.len() - 1..).zip(ring) {
        let leaving = next.as_dvec2() - here;
        for (way, is_convex) in sure_turns(arriving, leaving).into_iter().enumerate() {
            dents[way] += u32::from(!is_convex);
            places[way] = select_unpredictable(is_convex, places[way], corner);
        }
        if dents[0].min(dents[1]) > 1 {
            return false;
        }
        laps += u32::from(starts_a_lap(arriving, leaving));
        (here, arriving) = (next.as_dvec2(), leaving);
    }
    let counter_clockwise = dents[1] < dents[0];
    let apex = select_unpredictable(counter_clockwise, places[1], places[0]);
    let fan = Fan::new(ring.len(), apex, counter_clockwise);
    let fits = match dents[0].min(dents[1]) {
        // A pentagram also turns one way throughout, but goes round twice.
        0 => laps == 1,
        _ => fan.fits_from_dent(ring),
    };
    if fits {
        fan.cut(result);
    }
    fits
}

/// Whether a turn between two directions begins to head right. Each lap has exactly one such turn.
#[inline(always)]
fn starts_a_lap(from: DVec2, to: DVec2) -> bool {
    (from.x <= 0.0) & (to.x > 0.0)
}

struct Fan {
    corners: usize,
    /// The apex and the step to the next corner counter-clockwise, for [`corner`](Self::corner).
    start: usize,
    step: isize,
}

impl Fan {
    /// The apex may be counted up to one lap too far.
    #[inline(always)]
    fn new(corners: usize, apex: usize, counter_clockwise: bool) -> Self {
        let apex = wrap(apex, corners);
        Self {
            corners,
            start: apex + corners * usize::from(!counter_clockwise),
            step: 2 * isize::from(counter_clockwise) - 1,
        }
    }

    /// The corner this many steps counter-clockwise from the apex.
    #[inline(always)]
    fn corner(&self, steps: usize) -> usize {
        let index = self.start.wrapping_add_signed(self.step * steps as isize);
        wrap(index, self.corners)
    }

    /// Whether the spokes from the apex to the other corners all turn left, and go round it once.
    /// The turn from the last back to the first crosses the dent, where the ring is not filled.
    #[inline]
    fn fits_from_dent(&self, ring: &[Vec2]) -> bool {
        let apex = ring[self.corner(0)].as_dvec2();
        let spoke = |steps: usize| ring[self.corner(steps)].as_dvec2() - apex;
        let (mut from, mut fits, mut laps) = (spoke(self.corners - 1), true, 0);
        for to in (1..self.corners).map(spoke) {
            fits &= turns_surely_left(from, to);
            laps += u32::from(starts_a_lap(from, to));
            from = to;
        }
        fits && laps == 1
    }

    #[inline]
    fn cut(&self, result: &mut Triangulation) {
        let count = self.corners - 2;
        for list in [&mut result.triangles, &mut result.twins] {
            list.clear();
            list.reserve(count);
        }
        let (apex, mut corner) = (self.corner(0), self.corner(1));
        for index in 0..count {
            let (first, next) = (3 * index as u32, self.corner(index + 2));
            result
                .triangles
                .push([apex, corner, next].map(|corner| corner as u32));
            // Before the first triangle, the index wraps round to `WALL`.
            result.twins.push([first.wrapping_sub(1), WALL, first + 3]);
            corner = next;
        }
        result.twins[count - 1][2] = WALL;
    }
}

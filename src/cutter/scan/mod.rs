//! The route for one small ring that does not touch itself: Kong, Everett and Toussaint's Graham
//! scan, with its tests made four at a time.

mod small_ring;

use bevy_math::Vec2;
use wide::f32x4;

use crate::predicates::in_triangle;
use crate::triangulation::{Triangulation, WALL};
pub(super) use small_ring::MOST_POINTS;
use small_ring::{Corners, Four, SmallRing, members};

/// Sets the triangles and twins of `result`, or leaves it alone and returns `false` if the ring,
/// of three to [`MOST_POINTS`] points, is not for this route.
pub(super) fn try_cut(points: &[Vec2], result: &mut Triangulation) -> bool {
    let mut ring = SmallRing::EMPTY;
    if !ring.load(points) {
        return false;
    }
    let Some(turns) = ring.turns() else {
        return false;
    };
    if ring.touches_itself() {
        return false;
    }
    cut_ears(&ring, turns.convex, turns.counter_clockwise, result);
    true
}

const NEXT: [u8; MOST_POINTS] = counting_from(1);
const PREVIOUS: [u8; MOST_POINTS] = counting_from(u8::MAX);

const fn counting_from(first: u8) -> [u8; MOST_POINTS] {
    let mut numbers = [first; MOST_POINTS];
    let mut slot = 0;
    while slot < MOST_POINTS {
        numbers[slot] = first.wrapping_add(slot as u8);
        slot += 1;
    }
    numbers
}

fn cut_ears(
    ring: &SmallRing,
    mut convex: Corners,
    counter_clockwise: bool,
    result: &mut Triangulation,
) {
    let count = ring.len();
    let mut blockers = Blockers::EMPTY;
    blockers.load(ring, ring.all() & !convex);
    let (mut next, mut previous) = (NEXT, PREVIOUS);
    (next[count - 1], previous[0]) = (0, count as u8 - 1);
    let (after, before) = if counter_clockwise {
        (&mut next, &mut previous)
    } else {
        (&mut previous, &mut next)
    };
    let step = |links: &[u8; MOST_POINTS], corner: usize| usize::from(links[corner]) % MOST_POINTS;
    // The half-edge behind the edge from each corner to the one after.
    let mut behind = [WALL as i8; MOST_POINTS];
    let mut twins = [WALL; 4 * MOST_POINTS];

    result.triangles.resize(count - 2, [0; 3]);
    let mut tip = step(after, 0);
    for (first, triangle) in (0_u8..).step_by(3).zip(&mut result.triangles) {
        // By the two-ears theorem, this finds one.
        let (from, to) = loop {
            let (from, to) = (step(before, tip), step(after, tip));
            if convex >> tip & 1 == 1 && !blockers.block(ring, [from, tip, to]) {
                break (from, to);
            }
            tip = to;
        };
        *triangle = [from, tip, to].map(|corner| corner as u32);
        let mut join = |edge: u8, twin: i8| {
            // A wall's twin lands in the last place, which no half-edge uses.
            twins[twin as usize % twins.len()] = u32::from(edge);
            twins[usize::from(edge)] = twin as u32;
        };
        join(first, behind[from]);
        join(first + 1, behind[tip]);
        if step(after, to) == from {
            join(first + 2, behind[to]);
            break;
        }
        behind[from] = (first + 2) as i8;
        (after[from], before[to]) = (to as u8, from as u8);

        let mut review = |around: [usize; 3]| {
            if convex >> around[1] & 1 == 0 && ring.turn(around) > 0.0 {
                convex |= 1 << around[1];
                blockers.remove(around[1]);
            }
        };
        review([step(before, from), from, to]);
        review([from, to, step(after, to)]);
        // Stepping back keeps the scan's promise that no ear lies behind it.
        tip = if from == 0 { to } else { from };
    }
    result.twins.clear();
    result
        .twins
        .extend_from_slice(&twins.as_chunks().0[..count - 2]);
}

/// The corners that are not convex. Only they can spoil an ear.
struct Blockers {
    x: [[f32; 4]; MOST_POINTS / 4],
    y: [[f32; 4]; MOST_POINTS / 4],
    /// Each corner's place in the arrays above, and its bit in `live`.
    places: [u8; MOST_POINTS],
    live: u64,
}

impl Blockers {
    /// Place 63 is never live, so it serves for the convex corners.
    const EMPTY: Self = Self {
        x: [[0.0; 4]; MOST_POINTS / 4],
        y: [[0.0; 4]; MOST_POINTS / 4],
        places: [63; MOST_POINTS],
        live: 0,
    };

    #[inline]
    fn load(&mut self, ring: &SmallRing, corners: Corners) {
        for (place, corner) in members(corners).enumerate() {
            self.x.as_flattened_mut()[place] = ring.at(corner).x;
            self.y.as_flattened_mut()[place] = ring.at(corner).y;
            self.places[corner] = place as u8;
            self.live = 2 * self.live + 1;
        }
    }

    #[inline]
    fn remove(&mut self, corner: usize) {
        self.live &= !(1 << self.places[corner]);
    }

    /// Whether one of them is in or on the triangle, other than as a corner.
    #[inline(always)]
    fn block(&self, ring: &SmallRing, corners: [usize; 3]) -> bool {
        let mut others = self.live & !(1 << self.places[corners[0]] | 1 << self.places[corners[2]]);
        if others == 0 {
            return false;
        }
        let splats = corners.map(|corner| Four::splat(ring.at(corner)));
        while others != 0 {
            let group = others.trailing_zeros() as usize / 4;
            let point = Four {
                x: f32x4::from_array(self.x[group]),
                y: f32x4::from_array(self.y[group]),
            };
            let [to_a, to_b, to_c] = splats.map(|corner| corner.minus(point));
            let least = (to_a.cross(to_b).fast_min(to_b.cross(to_c))).fast_min(to_c.cross(to_a));
            let [inside, outside] = ring.sure_signs(least);
            let suspects = others >> (4 * group) & 0b1111 & !outside;
            if suspects != 0
                && (suspects & inside != 0
                    || self.block_exactly(
                        ring,
                        corners[0],
                        corners[1],
                        corners[2],
                        suspects << (4 * group),
                    ))
            {
                return true;
            }
            others &= !(0b1111 << (4 * group));
        }
        false
    }

    #[cold]
    #[inline(never)]
    fn block_exactly(&self, ring: &SmallRing, a: usize, b: usize, c: usize, places: u64) -> bool {
        let (x, y) = (self.x.as_flattened(), self.y.as_flattened());
        let [a, b, c] = [a, b, c].map(|corner| ring.at(corner));
        members(places).any(|place| in_triangle(c, a, b, Vec2::new(x[place], y[place])))
    }
}

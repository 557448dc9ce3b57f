//! The point where two edges cross, and exact questions about it.

use bevy_math::{DVec2, Vec2};

use super::expansion::Expansion;
use crate::predicates::ORIENT_ERROR;

/// Bounds the error of each coordinate of a [`Crossing::place`], relative to its size.
const PLACE_ERROR: f64 = 1.0 / (1_u64 << 42) as f64;

/// Two edges that share exactly one point.
#[derive(Clone, Copy, Debug)]
pub(super) struct Crossing(pub(super) [Vec2; 2], pub(super) [Vec2; 2]);

impl Crossing {
    /// The point, close enough that each coordinate compares with every `f32`, and rounds to
    /// `f32`, just as the exact one does.
    pub(super) fn place(self) -> DVec2 {
        let Self([a, b], [c, d]) = self;
        let (start, start_error) = rough_height([c, d], a.as_dvec2());
        let (end, end_error) = rough_height([c, d], b.as_dvec2());
        let share = start / (start - end);
        let share_error = 2.0 * (start_error + end_error) / (start - end).abs();
        let mut exact_heights = None;
        DVec2::from_array([0, 1].map(|axis| {
            let (from, to) = (f64::from(a[axis]), f64::from(b[axis]));
            if from == to {
                return from + 0.0;
            }
            if c[axis] == d[axis] {
                return f64::from(c[axis]) + 0.0;
            }
            quick_coordinate(share, share_error, from, to).unwrap_or_else(|| {
                // Edges that are nearly parallel need exact heights, but seldom more than that.
                let heights = exact_heights.get_or_insert_with(|| self.heights());
                let [start, end] = heights.each_ref().map(Expansion::estimate);
                quick_coordinate(start / (start + end), 16.0 * f64::EPSILON, from, to)
                    .unwrap_or_else(|| careful_coordinate(heights, from, to))
            })
        }))
    }

    /// Positive if the exact point is left of `line`, and zero if on it. `place` is its own.
    pub(super) fn side_of(self, line: [Vec2; 2], place: DVec2) -> f64 {
        let (height, error) = rough_height(line, place);
        let along = (line[1].as_dvec2() - line[0].as_dvec2()).abs();
        if height.abs() > error + 2.0 * PLACE_ERROR * along.dot(place.perp().abs()) {
            return height;
        }
        let [start, end] = self.heights();
        let [from, to] = (self.0).map(|point| Expansion::<6>::area(&[line[0], line[1], point]));
        let mut weighted = Expansion::<144>::ZERO;
        weighted.add_product(start.parts(), to.parts());
        weighted.add_product(end.parts(), from.parts());
        weighted.estimate() * (start.estimate() + end.estimate()).signum()
    }

    /// How far the first edge starts on one side of the second, and ends on the other side. The
    /// crossing is the mean of the first edge's ends, each weighted by the other's height.
    fn heights(self) -> [Expansion<6>; 2] {
        let Self([a, b], [c, d]) = self;
        [Expansion::area(&[c, d, a]), Expansion::area(&[d, c, b])]
    }
}

/// Twice the area between a line and a point, and a bound on its error.
#[inline]
fn rough_height([from, to]: [Vec2; 2], point: DVec2) -> (f64, f64) {
    let (along, out) = (to.as_dvec2() - from.as_dvec2(), point - from.as_dvec2());
    let (left, right) = (along.x * out.y, along.y * out.x);
    (left - right, ORIENT_ERROR * (left.abs() + right.abs()))
}

/// The nearest number of 25 bits. Those include every `f32`, and every point halfway between two.
#[inline]
fn landmark(value: f64) -> f64 {
    const SPARE_BITS: u32 = f64::MANTISSA_DIGITS - f32::MANTISSA_DIGITS - 1;
    f64::from_bits((value.to_bits() + (1 << (SPARE_BITS - 1))) >> SPARE_BITS << SPARE_BITS)
}

/// The coordinate this `share` of the way along, if its error is small and spans no landmark.
#[inline]
fn quick_coordinate(share: f64, share_error: f64, from: f64, to: f64) -> Option<f64> {
    let value = from + share * (to - from);
    let error = (share_error + 4.0 * f64::EPSILON) * (to - from).abs() + f64::EPSILON * value.abs();
    let is_close = share_error < 1.0 && error <= PLACE_ERROR * value.abs();
    (is_close && (value - landmark(value)).abs() > error).then_some(value)
}

/// One coordinate of the crossing from exact sums, on the true side of the nearest landmark.
#[inline(never)]
fn careful_coordinate([start, end]: &[Expansion<6>; 2], from: f64, to: f64) -> f64 {
    let mut weighted = Expansion::<48>::ZERO;
    weighted.add_product(start.parts(), &[to]);
    weighted.add_product(end.parts(), &[from]);
    let total = start.estimate() + end.estimate();
    let value = weighted.estimate() / total + 0.0;
    let mark = landmark(value);
    if (value - mark).abs() > PLACE_ERROR * value.abs() {
        return value;
    }
    weighted.add_product(start.parts(), &[-mark]);
    weighted.add_product(end.parts(), &[-mark]);
    match weighted.estimate() * total.signum() {
        0.0 => mark,
        beyond if beyond > 0.0 => value.max(mark.next_up()),
        _ => value.min(mark.next_down()),
    }
}

#[cfg(test)]
mod tests {
    use bevy_math::I64Vec2;

    use super::*;
    use crate::predicates::cross_properly;
    use crate::testing::{for_each_seed, scribble};

    #[test]
    fn places_and_sides_agree_with_whole_numbers() {
        for_each_seed(20_000, |rng| {
            // From 2²³ on, the `f32` values are the whole numbers.
            let (origin, grid) = (8_388_608, [5, 40, 8_000_000][rng.usize(..3)]);
            let small = scribble(rng, 6, grid);
            let [a, b, c, d, e, f] = std::array::from_fn(|i| small[i] + origin as f32);
            if !cross_properly(a, b, c, d) {
                return;
            }
            let height = |from: Vec2, to: Vec2, point: Vec2| {
                let [from, to, point]: [I64Vec2; 3] = [from, to, point].map(|p| p.as_i64vec2());
                i128::from((to - from).perp_dot(point - from))
            };
            let (start, end) = (height(c, d, a).abs(), height(c, d, b).abs());
            let crossing = Crossing([a, b], [c, d]);
            let place = crossing.place();
            for axis in [0, 1] {
                let doubled = 2 * (start * b[axis] as i128 + end * a[axis] as i128);
                let halves = 2.0 * place[axis];
                assert_eq!(halves.floor() as i128, doubled / (start + end));
                assert_eq!(halves.fract() == 0.0, doubled % (start + end) == 0);
            }
            let side = start * height(e, f, b) + end * height(e, f, a);
            let found = crossing.side_of([e, f], place).partial_cmp(&0.0);
            assert_eq!(found, Some(side.cmp(&0)));
        });
    }
}

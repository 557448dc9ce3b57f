//! The slides' area and segment predicates. For finite points, every answer is exact.

use bevy_math::Vec2;

use crate::predicates;

/// Counts one constant-time test, so that the tests can check each algorithm's cost.
#[inline]
pub(super) fn count_operation() {
    #[cfg(test)]
    super::tests::OPERATIONS.with(|count| count.set(count.get() + 1));
}

/// Positive if `c` is left of the line from `a` to `b`, negative if right, zero if on it.
#[inline]
pub(super) fn turn(a: Vec2, b: Vec2, c: Vec2) -> f64 {
    count_operation();
    predicates::orient(a, b, c)
}

/// A ring's area: positive if it runs counter-clockwise. The sign is exact.
pub fn signed_area(ring: &[Vec2]) -> f64 {
    let edges = ring.iter().zip(ring.iter().cycle().skip(1));
    exact_sum(edges.flat_map(|(&a, &b)| cross_terms(a, b))) / 2.0
}

/// Whether `c` is strictly left of the line from `a` to `b`.
#[inline]
pub fn left(a: Vec2, b: Vec2, c: Vec2) -> bool {
    turn(a, b, c) > 0.0
}

/// Whether `c` is left of the line from `a` to `b`, or on it.
#[inline]
pub fn left_or_on(a: Vec2, b: Vec2, c: Vec2) -> bool {
    turn(a, b, c) >= 0.0
}

/// Whether the three points are on one line.
#[inline]
pub fn collinear(a: Vec2, b: Vec2, c: Vec2) -> bool {
    turn(a, b, c) == 0.0
}

/// Whether `c` is on the segment from `a` to `b`, ends included.
#[inline]
pub fn between(a: Vec2, b: Vec2, c: Vec2) -> bool {
    count_operation();
    predicates::on_segment(a, b, c)
}

/// Whether segments `ab` and `cd` cross at one point, which is an end of neither.
#[inline]
pub fn intersect_properly(a: Vec2, b: Vec2, c: Vec2, d: Vec2) -> bool {
    count_operation();
    predicates::cross_properly(a, b, c, d)
}

/// Whether an end of one of the segments `ab` and `cd` is on the other.
#[inline]
pub fn intersect_improperly(a: Vec2, b: Vec2, c: Vec2, d: Vec2) -> bool {
    between(a, b, c) || between(a, b, d) || between(c, d, a) || between(c, d, b)
}

/// Whether segments `ab` and `cd` share any point.
#[inline]
pub fn intersect(a: Vec2, b: Vec2, c: Vec2, d: Vec2) -> bool {
    count_operation();
    predicates::segments_meet(a, b, c, d)
}

/// Whether `point` is in the counter-clockwise triangle, edges included.
#[inline]
pub(super) fn inside([a, b, c]: [Vec2; 3], point: Vec2) -> bool {
    count_operation();
    predicates::in_triangle(a, b, c, point)
}

/// Whether `c` is further than `d` to the left of the line from `a` to `b`.
pub(super) fn further_left(a: Vec2, b: Vec2, c: Vec2, d: Vec2) -> bool {
    count_operation();
    // (b − a) × (c − d), multiplied out. Two rounded areas could compare wrongly.
    let products = [(b, c), (d, b), (c, a), (a, d)];
    exact_sum(products.into_iter().flat_map(|(p, q)| cross_terms(p, q))) > 0.0
}

/// The two terms of `a × b`. A product of two `f32` is exact in `f64`.
fn cross_terms(a: Vec2, b: Vec2) -> [f64; 2] {
    let (a, b) = (a.as_dvec2(), b.as_dvec2());
    [a.x * b.y, -a.y * b.x]
}

/// A sum rounded only at the end. Until then it is kept as parts that do not overlap, smallest
/// first: Shewchuk's expansion.
fn exact_sum(terms: impl Iterator<Item = f64>) -> f64 {
    let mut parts: Vec<f64> = Vec::new();
    for mut carry in terms {
        if !carry.is_finite() {
            return f64::NAN;
        }
        parts.retain_mut(|part| {
            let sum = carry + *part;
            let kept = sum - carry;
            (*part, carry) = ((carry - (sum - kept)) + (*part - kept), sum);
            *part != 0.0
        });
        parts.push(carry);
    }
    parts.iter().fold(0.0, |sum, part| sum + part)
}

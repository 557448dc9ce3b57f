//! Geometric tests whose signs are exact for all finite input.

use bevy_math::{DVec2, Vec2};
use robust::Coord;

/// Bounds the rounding error of a 2×2 determinant of differences, relative to the sum of the
/// sizes of its two products. Shewchuk's bound is a little over 1.5 ε.
pub(crate) const ORIENT_ERROR: f64 = 2.0 * f64::EPSILON;

/// Twice the area of `a`, `b`, `c`, unfiltered: the sign is only as good as the caller's bound.
#[inline(always)]
pub(crate) fn rough_orient(a: Vec2, b: Vec2, c: Vec2) -> f64 {
    let origin = a.as_dvec2();
    (b.as_dvec2() - origin).perp_dot(c.as_dvec2() - origin)
}

/// Positive if `c` is left of the line from `a` to `b`, negative if right, zero if on it.
#[inline]
pub(crate) fn orient(a: Vec2, b: Vec2, c: Vec2) -> f64 {
    orient_f64(a.as_dvec2(), b.as_dvec2(), c.as_dvec2())
}

/// Whether `c` is left of the line from `a` to `b` by more than rounding could account for. Unlike
/// [`orient`] it never falls back on exact arithmetic, and says `false` instead.
#[inline(always)]
pub(crate) fn is_surely_left(a: Vec2, b: Vec2, c: Vec2) -> bool {
    let origin = a.as_dvec2();
    turns_surely_left(b.as_dvec2() - origin, c.as_dvec2() - origin)
}

/// [`is_surely_left`], given the steps from `a` to `b`, and from either of them to `c`.
#[inline(always)]
pub(crate) fn turns_surely_left(u: DVec2, v: DVec2) -> bool {
    sure_turns(u, v)[1]
}

/// Whether the step `v` surely turns right from the step `u`, and whether it surely turns left.
/// Each must be the difference of two points.
#[inline(always)]
pub(crate) fn sure_turns(u: DVec2, v: DVec2) -> [bool; 2] {
    let (left, right) = (u.x * v.y, u.y * v.x);
    // One product bounds the error: if the other is over twice its size, the sign is plain anyway.
    let error = 3.0 * ORIENT_ERROR * left.abs();
    [right - left > error, left - right > error]
}

/// [`orient`] for computed points.
#[inline]
pub(crate) fn orient_f64(a: DVec2, b: DVec2, c: DVec2) -> f64 {
    let (u, v) = (b - a, c - a);
    let (left, right) = (u.x * v.y, u.y * v.x);
    // `>=` also settles two zero products, as along an axis.
    if (left - right).abs() >= ORIENT_ERROR * (left.abs() + right.abs()) {
        left - right
    } else {
        exact_orient(a, b, c)
    }
}

#[cold]
#[inline(never)]
fn exact_orient(a: DVec2, b: DVec2, c: DVec2) -> f64 {
    if b == c {
        return 0.0;
    }
    robust::orient2d(coord(a), coord(b), coord(c))
}

/// Positive if `d` is inside the circle through the counter-clockwise `a`, `b`, `c`; zero if on it.
#[inline]
pub(crate) fn in_circle(a: DVec2, b: DVec2, c: DVec2, d: DVec2) -> f64 {
    let (u, v, w) = (a - d, b - d, c - d);
    let term = |lift: DVec2, p: DVec2, q: DVec2| {
        let (left, right) = (p.x * q.y, q.x * p.y);
        DVec2::new(left - right, left.abs() + right.abs()) * lift.length_squared()
    };
    // The same filter that `robust` starts with, but inlined. Shewchuk's bound is 5 ε and a little.
    let DVec2 { x: value, y: size } = term(u, v, w) + term(v, w, u) + term(w, u, v);
    if value.abs() > 6.0 * f64::EPSILON * size {
        return value;
    }
    robust::incircle(coord(a), coord(b), coord(c), coord(d))
}

#[inline]
fn coord(point: DVec2) -> Coord<f64> {
    Coord {
        x: point.x,
        y: point.y,
    }
}

/// Whether `a` comes before `b`, by x and then by y.
#[inline]
pub(crate) fn precedes(a: Vec2, b: Vec2) -> bool {
    (a.x < b.x) | ((a.x == b.x) & (a.y < b.y))
}

/// An integer that sorts as the finite `value` does, with both zeros equal.
#[inline]
pub(crate) fn sort_key(value: f32) -> u32 {
    let bits = (value + 0.0).to_bits();
    bits ^ (((bits as i32 >> 31) as u32) | 1 << 31)
}

/// Whether `point` is on the segment from `a` to `b`, ends included.
#[inline]
pub(crate) fn on_segment(a: Vec2, b: Vec2, point: Vec2) -> bool {
    a.min(b).cmple(point).all() && point.cmple(a.max(b)).all() && orient(a, b, point) == 0.0
}

/// Whether all points are on one line.
pub(crate) fn is_flat(ring: &[Vec2]) -> bool {
    let mut others = ring.iter().filter(|&&point| point != ring[0]);
    let second = others.next();
    second.is_none_or(|&second| others.all(|&point| orient(ring[0], second, point) == 0.0))
}

/// Whether segments `ab` and `cd` share exactly one point, which is an end of neither.
#[inline]
pub(crate) fn cross_properly(a: Vec2, b: Vec2, c: Vec2, d: Vec2) -> bool {
    let opposite = |p: f64, q: f64| (p < 0.0 && q > 0.0) || (p > 0.0 && q < 0.0);
    opposite(orient(a, b, c), orient(a, b, d)) && opposite(orient(c, d, a), orient(c, d, b))
}

/// Whether segments `ab` and `cd` share any point.
#[inline]
pub(crate) fn segments_meet(a: Vec2, b: Vec2, c: Vec2, d: Vec2) -> bool {
    let apart = |p: f64, q: f64| (p < 0.0 && q < 0.0) || (p > 0.0 && q > 0.0);
    !apart(orient(a, b, c), orient(a, b, d))
        && !apart(orient(c, d, a), orient(c, d, b))
        && a.min(b).cmple(c.max(d)).all()
        && c.min(d).cmple(a.max(b)).all()
}

/// Whether `point` is in the counter-clockwise triangle `a`, `b`, `c`, edges included.
#[inline]
pub(crate) fn in_triangle(a: Vec2, b: Vec2, c: Vec2, point: Vec2) -> bool {
    orient(a, b, point) >= 0.0 && orient(b, c, point) >= 0.0 && orient(c, a, point) >= 0.0
}

/// Where segment `ab` meets the line through `c` and `d`, rounded. They must not be parallel.
pub(crate) fn crossing_point(a: Vec2, b: Vec2, c: Vec2, d: Vec2) -> DVec2 {
    let (from, to) = (orient(c, d, a), orient(c, d, b));
    a.as_dvec2().lerp(b.as_dvec2(), from / (from - to))
}

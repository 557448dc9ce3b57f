//! Convex shapes, as their corners counter-clockwise. A segment has two corners and a point one.

use bevy_math::DVec2;

use super::random::Random;
use crate::outline::ring_edges;

/// Keeps the part of `shape` where `margin`, a linear function, is zero or more.
pub(super) fn clip(shape: &mut Vec<DVec2>, margin: impl Fn(DVec2) -> f64) {
    let inside = shape.iter().filter(|&&point| margin(point) >= 0.0).count();
    if inside == 0 {
        shape.clear();
    } else if inside < shape.len() {
        let mut kept = Vec::with_capacity(inside + 2);
        for (a, b) in ring_edges(shape) {
            let (from, to) = (margin(a), margin(b));
            kept.extend((from >= 0.0).then_some(a));
            if from.min(to) < 0.0 && from.max(to) > 0.0 {
                kept.push((b * from - a * to) / (from - to));
            }
        }
        kept.dedup();
        *shape = kept;
    }
}

/// The part of `shape` that is in `window`, which has an area.
pub(super) fn overlap(shape: &[DVec2], window: &[DVec2]) -> Vec<DVec2> {
    let mut shape = shape.to_vec();
    for (a, b) in ring_edges(window) {
        clip(&mut shape, |point| (b - a).perp_dot(point - a));
    }
    shape
}

pub(super) fn area(shape: &[DVec2]) -> f64 {
    let doubled = ring_edges(shape).map(|(a, b)| (a - shape[0]).perp_dot(b - shape[0]));
    doubled.sum::<f64>() / 2.0
}

/// The mean of the corners.
pub(super) fn middle(shape: &[DVec2]) -> DVec2 {
    shape.iter().sum::<DVec2>() / shape.len() as f64
}

/// The lowest and highest coordinates.
pub(super) fn bounds(points: impl IntoIterator<Item = DVec2>) -> (DVec2, DVec2) {
    let (mut low, mut high) = (DVec2::INFINITY, DVec2::NEG_INFINITY);
    for point in points {
        (low, high) = (low.min(point), high.max(point));
    }
    (low, high)
}

/// A corner, a point on an edge or a point inside. The best posts are often on a boundary.
pub(super) fn any_point(shape: &[DVec2], random: &mut Random) -> DVec2 {
    let corner = random.below(shape.len());
    let on_edge = shape[corner].lerp(shape[(corner + 1) % shape.len()], random.unit());
    match random.below(4) {
        0 => shape[corner],
        1 => on_edge,
        _ => middle(shape).lerp(on_edge, random.unit().sqrt()),
    }
}

/// The point of a segment that is nearest to `point`.
pub(super) fn nearest_on(a: DVec2, b: DVec2, point: DVec2) -> DVec2 {
    let share = (point - a).dot(b - a) / a.distance_squared(b);
    if share > 0.0 {
        a.lerp(b, share.min(1.0))
    } else {
        a
    }
}

/// The point of `shape` that makes the way from `from` through it to `to` shortest. If both are the
/// same, that is the nearest point.
pub(super) fn stopover(shape: &[DVec2], from: DVec2, to: DVec2) -> DVec2 {
    let holds = |point: DVec2| ring_edges(shape).all(|(a, b)| (b - a).perp_dot(point - a) > 0.0);
    if let Some(end) = [from, to].into_iter().find(|&end| holds(end)) {
        return end;
    }
    // The best way is straight, once one of its ends is mirrored in the edge.
    let on_edge = |(a, b): (DVec2, DVec2)| {
        let [near, far] = [from, to].map(|end| (b - a).perp_dot(end - a).abs());
        let share = if near > 0.0 { near / (near + far) } else { 0.0 };
        nearest_on(a, b, from.lerp(to, share))
    };
    let way = |point: DVec2| (point, from.distance(point) + point.distance(to));
    let ways = ring_edges(shape).map(on_edge).map(way);
    let best = ways.min_by(|a, b| a.1.total_cmp(&b.1));
    best.map_or(from, |(point, _)| point)
}

/// The unit vector at this angle to the x axis.
pub(super) fn direction(angle: f64) -> DVec2 {
    let (sine, cosine) = libm::sincos(angle);
    DVec2::new(cosine, sine)
}

/// The angle from one direction to another, from -π to π.
pub(super) fn turn(from: DVec2, to: DVec2) -> f64 {
    libm::atan2(from.perp_dot(to), from.dot(to))
}

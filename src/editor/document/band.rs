//! The region along a line: a wall, a corridor or the stroke of a brush.

use bevy::math::DVec2;
use bevy::prelude::*;

use super::curves::direction;
use crate::error::TriangulationError;
use crate::outline::Outline;

/// A pointed corner that would reach further than this many half widths is cut off.
const LONGEST_MITRE: f64 = 2.5;
const ROUND_SIDES: u32 = 24;

/// What lies within half the `width` of the lines. Unless it `is_round`, its ends are cut off
/// square and its corners are pointed. A line that ends where it began is a loop.
pub fn band(
    lines: &[Vec<Vec2>],
    width: f32,
    is_round: bool,
) -> Result<Outline, TriangulationError> {
    let half = f64::from(width) / 2.0;
    let mut pieces = Vec::new();
    let mut add = |ring: &[DVec2]| pieces.push(Outline::new(ring.iter().map(|p| p.as_vec2())));
    for line in lines {
        let mut points = Vec::from_iter(line.iter().map(|point| point.as_dvec2()));
        points.dedup();
        let left = |from: DVec2, to: DVec2| (to - from).normalize().perp() * half;
        for &[a, b] in points.array_windows() {
            // With the line's own points, so that the pieces share their edges exactly.
            let side = left(a, b);
            add(&[a, a - side, b - side, b, b + side, a + side]);
        }
        if is_round {
            let arm = |side| direction(360.0 * f64::from(side) / f64::from(ROUND_SIDES)) * half;
            for &center in &points {
                add(&Vec::from_iter(
                    (0..ROUND_SIDES).map(|side| center + arm(side)),
                ));
            }
            continue;
        }
        if points.len() > 2 && points.first() == points.last() {
            points.push(points[1]);
        }
        for &[a, b, c] in points.array_windows() {
            let outward = -(b - a).perp_dot(c - b).signum();
            let (first, second) = (left(a, b) * outward, left(b, c) * outward);
            let mitre = (first + second) / (1.0 + first.dot(second) / (half * half));
            match mitre.length() <= LONGEST_MITRE * half {
                true => add(&[b, b + first, b + mitre, b + second]),
                false => add(&[b, b + first, b + second]),
            }
        }
    }
    let tolerance = if is_round { 1e-2 } else { 1e-3 };
    Outline::union_of(&pieces)?.simplified(width.abs() * tolerance)
}

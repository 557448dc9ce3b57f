//! Rounded corners.

use bevy_math::{DVec2, Vec2};

use super::arc_sides;
use crate::error::TriangulationError;
use crate::outline::Outline;

impl Outline {
    /// A copy with each corner, of holes too, replaced by an arc of `radius`.
    ///
    /// Where an edge is too short for the arcs at its ends, they shrink until they meet. A square
    /// with a large radius thus becomes a circle.
    ///
    /// ```
    /// use bevy_math::primitives::Rectangle;
    /// use bevy_triangulation::{Outline, Vec2};
    ///
    /// let button = Outline::from(Rectangle::new(120.0, 40.0)).rounded(8.0)?;
    /// assert!(!button.contains(Vec2::new(59.0, 19.0)));
    /// # Ok::<(), bevy_triangulation::TriangulationError>(())
    /// ```
    ///
    /// # Errors
    /// If the radius is negative or not finite, a point is not finite, or the result would pass
    /// [`MAX_POINTS`](Self::MAX_POINTS).
    #[doc(alias = "fillet", alias = "round_corners")]
    pub fn rounded(&self, radius: f32) -> Result<Self, TriangulationError> {
        if !(0.0..f32::INFINITY).contains(&radius) {
            return Err(TriangulationError::OutOfRange {
                name: "corner radius",
                value: radius,
            });
        }
        self.check_numbers()?;
        let mut rounded = self.clone();
        let mut room = Self::MAX_POINTS;
        for ring in rounded.rings.iter_mut().filter(|_| radius > 0.0) {
            let limit = Self::MAX_POINTS;
            *ring = round_ring(ring, f64::from(radius), room)
                .ok_or(TriangulationError::TooManyPoints { limit })?;
            room -= ring.len();
        }
        Ok(rounded)
    }
}

/// `None` if it takes more than `room` points.
fn round_ring(ring: &[Vec2], radius: f64, room: usize) -> Option<Vec<Vec2>> {
    let corners = true_corners(ring);
    let count = corners.len();
    if count < 3 {
        return (ring.len() <= room).then(|| ring.to_vec());
    }
    let edge = |i: usize| corners[(i + 1) % count] - corners[i % count];
    let turn = |i: usize| {
        let (into, out) = (edge(i + count - 1), edge(i));
        libm::atan2(into.perp_dot(out), into.dot(out))
    };
    // How far from its corner an arc of radius 1 starts.
    let setbacks = Vec::from_iter((0..count).map(|i| libm::tan(turn(i).abs() / 2.0)));
    let largest_radius =
        |i: usize| edge(i).length() / (setbacks[i % count] + setbacks[(i + 1) % count]);

    let radius_at = |i: usize| {
        radius
            .min(largest_radius(i + count - 1))
            .min(largest_radius(i))
    };
    let setback = |i: usize| radius_at(i) * setbacks[i % count];

    let mut rounded: Vec<Vec2> = Vec::new();
    for (i, &corner) in corners.iter().enumerate() {
        let before = i + count - 1;
        let (heading, turn) = (edge(before).normalize(), turn(i));
        let start = corner - heading * setback(i);
        let to_centre = heading.perp() * radius_at(i) * turn.signum();
        let sides = arc_sides(turn);
        // Where two arcs meet, rounding could put this one's start behind the last one's end.
        let meets_last = setback(before) + setback(i) > (1.0 - 1e-6) * edge(before).length();
        for side in u32::from(meets_last)..=sides {
            let (sin, cos) = libm::sincos(turn * f64::from(side) / f64::from(sides));
            rounded.push((start + to_centre - DVec2::new(cos, sin).rotate(to_centre)).as_vec2());
        }
        if rounded.len() > room {
            return None;
        }
    }
    Some(rounded)
}

/// The ring without repeated points, and without those where it goes straight on.
fn true_corners(ring: &[Vec2]) -> Vec<DVec2> {
    let mut points = Vec::from_iter(ring.iter().map(|point| point.as_dvec2()));
    points.dedup();
    if points.len() > 1 && points.first() == points.last() {
        points.pop();
    }
    let count = points.len();
    let turns = |&i: &usize| {
        let into = points[i] - points[(i + count - 1) % count];
        let out = points[(i + 1) % count] - points[i];
        into.perp_dot(out) != 0.0 || into.dot(out) < 0.0
    };
    (0..count).filter(turns).map(|i| points[i]).collect()
}

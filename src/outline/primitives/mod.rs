//! Outlines of Bevy's primitive shapes. Each is laid out as Bevy's own mesh of it is.

#[cfg(feature = "geo-types")]
mod geo;
mod rounding;
#[cfg(test)]
mod tests;

use std::f64::consts::{PI, TAU};

use crate::compat::primitives::{
    Annulus, Capsule2d, Circle, CircularSector, CircularSegment, ConvexPolygon, Ellipse,
    Polyline2d, Primitive2d, Rectangle, RegularPolygon, Rhombus, Ring, Triangle2d,
};
use bevy_math::{DVec2, Rect, Vec2};

use super::{FillRule, Outline};

/// Keeps the sides within 0.13% of the radius from the true circle.
const CIRCLE_SIDES: u32 = 64;

/// The direction at `angle` counter-clockwise from straight up.
fn from_top(angle: f64) -> DVec2 {
    let (sin, cos) = libm::sincos(angle);
    DVec2::new(-sin, cos)
}

/// The number of sides for an arc, which are no longer than those of a circle.
fn arc_sides(sweep: f64) -> u32 {
    // The margin keeps a quarter or half turn that was rounded up from gaining a side.
    let sides = (sweep.abs() / TAU * f64::from(CIRCLE_SIDES) - 1e-3).ceil();
    (sides as u32).clamp(1, CIRCLE_SIDES)
}

/// An arc around the origin that is centred on the top, with both its ends.
fn top_arc(radius: f32, half_angle: f64) -> impl Iterator<Item = Vec2> + Clone {
    // Two sides at least, so that the flattest segment of a circle still has an area.
    let sides = arc_sides(2.0 * half_angle).max(2).next_multiple_of(2);
    let angle = move |corner: u32| half_angle * (2.0 * f64::from(corner) / f64::from(sides) - 1.0);
    (0..=sides).map(move |corner| (from_top(angle(corner)) * f64::from(radius)).as_vec2())
}

impl From<crate::compat::primitives::Polygon> for Outline {
    fn from(polygon: crate::compat::primitives::Polygon) -> Self {
        Self::new(polygon.vertices)
    }
}

impl From<ConvexPolygon> for Outline {
    fn from(polygon: ConvexPolygon) -> Self {
        Self::new(polygon.vertices().iter().copied())
    }
}

/// The line is closed from its last point to its first.
impl From<Polyline2d> for Outline {
    fn from(line: Polyline2d) -> Self {
        Self::new(line.vertices)
    }
}

impl From<Triangle2d> for Outline {
    fn from(triangle: Triangle2d) -> Self {
        Self::new(triangle.vertices)
    }
}

impl From<Rect> for Outline {
    fn from(Rect { min, max }: Rect) -> Self {
        Self::new([min, min.with_x(max.x), max, min.with_y(max.y)])
    }
}

impl From<Rectangle> for Outline {
    fn from(Rectangle { half_size }: Rectangle) -> Self {
        Self::from(Rect {
            min: -half_size,
            max: half_size,
        })
    }
}

impl From<Rhombus> for Outline {
    fn from(rhombus: Rhombus) -> Self {
        let Vec2 { x, y } = rhombus.half_diagonals;
        Self::new([(x, 0.0), (0.0, y), (-x, 0.0), (0.0, -y)].map(Vec2::from))
    }
}

/// A polygon of 64 sides. For another number, convert a [`RegularPolygon`].
impl From<Circle> for Outline {
    fn from(circumcircle: Circle) -> Self {
        Self::from(RegularPolygon {
            circumcircle,
            sides: CIRCLE_SIDES,
        })
    }
}

/// A polygon of 64 sides.
impl From<Ellipse> for Outline {
    fn from(ellipse: Ellipse) -> Self {
        Self::from(Circle::new(1.0)).map_points(|point| point * ellipse.half_size)
    }
}

/// The first point is at the top, as in Bevy's own mesh.
impl From<RegularPolygon> for Outline {
    fn from(polygon: RegularPolygon) -> Self {
        // One past the limit is enough to be refused, without spending gigabytes first.
        let corners = (0..polygon.sides).take(Self::MAX_POINTS + 1);
        Self::new(corners.map(|corner| {
            let direction = from_top(TAU * f64::from(corner) / f64::from(polygon.sides));
            (direction * f64::from(polygon.circumradius())).as_vec2()
        }))
    }
}

impl From<Annulus> for Outline {
    fn from(annulus: Annulus) -> Self {
        Self::from(Ring::new(annulus.outer_circle, annulus.inner_circle))
    }
}

/// The outer shape less the inner one.
impl<P: Primitive2d + Into<Outline>> From<Ring<P>> for Outline {
    fn from(ring: Ring<P>) -> Self {
        let (mut outer, inner): (Self, Self) = (ring.outer_shape.into(), ring.inner_shape.into());
        // The inner shape's own holes are islands.
        if inner.rings.len() > 1 {
            outer.fill_rule = FillRule::EvenOdd;
        }
        outer.rings.extend(inner.rings);
        outer
    }
}

impl From<Capsule2d> for Outline {
    fn from(capsule: Capsule2d) -> Self {
        if capsule.half_length == 0.0 {
            return Self::from(Circle::new(capsule.radius));
        }
        let top =
            top_arc(capsule.radius, PI / 2.0).map(|point| point + Vec2::Y * capsule.half_length);
        Self::new(top.clone().chain(top.map(|point| -point)))
    }
}

/// A whole turn or more is a circle.
impl From<CircularSector> for Outline {
    fn from(CircularSector { arc }: CircularSector) -> Self {
        let mut outline = Self::from(CircularSegment { arc });
        if arc.half_angle.abs() < std::f32::consts::PI {
            outline.rings[0].push(Vec2::ZERO);
        }
        outline
    }
}

/// A whole turn or more is a circle.
impl From<CircularSegment> for Outline {
    fn from(CircularSegment { arc }: CircularSegment) -> Self {
        if arc.half_angle.abs() >= std::f32::consts::PI {
            return Self::from(Circle::new(arc.radius));
        }
        Self::new(top_arc(arc.radius, f64::from(arc.half_angle)))
    }
}

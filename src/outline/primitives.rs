//! Outlines of Bevy's primitive shapes.

use std::f32::consts::TAU;

use bevy_math::primitives::{Circle, Rectangle, RegularPolygon};
use bevy_math::{Vec2, ops};

use super::Outline;

/// Keeps the sides within 0.13% of the radius from the true circle.
const CIRCLE_SIDES: u32 = 64;

impl From<bevy_math::primitives::Polygon> for Outline {
    fn from(polygon: bevy_math::primitives::Polygon) -> Self {
        Self::new(polygon.vertices)
    }
}

impl From<Rectangle> for Outline {
    fn from(rectangle: Rectangle) -> Self {
        let Vec2 { x, y } = rectangle.half_size;
        Self::new([(-x, -y), (x, -y), (x, y), (-x, y)].map(Vec2::from))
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

/// The first point is at the top, as in Bevy's own mesh.
impl From<RegularPolygon> for Outline {
    fn from(polygon: RegularPolygon) -> Self {
        // One past the limit is enough to be refused, without spending gigabytes first.
        let corners = (0..polygon.sides).take(Self::MAX_POINTS + 1);
        Self::new(corners.map(|corner| {
            let (sin, cos) = ops::sin_cos(TAU * corner as f32 / polygon.sides as f32);
            Vec2::new(-sin, cos) * polygon.circumradius()
        }))
    }
}

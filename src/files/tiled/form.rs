//! The shape of an object.

use bevy_math::DVec2;

use super::model::{Object, Point};
use crate::files::FileError;
use crate::files::import::shapes::{box_corners, rounded_box};

/// Edges in a quarter of an ellipse, which keeps them within 1/1600 of its width.
pub const QUARTER_EDGES: u32 = 16;

/// An object's points, relative to its position and before its rotation, with y down.
pub enum Form {
    Point,
    Ring(Vec<DVec2>),
    Line(Vec<DVec2>),
    /// A polyline that ends at its start. The last point is the first again.
    Loop(Vec<DVec2>),
}

impl Form {
    pub fn of(object: &Object, quarter_edges: u32) -> Result<Self, FileError> {
        let size = object.size();
        let wide = |points: &[Point]| points.iter().map(|&point| point.into()).collect();
        let form = match (object.polygon.as_deref(), object.polyline.as_deref()) {
            (Some(points), _) => Self::Ring(wide(points)),
            (_, Some(all @ [first, _, _, .., last])) if first == last => Self::Loop(wide(all)),
            (_, Some(points)) => Self::Line(wide(points)),
            // A click without a drag is how points were made before Tiled 1.1.
            _ if object.point || size == DVec2::ZERO => Self::Point,
            _ if object.ellipse => Self::Ring(rounded_box(size, size.abs() / 2.0, quarter_edges)),
            _ if object.capsule => {
                let radii = DVec2::splat(size.abs().min_element() / 2.0);
                Self::Ring(rounded_box(size, radii, quarter_edges))
            }
            _ => Self::Ring(box_corners(size)),
        };
        let is_placed = object.position().is_finite() && object.rotation.is_none_or(f32::is_finite);
        match is_placed && form.points().iter().all(|p| p.as_vec2().is_finite()) {
            true => Ok(form),
            false => Err(not_finite()),
        }
    }

    pub fn points(&self) -> &[DVec2] {
        match self {
            Self::Point => &[],
            Self::Ring(points) | Self::Line(points) | Self::Loop(points) => points,
        }
    }
}

pub fn not_finite() -> FileError {
    FileError::invalid("this object has a number that is not finite as an f32")
}

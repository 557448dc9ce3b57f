//! The outlines that importers make: boxes, ellipses, and walls along lines.

use std::f64::consts::FRAC_PI_2;

use bevy_math::{DAffine2, DVec2, Rect, Vec2, vec2};
use lyon_path::math::{Point, point};
use usvg::tiny_skia_path::{self, PathBuilder, PathSegment, Stroke};

use crate::files::FileError;
use crate::outline::{FillRule, Outline};
use crate::predicates::orient;

/// From a map's y, which points down. Subtracting keeps zero from becoming -0.0.
pub fn flip(point: DVec2) -> Vec2 {
    DVec2::new(point.x, 0.0 - point.y).as_vec2()
}

pub fn rectangle(Rect { min, max }: Rect) -> Outline {
    Outline::new([vec2(min.x, max.y), min, vec2(max.x, min.y), max])
}

/// The corners of the box from the origin to `size`.
pub fn box_corners(size: DVec2) -> Vec<DVec2> {
    vec![DVec2::ZERO, size.with_x(0.0), size, size.with_y(0.0)]
}

/// The direction at an angle from the x axis. Quarter turns are exact.
pub fn direction(degrees: f64) -> DVec2 {
    let (sin, cos) = libm::sincos((degrees % 360.0).to_radians());
    match degrees % 90.0 == 0.0 {
        true => DVec2::new(cos, sin).round(),
        false => DVec2::new(cos, sin),
    }
}

/// The box from the origin to `size`, with a quarter of an ellipse at each corner.
pub fn rounded_box(size: DVec2, radii: DVec2, quarter_edges: u32) -> Vec<DVec2> {
    let inset = size.abs() / 2.0 - radii;
    let mut ring = Vec::new();
    for axis in [DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y] {
        let center = size / 2.0 + (axis + axis.perp()) * inset;
        let arc = (0..quarter_edges).map(|edge| {
            let (sin, cos) = libm::sincos(FRAC_PI_2 * f64::from(edge) / f64::from(quarter_edges));
            DVec2::new(cos, sin).rotate(axis)
        });
        ring.extend(arc.chain([axis.perp()]).map(|way| center + way * radii));
    }
    ring.dedup_by_key(|point| point.as_vec2());
    if ring.first().map(|point| point.as_vec2()) == ring.last().map(|point| point.as_vec2()) {
        ring.pop();
    }
    ring
}

/// Whether any ring has three points that are not on one line.
pub fn has_area(outline: &Outline) -> bool {
    outline.rings.iter().any(|ring| ring_has_area(ring))
}

pub fn ring_has_area(ring: &[Vec2]) -> bool {
    let other = ring.iter().find(|&&point| point != ring[0]);
    other.is_some_and(|&other| ring.iter().any(|&p| orient(ring[0], other, p) != 0.0))
}

/// A wall with flat ends and sharp corners. A line that ends at its start is joined there.
pub fn wall_along(points: &[Vec2], width: f32) -> Result<Outline, FileError> {
    let mut builder = PathBuilder::new();
    for (index, point) in points.iter().enumerate() {
        match index {
            0 => builder.move_to(point.x, point.y),
            _ if index > 2 && index + 1 == points.len() && *point == points[0] => builder.close(),
            _ => builder.line_to(point.x, point.y),
        }
    }
    let stroke = Stroke {
        width,
        ..Stroke::default()
    };
    match builder.finish() {
        Some(path) => stroked(&path, &stroke, DAffine2::IDENTITY),
        None => Ok(Outline::default()),
    }
}

/// What a pen covers along `path`, in level coordinates.
pub fn stroked(
    path: &tiny_skia_path::Path,
    stroke: &Stroke,
    to_level: DAffine2,
) -> Result<Outline, FileError> {
    // The stroker works to a quarter of a pixel, so it is told that the pen is many pixels wide.
    let Some(covered) = path.stroke(stroke, 16.0 / stroke.width) else {
        return Ok(Outline::default());
    };
    let (curves, _) = to_lyon(&covered, to_level)?;
    let scale = to_level.matrix2.determinant().abs().sqrt() as f32;
    let tolerance = (stroke.width * scale / 64.0).max(f32::MIN_POSITIVE);
    Outline::from_path_with_tolerance(&curves, tolerance)
        .and_then(|outline| Outline::union_of([&outline.with_fill_rule(FillRule::NonZero)]))
        .and_then(|outline| outline.simplified(0.0))
        .map_err(FileError::invalid)
}

/// The path in level coordinates, and whether each of its sub-paths is closed.
pub fn to_lyon(
    path: &tiny_skia_path::Path,
    to_level: DAffine2,
) -> Result<(lyon_path::Path, Vec<bool>), FileError> {
    let place = |p: tiny_skia_path::Point| -> Point {
        let placed = to_level.transform_point2(DVec2::new(p.x.into(), p.y.into()));
        point(placed.x as f32, placed.y as f32)
    };
    if !path.points().iter().all(|&p| place(p).is_finite()) {
        return Err(FileError::invalid("the shape is too large for an f32"));
    }
    // Relative commands that return to the start miss it by their rounding.
    let gap = 1e-5 * path.bounds().width().max(path.bounds().height());
    let mut builder = lyon_path::Path::svg_builder();
    let mut closed = Vec::new();
    let mut start = tiny_skia_path::Point::zero();
    for segment in path.segments() {
        let end = match segment {
            PathSegment::MoveTo(to) => {
                builder.move_to(place(to));
                closed.push(false);
                start = to;
                to
            }
            PathSegment::LineTo(to) => {
                builder.line_to(place(to));
                to
            }
            PathSegment::QuadTo(control, to) => {
                builder.quadratic_bezier_to(place(control), place(to));
                to
            }
            PathSegment::CubicTo(first, second, to) => {
                builder.cubic_bezier_to(place(first), place(second), place(to));
                to
            }
            PathSegment::Close => {
                builder.close();
                start
            }
        };
        if let Some(is_closed) = closed.last_mut() {
            *is_closed = end.distance(start) <= gap;
        }
    }
    Ok((builder.build(), closed))
}

//! Checks the numbers of a shape, and counts its points.

use bevy_math::DVec2;
use svgtypes::{NumberListParser, PathParser, PathSegment};

use crate::files::{FileError, FileErrorKind, limits};

/// The largest radius. `usvg` cuts an arc into more curves the larger it is, without end.
const MAX_RADIUS: f64 = 1e12;

/// An arc with a smaller radius is drawn as a line.
const MIN_RADIUS: f64 = 1e-5;

pub(super) fn count_segments(data: &str) -> Result<usize, FileError> {
    let (mut count, mut closes) = (0, 0);
    let mut pen = Pen::default();
    for segment in PathParser::from(data) {
        let broken = |error| FileError::invalid(format!("the path's `d` is broken: {error}"));
        let segment = segment.map_err(broken)?;
        pen.follow(segment)?;
        // `usvg` recurses on each repeated `Z`.
        let is_close = matches!(segment, PathSegment::ClosePath { .. });
        closes = if is_close { closes + 1 } else { 0 };
        limits::check_count(closes, limits::MAX_NESTING, "`Z` commands in a row")?;
        count += 1;
        limits::check_points(count)?;
    }
    Ok(count)
}

#[derive(Default)]
struct Pen {
    at: DVec2,
    start: DVec2,
}

impl Pen {
    fn follow(&mut self, segment: PathSegment) -> Result<(), FileError> {
        use PathSegment::*;
        let from = self.at;
        let origin = if segment.is_abs() { DVec2::ZERO } else { from };
        self.at = match segment {
            MoveTo { x, y, .. }
            | LineTo { x, y, .. }
            | CurveTo { x, y, .. }
            | SmoothCurveTo { x, y, .. }
            | Quadratic { x, y, .. }
            | SmoothQuadratic { x, y, .. }
            | EllipticalArc { x, y, .. } => origin + DVec2::new(x, y),
            HorizontalLineTo { x, .. } => from.with_x(origin.x + x),
            VerticalLineTo { y, .. } => from.with_y(origin.y + y),
            ClosePath { .. } => self.start,
        };
        match segment {
            MoveTo { .. } => self.start = self.at,
            CurveTo { x1, y1, x2, y2, .. } => check_numbers([x1, y1, x2, y2])?,
            SmoothCurveTo { x2, y2, .. } => check_numbers([x2, y2])?,
            Quadratic { x1, y1, .. } => check_numbers([x1, y1])?,
            EllipticalArc { rx, ry, .. } => {
                let (short, long) = (rx.abs().min(ry.abs()), rx.abs().max(ry.abs()));
                // Radii that are too small grow, in proportion, to reach the arc's end.
                let growth = from.distance(self.at) / (2.0 * short);
                if short > MIN_RADIUS {
                    check_radius(long * growth.max(1.0))?;
                }
            }
            _ => {}
        }
        check_numbers(self.at.to_array())
    }
}

pub(super) fn count_pairs(points: &str) -> Result<usize, FileError> {
    let broken = |why: &str| FileError::invalid(format!("the shape's `points` are broken: {why}"));
    let mut count = 0;
    for number in NumberListParser::from(points.trim()) {
        check_number(number.map_err(|error| broken(&error.to_string()))?)?;
        count += 1;
        limits::check_points(count / 2)?;
    }
    match count % 2 {
        0 => Ok(count / 2),
        _ => Err(broken("the last x has no y")),
    }
}

fn check_numbers<const N: usize>(numbers: [f64; N]) -> Result<(), FileError> {
    numbers.into_iter().try_for_each(check_number)
}

pub(super) fn check_number(number: f64) -> Result<(), FileError> {
    if !(number as f32).is_finite() {
        return Err(FileError::invalid(format!(
            "{number:e} is too large for an f32"
        )));
    }
    Ok(())
}

pub(super) fn check_radius(radius: f64) -> Result<(), FileError> {
    if radius.abs() > MAX_RADIUS {
        let cause = format!("the curve is larger than the limit of {MAX_RADIUS:e} units");
        return Err(FileError::new(FileErrorKind::TooLarge, cause));
    }
    Ok(())
}

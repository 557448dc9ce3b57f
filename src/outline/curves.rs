//! Outlines from and to `lyon_path` paths.

use bevy_math::{DVec2, Vec2};
use lyon_path::math::{Point, point};
use lyon_path::{Event, Path};

use super::{FillRule, Outline};
use crate::error::TriangulationError;

/// The default tolerance, as a part of the path's size: half a pixel where it spans 2,000.
const DEFAULT_TOLERANCE: f64 = 1.0 / 4000.0;

impl Outline {
    /// Flattens `path` to within 1/4000 of the longer side of its control points' bounds.
    ///
    /// See [`from_path_with_tolerance`](Self::from_path_with_tolerance).
    ///
    /// ```
    /// use bevy_triangulation::lyon_path::{Path, math::point};
    /// use bevy_triangulation::{Outline, Vec2};
    ///
    /// let mut path = Path::builder();
    /// path.begin(point(0.0, 0.0));
    /// path.quadratic_bezier_to(point(5.0, 10.0), point(10.0, 0.0));
    /// path.close();
    /// let hill = Outline::from_path(&path.build())?;
    /// assert!(hill.contains(Vec2::new(5.0, 4.0)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[doc(alias = "bezier", alias = "flatten")]
    pub fn from_path(path: &Path) -> Result<Self, TriangulationError> {
        let bounds = control_points(path)?.bounds().unwrap_or_default();
        let size = (bounds.max.as_dvec2() - bounds.min.as_dvec2()).max_element();
        flatten(path, (size * DEFAULT_TOLERANCE).max(f64::MIN_POSITIVE))
    }

    /// Flattens `path` so that no edge is further than `tolerance` from its curve.
    ///
    /// Each sub-path, closed or not, becomes a ring. The fill rule is [`FillRule::EvenOdd`], as in
    /// lyon; for SVG's and fonts' usual rule, follow with
    /// [`with_fill_rule`](Self::with_fill_rule).
    ///
    /// # Errors
    /// If a control point is not finite, or the tolerance is not above zero or would need more
    /// than [`MAX_POINTS`](Self::MAX_POINTS) points.
    pub fn from_path_with_tolerance(
        path: &Path,
        tolerance: f32,
    ) -> Result<Self, TriangulationError> {
        if tolerance.is_nan() || tolerance <= 0.0 {
            return Err(TriangulationError::OutOfRange {
                name: "tolerance",
                value: tolerance,
            });
        }
        control_points(path)?;
        flatten(path, f64::from(tolerance))
    }

    /// A path with a closed sub-path for each ring that has points. A path has no fill rule.
    ///
    /// Points that are not finite are left out, because a path cannot hold them.
    pub fn to_path(&self) -> Path {
        let mut builder = Path::builder();
        for ring in &self.rings {
            let mut points = ring.iter().filter(|p| p.is_finite());
            let Some(first) = points.next() else { continue };
            builder.begin(point(first.x, first.y));
            for next in points {
                builder.line_to(point(next.x, next.y));
            }
            builder.close();
        }
        builder.build()
    }
}

/// The path's end and control points, one ring for each sub-path, once found usable.
fn control_points(path: &Path) -> Result<Outline, TriangulationError> {
    let mut outline = Outline::default();
    for event in path {
        let points: &[Point] = match event {
            Event::Begin { at } => {
                outline.rings.push(Vec::new());
                &[at]
            }
            Event::Line { to, .. } => &[to],
            Event::Quadratic { ctrl, to, .. } => &[ctrl, to],
            Event::Cubic {
                ctrl1, ctrl2, to, ..
            } => &[ctrl1, ctrl2, to],
            Event::End { .. } => &[],
        };
        if let Some(ring) = outline.rings.last_mut() {
            ring.extend(points.iter().map(|p| Vec2::new(p.x, p.y)));
        }
    }
    outline.check_numbers()?;
    Ok(outline)
}

fn flatten(path: &Path, tolerance: f64) -> Result<Outline, TriangulationError> {
    let widen = |p: Point| Vec2::new(p.x, p.y).as_dvec2();
    let mut outline = Outline::default().with_fill_rule(FillRule::EvenOdd);
    let mut ring: Vec<Vec2> = Vec::new();
    let mut room = Outline::MAX_POINTS;
    for event in path {
        let controls: &[DVec2] = match event {
            Event::Begin { at } => &[widen(at)],
            Event::Line { from, to } => &[from, to].map(widen),
            Event::Quadratic { from, ctrl, to } => &[from, ctrl, to].map(widen),
            Event::Cubic {
                from,
                ctrl1,
                ctrl2,
                to,
            } => &[from, ctrl1, ctrl2, to].map(widen),
            Event::End { .. } => {
                if ring.len() > 1 && ring.first() == ring.last() {
                    ring.pop();
                }
                outline.rings.push(std::mem::take(&mut ring));
                continue;
            }
        };
        let pieces = pieces_needed(controls, tolerance);
        room = room
            .checked_sub(pieces)
            .ok_or(TriangulationError::TooManyPoints {
                limit: Outline::MAX_POINTS,
            })?;
        ring.extend((1..=pieces).map(|piece| bezier_at(controls, piece as f64 / pieces as f64)));
    }
    Ok(outline)
}

/// Wang's bound. Unlike lyon's flattening, it is known before any point is made, so a tolerance
/// that is too fine is refused at once.
fn pieces_needed(controls: &[DVec2], tolerance: f64) -> usize {
    let bend = controls
        .windows(3)
        .map(|three| (three[0] - 2.0 * three[1] + three[2]).length())
        .fold(0.0, f64::max);
    let degree = (controls.len() - 1) as f64;
    let pieces = (degree * (degree - 1.0) * bend / (8.0 * tolerance)).sqrt();
    (pieces.ceil() as usize).max(1)
}

/// De Casteljau's construction.
fn bezier_at(controls: &[DVec2], t: f64) -> Vec2 {
    let mut points = [DVec2::ZERO; 4];
    points[..controls.len()].copy_from_slice(controls);
    for remaining in (1..controls.len()).rev() {
        for i in 0..remaining {
            points[i] = points[i] * (1.0 - t) + points[i + 1] * t;
        }
    }
    points[0].as_vec2()
}

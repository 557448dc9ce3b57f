//! The ear cutter: the choice of route, and repair when the route finds a defect.

mod ears;
mod fan;
mod front;
mod monotone;
mod order;
mod repair;
mod rings;
mod scan;
mod star;
mod sweep;
#[cfg(test)]
mod tests;
mod twist;

#[cfg(feature = "plugin")]
use bevy::reflect::{Reflect, std_traits::ReflectDefault};

use bevy_math::Vec2;

use crate::error::{Defect, TriangulationError};
use crate::outline::Outline;
use crate::region::Overlay;
use crate::triangulation::{Flipper, Triangulation};
use ears::Ears;
use monotone::Monotone;
use rings::without_closing_points;
use star::Star;
use sweep::{Sweep, Walls};

/// Choices about how to triangulate.
///
/// ```
/// use bevy_triangulation::{Outline, Triangulation, TriangulationOptions, Triangulator, Vec2};
///
/// let mut strict = Triangulator::new(TriangulationOptions::default().with_strict(true));
/// let bow_tie = Outline::new([Vec2::ZERO, Vec2::ONE, Vec2::X, Vec2::Y]);
/// assert!(strict.triangulate_into(&bow_tie, &mut Triangulation::default()).is_err());
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(
    feature = "serialize",
    derive(serde::Serialize, serde::Deserialize),
    serde(default)
)]
#[cfg_attr(
    feature = "plugin",
    derive(Reflect),
    reflect(Clone, Debug, Default, PartialEq)
)]
#[non_exhaustive]
pub struct TriangulationOptions {
    /// Refuse an outline that needs repair, with its [`Defect`]. Off by default.
    pub strict: bool,
    /// Flip diagonals to the constrained Delaunay triangulation, which avoids thin triangles where
    /// it can. Off by default.
    pub delaunay: bool,
}

impl TriangulationOptions {
    /// Sets [`strict`](Self::strict).
    #[must_use]
    pub fn with_strict(mut self, strict: bool) -> Self {
        self.strict = strict;
        self
    }

    /// Sets [`delaunay`](Self::delaunay).
    #[must_use]
    pub fn with_delaunay(mut self, delaunay: bool) -> Self {
        self.delaunay = delaunay;
        self
    }
}

/// Cuts outlines into triangles, and keeps its buffers: once warm, it does not allocate for an
/// outline that needs no repair.
///
/// ```
/// use bevy_triangulation::{Outline, Triangulation, Triangulator, Vec2};
///
/// let mut triangulator = Triangulator::default();
/// let mut result = Triangulation::default();
/// let square = Outline::new([Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y]);
/// triangulator.triangulate_into(&square, &mut result)?;
/// assert_eq!(result.triangles().len(), 2);
/// # Ok::<(), bevy_triangulation::TriangulationError>(())
/// ```
#[derive(Clone, Debug, Default)]
#[doc(alias = "tessellator", alias = "cutter")]
pub struct Triangulator {
    /// The choices for the next call.
    pub options: TriangulationOptions,
    /// What the monotone route and the star cut.
    ears: Ears,
    monotone: Monotone,
    star: Star,
    sweep: Sweep,
    flipper: Flipper,
    overlay: Overlay,
    /// Of the last outline that was cut.
    walls: Walls,
}

impl Triangulator {
    /// A triangulator with these options.
    pub fn new(options: TriangulationOptions) -> Self {
        Self {
            options,
            ..Self::default()
        }
    }

    /// Replaces `result` with the triangles of `outline`.
    ///
    /// # Errors
    /// If a point is not finite or a limit of [`Outline`] is passed, and under
    /// [`strict`](TriangulationOptions::strict) if the outline needs repair. Then `result` is left
    /// as it was.
    pub fn triangulate_into(
        &mut self,
        outline: &Outline,
        result: &mut Triangulation,
    ) -> Result<(), TriangulationError> {
        if let [ring] = &outline.rings[..]
            && ring.len() <= Outline::MAX_POINTS
            && fan::try_cut(without_closing_points(ring), result)
        {
            keep_points(outline, result);
        } else {
            outline.check_numbers()?;
            if let Err(defect) = self.cut(outline, |_| true, result) {
                self.repair(outline, defect, result)?;
            }
        }
        if self.options.delaunay {
            self.flipper.run(result);
        }
        Ok(())
    }

    /// Cuts an outline of finite points as it stands, and returns whether `accept` took its walls.
    /// `result` changes only if so. A lone ring that does not touch itself is always taken.
    fn cut(
        &mut self,
        outline: &Outline,
        accept: impl Fn(Walls) -> bool,
        result: &mut Triangulation,
    ) -> Result<bool, Defect> {
        self.walls = Walls::default();
        let is_cut = match &outline.rings[..] {
            [ring] => self.try_lone_ring(without_closing_points(ring), result)?,
            _ => false,
        };
        if !is_cut {
            let ears;
            (ears, self.walls) = self.sweep.run(outline)?;
            if !accept(self.walls) {
                return Ok(false);
            }
            ears.copy_to(result);
        }
        keep_points(outline, result);
        Ok(true)
    }

    /// Tries the routes that need no sweep. On success, has set the triangles and twins of `result`.
    #[inline]
    fn try_lone_ring(&mut self, ring: &[Vec2], result: &mut Triangulation) -> Result<bool, Defect> {
        if ring.len() < 3 {
            return Ok(false);
        }
        if !self.monotone.try_cut(ring, &mut self.ears) {
            if ring.len() <= scan::MOST_POINTS {
                return Ok(scan::try_cut(ring, result));
            }
            if !self.star.try_cut(ring, &mut self.sweep, &mut self.ears)? {
                return Ok(false);
            }
        }
        self.ears.copy_to(result);
        Ok(true)
    }
}

/// Completes a `result` whose triangles index the points of `outline` as they stand.
#[inline]
fn keep_points(outline: &Outline, result: &mut Triangulation) {
    result.vertices.clear();
    if outline.rings.len() > 1 {
        result.vertices.reserve(outline.point_count());
    }
    for ring in &outline.rings {
        result.vertices.extend_from_slice(ring);
    }
    result.repaired = None;
}

impl Outline {
    /// Cuts this outline into triangles, repairing it if need be.
    ///
    /// For other options, or to reuse buffers, use a [`Triangulator`].
    ///
    /// ```
    /// use bevy_triangulation::{Outline, Vec2};
    ///
    /// let square = Outline::new([Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y]);
    /// assert_eq!(square.triangulate()?.triangles().len(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If a point is not finite, or [`MAX_POINTS`](Self::MAX_POINTS) or
    /// [`MAX_CROSSINGS`](Self::MAX_CROSSINGS) is passed.
    #[doc(alias("tessellate", "earcut", "ear_clipping"))]
    pub fn triangulate(&self) -> Result<Triangulation, TriangulationError> {
        let mut result = Triangulation::default();
        Triangulator::default().triangulate_into(self, &mut result)?;
        Ok(result)
    }
}

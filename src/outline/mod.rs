//! Rings of points, and the rule that says what they fill.

pub(crate) mod boundary;
mod curves;
mod grid;
#[cfg(test)]
mod grid_tests;
#[cfg(any(feature = "files", feature = "image"))]
pub(crate) mod mask;
mod point_tree;
mod primitives;
mod simplify;
#[cfg(test)]
mod tests;

#[cfg(feature = "plugin")]
use bevy::reflect::{Reflect, std_traits::ReflectDefault};
use bevy_math::{Rect, Vec2};

use crate::error::TriangulationError;
use crate::predicates::{orient, precedes};

/// A shape given by closed rings of points.
///
/// Rings may wind either way, repeat points and touch each other. They close by themselves.
///
/// ```
/// use bevy_triangulation::{Outline, Vec2};
///
/// let square = |half: f32| [Vec2::X, Vec2::Y, -Vec2::X, -Vec2::Y].map(|corner| corner * half);
/// let frame = Outline::new(square(2.0)).with_hole(square(1.0));
/// assert_eq!(frame.triangulate()?.area(), 6.0);
/// # Ok::<(), bevy_triangulation::TriangulationError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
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
#[doc(alias("polygon", "contour", "shape"))]
pub struct Outline {
    /// The rings. Under the default fill rule the first is the outer ring and the rest are holes.
    pub rings: Vec<Vec<Vec2>>,
    /// What the rings fill.
    pub fill_rule: FillRule,
}

/// A second name for [`Outline`]. In a game the first is ambiguous, as Bevy's UI has one too.
pub type Outline2d = Outline;

/// Which points the rings of an [`Outline`] fill.
///
/// ```
/// use bevy_triangulation::{FillRule, Outline, Vec2};
///
/// let diamond = |size: f32| [Vec2::X, Vec2::Y, -Vec2::X, -Vec2::Y].map(|corner| corner * size);
/// let lake_with_island = Outline::from_rings([diamond(3.0), diamond(2.0), diamond(1.0)]);
/// assert!(!lake_with_island.contains(Vec2::ZERO));
/// assert!(lake_with_island.with_fill_rule(FillRule::EvenOdd).contains(Vec2::ZERO));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serialize", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(
    feature = "plugin",
    derive(Reflect),
    reflect(Clone, Debug, Default, PartialEq)
)]
#[non_exhaustive]
#[doc(alias("winding", "even-odd", "nonzero"))]
pub enum FillRule {
    /// Inside the first ring and inside no other, a ring's inside being where it winds non-zero.
    /// Holes may overlap each other or stick out.
    #[default]
    OuterLessHoles,
    /// Where all the rings together wind an odd number of times.
    EvenOdd,
    /// Where all the rings together do not wind zero times.
    NonZero,
}

impl Outline {
    /// The most points that an outline may have.
    pub const MAX_POINTS: usize = 8_000_000;

    /// The most crossings that repair, a boolean operation or an offset will resolve.
    pub const MAX_CROSSINGS: usize = 500_000;

    /// An outline of one ring.
    pub fn new(ring: impl IntoIterator<Item = Vec2>) -> Self {
        Self::from_rings([ring])
    }

    /// An outline of any number of rings, under the default fill rule.
    pub fn from_rings(rings: impl IntoIterator<Item = impl IntoIterator<Item = Vec2>>) -> Self {
        Self {
            rings: rings.into_iter().map(Vec::from_iter).collect(),
            fill_rule: FillRule::default(),
        }
    }

    /// Adds a ring, which under the default fill rule is a hole wherever it lies.
    ///
    /// Under the other rules, which a boolean operation or an offset may give, it can also add
    /// area. [`difference`](Self::difference) never does.
    #[must_use]
    pub fn with_hole(mut self, ring: impl IntoIterator<Item = Vec2>) -> Self {
        if self.rings.is_empty() && self.fill_rule == FillRule::OuterLessHoles {
            self.rings.push(Vec::new());
        }
        self.rings.push(Vec::from_iter(ring));
        self
    }

    /// Sets the fill rule.
    #[must_use]
    pub fn with_fill_rule(mut self, fill_rule: FillRule) -> Self {
        self.fill_rule = fill_rule;
        self
    }

    /// A copy with every point moved by `map`.
    #[must_use]
    pub fn map_points(&self, mut map: impl FnMut(Vec2) -> Vec2) -> Self {
        let mut moved = self.clone();
        for point in moved.rings.iter_mut().flatten() {
            *point = map(*point);
        }
        moved
    }

    /// Every point, ring after ring.
    pub fn points(&self) -> impl Iterator<Item = Vec2> + Clone + '_ {
        self.rings.iter().flatten().copied()
    }

    /// The number of points in all rings.
    pub fn point_count(&self) -> usize {
        self.rings.iter().map(Vec::len).sum()
    }

    /// The smallest rectangle around the finite points, if there are any.
    pub fn bounds(&self) -> Option<Rect> {
        let mut points = self.points().filter(|point| point.is_finite());
        let first = points.next()?;
        Some(
            points.fold(Rect::from_corners(first, first), |bounds, point| {
                bounds.union_point(point)
            }),
        )
    }

    /// Whether `point` is filled, in time linear in the number of points.
    ///
    /// The answer is exact. A point on an edge may count as either side.
    /// For many queries use [`DualTree::locate`](crate::DualTree::locate).
    #[doc(alias = "point_in_polygon")]
    pub fn contains(&self, point: Vec2) -> bool {
        let mut windings = self.rings.iter().map(|ring| winding(ring, point));
        match self.fill_rule {
            FillRule::OuterLessHoles => {
                windings.next().is_some_and(|outer| outer != 0) && windings.all(|hole| hole == 0)
            }
            FillRule::EvenOdd => windings.sum::<i64>() % 2 != 0,
            FillRule::NonZero => windings.sum::<i64>() != 0,
        }
    }

    /// Refuses what nothing can be built from: too many points, or one that is not finite.
    pub(crate) fn check_numbers(&self) -> Result<(), TriangulationError> {
        if self.point_count() > Self::MAX_POINTS {
            return Err(TriangulationError::TooManyPoints {
                limit: Self::MAX_POINTS,
            });
        }
        // Adding one to an exponent of all ones, as only infinity and NaN have, carries into the
        // sign. No early exit, so that the common case vectorises.
        const EXPONENTS: u64 = 0x7f80_0000_7f80_0000;
        const ONES: u64 = 0x0080_0000_0080_0000;
        let bits = |point: &Vec2| u64::from(point.x.to_bits()) | u64::from(point.y.to_bits()) << 32;
        for (ring, points) in self.rings.iter().enumerate() {
            let sums = points.iter().map(|point| (bits(point) & EXPONENTS) + ONES);
            if sums.fold(0, |all, sum| all | sum) & !EXPONENTS != 0
                && let Some(index) = points.iter().position(|point| !point.is_finite())
            {
                let point = points[index];
                return Err(TriangulationError::NotFinite { ring, index, point });
            }
        }
        Ok(())
    }
}

/// Each item of a closed ring with the one after it.
pub(crate) fn ring_edges<T: Copy>(ring: &[T]) -> impl Iterator<Item = (T, T)> + Clone + '_ {
    let ends = ring.iter().skip(1).chain(ring.first());
    ring.iter().copied().zip(ends.copied())
}

/// How many times `ring` winds counter-clockwise around `point`.
pub(crate) fn winding(ring: &[Vec2], point: Vec2) -> i64 {
    ring_edges(ring)
        .map(
            |(from, to)| match (precedes(point, from), precedes(point, to)) {
                (false, true) => i64::from(orient(from, to, point) >= 0.0),
                (true, false) => -i64::from(orient(to, from, point) >= 0.0),
                _ => 0,
            },
        )
        .sum()
}

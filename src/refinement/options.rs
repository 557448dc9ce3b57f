//! What to ask of refinement, and what cannot be asked.

#[cfg(feature = "plugin")]
use bevy::reflect::{Reflect, std_traits::ReflectDefault};
use bevy_math::Vec2;
use thiserror::Error;

use crate::outline::Outline;

/// How [`Triangulation::refine`](crate::Triangulation::refine) makes a mesh finer. The default
/// adds nothing.
///
/// ```
/// use bevy_triangulation::{Outline, Refinement, Vec2};
///
/// let mut mesh = Outline::new([Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y]).triangulate()?;
/// mesh.refine(&Refinement::default().with_max_area(0.1))?;
/// assert!(mesh.triangles().len() >= 10);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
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
#[doc(alias = "subdivision", alias = "quality")]
pub struct Refinement {
    /// The smallest angle wanted, from 0 to [`MAX_ANGLE_DEGREES`](Self::MAX_ANGLE_DEGREES).
    /// 25 suits most uses.
    pub min_angle_degrees: f32,
    /// The largest area of a triangle.
    pub max_area: Option<f32>,
    /// Points to become vertices. One within two `f32` steps of a wall joins that wall, and one
    /// further outside is left out.
    pub points: Vec<Vec2>,
    /// Segments that no triangle may cross, such as a ridge or the side of a road. They may cross
    /// each other, and are clipped to the region.
    pub edges: Vec<[Vec2; 2]>,
    /// The most vertices to add besides those given: a million by default. The total never passes
    /// [`Outline::MAX_POINTS`] on their account.
    pub max_added_points: usize,
}

impl Default for Refinement {
    fn default() -> Self {
        Self {
            min_angle_degrees: 0.0,
            max_area: None,
            points: Vec::new(),
            edges: Vec::new(),
            max_added_points: 1_000_000,
        }
    }
}

impl Refinement {
    /// Beyond this, new points make thin triangles faster than they remove them.
    pub const MAX_ANGLE_DEGREES: f32 = 34.0;

    /// Sets [`min_angle_degrees`](Self::min_angle_degrees).
    #[must_use]
    pub fn with_min_angle_degrees(mut self, degrees: f32) -> Self {
        self.min_angle_degrees = degrees;
        self
    }

    /// Sets [`max_area`](Self::max_area).
    #[must_use]
    pub fn with_max_area(mut self, area: impl Into<Option<f32>>) -> Self {
        self.max_area = area.into();
        self
    }

    /// Adds to [`points`](Self::points).
    #[must_use]
    pub fn with_points(mut self, points: impl IntoIterator<Item = Vec2>) -> Self {
        self.points.extend(points);
        self
    }

    /// Adds to [`edges`](Self::edges).
    #[must_use]
    pub fn with_edges(mut self, edges: impl IntoIterator<Item = [Vec2; 2]>) -> Self {
        self.edges.extend(edges);
        self
    }

    /// Sets [`max_added_points`](Self::max_added_points).
    #[must_use]
    pub fn with_max_added_points(mut self, most: usize) -> Self {
        self.max_added_points = most;
        self
    }

    pub(crate) fn check(&self) -> Result<(), RefinementError> {
        if !(0.0..=Self::MAX_ANGLE_DEGREES).contains(&self.min_angle_degrees) {
            return Err(RefinementError::MinAngle(self.min_angle_degrees));
        }
        if let Some(area) = self.max_area.filter(|area| area.is_nan() || *area <= 0.0) {
            return Err(RefinementError::MaxArea(area));
        }
        if self.points.len() + 2 * self.edges.len() > Outline::MAX_POINTS {
            return Err(RefinementError::TooManyPoints);
        }
        if let Some(index) = self.points.iter().position(|point| !point.is_finite()) {
            return Err(RefinementError::PointNotFinite(index));
        }
        let is_broken = |[from, to]: &[Vec2; 2]| !from.is_finite() || !to.is_finite();
        match self.edges.iter().position(is_broken) {
            Some(index) => Err(RefinementError::EdgeNotFinite(index)),
            None => Ok(()),
        }
    }
}

/// Why a [`Refinement`] was refused.
#[derive(Clone, Copy, Debug, Error, PartialEq)]
#[non_exhaustive]
pub enum RefinementError {
    /// The smallest angle is out of range.
    #[error("the smallest angle must be from 0 to {most} degrees, not {0}", most = Refinement::MAX_ANGLE_DEGREES)]
    MinAngle(f32),
    /// The largest area is not above zero.
    #[error("the largest area must be above zero, not {0}")]
    MaxArea(f32),
    /// The point of this index is NaN or infinite.
    #[error("inner point {0} is not finite")]
    PointNotFinite(usize),
    /// An end of the edge of this index is NaN or infinite.
    #[error("inner edge {0} is not finite")]
    EdgeNotFinite(usize),
    /// There are more than [`Outline::MAX_POINTS`] points and ends of edges.
    #[error(
        "there are more than the limit of {} inner points",
        Outline::MAX_POINTS
    )]
    TooManyPoints,
}

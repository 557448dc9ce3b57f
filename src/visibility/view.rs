//! Where an eye is, and how far and wide it looks.

use std::f32::consts::TAU;

use bevy_math::Vec2;
use thiserror::Error;

/// An eye, with an optional range and view cone. A [`Vec2`] converts to a view without limits.
///
/// ```
/// use bevy_triangulation::{Vec2, visibility::View};
///
/// let camera = View::new(Vec2::ZERO).with_range(12.0).with_cone(Vec2::X, 90_f32.to_radians());
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serialize", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "plugin", derive(bevy::reflect::Reflect))]
#[non_exhaustive]
#[doc(alias = "cone")]
pub struct View {
    /// Where the eye is: on the floor, on a wall or on a corner.
    pub eye: Vec2,
    /// How far it sees. The circle is taken as a polygon of 128 sides inside it, which falls short
    /// by at most 0.031%.
    pub range: Option<f32>,
    /// The direction of the middle of the cone, of any length but zero.
    pub facing: Vec2,
    /// The full width of the cone, in radians. From [`TAU`] up the eye sees all around.
    pub angle: f32,
}

impl View {
    /// A view all around, as far as the walls.
    pub const fn new(eye: Vec2) -> Self {
        Self {
            eye,
            range: None,
            facing: Vec2::X,
            angle: TAU,
        }
    }

    /// Sets how far the eye sees.
    #[must_use]
    pub fn with_range(mut self, range: impl Into<Option<f32>>) -> Self {
        self.range = range.into();
        self
    }

    /// Narrows the view to `angle` radians, half on each side of `facing`.
    #[must_use]
    pub const fn with_cone(mut self, facing: Vec2, angle: f32) -> Self {
        self.facing = facing;
        self.angle = angle;
        self
    }
}

impl From<Vec2> for View {
    fn from(eye: Vec2) -> Self {
        Self::new(eye)
    }
}

impl From<&Vec2> for View {
    fn from(eye: &Vec2) -> Self {
        Self::new(*eye)
    }
}

impl From<&Self> for View {
    fn from(view: &Self) -> Self {
        *view
    }
}

/// Why a question about sight has no answer.
#[derive(Clone, Copy, Debug, Error, PartialEq)]
#[non_exhaustive]
pub enum SightError {
    /// A coordinate of an eye is NaN or infinite.
    #[error("the eye's position is not finite: {eye}")]
    #[non_exhaustive]
    NotFinite {
        /// The position as given.
        eye: Vec2,
    },
    /// The eye is inside a wall or outside the level.
    #[error("the eye at {eye} is not on the floor")]
    #[non_exhaustive]
    Outside {
        /// The position as given.
        eye: Vec2,
    },
    /// A range is negative or NaN.
    #[error("the sight range must be zero or more, but is {range}")]
    #[non_exhaustive]
    BadRange {
        /// The range as given.
        range: f32,
    },
    /// A cone's angle is negative or NaN, or its direction is zero or not finite.
    #[error("a view cone needs a direction and an angle of zero or more, not {facing} and {angle}")]
    #[non_exhaustive]
    BadCone {
        /// The direction as given.
        facing: Vec2,
        /// The angle as given.
        angle: f32,
    },
    /// A solver with a sight range was stopped before it had found what is in reach.
    #[error("the solver was stopped before it had a first answer")]
    Stopped,
}

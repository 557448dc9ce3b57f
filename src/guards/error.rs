//! Why guards could not be planned.

use thiserror::Error;

use crate::error::TriangulationError;
use crate::visibility::SightError;

/// Why a question about guards, patrols, hiding or fog has no answer.
#[derive(Clone, Debug, Error, PartialEq)]
#[non_exhaustive]
pub enum GuardError {
    /// A range, a cone or a pinned guard cannot be used.
    #[error(transparent)]
    Sight(#[from] SightError),
    /// A number cannot be used.
    #[error("the {name} must be {expected}, but is {value}")]
    #[non_exhaustive]
    OutOfRange {
        /// What the number stands for.
        name: &'static str,
        /// What it may be.
        expected: &'static str,
        /// The number as given.
        value: f32,
    },
    /// An outline was refused.
    #[error("cannot work out {name}: {source}")]
    #[non_exhaustive]
    Region {
        /// What the outline stands for.
        name: &'static str,
        /// What is wrong with it.
        source: TriangulationError,
    },
    /// The allowed regions, the distance from walls or the walker's size leave no place for a guard.
    #[error(
        "there is nowhere for a guard to stand: no floor is allowed and far enough from the walls"
    )]
    NowhereToStand,
    /// The range or the cone is far too small for the level.
    #[error("guards of this range and angle see so little that it would take over {limit} of them")]
    #[non_exhaustive]
    TooManyGuards {
        /// The most guards that are planned.
        limit: usize,
    },
    /// A patrol was asked for with [`Goal::Count`](super::Goal::Count).
    #[error("a patrol needs everything or a share as its goal, not a number of guards")]
    PatrolForCount,
    /// The caller asked to stop before there was any answer.
    #[error("the planner was stopped before it had a first answer")]
    Stopped,
}

impl GuardError {
    /// Names the outline that a failed operation was about.
    pub(super) fn region(name: &'static str) -> impl Fn(TriangulationError) -> Self + Copy {
        move |source| Self::Region { name, source }
    }

    /// Refuses `value` unless it `is_usable`.
    pub(super) fn unless(
        is_usable: bool,
        name: &'static str,
        expected: &'static str,
        value: f32,
    ) -> Result<(), Self> {
        is_usable.then_some(()).ok_or(Self::OutOfRange {
            name,
            expected,
            value,
        })
    }

    /// Refuses a distance that is negative or not finite.
    pub(super) fn unless_distance(name: &'static str, value: f32) -> Result<(), Self> {
        let is_usable = (0.0..=f32::MAX).contains(&value);
        Self::unless(is_usable, name, "finite and zero or more", value)
    }
}

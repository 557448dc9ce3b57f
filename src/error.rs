//! What can be wrong with an outline.

use bevy_math::Vec2;
use thiserror::Error;

/// Why an outline was refused.
///
/// ```
/// use bevy_triangulation::{Outline, TriangulationError, Vec2};
///
/// let error = Outline::new([Vec2::ZERO, Vec2::X, Vec2::NAN]).triangulate().unwrap_err();
/// assert!(matches!(error, TriangulationError::NotFinite { ring: 0, index: 2, .. }));
/// ```
#[derive(Clone, Debug, Error, PartialEq)]
#[non_exhaustive]
pub enum TriangulationError {
    /// A coordinate is NaN or infinite.
    #[error("point {index} of ring {ring} is not finite: {point}")]
    #[non_exhaustive]
    NotFinite {
        /// Index into [`Outline::rings`](crate::Outline::rings).
        ring: usize,
        /// Index into that ring.
        index: usize,
        /// The point as given.
        point: Vec2,
    },
    /// The outline has more than [`Outline::MAX_POINTS`](crate::Outline::MAX_POINTS) points.
    #[error("the outline has more than the limit of {limit} points")]
    #[non_exhaustive]
    TooManyPoints {
        /// The most points allowed.
        limit: usize,
    },
    /// The edges cross more than [`Outline::MAX_CROSSINGS`](crate::Outline::MAX_CROSSINGS) times.
    #[error("the edges cross more than the limit of {limit} times; one crossing is near {place}")]
    #[non_exhaustive]
    TooManyCrossings {
        /// The most crossings allowed.
        limit: usize,
        /// Near the crossing that passed the limit.
        place: Vec2,
    },
    /// Hundreds of edges cross each other within a few `f32` steps along their whole length, and
    /// all border the region. Rounding their crossings would take seconds.
    #[error("too many edges cross and nearly coincide near {place}; remove the duplicated ones")]
    #[non_exhaustive]
    TooTangled {
        /// A point among those edges.
        place: Vec2,
    },
    /// A distance or tolerance cannot be used.
    #[error("the {name} is out of range: {value}")]
    #[non_exhaustive]
    OutOfRange {
        /// What the number stands for.
        name: &'static str,
        /// The number as given.
        value: f32,
    },
    /// The outline needs repair, which [`strict`](crate::TriangulationOptions::strict) forbids.
    #[error(transparent)]
    Defect(#[from] Defect),
}

impl TriangulationError {
    /// Where the fault is, if it has a finite place.
    pub fn place(&self) -> Option<Vec2> {
        match self {
            Self::Defect(defect) => Some(defect.place()),
            Self::TooManyCrossings { place, .. } | Self::TooTangled { place } => Some(*place),
            _ => None,
        }
    }
}

/// Why an outline needs repair. Of several defects, one is reported.
#[derive(Clone, Copy, Debug, Error, PartialEq)]
#[non_exhaustive]
pub enum Defect {
    /// Two edges cross.
    #[error("{} crosses {} at {place}", edges[0], edges[1])]
    #[non_exhaustive]
    Crossing {
        /// The two edges, in the outline's order.
        edges: [EdgeId; 2],
        /// Where they cross.
        place: Vec2,
    },
    /// Two edges run along each other.
    #[error("{} runs along {} from {place}", edges[0], edges[1])]
    #[non_exhaustive]
    Overlap {
        /// The two edges, in the outline's order.
        edges: [EdgeId; 2],
        /// One end of the part that they share.
        place: Vec2,
    },
    /// Part of a ring does not border the filled region: a hole outside the outer ring or inside
    /// another hole, or a loop that winds twice.
    #[error("ring {ring} does not border the filled region at {place}: it is outside, or nested")]
    #[non_exhaustive]
    MisplacedRing {
        /// Index into [`Outline::rings`](crate::Outline::rings).
        ring: usize,
        /// A point of that ring where the misplaced part starts.
        place: Vec2,
    },
}

impl Defect {
    /// Where the defect is.
    pub fn place(&self) -> Vec2 {
        match *self {
            Self::Crossing { place, .. }
            | Self::Overlap { place, .. }
            | Self::MisplacedRing { place, .. } => place,
        }
    }
}

/// An edge of an outline: from one point of a ring to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct EdgeId {
    /// Index into [`Outline::rings`](crate::Outline::rings).
    pub ring: usize,
    /// Index into that ring of the point where the edge starts.
    pub start: usize,
}

impl std::fmt::Display for EdgeId {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "edge {} of ring {}", self.start, self.ring)
    }
}

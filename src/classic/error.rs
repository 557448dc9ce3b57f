//! The conditions that an algorithm's input can fail.

use bevy_math::Vec2;
use thiserror::Error;

use crate::error::TriangulationError;

/// Which of an algorithm's conditions an outline fails. A vertex is an index among all its points.
#[derive(Clone, Debug, Error, PartialEq)]
#[non_exhaustive]
pub enum ClassicError {
    /// No algorithm takes this outline.
    #[error(transparent)]
    Outline(#[from] TriangulationError),
    /// More than one ring has an area.
    #[error("the polygon must be one ring without holes, but ring {ring} starts at {place}")]
    #[non_exhaustive]
    SeveralRings {
        /// The second such ring.
        ring: usize,
        /// Its first point.
        place: Vec2,
    },
    /// The points are all on one line, so they are no [`SimplePolygon`](super::SimplePolygon).
    #[error("the polygon has no area: its points are all on one line")]
    NoArea,
    /// The ring crosses or touches itself.
    #[error(
        "the polygon is not simple: the edges from vertices {} and {} meet at {place}",
        edges[0], edges[1]
    )]
    #[non_exhaustive]
    NotSimple {
        /// The vertices where the two edges start.
        edges: [usize; 2],
        /// A point of both.
        place: Vec2,
    },
    /// An inner angle is more than 180°.
    #[error("the polygon is not convex: vertex {vertex} at {place} is reflex")]
    #[non_exhaustive]
    NotConvex {
        /// A reflex vertex.
        vertex: usize,
        /// Its position.
        place: Vec2,
    },
    /// Some vertical line crosses the boundary more than twice.
    #[error("the polygon is not monotone in x: it turns back at vertex {vertex}, at {place}")]
    #[non_exhaustive]
    NotMonotone {
        /// A vertex where the boundary turns back, other than the leftmost and the rightmost.
        vertex: usize,
        /// Its position.
        place: Vec2,
    },
    /// The polygon is monotone, but neither of its chains is a single edge.
    #[error("the polygon is not a mountain: no single edge joins its left and right ends")]
    NotMountain,
    /// A quadratic algorithm would run for minutes or more.
    #[error("the polygon's {vertices} vertices are over this algorithm's limit of {limit}")]
    #[non_exhaustive]
    TooLarge {
        /// How many vertices the polygon has.
        vertices: usize,
        /// The most that the algorithm takes of a polygon like it.
        limit: usize,
    },
}

impl ClassicError {
    /// Where the fault is, if it has a finite place.
    pub fn place(&self) -> Option<Vec2> {
        match self {
            Self::Outline(error) => error.place(),
            Self::SeveralRings { place, .. }
            | Self::NotSimple { place, .. }
            | Self::NotConvex { place, .. }
            | Self::NotMonotone { place, .. } => Some(*place),
            Self::NoArea | Self::NotMountain | Self::TooLarge { .. } => None,
        }
    }
}

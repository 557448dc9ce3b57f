//! Where the guards stand, and what they see.

use bevy_math::Vec2;

use crate::outline::Outline;
use crate::visibility::{Coverage, View};

/// The answer of a [`GuardSolver`](super::GuardSolver) or [`GuardPlanner`](super::GuardPlanner).
#[derive(Clone, Debug, PartialEq)]
pub struct Placement {
    guards: Vec<Vec2>,
    views: Vec<View>,
    lower_bound: usize,
    coverage: Coverage,
    /// `None` if it is all that the guards miss.
    unreachable: Option<Outline>,
}

impl Placement {
    pub(super) fn new(
        views: Vec<View>,
        lower_bound: usize,
        coverage: Coverage,
        unreachable: Option<Outline>,
    ) -> Self {
        Self {
            guards: views.iter().map(|view| view.eye).collect(),
            views,
            lower_bound,
            coverage,
            unreachable,
        }
    }

    /// The pinned guards as given, then the added ones. A `GuardSolver` adds them in the order of
    /// the vertices.
    pub fn guards(&self) -> &[Vec2] {
        &self.guards
    }

    /// The same guards, each with its range, facing and cone.
    pub fn views(&self) -> &[View] {
        &self.views
    }

    /// It is proven that the pinned guards and guards of the kind asked for must be at least this
    /// many. For guards on vertices it is often exact; guards that may stand anywhere can be fewer.
    pub fn lower_bound(&self) -> usize {
        self.lower_bound
    }

    /// Whether the number of guards meets the lower bound.
    pub fn is_optimal(&self) -> bool {
        self.guards.len() == self.lower_bound
    }

    /// What was to be seen, but is out of sight or range of the pinned guards and of the places
    /// where others may stand. It is not worked out for [`Goal::Count`](super::Goal::Count).
    pub fn unreachable(&self) -> &Outline {
        let all_missed = self.coverage.blind_spots();
        self.unreachable.as_ref().unwrap_or(all_missed)
    }

    /// What the guards see of the level, or of its [`watched`](super::GuardPlanner::watched) part.
    pub fn coverage(&self) -> &Coverage {
        &self.coverage
    }
}

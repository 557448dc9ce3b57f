//! The settings of the search for the fewest guards, and its result.

use std::ops::ControlFlow;

use bevy_math::Vec2;

use super::Progress;
use super::duties::Duties;
use super::meter::Meter;
use super::search::Search;
use crate::dual::DualTree;
use crate::outline::Outline;
use crate::visibility::{Coverage, SightError};

/// Searches for the fewest guards on vertices that see a whole level.
///
/// Whenever it stops, its answer sees everything that is in reach. Without a range it adds no more
/// guards than [`ThreeColoring`](super::ThreeColoring) places. The same level and settings give the
/// same answer on every machine.
///
/// ```
/// use bevy_math::primitives::Rectangle;
/// use bevy_triangulation::guards::GuardSolver;
/// use bevy_triangulation::visibility::Coverage;
/// use bevy_triangulation::{DualTree, Outline, Vec2};
///
/// let pillar = [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y];
/// let room = Outline::from(Rectangle::new(10.0, 10.0)).with_hole(pillar);
/// let dual = DualTree::new(&room.triangulate()?);
///
/// let placement = GuardSolver::default().solve(&dual)?;
/// assert_eq!(placement.guards().len(), 2);
/// assert!(placement.is_optimal());
/// assert!(Coverage::new(&dual, placement.guards())?.is_complete());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct GuardSolver {
    /// Guards that every answer keeps. They may stand anywhere; one off the floor sees nothing.
    pub pinned: Vec<Vec2>,
    /// How far each guard sees, as in [`View::range`](crate::visibility::View::range).
    pub range: Option<f32>,
    /// The most steps to take. They are counted, not timed, so that answers can be repeated.
    /// Finding what the pinned guards see and what is in range counts, but is always finished.
    pub budget: u64,
}

impl Default for GuardSolver {
    fn default() -> Self {
        Self {
            pinned: Vec::new(),
            range: None,
            budget: Self::DEFAULT_BUDGET,
        }
    }
}

impl GuardSolver {
    /// A few seconds of work. Most levels are solved with a small part of it.
    pub const DEFAULT_BUDGET: u64 = 1_000_000_000;

    /// Sets the guards that every answer keeps.
    #[must_use]
    pub fn with_pinned(mut self, pinned: impl IntoIterator<Item = Vec2>) -> Self {
        self.pinned = Vec::from_iter(pinned);
        self
    }

    /// Sets how far each guard sees.
    #[must_use]
    pub fn with_range(mut self, range: impl Into<Option<f32>>) -> Self {
        self.range = range.into();
        self
    }

    /// Sets the most steps to take.
    #[must_use]
    pub fn with_budget(mut self, budget: u64) -> Self {
        self.budget = budget;
        self
    }

    /// Searches until the answer is proven to be the best, or the budget is spent.
    ///
    /// # Errors
    /// If the range is negative or NaN, or a pinned guard's position is not finite.
    pub fn solve(&self, dual: &DualTree) -> Result<Placement, SightError> {
        self.solve_with(dual, |_| ControlFlow::Continue(()))
    }

    /// As [`solve`](Self::solve), and calls `report` about every millisecond and at the end.
    /// Once that returns `Break`, the search ends with the best answer so far.
    ///
    /// # Errors
    /// Also [`SightError::Stopped`], if there is a range and it is stopped before its first answer.
    pub fn solve_with(
        &self,
        dual: &DualTree,
        report: impl FnMut(Progress) -> ControlFlow<()>,
    ) -> Result<Placement, SightError> {
        self.solve_sharing(dual, report, None)
    }

    /// As [`solve_with`](Self::solve_with), and hands each better answer on the way to `share`.
    pub(crate) fn solve_sharing(
        &self,
        dual: &DualTree,
        mut report: impl FnMut(Progress) -> ControlFlow<()>,
        share: Option<&dyn Fn(Placement)>,
    ) -> Result<Placement, SightError> {
        let mut meter = Meter::new(self.budget, &mut report);
        let (duties, coverage) = Duties::new(dual, self, &mut meter)?;
        let placement = |chosen: &[u32], lower_bound| {
            let added = chosen
                .iter()
                .map(|&vertex| duties.mesh.vertices()[vertex as usize]);
            Placement {
                guards: self.pinned.iter().copied().chain(added).collect(),
                lower_bound,
                coverage: coverage.clone(),
            }
        };
        let chosen = Search::new(&duties, self.pinned.len(), &mut meter).run(|chosen, progress| {
            if let Some(share) = share {
                share(placement(chosen, progress.lower_bound));
            }
        });
        Ok(placement(&chosen, meter.progress.lower_bound))
    }
}

/// The answer of a [`GuardSolver`].
#[derive(Clone, Debug, PartialEq)]
pub struct Placement {
    guards: Vec<Vec2>,
    lower_bound: usize,
    coverage: Coverage,
}

impl Placement {
    /// The pinned guards as given, then the added ones in the order of the vertices.
    pub fn guards(&self) -> &[Vec2] {
        &self.guards
    }

    /// It is proven that the pinned guards and guards on vertices must be at least this many.
    /// Guards that may stand anywhere can be fewer.
    pub fn lower_bound(&self) -> usize {
        self.lower_bound
    }

    /// Whether the number of guards meets the lower bound.
    pub fn is_optimal(&self) -> bool {
        self.guards.len() == self.lower_bound
    }

    /// What is out of range of every vertex and pinned guard that faces it. Without a range it has
    /// no rings.
    pub fn unreachable(&self) -> &Outline {
        self.coverage.blind_spots()
    }

    /// What the guards see, which is all but the [`unreachable`](Self::unreachable).
    pub fn coverage(&self) -> &Coverage {
        &self.coverage
    }
}

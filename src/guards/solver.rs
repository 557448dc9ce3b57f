//! The settings of the search for the fewest guards on vertices.

use std::ops::ControlFlow;

use bevy_math::Vec2;

use super::duties::Duties;
use super::meter::Meter;
use super::search::Search;
use super::{Placement, Progress};
use crate::dual::DualTree;
use crate::visibility::{Coverage, Reach, Shadows, SightError, View};

/// Searches for the fewest guards on vertices that see a whole level.
///
/// Whenever it stops, its answer sees everything that is in reach. Without a range it adds no more
/// guards than [`ThreeColoring`](super::ThreeColoring) places. The same level and settings give the
/// same answer on every machine. For guards that stand elsewhere, have cones or need not see
/// everything, there is [`GuardPlanner`](super::GuardPlanner).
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
#[doc(alias = "art gallery", alias = "set cover")]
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
        let reach = Reach::new(self.range)?;
        let view = |eye| View::new(eye).with_range(self.range);
        let pinned: Vec<View> = self.pinned.iter().copied().map(view).collect();
        let mesh = dual.triangulation();
        // Until there is a better answer, every vertex would have a guard.
        meter.pinned = pinned.len();
        meter.record(mesh.vertices().len(), 0);
        let mut dark = Shadows::everywhere(mesh);
        let (outside, work) = dark.light_views(dual, pinned.iter().copied())?;
        meter.spend_on_sight(work);
        let duties = Duties::new(dual, &mut dark, reach, &mut meter)?;
        let coverage = Coverage::of(&dark, outside);
        let placement = |chosen: &[u32], lower_bound| {
            let added = chosen.iter().map(|&v| view(mesh.vertices()[v as usize]));
            let views = pinned.iter().copied().chain(added).collect();
            Placement::new(views, lower_bound, coverage.clone(), None)
        };
        let chosen = Search::new(&duties, &mut meter).run(|chosen, progress| {
            if let Some(share) = share {
                share(placement(chosen, progress.lower_bound));
            }
        });
        Ok(placement(&chosen, meter.progress.lower_bound))
    }
}

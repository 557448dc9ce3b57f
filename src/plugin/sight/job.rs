//! One run of the solver, in the background.

use std::ops::ControlFlow;
use std::sync::Arc;

use bevy::prelude::*;

use super::{GuardMethod, Guarded};
use crate::dual::DualTree;
use crate::guards::{GuardError, GuardPlanner, GuardSolver, Placement, Progress, Stand};
use crate::plugin::job::{Job, Mailbox};

/// The most steps where there are no threads and the frame must wait: about a tenth of a second.
const INLINE_BUDGET: u64 = 20_000_000;

/// What the solver has to say since it was last asked.
#[derive(Default)]
pub(super) struct News {
    pub progress: Option<Progress>,
    pub placement: Option<Placement>,
    pub error: Option<GuardError>,
}

/// Dropping it stops the solver.
#[derive(Component, Deref)]
#[component(storage = "SparseSet", clone_behavior = Ignore)]
pub(super) struct SolverJob(Job<News>);

impl SolverJob {
    pub(super) fn start(level: Arc<DualTree>, settings: Guarded) -> Self {
        Self(Job::long("guard solver", move |mailbox: &Mailbox<News>| {
            let limit = if mailbox.holds_up_frame() {
                INLINE_BUDGET
            } else {
                u64::MAX
            };
            let report = |progress| {
                mailbox.post(|news| news.get_or_insert_default().progress = Some(progress));
                match mailbox.must_hurry() {
                    true => ControlFlow::Break(()),
                    false => ControlFlow::Continue(()),
                }
            };
            let share = |placement| {
                mailbox.post(|news| news.get_or_insert_default().placement = Some(placement))
            };
            let answer = match planner_for(&settings) {
                Some(mut planner) => {
                    planner.budget = planner.budget.min(limit);
                    planner.solve_in_stages(&level, report, share)
                }
                None => GuardSolver::default()
                    .with_pinned(settings.pinned.iter().copied())
                    .with_range(settings.range)
                    .with_budget(settings.budget.min(limit))
                    .solve_sharing(&level, report, Some(&share))
                    .map_err(|_| GuardError::Stopped),
            };
            match answer {
                Ok(placement) => share(placement),
                Err(GuardError::Stopped) => {}
                Err(error) => mailbox.post(|news| news.get_or_insert_default().error = Some(error)),
            }
        }))
    }
}

/// `None` if the plain solver will do, which knows no cones.
fn planner_for(settings: &Guarded) -> Option<GuardPlanner> {
    let planner = match settings.method {
        GuardMethod::Planned => settings.planner.clone(),
        _ if settings.pinned_views.is_empty() => return None,
        _ => (GuardPlanner::default().with_stand(Stand::Vertices))
            .with_range(settings.range)
            .with_budget(settings.budget),
    };
    Some(planner.with_pinned(settings.all_pinned()))
}

//! One run of the solver, in the background.

use std::ops::ControlFlow;
use std::sync::Arc;

use bevy::prelude::*;

use crate::dual::DualTree;
use crate::guards::{GuardSolver, Placement, Progress};
use crate::plugin::job::{Job, Mailbox};

/// The most steps where there are no threads and the frame must wait: about a tenth of a second.
const INLINE_BUDGET: u64 = 20_000_000;

/// What the solver has to say since it was last asked.
#[derive(Default)]
pub(super) struct News {
    pub progress: Option<Progress>,
    pub placement: Option<Placement>,
}

/// Dropping it stops the solver.
#[derive(Component, Deref)]
#[component(storage = "SparseSet", clone_behavior = Ignore)]
pub(super) struct SolverJob(Job<News>);

impl SolverJob {
    pub(super) fn start(level: Arc<DualTree>, mut solver: GuardSolver) -> Self {
        Self(Job::long("guard solver", move |mailbox: &Mailbox<News>| {
            if mailbox.holds_up_frame() {
                solver.budget = solver.budget.min(INLINE_BUDGET);
            }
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
            if let Ok(placement) = solver.solve_sharing(&level, report, Some(&share)) {
                share(placement);
            }
        }))
    }
}

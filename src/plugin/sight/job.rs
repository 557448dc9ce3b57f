//! One run of the solver, on a thread of its own.
//!
//! Bevy's task pools do not suit seconds of work. On a small machine the async pool has one thread,
//! so background triangulation would wait behind the very solver that it is about to make stale.
//! And without Bevy's `multi_threaded` feature a task runs inside the frame.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, PoisonError, Weak};

use bevy::prelude::*;

use crate::dual::DualTree;
use crate::guards::{GuardSolver, Placement, Progress};

/// The most steps where there are no threads and the frame must wait: about a tenth of a second.
const INLINE_BUDGET: u64 = 20_000_000;

/// What the solver has to say since it was last asked.
#[derive(Default)]
pub(super) struct News {
    pub progress: Option<Progress>,
    pub placement: Option<Placement>,
    pub ended: bool,
}

/// Dropping it stops the solver, which then has nowhere to send its news.
#[derive(Component)]
#[component(storage = "SparseSet", clone_behavior = Ignore)]
pub(super) struct SolverJob(Arc<Mutex<News>>);

impl SolverJob {
    pub(super) fn start(level: &Arc<DualTree>, solver: GuardSolver) -> Self {
        let job = Self(Arc::default());
        let outbox = || Outbox(Arc::downgrade(&job.0));
        let work = {
            let (level, solver, outbox) = (Arc::clone(level), solver.clone(), outbox());
            move || outbox.solve(&level, &solver)
        };
        if std::thread::Builder::new()
            .name("guard solver".into())
            .spawn(work)
            .is_err()
        {
            let budget = solver.budget.min(INLINE_BUDGET);
            outbox().solve(level, &solver.with_budget(budget));
        }
        job
    }

    pub(super) fn take_news(&self) -> News {
        std::mem::take(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

/// The solver's end of a job.
struct Outbox(Weak<Mutex<News>>);

impl Outbox {
    fn solve(self, level: &DualTree, solver: &GuardSolver) {
        let report = |progress| self.post(|news| news.progress = Some(progress));
        let share = |placement| _ = self.post(|news| news.placement = Some(placement));
        if let Ok(placement) = solver.solve_sharing(level, report, Some(&share)) {
            share(placement);
        }
    }

    fn post(&self, write: impl FnOnce(&mut News)) -> ControlFlow<()> {
        let Some(news) = self.0.upgrade() else {
            return ControlFlow::Break(());
        };
        write(&mut news.lock().unwrap_or_else(PoisonError::into_inner));
        ControlFlow::Continue(())
    }
}

impl Drop for Outbox {
    fn drop(&mut self) {
        _ = self.post(|news| news.ended = true);
    }
}

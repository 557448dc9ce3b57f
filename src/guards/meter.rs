//! Counts the solver's work, and tells the caller how it is going.

use std::ops::ControlFlow;

use super::parallel;

/// The steps between two reports, about a millisecond.
const REPORT_EVERY: u64 = 200_000;

/// The jobs that are shared out among the threads at a time. It does not depend on their number,
/// so neither does the place where the budget ends.
const BATCH: usize = 128;

/// How far a [`GuardSolver`](super::GuardSolver) or [`GuardPlanner`](super::GuardPlanner) has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The number of guards in the best answer so far, pinned ones included. Until a planner has
    /// an answer, it may be just those.
    pub guards: usize,
    /// No answer has fewer guards than this.
    pub lower_bound: usize,
    /// The steps taken.
    pub work: u64,
    /// The steps allowed.
    pub budget: u64,
}

impl Progress {
    /// The share of the budget that is spent, from 0 to 1. The solver ends early if it finds a proof.
    pub fn fraction(&self) -> f32 {
        (self.work as f32 / self.budget.max(1) as f32).min(1.0)
    }
}

pub(super) struct Meter<'a> {
    pub progress: Progress,
    /// The guards that every answer has besides those that a search adds.
    pub pinned: usize,
    pub threads: usize,
    listener: &'a mut dyn FnMut(Progress) -> ControlFlow<()>,
    next_report: u64,
    stopped: bool,
}

impl<'a> Meter<'a> {
    pub(super) fn new(
        budget: u64,
        listener: &'a mut dyn FnMut(Progress) -> ControlFlow<()>,
    ) -> Self {
        Self {
            progress: Progress {
                budget,
                ..Progress::default()
            },
            pinned: 0,
            threads: parallel::cores(),
            listener,
            next_report: REPORT_EVERY,
            stopped: false,
        }
    }

    /// A step is about what it takes to look at one entry of a table.
    pub(super) fn spend(&mut self, steps: usize) {
        self.progress.work += steps as u64;
        if self.progress.work >= self.next_report {
            self.report();
        }
    }

    /// Spends what the geometry counts as its steps, which are longer.
    pub(super) fn spend_on_sight(&mut self, steps: usize) {
        self.spend(sight_steps(steps));
    }

    /// Notes the size of the best answer and its bound, both without the pinned guards.
    pub(super) fn record(&mut self, added: usize, lower_bound: usize) {
        self.progress.guards = self.pinned + added;
        // A witness may lie in a sliver that the best answer is allowed to miss.
        self.progress.lower_bound = self.pinned + lower_bound.min(added);
    }

    /// Runs a search for another question, with a share of the steps that are left. The caller hears
    /// of its steps and can stop it, but hears nothing of its bound, and of its guards only if they
    /// are fewer than the best so far and `are_answers` to this question too.
    pub(super) fn for_a_part<T>(
        &mut self,
        share: f64,
        are_answers: bool,
        search: impl FnOnce(&mut Meter) -> T,
    ) -> T {
        let before = self.progress;
        let left = before.budget.saturating_sub(before.work);
        let (pinned, threads, stopped) = (self.pinned, self.threads, self.stopped);
        let mut pass_on = |progress: Progress| {
            self.progress.work = progress.work;
            if are_answers && progress.guards > pinned {
                self.progress.guards = self.progress.guards.min(progress.guards);
            }
            self.report();
            if self.stopped {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        };
        let budget = before.work.saturating_add((share * left as f64) as u64);
        let mut part = Meter {
            pinned,
            threads,
            stopped,
            ..Meter::new(budget, &mut pass_on)
        };
        part.progress.work = before.work;
        let result = search(&mut part);
        let work = part.progress.work;
        self.progress.work = work;
        result
    }

    /// Runs work that must be finished, even if the caller has asked to stop.
    pub(super) fn regardless<T>(&mut self, finish: impl FnOnce(&mut Meter) -> T) -> T {
        let mut go_on = |_| ControlFlow::Continue(());
        let mut part = Meter::new(u64::MAX, &mut go_on);
        (part.threads, part.progress.work) = (self.threads, self.progress.work);
        let result = finish(&mut part);
        self.progress.work = part.progress.work;
        result
    }

    /// The results of jobs 0 to `count`, worked out on all threads. Each job counts its steps.
    pub(super) fn map<T: Send>(
        &mut self,
        count: usize,
        job: impl Fn(usize, &mut usize) -> T + Sync,
    ) -> Vec<T> {
        let done = parallel::map(self.threads, count, |index| {
            let mut steps = 0;
            (job(index, &mut steps), steps)
        });
        self.spend(done.iter().map(|(_, steps)| steps).sum());
        done.into_iter().map(|(result, _)| result).collect()
    }

    /// As [`map`](Self::map), but leaves out the jobs that come after the deadline.
    pub(super) fn map_until<T: Send>(
        &mut self,
        deadline: u64,
        count: usize,
        job: impl Fn(usize, &mut usize) -> T + Sync,
    ) -> Vec<T> {
        let mut results = Vec::new();
        while results.len() < count && !self.is_past(deadline) {
            let first = results.len();
            let batch = BATCH.min(count - first);
            results.extend(self.map(batch, |index, steps| job(first + index, steps)));
        }
        results
    }

    pub(super) fn report(&mut self) {
        self.next_report = self.progress.work + REPORT_EVERY;
        self.stopped = self.stopped || (self.listener)(self.progress).is_break();
    }

    /// Whether the caller has asked to stop.
    pub(super) fn is_stopped(&self) -> bool {
        self.stopped
    }

    /// Whether the budget is used up, or the caller has asked to stop.
    pub(super) fn is_spent(&self) -> bool {
        self.stopped || self.progress.work >= self.progress.budget
    }

    /// The reading after this many more steps, or half of those that are left if that is less.
    pub(super) fn deadline(&self, steps: u64) -> u64 {
        let Progress { work, budget, .. } = self.progress;
        work + steps.min(budget.saturating_sub(work) / 2)
    }

    pub(super) fn is_past(&self, deadline: u64) -> bool {
        self.is_spent() || self.progress.work >= deadline
    }
}

/// The meter's steps for what the geometry counts as its own.
pub(super) fn sight_steps(steps: usize) -> usize {
    4 * steps + 50
}

//! Counts the solver's work, and tells the caller how it is going.

use std::ops::ControlFlow;

/// The steps between two reports, about a millisecond.
const REPORT_EVERY: u64 = 200_000;

/// How far a [`GuardSolver`](super::GuardSolver) has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The number of guards in the best answer so far, pinned ones included.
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
        self.spend(4 * steps + 50);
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

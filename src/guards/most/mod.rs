//! Guards that see enough of a level, or as much as a given number can.
//!
//! The search is steered by samples, a few thousand for each guard. Every answer is then measured by
//! exact geometry.

mod anneal;
mod patches;
mod scout;
mod team;

use super::GuardError;
use super::fill::{MAX_GUARDS, fill};
use super::meter::Meter;
use super::planning::Improved;
use super::task::Task;
use crate::visibility::View;
use anneal::Annealer;
use patches::{Patches, TOTAL_WEIGHT};

/// The runs of the search: each one's share of the steps, and its first temperature as a share of
/// the highest. The short ones give early answers.
const RUNS: [(f64, f64); 3] = [(0.02, 0.0), (0.16, 0.7), (0.82, 1.0)];

/// The most of the budget that is spent for each guard, so that small levels are quick.
const SHARE_PER_GUARD: f64 = 0.015;

/// The rounds in which a team that has lost a guard may make up for it, before it gets one back.
const ROUNDS_TO_RECOVER: usize = 6;

/// Samples for a task that takes about this many guards, and leaves about this share unseen.
fn sample(task: &Task, guards: f64, unseen: f64, meter: &mut Meter) -> Patches {
    let each = (0.03 / unseen).clamp(10.0, 60.0);
    let patches = Patches::new(task, (guards * each).clamp(300.0, 200_000.0));
    meter.spend(30 * patches.all.len());
    patches
}

/// A rough guess at the guards that it takes to see everything.
fn guess(task: &Task) -> f64 {
    let triangles = task
        .duty
        .cells()
        .iter()
        .filter(|cells| !cells.is_empty())
        .count();
    let turns = (std::f64::consts::TAU / task.lens.angle()).sqrt();
    turns * triangles as f64 / 16.0 + 1.5 * task.duty.areas().0 / task.lens.area()
}

/// The temperature at which guards move freely but stay a team, when `dark` is left unseen.
fn highest_temperature(dark: f64, guards: usize) -> f64 {
    (1.5 * dark).min(0.02 * (TOTAL_WEIGHT - dark)) / guards.max(1) as f64
}

/// One run, which cools as it spends its steps.
struct Run {
    start: u64,
    length: f64,
    heat: f64,
}

impl Run {
    /// The length and heat of each run for a team of this size.
    fn plan(guards: usize, meter: &Meter) -> impl Iterator<Item = (f64, f64)> + use<> {
        let left = meter.progress.budget.saturating_sub(meter.progress.work) as f64;
        // Some steps are kept for the last measuring, and even without a limit there is an end.
        let steps = 0.97 * left.min(1e10) * (SHARE_PER_GUARD * guards as f64).min(1.0);
        RUNS.into_iter()
            .map(move |(share, heat)| (share * steps, heat))
    }

    fn start((length, heat): (f64, f64), meter: &Meter) -> Self {
        Self {
            start: meter.progress.work,
            length,
            heat,
        }
    }

    /// The share of the highest temperature, until the run is over. Its end is cold.
    fn heat(&self, meter: &Meter) -> Option<f64> {
        let done = (meter.progress.work - self.start) as f64 / self.length;
        let heat = self.heat * (1.0 - done / 0.94).max(0.0);
        (done < 1.0 && !meter.is_spent()).then_some(heat)
    }
}

/// At most `count` guards that leave little of the duty unseen.
pub(super) fn see_most(
    task: &Task,
    count: usize,
    meter: &mut Meter,
    improved: Improved,
) -> Result<Vec<View>, GuardError> {
    if count == 0 {
        return Ok(Vec::new());
    }
    let unseen = if (count as f64) < guess(task) / 2.0 {
        0.1
    } else {
        0.002
    };
    let mut search = Annealer::new(task, sample(task, guess(task), unseen, meter));
    let count = count.min(MAX_GUARDS);
    search.grow(0, count, meter)?;
    let mut best = (f64::INFINITY, Vec::new());
    let mut offer = |guards: Vec<View>, meter: &mut Meter| {
        let dark = task.left_by(&guards, meter).areas().0;
        if dark < best.0 {
            meter.record(guards.len(), 0);
            improved(&guards, meter.progress);
            best = (dark, guards);
        }
    };
    offer(search.team.views(), meter);
    for plan in Run::plan(search.team.guards.len(), meter) {
        let run = Run::start(plan, meter);
        let highest = highest_temperature(search.team.dark as f64, count);
        while let Some(heat) = run.heat(meter).filter(|_| search.team.dark > 0) {
            search.stir(heat * highest, meter);
        }
        if !meter.is_stopped() {
            offer(search.team.views(), meter);
        }
    }
    Ok(best.1)
}

/// Few guards that leave no more than the allowance unseen.
pub(super) fn see_share(
    task: &Task,
    meter: &mut Meter,
    improved: Improved,
) -> Result<Vec<View>, GuardError> {
    let patches = sample(
        task,
        guess(task),
        task.allowance / task.duty.areas().0,
        meter,
    );
    let mut search = ShareSearch {
        task,
        target: task.allowance / patches.unit,
        annealer: Annealer::new(task, patches),
        best: Vec::new(),
        lower_bound: task.area_bound(),
        improved,
    };
    search.finish(meter)?;
    for plan in Run::plan(search.best.len(), meter) {
        // Being stopped only ends the search, now that there is an answer.
        if search.best.len() > search.lower_bound
            && search.run(&Run::start(plan, meter), meter).is_err()
        {
            break;
        }
    }
    Ok(search.best)
}

struct ShareSearch<'a, 'i> {
    task: &'a Task<'a>,
    annealer: Annealer<'a>,
    /// The weight of dark samples at which the exact dark area is expected to be the allowance.
    target: f64,
    best: Vec<View>,
    lower_bound: usize,
    improved: Improved<'i>,
}

impl ShareSearch<'_, '_> {
    /// Anneals, and on the way keeps the team at the size that should just do once it is cold.
    fn run(&mut self, run: &Run, meter: &mut Meter) -> Result<(), GuardError> {
        let mut rounds_short = 0;
        while let Some(heat) = run
            .heat(meter)
            .filter(|_| self.best.len() > self.lower_bound)
        {
            let size = self.annealer.team.guards.len();
            let temperature =
                heat * highest_temperature(self.task.allowance / self.annealer.patches.unit, size);
            if self.annealer.team.dark as f64 <= self.target && size < self.best.len() {
                self.measure(false, meter)?;
            }
            // Heat keeps each guard about one temperature from its best place.
            let target = (self.target + temperature * size as f64) as i64;
            rounds_short += 1;
            while self.annealer.team.guards.len() > 1
                && (self.annealer.team.dark <= target
                    || self.annealer.team.guards.len() >= self.best.len())
            {
                self.annealer.shrink();
                rounds_short = 0;
            }
            if rounds_short >= ROUNDS_TO_RECOVER {
                self.annealer.grow(target, self.best.len() - 1, meter)?;
                rounds_short = 0;
            }
            self.annealer.stir(temperature, meter);
        }
        self.finish(meter)
    }

    /// Adds what guards it takes to have an answer.
    fn finish(&mut self, meter: &mut Meter) -> Result<(), GuardError> {
        for attempt in 0..3 {
            self.annealer
                .grow(self.target.max(0.0) as i64, MAX_GUARDS, meter)?;
            let is_too_large =
                !self.best.is_empty() && self.annealer.team.guards.len() >= self.best.len();
            if is_too_large || self.measure(attempt == 2, meter)? {
                break;
            }
        }
        Ok(())
    }

    /// Measures the team exactly, keeps it if it is the best answer, and tells whether it is enough.
    /// To `complete` it, guards are added for what the samples have missed.
    fn measure(&mut self, complete: bool, meter: &mut Meter) -> Result<bool, GuardError> {
        let mut guards = self.annealer.team.views();
        let mut dark = self.task.left_by(&guards, meter);
        let spare = (self.task.allowance - dark.areas().0) / self.annealer.patches.unit;
        self.target = self.annealer.team.dark as f64 + spare - 1.0;
        if complete {
            guards.extend(fill(self.task, &mut dark, meter)?);
        }
        let is_enough = self.task.is_met_by(&dark);
        if (is_enough && guards.len() < self.best.len())
            || ((is_enough || complete) && self.best.is_empty())
        {
            meter.record(guards.len(), self.lower_bound);
            (self.improved)(&guards, meter.progress);
            self.best = guards;
        }
        Ok(is_enough)
    }
}

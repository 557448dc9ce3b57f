//! The witness loop of Couto, de Rezende and de Souza.
//!
//! A witness is a point that must be seen. The fewest vertices that see some witnesses are a lower
//! bound for the level, and if they leave no blind spot they are the answer. Otherwise the blind
//! spots give new witnesses. Each round also fills its blind spots with extra guards, so that there
//! is a good answer whenever the budget ends.

use std::collections::BTreeSet;

use bevy_math::{DVec2, DVec3};

use super::duties::{Duties, spread};
use super::meter::{Meter, sight_steps};
use super::pace::Pace;
use super::{Progress, cover};
use crate::outline::ring_edges;
use crate::predicates::orient_f64;
use crate::visibility::{Cell, Eye, Shadows};

/// How far a witness is from its cell's corner towards the middle. Few vertices see into a corner,
/// so a witness there says the most.
const INSET: f64 = 0.003;

/// The most witnesses taken from one cell.
const WITNESSES_PER_CELL: usize = 4;

/// The steps that a round may spend on spare witnesses, for each triangle of the level.
const SURVEY_STEPS: u64 = 2_000;

pub(super) struct Search<'a, 'm> {
    duties: &'a Duties<'a>,
    meter: &'a mut Meter<'m>,
    /// For each witness, the vertices that see it.
    witnesses: BTreeSet<Vec<u32>>,
    /// For each vertex, how many witnesses it has seen: a guess at how good a post it is.
    merit: Vec<u32>,
    best: Vec<u32>,
    /// Not counting the pinned guards.
    lower_bound: usize,
}

impl<'a, 'm> Search<'a, 'm> {
    pub(super) fn new(duties: &'a Duties<'a>, meter: &'a mut Meter<'m>) -> Self {
        Self {
            duties,
            meter,
            witnesses: BTreeSet::new(),
            merit: vec![0; duties.mesh.vertices().len()],
            best: with_keepers(Vec::new(), &duties.cells),
            lower_bound: usize::from(!duties.cells.is_empty()),
        }
    }

    /// The vertices of the best answer, sorted. Its lower bound is left in the meter.
    pub(super) fn run(mut self, mut improved: impl FnMut(&[u32], Progress)) -> Vec<u32> {
        let (mut latest, mut pace) = (Vec::new(), Pace::default());
        self.report();
        while !self.is_over() {
            let effort = pace.next_effort(self.meter.progress.work);
            let cover = cover::solve(
                &mut self.witnesses,
                &latest,
                &self.merit,
                effort,
                self.meter,
            );
            self.lower_bound = self.lower_bound.max(cover.lower_bound);
            if self.is_over() {
                break;
            }
            let (size, known) = (cover.columns.len(), self.witnesses.len());
            latest = self.complete(cover.columns);
            let learned = self.witnesses.len() > known || latest.len() < self.best.len();
            pace.record(learned && size < self.best.len());
            if latest.len() < self.best.len() {
                self.best.clone_from(&latest);
                improved(&self.best, self.meter.progress);
            }
            self.report();
            if !learned && size == cover.lower_bound {
                // More effort cannot change that.
                break;
            }
        }
        self.report();
        self.best
    }

    fn is_over(&self) -> bool {
        self.lower_bound >= self.best.len() || self.meter.is_spent()
    }

    fn report(&mut self) {
        self.meter.record(self.best.len(), self.lower_bound);
        self.meter.report();
    }

    /// Adds guards until all is seen, and takes witnesses from the blind spots on the way.
    fn complete(&mut self, mut guards: Vec<u32>) -> Vec<u32> {
        let mut dark = self.duties.cells.clone();
        self.meter
            .spend(dark.cells().iter().map(|cells| 10 + 10 * cells.len()).sum());
        for &guard in &guards {
            if !self.meter.is_spent() {
                self.meter
                    .spend_on_sight(dark.light(&self.duties.eye(guard)));
            }
        }
        self.survey(&dark);
        let mut posted = vec![false; self.merit.len()];
        for &guard in &guards {
            posted[guard as usize] = true;
        }
        for triangle in 0..dark.cells().len() {
            while !self.meter.is_spent()
                && let Some(cell) = largest(&dark.cells()[triangle])
            {
                let mut candidates = self.witness(triangle, cell);
                candidates.retain(|&vertex| !posted[vertex as usize]);
                // If no witness is of use, the cell is a speck of rounding, and is left to its keeper.
                let Some(guard) = candidates
                    .into_iter()
                    .max_by_key(|&v| self.merit[v as usize])
                else {
                    break;
                };
                posted[guard as usize] = true;
                guards.push(guard);
                self.meter
                    .spend_on_sight(dark.light(&self.duties.eye(guard)));
            }
        }
        with_keepers(guards, &dark)
    }

    /// Takes witnesses from each dark triangle, or in a wide open level from a spread of them.
    fn survey(&mut self, dark: &Shadows) {
        let count = dark.cells().len();
        let deadline = self.meter.deadline(SURVEY_STEPS * count as u64);
        let spot = |triangle: usize| Some((triangle, largest(&dark.cells()[triangle])?));
        let (spots, duties): (Vec<_>, _) = (spread(count).filter_map(spot).collect(), self.duties);
        let look = |job: usize, steps: &mut usize| seers(duties, spots[job].0, spots[job].1, steps);
        for witnesses in self.meter.map_until(deadline, spots.len(), look) {
            self.record(witnesses);
        }
    }

    /// Records witnesses in a cell, and returns the vertices that see the best hidden of them.
    fn witness(&mut self, triangle: usize, cell: &Cell) -> Vec<u32> {
        let mut steps = 0;
        let witnesses = seers(self.duties, triangle, cell, &mut steps);
        self.meter.spend(steps);
        let fewest = witnesses.iter().min_by_key(|seers| seers.len()).cloned();
        self.record(witnesses);
        fewest.unwrap_or_default()
    }

    fn record(&mut self, witnesses: Vec<Vec<u32>>) {
        for seers in witnesses {
            for &vertex in &seers {
                self.merit[vertex as usize] = self.merit[vertex as usize].saturating_add(1);
            }
            self.witnesses.insert(seers);
        }
    }
}

/// For a few witnesses in a cell, the vertices that see each, if there are any.
fn seers(duties: &Duties, triangle: usize, cell: &Cell, steps: &mut usize) -> Vec<Vec<u32>> {
    let Duties { mesh, reach, .. } = *duties;
    let corners = mesh.corners(triangle).map(DVec2::from);
    let count = cell.weights().len();
    let middle = cell.weights().sum::<DVec3>() / count as f64;
    let mut witnesses = Vec::new();
    for weights in cell.weights().step_by(count.div_ceil(WITNESSES_PER_CELL)) {
        let point = Cell::point(corners, weights.lerp(middle, INSET));
        if ring_edges(&corners).all(|(a, b)| orient_f64(a, b, point) > 0.0) {
            let (seers, taken) = Eye::standing(mesh, point, &[triangle], reach).vertices();
            *steps += sight_steps(taken + 2 * seers.len());
            witnesses.extend(Some(seers).filter(|seers| !seers.is_empty()));
        }
    }
    witnesses
}

fn largest(cells: &[Cell]) -> Option<&Cell> {
    cells.iter().max_by(|a, b| a.share().total_cmp(&b.share()))
}

/// The guards and the keepers of all that is still dark, sorted.
fn with_keepers(mut guards: Vec<u32>, dark: &Shadows) -> Vec<u32> {
    guards.extend(dark.cells().iter().flatten().map(|cell| cell.keeper));
    guards.sort_unstable();
    guards.dedup();
    guards
}

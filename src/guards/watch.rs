//! What each guard of a changing team alone sees.

use super::meter::Meter;
use super::task::{Beam, Task};
use crate::visibility::{Cell, View};

/// Cells of some triangles, in the order of the triangles.
pub(super) type Ground = Vec<(usize, Vec<Cell>)>;

pub(super) struct Watch<'a> {
    task: &'a Task<'a>,
    /// For each guard that ever joined, the triangles that it sees.
    sees: Vec<Vec<u32>>,
    /// For each triangle, the beams into it and their guards.
    into: Vec<Vec<(usize, Beam)>>,
}

impl<'a> Watch<'a> {
    /// The guards are numbered in this order, and those that join later follow.
    pub(super) fn new(task: &'a Task<'a>, guards: &[View], meter: &mut Meter) -> Self {
        let (sees, into) = (Vec::new(), vec![Vec::new(); task.dual.len()]);
        let mut watch = Self { task, sees, into };
        for beams in meter.map(guards.len(), |guard, steps| {
            task.beams(guards[guard], steps)
        }) {
            watch.join(&beams);
        }
        watch
    }

    pub(super) fn join(&mut self, beams: &[Beam]) -> usize {
        let (guard, mut triangles) = (self.sees.len(), Vec::new());
        for beam in beams {
            if !self.task.duty.cells()[beam.triangle].is_empty() {
                self.into[beam.triangle].push((guard, *beam));
                triangles.push(beam.triangle as u32);
            }
        }
        triangles.sort_unstable();
        triangles.dedup();
        self.sees.push(triangles);
        guard
    }

    pub(super) fn leave(&mut self, guard: usize) {
        for triangle in std::mem::take(&mut self.sees[guard]) {
            self.into[triangle as usize].retain(|&(other, _)| other != guard);
        }
    }

    /// What would go dark if these guards left, a triangle at a time.
    pub(super) fn only_seen_by(
        &self,
        guards: &[usize],
        steps: &mut usize,
    ) -> impl Iterator<Item = (usize, Vec<Cell>)> {
        let mut triangles: Vec<u32> = guards
            .iter()
            .flat_map(|&g| &self.sees[g])
            .copied()
            .collect();
        triangles.sort_unstable();
        triangles.dedup();
        triangles.into_iter().filter_map(move |triangle| {
            let (triangle, mut theirs) = (triangle as usize, Vec::new());
            let beams = |own: bool| {
                let all = self.into[triangle].iter();
                all.filter_map(move |(guard, beam)| (guards.contains(guard) == own).then_some(beam))
            };
            *steps += 30;
            let mut rest = self.task.unseen(triangle, beams(false), steps);
            if !rest.is_empty() {
                for beam in beams(true) {
                    self.task
                        .light(&mut rest, beam, |cell| theirs.push(cell), steps);
                }
            }
            (!theirs.is_empty()).then_some((triangle, theirs))
        })
    }

    /// Sends a guard away if that leaves nothing dark, and tells whether it did.
    pub(super) fn dismiss_if_spare(&mut self, guard: usize, meter: &mut Meter) -> bool {
        let mut steps = 0;
        let is_spare = self.only_seen_by(&[guard], &mut steps).next().is_none();
        meter.spend(steps);
        if is_spare {
            self.leave(guard);
        }
        is_spare
    }
}

/// The guards less those that add nothing, as far as the budget goes.
pub(super) fn without_spares(task: &Task, mut guards: Vec<View>, meter: &mut Meter) -> Vec<View> {
    let mut watch = Watch::new(task, &guards, meter);
    let mut numbers = 0..;
    guards.retain(|_| {
        let guard = numbers.next().unwrap_or_default();
        meter.is_spent() || !watch.dismiss_if_spare(guard, meter)
    });
    guards
}

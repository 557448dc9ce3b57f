//! One algorithm's recorded steps on one polygon, and how far they have been played.

use bevy::prelude::*;
use bevy_triangulation::Outline;
use bevy_triangulation::classic::{Algorithm, ClassicError, Step, signed_area};

use crate::presets::PRESETS;

#[derive(Resource)]
pub struct Lesson {
    pub algorithm: Algorithm,
    pub preset: usize,
    pub points: Vec<Vec2>,
    pub steps: Vec<Step>,
    pub error: Option<ClassicError>,
    /// How many steps have been taken.
    pub taken: usize,
    pub playing: bool,
    pub steps_per_second: f32,
    steps_due: f32,
}

/// The state of the work after some steps.
#[derive(Default)]
pub struct Progress {
    pub triangles: Vec<[usize; 3]>,
    /// What is still to be cut, as counter-clockwise rings.
    pub pieces: Vec<Vec<usize>>,
    /// The corner under test.
    pub corner: Option<[usize; 3]>,
    /// Where prune-and-search is looking.
    pub search: Vec<usize>,
}

impl Default for Lesson {
    fn default() -> Self {
        let mut lesson = Self {
            algorithm: Algorithm::GrahamScan,
            preset: 0,
            points: (PRESETS[0].points)(),
            steps: Vec::new(),
            error: None,
            taken: 0,
            playing: true,
            steps_per_second: 2.0,
            steps_due: 0.0,
        };
        lesson.record();
        lesson
    }
}

impl Lesson {
    /// Runs the algorithm. Stepping back is then only a matter of replaying fewer steps.
    pub fn record(&mut self) {
        let outline = Outline::new(self.points.clone());
        self.steps.clear();
        let result =
            (self.algorithm).triangulate_with_steps(&outline, |step| self.steps.push(step));
        self.error = result.err();
        self.taken = self.taken.min(self.steps.len());
    }

    pub fn play_for(&mut self, seconds: f32) {
        if self.playing {
            self.steps_due += seconds * self.steps_per_second;
            self.taken = (self.taken + self.steps_due as usize).min(self.steps.len());
            self.steps_due = self.steps_due.fract();
            self.playing = !self.is_at_end();
        }
    }

    pub fn play_or_pause(&mut self) {
        self.playing = !self.playing;
        if self.playing && self.is_at_end() {
            self.taken = 0;
        }
    }

    pub fn step_by(&mut self, steps: isize) {
        self.taken = self
            .taken
            .saturating_add_signed(steps)
            .min(self.steps.len());
        self.playing = false;
    }

    pub fn is_at_end(&self) -> bool {
        self.taken == self.steps.len()
    }

    pub fn last_step(&self) -> Option<Step> {
        self.steps[..self.taken].last().copied()
    }

    pub fn progress(&self) -> Progress {
        let mut whole: Vec<usize> = (0..self.points.len()).collect();
        if signed_area(&self.points) < 0.0 {
            whole.reverse();
        }
        let mut progress = Progress::default();
        progress.pieces.push(whole);
        for &step in &self.steps[..self.taken] {
            progress.take(step, self.algorithm);
        }
        progress
    }
}

impl Progress {
    fn take(&mut self, step: Step, algorithm: Algorithm) {
        match step {
            Step::Tested { corner } => self.corner = Some(corner),
            // Prune-and-search only looks along its diagonals; it does not cut there.
            Step::DiagonalFound { ends } if algorithm == Algorithm::DiagonalSplit => {
                self.split(ends);
            }
            Step::Pruned { kept: [from, to] } => {
                self.search = stretch(&self.pieces[0], from, to);
                self.corner = None;
            }
            Step::EarCut { triangle } => {
                self.split([triangle[0], triangle[2]]);
                (self.pieces).retain(|piece| !piece.iter().all(|vertex| triangle.contains(vertex)));
                self.triangles.push(triangle);
                self.corner = None;
                self.search.clear();
            }
            _ => {}
        }
    }

    fn split(&mut self, [a, b]: [usize; 2]) {
        let halves = |piece: &Vec<usize>| {
            let halves = [stretch(piece, a, b), stretch(piece, b, a)];
            match halves.iter().all(|half| half.len() >= 3) {
                true => halves.to_vec(),
                false => vec![piece.clone()],
            }
        };
        self.pieces = self.pieces.iter().flat_map(halves).collect();
    }
}

/// The ring's vertices `from` one `to` another, both included; none if it lacks either.
fn stretch(ring: &[usize], from: usize, to: usize) -> Vec<usize> {
    let place = |vertex| ring.iter().position(|&other| other == vertex);
    let (Some(start), Some(end)) = (place(from), place(to)) else {
        return Vec::new();
    };
    let length = (end + ring.len() - start) % ring.len() + 1;
    ring.iter()
        .cycle()
        .skip(start)
        .take(length)
        .copied()
        .collect()
}

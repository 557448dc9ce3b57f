//! What the pinned guards see, and where more are needed.

use std::error::Error;
use std::ops::ControlFlow;

use bevy::prelude::*;

use super::model::{Model, Plan};
use super::worker::Worker;
use crate::dual::Locate;
use crate::editor::document::Document;
use crate::guards::{GuardSolver, ThreeColoring};
use crate::plugin::job::Mailbox;
use crate::triangulation::Triangulation;
use crate::visibility::{Coverage, View};

/// The first search after an edit is this short, so that the guards keep up with a drag.
const FIRST_BUDGET: u64 = GuardSolver::DEFAULT_BUDGET / 100;

/// How guards are added to the pinned ones.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Method {
    #[default]
    PinnedOnly,
    ThreeColoring,
    Fewest,
}

#[derive(Default)]
pub struct GuardTool {
    pub method: Method,
    pub range: Option<f32>,
    /// The question whose first answer was not proven the best, and so gets the whole budget.
    refined: Option<Question>,
    model: Model,
    worker: Worker<Question, Outcome>,
}

type Outcome = Result<Watch, String>;

#[derive(Clone, PartialEq)]
struct Question {
    plan: Plan,
    pinned: Vec<Vec2>,
    method: Method,
    range: Option<f32>,
    budget: u64,
}

/// The outcome for the whole level.
#[derive(Default)]
pub struct Watch {
    pub suggested: Vec<Vec2>,
    pub blind_spots: Vec<Triangulation>,
    /// The pinned guards that stand on no floor.
    pub astray: Vec<Vec2>,
    /// The fewest guards that may be added, if that was searched for.
    pub lower_bound: Option<usize>,
    pub is_complete: bool,
    area: f64,
    blind_area: f64,
}

impl Watch {
    pub fn seen_fraction(&self) -> f64 {
        1.0 - self.blind_area / self.area.max(f64::MIN_POSITIVE)
    }
}

impl GuardTool {
    pub fn outcome(&self) -> Option<&Result<Watch, String>> {
        self.worker.answer.as_ref()
    }

    pub fn watch(&self) -> Option<&Watch> {
        self.outcome()?.as_ref().ok()
    }

    pub fn suggested(&self) -> &[Vec2] {
        let watch = self.watch().filter(|_| self.method != Method::PinnedOnly);
        watch.map_or(&[], |watch| &watch.suggested)
    }

    pub fn progress(&self) -> Option<f32> {
        self.worker.progress()
    }

    /// Ends the search with the best answer so far.
    pub fn stop(&self) {
        self.worker.hurry();
    }

    pub(super) fn keep_up(&mut self, document: &Document, wants_coverage: bool) {
        let pinned = &document.extras.guards;
        if self.method == Method::PinnedOnly && (pinned.is_empty() || !wants_coverage) {
            (self.worker, self.refined) = Default::default();
            return;
        }
        let mut question = Question {
            plan: Plan::of(document),
            pinned: pinned.clone(),
            method: self.method,
            range: self.range,
            budget: FIRST_BUDGET,
        };
        let model = self.model.clone();
        let job = move |question: Question, mailbox: &Mailbox<Outcome>| {
            question
                .answer(&model, mailbox)
                .map_err(|why| why.to_string())
        };
        if self.refined.as_ref() != Some(&question) {
            self.refined = None;
            self.worker.ask(question.clone(), job.clone());
            let has_room = |watch: &Watch| {
                watch
                    .lower_bound
                    .is_some_and(|bound| bound < watch.suggested.len())
            };
            if self.progress().is_some() || !self.watch().is_some_and(has_room) {
                return;
            }
            self.refined = Some(question.clone());
        }
        question.budget = GuardSolver::DEFAULT_BUDGET;
        self.worker.ask(question, job);
    }
}

impl Question {
    fn answer(&self, model: &Model, mailbox: &Mailbox<Outcome>) -> Result<Watch, Box<dyn Error>> {
        let floor = &*model.level(&self.plan)?.sight()?.dual()?;
        let is_on_floor = |guard: &Vec2| floor.foothold(*guard).is_some();
        let (pinned, astray): (Vec<Vec2>, _) = self.pinned.iter().copied().partition(is_on_floor);

        let mut lower_bound = None;
        let mut added = match self.method {
            Method::PinnedOnly => Vec::new(),
            Method::ThreeColoring => ThreeColoring::new(floor).guards().to_vec(),
            Method::Fewest => {
                let mut solver = GuardSolver::default().with_pinned(pinned.iter().copied());
                (solver.range, solver.budget) = (self.range, self.budget);
                // With a range, even the first answer may take long.
                let is_short = self.budget == FIRST_BUDGET && self.range.is_none();
                let placement = solver.solve_with(floor, |progress| {
                    mailbox.report(progress.fraction());
                    if (mailbox.must_hurry() || mailbox.holds_up_frame()) && !is_short {
                        return ControlFlow::Break(());
                    }
                    ControlFlow::Continue(())
                })?;
                let needed = placement.lower_bound().saturating_sub(pinned.len());
                lower_bound = Some(needed);
                placement.guards().to_vec()
            }
        };
        added.retain(|guard| !pinned.contains(guard));

        let views = pinned.iter().chain(&added).map(|&guard| {
            let mut view = View::new(guard);
            view.range = self.range;
            view
        });
        let coverage = Coverage::new(floor, views)?;
        Ok(Watch {
            suggested: added,
            blind_spots: vec![coverage.blind_spots().triangulate()?],
            astray,
            lower_bound,
            is_complete: coverage.is_complete(),
            area: f64::from(floor.triangulation().area()),
            blind_area: f64::from(coverage.blind_area()),
        })
    }
}

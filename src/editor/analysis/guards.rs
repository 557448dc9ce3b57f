//! What the pinned guards see, and where more are needed.

use std::error::Error;
use std::ops::ControlFlow;

use bevy::prelude::*;

use super::model::{Model, Plan};
use crate::editor::document::{Document, Selection, degrees_of};
use crate::editor::worker::Worker;
use crate::files::GuardView;
use crate::files::editing::NewGuards;
use crate::guards::{Goal, GuardPlanner, Placement, Progress, ThreeColoring};
use crate::live::Sight;
use crate::plugin::job::Mailbox;
use crate::triangulation::Triangulation;
use crate::visibility::{Coverage, View, VisibilityPolygon};

/// Up to this many corners, guards that see everything are found within a moment.
const FEW_CORNERS: usize = 3000;
/// The last hundredth of a large level, or of any under cones, takes most of the guards.
const SENSIBLE_SHARE: f32 = 0.99;
/// More views than this would be one blot.
const MOST_VIEWS_SHOWN: usize = 200;

/// What is added to the pinned guards.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Method {
    #[default]
    PinnedOnly,
    ThreeColoring,
    Fewest,
    /// Routes for this many guards.
    Patrols(usize),
}

#[derive(Default)]
pub struct GuardTool {
    pub method: Method,
    model: Model,
    worker: Worker<Question, Outcome>,
}

type Outcome = Result<Watch, String>;

#[derive(Clone, PartialEq)]
struct Question {
    plan: Plan,
    pinned: Vec<View>,
    method: Method,
    kind: NewGuards,
    share: f32,
    agent_radius: f32,
    wants_coverage: bool,
}

/// The outcome for the whole level.
#[derive(Default)]
pub struct Watch {
    method: Method,
    pub suggested: Vec<View>,
    pub patrols: Vec<Vec<Vec2>>,
    /// What each guard with a cone or a range sees.
    pub views: Vec<VisibilityPolygon>,
    pub blind_spots: Triangulation,
    /// The pinned guards that stand on no floor.
    pub astray: Vec<Vec2>,
    /// Whether it is proven that no fewer added guards would do.
    pub is_fewest: bool,
    pub is_complete: bool,
    /// `None` if it was not asked for.
    pub seen_share: Option<f32>,
}

impl NewGuards {
    /// The share that was set, or else one that is quick to reach.
    pub fn share_in(&self, document: &Document) -> f32 {
        let corners: usize = document
            .shapes
            .values()
            .map(|s| s.outline.point_count())
            .sum();
        let is_easy = corners <= FEW_CORNERS && self.range.or(self.cone_degrees).is_none();
        (self.share).unwrap_or(if is_easy { 1.0 } else { SENSIBLE_SHARE })
    }

    pub fn view(&self, facing: Vec2) -> GuardView {
        GuardView {
            facing_degrees: self.cone_degrees.map(|_| degrees_of(facing)),
            cone_degrees: self.cone_degrees,
            range: self.range,
        }
    }
}

impl Watch {
    pub fn has_suggestions(&self) -> bool {
        !(self.suggested.is_empty() && self.patrols.is_empty())
    }

    /// Makes the planner's guards and patrols part of the level.
    pub fn keep_in(&self, document: &mut Document) {
        for guard in 0..self.suggested.len() {
            self.pin(guard, document);
        }
        for patrol in &self.patrols {
            document.add_patrol(patrol.clone());
        }
    }

    pub fn pin(&self, guard: usize, document: &mut Document) -> Option<Selection> {
        let (view, kind) = (
            self.suggested.get(guard)?,
            document.extras.editor.new_guards,
        );
        let look = match self.method {
            Method::ThreeColoring => GuardView::default(),
            _ => kind.view(view.facing),
        };
        // Until the planner has answered again, it still suggests a guard that was just pinned.
        let mut pinned = document.extras.guards.iter().enumerate();
        let is_pinned = pinned
            .any(|(index, &eye)| eye == view.eye && document.extras.guard_view(index) == look);
        (!is_pinned).then(|| document.add_guard(view.eye, look))
    }
}

impl GuardTool {
    pub fn outcome(&self) -> Option<&Outcome> {
        let is_stale = |outcome: &&Outcome| outcome.as_ref().is_ok_and(|w| w.method != self.method);
        self.worker
            .answer
            .as_ref()
            .filter(|outcome| !is_stale(outcome))
    }

    pub fn watch(&self) -> Option<&Watch> {
        self.outcome()?.as_ref().ok()
    }

    /// Those of the last answer, even to another method, so that they do not vanish during a search.
    pub fn views(&self) -> &[VisibilityPolygon] {
        let watch = self
            .worker
            .answer
            .as_ref()
            .and_then(|outcome| outcome.as_ref().ok());
        watch.map_or(&[], |watch| &watch.views)
    }

    pub fn suggested(&self) -> &[View] {
        self.watch().map_or(&[], |watch| &watch.suggested)
    }

    pub fn progress(&self) -> Option<f32> {
        self.worker.progress()
    }

    /// Ends the search with the best answer so far.
    pub fn stop(&mut self) {
        self.worker.hurry();
        if self.watch().is_none() {
            self.method = Method::PinnedOnly;
        }
    }

    pub fn keep_up(&mut self, document: &Document, wants_coverage: bool) {
        let extras = &document.extras;
        let has_little_to_show =
            extras.guards.is_empty() || (!wants_coverage && extras.guard_views.is_empty());
        if self.method == Method::PinnedOnly && has_little_to_show {
            self.worker = Worker::default();
            return;
        }
        let pinned = extras.guards.iter().enumerate();
        let question = Question {
            plan: Plan::of(document),
            pinned: pinned
                .map(|(index, &eye)| extras.guard_view(index).at(eye))
                .collect(),
            method: self.method,
            kind: extras.editor.new_guards,
            share: extras.editor.new_guards.share_in(document),
            agent_radius: extras.editor.agent_radius,
            wants_coverage: wants_coverage || self.method != Method::PinnedOnly,
        };
        let model = self.model.clone();
        self.worker.ask(question, move |question, mailbox| {
            match question.answer(&model, mailbox) {
                // It was stopped before its first answer.
                Err(_) if mailbox.must_hurry() => None,
                outcome => Some(outcome.map_err(|why| why.to_string())),
            }
        });
    }
}

impl Question {
    fn answer(&self, model: &Model, mailbox: &Mailbox<Outcome>) -> Result<Watch, Box<dyn Error>> {
        let level = model.level(&self.plan)?;
        let sight = level.sight()?;
        if !self.wants_coverage {
            return self.watch(&sight, &[], None);
        }
        let floor = &*sight.dual()?;
        let planner = GuardPlanner::default()
            .with_pinned(&self.pinned)
            .with_stand(self.kind.stand)
            .with_range(self.kind.range)
            .with_angle(self.kind.cone_degrees.unwrap_or(360.0).to_radians())
            .with_goal(Goal::Share(self.share));
        // A small level's first answer is always finished, so that its guards keep up with a drag.
        let may_stop =
            std::cell::Cell::new(floor.len() > FEW_CORNERS / 4 || self.kind != default());
        let report = |progress: Progress| {
            mailbox.report(progress.fraction());
            match (mailbox.must_hurry() && may_stop.get())
                || mailbox.holds_up_frame() && progress.work > progress.budget / 10
            {
                true => ControlFlow::Break(()),
                false => ControlFlow::Continue(()),
            }
        };
        let watch_of = |placement: &Placement| {
            let added = placement
                .views()
                .get(self.pinned.len()..)
                .unwrap_or_default();
            let watch = self.watch(&sight, added, Some(placement.coverage()));
            watch.map(|watch| Watch {
                is_fewest: placement.is_optimal(),
                ..watch
            })
        };
        match self.method {
            Method::Fewest => {
                let placement = planner.solve_in_stages(floor, report, |better| {
                    may_stop.set(true);
                    let outcome = watch_of(&better).map_err(|why| why.to_string());
                    mailbox.post(|slot| *slot = Some(outcome));
                })?;
                watch_of(&placement)
            }
            Method::Patrols(count) => {
                may_stop.set(true);
                let walkable = level.nav_mesh(self.agent_radius)?;
                let found = planner.patrol_with(floor, &walkable, count, report)?;
                let patrols = found.routes().iter().map(|route| route.points().to_vec());
                Ok(Watch {
                    patrols: patrols.collect(),
                    ..self.watch(&sight, &[], Some(found.coverage()))?
                })
            }
            Method::PinnedOnly | Method::ThreeColoring => {
                let mut added = Vec::new();
                if self.method == Method::ThreeColoring {
                    added.extend(ThreeColoring::new(floor).guards().iter().map(View::from));
                    added.retain(|view| !self.pinned.contains(view));
                }
                let coverage = Coverage::new(floor, self.pinned.iter().chain(&added))?;
                self.watch(&sight, &added, Some(&coverage))
            }
        }
    }

    fn watch(
        &self,
        sight: &Sight,
        added: &[View],
        coverage: Option<&Coverage>,
    ) -> Result<Watch, Box<dyn Error>> {
        let is_limited =
            |view: &&View| view.range.is_some() || view.angle < View::new(view.eye).angle;
        let limited = self.pinned.iter().chain(added).filter(is_limited);
        let views = limited
            .take(MOST_VIEWS_SHOWN)
            .filter_map(|view| sight.view(view).ok());
        let eyes = self.pinned.iter().map(|view| view.eye);
        let blind_spots = coverage.map(|coverage| coverage.blind_spots().triangulate());
        Ok(Watch {
            method: self.method,
            suggested: added.to_vec(),
            views: views.collect(),
            blind_spots: blind_spots.transpose()?.unwrap_or_default(),
            astray: eyes.filter(|&eye| !sight.sees(eye, eye)).collect(),
            is_complete: coverage.is_some_and(Coverage::is_complete),
            seen_share: coverage.map(Coverage::fraction),
            ..default()
        })
    }
}

//! The cheapest path between two clicks.

use bevy::prelude::*;

use super::model::{Model, Plan};
use crate::editor::document::Document;
use crate::editor::worker::Worker;
use crate::live::Route;
use crate::navigation::{NavError, TravelCosts};
use crate::outline::Outline;

#[derive(Default)]
pub struct PathTool {
    /// The start, and then the goal.
    pub ends: Vec<Vec2>,
    model: Model,
    worker: Worker<(Plan, [Vec2; 2], f32), Found>,
}

pub struct Found {
    pub route: Result<Route, NavError>,
    /// Where the centre of an agent that has a radius may go.
    pub walkable: Option<Outline>,
}

impl PathTool {
    pub fn found(&self) -> Option<&Found> {
        self.worker.answer.as_ref()
    }

    pub fn is_busy(&self) -> bool {
        self.worker.is_busy()
    }

    /// The end that is to blame if there is no route: 0 for the start, 1 for the goal.
    pub fn failed_end(&self) -> Option<(usize, &NavError)> {
        let why = self.found()?.route.as_ref().err()?;
        Some((usize::from(*why != NavError::StartOutside), why))
    }

    /// Until the goal is placed, `pointer` stands in for it.
    pub fn keep_up(&mut self, document: &Document, pointer: Option<Vec2>) {
        let goal = self.ends.get(1).copied().or(pointer);
        let (Some(&start), Some(goal)) = (self.ends.first(), goal) else {
            self.worker = Worker::default();
            return;
        };
        let (model, radius) = (self.model.clone(), document.extras.editor.agent_radius);
        let question = (Plan::of(document), [start, goal], radius);
        self.worker
            .ask(question, move |(plan, [start, goal], radius), _| {
                let level = model.level(&plan);
                let mesh = level
                    .as_ref()
                    .ok()
                    .and_then(|level| level.nav_mesh(radius).ok());
                Some(Found {
                    route: level.and_then(|level| {
                        level.route(start, goal, radius, &TravelCosts::default())
                    }),
                    walkable: mesh.filter(|_| radius > 0.0).map(|mesh| mesh.outline()),
                })
            });
    }
}

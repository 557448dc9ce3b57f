//! The shortest path between two clicks.

use bevy::prelude::*;

use super::model::{Model, Plan};
use super::worker::Worker;
use crate::editor::document::Document;
use crate::navigation::NavError;
use crate::outline::Outline;

#[derive(Default)]
pub struct PathTool {
    /// The start, and then the goal.
    pub ends: Vec<Vec2>,
    pub radius: f32,
    model: Model,
    worker: Worker<(Plan, [Vec2; 2], f32), Route>,
}

pub struct Route {
    /// The corners and the length, or why there are none.
    pub path: Result<(Vec<Vec2>, f32), String>,
    /// Where the centre of an agent that has a radius may go.
    pub walkable: Option<Outline>,
}

impl PathTool {
    pub fn route(&self) -> Option<&Route> {
        self.worker.answer.as_ref()
    }

    pub fn is_busy(&self) -> bool {
        self.worker.progress().is_some()
    }

    /// Until the goal is placed, `pointer` stands in for it.
    pub(super) fn keep_up(&mut self, document: &Document, pointer: Option<Vec2>) {
        let goal = self.ends.get(1).copied().or(pointer);
        let (Some(&start), Some(goal)) = (self.ends.first(), goal) else {
            self.worker = Worker::default();
            return;
        };
        let model = self.model.clone();
        let question = (Plan::of(document), [start, goal], self.radius);
        self.worker.ask(question, move |(plan, ends, radius), _| {
            route(&model, &plan, ends, radius).unwrap_or_else(|why| Route {
                path: Err(why.to_string()),
                walkable: None,
            })
        });
    }
}

fn route(
    model: &Model,
    plan: &Plan,
    [start, goal]: [Vec2; 2],
    radius: f32,
) -> Result<Route, NavError> {
    let walkable = model.level(plan)?.nav_mesh(radius)?;
    let path = walkable.path(start, goal).map_err(|why| why.to_string());
    Ok(Route {
        path: path.map(|path| (path.points().to_vec(), path.length())),
        walkable: (radius > 0.0).then(|| walkable.outline()),
    })
}

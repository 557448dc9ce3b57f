//! The shortest path between two clicks.

use std::sync::{Arc, OnceLock};

use bevy::prelude::*;

use super::Ground;
use super::worker::Worker;
use crate::editor::document::Document;
use crate::files::Role;
use crate::navigation::{NavError, NavMesh};
use crate::outline::Outline;

#[derive(Default)]
pub struct PathTool {
    /// The start, and then the goal.
    pub ends: Vec<Vec2>,
    pub radius: f32,
    /// Kept while only the ends and the radius change.
    floors: Arc<Floors>,
    worker: Worker<(Ground, [Vec2; 2], f32), Route>,
}

#[derive(Default)]
struct Floors {
    ground: Ground,
    meshes: OnceLock<Result<Vec<NavMesh>, NavError>>,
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
        let ground = Ground::of(document);
        if self.floors.ground != ground {
            let (ground, meshes) = (ground.clone(), OnceLock::new());
            self.floors = Arc::new(Floors { ground, meshes });
        }
        let floors = self.floors.clone();
        let question = (ground, [start, goal], self.radius);
        self.worker.ask(question, move |(_, ends, radius), _| {
            floors.route(ends, radius).unwrap_or_else(|why| Route {
                path: Err(why),
                walkable: None,
            })
        });
    }
}

impl Floors {
    fn route(&self, [start, goal]: [Vec2; 2], radius: f32) -> Result<Route, String> {
        let meshes = self.meshes.get_or_init(|| {
            let obstacles = self.ground.outlines(Role::Obstacle);
            let mesh =
                |floor: &Outline| NavMesh::new(&floor.triangulate()?).with_obstacles(&obstacles);
            self.ground.outlines(Role::Floor).iter().map(mesh).collect()
        });
        let meshes = meshes.as_ref().map_err(NavError::to_string)?;
        let under_start = || meshes.iter().filter(|mesh| mesh.contains(start));
        let floor = match under_start().find(|mesh| mesh.contains(goal)) {
            Some(floor) => floor,
            None => {
                let floor = (under_start().next()).ok_or(NavError::StartOutside.to_string())?;
                // As in a game, where each floor is a level of its own.
                if meshes.iter().any(|mesh| mesh.contains(goal)) {
                    return Err("the ends are on different floors; merge those to join them".into());
                }
                floor
            }
        };
        let walkable = floor.for_radius(radius).map_err(|why| why.to_string())?;
        let path = walkable.path(start, goal).map_err(|why| why.to_string());
        Ok(Route {
            path: path.map(|path| (path.points().to_vec(), path.length())),
            walkable: (radius > 0.0).then(|| walkable.outline()),
        })
    }
}

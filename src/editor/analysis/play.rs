//! Agents that walk the level as a game's would. Nothing here changes the document.

use std::collections::{BTreeSet, VecDeque};

use bevy::prelude::*;

use super::model::{Model, Plan};
use crate::crowd::{self, Gait, Member, Walker, Way};
use crate::editor::document::{Document, ShapeId, is_closed};
use crate::editor::worker::Worker;
use crate::live::{Blocks, LiveLevel, Sight};
use crate::navigation::{NavError, NavMesh, TravelCosts};
use crate::visibility::VisibilityPolygon;

const RADII_A_SECOND: f32 = 20.0;
/// Guards stroll.
const PATROL_PACE: f32 = 0.45;
const LONGEST_FRAME: f32 = 0.25;
/// The names and classes of points at which an agent starts.
const STARTS: [&str; 4] = ["start", "spawn", "player", "entrance"];

#[derive(Default)]
pub struct Play {
    pub agents: Vec<Agent>,
    /// The doors that have been opened or shut since play began.
    pub flipped: BTreeSet<ShapeId>,
    /// What each pinned guard sees.
    pub views: Vec<VisibilityPolygon>,
    pub failure: Option<NavError>,
    stage: Option<Stage>,
    model: Model,
    worker: Worker<(Plan, f32), Result<Stage, NavError>>,
    /// For a level whose agents have no radius.
    fallback_radius: Option<f32>,
}

struct Stage {
    level: LiveLevel,
    mesh: NavMesh,
    sight: Sight,
    radius: f32,
}

#[derive(Default)]
pub struct Agent {
    pub walker: Walker,
    pub goal: Option<Vec2>,
    /// The walks that are left, with a link before each.
    legs: VecDeque<Vec<Vec2>>,
    /// A guard's stops, the next one first.
    beat: VecDeque<Vec2>,
    pub facing: Vec2,
    /// What a guard sees.
    pub view: Option<VisibilityPolygon>,
    pub is_seen: bool,
    /// Why it cannot get to its goal.
    pub obstruction: Option<NavError>,
}

impl Agent {
    fn at(place: Vec2, stage: &Stage) -> Option<Self> {
        let mut agent = Self {
            facing: Vec2::X,
            ..default()
        };
        (agent.walker.position, agent.walker.avoids) = (stage.mesh.nearest_point(place)?, true);
        Some(agent)
    }

    pub fn is_guard(&self) -> bool {
        !self.beat.is_empty()
    }

    fn plan(&mut self, stage: &Stage) {
        let fit = |place| stage.mesh.nearest_point(place).unwrap_or(place);
        self.walker.displace(fit(self.walker.position));
        self.walker.stop();
        let Some(goal) = self.goal else {
            return;
        };
        let route = (stage.level).route(
            self.walker.position,
            fit(goal),
            stage.radius,
            &TravelCosts::default(),
        );
        self.legs = (route.iter().flat_map(|route| &route.legs))
            .map(|leg| leg.points.clone())
            .collect();
        self.obstruction = route.err();
        self.start_leg();
    }

    fn start_leg(&mut self) {
        if let Some(points) = self.legs.pop_front() {
            let mut way = Way::new(&points);
            // A way that bends round an area must not be cut short.
            way.is_taut = false;
            if self.is_guard() || !self.legs.is_empty() {
                (way.gathers, way.slack) = (false, 0.5 * self.walker.radius);
            }
            self.walker.set_out(way);
        }
    }

    /// Goes on to its next leg or stop. Returns whether it is on the ground, and not on a link.
    fn go_on(&mut self, stage: &Stage, seconds: f32) -> bool {
        let pace = if self.is_guard() { PATROL_PACE } else { 1.0 };
        self.walker.radius = stage.radius;
        self.walker.speed = pace * RADII_A_SECOND * stage.radius;
        if self.walker.gait == Gait::Walking {
            return true;
        }
        if let Some(&exit) = self.legs.front().and_then(|leg| leg.first()) {
            self.walker.stop();
            let stride = 3.0 * self.walker.speed * seconds;
            self.walker.position = self.walker.position.move_towards(exit, stride);
            if self.walker.position != exit {
                return false;
            }
            self.start_leg();
        } else if self.is_guard() && self.obstruction.is_none() {
            self.beat.rotate_left(1);
            self.goal = self.beat.front().copied();
            self.plan(stage);
        }
        true
    }
}

impl Play {
    pub fn is_ready(&self) -> bool {
        self.stage.is_some() && !self.worker.is_busy()
    }

    pub fn add_agent(&mut self, place: Vec2) {
        let agent = self
            .stage
            .as_ref()
            .and_then(|stage| Agent::at(place, stage));
        self.agents.extend(agent);
    }

    /// Sends every agent but the guards to `goal`. If there is none yet, one starts there.
    pub fn send_to(&mut self, goal: Vec2) {
        if self.agents.iter().all(Agent::is_guard) {
            return self.add_agent(goal);
        }
        for agent in self.agents.iter_mut().filter(|agent| !agent.is_guard()) {
            agent.goal = Some(goal);
            self.stage.iter().for_each(|stage| agent.plan(stage));
        }
    }

    pub fn flip(&mut self, door: ShapeId) {
        self.flipped = &self.flipped ^ &[door].into();
    }

    /// `radius` serves if the level gives its agents none.
    pub fn keep_up(&mut self, document: &Document, radius: f32, seconds: f32) {
        self.follow_level(document, radius);
        let (Some(stage), true) = (&self.stage, seconds > 0.0) else {
            return;
        };
        let (seconds, mesh) = (seconds.min(LONGEST_FRAME), &stage.mesh);
        let mut members = Vec::new();
        for agent in &mut self.agents {
            if agent.go_on(stage, seconds) {
                members.push(Member {
                    walker: &mut agent.walker,
                    mesh,
                });
            }
        }
        crowd::walk(&mut members, seconds);

        let kind = document.extras.editor.new_guards;
        for agent in &mut self.agents {
            if let Some(heading) = agent.walker.velocity.try_normalize() {
                agent.facing = agent.facing.rotate_towards(heading, 5.0 * seconds);
            }
            let view = kind.view(agent.facing).at(agent.walker.position);
            agent.view = agent
                .is_guard()
                .then(|| stage.sight.view(view).ok())
                .flatten();
        }
        let views = self
            .agents
            .iter()
            .filter_map(|agent| agent.view.as_ref())
            .chain(&self.views);
        let is_seen = |agent: &Agent| {
            views
                .clone()
                .any(|view| view.contains(agent.walker.position))
        };
        let seen = Vec::from_iter(
            self.agents
                .iter()
                .map(|agent| !agent.is_guard() && is_seen(agent)),
        );
        (self.agents.iter_mut().zip(seen)).for_each(|(agent, is_seen)| agent.is_seen = is_seen);
    }

    fn follow_level(&mut self, document: &Document, radius: f32) {
        let mut played = document.clone();
        for &door in &self.flipped {
            if let Some(door) = played.shape_mut(door) {
                door.blocks = if door.blocks == Blocks::Nothing {
                    Blocks::Both
                } else {
                    Blocks::Nothing
                };
            }
        }
        let radius = match document.extras.editor.agent_radius {
            own if own > 0.0 => own,
            _ => *self.fallback_radius.get_or_insert(radius),
        };
        let model = self.model.clone();
        self.worker
            .ask((Plan::of(&played), radius), move |(plan, radius), _| {
                Some(model.level(&plan).and_then(|level| {
                    let (mesh, sight) = (level.nav_mesh(radius)?, level.sight()?);
                    Ok(Stage {
                        level,
                        mesh,
                        sight,
                        radius,
                    })
                }))
            });
        match self.worker.answer.take() {
            Some(Ok(stage)) => {
                if self.stage.is_none() {
                    self.cast(document, &stage);
                }
                self.agents.iter_mut().for_each(|agent| agent.plan(&stage));
                let guards = document.extras.guards.iter().enumerate();
                let views = guards.map(|(index, &eye)| document.extras.guard_view(index).at(eye));
                self.views = views
                    .filter_map(|view| stage.sight.view(view).ok())
                    .collect();
                (self.stage, self.failure) = (Some(stage), None);
            }
            Some(Err(why)) => self.failure = Some(why),
            None => {}
        }
    }

    /// A guard for each route, and an agent at each start.
    fn cast(&mut self, document: &Document, stage: &Stage) {
        for route in &document.extras.routes {
            let mut beat = VecDeque::from(route.points.clone());
            if is_closed(&route.points) {
                beat.pop_back();
            } else {
                // An open route is walked there and back.
                beat.extend(route.points.iter().skip(1).rev().skip(1));
            }
            let guard = beat.front().and_then(|&first| Agent::at(first, stage));
            self.agents
                .extend(guard.map(|guard| Agent { beat, ..guard }));
        }
        let is_start = |word: &String| {
            STARTS
                .iter()
                .any(|start| word.to_lowercase().starts_with(start))
        };
        let starts =
            (document.extras.points.iter()).filter(|p| is_start(&p.name) || is_start(&p.class));
        self.agents
            .extend(starts.filter_map(|point| Agent::at(point.position, stage)));
    }
}

//! One agent's plan, how far it has got, and when it must plan again.

use std::sync::Arc;

use bevy::prelude::*;

use super::patrol::Round;
use super::{AgentStatus, NavAgent};
use crate::crowd::{Gait, Walker, Way};
use crate::navigation::routing::Terrain;
use crate::navigation::{NavError, TravelCosts};
use crate::plugin::live::Frame;
use crate::plugin::navigation::{Footing, Trip};

/// After this long without progress an agent is blocked, and plans again every so often.
const BLOCKED_SECONDS: f32 = 2.0;
/// An agent whose goal is out of reach tries again this often, if anything has changed.
const RETRY_SECONDS: f32 = 0.25;

#[derive(Clone, Default)]
pub(super) struct Journey {
    /// In the coordinates of `frame`.
    pub walker: Walker,
    pub frame: Option<Frame>,
    /// Where in the world it was left, to tell whether the game has moved it.
    pub last_place: Option<Vec3>,
    /// That place in the level.
    pub shown: Vec2,
    /// Where it is sent now, and how far short it is to stop.
    pub goal: Option<(Vec3, f32)>,
    /// Set while the goal is a point of its patrol, with more to come.
    is_passing: bool,
    round: Round,
    order: Option<Order>,
    pub trip: Option<Trip>,
    pub crossing: Option<Crossing>,
    /// For how many frames it has wanted a plan.
    pub waited: Option<u32>,
    is_new_order: bool,
    falls_short: bool,
    has_arrived: bool,
    /// The ground that its way was last checked against.
    checked: Option<(u64, Arc<Terrain>)>,
    revision: u64,
    has_news: bool,
    since_plan: f32,
}

/// What the plan was made for.
#[derive(Clone)]
struct Order {
    level: Entity,
    goal: Vec3,
    /// The goal in the level, which may move under it.
    spot: Vec2,
    sizes: [f32; 2],
    costs: TravelCosts,
}

#[derive(Clone, Copy)]
pub(super) struct Crossing {
    link: Entity,
    pub level: Entity,
    pub from: Vec3,
    pub to: Vec3,
    pub cost: f32,
    /// The share of it that is behind.
    pub done: f32,
    pub is_over: bool,
}

impl std::fmt::Debug for Journey {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Journey")
            .field("goal", &self.goal)
            .finish_non_exhaustive()
    }
}

impl Journey {
    pub fn points_ahead(&self) -> impl Iterator<Item = Vec3> + '_ {
        let way = (self.walker.way.as_ref()).filter(|_| self.walker.gait == Gait::Walking);
        (way.zip(self.frame).into_iter())
            .flat_map(|(way, frame)| way.points().map(move |point| frame.to_world(point)))
    }

    /// Sends it to the game's goal, or else on its patrol.
    pub fn aim(
        &mut self,
        goal: Option<(Vec3, f32)>,
        patrol: &[Vec3],
        place: Vec3,
    ) -> Result<(), NavError> {
        let has_ended = self.walker.gait != Gait::Walking || self.walker.stalled > BLOCKED_SECONDS;
        // Where nothing can be reached, trying the next point in every frame would waste the budget.
        let may_go_on = !self.falls_short || self.since_plan > RETRY_SECONDS;
        let is_done = self.is_passing
            && has_ended
            && may_go_on
            && self.waited.is_none()
            && self.crossing.is_none()
            && self.trip.is_some();
        self.is_passing = goal.is_none() && patrol.iter().any(|&point| point != patrol[0]);
        self.goal = match goal {
            Some(goal) => Some(goal),
            None => (self.round.goal(patrol, place, is_done)?).map(|point| (point, 0.0)),
        };
        if !self.is_passing {
            self.round = Round::default();
        }
        Ok(())
    }

    /// Takes in where the agent is, and what it stands on.
    pub fn stand(&mut self, agent: &NavAgent, place: Vec3, footing: &Footing) {
        let frame = footing.frame;
        let scale = frame.metric.scale as f32;
        let walker = &mut self.walker;
        (walker.radius, walker.speed, walker.avoids) = (
            agent.radius / scale,
            agent.speed / scale,
            agent.avoids_others,
        );
        let old_frame = self.frame.replace(frame);
        if old_frame.is_some_and(|old| old.metric != frame.metric) {
            walker.stop();
            self.order = None;
        }
        let is_moved = self.last_place != Some(place) || old_frame != Some(frame);
        if is_moved {
            self.shown = frame.to_mesh(place);
            walker.displace(self.shown);
        }
        let is_new_ground =
            (self.checked.as_ref()).is_none_or(|(stamp, _)| *stamp != footing.mesh.cells().stamp());
        if (is_moved || is_new_ground)
            && let Some(nearest) = footing.mesh.nearest_point(walker.position)
        {
            walker.displace(nearest);
        }
    }

    /// Decides whether it needs a plan.
    pub fn review(
        &mut self,
        agent: &NavAgent,
        footing: &Footing,
        changed_links: &[Entity],
        seconds: f32,
    ) {
        let stamp = footing.mesh.cells().stamp();
        let is_same = |(known, terrain): &(u64, Arc<Terrain>)| {
            *known == stamp && Arc::ptr_eq(terrain, &footing.terrain)
        };
        let before = match self.checked.as_ref().is_some_and(is_same) {
            true => None,
            false => self.checked.replace((stamp, footing.terrain.clone())),
        };
        self.has_news |=
            before.is_some() || !changed_links.is_empty() || self.revision != footing.revision;
        (self.revision, self.since_plan) = (footing.revision, self.since_plan + seconds);
        let Some((goal, stopping_distance)) = self.goal else {
            self.walker.stop();
            (self.order, self.trip, self.waited) = (None, None, None);
            return;
        };

        let (spot, sizes) = (
            footing.frame.to_mesh(goal),
            [agent.radius, stopping_distance],
        );
        // A goal that is on the move, and far off, need not be tracked closely.
        let drift = match agent.target.is_some()
            || self.order.as_ref().is_some_and(|order| order.goal == goal)
        {
            true => (0.1 * self.walker.remaining())
                .max(0.25 * self.walker.radius)
                .max(footing.rounding),
            false => -1.0,
        };
        let holds = |order: &Order| {
            (order.level, order.sizes) == (agent.level, sizes)
                && order.costs == agent.costs
                && order.spot.distance(spot) <= drift
                && f64::from(order.goal.distance(goal))
                    <= f64::from(drift) * footing.frame.metric.scale
        };
        if !self.order.as_ref().is_some_and(holds) {
            if self
                .order
                .as_ref()
                .is_some_and(|order| order.level != agent.level)
            {
                self.walker.stop();
            }
            let (level, costs) = (agent.level, agent.costs.clone());
            self.order = Some(Order {
                level,
                goal,
                spot,
                sizes,
                costs,
            });
            self.is_new_order = true;
        }
        let links_ahead = self.trip.iter().flat_map(|trip| trip.route.legs.iter());
        let needs_plan = self.is_new_order
            || links_ahead
                .filter_map(|leg| leg.link)
                .any(|link| changed_links.contains(&link))
            || (self.falls_short && self.has_news && self.since_plan > RETRY_SECONDS)
            || (self.walker.stalled > BLOCKED_SECONDS && self.since_plan > BLOCKED_SECONDS)
            || before.is_some_and(|before| self.is_affected(before, agent, footing));
        self.waited = self
            .waited
            .map(|frames| frames.saturating_add(1))
            .or(needs_plan.then_some(0));
    }

    fn is_affected(
        &self,
        (stamp, terrain): (u64, Arc<Terrain>),
        agent: &NavAgent,
        footing: &Footing,
    ) -> bool {
        let Some(way) = self
            .walker
            .way
            .as_ref()
            .filter(|_| self.walker.gait == Gait::Walking)
        else {
            return false;
        };
        let line: Vec<Vec2> = [self.walker.position]
            .into_iter()
            .chain(way.points())
            .collect();
        let price = |footing: &Footing| footing.stage(&agent.costs, None).price_of(&line);
        let is_repriced = || {
            let mut old = footing.clone();
            old.terrain = terrain.clone();
            // A way that bends round an area has lost its reason if that has gone.
            (price(&old) / price(footing) - 1.0).abs() > 1e-3
                || (!way.is_taut && self.since_plan > RETRY_SECONDS)
                || terrain.len() != footing.terrain.len()
        };
        footing.mesh.affects_line(stamp, &line, way.is_taut)
            || (!Arc::ptr_eq(&terrain, &footing.terrain) && is_repriced())
    }

    pub fn adopt(&mut self, trip: Result<Trip, NavError>, agent: &NavAgent) {
        if std::mem::take(&mut self.is_new_order) {
            (self.has_arrived, self.walker.stalled) = (false, 0.0);
        }
        self.trip = trip.ok();
        // A spot by a wall counts as reached from as near as the agent fits.
        let allowance = 1.5 * agent.radius
            + self
                .goal
                .map_or(0.0, |(goal, short)| short + 1e-5 * goal.abs().max_element());
        self.falls_short = (self.trip.as_ref()).is_none_or(|trip| trip.shortfall > allowance);
        (self.waited, self.has_news, self.since_plan) = (None, false, 0.0);
        self.set_out();
    }

    fn set_out(&mut self) {
        let Some((trip, leg)) =
            (self.trip.as_ref()).and_then(|trip| Some((trip, trip.plan.legs.first()?)))
        else {
            return self.walker.stop();
        };
        let scale = self.frame.map_or(1.0, |frame| frame.metric.scale as f32);
        let mut way = Way::new(&leg.walk.points);
        (way.is_taut, way.gathers) = (leg.walk.is_taut, leg.link.is_none());
        way.brakes = !self.is_passing;
        way.slack = match (leg.link, self.goal) {
            (None, Some((_, short))) => (short - trip.shortfall).max(0.0) / scale,
            _ => 0.5 * self.walker.radius,
        };
        self.walker.set_out(way);
    }

    /// The rest is planned afresh, as the level beyond may have changed.
    pub fn leave_link(&mut self) {
        self.walker.stop();
        (
            self.crossing,
            self.order,
            self.trip,
            self.last_place,
            self.frame,
        ) = Default::default();
    }

    /// Its status after a step, in which it may have come to a link.
    pub fn take_stock(&mut self, place: Vec3) -> AgentStatus {
        let is_at_end = matches!(self.walker.gait, Gait::Arrived | Gait::Gathered);
        if let (Some(trip), Some(frame), true, None, None) = (
            &self.trip,
            self.frame,
            is_at_end,
            self.crossing,
            self.waited,
        ) && let [leg, next, ..] = &trip.route.legs[..]
            && let (Some(link), Some((_, cost))) = (leg.link, trip.plan.legs[0].link)
        {
            let lift = place - frame.to_world(self.walker.position);
            let (level, to, cost) = (next.level, next.points[0] + lift, cost as f32);
            self.crossing = Some(Crossing {
                link,
                level,
                from: place,
                to,
                cost,
                done: 0.0,
                is_over: false,
            });
        }
        // Stepping back to a spot that it was nudged off is not worth telling.
        let slack = self.walker.way.as_ref().map_or(0.0, |way| way.slack);
        self.has_arrived = is_at_end
            || (self.has_arrived && self.walker.remaining() < slack + 4.0 * self.walker.radius);
        match self.crossing {
            Some(crossing) => AgentStatus::AtLink(crossing.link),
            None if self.goal.is_none() => AgentStatus::Idle,
            None if self.is_new_order && self.walker.gait != Gait::Walking => AgentStatus::Planning,
            None if self.falls_short => AgentStatus::Unreachable,
            None if self.has_arrived && !self.is_passing => AgentStatus::Arrived,
            None if self.walker.stalled > BLOCKED_SECONDS => AgentStatus::Blocked,
            None => AgentStatus::Walking,
        }
    }
}

//! One level as one agent sees it.

use std::cell::RefCell;
use std::sync::Arc;

use bevy_math::Vec2;

use super::TravelCosts;
use super::stops::Range;
use super::terrain::{Terrain, rounding_within};
use crate::navigation::search::{Aid, Tolls, best_path};
use crate::navigation::{NavError, NavMesh};

/// For a forbidden area that an agent is in already: dear enough that it leaves by the nearest way.
const COST_OF_LEAVING: f64 = 1000.0;

pub(crate) struct Stage {
    pub mesh: NavMesh,
    pub terrain: Arc<Terrain>,
    pub radius: f32,
    /// The cost of one unit of plain ground.
    pub scale: f64,
    /// Of each area.
    costs: Vec<f64>,
    pub(super) least_cost: f64,
    pub(super) rounding: f64,
    scratch: RefCell<(Vec<f64>, Vec<u32>)>,
}

/// Who wants a way.
#[derive(Clone, Copy)]
pub(super) enum Asker {
    /// Its steps count against the frame's budget, so they must be the same in every run. That
    /// rules out landmarks, which come when a thread is done.
    Agent,
    Game,
}

/// A way on foot.
#[derive(Clone, Debug)]
pub(crate) struct Walk {
    pub points: Vec<Vec2>,
    pub cost: f64,
    /// Whether it is the shortest path.
    #[cfg_attr(not(feature = "plugin"), allow(dead_code))]
    pub is_taut: bool,
}

impl Stage {
    /// `standing` is where the agent is, if it is in this level.
    pub fn new(
        mesh: NavMesh,
        terrain: Arc<Terrain>,
        radius: f32,
        own: &TravelCosts,
        standing: Option<Vec2>,
    ) -> Self {
        let areas = terrain.areas.iter();
        let mut costs: Vec<f64> = areas
            .map(|area| own.of(&area.kind).unwrap_or(area.cost).into())
            .collect();
        let mut underfoot = Vec::new();
        standing.inspect(|&point| terrain.areas_at(point, &mut underfoot));
        for area in underfoot.into_iter().map(|area| area as usize) {
            costs[area] = if costs[area].is_finite() {
                costs[area]
            } else {
                COST_OF_LEAVING
            };
        }
        let mut stage = Self {
            rounding: rounding_within(mesh.cells().bounds()),
            mesh,
            terrain,
            radius,
            scale: 1.0,
            costs,
            least_cost: 1.0,
            scratch: RefCell::default(),
        };
        stage.least_cost = stage.least_cost_among(|_| true);
        stage
    }

    fn cost_of(&self, stack: &[u32]) -> f64 {
        stack
            .iter()
            .map(|&area| self.costs[area as usize])
            .product()
    }

    fn least_cost_among(&self, is_near: impl Fn(&u32) -> bool) -> f64 {
        let stacks = self
            .terrain
            .stacks
            .iter()
            .filter(|stack| stack.iter().all(&is_near));
        stacks.map(|stack| self.cost_of(stack)).fold(1.0, f64::min)
    }

    /// The cost of a straight leg. Along a border it pays for the cheaper side, if there is ground there.
    pub fn price(&self, from: Vec2, to: Vec2) -> f64 {
        let (from, to) = (from.as_dvec2(), to.as_dvec2());
        let length = from.distance(to);
        if self.costs.is_empty() || length <= self.rounding {
            return length;
        }
        let (cuts, stack) = &mut *self.scratch.borrow_mut();
        let is_along = self.terrain.cuts([from, to], self.rounding, cuts);
        let mut cost_at = |point: Vec2| {
            self.terrain.areas_at(point, stack);
            self.cost_of(stack)
        };
        let aside = (to - from).perp() * (self.rounding / length);
        let prices = cuts.array_windows().map(|&[start, end]| {
            let (middle, stretch) = (from.lerp(to, start.midpoint(end)), (end - start) * length);
            if stretch <= 4.0 * self.rounding {
                return stretch;
            }
            if !is_along && stretch > 400.0 * self.rounding {
                return stretch * cost_at(middle.as_vec2());
            }
            let mut sides = [middle + aside, middle - aside]
                .map(|side| (cost_at(side.as_vec2()), side.as_vec2()));
            sides.sort_by(|a, b| a.0.total_cmp(&b.0));
            let [(cheaper, place), (dearer, _)] = sides;
            stretch
                * if cheaper == dearer || self.mesh.contains(place) {
                    cheaper
                } else {
                    dearer
                }
        });
        prices.sum()
    }

    pub fn price_of(&self, points: &[Vec2]) -> f64 {
        points
            .array_windows()
            .map(|&[from, to]| self.price(from, to))
            .sum()
    }

    /// Where an agent stands to use a link that ends at `point`, which may be by a wall.
    pub fn landing(&self, point: Vec2) -> Option<Vec2> {
        let is_near = |near: &Vec2| {
            f64::from(near.distance(point) - 1.5 * self.radius) <= 8.0 * self.rounding
        };
        self.mesh.nearest_point(point).filter(is_near)
    }

    /// The point nearest `goal` that is connected to `start`.
    pub(super) fn approach(&self, start: Vec2, goal: Vec2) -> Option<Vec2> {
        let cells = self.mesh.cells();
        Some(
            cells
                .nearest(goal, cells.reachable_from(&cells.locate(start)?))?
                .point,
        )
    }

    pub(super) fn walk(&self, start: Vec2, goal: Vec2, asker: Asker) -> Result<Walk, NavError> {
        let cells = self.mesh.cells();
        let ends = [
            cells.locate(start).ok_or(NavError::StartOutside)?,
            cells.locate(goal).ok_or(NavError::GoalOutside)?,
        ];
        let mut points = match asker {
            Asker::Agent => cells.path(&ends[0], &ends[1], None)?,
            Asker::Game => self.mesh.guided_path(&ends[0], &ends[1])?,
        };
        let length: f64 = (points.array_windows())
            .map(|&[a, b]| a.as_dvec2().distance(b.as_dvec2()))
            .sum();
        let (mut cost, mut is_taut) = (self.price_of(&points), true);

        // A far detour needs many stops, so near ones are tried first.
        let mut most = 0.0;
        let mut next_most = if cost.is_finite() && cost < 3.0 * length {
            cost
        } else {
            2.0 * length
        };
        while most < cost && !self.costs.is_empty() && length > 0.0 {
            most = next_most.min(cost);
            let range = Range {
                start,
                goal,
                length: most / self.least_cost,
            };
            let mut is_near = vec![false; self.costs.len()];
            (self.terrain.triangles).search(&|bounds| range.meets(bounds), &mut |_, (area, _)| {
                is_near[area as usize] = true
            });
            let least_cost = self.least_cost_among(|&area| is_near[area as usize]);
            if cost <= length * least_cost * (1.0 + 1e-9) {
                break;
            }
            let stops = self.stops(
                Range {
                    length: most / least_cost,
                    ..range
                },
                length,
            );
            let price = |from, to| self.price(from, to);
            let tolls = Tolls::new(cells, stops, &price, least_cost, most);
            let mut found = best_path(cells, &ends[0], &ends[1], Aid::Tolls(&tolls))
                .unwrap_or_else(|| points.clone());
            let found_cost = self.polish(&mut found);
            if found_cost < cost * (1.0 - 1e-6) {
                (points, cost, is_taut) = (found, found_cost, false);
            }
            // Once every border is in range, only the cost is left to limit the search.
            let covers_all = range.length > 2.0 * f64::from(cells.bounds().size().element_sum());
            next_most = if covers_all {
                f64::INFINITY
            } else {
                3.0 * most
            };
        }
        let walk = Walk {
            points,
            cost: cost * self.scale,
            is_taut,
        };
        cost.is_finite()
            .then_some(walk)
            .ok_or(NavError::NotConnected)
    }
}

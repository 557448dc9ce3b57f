//! The cheapest routes in world space, over areas and through links from level to level.

use std::sync::Arc;

use bevy::prelude::*;

use super::param::in_frame;
use super::{NavLink, Navigation};
use crate::navigation::routing::{Hop, Plan, Stage, Terrain, plan};
use crate::navigation::{NavError, NavMesh, TravelCosts};
use crate::plugin::live::Frame;

/// Walks in world space, with a link between each and the next.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct WorldRoute {
    /// One at least.
    pub legs: Vec<WorldLeg>,
    /// Each stretch's length times the cost of its ground, and the costs of the links.
    pub cost: f32,
}

/// The part of a [`WorldRoute`] between two links.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct WorldLeg {
    /// The level that it is in.
    pub level: Entity,
    /// Its start, its bends and its end, in that level's plane.
    pub points: Vec<Vec3>,
    /// The [`NavLink`] that leads from its end to the next leg's start.
    pub link: Option<Entity>,
}

/// A link that can be taken, in the world.
pub(super) struct PlacedLink {
    entity: Entity,
    link: NavLink,
    ends: [(Entity, Vec3); 2],
}

/// What agents of one size stand on in one level.
#[derive(Clone)]
pub(in crate::plugin) struct Footing {
    pub mesh: NavMesh,
    pub terrain: Arc<Terrain>,
    pub frame: Frame,
    pub rounding: f32,
    pub revision: u64,
    radius: f32,
}

impl Footing {
    pub fn stage(&self, costs: &TravelCosts, standing: Option<Vec2>) -> Stage {
        let mut stage = Stage::new(
            self.mesh.clone(),
            self.terrain.clone(),
            self.radius,
            costs,
            standing,
        );
        stage.scale = self.frame.metric.scale;
        stage
    }
}

/// A route, and the same in the coordinates of its levels.
#[derive(Clone, Debug)]
pub(in crate::plugin) struct Trip {
    pub route: WorldRoute,
    pub plan: Plan,
    /// How far its end is from the goal, in world units.
    pub shortfall: f32,
}

impl Navigation<'_, '_> {
    /// The cheapest way from a point of `level` to `goal`, over [`NavArea`](super::NavArea)s and
    /// through [`NavLink`]s. The goal is in the [level under it](Self::level_at) if links lead
    /// there, and otherwise in `level`. See [`LiveLevel::route`](crate::live::LiveLevel::route).
    ///
    /// ```
    /// use bevy::prelude::*;
    /// use bevy_triangulation::prelude::*;
    ///
    /// fn needs_a_link(navigation: &Navigation, level: Entity, from: Vec3, to: Vec3) -> Result<bool> {
    ///     let route = navigation.route(level, 0.4, from, to, &TravelCosts::default())?;
    ///     Ok(route.legs.iter().any(|leg| leg.link.is_some()))
    /// }
    /// ```
    pub fn route(
        &self,
        level: Entity,
        radius: f32,
        start: Vec3,
        goal: Vec3,
        costs: &TravelCosts,
    ) -> Result<WorldRoute, NavError> {
        Ok(self.trip(level, radius, [start, goal], costs, false)?.route)
    }

    pub(in crate::plugin) fn footing(
        &self,
        level: Entity,
        radius: f32,
    ) -> Result<Footing, NavError> {
        let known = self.cache.level(level, &self.placed)?;
        let tracked = &known.tracked;
        let radius = in_frame(radius, &tracked.frame)?;
        Ok(Footing {
            mesh: tracked.model.nav_mesh(radius)?,
            terrain: tracked.model.terrain(),
            frame: tracked.frame,
            rounding: tracked.rounding(),
            revision: known.revision,
            radius,
        })
    }

    /// The links that have come, gone or changed since the frame before.
    pub(in crate::plugin) fn changed_links(&self) -> &[Entity] {
        &self.cache.links.changed
    }

    /// If it `makes_do`, ends that cannot be reached give way to the nearest that can.
    pub(in crate::plugin) fn trip(
        &self,
        level: Entity,
        radius: f32,
        [start, goal]: [Vec3; 2],
        costs: &TravelCosts,
        makes_do: bool,
    ) -> Result<Trip, NavError> {
        costs.check()?;
        let (mut levels, mut footings) = (vec![level], vec![self.footing(level, radius)?]);
        let joined = self.placed.layout.level_of(level);
        let stage_of = |levels: &[Entity], other: Entity| {
            let known = levels.iter().position(|&known| known == other);
            known.or((other == joined).then_some(0))
        };
        let links = self.placed_links();
        let mut visited = 0;
        while visited < levels.len() {
            let ends = links
                .iter()
                .flat_map(|link| [link.ends, [link.ends[1], link.ends[0]]]);
            for [(near, _), (far, _)] in ends {
                if stage_of(&levels, near) == Some(visited)
                    && stage_of(&levels, far).is_none()
                    && let Ok(footing) = self.footing(far, radius)
                {
                    levels.push(far);
                    footings.push(footing);
                }
            }
            visited += 1;
        }

        let stand = |stage: usize, point: Vec3| {
            let Footing {
                mesh,
                frame,
                rounding,
                ..
            } = &footings[stage];
            let point = frame.to_mesh(point);
            let nearest = mesh.nearest_point(point);
            (
                stage,
                nearest
                    .filter(|near| makes_do || near.abs_diff_eq(point, 2.0 * rounding))
                    .unwrap_or(point),
            )
        };
        let under_goal = (levels.len() > 1).then(|| self.level_at(goal)).flatten();
        let goal_stage = under_goal
            .and_then(|under| stage_of(&levels, under))
            .unwrap_or(0);
        let from = stand(0, start);
        let stages = footings
            .iter()
            .enumerate()
            .map(|(index, footing)| footing.stage(costs, (index == 0).then_some(from.1)));
        let stages: Vec<Stage> = stages.collect();
        let mut hops = Vec::new();
        for PlacedLink { entity, link, ends } in links {
            let place = |(level, point)| {
                stage_of(&levels, level).map(|stage| (stage, footings[stage].frame.to_mesh(point)))
            };
            if let [Some(from), Some(to)] = ends.map(place) {
                let cost = link.cost.unwrap_or(ends[0].1.distance(ends[1].1)).into();
                let hop = Hop {
                    id: entity.to_bits(),
                    ends: [from, to],
                    cost,
                };
                hops.extend(hop.directions(&link.kind, link.two_way, &stages, costs));
            }
        }

        let plan = plan(&stages, &hops, from, stand(goal_stage, goal), makes_do)?;
        let frame = footings[goal_stage].frame;
        let end = plan.legs.last().and_then(|leg| leg.walk.points.last());
        let shortfall = end.map_or(0.0, |end| {
            end.distance(frame.to_mesh(goal)) * frame.metric.scale as f32
        });
        let legs = plan.legs.iter().map(|leg| WorldLeg {
            level: levels[leg.stage],
            points: (leg
                .walk
                .points
                .iter()
                .map(|&point| footings[leg.stage].frame.to_world(point)))
            .collect(),
            link: leg.link.map(|(id, _)| Entity::from_bits(id)),
        });
        let route = WorldRoute {
            legs: legs.collect(),
            cost: plan.cost as f32,
        };
        Ok(Trip {
            route,
            plan,
            shortfall,
        })
    }

    fn placed_links(&self) -> &[PlacedLink] {
        self.cache.placed_links.get_or_init(|| {
            let enabled = self
                .cache
                .links
                .iter()
                .filter(|(_, (link, _))| link.enabled);
            let placed = enabled.filter_map(|(entity, (link, transform))| {
                let end = |point: Vec3, level: Option<Entity>| {
                    let point = transform.transform_point3(point);
                    Some((level.or_else(|| self.level_at(point))?, point))
                };
                let ends = [
                    end(link.from, link.from_level)?,
                    end(link.to, link.to_level)?,
                ];
                Some(PlacedLink {
                    entity,
                    link: link.clone(),
                    ends,
                })
            });
            let mut placed: Vec<PlacedLink> = placed.collect();
            placed.sort_unstable_by_key(|link| link.entity);
            placed
        })
    }
}

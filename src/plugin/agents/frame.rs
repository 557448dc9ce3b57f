//! One frame of all agents: take stock, plan, walk, and write back.

use std::collections::BTreeMap;

use bevy::ecs::entity::EntityHashMap;
use bevy::ecs::system::SystemParam;
use bevy::math::Affine3A;
use bevy::prelude::*;

use super::journey::Journey;
use super::{AgentStatus, AgentStatusChanged, NavAgent, NavAgentState, PlanningBudget, planning};
use crate::crowd::{self, Member};
use crate::navigation::NavError;
use crate::plugin::Navigation;
use crate::plugin::navigation::Footing;

/// Each size needs a mesh of its own.
const MOST_SIZES: usize = 8;

/// An agent that stands in its level and can walk.
pub(super) struct Active<'a> {
    pub agent: &'a NavAgent,
    pub journey: &'a mut Journey,
    pub place: Vec3,
    /// The radius of its mesh.
    pub clearance: f32,
}

type AgentData<'a> = (
    Entity,
    &'a mut NavAgent,
    &'a mut NavAgentState,
    &'a mut Transform,
    Option<&'a ChildOf>,
);

#[derive(SystemParam)]
pub(super) struct Surroundings<'w, 's> {
    navigation: Navigation<'w, 's>,
    places: Query<'w, 's, &'static GlobalTransform>,
    time: Option<Res<'w, Time>>,
    budget: Res<'w, PlanningBudget>,
}

type Footings = BTreeMap<(Entity, u32), Result<Footing, NavError>>;

pub(super) fn move_agents(
    mut commands: Commands,
    mut agents: Query<AgentData>,
    around: Surroundings,
) {
    let seconds = around.time.as_ref().map_or(0.0, |time| time.delta_secs());
    let size_mask = size_mask(&Vec::from_iter(
        agents.iter().map(|(_, agent, ..)| agent.radius),
    ));
    let clearance =
        |agent: &NavAgent| f32::from_bits((agent.radius.abs().to_bits() + size_mask) & !size_mask);
    let targets = agents
        .iter()
        .filter_map(|(_, agent, ..)| agents.get(agent.target?).ok());
    let target_radii: EntityHashMap<f32> = targets
        .map(|(entity, agent, ..)| (entity, agent.radius))
        .collect();
    let world_from_parent =
        |parent: Option<&ChildOf>| Some(around.places.get(parent?.parent()).ok()?.affine());
    let place_of = |transform: &Transform, parent: Option<Affine3A>| {
        parent.map_or(transform.translation, |parent| {
            parent.transform_point3(transform.translation)
        })
    };

    let mut items: Vec<_> = agents.iter_mut().collect();
    let (mut footings, mut active) = (Footings::new(), Vec::new());
    let mut outcomes = Vec::with_capacity(items.len());
    for (_, agent, state, transform, parent) in &mut items {
        let journey = &mut state.bypass_change_detection().journey;
        if let Some(crossing) = journey.crossing.filter(|crossing| crossing.is_over) {
            agent.level = crossing.level;
            journey.leave_link();
        }
        let (agent, place): (&NavAgent, _) =
            (agent, place_of(transform, world_from_parent(*parent)));
        let outcome = agent.check().and_then(|()| {
            if !place.is_finite() {
                return Err(NavError::InvalidNumber("position"));
            }
            journey.aim(
                goal_of(agent, &around, &target_radii)?,
                &agent.patrol,
                place,
            )?;
            if journey.crossing.is_none() {
                let footing = footings.entry((agent.level, clearance(agent).to_bits()));
                let footing = footing
                    .or_insert_with(|| around.navigation.footing(agent.level, clearance(agent)));
                let footing = footing.as_ref().map_err(Clone::clone)?;
                journey.stand(agent, place, footing);
                journey.review(agent, footing, around.navigation.changed_links(), seconds);
            }
            Ok(place)
        });
        if outcome.is_ok() && journey.crossing.is_none() {
            active.push(Active {
                agent,
                journey,
                place,
                clearance: clearance(agent),
            });
        }
        outcomes.push(outcome);
    }
    planning::plan(&mut active, &around.navigation, *around.budget);
    if seconds > 0.0 {
        walk(&mut active, &footings, seconds);
    }

    for ((entity, agent, mut state, mut transform, parent), outcome) in
        items.into_iter().zip(outcomes)
    {
        let quietly = state.bypass_change_detection();
        let (journey, mut velocity, mut error) = (&mut quietly.journey, Vec3::ZERO, None);
        let status = match outcome {
            Ok(place) => {
                let next = next_place(journey, &agent, place, seconds);
                velocity = if seconds > 0.0 {
                    (next - place) / seconds
                } else {
                    velocity
                };
                let parent = world_from_parent(parent);
                if !agent.moves_itself {
                    velocity = velocity.clamp_length_max(agent.speed);
                } else if next != place {
                    let own = parent.map_or(next, |parent| {
                        in_parent(parent, next, transform.translation)
                    });
                    transform.translation = own;
                }
                journey.last_place = agent.moves_itself.then(|| place_of(&transform, parent));
                journey.shown = journey.walker.position;
                journey.take_stock(next)
            }
            // It is there, and may yet be cut or loaded.
            Err(NavError::NoLevel(level)) if around.places.contains(level) => AgentStatus::Planning,
            Err(cause) => {
                journey.leave_link();
                error = Some(cause);
                AgentStatus::Failed
            }
        };
        if let (Some(error), None) = (&error, &quietly.error) {
            warn!("the agent {entity} cannot walk: {error}");
        }
        (quietly.velocity, quietly.error) = (velocity, error);
        if state.status != status {
            state.status = status;
            commands.trigger(AgentStatusChanged { entity, status });
        }
    }
}

/// The bits to round radii up by, so that there are few sizes. None, if there are few already.
fn size_mask(radii: &[f32]) -> u32 {
    let has_few = |mask: &u32| {
        let mut sizes = Vec::new();
        radii.iter().all(|radius| {
            let size = (radius.abs().to_bits() + mask) & !mask;
            if !sizes.contains(&size) {
                sizes.push(size);
            }
            sizes.len() <= MOST_SIZES
        })
    };
    let masks = [0, 19, 20, 21, 22].map(|bits| (1 << bits) - 1);
    masks.into_iter().find(has_few).unwrap_or((1 << 23) - 1)
}

/// Where an agent is sent, and how far short of that it stops.
fn goal_of(
    agent: &NavAgent,
    around: &Surroundings,
    radii: &EntityHashMap<f32>,
) -> Result<Option<(Vec3, f32)>, NavError> {
    let Some(target) = agent.target else {
        return Ok(agent
            .destination
            .map(|goal| (goal, agent.stopping_distance)));
    };
    let place = around.places.get(target).map(GlobalTransform::translation);
    let place = place
        .ok()
        .filter(|place| place.is_finite())
        .ok_or(NavError::NoTarget(target))?;
    let contact = radii
        .get(&target)
        .map_or(0.0, |radius| 1.2 * (radius + agent.radius));
    Ok(Some((place, agent.stopping_distance.max(contact))))
}

fn walk(active: &mut [Active], footings: &Footings, seconds: f32) {
    active.sort_by_key(|active| active.agent.level);
    for level in active.chunk_by_mut(|a, b| a.agent.level == b.agent.level) {
        let members = level.iter_mut().filter_map(|active| {
            let footing = footings.get(&(active.agent.level, active.clearance.to_bits()))?;
            let (walker, mesh) = (&mut active.journey.walker, &footing.as_ref().ok()?.mesh);
            Some(Member { walker, mesh })
        });
        crowd::walk(&mut Vec::from_iter(members), seconds);
    }
}

/// Where in the world the agent is to be after this frame.
fn next_place(journey: &mut Journey, agent: &NavAgent, place: Vec3, seconds: f32) -> Vec3 {
    match (&mut journey.crossing, journey.frame) {
        (Some(crossing), _) if agent.moves_itself && !agent.waits_at_links => {
            // `min` also settles a link that costs nothing.
            crossing.done = (crossing.done + agent.speed * seconds / crossing.cost).min(1.0);
            crossing.is_over = crossing.done == 1.0;
            crossing.from.lerp(crossing.to, crossing.done)
        }
        (None, Some(frame)) if journey.walker.position != journey.shown => {
            frame.to_world_level_with(journey.walker.position, place)
        }
        _ => place,
    }
}

/// 2D games often leave the scale of z at zero, and then an agent keeps the z that it has.
fn in_parent(mut world_from_parent: Affine3A, place: Vec3, old: Vec3) -> Vec3 {
    let is_flat = world_from_parent.matrix3.z_axis == Vec3A::ZERO;
    if is_flat {
        world_from_parent.matrix3.z_axis = Vec3A::Z;
    }
    let own = world_from_parent.inverse().transform_point3(place);
    match (own.is_finite(), is_flat) {
        (true, true) => own.with_z(old.z),
        (true, false) => own,
        (false, _) => old,
    }
}

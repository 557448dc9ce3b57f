//! The component that a game writes, and the one that it reads.

use bevy::prelude::*;

use super::journey::Journey;
use crate::navigation::{NavError, TravelCosts};
use crate::plugin::WorldRoute;

/// Walks its entity to a destination, round walls, obstacles and other agents. All is in world units.
///
/// It keeps its own height above the level. [`NavAgentState`] and [`AgentStatusChanged`] tell how it fares.
///
/// ```
/// use bevy::prelude::*;
/// use bevy_triangulation::prelude::*;
///
/// fn spawn_agent(mut commands: Commands) {
///     let level = commands.spawn(TriangulatedPolygon::new(Rectangle::new(20.0, 20.0))).id();
///     let mut agent = NavAgent::new(level, 0.5).with_speed(3.0);
///     agent.destination = Some(vec3(8.0, 2.0, 0.0));
///     commands.spawn((agent, Transform::from_xyz(1.0, 1.0, 0.0)));
/// }
/// ```
#[derive(Component, Clone, Debug, PartialEq, Reflect)]
#[cfg_attr(feature = "serialize", derive(serde::Serialize, serde::Deserialize))]
#[reflect(Component, Clone, Debug, PartialEq)]
#[require(Transform, NavAgentState)]
#[non_exhaustive]
#[doc(alias("crowd", "steering", "npc", "pathfinding", "avoidance"))]
pub struct NavAgent {
    /// The level that it is in. A link to another level changes this.
    #[entities]
    pub level: Entity,
    /// Half its width.
    pub radius: f32,
    /// Its top speed. The default is six radii a second, or one unit for an agent without size.
    pub speed: f32,
    /// Where to go. It stays set after the agent has arrived, and `None` stops the agent.
    pub destination: Option<Vec3>,
    /// An entity to follow, in place of the destination.
    #[entities]
    pub target: Option<Entity>,
    /// Points to walk through in turn, round and round, while it has no destination and no target.
    /// It starts at the nearest, and passes over those that it cannot get to.
    pub patrol: Vec<Vec3>,
    /// How far short of its goal it stops. It also stops short of an agent that it follows.
    pub stopping_distance: f32,
    /// Whether it avoids the other agents of its level, and they it. The default is `true`.
    pub avoids_others: bool,
    /// Whether it writes its `Transform`, as by default. If not, apply [`NavAgentState::velocity`]
    /// to a physics body or a character controller, and play each link.
    pub moves_itself: bool,
    /// Whether it waits [at each link](AgentStatus::AtLink) for the game to play the move. By default
    /// it goes straight across, in the time that walking the link's cost would take.
    pub waits_at_links: bool,
    /// Its own opinion of areas and links.
    pub costs: TravelCosts,
}

impl NavAgent {
    /// An agent with nowhere to go yet.
    pub fn new(level: Entity, radius: f32) -> Self {
        Self {
            level,
            radius,
            speed: if radius > 0.0 { 6.0 * radius } else { 1.0 },
            destination: None,
            target: None,
            patrol: Vec::new(),
            stopping_distance: 0.0,
            avoids_others: true,
            moves_itself: true,
            waits_at_links: false,
            costs: TravelCosts::default(),
        }
    }

    /// Sets [`speed`](Self::speed).
    #[must_use]
    pub fn with_speed(self, speed: f32) -> Self {
        Self { speed, ..self }
    }

    /// Sets [`destination`](Self::destination).
    #[must_use]
    pub fn with_destination(self, destination: Vec3) -> Self {
        let destination = Some(destination);
        Self {
            destination,
            ..self
        }
    }

    /// Sets [`patrol`](Self::patrol).
    #[must_use]
    pub fn with_patrol(self, points: impl IntoIterator<Item = Vec3>) -> Self {
        let patrol = points.into_iter().collect();
        Self { patrol, ..self }
    }

    pub(super) fn check(&self) -> Result<(), NavError> {
        let is_size = |number: f32| number.is_finite() && number >= 0.0;
        if !is_size(self.radius) {
            return Err(NavError::InvalidRadius(self.radius));
        }
        let numbers = [
            ("speed", is_size(self.speed)),
            ("stopping distance", is_size(self.stopping_distance)),
            ("destination", self.destination.is_none_or(Vec3::is_finite)),
        ];
        match numbers.into_iter().find(|(_, is_usable)| !is_usable) {
            Some((name, _)) => Err(NavError::InvalidNumber(name)),
            None => self.costs.check(),
        }
    }
}

/// How a [`NavAgent`] fares.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AgentStatus {
    /// It has nowhere to go. It makes way for others.
    #[default]
    Idle,
    /// It waits for its level, or for its turn in the [`PlanningBudget`](super::PlanningBudget).
    Planning,
    /// It is on its way.
    Walking,
    /// It is at or on this [`NavLink`](crate::plugin::NavLink). If it waits there, move it to
    /// [`link_exit`](NavAgentState::link_exit) and call [`finish_link`](NavAgentState::finish_link).
    AtLink(Entity),
    /// It is there, or as near as a wall beside the spot or the agents on it allow.
    Arrived,
    /// Others have kept it from getting nearer for two seconds. It keeps trying.
    Blocked,
    /// No way leads there. It goes as near as it can, and tries again when the level changes.
    Unreachable,
    /// It cannot do anything, because of its [`error`](NavAgentState::error).
    Failed,
}

/// Triggered on a [`NavAgent`] when its status changes.
///
/// ```
/// use bevy::prelude::*;
/// use bevy_triangulation::prelude::*;
///
/// App::new().add_observer(|change: On<AgentStatusChanged>| {
///     if change.status == AgentStatus::Arrived {
///         info!("{} is there", change.entity);
///     }
/// });
/// ```
#[derive(EntityEvent, Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias = "arrived")]
pub struct AgentStatusChanged {
    /// The agent.
    pub entity: Entity,
    /// Its new status.
    pub status: AgentStatus,
}

/// What a [`NavAgent`] is doing. It counts as changed when its status does.
///
/// A rollback restores a clone of it, together with the `NavAgent` and the `Transform`.
///
/// ```
/// use bevy::prelude::*;
/// use bevy_triangulation::prelude::*;
///
/// fn face_forward(mut agents: Query<(&NavAgentState, &mut Transform)>) {
///     for (state, mut transform) in &mut agents {
///         if let Some(heading) = state.velocity_2d().try_normalize() {
///             transform.rotation = Quat::from_rotation_z(heading.to_angle());
///         }
///     }
/// }
/// ```
#[derive(Component, Clone, Debug, Default)]
#[component(clone_behavior = Ignore)]
#[doc(alias = "velocity")]
pub struct NavAgentState {
    pub(super) status: AgentStatus,
    pub(super) velocity: Vec3,
    pub(super) error: Option<NavError>,
    pub(super) journey: Journey,
}

impl NavAgentState {
    /// How it fares.
    pub fn status(&self) -> AgentStatus {
        self.status
    }

    /// How it moved in this frame, or would have if it [moved itself](NavAgent::moves_itself).
    pub fn velocity(&self) -> Vec3 {
        self.velocity
    }

    /// Why it has [failed](AgentStatus::Failed).
    pub fn error(&self) -> Option<&NavError> {
        self.error.as_ref()
    }

    /// Its route, as it was last planned.
    pub fn route(&self) -> Option<&WorldRoute> {
        Some(&self.journey.trip.as_ref()?.route)
    }

    /// The points that it has yet to pass before its next link or its goal.
    pub fn points_ahead(&self) -> impl Iterator<Item = Vec3> + '_ {
        self.journey.points_ahead()
    }

    /// Where the link that it is [at](AgentStatus::AtLink) leads.
    pub fn link_exit(&self) -> Option<Vec3> {
        Some(self.journey.crossing?.to)
    }

    /// Lets it go on from wherever the game has put it, in the level where the link ends.
    pub fn finish_link(&mut self) {
        if let Some(crossing) = &mut self.journey.crossing {
            crossing.is_over = true;
        }
    }
}

//! Agents that plan, walk and keep out of each other's way.

mod agent;
mod frame;
#[cfg(feature = "gizmos")]
mod gizmos;
mod journey;
mod patrol;
mod planning;
#[cfg(test)]
mod tests;

use bevy::prelude::*;

pub use agent::{AgentStatus, AgentStatusChanged, NavAgent, NavAgentState};
#[cfg(feature = "gizmos")]
pub use gizmos::{NavGizmoPlugin, NavGizmos};
pub use planning::PlanningBudget;

use super::TriangulationSystems;
use super::schedule::InChosenSchedule;

pub(super) fn plugin(app: &mut App) {
    let walk = frame::move_agents.run_if(any_with_component::<NavAgent>);
    app.register_type::<NavAgent>()
        .register_type::<PlanningBudget>()
        .init_resource::<PlanningBudget>()
        .add_scheduled(walk.in_set(TriangulationSystems::Walk));
}

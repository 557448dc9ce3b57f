//! Plans for the agents that have waited longest, in parallel, until the frame's budget is spent.

use std::cmp::Reverse;

use bevy::prelude::*;
use bevy::tasks::{ComputeTaskPool, TaskPool};

use super::frame::Active;
use crate::navigation::steps_taken;
use crate::plugin::Navigation;

/// The budget is looked at after this many plans, whatever the number of threads.
const BATCH: usize = 8;
/// What a plan costs besides its search.
const STEPS_A_PLAN: u64 = 40;

/// How much planning [`NavAgent`](super::NavAgent)s may do in one frame. Those whose turn has not
/// come keep to their old ways, or wait.
///
/// ```
/// use bevy::prelude::*;
/// use bevy_triangulation::prelude::*;
///
/// fn plan_more_in_each_frame(mut budget: ResMut<PlanningBudget>) {
///     budget.steps *= 4;
/// }
/// ```
#[derive(Resource, Clone, Copy, Debug, PartialEq, Reflect)]
#[cfg_attr(
    feature = "serialize",
    derive(serde::Serialize, serde::Deserialize),
    serde(default)
)]
#[reflect(Resource, Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct PlanningBudget {
    /// Steps of the search, each across one cell. They are counted and not timed, so that every run
    /// is the same. Eight agents get their turn however low it is. The default is 30,000.
    pub steps: u64,
}

impl Default for PlanningBudget {
    fn default() -> Self {
        Self { steps: 30_000 }
    }
}

pub(super) fn plan(agents: &mut [Active], navigation: &Navigation, budget: PlanningBudget) {
    let mut waiting: Vec<&mut Active> = agents
        .iter_mut()
        .filter(|agent| agent.journey.waited.is_some())
        .collect();
    waiting.sort_by_key(|agent| Reverse(agent.journey.waited));
    let mut spent = 0;
    for batch in waiting.chunks_mut(BATCH) {
        let steps = match batch {
            [only] => vec![plan_one(only, navigation)],
            _ => ComputeTaskPool::get_or_init(TaskPool::default).scope(|scope| {
                for agent in batch {
                    scope.spawn(async move { plan_one(agent, navigation) });
                }
            }),
        };
        spent += steps.into_iter().sum::<u64>();
        if spent >= budget.steps {
            break;
        }
    }
}

/// Returns the steps that it took.
fn plan_one(active: &mut Active, navigation: &Navigation) -> u64 {
    let (agent, before) = (active.agent, steps_taken());
    if let Some((goal, _)) = active.journey.goal {
        let trip = navigation.trip(
            agent.level,
            active.clearance,
            [active.place, goal],
            &agent.costs,
            true,
        );
        active.journey.adopt(trip, agent);
    }
    steps_taken() - before + STEPS_A_PLAN
}

//! The round on which one walking guard sees what the planner asks for.

use bevy::color::palettes::tailwind::LIME_300;
use bevy::prelude::*;
use bevy::tasks::futures::check_ready;
use bevy::tasks::{AsyncComputeTaskPool, Task};
use bevy_triangulation::guards::Goal;
use bevy_triangulation::prelude::*;

use crate::plans::Plan;

/// The guard's radius, as a share of the plan's size.
const RADIUS: f32 = 0.006;

#[derive(Resource, Default)]
pub struct PatrolOverlay {
    pub is_shown: bool,
    asked: Option<(Triangulation, GuardPlanner)>,
    task: Option<Task<Option<Vec<Vec2>>>>,
    route: Vec<Vec2>,
}

pub fn show(
    mut overlay: ResMut<PatrolOverlay>,
    plan: Res<Plan>,
    floor: Single<(&DualTree, &Guarded)>,
    mut gizmos: Gizmos,
) {
    let (dual, guarded) = *floor;
    if !overlay.is_shown {
        return;
    }
    let mut planner = GuardPlanner::default()
        .with_range(guarded.range)
        .with_budget(guarded.planner.budget);
    if let (GuardMethod::Planned, Goal::Share(_)) = (guarded.method, guarded.planner.goal) {
        planner.goal = guarded.planner.goal;
    }
    let question = Some((dual.triangulation().clone(), planner.clone()));
    if let Some(task) = &mut overlay.task {
        if let Some(route) = check_ready(task) {
            (overlay.task, overlay.route) = (None, route.unwrap_or_default());
        }
    } else if overlay.asked != question {
        let (dual, radius) = (dual.clone(), RADIUS * plan.size());
        overlay.asked = question;
        overlay.task = Some(AsyncComputeTaskPool::get().spawn(async move {
            let walkable = NavMesh::new(dual.triangulation()).for_radius(radius).ok()?;
            let patrols = planner.patrol(&dual, &walkable, 1).ok()?;
            Some(patrols.routes().first()?.points().to_vec())
        }));
    }
    let alpha = if overlay.task.is_some() { 0.2 } else { 1.0 };
    gizmos.linestrip_2d(overlay.route.iter().copied(), LIME_300.with_alpha(alpha));
}

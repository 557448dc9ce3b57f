//! The systems that keep [`Guards`] up to date.

use bevy::prelude::*;

use super::job::SolverJob;
use super::{Guarded, Guards};
use crate::dual::DualTree;
use crate::guards::GuardSolver;

/// Further levels keep their colouring until it is their turn.
const MAX_SOLVERS: usize = 4;

type Orphaned = (With<Guards>, Or<(Without<Guarded>, Without<DualTree>)>);
type Touched = Or<(Changed<Guarded>, Changed<DualTree>, Without<Guards>)>;

pub(super) fn clear_guards(mut commands: Commands, orphans: Query<Entity, Orphaned>) {
    for entity in &orphans {
        commands.entity(entity).try_remove::<(Guards, SolverJob)>();
    }
}

pub(super) fn place_guards(
    mut commands: Commands,
    levels: Query<(Entity, &Guarded, &DualTree, Option<&Guards>), Touched>,
) {
    for (entity, settings, level, old) in &levels {
        // A panel that writes the same values in every frame must not keep the solver from ending.
        let is_current = |old: &Guards| {
            old.settings == *settings && old.level.triangulation() == level.triangulation()
        };
        if old.is_some_and(is_current) {
            continue;
        }
        let guards = Guards::new(level, settings);
        if let Some(error) = guards.error()
            && old.is_none_or(|old| old.error().is_none())
        {
            warn!("{entity} gets no guards: {error}");
        }
        commands
            .entity(entity)
            .try_remove::<SolverJob>()
            .try_insert(guards);
    }
}

pub(super) fn run_solvers(
    mut commands: Commands,
    mut levels: Query<(Entity, &mut Guards, Option<&SolverJob>)>,
) {
    let mut running = levels.iter().filter(|(.., job)| job.is_some()).count();
    for (entity, mut guards, job) in &mut levels {
        if let Some(job) = job {
            let news = job.take_news();
            if news.progress.is_some() {
                guards.bypass_change_detection().progress = news.progress;
            }
            if news.placement.is_some() {
                guards.placement = news.placement;
            }
            if news.ended {
                guards.progress = None;
                commands.entity(entity).try_remove::<SolverJob>();
            }
        } else if guards.progress.is_some() && running < MAX_SOLVERS {
            running += 1;
            let solver = GuardSolver::default()
                .with_pinned(guards.settings.pinned.iter().copied())
                .with_range(guards.settings.range)
                .with_budget(guards.settings.budget);
            commands
                .entity(entity)
                .try_insert(SolverJob::start(&guards.level, solver));
        }
    }
}

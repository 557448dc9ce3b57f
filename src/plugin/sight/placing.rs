//! The systems that keep [`Guards`] up to date.

use std::sync::Arc;

use bevy::prelude::*;

use super::guarded::LevelPins;
use super::job::SolverJob;
use super::levels::SightLevels;
use super::{Guarded, Guards};
use crate::dual::DualTree;

/// Further levels keep their colouring until it is their turn.
const MAX_SOLVERS: usize = 4;

type MaybeLevel<'a> = (Entity, Has<Guarded>, Has<DualTree>);

pub(super) fn clear_guards(
    mut commands: Commands,
    guarded: Query<MaybeLevel, With<Guards>>,
    sight_levels: Res<SightLevels>,
) {
    for (entity, is_wanted, is_cut) in &guarded {
        let has_ground = sight_levels
            .get(entity)
            .map_or(is_cut, |level| level.sight.is_some());
        if !(is_wanted && has_ground) {
            commands.entity(entity).try_remove::<(Guards, SolverJob)>();
        }
    }
}

type Watched<'a> = (
    Entity,
    Ref<'a, Guarded>,
    Option<Ref<'a, LevelPins>>,
    Option<Ref<'a, DualTree>>,
    Option<&'a mut Guards>,
);

pub(super) fn place_guards(
    mut commands: Commands,
    mut levels: Query<Watched>,
    sight_levels: Res<SightLevels>,
) {
    for (entity, settings, pins, own_dual, mut old) in &mut levels {
        let sight_level = sight_levels.get(entity);
        let revision = sight_level.map(|level| level.revision);
        let is_edited = settings.is_changed()
            || pins.as_ref().is_some_and(Ref::is_changed)
            || own_dual.as_ref().is_some_and(Ref::is_changed);
        if !is_edited && old.as_ref().is_some_and(|old| old.revision == revision) {
            continue;
        }
        let level = match sight_level {
            Some(level) => level.sight.as_ref().and_then(|sight| sight.dual().ok()),
            None => own_dual.map(|dual| Arc::new(DualTree::clone(&dual))),
        };
        let Some(level) = level else { continue };
        let mut settings = Guarded::clone(&settings);
        if let Some(pins) = pins {
            settings.pinned.extend(&pins.plain);
            settings.pinned_views.extend(&pins.views);
        }
        // A panel that writes the same values in every frame must not keep the solver from ending.
        if let Some(old) = &mut old
            && old.settings == settings
            && old.level.triangulation() == level.triangulation()
        {
            old.bypass_change_detection().revision = revision;
            continue;
        }
        let mut guards = Guards::new(level, &settings);
        guards.revision = revision;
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
            let (has_ended, news) = (job.has_ended(), job.take().unwrap_or_default());
            if news.progress.is_some() {
                guards.bypass_change_detection().progress = news.progress;
            }
            if news.placement.is_some() {
                guards.placement = news.placement;
            }
            if let Some(error) = news.error {
                warn!("{entity} gets no guards: {error}");
                guards.planner_error = Some(error);
            }
            if has_ended {
                guards.progress = None;
                commands.entity(entity).try_remove::<SolverJob>();
            }
        } else if guards.progress.is_some() && running < MAX_SOLVERS {
            running += 1;
            let job = SolverJob::start(guards.level.clone(), guards.settings.clone());
            commands.entity(entity).try_insert(job);
        }
    }
}

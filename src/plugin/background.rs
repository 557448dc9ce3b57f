//! Cutting across frames, for [`TriangulatedPolygon::background`].

use bevy::prelude::*;

use super::TriangulatedPolygon;
use super::job::Job;
use super::parts::{Outcome, Parts, Publisher, Target, TargetItem};
use crate::cutter::Triangulator;

/// Marks a [`background`](TriangulatedPolygon::background) polygon whose results are older than its
/// outline.
///
/// One cut runs at a time, and always to its end, so a long drag shows progress. The next cut then
/// starts from the newest outline.
#[derive(Component)]
#[component(storage = "SparseSet", clone_behavior = Ignore)]
pub struct PendingTriangulation {
    job: Option<Job<(Parts, Outcome)>>,
    edited_since: bool,
}

impl std::fmt::Debug for PendingTriangulation {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("PendingTriangulation")
            .finish_non_exhaustive()
    }
}

impl PendingTriangulation {
    /// Sees that the target's present outline will be cut.
    pub(super) fn request(
        target: &mut TargetItem,
        pending: Option<Mut<Self>>,
        publisher: &mut Publisher,
    ) {
        if let Some(mut pending) = pending {
            pending.edited_since = true;
        } else {
            publisher.keep_last_good(target);
            let pending = Self::start(target.polygon, publisher.makes_meshes());
            publisher.insert(target.entity, pending);
        }
    }

    /// Drops the result to come, which a newer one has overtaken.
    pub(super) fn cancel(&mut self) {
        self.job = None;
    }

    fn start(polygon: &TriangulatedPolygon, with_mesh: bool) -> Self {
        let polygon = polygon.clone();
        let job = Job::short(move || {
            let mut parts = Parts::default();
            let outcome = parts.build(&polygon, &mut Triangulator::default(), with_mesh);
            (parts, outcome)
        });
        Self {
            job: Some(job),
            edited_since: false,
        }
    }
}

pub(super) fn collect_results(
    mut waiting: Query<(Target, &mut PendingTriangulation)>,
    mut publisher: Publisher,
) {
    for (mut target, mut pending) in &mut waiting {
        let result = match &pending.job {
            Some(job) if !job.has_ended() => continue,
            job => job.as_ref().and_then(Job::take),
        };
        if result.is_some() && pending.edited_since {
            *pending = PendingTriangulation::start(target.polygon, publisher.makes_meshes());
        } else {
            let mut entity = publisher.commands.entity(target.entity);
            entity.try_remove::<PendingTriangulation>();
        }
        match result {
            Some((parts, Ok(time))) => publisher.publish(&mut target, parts, time),
            Some((_, Err(error))) => publisher.reject(&mut target, error),
            None => {}
        }
    }
}

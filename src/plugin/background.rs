//! Cutting across frames, for [`TriangulatedPolygon::background`].

use bevy::prelude::*;
use bevy::tasks::{AsyncComputeTaskPool, Task, TaskPool, futures::check_ready};

use super::TriangulatedPolygon;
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
    task: Option<Task<(Parts, Outcome)>>,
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
        self.task = None;
    }

    fn start(polygon: &TriangulatedPolygon, with_mesh: bool) -> Self {
        let polygon = polygon.clone();
        let task = AsyncComputeTaskPool::get_or_init(TaskPool::default).spawn(async move {
            let mut parts = Parts::default();
            let outcome = parts.build(&polygon, &mut Triangulator::default(), with_mesh);
            (parts, outcome)
        });
        Self {
            task: Some(task),
            edited_since: false,
        }
    }
}

pub(super) fn collect_results(
    mut waiting: Query<(Target, &mut PendingTriangulation)>,
    mut publisher: Publisher,
) {
    for (mut target, mut pending) in &mut waiting {
        let result = match pending.task.as_mut().map(check_ready) {
            Some(None) => continue,
            result => result.flatten(),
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

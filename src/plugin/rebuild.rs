//! The system that rebuilds changed polygons, many at once.

use std::sync::Mutex;
use std::time::Duration;

use bevy::ecs::system::NonSendMarker;
use bevy::prelude::*;
use bevy::tasks::{ComputeTaskPool, TaskPool};

use super::parts::{Outcome, Parts, Publisher, Target, TargetItem};
use super::{PendingTriangulation, TriangulatedPolygon};
use crate::cutter::Triangulator;

/// Below this many points in a frame, waking other threads costs more than it saves.
const FEWEST_POINTS_TO_SHARE: usize = 4000;
/// Polygons differ in cost, so each thread comes back for work about this often.
const BATCHES_PER_THREAD: usize = 16;

struct Job<'w, 's> {
    target: TargetItem<'w, 's>,
    parts: Parts,
    outcome: Outcome,
}

pub(super) fn rebuild_polygons(
    mut changed: Query<(Target, Option<&mut PendingTriangulation>), Changed<TriangulatedPolygon>>,
    mut publisher: Publisher,
    mut triangulators: Local<Vec<Triangulator>>,
    // Run on the main thread, which would otherwise only wait, and so is one more worker.
    _: NonSendMarker,
) {
    let mut jobs = Vec::new();
    for (mut target, pending) in &mut changed {
        if target.polygon.background {
            PendingTriangulation::request(&mut target, pending, &mut publisher);
            continue;
        }
        if let Some(mut pending) = pending {
            pending.cancel();
        }
        jobs.push(Job {
            parts: publisher.borrow(&mut target),
            target,
            outcome: Ok(Duration::ZERO),
        });
    }
    if jobs.is_empty() {
        return;
    }

    run(&mut jobs, &mut triangulators, publisher.makes_meshes());

    // In the query's order, so that observers do not depend on the threads'.
    for mut job in jobs {
        match job.outcome {
            Ok(time) => publisher.publish(&mut job.target, job.parts, time),
            Err(error) => {
                publisher.give_back(&mut job.target, job.parts);
                publisher.reject(&mut job.target, error);
            }
        }
    }
}

fn run(jobs: &mut [Job], triangulators: &mut Vec<Triangulator>, with_mesh: bool) {
    let pool = ComputeTaskPool::get_or_init(TaskPool::default);
    let points = jobs
        .iter()
        .map(|job| job.target.polygon.outline.point_count());
    let threads = if points.sum::<usize>() < FEWEST_POINTS_TO_SHARE {
        1
    } else {
        (pool.thread_num() + 1).min(jobs.len())
    };
    if triangulators.len() < threads {
        triangulators.resize_with(threads, default);
    }

    let batch = jobs.len().div_ceil(threads * BATCHES_PER_THREAD);
    let batches = Mutex::new(jobs.chunks_mut(batch));
    let next_batch = || batches.lock().ok()?.next();
    let work = &|triangulator: &mut Triangulator| {
        while let Some(batch) = next_batch() {
            for job in batch {
                job.outcome = job.parts.build(job.target.polygon, triangulator, with_mesh);
            }
        }
    };
    let (own, others) = triangulators[..threads].split_at_mut(1);
    if others.is_empty() {
        return work(&mut own[0]);
    }
    pool.scope(|scope| {
        for triangulator in others {
            scope.spawn(async move { work(triangulator) });
        }
        work(&mut own[0]);
    });
}

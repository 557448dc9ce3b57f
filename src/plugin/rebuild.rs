//! The system that rebuilds changed polygons, many at once.

use std::time::Duration;

use bevy::ecs::system::NonSendMarker;
use bevy::prelude::*;

use super::parts::{Outcome, Parts, Publisher, Target, TargetItem};
use super::workers::share_out;
use super::{PendingTriangulation, TriangulatedPolygon};
use crate::cutter::Triangulator;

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

    let with_mesh = publisher.makes_meshes();
    let points = jobs.iter().map(|job| effort(job.target.polygon)).sum();
    share_out(
        &mut jobs,
        points,
        &mut triangulators,
        |job, triangulator| {
            job.outcome = job.parts.build(job.target.polygon, triangulator, with_mesh);
        },
    );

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

/// The work of a rebuild, in points of a plain one.
fn effort(polygon: &TriangulatedPolygon) -> usize {
    const REFINING: usize = 50;
    polygon.outline.point_count() * polygon.refinement.as_ref().map_or(1, |_| REFINING)
}

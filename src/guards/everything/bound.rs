//! A lower bound that holds wherever guards stand: witnesses of which no point sees two.

use bevy_math::{DVec2, Vec2};

use crate::guards::convex::clip;
use crate::guards::meter::Meter;
use crate::guards::task::Task;
use crate::guards::witness::Witness;

/// Views that come this close, as a share of their distance from the witness, count as meeting.
const ROUNDING: f64 = 1e-9;

/// The size of a set of witnesses that need a guard each, chosen greedily from the best hidden.
pub(super) fn apart(task: &Task, witnesses: &[Witness], meter: &mut Meter) -> usize {
    let mut order: Vec<&Witness> = witnesses.iter().filter(|w| !w.wedges.is_empty()).collect();
    order.sort_by_key(|witness| witness.wedges.len());
    let mut views: Vec<Vec<(&Witness, [Vec2; 2])>> = vec![Vec::new(); task.dual.len()];
    // Two views can meet in a vertex without sharing a triangle.
    let mut at_vertex: Vec<Vec<&Witness>> = vec![Vec::new(); task.mesh.vertices().len()];
    let (mut count, mut steps) = (0, 0);
    for witness in order {
        let is_near =
            |other: &Witness| other.point.distance(witness.point) <= 2.0 * task.lens.radius();
        let vertices = |triangle: usize, rays| {
            let corners = task.mesh.triangles()[triangle]
                .into_iter()
                .zip(task.corners(triangle));
            let is_seen =
                move |corner| (0..2).all(|side| slack(witness, rays, side, corner) >= 0.0);
            corners.filter_map(move |(vertex, corner)| is_seen(corner).then_some(vertex as usize))
        };
        let meets_another = witness.wedges.iter().any(|&(triangle, rays)| {
            let triangle = triangle as usize;
            steps += 10 + 20 * views[triangle].len();
            let overlaps = |&(other, theirs): &(&Witness, [Vec2; 2])| {
                is_near(other) && {
                    let mut shape = task.corners(triangle).to_vec();
                    for side in 0..2 {
                        clip(&mut shape, |point| slack(witness, rays, side, point));
                        clip(&mut shape, |point| slack(other, theirs, side, point));
                    }
                    !shape.is_empty()
                }
            };
            vertices(triangle, rays)
                .any(|vertex| at_vertex[vertex].iter().any(|other| is_near(other)))
                || views[triangle].iter().any(overlaps)
        });
        if !meets_another {
            count += 1;
            for &(triangle, rays) in &witness.wedges {
                views[triangle as usize].push((witness, rays));
                vertices(triangle as usize, rays)
                    .for_each(|vertex| at_vertex[vertex].push(witness));
            }
        }
    }
    meter.spend(steps);
    count
}

/// The margin inside one ray, with a little to spare.
fn slack(witness: &Witness, rays: [Vec2; 2], side: usize, point: DVec2) -> f64 {
    let arm = rays[side].as_dvec2() - witness.point;
    witness.margins(rays, point)[side] + ROUNDING * arm.dot(point - witness.point).abs()
}

//! Adds guards for what is dark, one blind spot at a time. It makes any answer a complete one.

use std::f64::consts::TAU;

use bevy_math::DVec2;

use super::GuardError;
use super::convex::{any_point, area, direction, middle};
use super::duties::spread;
use super::meter::Meter;
use super::random::Random;
use super::task::{Beam, Task, largest};
use super::witness::{Piece, Witness};
use crate::visibility::{Cell, Eye, Shadows, View};

/// More guards than this are taken for a mistake in the range or angle.
pub(super) const MAX_GUARDS: usize = 100_000;

/// The blind spots that are given a guard at once.
const BATCH: usize = 16;

/// The posts that are compared for each, besides those in its own triangle.
const CHOICES: usize = 4;

/// Ever more guards can see ever less along the edge of what is in reach. There a guard must add
/// this share of a triangle, or of the square of its range.
const LEAST_GAIN: f64 = 0.02;

/// Adds guards until only the allowance is dark, or what is dark is out of reach.
pub(super) fn fill<'a>(
    task: &Task<'a>,
    dark: &mut Shadows<'a>,
    meter: &mut Meter,
) -> Result<Vec<View>, GuardError> {
    let mut given_up = Shadows::of_cells(task.mesh, vec![Vec::new(); task.dual.len()]);
    let mut excess = dark.areas().0 - task.allowance;
    let is_enough = |excess: f64| task.allowance > 0.0 && excess <= 0.0;
    let (mut guards, mut tries) = (Vec::new(), vec![0; task.dual.len()]);
    while !dark.is_empty() && !is_enough(excess) {
        let mut order: Vec<usize> = spread(task.dual.len()).collect();
        order.retain(|&triangle| !dark.cells()[triangle].is_empty());
        meter.spend(task.dual.len());
        if task.allowance > 0.0 {
            let size = |triangle: usize| task.area(triangle, &dark.cells()[triangle]);
            order.sort_by(|&a, &b| size(b).total_cmp(&size(a)));
            order.truncate(BATCH);
        }
        let mut order = order.into_iter();
        while !is_enough(excess) {
            let spot = |triangle: usize| Some((triangle, largest(&dark.cells()[triangle])?));
            let spots: Vec<_> = order.by_ref().filter_map(spot).take(BATCH).collect();
            if spots.is_empty() {
                break;
            } else if meter.is_stopped() {
                return Err(GuardError::Stopped);
            } else if guards.len() > MAX_GUARDS {
                return Err(GuardError::TooManyGuards { limit: MAX_GUARDS });
            }
            let seed = meter.progress.work;
            let plans = meter.map(spots.len(), |job, steps| {
                let (triangle, cell) = spots[job];
                let (cells, random) = (&dark.cells()[triangle], &mut Random::for_job(seed, job));
                let is_open = tries[triangle] < patience(task, triangle);
                let guard =
                    is_open.then(|| post_for(task, dark, triangle, &cells[cell], random, steps));
                (guard.flatten(), task.area(triangle, cells), cells.len())
            });
            for ((triangle, cell), (guard, size, count)) in spots.into_iter().zip(plans) {
                let cells = &dark.cells()[triangle];
                // A guard of this batch may have got there first.
                if is_enough(excess) || (task.area(triangle, cells), cells.len()) != (size, count) {
                    continue;
                }
                let Some((guard, Ok(eye))) = guard.map(|guard| (guard, Eye::new(task.dual, guard)))
                else {
                    for (index, part) in dark.take(triangle).into_iter().enumerate() {
                        if index == cell {
                            &mut given_up
                        } else {
                            &mut *dark
                        }
                        .put(triangle, part);
                    }
                    continue;
                };
                tries[triangle] += 1;
                guards.push(guard);
                for shadows in [&mut *dark, &mut given_up] {
                    let count = |triangle, cell| excess -= task.area(triangle, &[cell]);
                    meter.spend_on_sight(shadows.light_with(&eye, count));
                }
            }
        }
    }
    for triangle in 0..task.dual.len() {
        for cell in given_up.take(triangle) {
            dark.put(triangle, cell);
        }
    }
    if !is_enough(excess) {
        call_keepers(task, dark, &mut guards, meter);
    }
    Ok(guards)
}

/// The most guards that are added for the sake of one triangle: far more than it can need, unless
/// it is only seen through a slit.
fn patience(task: &Task, triangle: usize) -> usize {
    let [a, b, c] = task.corners(triangle);
    let across = (a.distance(b) + a.distance(c)) / task.lens.radius();
    (32.0 * (TAU / task.lens.angle() + across + area(&[a, b, c]) / task.lens.area())) as usize
}

/// Adds each keeper that sees something dark, facing whichever ways it must.
fn call_keepers(task: &Task, dark: &mut Shadows, guards: &mut Vec<View>, meter: &mut Meter) {
    let turns = if task.lens.is_cone() {
        (TAU / task.lens.angle()).floor() + 1.0
    } else {
        1.0
    };
    for &keeper in &task.keepers {
        for turn in 0..if dark.is_empty() { 0 } else { turns as usize } {
            let guard = task.lens.view(keeper, direction(TAU * turn as f64 / turns));
            let mut is_of_use = false;
            if let Ok(eye) = Eye::new(task.dual, guard) {
                meter.spend_on_sight(dark.light_with(&eye, |_, _| is_of_use = true));
            }
            guards.extend(is_of_use.then_some(guard));
        }
    }
}

/// A guard that sees as much of a cell as it can, and then much else that is dark.
fn post_for(
    task: &Task,
    dark: &Shadows,
    triangle: usize,
    cell: &Cell,
    random: &mut Random,
    steps: &mut usize,
) -> Option<View> {
    let shape = within_range(task.shape(triangle, cell), task.lens.radius());
    let centre = middle(&shape);
    let corners = shape.iter().step_by(shape.len().div_ceil(4));
    let (mut pieces, mut target, mut is_frontier) = (Vec::new(), centre, false);
    for point in std::iter::once(centre).chain(corners.map(|corner| corner.lerp(centre, 1e-4))) {
        let Some(witness) = Witness::new(task, triangle, point, steps) else {
            continue;
        };
        let shared = witness.narrow(&pieces, steps);
        if !shared.is_empty() {
            pieces = shared;
            continue;
        }
        let own = witness.stations(task, steps);
        is_frontier |= own.is_empty();
        if pieces.is_empty() {
            (pieces, target) = (own, point);
        }
    }

    let mut places = Vec::new();
    for choice in 0..CHOICES {
        if let Some(Piece { triangle, shape }) = random.pick(&pieces) {
            let place = if choice % 2 == 0 {
                middle(shape)
            } else {
                any_point(shape, random)
            };
            places.push((*triangle, place));
        }
    }
    if let Some(station) = random.pick(task.stations.of(triangle)) {
        places.extend(station.iter().take(3).map(|&corner| (triangle, corner)));
    }
    let mut best = (0.0, 0.0, None);
    for eye in places
        .into_iter()
        .filter_map(|(at, place)| task.stations.settle(at, place))
    {
        let guard = task
            .lens
            .aim(task.dual, eye, target, shape.iter().map(|&p| (p, 1.0)));
        let beams = task.beams(guard, steps);
        let (mut rest, mut gain) = (vec![cell.clone()], 0.0);
        for beam in beams.iter().filter(|beam| beam.triangle == triangle) {
            task.light(&mut rest, beam, |part| gain += part.share(), steps);
        }
        // Whatever it leaves of the cell will take another guard.
        let (bonus, least_share) = if rest.is_empty() {
            (4.0, f64::MIN_POSITIVE)
        } else {
            (1.0, 0.0)
        };
        let score =
            gain.max(least_share) * bonus * (1 + spots_in_sight(task, dark, &beams, steps)) as f64;
        if score > best.0 {
            best = (score, gain, Some(guard));
        }
    }
    let whole = area(&task.corners(triangle));
    let least = LEAST_GAIN * whole.min(task.lens.radius() * task.lens.radius());
    best.2.filter(|_| !is_frontier || best.1 * whole >= least)
}

/// A part of a convex shape, at its first corner, that one guard can have in range.
fn within_range(mut shape: Vec<DVec2>, range: f64) -> Vec<DVec2> {
    let first = shape[0];
    for corner in &mut shape {
        *corner = first + (*corner - first).clamp_length_max(1.4 * range);
    }
    shape
}

/// The dark triangles of which a guard sees the first cell's middle.
fn spots_in_sight(task: &Task, dark: &Shadows, beams: &[Beam], steps: &mut usize) -> usize {
    *steps += 3 * beams.len();
    let sees_spot = |beam: &&Beam| {
        dark.cells()[beam.triangle].first().is_some_and(|cell| {
            let (corners, weights) = (task.corners(beam.triangle), cell.weights());
            let spot = weights.map(|w| Cell::point(corners, w)).sum::<DVec2>()
                / cell.weights().len() as f64;
            beam.is_towards(spot) && task.lens.reach.contains(spot - beam.eye)
        })
    };
    beams.iter().filter(sees_spot).count()
}

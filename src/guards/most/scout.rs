//! Suggests posts for a team to try.

use bevy_math::{DVec2, Vec2};

use super::patches::{Glimpse, Patches, TOTAL_WEIGHT};
use super::team::{Post, Team};
use crate::guards::convex::{any_point, direction, middle, stopover};
use crate::guards::random::Random;
use crate::guards::task::Task;
use crate::guards::witness::{Piece, Witness};
use crate::visibility::View;

/// The shares of the suggestions that move a guard at random, and towards something unseen.
const NUDGES: f64 = 0.6;
const LURES: f64 = 0.2;

/// How many times the largest nudge is halved to give the smallest.
const OCTAVES: f64 = 6.0;

pub(super) struct Scout<'a> {
    task: &'a Task<'a>,
    patches: &'a Patches,
    guards: &'a [Post],
    /// The unseen samples of each patch that has any, with their weight and all before them.
    shadows: Vec<(Glimpse, i64)>,
    /// About how far apart the guards are.
    spacing: f64,
}

impl<'a> Scout<'a> {
    pub(super) fn new(task: &'a Task<'a>, patches: &'a Patches, team: &'a Team) -> Self {
        let running = team.shadows().scan(0, |sum, (glimpse, weight)| {
            *sum += weight;
            Some((glimpse, *sum))
        });
        let each = patches.unit * TOTAL_WEIGHT / team.guards.len().max(1) as f64;
        Self {
            task,
            patches,
            guards: &team.guards,
            shadows: running.collect(),
            spacing: each.sqrt().min(task.lens.radius()),
        }
    }

    /// A post near a guard or in sight of something unseen. To `grow` a team, only the latter.
    pub(super) fn suggest(
        &self,
        grow: bool,
        random: &mut Random,
        steps: &mut usize,
    ) -> Option<Post> {
        let choice = random.unit();
        let view = if grow || self.guards.is_empty() {
            self.facing_the_dark(false, random, steps)
        } else if choice < NUDGES {
            self.nudged(random, steps)
        } else {
            self.facing_the_dark(choice < NUDGES + LURES, random, steps)
        };
        *steps += 100;
        let glimpses = self.patches.seen_by(self.task, view?, steps);
        Some(Post {
            view: view?,
            glimpses,
        })
    }

    /// A guard, moved and turned by anything from a hair to the distance to the next.
    fn nudged(&self, random: &mut Random, steps: &mut usize) -> Option<View> {
        let (task, guard) = (self.task, random.pick(self.guards)?.view);
        let scale = libm::exp2(-OCTAVES * random.unit());
        let step = direction(std::f64::consts::TAU * random.unit()) * scale * self.spacing;
        let eye = self.nearest_station(guard.eye, step, steps)?;
        if !task.lens.is_cone() {
            return (eye != guard.eye).then_some(View { eye, ..guard });
        }
        let swing =
            (random.unit() - 0.5) * libm::exp2(1.0 - OCTAVES * random.unit()) * task.lens.angle();
        let turned = task
            .lens
            .view(eye, direction(swing).rotate(guard.facing.as_dvec2()));
        Some(task.lens.clear_of_walls(task.dual, turned))
    }

    /// The place to stand that is nearest to the end of a step, of those near its start.
    fn nearest_station(&self, from: Vec2, step: DVec2, steps: &mut usize) -> Option<Vec2> {
        let (task, goal) = (self.task, from.as_dvec2() + step);
        if task.stations.are_everywhere
            && let Some(triangle) = task.dual.locate(goal.as_vec2())
        {
            return task.stations.settle(triangle, goal);
        }
        let around = task.beams(
            View::new(from).with_range(2.0 * step.length() as f32),
            steps,
        );
        let mut best = (f64::INFINITY, 0, goal);
        for triangle in around.iter().map(|beam| beam.triangle) {
            for place in task
                .stations
                .of(triangle)
                .iter()
                .map(|shape| stopover(shape, goal, goal))
            {
                *steps += 15;
                if place.distance_squared(goal) < best.0 {
                    best = (place.distance_squared(goal), triangle, place);
                }
            }
        }
        task.stations
            .settle(best.1, best.2)
            .filter(|_| best.0.is_finite())
    }

    /// A post that sees an unseen sample: any such, or to `lure` a guard the nearest to it.
    fn facing_the_dark(&self, lure: bool, random: &mut Random, steps: &mut usize) -> Option<View> {
        let task = self.task;
        let (triangle, target) = self.dark_sample(random)?;
        let mut witness = Witness::new(task, triangle, target, steps)?;
        if !lure {
            random.shuffle(&mut witness.wedges);
            witness
                .wedges
                .truncate(if task.stations.are_everywhere { 6 } else { 24 });
        }
        let pieces = witness.stations(task, steps);
        let (triangle, place) = if lure {
            *steps += self.guards.len() + 15 * pieces.len();
            let eyes = self.guards.iter().map(|guard| guard.view.eye.as_dvec2());
            let blurred = eyes.map(|eye| (eye, eye.distance_squared(target) * random.unit()));
            let (eye, _) = blurred.min_by(|a, b| a.1.total_cmp(&b.1))?;
            let nearest = pieces
                .iter()
                .map(|piece| (piece, stopover(&piece.shape, eye, eye)));
            let (piece, place) = nearest.min_by(|a, b| {
                a.1.distance_squared(eye)
                    .total_cmp(&b.1.distance_squared(eye))
            })?;
            (
                piece.triangle,
                place.lerp(middle(&piece.shape), 0.2 * random.unit()),
            )
        } else {
            let Piece { triangle, shape } = random.pick(&pieces)?;
            (*triangle, any_point(shape, random))
        };
        let eye = task.stations.settle(triangle, place)?;
        if !task.lens.is_cone() {
            return Some(task.lens.view(eye, DVec2::X));
        }
        let swing = direction((random.unit() - 0.5) * 0.9 * task.lens.angle());
        let camera = task.lens.view(eye, swing.rotate(target - place));
        Some(task.lens.clear_of_walls(task.dual, camera))
    }

    /// An unseen sample and its triangle, chosen by weight.
    fn dark_sample(&self, random: &mut Random) -> Option<(usize, DVec2)> {
        let mark = (self.shadows.last()?.1 as f64 * random.unit()) as i64;
        let (glimpse, _) = self
            .shadows
            .get(self.shadows.partition_point(|shadow| shadow.1 <= mark))?;
        let skipped = random.below(glimpse.samples.count_ones() as usize);
        let rest = (0..skipped).fold(glimpse.samples, |bits, _| bits & (bits - 1));
        let patch = &self.patches.all[glimpse.patch as usize];
        Some((patch.triangle, patch.sample(rest.trailing_zeros() as usize)))
    }
}

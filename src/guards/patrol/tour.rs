//! The order in which to call at some stops, and how to share them out.

use std::collections::HashMap;

use bevy_math::Vec2;

use super::grounds::{Grounds, length};
use crate::guards::meter::Meter;

/// The nearest stops, as the crow flies, that each is tried next to.
const NEIGHBORS: usize = 10;

/// A change must save this share of the legs that it replaces, which is more than rounding can.
const LEAST_SAVING: f64 = 1e-6;

/// Stops in one connected part, and the walking distances among them as far as they are needed.
pub(super) struct Tour<'a> {
    grounds: &'a Grounds<'a>,
    stops: &'a [Vec2],
    distances: HashMap<(usize, usize), f64>,
    steps: usize,
}

impl<'a> Tour<'a> {
    pub(super) fn new(grounds: &'a Grounds<'a>, stops: &'a [Vec2]) -> Self {
        Self {
            grounds,
            stops,
            distances: HashMap::new(),
            steps: 0,
        }
    }

    fn distance(&mut self, a: usize, b: usize) -> f64 {
        let (a, b) = (a.min(b), a.max(b));
        self.steps += 5;
        *self.distances.entry((a, b)).or_insert_with(|| {
            let path = self
                .grounds
                .path(self.stops[a], self.stops[b], &mut self.steps);
            path.map_or(f64::INFINITY, |points| length(&points))
        })
    }

    /// Whether the `new` legs are shorter than the `old`. Straight lines often settle it.
    fn is_shorter(&mut self, new: &[(usize, usize)], old: &[(usize, usize)]) -> bool {
        let straight = |&(a, b): &(usize, usize)| length(&[self.stops[a], self.stops[b]]);
        let bounds: Vec<f64> = new.iter().map(straight).collect();
        let mut spare =
            old.iter().map(|&(a, b)| self.distance(a, b)).sum::<f64>() * (1.0 - LEAST_SAVING);
        spare -= bounds.iter().sum::<f64>();
        for (&(a, b), bound) in new.iter().zip(bounds) {
            if spare > 0.0 {
                spare -= self.distance(a, b) - bound;
            }
        }
        spare > 0.0
    }

    /// The stops in an order that is no longer, by 2-opt and Or-opt moves.
    pub(super) fn shortened(mut self, meter: &mut Meter) -> Vec<Vec2> {
        let count = self.stops.len();
        let deadline = meter.deadline(u64::MAX);
        let neighbors = meter.map_until(deadline, count, |stop, steps| {
            let mut others: Vec<(f64, usize)> = self
                .stops
                .iter()
                .map(|&other| length(&[self.stops[stop], other]))
                .zip(0..)
                .collect();
            let by_distance =
                |a: &(f64, usize), b: &(f64, usize)| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1));
            others.select_nth_unstable_by(NEIGHBORS.min(count - 1), by_distance);
            others.truncate(NEIGHBORS + 1);
            others.sort_by(by_distance);
            *steps += 2 * count;
            others
                .into_iter()
                .map(|(_, other)| other)
                .collect::<Vec<usize>>()
        });
        let mut order: Vec<usize> = (0..count).collect();
        let mut idle = 0;
        while count > 3 && idle < 2 * count && !meter.is_past(deadline) {
            let near = neighbors.get(order[0]).map_or(&[][..], |near| near);
            idle = if near.iter().any(|&other| self.join(&mut order, other)) {
                0
            } else {
                idle + 1
            };
            // Each stop comes first in turn, and then again on the way back.
            order.rotate_left(1);
            if idle == count {
                order.reverse();
            }
            meter.spend(std::mem::take(&mut self.steps) + count);
        }
        order.into_iter().map(|stop| self.stops[stop]).collect()
    }

    /// Makes the first stop of `order` a neighbour of `other`, if some way of doing so is shorter.
    fn join(&mut self, order: &mut [usize], other: usize) -> bool {
        let Some(at) = order
            .iter()
            .position(|&stop| stop == other)
            .filter(|&at| at > 1)
        else {
            return false;
        };
        let (first, last, after) = (
            order[0],
            order[order.len() - 1],
            order[(at + 1) % order.len()],
        );
        if self.is_shorter(
            &[(first, other), (order[1], after)],
            &[(first, order[1]), (other, after)],
        ) {
            order[1..=at].reverse();
            return true;
        }
        for run in 1..at.min(4) {
            let (end, next, before) = (order[run - 1], order[run], order[at - 1]);
            if other != last
                && self.is_shorter(
                    &[(other, first), (end, after), (last, next)],
                    &[(last, first), (end, next), (other, after)],
                )
            {
                order[..=at].rotate_left(run);
                return true;
            }
            if self.is_shorter(
                &[(first, other), (before, end), (last, next)],
                &[(last, first), (end, next), (before, other)],
            ) {
                order[..run].reverse();
                order[..at].rotate_left(run);
                return true;
            }
        }
        false
    }

    /// The length of the round in the order given.
    pub(super) fn length(mut self) -> f64 {
        let count = self.stops.len();
        (0..count)
            .map(|stop| self.distance(stop, (stop + 1) % count))
            .sum()
    }

    /// Cuts the round into `count` runs of stops, so that the longest is short once each is closed.
    /// There must be at least as many stops.
    pub(super) fn split(mut self, count: usize, meter: &mut Meter) -> Vec<Vec<Vec2>> {
        let stops = self.stops.len();
        let mut walked = vec![0.0];
        for leg in 0..2 * stops {
            walked.push(walked[leg] + self.distance(leg % stops, (leg + 1) % stops));
        }
        let mut best = (f64::INFINITY, vec![0, stops]);
        for start in (0..stops).step_by(stops.div_ceil(8)) {
            let (mut too_short, mut enough) = (0.0, best.0.min(1.001 * walked[stops]));
            for _ in 0..10 {
                let (limit, mut cuts) = (f64::midpoint(too_short, enough), vec![start]);
                while let Some(&first) = cuts
                    .last()
                    .filter(|&&cut| cut < start + stops && cuts.len() <= count)
                {
                    let lasts: Vec<usize> = (first + 1..start + stops)
                        .take_while(|&last| walked[last] - walked[first] <= limit)
                        .collect();
                    let fits = |&last: &usize| {
                        walked[last] - walked[first] + self.distance(first % stops, last % stops)
                            <= limit
                    };
                    cuts.push(first + 1 + lasts.partition_point(fits));
                }
                if cuts.last() == Some(&(start + stops)) {
                    (enough, best) = (limit, (limit, cuts));
                } else {
                    too_short = limit;
                }
            }
            meter.spend(std::mem::take(&mut self.steps));
        }
        // Guards that are left over take half of the longest run each.
        let mut cuts = best.1;
        while cuts.len() <= count {
            let longest = (1..cuts.len())
                .max_by_key(|&run| cuts[run] - cuts[run - 1])
                .unwrap_or(1);
            cuts.insert(longest, cuts[longest - 1].midpoint(cuts[longest]));
        }
        let run =
            |&[from, to]: &[usize; 2]| (from..to).map(|stop| self.stops[stop % stops]).collect();
        cuts.array_windows().map(run).collect()
    }
}

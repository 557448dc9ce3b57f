//! The routes as they are shortened.

use std::collections::VecDeque;

use bevy_math::Vec2;

use super::grounds::{Grounds, length};
use super::shortcut::{Lookout, Shortcuts};
use super::tour::Tour;
use crate::guards::meter::Meter;
use crate::guards::random::Random;
use crate::guards::task::Task;
use crate::guards::watch::Watch;
use crate::outline::ring_edges;
use crate::visibility::View;

/// A pass that saves less than this share of the length counts as having saved nothing.
const LEAST_GAIN: f64 = 0.002;

/// The passes in a row that may save nothing before the search ends.
const PATIENCE: usize = 8;

/// The times that a pass goes round each route.
const SWEEPS: usize = 2;

/// A point of a route.
#[derive(Clone, Copy)]
struct Node {
    point: Vec2,
    /// Its number in the watch.
    guard: usize,
    /// Whether the route may be going out of its way for it.
    is_stop: bool,
}

pub(super) struct Routes<'a> {
    task: &'a Task<'a>,
    grounds: &'a Grounds<'a>,
    /// For each guard, points that see all that they must between them, with shortest paths between.
    stops: Vec<Vec<Vec2>>,
    random: Random,
    /// The area that may go unseen for each unit of length that is saved.
    price: f64,
}

impl<'a> Routes<'a> {
    /// One route through the posts of each connected part.
    pub(super) fn through(
        task: &'a Task<'a>,
        grounds: &'a Grounds<'a>,
        posts: &[View],
        meter: &mut Meter,
    ) -> Self {
        let stops = grounds.along_the_walls(posts.iter().map(|post| post.eye));
        let mut routes = Self {
            task,
            grounds,
            stops,
            random: Random(1),
            price: 0.0,
        };
        routes.reorder(meter);
        routes
    }

    /// Shortens the routes, and shares them out among `count` guards.
    pub(super) fn improve(&mut self, count: usize, meter: &mut Meter) {
        meter.record(count, 0);
        if count > self.stops.len() {
            self.tighten(meter.deadline(u64::MAX), meter);
            self.share_out(count, meter);
        }
        self.tighten(u64::MAX, meter);
    }

    /// Every point of each route, the last equal to the first.
    pub(super) fn closed(&self) -> Vec<Vec<Vec2>> {
        let close = |stops: &Vec<Vec2>| {
            let legs =
                ring_edges(stops).filter_map(|(from, to)| self.grounds.path(from, to, &mut 0));
            let mut points: Vec<Vec2> = legs.flatten().collect();
            points.dedup();
            points.resize(points.len().max(2), stops[0]);
            points
        };
        self.stops.iter().map(close).collect()
    }

    /// Adds stops, each after the nearest that there is in its part.
    pub(super) fn call_at(&mut self, posts: &[View], meter: &mut Meter) {
        for post in posts.iter().map(|post| post.eye) {
            let routes = self.stops.iter().enumerate();
            let routes =
                routes.filter(|(_, stops)| self.grounds.part(stops[0]) == self.grounds.part(post));
            let places =
                routes.flat_map(|(route, stops)| (0..stops.len()).map(move |stop| (route, stop)));
            let gap = |&(route, stop): &(usize, usize)| length(&[self.stops[route][stop], post]);
            if let Some((route, stop)) = places.min_by(|a, b| gap(a).total_cmp(&gap(b))) {
                self.stops[route].insert(stop + 1, post);
            }
        }
        if !posts.is_empty() {
            self.reorder(meter);
        }
    }

    fn reorder(&mut self, meter: &mut Meter) {
        for stops in &mut self.stops {
            *stops = Tour::new(self.grounds, stops).shortened(meter);
        }
    }

    /// Gives each further guard to the route with the most length for each, and cuts up the routes.
    fn share_out(&mut self, count: usize, meter: &mut Meter) {
        let lengths: Vec<f64> = self
            .stops
            .iter()
            .map(|stops| Tour::new(self.grounds, stops).length())
            .collect();
        let mut shares = vec![1; lengths.len()];
        for _ in lengths.len()..count {
            let open = (0..lengths.len()).filter(|&route| shares[route] < self.stops[route].len());
            let each = |route: usize| lengths[route] / shares[route] as f64;
            let Some(longest) = open.max_by(|&a, &b| each(a).total_cmp(&each(b))) else {
                break;
            };
            shares[longest] += 1;
        }
        let split = |(stops, share): (&Vec<Vec2>, usize)| {
            Tour::new(self.grounds, stops).split(share, meter)
        };
        self.stops = self.stops.iter().zip(shares).flat_map(split).collect();
        self.reorder(meter);
    }

    /// Takes shortcuts and reorders the stops by turns, while that saves anything.
    fn tighten(&mut self, deadline: u64, meter: &mut Meter) {
        let total = |routes: &Self| {
            routes
                .closed()
                .iter()
                .map(|route| length(route))
                .sum::<f64>()
        };
        let (mut before, mut idle) = (total(self), 0);
        while before > 0.0 && idle < PATIENCE && !meter.is_past(deadline) {
            let spare = self.pass(deadline, meter);
            self.reorder(meter);
            let after = total(self);
            idle = if after > (1.0 - LEAST_GAIN) * before {
                idle + 1
            } else {
                0
            };
            // The cheapest savings are made first, as the price of length rises.
            if spare > 0.02 * self.task.allowance && after > 0.95 * before {
                self.price = (1.6 * self.price).max(0.2 * spare / before);
            }
            before = after;
        }
    }

    /// Tries shortcuts at each stop a few times, and returns the allowance that is left.
    fn pass(&mut self, deadline: u64, meter: &mut Meter) -> f64 {
        let (task, shortcuts) = (self.task, Shortcuts::new(self.task, self.grounds));
        let mut points = self.closed();
        for route in &mut points {
            *route = shortcuts.with_lookouts(route, &mut self.random);
            route.pop();
        }
        let views: Vec<View> = points
            .iter()
            .flatten()
            .map(|&point| shortcuts.view(point))
            .collect();
        let mut watch = Watch::new(task, &views, meter);
        let mut spare = 0.0;
        if task.allowance > 0.0 {
            spare = task.allowance - task.left_by(&views, meter).areas().0;
        }
        let mut numbers = 0..;
        let mut node = |&point: &Vec2| Node {
            point,
            guard: numbers.next().unwrap_or(0),
            is_stop: true,
        };
        let mut routes: Vec<VecDeque<Node>> = points
            .iter()
            .map(|route| route.iter().map(&mut node).collect())
            .collect();
        for _ in 0..SWEEPS {
            for route in &mut routes {
                for _ in 0..route.len() {
                    route.rotate_left(1);
                    if route[0].is_stop && route.len() > 1 && !meter.is_past(deadline) {
                        self.shorten(route, &shortcuts, &mut watch, &mut spare, meter);
                    }
                }
            }
        }
        // Only the points that are needed stay, so that the rest can find a better order.
        for are_stops in [false, true] {
            for route in &mut routes {
                let mut left = route.len();
                route.retain(|node| {
                    let can_go = left > 1 && node.is_stop == are_stops && !meter.is_stopped();
                    let goes = !self.grounds.can_stop_at(node.point)
                        || (can_go && watch.dismiss_if_spare(node.guard, meter));
                    left -= usize::from(goes);
                    !goes
                });
            }
        }
        self.stops = routes
            .iter()
            .map(|route| route.iter().map(|node| node.point).collect())
            .collect();
        self.stops.retain(|stops| !stops.is_empty());
        spare
    }

    /// Tries to replace a stretch around the first node with a shorter one, which then comes last.
    fn shorten(
        &mut self,
        route: &mut VecDeque<Node>,
        shortcuts: &Shortcuts,
        watch: &mut Watch,
        spare: &mut f64,
        meter: &mut Meter,
    ) {
        let (count, mut steps) = (route.len(), 0);
        let at = |place: usize| route[place % count];
        let corner = [at(count - 1).point, at(0).point, at(1).point];
        let direct = self.grounds.path(corner[0], corner[2], &mut steps);
        if direct.is_none_or(|direct| length(&direct) >= length(&corner) - shortcuts.least_saving) {
            route[0].is_stop = false;
            return meter.spend(steps);
        }
        // The stretch reaches 1 to 15 nodes each way, and mostly few.
        let [back, on] =
            [(); 2].map(|()| libm::exp2(4.0 * libm::pow(self.random.unit(), 2.0)) as usize);
        let back = back.min(count - 1);
        let stretch: Vec<Node> = (count - back..=count + on.min(count - back))
            .map(at)
            .collect();
        let points: Vec<Vec2> = stretch.iter().map(|node| node.point).collect();
        let inner: Vec<usize> = stretch[1..stretch.len() - 1]
            .iter()
            .map(|node| node.guard)
            .collect();
        let can_end = |end: usize| self.grounds.can_stop_at(points[end]);
        if can_end(0) && can_end(points.len() - 1) {
            let duty = watch.only_seen_by(&inner, &mut steps).collect();
            let may_lose = |saved: f64| spare.min(self.price * saved);
            let found = shortcuts.find(
                &points,
                back,
                &duty,
                &may_lose,
                &mut self.random,
                &mut steps,
            );
            if let Some((lookouts, lost)) = found {
                *spare -= lost;
                inner.iter().for_each(|&guard| watch.leave(guard));
                route.rotate_right(back - 1);
                route.drain(..inner.len());
                for end in [route.len() - 1, 0] {
                    route[end].is_stop = true;
                }
                let node = |Lookout { point, beams }| Node {
                    point,
                    guard: watch.join(&beams),
                    is_stop: true,
                };
                route.extend(lookouts.into_iter().map(node));
                route.rotate_right(1);
            }
        }
        meter.spend(steps);
    }
}

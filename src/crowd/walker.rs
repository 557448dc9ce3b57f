//! One member of a crowd.

use bevy_math::Vec2;

use super::Way;
use super::jams::TURN_SECONDS;
use crate::navigation::NavMesh;

/// How long it takes to stop from full speed, at the end of a way.
const BRAKING_SECONDS: f32 = 0.3;
/// How long it queues before it starts to push, and how long it then keeps that up.
const PATIENT_SECONDS: f32 = 0.3;
const INSISTENT_SECONDS: f32 = 2.0;
/// How long it waits, when pushed off its spot, for things to be quiet.
const QUIET_SECONDS: f32 = 0.5;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Gait {
    #[default]
    Idle,
    Walking,
    /// It has come to the end of its way, and goes back if it is pushed off.
    Arrived,
    /// It has come as near as those before it allow.
    Gathered,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Walker {
    pub position: Vec2,
    /// Of the last step.
    pub velocity: Vec2,
    pub radius: f32,
    pub speed: f32,
    /// Whether it avoids others, and they it.
    pub avoids: bool,
    pub gait: Gait,
    pub way: Option<Way>,
    /// For how many seconds it has got no nearer.
    pub stalled: f32,
    /// The velocity that it would have alone.
    pub(super) wish: Vec2,
    /// For how many more seconds it pushes aside those with a weaker claim.
    pub(super) insists: f32,
    /// For how many more seconds it backs out of a jam.
    pub(super) yields: f32,
    /// For how many more seconds its side of a jam goes first.
    pub(super) turn: f32,
    /// As `stalled`, but counted from when it last backed off.
    pub(super) jammed: f32,
    /// The lesser goes first: how far it has to go, and its place in the crowd.
    pub(super) claim: (f32, usize),
    least_remaining: f32,
    /// How far it has been moved off its way since it last looked for that.
    strayed: f32,
    quiet: f32,
}

impl Walker {
    pub fn set_out(&mut self, way: Way) {
        self.least_remaining = way.remaining(self.position);
        (self.way, self.gait, self.strayed) = (Some(way), Gait::Walking, 0.0);
    }

    pub fn stop(&mut self) {
        self.way = None;
        self.arrive(Gait::Idle);
    }

    pub(super) fn arrive(&mut self, gait: Gait) {
        (self.gait, self.wish, self.stalled, self.quiet) = (gait, Vec2::ZERO, 0.0, 0.0);
        (self.yields, self.turn, self.jammed) = (0.0, 0.0, 0.0);
    }

    /// Moves it by other means than its own.
    pub fn displace(&mut self, position: Vec2) {
        self.strayed += position.distance(self.position);
        self.position = position;
    }

    pub fn remaining(&self) -> f32 {
        (self.way.as_ref()).map_or(0.0, |way| way.remaining(self.position))
    }

    pub(super) fn has_body(&self) -> bool {
        self.avoids && self.radius > 0.0
    }

    pub(super) fn gap_to(&self, other: &Self) -> f32 {
        self.position.distance(other.position) - self.radius - other.radius
    }

    pub(super) fn spot_taken(&self) -> Option<Vec2> {
        let has_arrived = matches!(self.gait, Gait::Arrived | Gait::Gathered);
        self.way.as_ref().filter(|_| has_arrived)?.gathering_spot()
    }

    /// How many seconds ahead it looks out for others: as long as it takes to walk a few widths.
    pub(super) fn foresight(&self) -> f32 {
        (5.0 * self.radius / self.speed).min(2.0)
    }

    /// The way that it goes in the large, round the next corner or two.
    pub(super) fn course(&self) -> Vec2 {
        let (mut place, mut left) = (self.position, 16.0 * self.radius);
        for point in self.way.iter().flat_map(Way::points) {
            let distance = place.distance(point);
            (place, left) = (place.move_towards(point, left), left - distance);
            if left <= 0.0 {
                break;
            }
        }
        (place - self.position).normalize_or_zero()
    }

    /// Decides where it would go alone.
    pub(super) fn look_ahead(&mut self, mesh: &NavMesh, seconds: f32) {
        let (Some(way), Gait::Walking) = (&mut self.way, self.gait) else {
            return;
        };
        // Looking is the dearest part of a step, and far from a corner it can wait.
        let tolerance = (0.05 * self.position.distance(way.next())).min(self.radius);
        if self.strayed > tolerance || (self.strayed > 0.0 && self.stalled > 0.3) {
            way.rejoin(self.position, self.radius, mesh);
            self.strayed = 0.0;
        }
        let left = (way.remaining(self.position) - way.slack).max(0.0);
        let braking = (2.0 * left * self.speed / BRAKING_SECONDS).sqrt();
        let braking = if way.brakes { braking } else { f32::INFINITY };
        let speed = self.speed.min(braking).min(left / seconds);
        let heading = way
            .points()
            .find_map(|point| (point - self.position).try_normalize());
        self.wish = heading.unwrap_or_default() * speed;
    }

    /// Walks exactly along its way, round as many corners as the distance takes it.
    pub(super) fn step_on(&mut self, mesh: &NavMesh, mut distance: f32) {
        let (Some(way), Gait::Walking) = (&mut self.way, self.gait) else {
            return;
        };
        if self.strayed > 0.0 && distance >= self.position.distance(way.next()) {
            way.rejoin(self.position, self.radius, mesh);
            self.strayed = 0.0;
        }
        loop {
            let offset = way.next() - self.position;
            let length = offset.length();
            if distance < length * 0.9999 || !mesh.contains(way.next()) {
                let motion = offset.clamp_length_max(distance);
                let end = mesh.slide(self.position, motion);
                self.strayed += (end.distance(self.position + motion) - 0.01 * distance).max(0.0);
                self.position = end;
                return;
            }
            (self.position, distance) = (way.next(), (distance - length).max(0.0));
            if !way.pass() {
                return;
            }
        }
    }

    pub(super) fn step_aside(&mut self, mesh: &NavMesh, motion: Vec2) {
        self.displace(mesh.slide(self.position, motion));
    }

    pub(super) fn finish_step(&mut self, start: Vec2, seconds: f32) {
        self.velocity = (self.position - start) / seconds;
        let (Some(way), Gait::Walking) = (&self.way, self.gait) else {
            return;
        };
        let remaining = way.remaining(self.position);
        self.yields = (self.yields - seconds).max(0.0);
        if self.turn > 0.0 && self.turn <= seconds && self.stalled > TURN_SECONDS / 2.0 {
            // Its turn has done no good, so the other side gets to ask first.
            self.jammed = -TURN_SECONDS / 2.0;
        }
        self.turn = (self.turn - seconds).max(0.0);
        self.jammed = if self.yields > 0.0 {
            0.0
        } else {
            (self.jammed + seconds).min(self.stalled)
        };
        self.insists = if self.stalled > PATIENT_SECONDS && self.yields == 0.0 {
            INSISTENT_SECONDS
        } else {
            self.insists - seconds
        };
        let rounding = 4.0 * f32::EPSILON * way.end().abs().max_element();
        if remaining <= way.slack * 1.001 + rounding {
            self.arrive(Gait::Arrived);
        } else if remaining < self.least_remaining - (0.25 * self.radius).min(0.05 * self.speed) {
            (self.least_remaining, self.stalled) = (remaining, 0.0);
        } else {
            self.stalled += seconds;
            // Pushed far back, it counts its progress from there.
            self.least_remaining = self.least_remaining.max(remaining - 6.0 * self.radius);
        }
    }

    pub(super) fn rest(&mut self, is_quiet: bool, seconds: f32) {
        self.quiet = if is_quiet { self.quiet + seconds } else { 0.0 };
        let slack = self.way.as_ref().map_or(0.0, |way| way.slack);
        if self.gait == Gait::Arrived
            && self.quiet > QUIET_SECONDS
            && self.remaining() > slack + 0.1 * self.radius
        {
            (self.gait, self.least_remaining) = (Gait::Walking, self.remaining());
        }
    }
}

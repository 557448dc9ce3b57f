//! How far and how wide the added guards see, and where they look.

use std::f32::consts::TAU;

use bevy_math::{DVec2, Vec2};

use super::convex::{direction, nearest_on, turn};
use crate::dual::DualTree;
use crate::outline::ring_edges;
use crate::visibility::{Reach, SightError, View};

#[derive(Clone, Copy)]
pub(super) struct Lens {
    pub reach: Reach,
    range: Option<f32>,
    angle: f32,
    /// Of half the angle.
    cosine: f64,
}

impl Lens {
    pub(super) fn new(range: Option<f32>, angle: f32) -> Result<Self, SightError> {
        Ok(Self {
            reach: Reach::new(range)?,
            range,
            angle: angle.min(TAU),
            cosine: direction(f64::from(angle.min(TAU)) / 2.0).x,
        })
    }

    pub(super) fn all_around(self) -> Self {
        let (angle, cosine) = (TAU, -1.0);
        Self {
            angle,
            cosine,
            ..self
        }
    }

    pub(super) fn is_cone(self) -> bool {
        self.angle < TAU
    }

    pub(super) fn angle(self) -> f64 {
        self.angle.into()
    }

    /// The range, which may be infinite.
    pub(super) fn radius(self) -> f64 {
        self.range.map_or(f64::INFINITY, f64::from)
    }

    /// The most area that one guard can see.
    pub(super) fn area(self) -> f64 {
        self.angle() / 2.0 * self.radius() * self.radius()
    }

    /// A guard that looks along `facing`, if it has a cone.
    pub(super) fn view(self, eye: Vec2, facing: DVec2) -> View {
        let view = View::new(eye).with_range(self.range);
        if !self.is_cone() {
            return view;
        }
        view.with_cone(facing.normalize_or(DVec2::X).as_vec2(), self.angle)
    }

    /// Whether a point is in the range and cone of a guard with this lens, walls aside.
    pub(super) fn takes_in(self, guard: View, point: DVec2) -> bool {
        let offset = point - guard.eye.as_dvec2();
        let is_ahead = || {
            let facing = guard.facing.as_dvec2();
            let lengths = (facing.length_squared() * offset.length_squared()).sqrt();
            facing.dot(offset) >= self.cosine * lengths
        };
        self.reach.contains(offset) && (!self.is_cone() || is_ahead())
    }

    /// A guard that has `target` in its cone, and with it the greatest weight of `others`.
    pub(super) fn aim(
        self,
        dual: &DualTree,
        eye: Vec2,
        target: DVec2,
        others: impl Iterator<Item = (DVec2, f64)>,
    ) -> View {
        let ahead = target - eye.as_dvec2();
        if !self.is_cone() {
            return self.view(eye, ahead);
        }
        let mut marks = vec![(0.0, 0.0)];
        for (point, weight) in others {
            let angle = turn(ahead, point - eye.as_dvec2());
            // A wide cone can take in a point by turning either way.
            let both = [angle, angle - std::f64::consts::TAU.copysign(angle)];
            let near = both.into_iter().filter(|angle| angle.abs() <= self.angle());
            marks.extend(near.map(|angle| (angle, weight)));
        }
        marks.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut end, mut held, mut best) = (0, 0.0, (-1.0, 0.0));
        for &(first, weight) in marks.iter().take_while(|mark| mark.0 <= 0.0) {
            while let Some(mark) = marks.get(end).filter(|mark| mark.0 <= first + self.angle()) {
                (end, held) = (end + 1, held + mark.1);
            }
            if held > best.0 {
                best = (held, first.midpoint(marks[end - 1].0));
            }
            held -= weight;
        }
        let guard = self.view(eye, direction(best.1).rotate(ahead));
        let turned = self.clear_of_walls(dual, guard);
        if self.takes_in(turned, target) {
            turned
        } else {
            guard
        }
    }

    /// Turns a camera on a wall that looks partly into it, until its cone's edge runs along it.
    pub(super) fn clear_of_walls(self, dual: &DualTree, guard: View) -> View {
        let (eye, half) = (guard.eye.as_dvec2(), self.angle() / 2.0);
        let rounding = 4.0 * f64::from(f32::EPSILON) * eye.abs().max_element();
        for triangle in dual.locate_all(guard.eye) {
            let corners = dual.triangulation().corners(triangle).map(DVec2::from);
            for (a, b) in ring_edges(&corners) {
                let side = corners.iter().position(|&corner| corner == a).unwrap_or(0);
                if dual.neighbors(triangle)[side].is_some()
                    || nearest_on(a, b, eye).distance(eye) > rounding
                {
                    continue;
                }
                // The floor is on the left of a wall.
                for (end, along, swing) in [(b, b - a, half), (a, a - b, -half)] {
                    if end != eye && turn(along, guard.facing.as_dvec2()).abs() < half {
                        return self.view(guard.eye, direction(swing).rotate(along));
                    }
                }
            }
        }
        guard
    }
}

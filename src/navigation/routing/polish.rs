//! Slides a walk's bends along the borders that they are on, until they obey Snell's law.

use bevy_math::{DVec2, Rect, Vec2};

use super::Stage;

const MOST_ROUNDS: usize = 24;
/// A round that saves less than this share is the last.
const LEAST_GAIN: f64 = 2e-5;

impl Stage {
    /// Returns the walk's cost. Each change is kept only if it is walkable and cheaper.
    pub(super) fn polish(&self, points: &mut Vec<Vec2>) -> f64 {
        let mut cost = self.price_of(points);
        for _ in 0..if cost.is_finite() { MOST_ROUNDS } else { 0 } {
            self.bend_at_borders(points);
            let mut index = 1;
            while let Some(&[before, bend, after]) = points.get(index - 1..index + 2) {
                match self.better_bend(before, bend, after) {
                    Some(better) => (points[index], index) = (better, index + 1),
                    None => _ = points.remove(index),
                }
            }
            let before = std::mem::replace(&mut cost, self.price_of(points));
            if before - cost < LEAST_GAIN * cost {
                break;
            }
        }
        cost
    }

    /// Adds a point wherever a leg crosses a border.
    fn bend_at_borders(&self, points: &mut Vec<Vec2>) {
        let (mut bent, mut cuts) = (vec![points[0]], Vec::new());
        for &[from, to] in points.array_windows() {
            let [start, end] = [from, to].map(DVec2::from);
            if from != to {
                self.terrain.cuts([start, end], self.rounding, &mut cuts);
            }
            for place in cuts.drain(..).map(|cut| start.lerp(end, cut).as_vec2()) {
                let last = bent[bent.len() - 1];
                let is_apart =
                    |other: Vec2| f64::from(place.distance(other)) > 16.0 * self.rounding;
                if is_apart(last) && is_apart(to) && self.mesh.is_walkable(&[last, place, to]) {
                    bent.push(place);
                }
            }
            bent.push(to);
        }
        *points = bent;
    }

    /// `None` if the walk is best without it.
    fn better_bend(&self, before: Vec2, bend: Vec2, after: Vec2) -> Option<Vec2> {
        let prices = [self.price(before, bend), self.price(bend, after)];
        let (mut best, mut least) = (bend, prices[0] + prices[1]);
        let [a, here, b] = [before, bend, after].map(DVec2::from);
        let costs = [prices[0] / a.distance(here), prices[1] / b.distance(here)];

        let mut borders = Vec::new();
        let around = Rect::from_corners(bend, bend).inflate(2.0 * self.rounding as f32);
        self.terrain
            .borders
            .overlapping(around, |border| borders.push(border.map(DVec2::from)));
        for [from, to] in borders {
            let (heading, length) = (to - from).normalize_and_length();
            if heading.perp_dot(here - from).abs() > 2.0 * self.rounding
                || !(costs[0] + costs[1]).is_finite()
            {
                continue;
            }
            // The cost of the two legs is convex along the border, so its slope finds the least.
            let slope = |along: f64| {
                let pull = |end: DVec2| {
                    (from + heading * along - end)
                        .normalize_or_zero()
                        .dot(heading)
                };
                costs[0] * pull(a) + costs[1] * pull(b)
            };
            let feet = [a, b].map(|end| heading.dot(end - from).clamp(0.0, length));
            let (mut low, mut high) = (feet[0].min(feet[1]), feet[0].max(feet[1]));
            for _ in 0..20 {
                let middle = low.midpoint(high);
                *(if slope(middle) > 0.0 {
                    &mut high
                } else {
                    &mut low
                }) = middle;
            }
            // Other areas or walls may be in the way, and then a part of the move is tried.
            let target = from + heading * low.midpoint(high);
            for share in [1.0, 0.5, 0.25, 0.1]
                .into_iter()
                .filter(|_| target.distance(here) > 16.0 * self.rounding)
            {
                let moved = here.lerp(target, share).as_vec2();
                let cost = self.price_of(&[before, moved, after]);
                if cost < least && self.mesh.is_walkable(&[before, moved, after]) {
                    (best, least) = (moved, cost);
                    break;
                }
            }
        }
        let is_needless = self.price(before, after) <= least * (1.0 + 1e-9)
            && self.mesh.line_of_sight(before, after);
        (!is_needless).then_some(best)
    }
}

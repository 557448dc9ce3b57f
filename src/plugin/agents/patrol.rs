//! Which point of its patrol an agent makes for.

use bevy::prelude::*;

use crate::navigation::NavError;

#[derive(Clone, Copy, Default)]
pub(super) struct Round {
    /// The point's index, and the point itself to notice another patrol by.
    next: Option<(usize, Vec3)>,
}

impl Round {
    /// The point to make for, from `place`. That is a later one if the last `is_done` with.
    pub fn goal(
        &mut self,
        points: &[Vec3],
        place: Vec3,
        is_done: bool,
    ) -> Result<Option<Vec3>, NavError> {
        let known = self
            .next
            .filter(|&(index, point)| points.get(index) == Some(&point));
        let index = match known {
            Some((index, _)) if is_done => Some(next_bend(points, index)),
            Some((index, _)) => Some(index),
            None if !points.iter().all(|point| point.is_finite()) => {
                return Err(NavError::InvalidNumber("point of the patrol"));
            }
            None => (0..points.len()).min_by_key(|&index| points[index].distance(place).to_bits()),
        };
        self.next = index.map(|index| (index, points[index]));
        Ok(self.next.map(|next| next.1))
    }
}

/// Points on a straight leg are passed anyway, and need no plan of their own.
fn next_bend(points: &[Vec3], from: usize) -> usize {
    let mut later = (1..=points.len()).map(|step| (from + step) % points.len());
    let bend = later.find(|&index| {
        let (there, onward) = (
            points[index] - points[from],
            points[(index + 1) % points.len()] - points[index],
        );
        let is_straight = there
            .normalize_or_zero()
            .distance(onward.normalize_or_zero())
            < 1e-3;
        there != Vec3::ZERO && !is_straight
    });
    bend.unwrap_or(from)
}

mod cases;
mod edits;
mod routes;

use bevy_math::Vec2;

use super::{Blocks, LiveLevel};
use crate::navigation::tests::block;
use crate::outline::Outline;

fn rectangle(left: f32, bottom: f32, right: f32, top: f32) -> Outline {
    Outline::new(block(left, bottom, right, top))
}

fn crate_at(place: Vec2, side: f32, angle: f32) -> Outline {
    let half = side / 2.0;
    rectangle(-half, -half, half, half)
        .map_points(|point| place + Vec2::from_angle(angle).rotate(point))
}

fn level_of(floors: &[Outline], walls: &[Outline]) -> LiveLevel {
    let mut level = LiveLevel::default();
    for (id, floor) in (0..).zip(floors) {
        level.set_floor(id, floor).unwrap();
    }
    for (id, wall) in (0..).zip(walls) {
        level.set_obstacle(id, wall, Blocks::Both).unwrap();
    }
    level
}

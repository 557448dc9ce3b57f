//! Tries `dodgy_2d` (ORCA) on the circle and the door of our crowd tests, with our paths and walls.
//!
//!     cargo run --release --bin orca

use std::borrow::Cow;
use std::error::Error;
use std::f32::consts::TAU;

use bevy::prelude::*;
use bevy_triangulation::{Outline, prelude::*};
use dodgy_2d::{Agent, AvoidanceOptions, Obstacle};

const RADIUS: f32 = 0.5;
const SPEED: f32 = 3.0;
const FRAME: f32 = 1.0 / 60.0;
const SECONDS: f32 = 90.0;

fn main() -> Result<(), Box<dyn Error>> {
    let circle = (0..100_u8).map(|index| Vec2::from_angle(f32::from(index) * TAU / 100.0) * 25.0);
    let circle = Vec::from_iter(circle.map(|place| [place, -place]));
    let streams = Vec::from_iter((0..80_u8).map(|index| {
        let side = if index % 2 == 0 { 1.0 } else { -1.0 };
        let place = vec2(
            f32::from(index / 2 % 5) * 1.5 + 7.0,
            f32::from(index / 10) * 1.5 - 5.25,
        );
        [side, -side].map(|side| place * vec2(side, 1.0))
    }));
    let door = [27.0, -27.0]
        .map(|y| Outline::from(Rectangle::new(1.0, 50.0)).map_points(|point| point + Vec2::Y * y));
    for (name, trips, walls) in [("circle", &circle, &[][..]), ("door", &streams, &door[..])] {
        for horizon in [0.25, 0.5, 1.0, 2.0, 4.0] {
            let (arrived, overlap) = run(trips, walls, horizon)?;
            let count = trips.len();
            println!(
                "{name}, horizon {horizon} s: {arrived} of {count} arrive, worst overlap {:.0}%",
                100.0 * overlap
            );
        }
    }
    Ok(())
}

/// How many end at their goals, and the largest overlap as a share of an agent's width.
fn run(
    trips: &[[Vec2; 2]],
    walls: &[Outline],
    time_horizon: f32,
) -> Result<(usize, f32), Box<dyn Error>> {
    let hall = NavMesh::new(&Outline::from(Rectangle::new(80.0, 80.0)).triangulate()?);
    let ground = hall.with_obstacles(walls)?.for_radius(RADIUS)?;
    let theirs = |point: Vec2| dodgy_2d::Vec2::from(point.to_array());
    let ours = |point: dodgy_2d::Vec2| Vec2::from(point.to_array());
    let closed = |wall: &Outline| {
        Cow::Owned(Obstacle::Closed {
            vertices: wall.points().map(theirs).collect(),
        })
    };
    let obstacles: Vec<Cow<Obstacle>> = walls.iter().map(closed).collect();
    let options = AvoidanceOptions {
        obstacle_margin: RADIUS,
        time_horizon,
        obstacle_time_horizon: 0.25,
    };
    // A little disorder, without which ORCA's symmetry is a deadlock.
    let mut random = fastrand::Rng::with_seed(1);
    let mut agents = Vec::from_iter(trips.iter().map(|trip| Agent {
        position: theirs(trip[0] + 0.2 * vec2(random.f32(), random.f32())),
        velocity: default(),
        radius: RADIUS,
        avoidance_responsibility: 1.0,
    }));
    let mut overlap = 0.0_f32;
    for _ in 0..(SECONDS / FRAME) as usize {
        let before = agents.clone();
        for (index, agent) in agents.iter_mut().enumerate() {
            let gap =
                |other: &Agent| other.position.distance(before[index].position) - 2.0 * RADIUS;
            let others = before
                .iter()
                .enumerate()
                .filter(|&(other, _)| other != index)
                .map(|(_, other)| other);
            overlap = others
                .clone()
                .map(|other| -gap(other) / (2.0 * RADIUS))
                .fold(overlap, f32::max);
            let near = Vec::from_iter(others.filter(|other| gap(other) < 5.0).map(Cow::Borrowed));
            let place = ours(agent.position);
            let path = ground.path_toward(place, trips[index][1])?;
            let wish =
                (path.points()[1] - place).normalize_or_zero() * SPEED.min(4.0 * path.length());
            let velocity = agent.compute_avoiding_velocity(
                &near,
                &obstacles,
                theirs(wish),
                SPEED,
                FRAME,
                &options,
            );
            let next = ground.slide(place, ours(velocity) * FRAME);
            (agent.position, agent.velocity) = (theirs(next), theirs((next - place) / FRAME));
        }
    }
    let there = agents
        .iter()
        .zip(trips)
        .filter(|(agent, trip)| ours(agent.position).distance(trip[1]) < RADIUS);
    Ok((there.count(), overlap))
}

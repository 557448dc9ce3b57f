//! Times routes across areas that cost more or less, beside the same routes without them.
//!
//!     cargo run --release --bin areas -- MAP.json...

use std::error::Error;
use std::hint::black_box;
use std::path::PathBuf;

use bevy_triangulation::prelude::*;
use bevy_triangulation::{Outline, Vec2};
use harness::{race, read_outline};

const RADIUS: f32 = 0.4;

fn main() -> Result<(), Box<dyn Error>> {
    let maps: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    if maps.is_empty() {
        return Err("usage: areas MAP.json...".into());
    }
    for map in maps {
        println!("{}", map.display());
        let outline = read_outline(&map)?;
        compare("20 of mud", &outline, &[3.0; 20])?;
        compare(
            "15 of mud and 5 roads",
            &outline,
            &[[3.0, 3.0, 3.0, 0.6]; 5].concat(),
        )?;
        compare("100 of mud", &outline, &[3.0; 100])?;
    }
    Ok(())
}

fn compare(name: &str, outline: &Outline, costs: &[f32]) -> Result<(), Box<dyn Error>> {
    let cut = outline.triangulate()?;
    let sampler = cut.sampler().ok_or("the map has no area")?;
    let mut random = fastrand::Rng::with_seed(1);
    let mut plain = LiveLevel::default();
    plain.set_floor(0, outline)?;
    let mut muddy = plain.clone();
    // Rectangles, which add up to a fifth of the floor. Roads are long.
    let side = (0.2 * cut.area() / costs.len() as f32).sqrt();
    for (id, &cost) in (0..).zip(costs) {
        let (centre, turn) = (
            sampler.sample(|| random.f64()),
            Vec2::from_angle(7.0 * random.f32()),
        );
        let length = if cost < 1.0 { 3.0 } else { 1.0 };
        let half = Vec2::new(length, 1.0 / length) * side / 2.0;
        let corners = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]].map(Vec2::from);
        muddy.set_area(
            id,
            &Outline::new(corners.map(|corner| centre + turn.rotate(corner * half))),
            cost,
            "",
        )?;
    }

    let cost = |level: &LiveLevel, [start, goal]: [Vec2; 2]| {
        level
            .route(start, goal, RADIUS, &TravelCosts::default())
            .ok()
            .map(|route| route.cost)
    };
    let trips = std::iter::repeat_with(|| [(); 2].map(|()| sampler.sample(|| random.f64())));
    let is_affected = |&trip: &[Vec2; 2]| cost(&plain, trip) != cost(&muddy, trip);
    let trips = Vec::from_iter(trips.take(1000).filter(is_affected).take(50));
    let all = |level: &LiveLevel| {
        trips
            .iter()
            .for_each(|&trip| _ = black_box(cost(level, trip)))
    };
    let times = race(&mut [&mut || all(&plain), &mut || all(&muddy)]);
    let [plain, muddy] = [0, 1].map(|index| times[index] * 1e6 / trips.len() as f64);
    println!(
        "  {name}: {muddy:.0} µs, {:.1} times the {plain:.0} µs without them",
        muddy / plain
    );
    Ok(())
}

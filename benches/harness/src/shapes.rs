//! Outlines of about a given number of points that are hard for ear cutting.

use std::f64::consts::TAU;

use bevy_triangulation::{FillRule, Outline, Vec2};
use fastrand::Rng;

/// Makes an outline of about this many points.
pub type Shape = fn(usize) -> Outline;

/// Every shape, by name.
pub const ALL: [(&str, Shape); 5] = [
    ("saw", saw),
    ("urchin", urchin),
    ("coil", coil),
    ("sieve", sieve),
    ("island", island),
];

fn around(points: usize, mut radius: impl FnMut(f64) -> f64) -> Outline {
    let angles = (0..points).map(|step| TAU * step as f64 / points as f64);
    Outline::new(angles.map(|angle| polar(radius(angle), angle)))
}

fn polar(radius: f64, angle: f64) -> Vec2 {
    Vec2::new((radius * angle.cos()) as f32, (radius * angle.sin()) as f32)
}

/// Long teeth that point along the sweep, so that all are open at once.
fn saw(points: usize) -> Outline {
    let teeth = (0..points).map(|step| Vec2::new([1.0, 900.0][step % 2], step as f32));
    Outline::new(teeth.chain([Vec2::new(0.0, points as f32), Vec2::ZERO]))
}

/// Spines of random length.
fn urchin(points: usize) -> Outline {
    let mut rng = Rng::with_seed(7);
    around(points, |_| 600.0 + 400.0 * rng.f64())
}

/// A band wound many times.
fn coil(points: usize) -> Outline {
    let steps = points / 2;
    let turns = (points as f64).sqrt() / 10.0;
    let wall = |inset: f64| {
        let done = (0..steps).map(move |step| turns * step as f64 / steps as f64);
        done.map(move |turn| polar(10.0 * (2.0 + turn) - inset, TAU * turn))
    };
    Outline::new(wall(0.0).chain(wall(5.0).rev()))
}

/// A plate with rows of triangular holes.
fn sieve(points: usize) -> Outline {
    let side = (points / 3).isqrt();
    let plate = [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y].map(|p| p * (3 * side + 1) as f32);
    (0..side * side).fold(Outline::new(plate), |plate, hole| {
        let corner = Vec2::new((hole % side) as f32, (hole / side) as f32) * 3.0 + 1.0;
        plate.with_hole([corner, corner + 2.0 * Vec2::X, corner + Vec2::new(1.0, 2.0)])
    })
}

/// A shore with waves of all lengths.
fn island(points: usize) -> Outline {
    let wave = |angle: f64, octave: u32| {
        let octave = f64::from(octave);
        (2.1_f64.powf(octave).round() * angle + octave * octave).sin() * 0.6_f64.powf(octave)
    };
    let octaves = 1..points.ilog2().saturating_sub(2);
    around(points, |angle| {
        1000.0
            + 300.0
                * octaves
                    .clone()
                    .map(|octave| wave(angle, octave))
                    .sum::<f64>()
    })
}

/// A diagonal wall of rectangles 400 long, each 10 further on.
pub fn stamped_wall(stamps: usize) -> Vec<Outline> {
    let along = polar(1.0, 0.3);
    let corners = [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y].map(|p| p * Vec2::new(400.0, 20.0));
    let stamp = |index| corners.map(|p| along.rotate(p) + along * (10 * index) as f32);
    (0..stamps).map(stamp).map(Outline::new).collect()
}

/// An even-odd line drawn back and forth, whose ends are up to this many `f32` steps apart.
pub fn zigzag(points: usize, steps: f32) -> Outline {
    let mut rng = Rng::with_seed(7);
    let mut nudge = || rng.f32() * steps * 512.0 * f32::EPSILON;
    let end = |index: usize| Vec2::new(700.0, 333.0 + nudge()) * [1.0, -1.0][index % 2];
    Outline::new((0..points).map(end)).with_fill_rule(FillRule::EvenOdd)
}

/// Copies of a turned square, with each corner a few `f32` steps off.
pub fn nudged_copies(copies: usize) -> Vec<Outline> {
    let mut rng = Rng::with_seed(7);
    let square = [0.0, 0.25, 0.5, 0.75].map(|turn| polar(900.0, 0.7 + TAU * turn));
    let mut copy = || square.map(|p| p + Vec2::new(rng.f32(), rng.f32()) * 3e-4);
    (0..copies).map(|_| Outline::new(copy())).collect()
}

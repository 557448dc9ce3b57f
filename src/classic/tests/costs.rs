//! Each stated cost, shown by counting operations. The input checks are counted too.

use std::f32::consts::TAU;

use bevy_math::{Vec2, vec2};

use super::{GENERAL, OPERATIONS};
use crate::classic::prune_and_search::find_an_ear;
use crate::classic::ring::counter_clockwise;
use crate::classic::steps::Run;
use crate::classic::{Algorithm, SimplePolygon, Step};
use crate::outline::Outline;

fn operations<T>(work: impl FnOnce() -> T) -> f64 {
    let before = OPERATIONS.get();
    work();
    (OPERATIONS.get() - before) as f64
}

fn cost(algorithm: Algorithm, ring: Vec<Vec2>) -> f64 {
    operations(|| algorithm.triangulate(&Outline::new(ring)).unwrap())
}

/// The p in cost ∝ sizeᵖ, from `size` to eight times that.
fn exponent(size: usize, cost: impl Fn(usize) -> f64) -> f64 {
    (cost(8 * size) / cost(size)).log(8.0)
}

#[track_caller]
fn assert_near(exponent: f64, expected: f64) {
    assert!(
        (exponent - expected).abs() < 0.15,
        "the exponent is {exponent}"
    );
}

/// A convex polygon but for `k` evenly spaced dents, each one reflex vertex.
fn dented(n: usize, k: usize) -> Vec<Vec2> {
    let point = |i: usize| {
        let is_dent = k > 0 && i % (n / k) == 1;
        vec2(i as f32, (i * i + if is_dent { 2 } else { 0 }) as f32)
    };
    (0..n).map(point).collect()
}

/// A thin band with few ears. One wall has more vertices than the other, so that
/// halving the band does not land on an end at once.
fn spiral(n: usize) -> Vec<Vec2> {
    let corner = |i: usize, inset: f32| {
        let turns = i as f32 / 12.0;
        Vec2::from_angle(TAU * turns) * (turns + 1.0 - inset)
    };
    let outer = (0..n / 4).map(|i| corner(i, 0.0));
    let inner = (0..3 * (n / 4 - 1) + 1)
        .map(|i| corner(i / 3, 0.1).lerp(corner(i / 3 + 1, 0.1), (i % 3) as f32 / 3.0));
    outer.chain(inner.rev()).collect()
}

fn zigzag_band(n: usize) -> Vec<Vec2> {
    let wall = |y: usize| (0..n / 2).map(move |x| vec2(x as f32, (y + 3 * (x % 2)) as f32));
    wall(0).chain(wall(1).rev()).collect()
}

#[test]
fn find_an_ear_grows_linearly() {
    for shape in [spiral, zigzag_band] {
        // The worst of several starts, since a lucky one is an ear at once.
        let worst = |n: usize| {
            let from = |start: usize| {
                let mut ring = shape(n);
                ring.rotate_left(start * n / 7);
                let polygon = SimplePolygon::new(&ring).unwrap();
                operations(|| polygon.find_an_ear())
            };
            (0..7).map(from).fold(0.0, f64::max)
        };
        assert_near(exponent(250, worst), 1.0);
        assert!(worst(2000) < 20.0 * 2000.0);
    }
}

#[test]
fn each_pruning_keeps_at_most_half() {
    let (n, mut deepest) = (spiral(200).len(), 0);
    for start in 0..n {
        let mut ring = spiral(200);
        ring.rotate_left(start);
        let mut sizes = vec![n];
        let mut run = Run::new(|step| {
            if let Step::Pruned { kept: [from, to] } = step {
                sizes.push(from.abs_diff(to) + 1);
            }
        });
        find_an_ear(&counter_clockwise(&ring, 0), &mut run);
        assert!((sizes.array_windows()).all(|&[whole, kept]| kept <= whole / 2 + 1));
        deepest = deepest.max(sizes.len() - 1);
    }
    assert!(deepest >= 3, "no search pruned more than {deepest} times");
}

#[test]
fn both_diagonals_are_found_in_linear_time() {
    let polygon = |n| SimplePolygon::new(&spiral(n)).unwrap();
    let of = |find: fn(&SimplePolygon)| {
        exponent(250, |n| {
            let polygon = polygon(n);
            operations(|| find(&polygon))
        })
    };
    assert_near(
        of(|polygon| assert!(polygon.diagonal_from(9).is_some())),
        1.0,
    );
    assert_near(
        of(|polygon| assert!(polygon.find_diagonal().is_some())),
        1.0,
    );
}

#[test]
fn the_scan_grows_with_k_times_n() {
    let scan = |n, k| cost(Algorithm::GrahamScan, dented(n, k));
    assert_near(exponent(256, |n| scan(n, 0)), 1.0);
    assert_near(exponent(256, |n| scan(n, 32)), 1.0);
    // Less what a convex polygon costs.
    assert_near(exponent(32, |k| scan(2048, k) - scan(2048, 0)), 1.0);
    assert!(scan(2048, 256) < 2.0 * 256.0 * 2048.0);
}

#[test]
fn no_general_algorithm_is_worse_than_quadratic() {
    for algorithm in GENERAL {
        for shape in [spiral, zigzag_band, |n| dented(n, n / 4)] {
            assert!(
                exponent(128, |n| cost(algorithm, shape(n))) < 2.1,
                "{algorithm}"
            );
            assert!(
                cost(algorithm, shape(512)) < 8.0 * 512.0 * 512.0,
                "{algorithm}"
            );
        }
    }
}

#[test]
fn a_convex_polygon_costs_the_quadratic_algorithms_their_full_price() {
    for &algorithm in &GENERAL[1..] {
        assert_near(exponent(128, |n| cost(algorithm, dented(n, 0))), 2.0);
    }
}

#[test]
fn the_special_cases_are_linear() {
    let of =
        |algorithm, shape: fn(usize) -> Vec<Vec2>| exponent(256, |n| cost(algorithm, shape(n)));
    assert_near(of(Algorithm::ConvexFan, |n| dented(n, 0)), 1.0);
    assert_near(of(Algorithm::MonotoneMountain, |n| dented(n, n / 4)), 1.0);
    assert_near(of(Algorithm::Monotone, zigzag_band), 1.0);
}

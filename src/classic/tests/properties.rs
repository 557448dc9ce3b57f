use bevy_math::{Vec2, vec2};
use fastrand::Rng;

use super::{GENERAL, dart, disguise, random_ring};
use crate::classic::{Algorithm, ClassicError, SimplePolygon, signed_area};
use crate::dual::DualTree;
use crate::outline::{FillRule, Outline};
use crate::testing::{check, ring, square};

/// Every promise of a triangulation, and the theorems about one of a simple polygon.
#[track_caller]
fn assert_triangulates(algorithm: Algorithm, ring: &[Vec2]) {
    let outline = Outline::new(ring.to_vec());
    let mesh = (algorithm.triangulate(&outline)).unwrap_or_else(|e| panic!("{e}: {ring:?}"));
    let (n, dual) = (ring.len(), DualTree::new(&mesh));
    assert_eq!(mesh.triangles().len(), n - 2, "{algorithm} on {ring:?}");
    check(&outline, &mesh);

    let degrees = (0..dual.len()).map(|t| dual.neighbors(t).iter().flatten().count());
    assert_eq!(degrees.sum::<usize>(), 2 * (n - 3), "n − 3 diagonals");
    assert_eq!((dual.roots().len(), dual.cycle_links().count()), (1, 0));
    if n > 3 {
        // This holds in a tree only if no degree is above three.
        assert_eq!(dual.leaves().count(), dual.branch_points().count() + 2);
        let polygon = SimplePolygon::new(ring).unwrap();
        assert!((0..n).filter(|&vertex| polygon.is_ear(vertex)).count() >= 2);
    }
}

#[test]
fn general_algorithms_cut_any_simple_polygon() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..600 {
        let ring = random_ring(&mut rng);
        let ring = disguise(&mut rng, ring);
        for algorithm in GENERAL {
            assert_triangulates(algorithm, &ring);
        }
    }
}

#[test]
fn the_fan_cuts_convex_polygons_with_straight_vertices_on_any_sides() {
    let shapes = [
        ring(&[[0.0, 0.0], [8.0, 0.0], [0.0, 8.0]]),
        square(0.0, 0.0, 8.0),
        ring(&[
            [0.0, 0.0],
            [8.0, -4.0],
            [16.0, 0.0],
            [12.0, 8.0],
            [4.0, 8.0],
        ]),
    ];
    let mut rng = Rng::with_seed(2);
    for corners in shapes.iter().cycle().take(600) {
        let mut ring = Vec::new();
        for (&a, &b) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            let parts = 1 << rng.u8(..3);
            ring.extend((0..parts).map(|i| a.lerp(b, i as f32 / parts as f32)));
        }
        assert_triangulates(Algorithm::ConvexFan, &disguise(&mut rng, ring));
    }
}

#[test]
fn the_fan_of_a_strictly_convex_polygon_shares_its_first_vertex() {
    let parabola = (0..6).map(|x| vec2(x as f32, (x * x) as f32));
    let mesh = Algorithm::ConvexFan.triangulate(&Outline::new(parabola));
    let expected = [[0, 1, 2], [0, 2, 3], [0, 3, 4], [4, 5, 0]];
    assert_eq!(mesh.unwrap().triangles(), expected);
}

/// A chain from x = 0 to x = `width`, with vertical runs both up and down.
fn chain(rng: &mut Rng, width: i32, heights: std::ops::Range<i32>) -> Vec<Vec2> {
    let mut chain = Vec::new();
    for x in 0..=width {
        let count = rng.usize(usize::from(x == 0 || x == width)..=3);
        let mut column: Vec<i32> = (0..count).map(|_| rng.i32(heights.clone())).collect();
        column.sort_unstable();
        column.dedup();
        if rng.bool() {
            column.reverse();
        }
        chain.extend(column.iter().map(|&y| vec2(x as f32, y as f32)));
    }
    chain
}

/// Tries `algorithm` on each simple polygon that `make` gives.
fn assert_triangulates_all(algorithm: Algorithm, make: fn(&mut Rng, i32) -> Vec<Vec2>) {
    let (mut rng, mut tried) = (Rng::with_seed(3), 0);
    while tried < 2000 {
        let width = rng.i32(1..8);
        let mut ring = make(&mut rng, width);
        ring.dedup();
        if ring.first() != ring.last() && SimplePolygon::new(&ring).is_ok() {
            assert_triangulates(algorithm, &disguise(&mut rng, ring));
            tried += 1;
        }
    }
}

#[test]
fn the_rubber_band_cuts_monotone_polygons_with_vertical_edges() {
    assert_triangulates_all(Algorithm::Monotone, |rng, width| {
        let top = chain(rng, width, 2..8).into_iter().rev();
        chain(rng, width, 0..5).into_iter().chain(top).collect()
    });
}

#[test]
fn the_three_penny_scan_cuts_mountains_with_vertical_edges() {
    assert_triangulates_all(Algorithm::MonotoneMountain, |rng, width| {
        let base = [vec2(width as f32, rng.i32(0..3) as f32), Vec2::ZERO];
        chain(rng, width, 1..6).into_iter().chain(base).collect()
    });
}

#[test]
fn special_algorithms_take_exactly_their_classes() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..1500 {
        let ring = random_ring(&mut rng);
        let polygon = SimplePolygon::new(&ring).unwrap();
        for (algorithm, is_in_class) in [
            (Algorithm::ConvexFan, polygon.is_convex()),
            (Algorithm::MonotoneMountain, polygon.is_mountain()),
            (Algorithm::Monotone, polygon.is_monotone()),
        ] {
            if is_in_class {
                assert_triangulates(algorithm, &ring);
            } else {
                assert!(algorithm.triangulate(&Outline::new(ring.clone())).is_err());
            }
        }
    }
}

#[test]
fn the_fast_cutter_agrees_on_count_and_area() {
    let mut rng = Rng::with_seed(5);
    for _ in 0..300 {
        let ring = random_ring(&mut rng);
        let outline = Outline::new(ring.clone());
        let fast = outline.triangulate().unwrap();
        let classic = Algorithm::GrahamScan.triangulate(&outline).unwrap();
        assert_eq!(fast.triangles().len(), classic.triangles().len());
        assert_eq!(fast.area(), classic.area());
        assert_eq!(f64::from(fast.area()), signed_area(&ring).abs());
    }
}

#[test]
fn repeated_points_keep_their_indices() {
    let [a, b, c, d] = square(0.0, 0.0, 1.0)[..] else {
        unreachable!()
    };
    for ring in [[a, a, b, c, c, c, d, a, a], [a, d, d, c, b, b, b, b, a]] {
        let outline = Outline::new(ring);
        for algorithm in Algorithm::ALL {
            let mesh = algorithm.triangulate(&outline).unwrap();
            check(&outline, &mesh);
            assert_eq!(mesh.triangles().len(), 2);
        }
    }
}

#[test]
fn no_area_gives_no_triangles() -> Result<(), ClassicError> {
    let line = ring(&[[0.0, 0.0], [2.0, 2.0], [1.0, 1.0], [5.0, 5.0]]);
    for algorithm in Algorithm::ALL {
        assert!(
            algorithm
                .triangulate(&Outline::default())?
                .triangles()
                .is_empty()
        );
        for length in 0..=line.len() {
            let outline = Outline::new(line[..length].to_vec()).with_hole(dart());
            assert!(algorithm.triangulate(&outline)?.triangles().is_empty());
        }
    }
    Ok(())
}

#[test]
fn rings_without_area_are_passed_over() {
    let outline = Outline::from_rings([vec![Vec2::ONE], dart(), vec![]]);
    let outline = outline.with_fill_rule(FillRule::EvenOdd);
    let mesh = Algorithm::EarTips.triangulate(&outline).unwrap();
    check(&outline, &mesh);
    assert_eq!(mesh.area(), 6.0);
}

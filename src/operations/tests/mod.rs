mod locality;
mod overlaps;

use bevy_math::{DVec2, Vec2};

use super::*;
use crate::testing::*;

/// Also checks that the outline needs no repair.
fn area(outline: &Outline) -> f32 {
    let mesh = outline.triangulate().unwrap();
    assert_eq!(mesh.repaired(), None);
    check(outline, &mesh);
    mesh.area()
}

#[test]
fn overlapping_squares_give_exact_areas() {
    let [a, b] = [0.0, 1.0].map(|at| Outline::new(square(at, at, 2.0)));
    assert_eq!(area(&a.union(&b).unwrap()), 7.0);
    assert_eq!(area(&a.difference(&b).unwrap()), 3.0);
    assert_eq!(area(&a.intersection(&b).unwrap()), 1.0);
    assert_eq!(area(&a.difference(&a).unwrap()), 0.0);
    assert_eq!(area(&Outline::default().union(&a).unwrap()), 4.0);
    assert_eq!(area(&Outline::union_of([]).unwrap()), 0.0);
}

#[test]
fn operations_on_scribbles_match_the_winding_oracle() {
    for_each_seed(1, |rng| {
        for round in 0..240 {
            let grid = [4, 100][round % 2];
            let [a, b] = [(); 2].map(|()| {
                let rings = [7, 4].map(|points| scribble(rng, points, grid));
                Outline::from_rings(rings).with_fill_rule(FILL_RULES[rng.usize(..3)])
            });
            let results = [
                a.union(&b),
                Outline::union_of([&a, &b]),
                a.difference(&b),
                a.intersection(&b),
            ]
            .map(Result::unwrap);
            assert!(results.iter().all(|result| area(result) >= 0.0));
            for _ in 0..50 {
                let probe = DVec2::new(rng.f64(), rng.f64()) * f64::from(grid);
                let (p, q) = (fills(&a, probe), fills(&b, probe));
                let found = results.each_ref().map(|result| fills(result, probe));
                assert_eq!(found, [p || q, p || q, p && !q, p && q]);
            }
        }
    });
}

#[test]
fn an_offset_keeps_its_distance_and_little_more() {
    for_each_seed(1, |rng| {
        for round in 0..120 {
            let outline = match round % 2 {
                0 => tile_level(rng, 6),
                _ => Outline::new(simple_ring(rng, 20, 60)).map_points(|p| p / 10.0),
            };
            let distance: f32 = [0.5, -0.5, 0.13, -0.13, 2.0][round % 5];
            let moved = outline.offset(distance).unwrap();
            area(&moved);
            for _ in 0..400 {
                let probe = DVec2::new(rng.f64(), rng.f64()) * 11.0 - 2.5;
                let gap = clearance(&outline, probe) / f64::from(distance.abs());
                if gap < 0.9999 {
                    assert_eq!(fills(&moved, probe), distance > 0.0);
                } else if gap > 1.021 {
                    assert_eq!(fills(&moved, probe), fills(&outline, probe));
                }
            }
        }
    });
}

#[test]
fn shrinking_a_square_keeps_it_square_until_it_is_gone() {
    let room = Outline::new(square(0.0, 0.0, 10.0));
    assert_eq!(area(&room.offset(-1.0).unwrap()), 64.0);
    assert_eq!(area(&room.offset(0.0).unwrap()), 100.0);
    assert_eq!(area(&room.offset(-5.0).unwrap()), 0.0);
    assert_eq!(area(&room.offset(-500.0).unwrap()), 0.0);
}

#[test]
fn numbers_that_cannot_be_used_are_refused() {
    let room = Outline::new(square(0.0, 0.0, 10.0));
    for distance in [f32::NAN, f32::INFINITY, f32::MAX] {
        assert!(matches!(
            room.offset(distance),
            Err(TriangulationError::OutOfRange { .. })
        ));
    }
    let broken = Outline::new([Vec2::ZERO, Vec2::NAN]);
    for result in [
        room.union(&broken),
        broken.offset(1.0),
        Outline::union_of([&broken]),
    ] {
        assert!(matches!(
            result,
            Err(TriangulationError::NotFinite { index: 1, .. })
        ));
    }
}

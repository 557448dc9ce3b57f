//! Seeded random outlines against the invariant checker.

use bevy_math::{Rot2, Vec2};
use fastrand::Rng;

use super::*;
use crate::error::EdgeId;
use crate::predicates::{cross_properly, on_segment};

#[test]
fn simple_rings_of_every_size_give_two_triangles_fewer_than_points() {
    for_each_seed(1, |rng| {
        for round in 0..900 {
            let ring = simple_ring(rng, 3 + round % 70, [6, 14, 1000][round % 3]);
            let outline = Outline::new(ring.clone());
            assert_eq!(
                cut_strictly(&outline).unwrap().triangles().len(),
                ring.len() - 2
            );
            // An empty hole sends it through the sweep.
            let swept = cut_strictly(&outline.with_hole([])).unwrap();
            assert_eq!(swept.triangles().len(), ring.len() - 2);
        }
    });
}

#[test]
fn touching_walls_need_no_repair_at_any_scale() {
    for_each_seed(1, |rng| {
        for round in 0..150 {
            let outline = match round % 2 {
                0 => tile_level(rng, 2 + round % 9),
                _ => Outline::new(simple_ring(rng, 4 + round % 30, 7)),
            };
            let count = cut_strictly(&outline).unwrap().triangles().len();
            for copy in exact_copies(&outline) {
                assert_eq!(cut_strictly(&copy).unwrap().triangles().len(), count);
            }
        }
    });
}

#[test]
fn a_level_wide_enough_to_fill_the_search_tree_is_right() {
    cut_strictly(
        &tile_level(&mut Rng::with_seed(3), 60).map_points(|p| Vec2::new(p.x + p.y / 64.0, p.y)),
    )
    .unwrap();
}

#[test]
fn a_sweep_line_of_thousands_of_stretches_gives_the_same_area() {
    let mut rng = Rng::with_seed(7);
    let mut reach = |from: i32| rng.i32(from..from + 40) as f32;
    let rows = (0..30_001).map(|y| [60, 1].map(&mut reach).map(|x| Vec2::new(x, y as f32))[y % 2]);
    let right: Vec<Vec2> = rows.collect();
    let area: f64 = right
        .array_windows()
        .map(|[a, b]| f64::from(a.x + b.x))
        .sum();
    let left = right.iter().rev().map(|p| Vec2::new(-p.x, p.y));
    // An empty hole sends it through the sweep.
    let mesh = Outline::new(right.iter().copied().chain(left))
        .with_hole([])
        .triangulate()
        .unwrap();
    assert_eq!((mesh.repaired(), mesh.triangles().len()), (None, 60_000));
    assert_eq!(mesh.area(), area as f32);
}

#[test]
fn points_too_close_for_the_sort_keys_are_put_in_order() {
    for_each_seed(1, |rng| {
        for round in 0..60 {
            // The far part makes all heights of the level look alike.
            let far = ring(&[[0., 1e30], [1., 1e30], [0., 2e30]]);
            cut_strictly(&tile_level(rng, 1 + round % 8).with_hole(far)).unwrap();
        }
    });
}

#[test]
fn walls_that_nearly_touch_after_a_turn_are_right() {
    for_each_seed(1, |rng| {
        for _ in 0..300 {
            let turn = Rot2::radians(rng.f32() * 7.0);
            let shift = [0.0, 1000.0, 3e6][rng.usize(..3)];
            cut(&tile_level(rng, 6).map_points(|p| turn * p + shift));
        }
    });
}

#[test]
fn scribbles_match_the_winding_oracle_under_every_rule() {
    for_each_seed(1, |rng| {
        let mut repaired = 0;
        for round in 0..9000 {
            let grid = [2, 3, 5, 9, 1000][round % 5];
            let rings: Vec<_> = (0..rng.usize(1..4))
                .map(|_| {
                    let points = rng.usize(..8);
                    scribble(rng, points, grid)
                })
                .collect();
            let outline = Outline::from_rings(rings).with_fill_rule(FILL_RULES[round % 3]);
            if let Some(defect) = cut(&outline).repaired() {
                assert_defect_is_real(&outline, defect);
                repaired += 1;
            }
            if round % 20 == 0 {
                exact_copies(&outline)
                    .iter()
                    .for_each(|copy| drop(cut(copy)));
            }
        }
        assert!((3000..8000).contains(&repaired), "{repaired}");
    });
}

#[test]
fn scribbles_a_few_steps_wide_match_the_winding_oracle() {
    for_each_seed(1, |rng| {
        for round in 0..600 {
            let rings = [(); 2].map(|()| scribble(rng, 12, [8, 40, 300][round / 3 % 3]));
            let outline = Outline::from_rings(rings).with_fill_rule(FILL_RULES[round % 3]);
            cut(&outline.map_points(|p| p + 9e6));
        }
    });
}

fn assert_defect_is_real(outline: &Outline, defect: &Defect) {
    let ends = |EdgeId { ring, start }| {
        let ring = &outline.rings[ring];
        (ring[start], ring[(start + 1) % ring.len()])
    };
    let real = match *defect {
        Defect::Crossing { edges, place } => {
            let [(a, b), (c, d)] = edges.map(ends);
            let near = |a, b| clearance(&Outline::new([a, b]), place.as_dvec2()) <= step(outline);
            cross_properly(a, b, c, d) && near(a, b) && near(c, d)
        }
        Defect::Overlap { edges, place } => {
            let [(a, b), (c, d)] = edges.map(ends);
            let shared = |p: Vec2| on_segment(a, b, p) && on_segment(c, d, p);
            edges[0] != edges[1]
                && shared(place)
                && [a, b, c, d].iter().any(|&p| p != place && shared(p))
        }
        Defect::MisplacedRing { ring, place } => {
            clearance(&Outline::new(outline.rings[ring].clone()), place.as_dvec2()) < 1e-9
        }
    };
    assert!(real, "{defect} in {outline:?}");
}

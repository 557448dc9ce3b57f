//! Edges that nearly coincide: the output and the work must follow the true crossings.

use bevy_math::Vec2;
use fastrand::Rng;

use super::*;
use crate::testing::builders::{Choices, block, built_pieces, direction};
use crate::testing::overlays::{check_overlays, check_pair, check_repair};

#[test]
fn what_level_builders_make_is_right_small_and_quick() {
    for_each_seed(250, |rng| {
        let choices = &mut Choices(&mut || rng.f32());
        check_overlays(&built_pieces(choices), choices);
    });
}

#[test]
fn scribbles_are_combined_right_at_any_scale() {
    for_each_seed(600, |rng| {
        let grid = [3, 4, 9, 40][rng.usize(..4)];
        let copy = rng.usize(..10);
        let pair = [rng.usize(3..14), rng.usize(3..6)].map(|points| {
            let rings = Vec::from_iter((0..rng.usize(1..3)).map(|_| scribble(rng, points, grid)));
            let outline = Outline::from_rings(rings).with_fill_rule(FILL_RULES[rng.usize(..3)]);
            (exact_copies(&outline).into_iter().nth(copy)).unwrap_or(outline)
        });
        check_repair(&pair[0]);
        check_pair(&pair, rng.usize(..4));
    });
}

#[test]
fn crossings_among_points_of_every_size_are_right() {
    for_each_seed(300, |rng| {
        let spread = [8, 30, 120][rng.usize(..3)];
        let count = rng.usize(4..16);
        let mut number = || (rng.f32() - 0.5) * 2f32.powi(rng.i32(-spread..spread));
        let outline = Outline::new((0..count).map(|_| Vec2::new(number(), number())));
        check_repair(&outline.with_fill_rule(FILL_RULES[rng.usize(..3)]));
    });
}

fn stamped_wall(stamps: usize, degrees: f32) -> Vec<Outline> {
    let stamp = block(Vec2::ZERO, Vec2::new(400.0, 20.0));
    let along = direction(degrees);
    let placed = |index| stamp.map_points(|p| along.rotate(p) + along * (10 * index) as f32);
    (0..stamps).map(placed).collect()
}

#[test]
fn a_stamped_wall_has_few_more_points_than_its_stamps() {
    for (stamps, degrees) in [(20, 30.0), (30, 17.0), (400, 61.0), (400, 0.0)] {
        let wall = stamped_wall(stamps, degrees);
        let expected = 20.0 * (390 + 10 * stamps) as f32;
        let joined = Outline::union_of(&wall).unwrap();
        assert!(joined.point_count() <= 6 * stamps);
        assert!((area(&joined) / expected - 1.0).abs() < 1e-4);

        let mut room = Outline::new(square(-100.0, -100.0, 5000.0));
        room.rings
            .extend(wall.into_iter().flat_map(|stamp| stamp.rings));
        let mesh = room.triangulate().unwrap();
        assert!(mesh.vertices().len() <= 6 * stamps);
        assert!((mesh.area() - (25e6 - expected)).abs() < 10.0);
    }
}

/// A line drawn back and forth, with its ends some `f32` steps apart.
fn zigzag(points: usize, width: f32) -> Outline {
    let mut rng = Rng::with_seed(3);
    let end = |index: usize| Vec2::new(700.0, 333.0 + width * rng.f32()) * [1.0, -1.0][index % 2];
    Outline::new((0..points).map(end)).with_fill_rule(FillRule::EvenOdd)
}

#[test]
fn a_zigzag_within_rounding_gives_no_more_than_its_crossings() {
    for width in [1e-4, 2e-3, 0.05] {
        check_repair(&zigzag(60, width));
    }
}

#[test]
fn crossings_past_the_limit_are_refused_with_a_place_on_the_edges() {
    let tangle = zigzag(3000, 0.5);
    let room = Outline::new(square(-800.0, -800.0, 1600.0));
    let error = room.difference(&tangle).unwrap_err();
    assert!(matches!(error, TriangulationError::TooManyCrossings { .. }));
    assert!(clearance(&tangle, error.place().unwrap().as_dvec2()) < 1e-4);
}

#[test]
fn a_tangle_too_slow_to_round_is_refused_and_the_last_result_kept() {
    let tangle = zigzag(1300, 0.03);
    let mut mesh = Outline::new(square(0.0, 0.0, 1.0)).triangulate().unwrap();
    let outcome = Triangulator::default().triangulate_into(&tangle, &mut mesh);
    let Err(TriangulationError::TooTangled { place }) = outcome else {
        panic!("{outcome:?}");
    };
    assert!(clearance(&tangle, place.as_dvec2()) < 1e-4);
    assert_eq!(mesh.area(), 1.0);
}

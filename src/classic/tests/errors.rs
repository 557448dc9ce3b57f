use bevy_math::{Vec2, vec2};
use fastrand::Rng;

use super::{GENERAL, dart};
use crate::classic::{Algorithm, ClassicError, SimplePolygon, between, intersect};
use crate::error::TriangulationError;
use crate::outline::Outline;
use crate::testing::{check, ring, scribble, square};

fn message(algorithm: Algorithm, ring: Vec<Vec2>) -> String {
    let error = algorithm.triangulate(&Outline::new(ring)).unwrap_err();
    error.to_string()
}

#[test]
fn each_failed_condition_is_named_with_its_place() {
    assert_eq!(
        message(Algorithm::ConvexFan, dart()),
        "the polygon is not convex: vertex 3 at [1, 2] is reflex"
    );
    assert_eq!(
        message(Algorithm::Monotone, dart()),
        "the polygon is not monotone in x: it turns back at vertex 2, at [0, 4]"
    );
    let diamond = ring(&[[0., 0.], [1., -1.], [2., 0.], [1., 1.]]);
    assert_eq!(
        message(Algorithm::MonotoneMountain, diamond),
        "the polygon is not a mountain: no single edge joins its left and right ends"
    );
}

#[test]
fn a_crossing_names_its_edges_in_the_winding_given() {
    for flip in [1.0, -1.0] {
        let bow_tie = ring(&[[0., 0.], [2., 2. * flip], [2., 0.], [0., 2. * flip]]);
        let (edges, place) = ([0, 2], vec2(1.0, flip));
        for algorithm in GENERAL.into_iter().chain([Algorithm::Monotone]) {
            let result = algorithm.triangulate(&Outline::new(bow_tie.clone()));
            assert_eq!(result, Err(ClassicError::NotSimple { edges, place }));
        }
    }
}

#[test]
fn a_star_that_always_turns_left_is_not_convex_enough() {
    let pentagram = ring(&[[0., 0.], [5., 3.], [-1., 3.], [4., 0.], [2., 5.]]);
    assert!(message(Algorithm::ConvexFan, pentagram).contains("not simple"));
}

#[test]
fn holes_and_bad_numbers_are_refused() {
    let holed = Outline::new(square(0.0, 0.0, 3.0)).with_hole(square(1.0, 1.0, 1.0));
    let (ring, place) = (1, Vec2::ONE);
    for algorithm in Algorithm::ALL {
        let result = algorithm.triangulate(&holed);
        assert_eq!(result, Err(ClassicError::SeveralRings { ring, place }));
        assert!(matches!(
            algorithm.triangulate(&Outline::new([Vec2::X, Vec2::Y, Vec2::NAN])),
            Err(ClassicError::Outline(TriangulationError::NotFinite {
                index: 2,
                ..
            }))
        ));
    }
    assert_eq!(SimplePolygon::new(&[]).err(), Some(ClassicError::NoArea));
}

#[test]
fn work_that_would_take_minutes_is_refused() {
    let zigzag = (0..100_000).map(|x| vec2(x as f32, (1 + x % 2) as f32));
    let outline = Outline::new(zigzag.chain([vec2(1e5, 0.0), Vec2::ZERO]));
    for algorithm in GENERAL {
        let result = algorithm.triangulate(&outline);
        assert!(matches!(
            result,
            Err(ClassicError::TooLarge {
                vertices: 100_002,
                ..
            })
        ));
    }
    let mesh = Algorithm::MonotoneMountain.triangulate(&outline).unwrap();
    assert_eq!(mesh.triangles().len(), 100_000);
}

fn is_simple_by_definition(ring: &[Vec2]) -> bool {
    let at = |i: usize| ring[i % ring.len()];
    (0..ring.len()).all(|i| {
        let folds_back =
            between(at(i), at(i + 1), at(i + 2)) || between(at(i + 1), at(i + 2), at(i));
        let meets = |j| intersect(at(i), at(i + 1), at(j), at(j + 1));
        !folds_back && !(i + 2..i + ring.len() - 1).any(meets)
    })
}

#[test]
fn a_scribble_is_cut_rightly_if_simple_and_else_refused() {
    let mut rng = Rng::with_seed(7);
    for _ in 0..10_000 {
        let points = rng.usize(3..9);
        let mut ring = scribble(&mut rng, points, 4);
        ring.dedup();
        if ring.first() == ring.last() {
            continue;
        }
        let is_simple = is_simple_by_definition(&ring);
        assert_eq!(SimplePolygon::new(&ring).is_ok(), is_simple, "{ring:?}");
        let outline = Outline::new(ring);
        for algorithm in Algorithm::ALL {
            match algorithm.triangulate(&outline) {
                Ok(mesh) => check(&outline, &mesh),
                Err(_) => assert!(!is_simple || !GENERAL.contains(algorithm)),
            }
        }
    }
}

#[test]
fn names_are_read_back_and_an_unknown_one_lists_them() {
    for &algorithm in Algorithm::ALL {
        assert_eq!(algorithm.to_string().parse(), Ok(algorithm));
    }
    assert_eq!(
        "earcut".parse::<Algorithm>().unwrap_err().to_string(),
        "unknown algorithm \"earcut\"; choose from graham-scan, prune-and-search, ear-tips, \
         diagonal-split, convex-fan, monotone-mountain, monotone"
    );
}

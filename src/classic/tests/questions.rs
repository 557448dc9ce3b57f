use bevy_math::{Vec2, vec2};
use fastrand::Rng;

use super::{dart, disguise, random_ring};
use crate::classic::geometry::further_left;
use crate::classic::*;
use crate::outline::Outline;
use crate::testing::{fills, ring};

#[test]
fn signed_area_follows_the_winding_and_is_exact_far_off() {
    let mut ring = dart();
    assert_eq!(signed_area(&ring), 6.0);
    ring.reverse();
    assert_eq!(signed_area(&ring), -6.0);
    assert_eq!(signed_area(&[]), 0.0);
    assert!(signed_area(&[Vec2::NAN, Vec2::X, Vec2::Y]).is_nan());

    // The large terms cancel, and a plain sum would lose the small one among them.
    let sliver = [
        vec2(0.0, 1.0),
        vec2(-1e30, -1e30),
        vec2(1.0, 1.0),
        vec2(1e30, 1e30),
    ];
    assert_eq!(signed_area(&sliver), f64::from(1e30f32));
}

#[test]
fn distances_from_a_line_are_compared_exactly() {
    let (a, b) = (vec2(-1e20, -1e20), vec2(1e20, 1e20));
    let (near, far) = (vec2(0.0, 1.0), vec2(0.0, 1.0f32.next_up()));
    assert!(further_left(a, b, far, near));
    assert!(!further_left(a, b, near, far));
    assert!(!further_left(a, b, near, vec2(1.0, 2.0)));
}

#[test]
fn side_tests_tell_left_on_and_right() {
    let (a, b) = (Vec2::ZERO, vec2(4.0, 2.0));
    let answers = |c| [left, left_or_on, collinear, between].map(|test| test(a, b, c));
    assert_eq!(answers(vec2(2.0, 2.0)), [true, true, false, false]);
    assert_eq!(answers(vec2(2.0, 1.0)), [false, true, true, true]);
    assert_eq!(answers(b), [false, true, true, true]);
    assert_eq!(answers(vec2(6.0, 3.0)), [false, true, true, false]);
    assert_eq!(answers(vec2(2.0, 0.0)), [false; 4]);
}

#[test]
fn intersections_are_proper_or_improper() {
    let answers = |c: [f32; 2], d: [f32; 2]| {
        [intersect_properly, intersect_improperly, intersect]
            .map(|test| test(Vec2::ZERO, vec2(4.0, 0.0), c.into(), d.into()))
    };
    assert_eq!(answers([2.0, -1.0], [2.0, 1.0]), [true, false, true]);
    assert_eq!(answers([2.0, 0.0], [2.0, 1.0]), [false, true, true]);
    assert_eq!(answers([-1.0, 0.0], [5.0, 0.0]), [false, true, true]);
    assert_eq!(answers([5.0, 0.0], [6.0, 0.0]), [false; 3]);
    assert_eq!(answers([5.0, -1.0], [5.0, 1.0]), [false; 3]);
}

#[test]
fn a_reflex_cone_leaves_out_its_own_edges_but_not_their_extensions() {
    let l_shape = [
        [0., 0.],
        [1., 0.],
        [2., 0.],
        [2., 1.],
        [1., 1.],
        [1., 2.],
        [0., 2.],
    ];
    let polygon = SimplePolygon::new(&ring(&l_shape)).unwrap();
    let in_cone: Vec<usize> = (0..7).filter(|&b| polygon.in_cone(4, b)).collect();
    assert_eq!(in_cone, [0, 1, 2, 6]);
}

#[test]
fn a_repeated_point_is_the_vertex_it_repeats() {
    let [a, b, c, d] = dart()[..] else {
        unreachable!()
    };
    let polygon = SimplePolygon::new(&[a, d, d, c, b, b, a]).unwrap();
    let ears: Vec<usize> = (0..7).filter(|&vertex| polygon.is_ear(vertex)).collect();
    assert_eq!(ears, [0, 3, 6]);
    assert_eq!(polygon.diagonal_from(2), Some(4));
    assert!(!polygon.is_diagonal(1, 2));
}

#[test]
fn shapes_are_put_in_their_classes() {
    let classes = |points: &[[f32; 2]]| {
        let polygon = SimplePolygon::new(&ring(points)).unwrap();
        [
            polygon.is_convex(),
            polygon.is_mountain(),
            polygon.is_monotone(),
        ]
    };
    let diamond = [[0., 0.], [1., -1.], [2., 0.], [1., 1.]];
    let histogram = [[0., 0.], [2., 0.], [2., 1.], [1., 1.], [1., 2.], [0., 2.]];
    let hourglass = [[0., 0.], [1., 1.], [2., 0.], [2., 3.], [1., 2.], [0., 3.]];
    assert_eq!(classes(&[[0., 0.], [2., 0.], [1., 1.]]), [true; 3]);
    assert_eq!(classes(&diamond), [true, false, true]);
    assert_eq!(classes(&histogram), [false, true, true]);
    assert_eq!(classes(&hourglass), [false, false, true]);
    assert_eq!(classes(&hourglass.map(|[x, y]| [y, x])), [false; 3]);
}

/// By the definition: the open segment meets no edge, and its middle is inside.
fn is_diagonal_by_definition(ring: &[Vec2], i: usize, j: usize) -> bool {
    let (a, b, n) = (ring[i], ring[j], ring.len());
    let is_clear = |k: usize| {
        (k == i || k == j || !between(a, b, ring[k]))
            && !intersect_properly(a, b, ring[k], ring[(k + 1) % n])
    };
    ![0, 1, n - 1].contains(&i.abs_diff(j))
        && (0..n).all(is_clear)
        && fills(
            &Outline::new(ring.to_vec()),
            a.as_dvec2().midpoint(b.as_dvec2()),
        )
}

#[test]
fn diagonals_and_ears_match_their_definitions() {
    let mut rng = Rng::with_seed(6);
    for _ in 0..400 {
        let ring = random_ring(&mut rng);
        let ring = disguise(&mut rng, ring);
        let (polygon, n) = (SimplePolygon::new(&ring).unwrap(), ring.len());
        let is_diagonal = |i, j| is_diagonal_by_definition(&ring, i, j);
        for i in 0..n {
            for j in 0..n {
                assert_eq!(polygon.is_diagonal(i, j), is_diagonal(i, j), "{ring:?}");
            }
            let is_ear = n == 3 || is_diagonal((i + n - 1) % n, (i + 1) % n);
            assert_eq!(polygon.is_ear(i), is_ear, "{i} of {ring:?}");
            let found = polygon.diagonal_from(i);
            assert!(
                found.map_or(is_ear, |j| is_diagonal(i, j)),
                "{i} of {ring:?}"
            );
        }
        assert!(polygon.is_ear(polygon.find_an_ear()));
        assert!((polygon.find_diagonal()).map_or(n == 3, |[i, j]| is_diagonal(i, j)));
    }
}

#[test]
fn a_diagonal_is_found_where_the_bisector_rounds_out_of_the_angle() {
    // Out here only whole coordinates exist, so the bisector at vertex 0 rounds onto an edge.
    let needle = [[0., 0.], [400., 1.], [300., 1.], [400., 2.]];
    let needle = ring(&needle.map(|point| point.map(|value| value + 10_000_000.0)));
    let polygon = SimplePolygon::new(&needle).unwrap();
    assert!(!polygon.is_ear(0));
    assert_eq!(polygon.diagonal_from(0), Some(2));
}

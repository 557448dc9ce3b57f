use fastrand::Rng;

use super::*;
use crate::outline::{FillRule, Outline};
use crate::predicates::{in_triangle, orient};
use crate::testing::*;

fn dual_of(outline: &Outline) -> DualTree {
    DualTree::new(&outline.triangulate().unwrap())
}

#[test]
fn a_simple_ring_has_a_tree_with_two_more_leaves_than_branch_points() {
    let mut rng = Rng::with_seed(1);
    for points in 4..90 {
        let dual = dual_of(&Outline::new(simple_ring(&mut rng, points, 50)));
        assert_eq!((dual.roots().len(), dual.cycle_links().count()), (1, 0));
        assert_eq!(dual.leaves().count(), dual.branch_points().count() + 2);
    }
}

#[test]
fn each_hole_adds_a_cycle_and_each_part_a_root() {
    let rings = [(0.0, 9.0), (1.0, 5.0), (2.0, 1.0), (7.0, 1.0), (9.0, 1.0)];
    let outline = Outline::from_rings(rings.map(|(at, side)| square(at, at, side)));
    let dual = dual_of(&outline.with_fill_rule(FillRule::EvenOdd));
    assert_eq!((dual.roots().len(), dual.cycle_links().count()), (3, 2));
    let parts = dual
        .locate_all(Vec2::splat(9.0))
        .into_iter()
        .map(|t| dual.part(t));
    assert_eq!(parts.collect::<std::collections::BTreeSet<_>>().len(), 2);
}

#[test]
fn the_forest_and_the_cycle_links_share_out_the_diagonals() {
    let mut rng = Rng::with_seed(2);
    let mut dual = DualTree::default();
    for round in 0..100 {
        let mesh = tile_level(&mut rng, 1 + round % 9).triangulate().unwrap();
        dual.rebuild(&mesh);
        let mut seen = vec![false; dual.len()];
        let mut links: Vec<[usize; 2]> = dual.cycle_links().collect();
        for t in dual.order() {
            assert!(!std::mem::replace(&mut seen[t], true));
            match dual.parent(t) {
                Some(parent) => {
                    assert!(seen[parent] && dual.children(parent).any(|child| child == t));
                    assert_eq!(dual.depth(t), dual.depth(parent) + 1);
                }
                None => assert_eq!(
                    (dual.depth(t), dual.roots().nth(dual.part(t))),
                    (0, Some(t))
                ),
            }
            links.extend(dual.children(t).map(|child| [t, child]));
        }
        assert!(!seen.contains(&false));
        assert_eq!(
            2 * links.len(),
            mesh.twins().iter().filter(|&&t| t != WALL).count()
        );
        for [a, b] in links {
            assert_eq!(dual.part(a), dual.part(b));
            let [right, left] = dual.diagonal(a, b).unwrap();
            assert_eq!(dual.diagonal(b, a), Some([left, right]));
            let [right, left] = [right, left].map(|v| mesh.vertices()[v as usize]);
            assert!(
                mesh.corners(a)
                    .iter()
                    .any(|&apex| orient(apex, right, left) > 0.0)
            );
        }
    }
}

#[test]
fn location_agrees_with_testing_every_triangle() {
    let mut rng = Rng::with_seed(3);
    let mut dual = DualTree::default();
    for round in 0..120 {
        let outline = match round % 2 {
            0 => tile_level(&mut rng, 8),
            _ => Outline::new(simple_ring(&mut rng, 40, 16)).map_points(|p| p / 2.0),
        };
        let mesh = outline.triangulate().unwrap();
        dual.rebuild(&mesh);
        for point in scribble(&mut rng, 200, 36)
            .into_iter()
            .map(|p| p / 4.0 - 0.5)
        {
            let holds = |&t: &usize| {
                let [a, b, c] = mesh.corners(t);
                in_triangle(a, b, c, point)
            };
            let expected: Vec<usize> = (0..dual.len()).filter(holds).collect();
            assert_eq!(dual.locate_all(point), expected);
            assert!(
                dual.locate(point)
                    .map_or(expected.is_empty(), |t| holds(&t))
            );
        }
    }
}

#[test]
fn nothing_is_found_in_an_empty_dual_or_at_a_point_that_is_not_finite() {
    assert_eq!(DualTree::default().locate(Vec2::ZERO), None);
    let dual = dual_of(&Outline::new(square(0.0, 0.0, 1.0)));
    for point in [
        Vec2::NAN,
        Vec2::new(0.5, f32::NAN),
        Vec2::new(0.5, f32::INFINITY),
    ] {
        assert_eq!(dual.locate(point), None);
    }
}

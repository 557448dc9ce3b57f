//! One small outline for each kind of fault that triangulators are known for.

use bevy_math::Vec2;

use super::*;
use crate::error::EdgeId;
use crate::outline::FillRule;

fn outline(rings: &[&[[f32; 2]]]) -> Outline {
    Outline::from_rings(rings.iter().map(|points| ring(points)))
}

fn room() -> Outline {
    Outline::new(square(0.0, 0.0, 8.0))
}

/// The area and the number of triangles, of an outline that must need no repair.
fn valid(outline: &Outline) -> (f32, usize) {
    let mesh = cut_strictly(outline).unwrap();
    (mesh.area(), mesh.triangles().len())
}

/// The area after repair and the defect in words, which strict mode must give as its error.
fn repaired(outline: &Outline) -> (f32, String) {
    let mesh = cut(outline);
    let defect = *mesh.repaired().unwrap();
    assert_eq!(cut_strictly(outline), Err(defect.into()));
    (mesh.area(), defect.to_string())
}

#[test]
fn a_concave_corner_is_not_filled_in() {
    assert_eq!(
        valid(&outline(&[&[[0., 0.], [4., 2.], [0., 4.], [3., 2.]]])),
        (2.0, 2)
    );
}

#[test]
fn a_hole_that_leaves_only_a_hairline_leaves_nothing() {
    let left_by = |gap: f32| {
        let wedge = |tip| ring(&[[-3., 5.], tip, [4., -2.]]);
        cut(&Outline::new(wedge([0., 0.])).with_hole(wedge([gap, 0.])))
    };
    assert!(left_by(1e-25).triangles().is_empty());
    assert!((left_by(1e-9).area() / 3.5e-9 - 1.0).abs() < 1e-5);
}

#[test]
fn collinear_points_are_kept() {
    let wedge = outline(&[&[[0., 0.], [1., 0.], [2., 0.], [3., 0.], [0., 3.], [0., 1.]]]);
    assert_eq!(valid(&wedge), (4.5, 4));
}

#[test]
fn of_repeated_points_the_first_is_used() {
    let stutter = [
        [0., 0.],
        [-0., 0.],
        [2., 0.],
        [2., 0.],
        [2., 0.],
        [0., 2.],
        [0., 0.],
    ];
    let mesh = cut_strictly(&outline(&[&stutter])).unwrap();
    let mut used = mesh.triangles().concat();
    used.sort_unstable();
    assert_eq!(used, [0, 2, 5]);
}

#[test]
fn rings_may_wind_either_way() {
    for (outer, inner) in [(false, false), (false, true), (true, false), (true, true)] {
        let mut frame = room().with_hole(square(2.0, 2.0, 2.0));
        for (ring, reverse) in frame.rings.iter_mut().zip([outer, inner]) {
            if reverse {
                ring.reverse();
            }
        }
        assert_eq!(valid(&frame), (60.0, 8));
        let non_zero = cut(&frame.with_fill_rule(FillRule::NonZero));
        assert_eq!(non_zero.area(), if outer == inner { 64.0 } else { 60.0 });
    }
}

#[test]
fn no_area_is_no_error() {
    let lines: [&[[f32; 2]]; 6] = [
        &[],
        &[[1., 1.]],
        &[[1., 1.]; 5],
        &[[0., 0.], [1., 1.]],
        &[[0., 0.], [2., 2.], [1., 1.], [5., 5.]],
        &[[0., 0.], [1., 0.], [1., 1.], [1., 0.]],
    ];
    for line in lines {
        assert_eq!(valid(&outline(&[line])), (0.0, 0));
    }
    assert_eq!(valid(&Outline::default()), (0.0, 0));
    assert_eq!(
        valid(&Outline::new([]).with_hole(square(0.0, 0.0, 1.0))),
        (0.0, 0)
    );
}

#[test]
fn a_hole_that_is_a_point_or_a_line_takes_nothing_away() {
    let marked = room()
        .with_hole([Vec2::ONE])
        .with_hole([Vec2::ONE, Vec2::splat(99.0)]);
    assert_eq!(valid(&marked), (64.0, 2));
}

#[test]
fn a_hole_may_touch_the_outer_ring_at_a_vertex_or_on_an_edge() {
    assert_eq!(
        valid(&room().with_hole(ring(&[[0., 0.], [4., 2.], [2., 4.]]))),
        (58.0, 5)
    );
    let diamond = ring(&[[4., 0.], [8., 4.], [4., 8.], [0., 4.]]);
    assert_eq!(valid(&room().with_hole(diamond)), (32.0, 4));
}

#[test]
fn holes_may_touch_each_other() {
    let holes = room()
        .with_hole(square(2.0, 2.0, 2.0))
        .with_hole(square(4.0, 4.0, 2.0));
    assert_eq!(valid(&holes), (56.0, 12));
}

#[test]
fn holes_in_a_row_do_not_get_in_each_others_way() {
    let row = [1.0, 3.0, 5.0].map(|x| square(x, 3.0, 1.0));
    assert_eq!(
        valid(&row.into_iter().fold(room(), Outline::with_hole)),
        (61.0, 20)
    );
}

#[test]
fn a_ring_may_touch_itself() {
    let hourglass = [[0., 0.], [2., 0.], [1., 1.], [2., 2.], [0., 2.], [1., 1.]];
    assert_eq!(valid(&outline(&[&hourglass])), (2.0, 2));
    let notch_to_the_floor = [[0., 0.], [4., 0.], [4., 2.], [2., 0.], [0., 2.]];
    assert_eq!(valid(&outline(&[&notch_to_the_floor])), (4.0, 2));
}

#[test]
fn a_sliver_one_step_thick_keeps_its_triangles() {
    let far = 16_000_000.0;
    assert_eq!(
        valid(&outline(&[&[[0., 0.], [far, far - 1.], [far + 1., far]]])),
        (0.5, 1)
    );
    let widest = [
        [f32::MIN, f32::MIN],
        [f32::MAX, f32::MIN],
        [1e-45, 0.],
        [f32::MAX, f32::MAX],
        [0., 1e-45],
    ];
    assert_eq!(valid(&outline(&[&widest])).1, 3);
}

#[test]
fn a_crossing_is_named_and_repaired() {
    let bow = outline(&[&[[0., 0.], [0., 0.], [2., 2.], [2., 0.], [0., 2.]]]);
    let words = "edge 1 of ring 0 crosses edge 3 of ring 0 at [1, 1]";
    assert_eq!(repaired(&bow), (2.0, words.into()));
}

#[test]
fn a_pentagram_is_not_taken_for_convex() {
    let star = outline(&[&[[0., 3.], [6., 3.], [1., 0.], [3., 5.], [5., 0.]]]);
    let middle = |rule| {
        crate::DualTree::new(&cut(&star.clone().with_fill_rule(rule))).locate(Vec2::new(3.0, 2.0))
    };
    assert_eq!(
        FILL_RULES.map(|rule| middle(rule).is_some()),
        [true, false, true]
    );
}

#[test]
fn a_hole_that_sticks_out_is_named_by_its_crossing() {
    let mesh = cut(&room().with_hole(square(-1.0, 2.0, 2.0)));
    assert_eq!(mesh.area(), 62.0);
    let edges = [EdgeId { ring: 0, start: 3 }, EdgeId { ring: 1, start: 0 }];
    let place = Vec2::new(0.0, 2.0);
    assert_eq!(mesh.repaired(), Some(&Defect::Crossing { edges, place }));
}

#[test]
fn overlapping_holes_take_their_shared_part_once() {
    let mut holes = room()
        .with_hole(square(1.0, 1.0, 2.0))
        .with_hole(square(2.0, 2.0, 2.0));
    holes.rings[2].reverse();
    assert_eq!(repaired(&holes).0, 57.0);
}

#[test]
fn a_hole_outside_takes_nothing() {
    let words = "ring 1 does not border the filled region at [9, 9]: it is outside, or nested";
    assert_eq!(
        repaired(&room().with_hole(square(9.0, 9.0, 1.0))),
        (64.0, words.into())
    );
}

#[test]
fn a_ring_in_a_hole_is_an_island_only_under_even_odd() {
    let nested = room()
        .with_hole(square(1.0, 1.0, 5.0))
        .with_hole(square(2.0, 2.0, 1.0));
    assert_eq!(repaired(&nested).0, 39.0);
    assert_eq!(valid(&nested.with_fill_rule(FillRule::EvenOdd)), (40.0, 10));
}

#[test]
fn edges_that_run_along_each_other_are_named_and_repaired() {
    let words = "edge 0 of ring 0 runs along edge 0 of ring 1 from [2, 0]";
    assert_eq!(
        repaired(&room().with_hole(square(2.0, 0.0, 2.0))),
        (60.0, words.into())
    );
    let spike = outline(&[&[[0., 0.], [2., 0.], [5., 0.], [2., 0.], [0., 2.]]]);
    assert_eq!(repaired(&spike).0, 2.0);
}

#[test]
fn a_ring_drawn_many_times_over_is_filled_once() {
    assert_eq!(
        repaired(&Outline::new(square(0.0, 0.0, 1.0).repeat(500))).0,
        1.0
    );
}

#[test]
fn repair_leaves_points_of_ordinary_size_where_they_were() {
    let bow = outline(&[&[[1.1, 1.3], [9.7, 8.9], [9.1, 1.7], [1.3, 9.3]]]);
    let mesh = cut(&bow);
    assert!(bow.points().all(|point| mesh.vertices().contains(&point)));
}

#[test]
fn a_refusal_names_the_cause_and_keeps_the_last_result() {
    let mut triangulator = Triangulator::new(TriangulationOptions::default().with_strict(true));
    let good = cut(&room());
    let mut refusal = |outline: &Outline| {
        let mut result = good.clone();
        let error = triangulator
            .triangulate_into(outline, &mut result)
            .unwrap_err();
        assert_eq!(result, good);
        error.to_string()
    };
    let not_finite = room().with_hole([Vec2::ONE, Vec2::new(2.0, f32::INFINITY)]);
    assert_eq!(
        refusal(&not_finite),
        "point 1 of ring 1 is not finite: [2, inf]"
    );
    assert_eq!(
        refusal(&Outline::new([Vec2::NAN])),
        "point 0 of ring 0 is not finite: [NaN, NaN]"
    );
    let huge = Outline {
        rings: vec![vec![Vec2::ZERO; Outline::MAX_POINTS + 1]],
        ..room()
    };
    assert_eq!(
        refusal(&huge),
        "the outline has more than the limit of 8000000 points"
    );
    assert!(refusal(&room().with_hole(square(7.0, 7.0, 2.0))).contains("crosses"));
}

#[test]
fn a_used_triangulator_gives_what_a_new_one_does() {
    let mut rng = fastrand::Rng::with_seed(1);
    let (mut triangulator, mut result) = (Triangulator::default(), Triangulation::default());
    for round in 0..300 {
        let outline = match round % 3 {
            0 => tile_level(&mut rng, round % 8),
            1 => Outline::new(scribble(&mut rng, round % 11, 9)),
            _ => Outline::new(simple_ring(&mut rng, round % 40, 20)),
        };
        triangulator
            .triangulate_into(&outline, &mut result)
            .unwrap();
        assert_eq!(result, outline.triangulate().unwrap());
    }
}

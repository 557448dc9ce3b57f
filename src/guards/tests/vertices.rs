//! Colouring, and the fewest guards on vertices.

use std::ops::ControlFlow;

use bevy_math::Vec2;
use fastrand::Rng;

use super::{comb, pillared_hall};
use crate::dual::DualTree;
use crate::guards::{GuardSolver, Progress, ThreeColoring};
use crate::outline::Outline;
use crate::testing::{exact_copies, ring, simple_ring, square};
use crate::visibility::tests::{Level, touching_rooms};
use crate::visibility::{Coverage, SightError, View};

fn views(guards: &[Vec2], range: Option<f32>) -> Vec<View> {
    guards
        .iter()
        .map(|&eye| View {
            range,
            ..View::new(eye)
        })
        .collect()
}

#[track_caller]
fn assert_all_seen(level: &Level, guards: &[Vec2], rng: &mut Rng) {
    assert!(
        Coverage::new(&level.dual, guards).unwrap().is_complete(),
        "{:?}",
        level.outline
    );
    let views = views(guards, None);
    let mut checked = 0;
    for _ in 0..40 {
        let point = level.random_point(rng);
        if let Some(is_seen) = level.any_sees(&views, point) {
            assert!(is_seen, "{point} {:?}", level.outline);
            checked += 1;
        }
    }
    assert!(checked >= 36, "the oracle judged only {checked} points");
}

#[test]
fn the_comb_needs_a_third_of_its_vertices() {
    for prongs in 1..12 {
        let level = comb(prongs);
        assert_eq!(level.outline.point_count(), 3 * prongs);
        let coloring = ThreeColoring::new(&level.dual);
        assert_eq!(
            (coloring.guards().len(), coloring.bound()),
            (prongs, prongs)
        );
        let fewest = GuardSolver::default().solve(&level.dual).unwrap();
        assert_eq!(
            (fewest.guards().len(), fewest.lower_bound()),
            (prongs, prongs)
        );
    }
}

#[test]
fn without_holes_each_vertex_has_one_color() {
    let mut rng = Rng::with_seed(1);
    for points in 3..80 {
        let level = Level::new(Outline::new(simple_ring(&mut rng, points, 40)));
        let coloring = ThreeColoring::new(&level.dual);
        let mut colors = vec![None; points];
        for (triangle, corners) in level.dual.triangulation().triangles().iter().enumerate() {
            for (&vertex, color) in corners.iter().zip(coloring.colors(triangle)) {
                assert_eq!(*colors[vertex as usize].get_or_insert(color), color);
            }
        }
        assert_eq!(coloring.bound(), points / 3);
        assert!(coloring.guards().len() <= points / 3);
    }
}

#[test]
fn each_hole_adds_two_to_the_bound() {
    let mut rng = Rng::with_seed(2);
    for rows in 1..6 {
        let level = pillared_hall(&mut rng, rows);
        let bound = (level.outline.point_count() + 2 * rows * rows) / 3;
        let coloring = ThreeColoring::new(&level.dual);
        assert_eq!(coloring.bound(), bound);
        assert!(coloring.guards().len() <= bound);
    }
}

#[test]
fn coloring_puts_a_guard_on_every_triangle() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..200 {
        let level = Level::random(&mut rng, 7);
        let coloring = ThreeColoring::new(&level.dual);
        for triangle in 0..level.dual.len() {
            let colors = coloring.colors(triangle);
            let [first, ..] =
                [0, 1, 2].map(|color| colors.iter().position(|&c| c == color).unwrap());
            assert!(
                coloring
                    .guards()
                    .contains(&level.dual.triangulation().corners(triangle)[first])
            );
        }
        assert!(coloring.guards().len() <= coloring.bound());
        assert_all_seen(&level, coloring.guards(), &mut rng);
    }
}

/// Whether `more` of the `posts` can make `guards` see all but an area of `unreachable`.
fn can_cover(
    dual: &DualTree,
    guards: &[View],
    posts: &[View],
    more: usize,
    unreachable: f32,
) -> bool {
    if more == 0 {
        let coverage = Coverage::new(dual, guards.iter().copied()).unwrap();
        return coverage.blind_area() <= unreachable * (1.0 + 1e-6);
    }
    (0..posts.len()).any(|post| {
        let guards = [guards, &posts[post..=post]].concat();
        can_cover(dual, &guards, &posts[post + 1..], more - 1, unreachable)
    })
}

#[test]
fn no_smaller_set_of_vertices_sees_as_much() {
    let mut rng = Rng::with_seed(4);
    for round in 0..150 {
        let level = Level::random(&mut rng, 3);
        let solver = GuardSolver {
            pinned: (0..round % 2)
                .map(|_| level.random_point(&mut rng))
                .collect(),
            range: (round % 3 == 0).then(|| 2.0 + 2.0 * rng.f32()),
            ..GuardSolver::default()
        };
        let placement = solver.solve(&level.dual).unwrap();
        assert!(placement.is_optimal(), "{solver:?} {:?}", level.outline);

        let pinned = views(&solver.pinned, solver.range);
        let posts = views(level.dual.triangulation().vertices(), solver.range);
        let unreachable = Coverage::new(&level.dual, [&pinned[..], &posts].concat()).unwrap();
        let unreachable = unreachable.blind_area();
        assert!(can_cover(
            &level.dual,
            &views(placement.guards(), solver.range),
            &[],
            0,
            unreachable
        ));
        if let Some(fewer) = (placement.guards().len() - pinned.len()).checked_sub(1) {
            let beaten = can_cover(&level.dual, &pinned, &posts, fewer, unreachable);
            assert!(!beaten, "{solver:?} {:?}", level.outline);
        }
    }
}

#[test]
fn any_budget_sees_everything_and_is_no_worse_than_coloring() {
    let mut rng = Rng::with_seed(5);
    for _ in 0..25 {
        let level = Level::random(&mut rng, 9);
        let colored = ThreeColoring::new(&level.dual).guards().len();
        let fewest = GuardSolver::default().solve(&level.dual).unwrap();
        assert!(fewest.is_optimal());
        for budget in [0, 3_000, 30_000, 100_000, 300_000, u64::MAX] {
            let placement = GuardSolver::default()
                .with_budget(budget)
                .solve(&level.dual)
                .unwrap();
            assert!((fewest.guards().len()..=colored).contains(&placement.guards().len()));
            assert!(placement.lower_bound() <= fewest.guards().len());
            assert_all_seen(&level, placement.guards(), &mut rng);
        }
    }
}

#[test]
fn the_fewest_guards_are_as_many_at_any_scale_and_place() {
    let mut rng = Rng::with_seed(6);
    for _ in 0..30 {
        let level = Level::random(&mut rng, 5);
        let solve = |level: &Level| GuardSolver::default().solve(&level.dual).unwrap();
        let placement = solve(&level);
        assert_eq!(solve(&level), placement);
        for copy in exact_copies(&level.outline).map(Level::new) {
            let moved = solve(&copy);
            assert_eq!(
                (moved.guards().len(), moved.is_optimal()),
                (placement.guards().len(), true)
            );
            assert!(
                Coverage::new(&copy.dual, moved.guards())
                    .unwrap()
                    .is_complete()
            );
        }
    }
}

#[test]
fn walls_that_rounding_has_put_nearly_in_line_are_still_all_seen() {
    let mut rng = Rng::with_seed(11);
    for round in 0..60 {
        let (turn, shift) = (Vec2::from_angle(rng.f32()), Vec2::splat(100.0 * rng.f32()));
        let outline = Level::random(&mut rng, 6).outline;
        let level = Level::new(outline.map_points(|point| turn.rotate(point) + shift));
        let range = (round % 3 == 0).then_some(5.0);
        let placement = GuardSolver::default()
            .with_range(range)
            .solve(&level.dual)
            .unwrap();
        let measured = Coverage::new(&level.dual, views(placement.guards(), range)).unwrap();
        assert!(
            range.is_some() || measured.is_complete(),
            "{:?}",
            level.outline
        );
        assert!((measured.blind_area() - placement.coverage().blind_area()).abs() < 1e-4);
    }
}

#[test]
fn one_guard_serves_two_rooms_that_touch() {
    let placement = GuardSolver::default()
        .solve(&touching_rooms().dual)
        .unwrap();
    assert_eq!(
        (placement.guards(), placement.lower_bound()),
        (&[Vec2::ONE][..], 1)
    );
}

#[test]
fn pinned_guards_come_first_and_spare_others() {
    let level = comb(4);
    let [in_prong, outside] = [Vec2::new(4.0, 0.5), Vec2::splat(-50.0)];
    let solver = GuardSolver::default().with_pinned([in_prong, outside]);
    let placement = solver.solve(&level.dual).unwrap();
    assert_eq!(placement.guards()[..2], [in_prong, outside]);
    assert_eq!((placement.guards().len(), placement.lower_bound()), (5, 5));
    assert_all_seen(&level, placement.guards(), &mut Rng::with_seed(7));
}

#[test]
fn what_is_out_of_range_is_reported() {
    let hall = Level::new(Outline::new(square(0.0, 0.0, 10.0)));
    let solver = GuardSolver::default().with_range(4.0);
    let placement = solver.solve(&hall.dual).unwrap();
    assert_eq!((placement.guards().len(), placement.lower_bound()), (4, 4));
    let area = placement.unreachable().triangulate().unwrap().area();
    assert!(
        (area - (100.0 - 16.0 * std::f32::consts::PI)).abs() < 0.03,
        "{area}"
    );

    let placement = solver
        .with_range(5.1)
        .with_pinned([Vec2::splat(5.0)])
        .solve(&hall.dual)
        .unwrap();
    assert!(placement.unreachable().rings.is_empty());
    let blind = GuardSolver::default()
        .with_range(0.0)
        .solve(&hall.dual)
        .unwrap();
    assert!(blind.guards().is_empty() && blind.unreachable().contains(Vec2::ONE));
}

#[test]
fn with_a_range_all_that_is_in_reach_is_seen() {
    let mut rng = Rng::with_seed(8);
    // The points that were judged: out of reach, and in reach.
    let mut checked = [0, 0];
    for round in 0..40 {
        let level = Level::random(&mut rng, 7);
        let budget = [0, 200_000, 20_000_000][round % 3];
        let solver = GuardSolver::default()
            .with_range(0.6 + 3.0 * rng.f32())
            .with_budget(budget);
        let placement = solver.solve(&level.dual).unwrap();
        let guards = views(placement.guards(), solver.range);
        let posts = views(level.dual.triangulation().vertices(), solver.range);
        for _ in 0..60 {
            let point = level.random_point(&mut rng);
            let verdicts = [&posts, &guards].map(|views| level.any_sees(views, point));
            if let [Some(in_reach), Some(is_seen)] = verdicts {
                assert_eq!(is_seen, in_reach);
                assert_eq!(placement.unreachable().contains(point), !in_reach);
                checked[usize::from(in_reach)] += 1;
            }
        }
    }
    assert!(
        checked[0] >= 20 && checked[0] + checked[1] >= 2350,
        "{checked:?} of 2400"
    );
}

#[test]
fn progress_only_improves_and_ends_with_the_answer() {
    let level = pillared_hall(&mut Rng::with_seed(9), 5);
    let mut reports: Vec<Progress> = Vec::new();
    let listen = |progress| {
        reports.push(progress);
        ControlFlow::Continue(())
    };
    let budget = 10_000_000;
    let solver = GuardSolver::default().with_budget(budget);
    let placement = solver.solve_with(&level.dual, listen).unwrap();
    for [a, b] in reports.array_windows() {
        assert!(a.guards >= b.guards && a.lower_bound <= b.lower_bound && a.work <= b.work);
    }
    let last = reports[reports.len() - 1];
    assert_eq!(
        (last.guards, last.lower_bound),
        (placement.guards().len(), placement.lower_bound())
    );
    assert!(reports[0].guards > last.guards && last.work < budget + budget / 20);
}

#[test]
fn stopping_gives_the_best_answer_so_far() {
    let mut rng = Rng::with_seed(10);
    let level = pillared_hall(&mut rng, 8);
    for patience in [0, 1, 5, 20] {
        let mut reports = 0;
        let listen = |_| {
            reports += 1;
            if reports > patience {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        };
        let placement = GuardSolver::default()
            .solve_with(&level.dual, listen)
            .unwrap();
        assert_eq!(reports, patience + 1);
        assert!(!placement.is_optimal());
        assert_all_seen(&level, placement.guards(), &mut rng);
    }
    let ranged = GuardSolver::default().with_range(2.0);
    assert_eq!(
        ranged.solve_with(&level.dual, |_| ControlFlow::Break(())),
        Err(SightError::Stopped)
    );
}

#[test]
fn an_empty_level_needs_no_guards() {
    let level = Level::new(Outline::new(ring(&[[0.0, 0.0], [1.0, 1.0]])));
    assert_eq!(ThreeColoring::new(&level.dual), ThreeColoring::default());
    let placement = GuardSolver::default().solve(&level.dual).unwrap();
    assert!(placement.guards().is_empty() && placement.is_optimal());
}

#[test]
fn unusable_settings_are_refused() {
    let refusal = |solver: GuardSolver| solver.solve(&comb(2).dual).unwrap_err();
    let solver = GuardSolver::default;
    assert!(matches!(
        refusal(solver().with_range(f32::NAN)),
        SightError::BadRange { .. }
    ));
    assert!(matches!(
        refusal(solver().with_pinned([Vec2::NAN])),
        SightError::NotFinite { .. }
    ));
}

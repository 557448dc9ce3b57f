//! Guards anywhere, with cones, and for enough of a level.

use std::f32::consts::{FRAC_PI_2, PI, TAU};
use std::ops::ControlFlow;

use bevy_math::Vec2;
use fastrand::Rng;

use super::oracle::{assert_share, clearance, even_points, unseen};
use super::{comb, pillared_hall};
use crate::guards::{Goal, GuardError, GuardPlanner, GuardSolver, Placement, Progress, Stand};
use crate::outline::Outline;
use crate::testing::{exact_copies, ring, simple_ring, square};
use crate::visibility::tests::{Level, touching_rooms};
use crate::visibility::{Coverage, SightError, View};

fn quick() -> GuardPlanner {
    GuardPlanner::default().with_budget(1_000_000)
}

fn room(side: f32) -> Level {
    Level::new(Outline::new(square(0.0, 0.0, side)))
}

#[test]
fn free_guards_see_everything_and_are_no_more_than_those_on_vertices() {
    let mut rng = Rng::with_seed(1);
    let mut saved = 0;
    for round in 0..45 {
        // Among tiles, guards seldom gain by leaving the corners.
        let level = match round % 3 {
            0 => Level::new(Outline::new(simple_ring(&mut rng, 80, 1000))),
            _ => Level::random(&mut rng, 6),
        };
        let free = quick().with_budget(4_000_000).solve(&level.dual).unwrap();
        let fixed = GuardSolver::default().solve(&level.dual).unwrap();
        assert!((free.lower_bound()..=fixed.guards().len()).contains(&free.guards().len()));
        saved += fixed.guards().len() - free.guards().len();
        assert!(
            Coverage::new(&level.dual, free.views())
                .unwrap()
                .is_complete()
        );
        assert_eq!(
            unseen(&level, free.views(), &even_points(&level, 200, &mut rng)),
            []
        );
    }
    assert!(saved >= 5, "{saved}");
}

#[test]
fn a_star_is_seen_from_its_middle_alone() {
    let corner =
        |i: i32| Vec2::from_angle(TAU * i as f32 / 14.0) * if i % 2 == 0 { 10.0 } else { 2.0 };
    let level = Level::new(Outline::new((0..14).map(corner)));
    assert!(
        GuardSolver::default()
            .solve(&level.dual)
            .unwrap()
            .lower_bound()
            > 1
    );
    let placement = GuardPlanner::default().solve(&level.dual).unwrap();
    assert_eq!((placement.guards().len(), placement.lower_bound()), (1, 1));
}

#[test]
fn the_bound_for_free_guards_is_met_on_the_comb_and_where_rooms_touch() {
    for (level, fewest) in [(comb(7), 7), (touching_rooms(), 1)] {
        let placement = GuardPlanner::default().solve(&level.dual).unwrap();
        assert_eq!(
            (placement.guards().len(), placement.lower_bound()),
            (fewest, fewest)
        );
    }
}

#[test]
fn any_mix_of_settings_keeps_its_promises() {
    let mut rng = Rng::with_seed(2);
    let (mut solved, mut out_of_reach) = (0, 0);
    for round in 0..150 {
        let turn = Vec2::from_angle(if round % 2 == 0 { 0.0 } else { rng.f32() });
        let level = match round % 2 {
            0 => Level::random(&mut rng, 5),
            _ => Level::new(
                pillared_hall(&mut rng, 2)
                    .outline
                    .map_points(|p| turn.rotate(p)),
            ),
        };
        let region = |rng: &mut Rng| {
            let corner = level.random_point(rng) - 2.0;
            (rng.u8(..4) == 0).then(|| Outline::new(square(corner.x, corner.y, 4.0)))
        };
        let pin = View::new(level.random_point(&mut rng))
            .with_range(3.0)
            .with_cone(Vec2::Y, 2.0);
        let planner = GuardPlanner {
            stand: [Stand::Anywhere, Stand::Walls, Stand::Vertices][rng.usize(..3)],
            wall_distance: [0.0, 0.0, 0.2][rng.usize(..3)],
            allowed: region(&mut rng),
            watched: region(&mut rng),
            goal: [Goal::Everything, Goal::Share(0.9), Goal::Count(3)][round % 3],
            range: rng.bool().then(|| 1.5 + 4.0 * rng.f32()),
            angle: [TAU, TAU, FRAC_PI_2, 1.0 + 4.0 * rng.f32()][rng.usize(..4)],
            pinned: Vec::from_iter(rng.bool().then_some(pin)),
            budget: [0, 1_000_000][rng.usize(..2)],
            threads: 1,
        };
        match planner.solve(&level.dual) {
            Err(GuardError::NowhereToStand) => {
                assert!(planner.allowed.is_some() || planner.wall_distance > 0.0)
            }
            found => {
                let placement = found.unwrap();
                check_posts(&level, &planner, &placement);
                out_of_reach += check_sight(&level, &planner, &placement, &mut rng);
                solved += 1;
            }
        }
    }
    assert!(
        solved >= 140 && out_of_reach > 100,
        "{solved} {out_of_reach}"
    );
}

fn check_posts(level: &Level, planner: &GuardPlanner, placement: &Placement) {
    let (pinned, added) = placement.views().split_at(planner.pinned.len());
    assert_eq!(pinned, planner.pinned);
    assert!(placement.lower_bound() <= placement.guards().len());
    for guard in added {
        assert_eq!((guard.range, guard.angle), (planner.range, planner.angle));
        assert!(level.dual.locate(guard.eye).is_some());
        let gap = clearance(level, guard.eye) - planner.wall_distance;
        assert!(
            gap > -1e-4 && (planner.stand == Stand::Anywhere || gap < 0.005),
            "{gap} {planner:?}"
        );
        let allowed = planner.allowed.as_ref().and_then(Outline::bounds);
        assert!(allowed.is_none_or(|allowed| allowed.inflate(1e-4).contains(guard.eye)));
    }
}

/// Returns how many samples were out of reach.
fn check_sight(
    level: &Level,
    planner: &GuardPlanner,
    placement: &Placement,
    rng: &mut Rng,
) -> usize {
    let mut points = even_points(level, 1000, rng);
    points.retain(|&point| {
        planner
            .watched
            .as_ref()
            .is_none_or(|watched| watched.contains(point))
    });
    let fraction = placement.coverage().fraction();
    assert_share(level, placement.views(), &points, fraction);
    match planner.goal {
        Goal::Count(count) => assert!(placement.guards().len() <= count),
        Goal::Share(share) if fraction >= share => {}
        _ => {
            let missed = unseen(level, placement.views(), &points);
            for point in &missed {
                assert!(
                    placement.unreachable().contains(*point),
                    "{point} {planner:?}"
                );
            }
            let is_free = planner.stand == Stand::Anywhere
                && planner.wall_distance == 0.0
                && planner.allowed.is_none();
            assert!(
                !is_free || placement.coverage().is_complete(),
                "{planner:?}"
            );
            return missed.len();
        }
    }
    0
}

#[test]
fn one_camera_in_a_corner_sees_a_room() {
    for stand in [Stand::Anywhere, Stand::Walls, Stand::Vertices] {
        let cameras = |angle| {
            quick()
                .with_stand(stand)
                .with_angle(angle)
                .solve(&room(10.0).dual)
                .unwrap()
        };
        assert_eq!(cameras(FRAC_PI_2).guards().len(), 1);
        assert_eq!(cameras(0.3 * PI).guards().len(), 2);
    }
}

#[test]
fn what_the_walls_have_in_range_is_seen_and_the_rest_is_reported() {
    let planner = quick().with_stand(Stand::Walls).with_range(3.0);
    let placement = planner.solve(&room(10.0).dual).unwrap();
    // The middle square of side 4, and scallops along it.
    let area = placement.unreachable().triangulate().unwrap().area();
    assert!((16.0..16.6).contains(&area), "{area}");
    assert!((placement.coverage().blind_area() - area).abs() < 0.3);
}

#[test]
fn less_takes_fewer_guards_and_more_guards_see_more() {
    let level = pillared_hall(&mut Rng::with_seed(3), 4);
    let solve = |goal| {
        quick()
            .with_budget(20_000_000)
            .with_goal(goal)
            .solve(&level.dual)
            .unwrap()
    };
    let counts = [0.0, 0.5, 0.9, 1.0].map(|share| solve(Goal::Share(share)).guards().len());
    assert!(
        counts[0] == 0 && counts.is_sorted_by(|a, b| a < b),
        "{counts:?}"
    );
    let shares = [0, 1, 3, 60].map(|count| solve(Goal::Count(count)).coverage().fraction());
    assert!(
        shares[3] == 1.0 && shares.is_sorted_by(|a, b| a < b),
        "{shares:?}"
    );
    assert!(solve(Goal::Count(60)).guards().len() <= counts[3] + 2);
}

#[test]
fn only_the_watched_prongs_get_guards() {
    let tips = Outline::new(ring(&[[-5.0, 8.0], [6.0, 8.0], [6.0, 20.0], [-5.0, 20.0]]));
    for stand in [Stand::Anywhere, Stand::Vertices] {
        let planner = quick().with_stand(stand).with_watched(tips.clone());
        let placement = planner.solve(&comb(6).dual).unwrap();
        assert_eq!((placement.guards().len(), placement.lower_bound()), (2, 2));
        assert!(placement.coverage().is_complete());
    }
}

#[test]
fn answers_are_the_same_on_any_number_of_threads() {
    let level = pillared_hall(&mut Rng::with_seed(4), 5);
    for goal in [Goal::Everything, Goal::Share(0.99), Goal::Count(9)] {
        let planner = quick().with_budget(5_000_000).with_goal(goal);
        let [one, two, seven] =
            [1, 2, 7].map(|threads| planner.clone().with_threads(threads).solve(&level.dual));
        assert!(one.is_ok() && one == two && one == seven);
    }
}

#[test]
fn every_early_answer_meets_the_goal_and_stopping_keeps_the_last() {
    let level = pillared_hall(&mut Rng::with_seed(5), 5);
    for share in [0.99, 1.0] {
        let planner = quick()
            .with_budget(20_000_000)
            .with_range(6.0)
            .with_goal(Goal::Share(share));
        let counts = std::cell::RefCell::new(Vec::new());
        let report = |_: Progress| {
            if counts.borrow().len() < 2 {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        };
        let early = |placement: Placement| {
            assert!(placement.coverage().fraction() >= share);
            counts.borrow_mut().push(placement.guards().len());
        };
        let last = planner.solve_in_stages(&level.dual, report, early).unwrap();
        let counts = counts.take();
        assert!(
            counts.len() >= 2 && counts.is_sorted_by(|a, b| a > b),
            "{counts:?}"
        );
        assert!(last.guards().len() <= counts[counts.len() - 1]);
    }
    let stopped = quick()
        .with_range(0.5)
        .solve_with(&level.dual, |_| ControlFlow::Break(()));
    assert_eq!(stopped, Err(GuardError::Stopped));
}

#[test]
fn goals_are_met_at_any_scale_and_place() {
    let mut rng = Rng::with_seed(6);
    for _ in 0..4 {
        for copy in exact_copies(&Level::random(&mut rng, 5).outline).map(Level::new) {
            for share in [0.9, 1.0] {
                let placement = quick()
                    .with_goal(Goal::Share(share))
                    .solve(&copy.dual)
                    .unwrap();
                assert!(
                    placement.coverage().fraction() >= share,
                    "{:?}",
                    copy.outline
                );
            }
        }
    }
}

#[test]
fn an_empty_level_or_region_needs_no_guards() {
    let empty = Level::new(Outline::new(ring(&[[0.0, 0.0], [1.0, 1.0]])));
    for goal in [Goal::Everything, Goal::Share(0.5), Goal::Count(2)] {
        let planner = quick().with_goal(goal);
        assert_eq!(planner.solve(&empty.dual).unwrap().guards(), []);
        let elsewhere = planner.with_watched(Outline::new(square(50.0, 0.0, 1.0)));
        assert_eq!(elsewhere.solve(&room(4.0).dual).unwrap().guards(), []);
    }
}

#[test]
fn unusable_settings_are_refused_by_name() {
    let refusal = |planner: GuardPlanner| planner.solve(&room(10.0).dual).unwrap_err();
    let broken = Outline::new([Vec2::NAN, Vec2::X, Vec2::Y]);
    for (planner, name) in [
        (quick().with_range(f32::NAN), "sight range"),
        (quick().with_angle(0.0), "cone's angle"),
        (quick().with_goal(Goal::Share(99.0)), "share to be seen"),
        (quick().with_wall_distance(-1.0), "distance from walls"),
        (quick().with_allowed(broken.clone()), "allowed region"),
        (quick().with_watched(broken), "watched region"),
        (quick().with_wall_distance(6.0), "nowhere"),
        (quick().with_range(1e-4), "100000"),
        (quick().with_angle(1e-7), "100000"),
    ] {
        let message = refusal(planner).to_string();
        assert!(message.contains(name), "{message}");
    }
    let error = refusal(quick().with_pinned([Vec2::NAN]));
    assert!(matches!(
        error,
        GuardError::Sight(SightError::NotFinite { .. })
    ));
}

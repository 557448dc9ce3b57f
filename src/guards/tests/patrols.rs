use bevy_math::Vec2;
use fastrand::Rng;

use super::oracle::{assert_share, clearance, even_points, unseen};
use super::{comb, pillared_hall};
use crate::guards::{Goal, GuardError, GuardPlanner, Patrol, Patrols};
use crate::navigation::NavMesh;
use crate::outline::Outline;
use crate::predicates::cross_properly;
use crate::testing::square;
use crate::visibility::View;
use crate::visibility::tests::Level;

fn quick() -> GuardPlanner {
    GuardPlanner::default().with_budget(3_000_000)
}

fn walkable(level: &Level, radius: f32) -> NavMesh {
    NavMesh::new(level.dual.triangulation())
        .for_radius(radius)
        .unwrap()
}

fn lengths(patrols: &Patrols) -> Vec<f32> {
    patrols.routes().iter().map(Patrol::length).collect()
}

#[test]
fn routes_are_closed_keep_off_the_walls_and_see_what_they_claim() {
    let mut rng = Rng::with_seed(1);
    let mut complete = 0;
    for round in 0..48 {
        let level = match round % 2 {
            0 => Level::random(&mut rng, 5),
            _ => pillared_hall(&mut rng, 2),
        };
        let (radius, count) = ([0.0, 0.15][rng.usize(..2)], rng.usize(1..4));
        let (share, range) = ([1.0, 1.0, 0.9][round % 3], rng.bool().then_some(3.0));
        let nav = walkable(&level, radius);
        let planner = quick().with_goal(Goal::Share(share)).with_range(range);
        let patrols = planner.patrol(&level.dual, &nav, count).unwrap();
        assert!((1..=count).contains(&patrols.routes().len()));
        let mut views = Vec::new();
        for points in patrols.routes().iter().map(Patrol::points) {
            assert!(points.len() >= 2 && points.first() == points.last());
            assert!(nav.is_walkable(points), "{points:?} {:?}", level.outline);
            for &[from, to] in points.array_windows() {
                assert!(!level.walls().any(|(a, b)| cross_properly(from, to, a, b)));
                let along = (0..10).map(|step| from.lerp(to, step as f32 / 10.0));
                assert!(
                    along
                        .into_iter()
                        .all(|point| clearance(&level, point) >= radius - 1e-4)
                );
                views.push(View::new(from).with_range(range));
            }
        }
        let (points, fraction) = (
            even_points(&level, 500, &mut rng),
            patrols.coverage().fraction(),
        );
        assert_share(&level, &views, &points, fraction);
        if fraction >= share {
            complete += 1;
        } else {
            assert!(
                radius > 0.0 || level.dual.roots().len() > count,
                "{:?}",
                level.outline
            );
            let missed = unseen(&level, &views, &points);
            assert!(
                missed
                    .iter()
                    .all(|&point| patrols.unreachable().contains(point))
            );
        }
    }
    assert!(complete >= 36, "{complete}");
}

#[test]
fn a_patrol_of_the_comb_goes_just_far_enough_to_look_into_the_end_prongs() {
    // The inner walls of the end prongs, drawn on, meet the far wall 10/9 from each prong's middle.
    let shortest = 2.0 * (20.0 - 2.0 * 10.0 / 9.0);
    let level = comb(6);
    let patrols = GuardPlanner::default()
        .patrol(&level.dual, &walkable(&level, 0.0), 1)
        .unwrap();
    assert!(patrols.coverage().is_complete());
    let length = lengths(&patrols)[0];
    assert!(
        (0.999 * shortest..1.02 * shortest).contains(&length),
        "{length} {shortest}"
    );
}

#[test]
fn a_guard_who_sees_it_all_stands_still() {
    let room = Level::new(Outline::new(square(0.0, 0.0, 5.0)));
    let patrols = quick()
        .patrol(&room.dual, &walkable(&room, 0.5), 3)
        .unwrap();
    assert_eq!(lengths(&patrols), [0.0]);
    let pinned = quick()
        .with_pinned([Vec2::ONE])
        .patrol(&room.dual, &walkable(&room, 0.5), 1);
    assert!(pinned.unwrap().routes().is_empty());
}

#[test]
fn more_guards_or_a_smaller_share_make_shorter_rounds() {
    let level = comb(12);
    let nav = walkable(&level, 0.2);
    let longest = |share, count| {
        let planner = quick()
            .with_budget(30_000_000)
            .with_goal(Goal::Share(share));
        let patrols = planner.patrol(&level.dual, &nav, count).unwrap();
        assert!(patrols.coverage().fraction() >= share && patrols.routes().len() == count);
        lengths(&patrols).into_iter().fold(0.0, f32::max)
    };
    let whole = longest(1.0, 1);
    assert!(longest(1.0, 3) < whole / 3.0 && longest(0.6, 1) < 0.6 * whole);
}

#[test]
fn guards_walk_around_what_they_can_see_over() {
    let level = comb(3);
    let table = Outline::new(square(3.7, -0.1, 0.6));
    let nav = walkable(&level, 0.0).with_obstacles([&table]).unwrap();
    let patrols = quick().patrol(&level.dual, &nav, 1).unwrap();
    assert!(patrols.coverage().is_complete() && nav.is_walkable(patrols.routes()[0].points()));
}

#[test]
fn patrols_that_make_no_sense_are_refused() {
    let level = comb(3);
    let refusal = |planner: GuardPlanner, radius, count| {
        planner
            .patrol(&level.dual, &walkable(&level, radius), count)
            .unwrap_err()
    };
    assert_eq!(refusal(quick(), 5.0, 1), GuardError::NowhereToStand);
    assert_eq!(
        refusal(quick().with_goal(Goal::Count(2)), 0.0, 1),
        GuardError::PatrolForCount
    );
    assert!(
        refusal(quick(), 0.0, 0)
            .to_string()
            .contains("number of patrols")
    );
}

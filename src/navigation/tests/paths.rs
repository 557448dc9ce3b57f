use bevy_math::{Vec2, vec2};

use super::oracle::Oracle;
use super::{block, for_random_levels, mesh_of, pillared_room, random_point, touching_rooms};
use crate::dual::DualTree;
use crate::navigation::{NavError, NavMesh};
use crate::outline::Outline;
use crate::predicates::{in_triangle, orient, segments_meet};
use crate::testing::{for_each_seed, ring};

#[test]
fn a_path_takes_the_shorter_way_round_a_hole() {
    let path = pillared_room()
        .path(vec2(1.0, 5.0), vec2(10.0, 3.0))
        .unwrap();
    assert_eq!(
        path.points(),
        ring(&[[1.0, 5.0], [4.0, 6.0], [6.0, 6.0], [10.0, 3.0]])
    );
    assert_eq!(path.length(), (10_f64.sqrt() + 7.0) as f32);
}

#[test]
fn a_path_along_a_wall_has_no_corners() {
    let ends = [vec2(1.0, 6.0), vec2(10.0, 6.0)];
    assert_eq!(
        pillared_room().path(ends[0], ends[1]).unwrap().points(),
        ends
    );
}

#[test]
fn a_path_to_its_own_start_has_two_points_and_no_length() {
    let path = pillared_room()
        .path(vec2(4.0, 6.0), vec2(4.0, 6.0))
        .unwrap();
    assert_eq!(
        (path.points().len(), path.length(), path.triangles().len()),
        (2, 0.0, 1)
    );
}

#[test]
fn each_failure_has_its_own_answer() {
    let (rooms, inside) = (touching_rooms(), vec2(1.0, 1.0));
    for outside in [vec2(3.0, 1.0), Vec2::NAN, Vec2::INFINITY, Vec2::MAX] {
        assert_eq!(rooms.path(outside, inside), Err(NavError::StartOutside));
        assert_eq!(rooms.path(inside, outside), Err(NavError::GoalOutside));
    }
    assert_eq!(
        rooms.path(inside, vec2(3.0, 3.0)),
        Err(NavError::NotConnected)
    );
    assert_eq!(
        mesh_of(&Outline::default()).path(inside, inside),
        Err(NavError::StartOutside)
    );
}

#[test]
fn a_path_goes_round_a_point_where_walls_touch() {
    let level = Outline::new(block(0.0, 0.0, 4.0, 4.0))
        .with_hole(block(1.0, 2.0, 2.0, 3.0))
        .with_hole(block(2.0, 1.0, 3.0, 2.0));
    let path = mesh_of(&level)
        .path(vec2(1.5, 2.0), vec2(2.0, 2.5))
        .unwrap();
    assert_eq!(path.length(), 3.0);
}

#[test]
fn a_path_may_start_or_end_where_walls_touch() {
    let touch = vec2(2.0, 2.0);
    for other in [vec2(1.0, 2.0), vec2(2.0, 3.0)] {
        assert_eq!(touching_rooms().path(touch, other).unwrap().length(), 1.0);
        assert_eq!(touching_rooms().path(other, touch).unwrap().length(), 1.0);
    }
}

#[test]
fn an_unreachable_goal_gives_way_to_the_nearest_reachable_point() {
    let end = |goal| {
        *touching_rooms()
            .path_toward(vec2(1.0, 1.0), goal)
            .unwrap()
            .points()
            .last()
            .unwrap()
    };
    assert_eq!(end(vec2(2.9, 1.75)), vec2(2.0, 1.75));
    let at_the_touch = end(vec2(3.0, 3.0));
    assert!(at_the_touch.abs_diff_eq(vec2(2.0, 2.0), 1e-6));
    assert_eq!(
        touching_rooms().path(at_the_touch, vec2(3.0, 3.0)),
        Err(NavError::NotConnected)
    );
}

#[test]
fn a_start_in_a_wall_gives_way_to_the_nearest_walkable_point() {
    let path = pillared_room()
        .path_toward(vec2(4.25, 3.0), vec2(1.0, 3.0))
        .unwrap();
    assert_eq!(path.points(), [vec2(4.0, 3.0), vec2(1.0, 3.0)]);
}

#[test]
fn detail_too_small_to_change_the_length_is_still_navigated() {
    let (far, mut walked) = (1e30, 0);
    for_random_levels(40, |rng, level, mesh, seed| {
        let holes = mesh.outline().rings;
        let field = Outline::from_rings([block(-far, -far, far, far)].into_iter().chain(holes));
        let mesh = mesh_of(&field.with_fill_rule(crate::FillRule::EvenOdd));
        for _ in 0..10 {
            let (start, goal) = (vec2(-far, far * rng.f32()), random_point(rng, level));
            // From the goal, lengths differ until the last leg. From the start, they all tie.
            let (out, back) = (mesh.path(start, goal), mesh.path(goal, start));
            assert_eq!(out.is_ok(), back.is_ok(), "seed {seed}");
            if let Ok(out) = out {
                assert!(mesh.is_walkable(out.points()), "seed {seed}");
                walked += 1;
            }
        }
    });
    assert!(walked > 50, "only {walked} paths were found");
}

#[test]
fn paths_agree_with_a_visibility_graph() {
    let (mut bent, mut cut_off) = (0, 0);
    for_random_levels(400, |rng, level, mesh, seed| {
        let oracle = Oracle::new(level);
        for _ in 0..40 {
            let (start, goal) = (random_point(rng, level), random_point(rng, level));
            let case = format!("seed {seed}, from {start} to {goal}");
            if !mesh.contains(start) || !mesh.contains(goal) {
                continue;
            }
            let expected = oracle.distance(start, goal);
            let path = mesh.path(start, goal);
            if expected.is_infinite() {
                assert_eq!(path, Err(NavError::NotConnected), "{case}");
                assert!(!mesh.line_of_sight(start, goal), "{case}");
                cut_off += 1;
                continue;
            }
            let path = path.expect(&case);
            let points = path.points();
            assert!(
                (f64::from(path.length()) - expected).abs() <= expected * 1e-7,
                "{case}: {path:?}, not {expected}"
            );
            assert_eq!(
                [points[0], points[points.len() - 1]],
                [start, goal],
                "{case}"
            );
            assert!(
                points
                    .windows(3)
                    .all(|bend| orient(bend[0], bend[1], bend[2]) != 0.0),
                "{case}"
            );
            assert!(mesh.is_walkable(points), "{case}");
            assert_eq!(mesh.line_of_sight(start, goal), points.len() == 2, "{case}");
            bent += usize::from(points.len() > 2);
        }
    });
    assert!(
        bent > 2000 && cut_off > 200,
        "the levels are too easy: {bent} bent, {cut_off} cut off"
    );
}

/// A short way to the tip of a V of walls is no way to what is inside the V.
#[test]
fn paths_among_pebbles_are_shortest_on_both_sides_of_touching_walls() {
    let mut long = 0;
    for_each_seed(30, |rng| {
        let arms =
            [-1.0, 1.0].map(|side| ring(&[[0.0, 0.0], [9.0 * side, 8.0], [9.0 * side, 9.0]]));
        let mut pebble = || {
            let place = vec2(rng.i8(-22..22).into(), rng.i8(-6..20).into()) / 2.0;
            ring(&[[0.0, 0.0], [0.5, 0.0], [0.25, 0.5]])
                .into_iter()
                .map(move |point| point + place)
        };
        let room = Outline::new(block(-12.0, -4.0, 12.0, 12.0));
        let room = arms.into_iter().fold(room, Outline::with_hole);
        let level = (0..20)
            .fold(room, |room, _| room.with_hole(pebble()))
            .triangulate()
            .unwrap();
        let (mesh, oracle) = (NavMesh::new(&level), Oracle::new(&level));
        for _ in 0..30 {
            let [start, goal] =
                [(); 2].map(|()| vec2(rng.f32() * 8.0 - 4.0, rng.f32() * 7.0 - 2.0));
            if mesh.contains(start) && mesh.contains(goal) {
                let length = mesh
                    .path(start, goal)
                    .map_or(f32::INFINITY, |path| path.length());
                let expected = oracle.distance(start, goal) as f32;
                assert!(
                    length == expected || (length - expected).abs() <= length.min(expected) * 2e-7,
                    "from {start} to {goal}: {length}, not {expected}"
                );
                long += usize::from(length > 15.0);
            }
        }
    });
    assert!(long > 100, "only {long} went round an arm");
}

#[test]
fn the_triangles_of_a_path_are_a_strip_along_it() {
    let mut crossed = 0;
    for_random_levels(150, |rng, level, mesh, seed| {
        for _ in 0..20 {
            let Ok(path) = mesh.path(random_point(rng, level), random_point(rng, level)) else {
                continue;
            };
            let (points, strip) = (path.points(), path.triangles());
            let holds = |triangle: usize, point| {
                let [a, b, c] = level.corners(triangle);
                in_triangle(a, b, c, point)
            };
            assert!(holds(strip[0], points[0]), "seed {seed}");
            assert!(
                holds(strip[strip.len() - 1], points[points.len() - 1]),
                "seed {seed}"
            );
            crossed += strip.len() - 1;
            for pair in strip.windows(2) {
                let side = level
                    .neighbors(pair[0])
                    .iter()
                    .position(|&other| other == Some(pair[1]))
                    .unwrap();
                let [a, b] = [side, (side + 1) % 3].map(|corner| level.corners(pair[0])[corner]);
                assert!(
                    points
                        .windows(2)
                        .any(|leg| segments_meet(a, b, leg[0], leg[1])),
                    "seed {seed}"
                );
            }
        }
    });
    assert!(crossed > 5000, "only {crossed} diagonals were crossed");
}

#[test]
fn a_diagonal_is_closed_exactly_when_it_leads_to_a_dead_end() {
    for_random_levels(60, |_, level, _, seed| {
        let dual = DualTree::new(level);
        let dead_ends = crate::navigation::ground::dead_ends::DeadEnds::new(&dual);
        for from in 0..dual.len() {
            for to in level.neighbors(from).into_iter().flatten() {
                let mut beyond = vec![false; dual.len()];
                beyond[to] = true;
                let mut pending = vec![to];
                while let Some(at) = pending.pop() {
                    for other in level.neighbors(at).into_iter().flatten() {
                        if (at, other) != (to, from) && !std::mem::replace(&mut beyond[other], true)
                        {
                            pending.push(other);
                        }
                    }
                }
                for goal in (0..dual.len()).filter(|&goal| dual.part(goal) == dual.part(from)) {
                    let open = dead_ends
                        .goals_beyond(from, to)
                        .holds_any(&[dead_ends.rank(goal)]);
                    assert_eq!(open, beyond[goal], "seed {seed}");
                }
            }
        }
    });
}

use std::sync::Arc;

use bevy_math::{Vec2, vec2};

use super::{block, mesh_of, random_level, random_point};
use crate::live::{Blocks, Link, LiveLevel};
use crate::navigation::guide::HAS_THREADS;
use crate::navigation::routing::{Stage, plan};
use crate::navigation::search::{Survey, steps_taken};
use crate::navigation::{NavError, NavMesh, TravelCosts};
use crate::outline::Outline;
use crate::testing::{for_each_seed, tile_level};

/// The path's points, and the steps of its search.
fn search(mesh: &NavMesh, [start, goal]: [Vec2; 2]) -> (Result<Vec<Vec2>, NavError>, u64) {
    let before = steps_taken();
    let points = mesh
        .path_toward(start, goal)
        .map(|path| path.points().to_vec());
    (points, steps_taken() - before)
}

#[test]
fn landmarks_change_no_path_even_among_later_obstacles() {
    let (mut bent, mut shortened) = (0, 0);
    for_each_seed(200, |rng| {
        let level = match rng.u8(..4) {
            0 => tile_level(rng, 24).triangulate().unwrap(),
            _ => random_level(rng),
        };
        HAS_THREADS.set(rng.bool());
        let size = level.area().sqrt();
        let radius = [0.0, 0.0, 0.01 * size][rng.usize(..3)];
        let obstacles = Vec::from_iter((0..rng.usize(..4)).map(|_| {
            let place = random_point(rng, &level);
            Outline::new(block(0.0, 0.0, 0.2, 0.05)).map_points(|point| place + point * size)
        }));
        let moved = obstacles.last().filter(|_| rng.bool()).cloned();
        let [plain, guided] = [false, true].map(|is_guided| {
            let floor = NavMesh::new(&level);
            if is_guided {
                // The first may be gone again by the time that they are used.
                for first in [moved.as_slice(), &obstacles[..obstacles.len().min(1)]] {
                    floor
                        .with_obstacles(first)
                        .unwrap()
                        .for_radius(radius)
                        .unwrap()
                        .wait_for_landmarks();
                }
            }
            floor
                .with_obstacles(&obstacles)
                .unwrap()
                .for_radius(radius)
                .unwrap()
        });
        for _ in 0..30 {
            let ends = [(); 2].map(|()| random_point(rng, &level));
            let (expected, found) = (search(&plain, ends), search(&guided, ends));
            assert_eq!(found.0, expected.0);
            bent += usize::from(found.0.is_ok_and(|points| points.len() > 3));
            shortened += usize::from(found.1 < expected.1);
        }
    });
    assert!(
        bent > 300 && shortened > 50,
        "{bent} bent, {shortened} shortened"
    );
}

/// A field of pillars, with a wall that is open only at its top.
fn field() -> (Outline, Outline) {
    let places =
        (0..400_u16).map(|index| vec2(f32::from(index % 20), f32::from(index / 20)) * 5.0 + 2.0);
    let floor = places.fold(
        Outline::new(block(0.0, 0.0, 100.0, 100.0)),
        |floor, place| {
            floor.with_hole(
                [vec2(0.0, 0.0), vec2(1.3, 0.2), vec2(0.4, 1.1)].map(|corner| corner + place),
            )
        },
    );
    (floor, Outline::new(block(49.0, -1.0, 51.0, 95.0)))
}

const ACROSS: [Vec2; 2] = [vec2(45.0, 5.0), vec2(55.0, 5.0)];

#[test]
fn landmarks_spare_most_of_a_search_round_a_wall() {
    let (floor, wall) = field();
    let mesh = mesh_of(&floor).with_obstacles([&wall]).unwrap();
    let plain = search(&mesh, ACROSS);
    mesh.wait_for_landmarks();
    let guided = search(&mesh, ACROSS);
    assert_eq!(guided.0, plain.0);
    assert!(guided.1 * 4 < plain.1, "{} and {} steps", guided.1, plain.1);
}

#[test]
fn landmarks_are_dropped_when_a_way_opens() {
    let (floor, wall) = field();
    // Its gap is out of the way, so that a stale bound would hide it.
    let with_gap = wall
        .difference(&Outline::new(block(40.0, 60.0, 60.0, 61.0)))
        .unwrap();
    let expected = search(&mesh_of(&floor.difference(&with_gap).unwrap()), ACROSS).0;
    assert!(
        expected
            .as_ref()
            .unwrap()
            .iter()
            .all(|point| point.y < 62.0)
    );
    for is_obstacle in [true, false] {
        let mut level = LiveLevel::default();
        level.set_floor(0, &floor).unwrap();
        let [_, found] = [&wall, &with_gap].map(|wall| {
            match is_obstacle {
                true => level.set_obstacle(0, wall, Blocks::Walking).unwrap(),
                false => level
                    .set_floor(0, &floor.difference(wall).unwrap())
                    .unwrap(),
            }
            let mesh = level.nav_mesh(0.0).unwrap();
            let found = search(&mesh, ACROSS).0;
            mesh.wait_for_landmarks();
            found
        });
        assert_eq!(found, expected);
    }
}

#[test]
fn without_threads_searches_bring_landmarks_a_little_at_a_time() {
    HAS_THREADS.set(false);
    let (floor, wall) = field();
    let mesh = mesh_of(&floor).with_obstacles([&wall]).unwrap();
    let plain = search(&mesh, ACROSS);
    let unguided = (0..5000)
        .take_while(|_| search(&mesh, ACROSS) == plain)
        .count();
    let guided = search(&mesh, ACROSS);
    assert_eq!(guided.0, plain.0);
    assert!(guided.1 * 4 < plain.1, "{} and {} steps", guided.1, plain.1);

    // No search did more of the survey than a spell of its own length.
    let mut survey = Survey::new(Arc::new(mesh.cells().clone()), 0.0);
    let spells = (0..5000)
        .take_while(|_| survey.go_on(plain.1).is_none())
        .count();
    assert!(spells > 50 && unguided > spells, "{spells} and {unguided}");
}

#[test]
fn landmarks_take_less_than_three_times_the_memory_of_the_mesh() {
    // Without holes or reflex corners, a mesh has the fewest triangles and portals for its corners.
    let bowl = (-500..500_i16).map(|x| vec2(x.into(), f32::from(x) * f32::from(x)));
    let tiles = tile_level(&mut fastrand::Rng::with_seed(1), 40);
    for outline in [Outline::new(bowl), field().0, tiles] {
        let mesh = Arc::new(mesh_of(&outline).cells().clone());
        let landmarks = Survey::new(mesh.clone(), 0.0)
            .go_on(u32::MAX.into())
            .unwrap();
        let (theirs, own) = (landmarks.bytes(), mesh.least_bytes());
        assert!(theirs > own / 4 && theirs < 3 * own, "{theirs} and {own}");
    }
}

#[test]
fn landmarks_help_routes_and_hide_no_link() {
    let (floor, wall) = field();
    let mut level = LiveLevel::default();
    level
        .set_floor(0, &floor.difference(&wall).unwrap())
        .unwrap();
    let route = |level: &LiveLevel| {
        let before = steps_taken();
        let route = level.route(ACROSS[0], ACROSS[1], 0.0, &TravelCosts::default());
        (route.unwrap(), steps_taken() - before)
    };
    let plain = route(&level);
    level.nav_mesh(0.0).unwrap().wait_for_landmarks();
    let guided = route(&level);
    assert_eq!(guided.0, plain.0);
    assert!(guided.1 * 4 < plain.1, "{} and {} steps", guided.1, plain.1);

    let ladder = Link::new(vec2(45.0, 25.0), vec2(55.0, 25.0));
    level.set_link(7, ladder).unwrap();
    let (over, _) = route(&level);
    assert_eq!((over.legs[0].link, over.cost), (Some(7), 50.0));
}

#[test]
fn an_agent_is_charged_the_same_steps_whenever_landmarks_come() {
    let (floor, wall) = field();
    let mesh = mesh_of(&floor).with_obstacles([&wall]).unwrap();
    let (terrain, costs) = (LiveLevel::default().terrain(), TravelCosts::default());
    let stages = [Stage::new(mesh.clone(), terrain, 0.0, &costs, None)];
    let steps = || {
        let before = steps_taken();
        plan(&stages, &[], (0, ACROSS[0]), (0, ACROSS[1]), true).unwrap();
        steps_taken() - before
    };
    let plain = steps();
    mesh.wait_for_landmarks();
    assert_eq!(steps(), plain);
}

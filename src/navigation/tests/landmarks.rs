use bevy_math::{Vec2, vec2};

use super::{block, mesh_of, random_level, random_point};
use crate::live::{Blocks, LiveLevel};
use crate::navigation::search::steps_taken;
use crate::navigation::{NavError, NavMesh};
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

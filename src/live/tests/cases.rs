use bevy_math::{Vec2, vec2};
use fastrand::Rng;

use super::{crate_at, level_of, rectangle};
use crate::live::{Blocks, LiveLevel};
use crate::navigation::{NavError, NavMesh};
use crate::outline::Outline;
use crate::testing::ring;
use crate::visibility::Coverage;

fn length(level: &LiveLevel, radius: f32, start: Vec2, goal: Vec2) -> Result<f32, NavError> {
    Ok(level.nav_mesh(radius)?.path(start, goal)?.length())
}

#[test]
fn an_obstacle_that_touches_a_slanted_wall_within_rounding_leaves_no_crack() {
    let rng = &mut Rng::with_seed(1);
    for _ in 0..300 {
        let drop = 1.0 + 3.0 * rng.f32();
        let top = |x: f32| [x, 10.0 - drop * x / 10.0];
        let floor = Outline::new(ring(&[[0.0, 0.0], [10.0, 0.0], top(10.0), top(0.0)]));
        let (left, right) = (3.0 + rng.f32(), 6.0 + rng.f32());
        let wall = Outline::new(ring(&[[left, -1.0], [right, -1.0], top(right), top(left)]));
        let (start, goal) = (vec2(1.0, 1.0), vec2(9.0, 1.0));
        let mesh = NavMesh::new(&floor.triangulate().unwrap())
            .with_obstacles([&wall])
            .unwrap();
        assert_eq!(mesh.path(start, goal), Err(NavError::NotConnected));
        assert_eq!(
            mesh.outline().rings.len(),
            2,
            "a sliver is left along the wall"
        );
        let sight = level_of(&[floor], &[wall]).sight().unwrap();
        assert_eq!(sight.dual().unwrap().roots().len(), 2);
    }
}

#[test]
fn turned_rooms_that_touch_are_one_floor_without_a_seam() {
    for step in 0..100 {
        let turn = |point: Vec2| Vec2::from_angle(step as f32 * 0.37).rotate(point) + 13.7;
        let rooms = [
            rectangle(0.0, 0.0, 4.0, 4.0),
            rectangle(4.0, 1.0, 9.0, 2.0),
            rectangle(9.0, -3.0, 12.0, 2.0),
        ];
        let level = level_of(&rooms.map(|room| room.map_points(turn)), &[]);
        let (start, goal) = (turn(vec2(1.0, 1.5)), turn(vec2(11.0, 1.5)));
        for radius in [0.0, 0.45] {
            let mesh = level.nav_mesh(radius).unwrap();
            assert_eq!(
                mesh.path(start, goal).unwrap().points(),
                [start, goal],
                "step {step}"
            );
            assert_eq!(mesh.outline().rings.len(), 1, "step {step}");
        }
    }
}

#[test]
fn rooms_that_share_only_a_corner_or_have_a_gap_stay_apart() {
    for other in [
        rectangle(2.0, 2.0, 4.0, 4.0),
        rectangle(2.001, 0.0, 4.0, 4.0),
    ] {
        let level = level_of(&[rectangle(0.0, 0.0, 2.0, 2.0), other], &[]);
        assert_eq!(
            length(&level, 0.0, Vec2::ONE, vec2(3.0, 3.0)),
            Err(NavError::NotConnected)
        );
    }
}

#[test]
fn corners_keep_their_bits() {
    let floor = rectangle(0.1, 0.001, 900.7, 700.3);
    let (free, flush) = (
        rectangle(3.3, 4.4, 5.5, 6.6),
        rectangle(7.7, 0.001, 8.8, 2.2),
    );
    let walls = level_of(std::slice::from_ref(&floor), &[free.clone(), flush.clone()])
        .nav_mesh(0.0)
        .unwrap()
        .outline();
    let given: Vec<Vec2> = [floor, free, flush]
        .iter()
        .flat_map(Outline::points)
        .collect();
    assert_eq!(walls.point_count(), 12);
    assert!(
        walls.points().all(|point| given.contains(&point)),
        "{walls:?}"
    );
}

#[test]
fn an_obstacle_stops_what_it_is_set_to() {
    let mut level = level_of(
        &[rectangle(0.0, 0.0, 10.0, 4.0)],
        &[rectangle(4.0, 0.0, 6.0, 4.0)],
    );
    let (start, goal) = (vec2(1.0, 2.0), vec2(9.0, 2.0));
    for blocks in [
        Blocks::Walking,
        Blocks::Sight,
        Blocks::Both,
        Blocks::Nothing,
    ] {
        assert!(level.set_blocks(0, blocks));
        let sight = level.sight().unwrap();
        assert_eq!(length(&level, 0.5, start, goal).is_err(), blocks.walking());
        assert_eq!(sight.sees(start, goal), !blocks.sight());
        assert_eq!(
            sight.view(start).unwrap().area(),
            if blocks.sight() { 16.0 } else { 40.0 }
        );
        let coverage = Coverage::new(&sight.dual().unwrap(), [start]).unwrap();
        assert_eq!(coverage.fraction(), if blocks.sight() { 0.5 } else { 1.0 });
    }
    assert!(!level.set_blocks(1, Blocks::Both));
}

#[test]
fn a_path_is_affected_by_its_own_ground_alone() {
    let mut level = level_of(
        &[rectangle(0.0, 0.0, 40.0, 40.0)],
        &[crate_at(vec2(10.0, 5.0), 2.0, 0.0)],
    );
    let path = level
        .nav_mesh(0.5)
        .unwrap()
        .path(vec2(2.0, 5.0), vec2(20.0, 5.0))
        .unwrap();
    let mut is_affected = |id: u64, x: f32, y: f32| {
        level
            .set_obstacle(id, &crate_at(vec2(x, y), 2.0, 0.0), Blocks::Walking)
            .unwrap();
        level.nav_mesh(0.5).unwrap().affects(&path)
    };
    assert!((0..20).all(|step| !is_affected(1, 10.0 + step as f32, 12.0)));
    assert!(is_affected(1, 16.0, 5.0), "it is blocked");
    assert!(!is_affected(1, 16.0, 30.0));
    assert!(is_affected(0, 10.0, 20.0), "it goes round nothing");
}

#[test]
fn a_way_that_opens_through_a_dead_end_is_found() {
    // Two arms that are joined at the bottom, and all but joined at the top.
    let arms = |gap: f32| {
        Outline::new(ring(&[
            [0.0, 0.0],
            [9.0, 0.0],
            [9.0, 30.0],
            [3.0 + gap, 30.0],
            [3.0 + gap, 27.0],
            [6.0, 27.0],
            [6.0, 3.0],
            [3.0, 3.0],
            [3.0, 30.0],
            [0.0, 30.0],
        ]))
    };
    let (start, goal) = (vec2(1.5, 20.0), vec2(7.5, 20.0));
    for radius in [0.0, 0.4] {
        let mut edited = level_of(&[arms(1.0)], &[]);
        let mut unblocked = level_of(&[arms(-1.0)], &[rectangle(3.0, 26.0, 4.0, 31.0)]);
        assert!(
            [&edited, &unblocked]
                .iter()
                .all(|level| length(level, radius, start, goal).unwrap() > 37.0)
        );
        edited.set_floor(0, &arms(-1.0)).unwrap();
        unblocked
            .set_obstacle(0, &crate_at(Vec2::ZERO, 0.1, 0.0), Blocks::Both)
            .unwrap();
        for level in [edited, unblocked] {
            assert!(length(&level, radius, start, goal).unwrap() < 20.0);
            assert_eq!(level.edits(radius), 1);
        }
    }
}

#[test]
fn threads_that_ask_about_different_moments_get_their_own_answers() {
    let level = level_of(&[rectangle(0.0, 0.0, 20.0, 20.0)], &[]);
    let answer = |mut level: LiveLevel, step: u8| {
        let place = vec2(10.0, 9.0 + f32::from(step) / 16.0);
        level
            .set_obstacle(0, &crate_at(place, 4.0, 0.3), Blocks::Both)
            .unwrap();
        level
            .nav_mesh(0.4)
            .unwrap()
            .path(vec2(1.0, 10.0), vec2(19.0, 10.0))
            .unwrap()
    };
    std::thread::scope(|scope| {
        for thread in 0..4 {
            let level = &level;
            scope.spawn(move || {
                for step in (thread..32).step_by(4) {
                    let alone = level_of(&[rectangle(0.0, 0.0, 20.0, 20.0)], &[]);
                    assert_eq!(answer(level.clone(), step), answer(alone, step));
                }
            });
        }
    });
}

#[test]
fn bad_input_leaves_the_level_as_it_was() {
    let mut level = level_of(
        &[rectangle(0.0, 0.0, 10.0, 10.0)],
        &[rectangle(4.0, -1.0, 6.0, 7.0)],
    );
    let bad = Outline::new([Vec2::ZERO, Vec2::X, Vec2::NAN]);
    assert!(
        level.set_floor(0, &bad).is_err() && level.set_obstacle(0, &bad, Blocks::Both).is_err()
    );
    assert_eq!(
        length(&level, 0.0, vec2(1.0, 3.0), vec2(9.0, 3.0)),
        Ok(12.0)
    );
    assert_eq!(
        length(&level, -1.0, Vec2::ONE, Vec2::ONE),
        Err(NavError::InvalidRadius(-1.0))
    );
    assert_eq!(
        length(&level, f32::MAX, Vec2::ONE, Vec2::ONE),
        Err(NavError::StartOutside)
    );
    assert_eq!(
        length(&LiveLevel::default(), 0.0, Vec2::ONE, Vec2::ONE),
        Err(NavError::StartOutside)
    );
}

#[test]
fn levels_at_the_ends_of_the_range_of_numbers_are_carved() {
    for scale in [2e-38, 1e-20, 1e20, 3e37] {
        let scaled = |outline: Outline| outline.map_points(|point| point * scale);
        let level = level_of(
            &[scaled(rectangle(0.0, 0.0, 10.0, 10.0))],
            &[scaled(rectangle(4.0, -1.0, 6.0, 4.0))],
        );
        for radius in [0.0, 1e-3] {
            let found = length(
                &level,
                radius * scale,
                vec2(3.0, 3.0) * scale,
                vec2(7.0, 3.0) * scale,
            )
            .unwrap();
            assert!(
                (found / scale - 2.0 - 8_f32.sqrt()).abs() < 0.01,
                "{scale}: {found}"
            );
        }
    }
}

#[test]
fn a_radius_far_above_the_length_of_the_walls_is_kept() {
    let saw = (0..2000).map(|step| {
        Vec2::from_angle(step as f32 * std::f32::consts::TAU / 2000.0)
            * (100.0 + (step % 2) as f32 * 0.3)
    });
    let mut level = level_of(&[Outline::new(saw)], &[]);
    for x in [0.0, 1.0] {
        level
            .set_obstacle(0, &crate_at(vec2(x, 0.0), 2.0, 0.0), Blocks::Both)
            .unwrap();
        let mesh = level.nav_mesh(20.0).unwrap();
        assert!((mesh.nearest_point(vec2(0.0, 99.0)).unwrap().y - 80.0).abs() < 0.5);
        assert_eq!(
            mesh.nearest_point(vec2(5.0, 0.0)),
            Some(vec2(21.0 + x, 0.0))
        );
    }
    assert_eq!(level.edits(20.0), 1);
}

use bevy_math::{Vec2, vec2};

use super::oracle::{distance_to_segment, walls_of};
use super::{block, for_random_levels, mesh_of, pillared_room, random_point};
use crate::navigation::NavError;
use crate::outline::Outline;
use crate::predicates::{cross_properly, in_triangle};
use crate::testing::ring;
use crate::triangulation::Triangulation;

/// A thirtieth of the level's width.
fn unit(level: &Triangulation) -> f32 {
    Outline::new(level.vertices().iter().copied())
        .bounds()
        .map_or(1.0, |bounds| bounds.width() / 30.0)
}

#[test]
fn agents_of_two_sizes_take_different_ways() {
    let room = pillared_room();
    let highest = |radius| {
        let path = room
            .for_radius(radius)
            .unwrap()
            .path(vec2(2.0, 2.0), vec2(8.0, 2.0))
            .unwrap();
        path.points()
            .iter()
            .map(|point| point.y)
            .fold(0.0, f32::max)
    };
    assert_eq!(highest(0.45), 2.0);
    assert!((6.55..6.6).contains(&highest(0.55)));
}

#[test]
fn a_gap_too_narrow_is_closed() {
    let hall =
        mesh_of(&Outline::new(block(0.0, 0.0, 20.0, 6.0)).with_hole(block(9.0, 1.0, 11.0, 5.0)));
    let path = |radius| {
        hall.for_radius(radius)?
            .path(vec2(3.0, 3.0), vec2(17.0, 3.0))
    };
    assert_eq!(path(0.6), Err(NavError::NotConnected));
    assert_eq!(path(100.0), Err(NavError::StartOutside));
}

#[test]
fn bad_radii_and_obstacles_are_refused() {
    for radius in [-1.0, f32::NAN, f32::INFINITY] {
        assert!(matches!(
            pillared_room().for_radius(radius),
            Err(NavError::InvalidRadius(_))
        ));
    }
    let obstacle = Outline::new([Vec2::ZERO, Vec2::X, Vec2::NAN]);
    assert!(matches!(
        pillared_room().with_obstacles([&obstacle]),
        Err(NavError::Outline(_))
    ));
}

#[test]
fn a_radius_is_built_once_until_it_is_forgotten() {
    let (radii, room) = (crate::navigation::radii::Radii::default(), pillared_room());
    let is_built = |radius| {
        let mut built = false;
        let build = || {
            built = true;
            Ok(room.clone())
        };
        radii.get_or_build(radius, build).unwrap();
        built
    };
    for other in 2..40 {
        assert_eq!(is_built(1.0), other == 2);
        assert!(is_built(other as f32));
    }
    assert!(is_built(2.0));
}

#[test]
fn obstacles_may_overlap_and_cross_the_outer_wall() {
    let room = mesh_of(&Outline::new(block(0.0, 0.0, 10.0, 10.0)));
    let [low, middle, high] = [(-3.0, 4.0), (3.0, 7.0), (6.0, 13.0)]
        .map(|(bottom, top)| Outline::new(block(4.0, bottom, 6.0, top)));
    let (start, goal) = (vec2(1.0, 3.0), vec2(9.0, 3.0));
    let narrowed = room.with_obstacles([&low, &middle]).unwrap();
    assert_eq!(narrowed.path(start, goal).unwrap().length(), 12.0);
    let closed = narrowed.with_obstacles([&high]).unwrap();
    assert_eq!(closed.path(start, goal), Err(NavError::NotConnected));
    assert_eq!(
        closed.for_radius(0.5).unwrap().path(start, goal),
        Err(NavError::NotConnected)
    );
    assert_eq!(room.path(start, goal).unwrap().length(), 8.0);
}

#[test]
fn paths_keep_their_clearance_from_walls_and_obstacles() {
    let mut bent = 0;
    for_random_levels(80, |rng, level, mesh, seed| {
        let (unit, place) = (unit(level), random_point(rng, level));
        let obstacle = Outline::new(ring(&[[-2.0, -1.0], [3.0, 0.0], [0.0, 4.0]]))
            .map_points(|point| place + point * unit);
        let radius = unit * (0.1 + rng.f32());
        let mesh = mesh
            .with_obstacles([&obstacle])
            .unwrap()
            .for_radius(radius)
            .unwrap();
        let walls = [walls_of(level), walls_of(&obstacle.triangulate().unwrap())].concat();
        for _ in 0..10 {
            let Ok(path) = mesh.path_toward(random_point(rng, level), random_point(rng, level))
            else {
                continue;
            };
            bent += usize::from(path.points().len() > 2);
            for leg in path.points().windows(2) {
                for &[a, b] in &walls {
                    let gaps = [(a, [leg[0], leg[1]]), (leg[0], [a, b]), (leg[1], [a, b])];
                    let gap = gaps
                        .map(|(point, segment)| distance_to_segment(point, segment))
                        .into_iter()
                        .fold(f64::INFINITY, f64::min);
                    // Where two shrunk walls cross, the corner is rounded to `f32`.
                    let rounding = 2.0 * f32::EPSILON * a.abs().max(b.abs()).max_element();
                    assert!(
                        gap >= f64::from(radius - rounding),
                        "seed {seed}: {gap} < {radius}"
                    );
                    assert!(!cross_properly(a, b, leg[0], leg[1]), "seed {seed}");
                }
            }
        }
    });
    assert!(bent > 100, "the levels are too easy: {bent} bent");
}

#[test]
fn a_path_among_obstacles_names_triangles_of_the_level() {
    let mut checked = 0;
    for_random_levels(80, |rng, level, mesh, seed| {
        let obstacle = Outline::new([(); 3].map(|()| random_point(rng, level)));
        let carved = mesh.with_obstacles([&obstacle]).unwrap();
        for _ in 0..10 {
            let Ok(path) = carved.path_toward(random_point(rng, level), random_point(rng, level))
            else {
                continue;
            };
            let strip = path.triangles();
            checked += 1;
            assert!(
                strip
                    .windows(2)
                    .all(|pair| level.neighbors(pair[0]).contains(&Some(pair[1]))),
                "seed {seed}"
            );
            let ends = [
                (path.points().first(), strip.first()),
                (path.points().last(), strip.last()),
            ];
            for (point, triangle) in ends {
                let [a, b, c] = level.corners(*triangle.unwrap());
                assert!(
                    in_triangle(a, b, c, mesh.nearest_point(*point.unwrap()).unwrap()),
                    "seed {seed}"
                );
            }
        }
    });
    assert!(checked > 600, "only {checked} paths were found");
}

#[test]
fn distant_and_vast_obstacles_do_not_blur_the_level() {
    let room = mesh_of(&Outline::new(block(0.1, 0.1, 9.9, 9.9)));
    let [distant, vast] =
        [block(1e20, 1e20, 2e20, 2e20), block(8.0, -1e6, 1e6, 1e6)].map(Outline::new);
    let bounds = room
        .with_obstacles([&distant, &vast])
        .unwrap()
        .outline()
        .bounds()
        .unwrap();
    assert!(bounds.min.abs_diff_eq(vec2(0.1, 0.1), 1e-5), "{bounds:?}");
    assert!(bounds.max.abs_diff_eq(vec2(8.0, 9.9), 1e-5), "{bounds:?}");
}

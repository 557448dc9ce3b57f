use bevy_math::{Dir2, Vec2, vec2};

use super::oracle::{distance_to_segment, walls_of};
use super::{for_random_levels, mesh_of, pillared_room, random_point, touching_rooms};
use crate::compat::Ray2d;
use crate::outline::Outline;
use crate::testing::ring;
use crate::triangulation::Triangulation;

/// A few steps of `f32` at the level's scale.
fn rounding(level: &Triangulation) -> f64 {
    let farthest = level
        .vertices()
        .iter()
        .map(|point| point.abs().max_element())
        .fold(0.0, f32::max);
    f64::from(16.0 * f32::EPSILON * farthest)
}

#[test]
fn a_ray_reports_the_place_normal_and_distance_of_its_hit() {
    let ray = Ray2d::new(vec2(1.0, 3.0), Dir2::X);
    let hit = pillared_room().raycast(ray, f32::INFINITY).unwrap();
    assert_eq!(
        (hit.point, hit.normal, hit.distance),
        (vec2(4.0, 3.0), Dir2::NEG_X, 3.0)
    );
    assert_eq!(pillared_room().raycast(ray, 2.9), None);
}

#[test]
fn a_ray_passes_the_wall_that_it_grazes() {
    let hit = pillared_room()
        .raycast(Ray2d::new(vec2(1.0, 6.0), Dir2::X), 100.0)
        .unwrap();
    assert_eq!(hit.point, vec2(10.0, 6.0));
}

#[test]
fn a_ray_along_a_wall_hits_the_wall_ahead() {
    let hit = pillared_room()
        .raycast(Ray2d::new(vec2(1.0, 0.0), Dir2::X), 100.0)
        .unwrap();
    assert_eq!((hit.point, hit.normal), (vec2(10.0, 0.0), Dir2::NEG_X));
}

#[test]
fn a_ray_from_inside_a_wall_hits_at_once() {
    let hit = pillared_room()
        .raycast(Ray2d::new(vec2(5.0, 3.0), Dir2::Y), 100.0)
        .unwrap();
    assert_eq!(
        (hit.point, hit.normal, hit.distance),
        (vec2(5.0, 3.0), Dir2::NEG_Y, 0.0)
    );
}

#[test]
fn nothing_passes_a_point_where_walls_touch() {
    let (rooms, start) = (touching_rooms(), vec2(1.0, 1.0));
    assert!(!rooms.line_of_sight(start, vec2(3.0, 3.0)));
    assert!(!rooms.is_walkable(&[start, vec2(2.0, 2.0), vec2(3.0, 3.0)]));
    let hit = rooms
        .raycast(Ray2d::new(start, Dir2::NORTH_EAST), f32::INFINITY)
        .unwrap();
    assert!(hit.point.abs_diff_eq(vec2(2.0, 2.0), 1e-6));
    for push in [vec2(1.0, 1.0), vec2(0.5, 0.25), vec2(0.3, 7.0)] {
        let end = (0..10).fold(start, |at, _| rooms.slide(at, push));
        assert!(end.abs_diff_eq(vec2(2.0, 2.0), 1e-5), "{end}");
    }
}

#[test]
fn a_slide_keeps_the_motion_along_the_wall() {
    assert_eq!(
        pillared_room().slide(vec2(3.0, 2.0), vec2(2.0, 2.0)),
        vec2(4.0, 4.0)
    );
    assert_eq!(
        pillared_room().slide(vec2(3.0, 2.0), vec2(2.0, 0.0)),
        vec2(4.0, 2.0)
    );
}

#[test]
fn a_slide_resumes_its_course_past_the_end_of_a_wall() {
    assert_eq!(
        pillared_room().slide(vec2(3.0, 4.0), vec2(4.0, 4.0)),
        vec2(6.0, 8.0)
    );
}

#[test]
fn a_slide_stops_in_a_corner() {
    assert_eq!(
        pillared_room().slide(vec2(8.0, 9.0), vec2(1e30, 1e30)),
        vec2(10.0, 10.0)
    );
}

#[test]
fn small_slides_do_not_stick_to_a_slanted_wall() {
    let ramp = mesh_of(&Outline::new(ring(&[
        [0.0, 0.0],
        [35.0, 15.0],
        [70.0, 30.0],
        [0.0, 30.0],
    ])));
    let end = (0..1000).fold(vec2(7.0, 3.0), |at, _| ramp.slide(at, vec2(0.058, 0.0)));
    assert!(end.abs_diff_eq(vec2(56.0, 24.0), 0.01), "{end}");
}

#[test]
fn queries_without_an_answer_say_so() {
    let (room, nothing, point) = (pillared_room(), mesh_of(&Outline::default()), Vec2::ONE);
    assert_eq!(
        (room.nearest_point(Vec2::NAN), nothing.nearest_point(point)),
        (None, None)
    );
    assert_eq!(
        (room.slide(point, Vec2::NAN), nothing.slide(point, Vec2::X)),
        (point, point)
    );
    assert!(!room.line_of_sight(point, Vec2::NAN) && !nothing.line_of_sight(point, point));
    assert_eq!(
        room.raycast(Ray2d::new(Vec2::NAN, Dir2::X), 1.0)
            .unwrap()
            .distance,
        0.0
    );
}

#[test]
fn the_nearest_point_is_walkable_and_as_near_as_any_wall() {
    for_random_levels(200, |rng, level, mesh, seed| {
        let walls = walls_of(level);
        for _ in 0..if walls.is_empty() { 0 } else { 40 } {
            let point = random_point(rng, level);
            let nearest = mesh.nearest_point(point).unwrap();
            assert!(mesh.contains(nearest), "seed {seed}");
            if mesh.contains(point) {
                assert_eq!(nearest, point, "seed {seed}");
                continue;
            }
            let least = walls
                .iter()
                .map(|&wall| distance_to_segment(point, wall))
                .fold(f64::INFINITY, f64::min);
            let excess = nearest.as_dvec2().distance(point.as_dvec2()) - least;
            assert!(
                excess <= rounding(level),
                "seed {seed}, {point}: {nearest} is {excess} too far"
            );
        }
    });
}

#[test]
fn a_ray_stops_at_the_first_wall_it_crosses() {
    for_random_levels(200, |rng, level, mesh, seed| {
        let walls = walls_of(level);
        for _ in 0..20 {
            let origin = random_point(rng, level);
            if !mesh.contains(origin)
                || walls
                    .iter()
                    .any(|&wall| distance_to_segment(origin, wall) <= rounding(level))
            {
                continue;
            }
            let direction = Dir2::new(Vec2::from_angle(rng.f32() * 7.0)).unwrap();
            let crossings = walls.iter().filter_map(|&[a, b]| {
                let (offset, span) = (
                    a.as_dvec2() - origin.as_dvec2(),
                    b.as_dvec2() - a.as_dvec2(),
                );
                let [distance, along] = [span, direction.as_dvec2()]
                    .map(|v| offset.perp_dot(v) / direction.as_dvec2().perp_dot(span));
                (distance > 0.0 && (0.0..=1.0).contains(&along))
                    .then_some((distance, span.perp().normalize().as_vec2()))
            });
            let (distance, normal) = crossings.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
            let hit = mesh
                .raycast(Ray2d::new(origin, direction), f32::INFINITY)
                .unwrap();
            assert!(
                (f64::from(hit.distance) - distance).abs() <= rounding(level),
                "seed {seed}"
            );
            assert!(
                hit.normal.abs_diff_eq(normal, 1e-6) && mesh.contains(hit.point),
                "seed {seed}"
            );
        }
    });
}

#[test]
fn a_slide_never_gets_further_than_a_walk_would() {
    for_random_levels(200, |rng, level, mesh, seed| {
        let Some(mut at) = mesh.nearest_point(random_point(rng, level)) else {
            return;
        };
        for _ in 0..40 {
            let motion = (random_point(rng, level) - at) * [1.0, 0.25][rng.usize(..2)];
            let end = mesh.slide(at, motion);
            let walk = mesh
                .path(at, end)
                .unwrap_or_else(|error| panic!("seed {seed}: {error}"));
            assert!(
                f64::from(walk.length()) <= motion.as_dvec2().length() + rounding(level),
                "seed {seed}, {at} by {motion}"
            );
            at = end;
        }
    });
}

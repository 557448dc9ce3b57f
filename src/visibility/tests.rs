use std::f32::consts::{FRAC_PI_2, PI, TAU};

use bevy_math::Vec2;
use fastrand::Rng;

use super::{Coverage, SightError, View, VisibilityPolygon};
use crate::dual::DualTree;
use crate::outline::{FillRule, Outline, ring_edges};
use crate::predicates::{cross_properly, on_segment, orient};
use crate::testing::{exact_copies, ring, simple_ring, square, tile_level};

/// A level, and sight in it by testing a segment against every wall.
pub(crate) struct Level {
    pub outline: Outline,
    pub dual: DualTree,
}

impl Level {
    pub(crate) fn new(outline: Outline) -> Self {
        let dual = DualTree::new(&outline.triangulate().unwrap());
        Self { outline, dual }
    }

    /// Tile levels, with their holes and collinear and touching walls, or jagged simple ones.
    pub(crate) fn random(rng: &mut Rng, side: usize) -> Self {
        loop {
            let level = Self::new(match rng.u8(..3) {
                0 => Outline::new(simple_ring(rng, 4 * side, 2 * side as i32)),
                _ => tile_level(rng, side),
            });
            if !level.dual.is_empty() {
                return level;
            }
        }
    }

    pub(crate) fn walls(&self) -> impl Iterator<Item = (Vec2, Vec2)> {
        self.outline.rings.iter().flat_map(|ring| ring_edges(ring))
    }

    pub(crate) fn random_point(&self, rng: &mut Rng) -> Vec2 {
        let [a, b, c] = self
            .dual
            .triangulation()
            .corners(rng.usize(..self.dual.len()));
        let [u, v, w] = [(); 3].map(|()| 0.01 + rng.f32().powi(2));
        (a * u + b * v + c * w) / (u + v + w)
    }

    /// Inside, on a vertex, on a wall, or in line with two vertices.
    fn random_eye(&self, rng: &mut Rng) -> Vec2 {
        let [a, b, c] = self
            .dual
            .triangulation()
            .corners(rng.usize(..self.dual.len()));
        let choices = [
            self.random_point(rng),
            a,
            a.midpoint(b),
            a.midpoint(b).midpoint(c),
        ];
        choices[rng.usize(..4)]
    }

    fn random_view(&self, rng: &mut Rng) -> View {
        let mut view = View::new(self.random_eye(rng));
        if rng.u8(..3) == 0 {
            view = view.with_range(rng.u8(1..12) as f32 / 2.0);
        }
        if rng.u8(..3) == 0 {
            let facing = [Vec2::X, Vec2::NEG_ONE, Vec2::from_angle(rng.f32() * TAU)];
            let angle = [FRAC_PI_2, PI, TAU.next_down(), rng.f32() * TAU];
            view = view.with_cone(facing[rng.usize(..3)], angle[rng.usize(..4)]);
        }
        view
    }

    /// Whether a point on the floor is seen, unless it is on the very edge of sight.
    pub(crate) fn sees(&self, view: View, point: Vec2) -> Option<bool> {
        let offset = point - view.eye;
        let reach = offset.length() / view.range.unwrap_or(f32::INFINITY);
        let turn = view.facing.angle_to(offset).abs() - view.angle / 2.0;
        let grazed = |corner| corner != view.eye && on_segment(view.eye, point, corner);
        let unsure = (0.9996..1.0001).contains(&reach) || turn.abs() < 1e-3;
        let blocked = || {
            self.walls()
                .any(|(a, b)| cross_properly(view.eye, point, a, b))
        };
        (!unsure && !self.outline.points().any(grazed))
            .then(|| reach < 1.0 && turn < 0.0 && !blocked())
    }

    pub(crate) fn any_sees(&self, views: &[View], point: Vec2) -> Option<bool> {
        let answers: Vec<_> = views.iter().map(|&view| self.sees(view, point)).collect();
        let seen = answers.contains(&Some(true));
        (seen || !answers.contains(&None)).then_some(seen)
    }
}

fn room_with_pillar() -> Level {
    Level::new(Outline::new(square(0.0, 0.0, 8.0)).with_hole(square(3.0, 3.0, 2.0)))
}

/// Two unit squares that touch at (1, 1).
pub(crate) fn touching_rooms() -> Level {
    let rooms = Outline::from_rings([square(0.0, 0.0, 1.0), square(1.0, 1.0, 1.0)]);
    Level::new(rooms.with_fill_rule(FillRule::EvenOdd))
}

#[track_caller]
fn assert_near(found: f32, expected: f32) {
    assert!(
        (found - expected).abs() <= 1e-4 * expected.max(1.0),
        "{found} is not {expected}"
    );
}

#[test]
fn sight_agrees_with_testing_segments_against_every_wall() {
    let mut rng = Rng::with_seed(1);
    let mut counts = [0, 0];
    for _ in 0..150 {
        let level = Level::random(&mut rng, 6);
        for _ in 0..12 {
            let view = level.random_view(&mut rng);
            let polygon = VisibilityPolygon::new(&level.dual, view).unwrap();
            let outline = polygon.outline();
            assert_near(outline.triangulate().unwrap().area(), polygon.area());
            for _ in 0..25 {
                let point = level.random_point(&mut rng);
                let Some(seen) = level.sees(view, point) else {
                    continue;
                };
                counts[usize::from(seen)] += 1;
                let answers = (polygon.contains(point), outline.contains(point));
                assert_eq!(
                    answers,
                    (seen, seen),
                    "{view:?} {point} {:?}",
                    level.outline
                );
            }
        }
    }
    assert!(counts[0] > 5_000 && counts[1] > 5_000, "{counts:?}");
}

#[test]
fn the_mesh_is_a_counter_clockwise_fan() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..300 {
        let level = Level::random(&mut rng, 5);
        let view = level.random_view(&mut rng);
        let polygon = VisibilityPolygon::new(&level.dual, view).unwrap();
        for triangle in polygon.triangles() {
            let [a, b, c] = triangle.map(|vertex| polygon.vertices()[vertex as usize]);
            assert!(a == view.eye && orient(a, b, c) > 0.0);
        }
    }
}

#[test]
fn a_pillar_casts_a_shadow() {
    let polygon = VisibilityPolygon::new(&room_with_pillar().dual, Vec2::new(1.0, 4.0)).unwrap();
    let corners = [
        [8., 7.5],
        [8., 8.],
        [0., 8.],
        [0., 0.],
        [8., 0.],
        [8., 0.5],
        [3., 3.],
        [3., 5.],
    ];
    let mut found = polygon.outline().rings.remove(0);
    let first = found.iter().position(|&point| point == Vec2::new(8.0, 7.5));
    found.rotate_left(first.unwrap());
    assert_eq!(found, ring(&corners));
    assert_eq!(polygon.area(), 64.0 - 22.5);
}

#[test]
fn range_and_cone_cut_a_slice_of_a_disc() {
    let hall = Level::new(Outline::new(square(-1e6, -1e6, 2e6)));
    for angle in [0.01, 1.0, PI, 5.0, TAU] {
        let view = View::new(Vec2::ONE)
            .with_range(10.0)
            .with_cone(Vec2::new(-3.0, 1.0), angle);
        let share = VisibilityPolygon::new(&hall.dual, view).unwrap().area() / (50.0 * angle);
        assert!((0.9993..1.0).contains(&share), "{angle}: {share}");
    }
}

#[test]
fn sight_does_not_pass_where_walls_touch() {
    let polygon = VisibilityPolygon::new(&touching_rooms().dual, Vec2::splat(0.5)).unwrap();
    assert_eq!(polygon.area(), 1.0);
    assert!(polygon.contains(Vec2::ONE) && !polygon.contains(Vec2::splat(1.5)));
}

#[test]
fn an_eye_where_walls_touch_sees_both_sides() {
    let level = touching_rooms();
    assert_eq!(
        VisibilityPolygon::new(&level.dual, Vec2::ONE)
            .unwrap()
            .area(),
        2.0
    );
    assert!(
        Coverage::new(&level.dual, [Vec2::ONE])
            .unwrap()
            .is_complete()
    );
}

#[test]
fn an_eye_rounded_into_a_slanted_wall_still_sees() {
    let corners = ring(&[[-70.3, -31.7], [91.1, 40.9], [-5.0, 77.7]]);
    let level = Level::new(Outline::new(corners.clone()));
    let mut rounded_in = 0;
    for step in 1..200 {
        let eye = corners[0].lerp(corners[1], step as f32 / 200.0);
        rounded_in += usize::from(level.dual.locate(eye).is_none());
        let polygon = VisibilityPolygon::new(&level.dual, eye).unwrap();
        assert_near(polygon.area(), level.dual.triangulation().area());
    }
    assert!(rounded_in > 20);
}

#[test]
fn no_range_or_no_angle_sees_nothing() {
    let level = room_with_pillar();
    let view = View::new(Vec2::ONE);
    for view in [view.with_range(0.0), view.with_cone(Vec2::X, 0.0)] {
        let polygon = VisibilityPolygon::new(&level.dual, view).unwrap();
        assert!(polygon.is_empty() && polygon.outline().rings.is_empty());
        assert_eq!(Coverage::new(&level.dual, [view]).unwrap().fraction(), 0.0);
    }
    assert!(!VisibilityPolygon::default().contains(Vec2::ZERO));
}

#[test]
fn unusable_views_are_refused_with_their_cause() {
    let level = room_with_pillar();
    let refusal = |view: View| VisibilityPolygon::new(&level.dual, view).unwrap_err();
    let view = View::new(Vec2::ONE);
    assert_eq!(
        refusal(Vec2::splat(4.0).into()).to_string(),
        "the eye at [4, 4] is not on the floor"
    );
    assert!(matches!(
        refusal(Vec2::NAN.into()),
        SightError::NotFinite { .. }
    ));
    for bad in [-1.0, f32::NAN] {
        assert!(matches!(
            refusal(view.with_range(bad)),
            SightError::BadRange { .. }
        ));
        assert!(matches!(
            refusal(view.with_cone(Vec2::X, bad)),
            SightError::BadCone { .. }
        ));
    }
    assert!(matches!(
        refusal(view.with_cone(Vec2::ZERO, 1.0)),
        SightError::BadCone { .. }
    ));
    assert!(Coverage::new(&level.dual, [Vec2::INFINITY]).is_err());
}

#[test]
fn the_work_follows_what_is_seen() {
    let zigzag = |x: i32, y: f32| Vec2::new(x as f32, (x % 2) as f32 * 2.0 + y);
    let steps = |length: i32| {
        let (floor, roof) = (
            (0..length).map(|x| zigzag(x, 0.0)),
            (0..length).map(|x| zigzag(x, 1.0)),
        );
        let level = Level::new(Outline::new(floor.chain(roof.rev())));
        let eye = super::Eye::new(&level.dual, zigzag(10, 0.5).into()).unwrap();
        eye.expand(|_| {})
    };
    assert_eq!(steps(20), steps(5_000));
}

#[test]
fn blind_spots_are_what_no_segment_reaches() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..300 {
        let level = Level::random(&mut rng, 6);
        let views: Vec<View> = (0..rng.usize(..8))
            .map(|_| level.random_view(&mut rng))
            .collect();
        let coverage = Coverage::new(&level.dual, views.iter().copied()).unwrap();
        for _ in 0..60 {
            let point = level.random_point(&mut rng);
            if let Some(seen) = level.any_sees(&views, point) {
                let blind = coverage.blind_spots().contains(point);
                assert_eq!(blind, !seen, "{views:?} {point} {:?}", level.outline);
            }
        }
        let lights = views
            .iter()
            .map(|&view| VisibilityPolygon::new(&level.dual, view).unwrap());
        let lights: Vec<Outline> = lights.map(|light| light.outline()).collect();
        let lit = Outline::union_of(&lights)
            .unwrap()
            .triangulate()
            .unwrap()
            .area();
        assert_near(coverage.fraction(), lit / level.dual.triangulation().area());
        assert_near(
            coverage.blind_spots().triangulate().unwrap().area(),
            coverage.blind_area(),
        );
    }
}

#[test]
fn a_blind_spot_is_one_ring_without_seams() {
    let level = room_with_pillar();
    let coverage = Coverage::new(&level.dual, [Vec2::new(1.0, 4.0), Vec2::new(4.0, 1.0)]).unwrap();
    let [spot] = &coverage.blind_spots().rings[..] else {
        panic!("{coverage:?}");
    };
    let corners = ring(&[[5.0, 3.0], [7.0, 7.0], [3.0, 5.0], [5.0, 5.0]]);
    let length = |ring: &[Vec2]| ring_edges(ring).map(|(a, b)| a.distance(b)).sum::<f32>();
    assert_near(length(spot), length(&corners));
}

#[test]
fn a_blind_spot_that_samples_would_miss_is_found() {
    let niche = [
        [0., 0.],
        [900., 0.],
        [900., 900.],
        [0.01, 900.],
        [0.01, 900.01],
        [0., 900.01],
    ];
    let level = Level::new(Outline::new(ring(&niche)));
    let coverage = Coverage::new(&level.dual, [Vec2::new(900.0, 0.0)]).unwrap();
    assert!(!coverage.is_complete() && coverage.fraction() < 1.0);
    assert!((coverage.blind_area() - 5e-5).abs() < 1e-6, "{coverage:?}");
}

#[test]
fn guards_off_the_floor_are_listed() {
    let guards = [
        Vec2::ZERO,
        Vec2::splat(4.0),
        Vec2::splat(8.0),
        Vec2::splat(-1e30),
    ];
    let coverage = Coverage::new(&room_with_pillar().dual, guards).unwrap();
    assert_eq!(coverage.outside(), [1, 3]);
    assert_eq!(
        Coverage::new(&DualTree::default(), guards)
            .unwrap()
            .fraction(),
        1.0
    );
}

#[test]
fn coverage_is_the_same_at_any_scale_and_place() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..40 {
        let level = Level::random(&mut rng, 5);
        let posts = [(); 3].map(|()| rng.usize(..level.outline.point_count()));
        let fraction = |level: &Level| {
            let guards = posts.map(|post| level.outline.points().nth(post).unwrap());
            Coverage::new(&level.dual, guards).unwrap().fraction()
        };
        for copy in exact_copies(&level.outline) {
            assert_near(fraction(&Level::new(copy)), fraction(&level));
        }
    }
}

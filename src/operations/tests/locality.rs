//! What an operation does not touch, it neither changes nor spends work on.

use bevy_math::Vec2;
use fastrand::Rng;

use super::*;
use crate::testing::builders::{block, disc};
use crate::testing::overlays::{check_pair, check_repair};

fn bits(outline: &Outline) -> Vec<[u32; 2]> {
    (outline.points().map(|p| p.to_array().map(f32::to_bits))).collect()
}

#[track_caller]
fn assert_has_points(result: &Outline, points: &[Vec2]) {
    let found = bits(result);
    for point in points {
        let wanted = point.to_array().map(f32::to_bits);
        assert!(found.contains(&wanted), "{point} is not in {result:?}");
    }
}

#[test]
fn untouched_points_keep_their_bits_however_near_zero() {
    let near = ring(&[[-3e-30, 7e-9], [-0.0, 1e-45], [1.1e-7, -2.3e-12]]);
    let far = ring(&[[9000.3, 17.1], [8000.7, 7000.9]]);
    // A short ring is overlaid whole, and a long one only near the bite.
    for extra in [0, 20, 400] {
        let back = (1..=extra).map(|i| far[1] * (1.0 - i as f32 / 401.0) + Vec2::Y * 50.0);
        let land = Outline::new(near.iter().chain(&far).copied().chain(back));
        // The bite crosses an edge that ends near zero.
        let bite = block(Vec2::new(0.001, -1.0), Vec2::new(3000.0, 1.5));
        let around = block(Vec2::splat(-0.3), Vec2::splat(1234.5));
        for result in [
            land.difference(&bite),
            land.union(&bite),
            bite.union(&land),
            Outline::union_of([&land, &bite]),
            Outline::union_of([&land.clone().with_fill_rule(FillRule::EvenOdd), &bite]),
            land.intersection(&around),
            around.difference(&land),
        ] {
            assert_has_points(&result.unwrap(), &near);
        }
    }
}

#[test]
fn collinear_points_are_kept() {
    let fence = Vec::from_iter((0..=20).map(|i| Vec2::new(3.0, 1.0) * i as f32));
    let field = Outline::new(fence.iter().copied().chain([Vec2::new(0.0, 50.0)]));
    let bite = Outline::new(square(-1.0, 45.0, 9.0));
    let all = Outline::new(square(-9.0, -9.0, 99.0));
    for result in [
        field.difference(&bite),
        field.union(&bite),
        field.union(&field),
        field.intersection(&all),
        all.difference(&field),
        Outline::union_of([&field, &bite]),
        field.offset(0.0),
    ] {
        assert_has_points(&result.unwrap(), &fence);
    }
    let [left, right] = [0.0, 2.0].map(|x| Outline::new(square(x, 0.0, 2.0)));
    assert_eq!(left.union(&right).unwrap().point_count(), 6);
}

#[test]
fn the_triangles_that_come_with_a_result_are_its_own_and_nothing_varies() {
    for_each_seed(40, |rng| {
        let [a, b] = [12, 5].map(|points| Outline::new(scribble(rng, points, 50)));
        let run = || {
            let union = Outline::union_of_cut([&a, &b]);
            [a.difference_cut(&b), a.offset_cut(-0.7), union].map(Result::unwrap)
        };
        for ((outline, mesh), (again, _)) in run().into_iter().zip(run()) {
            assert_eq!(bits(&outline), bits(&again));
            assert_eq!(mesh, outline.triangulate().unwrap());
        }
    });
}

/// A band with two rough sides, 10 wide and this long, and a row of holes.
fn shaft(rng: &mut Rng, length: usize) -> Outline {
    let mut side = |x: f32| Vec::from_iter((0..length).map(|y| Vec2::new(x + rng.f32(), y as f32)));
    let walls = side(10.0).into_iter().chain(side(0.0).into_iter().rev());
    let holes = (1..length / 10).map(|i| square(5.0, 10.0 * i as f32, 1.0));
    holes.fold(Outline::new(walls), Outline::with_hole)
}

#[test]
fn a_blast_or_a_twist_costs_what_it_touches() {
    let upright = shaft(&mut Rng::with_seed(1), 5000);
    for turn in [Vec2::X, Vec2::Y, Vec2::new(0.6, -0.8)] {
        for rule in [FillRule::OuterLessHoles, FillRule::EvenOdd] {
            let level = upright.map_points(|p| turn.rotate(p)).with_fill_rule(rule);
            let blast = disc(turn.rotate(Vec2::new(9.0, 2500.0)), 4.0, 24);
            let mut twisted = level.clone();
            twisted.rings[0].swap(1234, 1235);
            twisted.rings[0].swap(1235, 1236);
            Outline::take_overlay_steps();
            let carved = level.difference(&blast).unwrap();
            let filled = blast.union(&level).unwrap();
            let shared = level.intersection(&blast).unwrap();
            assert!(twisted.triangulate().unwrap().repaired().is_some());
            let steps = Outline::take_overlay_steps();
            assert!((100..600).contains(&steps), "{steps} steps");

            let [level, blast, carved, filled, shared] =
                [level, blast, carved, filled, shared].map(|o| o.triangulate().unwrap().area());
            assert!(shared > 20.0 && (level - shared - carved).abs() < 0.02);
            assert!((carved + blast - filled).abs() < 0.02);
        }
    }
}

#[test]
fn defects_out_of_a_blasts_reach_are_still_mended() {
    for_each_seed(60, |rng| {
        let length = [30, 130][rng.usize(..2)];
        let mut level = shaft(rng, length).with_fill_rule(FILL_RULES[rng.usize(..3)]);
        for _ in 0..rng.usize(..3) {
            let corner = Vec2::new(rng.i32(-4..14) as f32, rng.i32(0..length as i32) as f32);
            let mut stray = scribble(rng, 4, 3);
            stray.iter_mut().for_each(|point| *point += corner);
            level.rings.push(stray);
        }
        if rng.bool() {
            level = level.map_points(|p| Vec2::new(p.y, p.x));
        }
        check_repair(&level);
        let blast = disc(level.rings[0][rng.usize(..2 * length)], 3.0, 7);
        check_pair(&[level, blast], rng.usize(..4));
    });
}

#[test]
fn ten_thousand_blasts_wear_nothing_away() {
    let mut rng = Rng::with_seed(4);
    let shore = ring(&[
        [1e-9, 3e-7],
        [0.3, -0.01],
        [100.7, 0.9],
        [99.3, 50.1],
        [0.7, 49.9],
    ]);
    let mut ground = Outline::new(shore.clone());
    for blast in 0..10_000 {
        let centre = Vec2::new(30.0 + 20.0 * rng.f32(), 40.0 + 15.0 * rng.f32());
        let operation = [Outline::difference, Outline::union][blast % 2];
        ground = operation(&ground, &disc(centre, 4.0, 6)).unwrap();
    }
    assert_has_points(&ground, &shore);
    let out_of_reach = block(Vec2::new(60.0, -5.0), Vec2::new(50.0, 40.0));
    let [before, after] = [Outline::new(shore), ground].map(|g| g.intersection(&out_of_reach));
    let [before, after] = [before, after].map(|part| area(&part.unwrap()));
    assert_eq!(before, after);
}

//! Judges guards by sampling. It shares nothing with the solvers: a point is seen if the segment to
//! it crosses no wall of the outline.

use bevy_math::Vec2;
use fastrand::Rng;

use crate::visibility::View;
use crate::visibility::tests::Level;

/// Points spread evenly over the floor, found by trying points of its bounding box.
pub(super) fn even_points(level: &Level, count: usize, rng: &mut Rng) -> Vec<Vec2> {
    let bounds = level.outline.bounds().unwrap();
    let anywhere = || bounds.min + bounds.size() * Vec2::new(rng.f32(), rng.f32());
    let inside = std::iter::repeat_with(anywhere).filter(|&point| level.outline.contains(point));
    inside.take(count).collect()
}

/// The points that no view sees. It fails if it cannot judge nearly all of them.
#[track_caller]
pub(super) fn unseen(level: &Level, views: &[View], points: &[Vec2]) -> Vec<Vec2> {
    let verdicts = points
        .iter()
        .filter_map(|&point| Some((point, level.any_sees(views, point)?)));
    let verdicts: Vec<(Vec2, bool)> = verdicts.collect();
    let (judged, all) = (verdicts.len(), points.len());
    assert!(
        judged > 0 && judged >= all * 95 / 100,
        "the oracle judged {judged} of {all} points"
    );
    let dark = verdicts.into_iter().filter(|&(_, is_seen)| !is_seen);
    dark.map(|(point, _)| point).collect()
}

/// Checks a claimed share against that of the points, to within four standard deviations.
#[track_caller]
pub(super) fn assert_share(level: &Level, views: &[View], points: &[Vec2], claimed: f32) {
    let count = points.len() as f32;
    let sampled = 1.0 - unseen(level, views, points).len() as f32 / count;
    let tolerance = 4.0 * (claimed * (1.0 - claimed) / count).sqrt() + 3.0 / count;
    assert!(
        (sampled - claimed).abs() <= tolerance,
        "{claimed} was claimed and {sampled} sampled"
    );
}

/// The distance from a point to the nearest wall.
pub(super) fn clearance(level: &Level, point: Vec2) -> f32 {
    let distance = |(a, b): (Vec2, Vec2)| {
        let share = ((point - a).dot(b - a) / a.distance_squared(b)).clamp(0.0, 1.0);
        point.distance(a.lerp(b, share))
    };
    level.walls().map(distance).fold(f32::INFINITY, f32::min)
}

#[test]
fn the_oracle_finds_the_shadows_of_a_pillar_a_cone_and_a_range() {
    use crate::{outline::Outline, testing::square};
    let level = Level::new(Outline::new(square(0.0, 0.0, 8.0)).with_hole(square(3.0, 3.0, 2.0)));
    let eye = View::new(Vec2::new(1.0, 4.0));
    let [behind, beside, far] = [[7.0, 4.1], [1.1, 6.0], [6.0, 7.5]].map(Vec2::from);
    let missed = |view| unseen(&level, &[view], &[behind, beside, far]);
    assert_eq!(missed(eye), [behind]);
    assert_eq!(missed(eye.with_cone(Vec2::X, 2.0)), [behind, beside]);
    assert_eq!(missed(eye.with_range(3.0)), [behind, far]);
}

//! Hiding, and fog of war.

use bevy_math::{Rect, UVec2, Vec2};
use fastrand::Rng;

use super::oracle::{even_points, unseen};
use super::pillared_hall;
use crate::guards::{FogOfWar, nearest_hidden};
use crate::navigation::NavMesh;
use crate::outline::Outline;
use crate::testing::square;
use crate::visibility::tests::Level;
use crate::visibility::{View, VisibilityPolygon};

fn sight(level: &Level, views: &[View]) -> Vec<VisibilityPolygon> {
    views
        .iter()
        .map(|&view| VisibilityPolygon::new(&level.dual, view).unwrap())
        .collect()
}

#[test]
fn no_sampled_hiding_place_is_nearer_than_the_one_found() {
    let mut rng = Rng::with_seed(1);
    let mut walks = 0;
    for round in 0..120 {
        let level = if round % 2 == 0 {
            Level::random(&mut rng, 6)
        } else {
            pillared_hall(&mut rng, 3)
        };
        let nav = NavMesh::new(level.dual.triangulation());
        let from = level.random_point(&mut rng);
        let mut views = [
            from,
            level.random_point(&mut rng),
            level.random_point(&mut rng),
        ]
        .map(View::new);
        views[1] = views[1]
            .with_range(4.0)
            .with_cone(Vec2::from_angle(7.0 * rng.f32()), 2.0);
        let found = nearest_hidden(&nav, from, &sight(&level, &views), 0.0).unwrap();
        let hidden = unseen(&level, &views, &even_points(&level, 300, &mut rng));
        let lengths = hidden
            .into_iter()
            .filter_map(|point| Some(nav.path(from, point).ok()?.length()));
        let sampled = lengths.fold(f32::INFINITY, f32::min);
        assert!(found.as_ref().map_or(f32::INFINITY, |path| path.length()) <= sampled + 1e-3);
        if let Some(points) = found.as_ref().map(|path| path.points()) {
            assert!(points[0] == from && nav.is_walkable(points));
            if let Some(is_seen) = level.any_sees(&views, points[points.len() - 1]) {
                assert!(!is_seen, "{points:?} {views:?} {:?}", level.outline);
                walks += 1;
            }
        }
    }
    assert!(walks >= 80, "{walks}");
}

#[test]
fn a_body_hides_by_its_margin_or_not_at_all() {
    let room = Level::new(Outline::new(square(0.0, 0.0, 20.0)));
    let nav = NavMesh::new(room.dual.triangulation())
        .for_radius(0.5)
        .unwrap();
    let lamp = View::new(Vec2::splat(10.0));
    let escape = |view: View, x: f32| {
        let found = nearest_hidden(&nav, Vec2::new(x, 10.0), &sight(&room, &[view]), 0.5);
        found.unwrap().map(|path| path.length())
    };
    assert!((escape(lamp.with_range(4.0), 11.0).unwrap() - 3.5).abs() < 0.01);
    assert_eq!(escape(lamp.with_range(4.0), 16.0), Some(0.0));
    assert_eq!(escape(lamp, 11.0), None);
    assert!(nearest_hidden(&nav, Vec2::NAN, [], 0.5).is_err());
    assert!(nearest_hidden(&nav, Vec2::ONE, [], -1.0).is_err());
}

#[test]
fn fog_remembers_just_what_the_oracle_saw() {
    let mut rng = Rng::with_seed(2);
    let level = pillared_hall(&mut rng, 3);
    // The grid leaves some of the level out on two sides.
    let mut fog = FogOfWar::new(Rect::new(1.03, -1.01, 15.0, 12.0), 0.25).unwrap();
    let (mut so_far, mut checked) = (Vec::new(), [0; 3]);
    for _ in 0..6 {
        let now = [2.0, 7.0].map(|angle| {
            View::new(level.random_point(&mut rng))
                .with_range(5.0)
                .with_cone(Vec2::ONE, angle)
        });
        so_far.extend(now);
        let before = fog.cells().to_vec();
        let changed = fog.update(&sight(&level, &now)).unwrap();
        for (index, &value) in (0..).zip(fog.cells()) {
            let cell = UVec2::new(index % fog.size().x, index / fog.size().x);
            assert!(
                value == before[index as usize]
                    || (changed.contains(cell) && cell.cmplt(changed.max).all())
            );
            let centre = fog.bounds().min + 0.25 * (cell.as_vec2() + 0.5);
            if let [Some(is_seen), Some(was_seen)] =
                [&now[..], &so_far].map(|views| level.any_sees(views, centre))
            {
                assert_eq!(
                    (fog.is_in_sight(centre), fog.is_explored(centre)),
                    (is_seen, was_seen)
                );
                checked[usize::from(is_seen) + usize::from(was_seen)] += 1;
            }
        }
        assert_eq!(fog.update(&sight(&level, &now)), None);
    }
    assert!(checked.iter().all(|&count| count > 1000), "{checked:?}");
    let explored = fog
        .cells()
        .iter()
        .filter(|&&cell| cell != FogOfWar::UNEXPLORED)
        .count();
    assert_eq!(fog.explored_area(), explored as f32 / 16.0);

    let mut loaded = FogOfWar::new(fog.bounds(), 0.25).unwrap();
    assert!(loaded.restore(&[0]).is_err());
    loaded.restore(fog.cells()).unwrap();
    fog.update([]);
    assert_eq!(loaded.cells(), fog.cells());
    assert!(!fog.is_explored(Vec2::NAN) && !fog.is_explored(Vec2::splat(-50.0)));
}

#[test]
fn unusable_fog_is_refused() {
    let bounds = Rect::new(0.0, 0.0, 100.0, 100.0);
    for size in [0.0, -1.0, f32::NAN, 1e-4] {
        assert!(
            FogOfWar::new(bounds, size)
                .unwrap_err()
                .to_string()
                .contains("cell size")
        );
    }
    assert!(FogOfWar::new(Rect::EMPTY, 1.0).is_err());
}

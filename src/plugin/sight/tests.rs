use std::f32::consts::FRAC_PI_2;
use std::time::Duration;

use bevy::prelude::*;

use super::job::SolverJob;
use super::{GuardMethod, Guarded, Guards, Viewer};
use crate::dual::DualTree;
use crate::guards::tests::{comb, pillared_hall};
use crate::outline::Outline;
use crate::plugin::testing::{edit, headless_app, spawn};
use crate::plugin::{MeshPlane, TriangulatedPolygon};
use crate::testing::square;
use crate::visibility::{Coverage, SightError, VisibilityPolygon};

pub(super) fn room() -> TriangulatedPolygon {
    Outline::new(square(0.0, 0.0, 8.0))
        .with_hole(square(3.0, 3.0, 2.0))
        .into()
}

/// A level that the solver does not finish.
fn endless() -> (TriangulatedPolygon, Guarded) {
    let hall = pillared_hall(&mut fastrand::Rng::with_seed(1), 12);
    (
        hall.outline.into(),
        Guarded::default().with_budget(u64::MAX),
    )
}

fn guards(app: &App, level: Entity) -> &Guards {
    app.world().get(level).unwrap()
}

fn run_until(app: &mut App, mut done: impl FnMut(&mut App) -> bool) {
    for _ in 0..30_000 {
        if done(app) {
            return;
        }
        std::thread::sleep(Duration::from_millis(1));
        app.update();
    }
    panic!("it never happened");
}

pub(super) fn finish(app: &mut App, level: Entity) -> &Guards {
    run_until(app, |app| guards(app, level).progress().is_none());
    guards(app, level)
}

#[test]
fn coloring_comes_at_once_and_the_fewest_follow() {
    let mut app = headless_app();
    let level = spawn(&mut app, (room(), Guarded::default()));
    let first = guards(&app, level);
    assert_eq!(first.positions(), first.coloring().guards());
    assert!(first.coverage().unwrap().is_complete() && !first.is_optimal());

    let last = finish(&mut app, level);
    assert_eq!(
        (
            last.positions().len(),
            last.lower_bound(),
            last.is_optimal()
        ),
        (2, Some(2), true)
    );
}

#[test]
fn an_edit_drops_the_answers_for_the_old_level() {
    let mut app = headless_app();
    let level = spawn(&mut app, endless());
    run_until(&mut app, |app| guards(app, level).placement.is_some());
    assert!(guards(&app, level).progress().is_some());
    let old_level = std::sync::Arc::downgrade(&guards(&app, level).level);

    edit(&mut app, level, |polygon| polygon.outline = comb(5).outline);
    run_until(&mut app, |app| {
        let positions = guards(app, level).positions();
        let coverage = Coverage::new(app.world().get::<DualTree>(level).unwrap(), positions);
        assert!(positions.len() == 5 && coverage.unwrap().is_complete());
        // The old solver lets go of its level as it ends.
        old_level.strong_count() == 0 && guards(app, level).is_optimal()
    });
}

#[test]
fn writing_the_same_values_does_not_restart_the_solver() {
    let mut app = headless_app();
    let level = spawn(&mut app, (room(), Guarded::default()));
    run_until(&mut app, |app| {
        app.world_mut()
            .get_mut::<Guarded>(level)
            .unwrap()
            .set_changed();
        app.world_mut()
            .get_mut::<TriangulatedPolygon>(level)
            .unwrap()
            .set_changed();
        guards(app, level).is_optimal()
    });
}

#[test]
fn many_levels_take_turns() {
    let mut app = headless_app();
    let levels = [(); 11].map(|()| app.world_mut().spawn((room(), Guarded::default())).id());
    app.update();
    assert_eq!(
        app.world_mut()
            .query::<&SolverJob>()
            .iter(app.world())
            .count(),
        4
    );
    for level in levels {
        assert!(finish(&mut app, level).is_optimal());
    }
}

#[test]
fn pinned_guards_alone_leave_blind_spots() {
    let mut app = headless_app();
    let pinned = [vec2(1.0, 4.0), vec2(4.0, 4.0)];
    let guarded = Guarded::default()
        .with_pinned(pinned)
        .with_method(GuardMethod::PinnedOnly);
    let level = spawn(&mut app, (room(), guarded));
    let found = guards(&app, level);
    assert_eq!((found.positions(), found.progress()), (&pinned[..], None));
    assert_eq!(found.coverage().unwrap().blind_area(), 18.5);

    app.world_mut().get_mut::<Guarded>(level).unwrap().method = GuardMethod::Fewest;
    app.update();
    let found = finish(&mut app, level);
    assert_eq!(found.positions()[..2], pinned);
    assert!(found.coverage().unwrap().is_complete());
    assert_eq!(found.coverage().unwrap().outside(), [1]);
}

#[test]
fn a_bad_range_gives_an_error_and_no_guards() {
    let mut app = headless_app();
    let level = spawn(&mut app, (room(), Guarded::default().with_range(-1.0)));
    let found = guards(&app, level);
    assert!(matches!(found.error(), Some(SightError::BadRange { .. })));
    assert!(
        found.positions().is_empty() && found.coverage().is_none() && found.progress().is_none()
    );
}

#[test]
fn guards_go_with_the_request_or_the_level_and_a_clone_gets_its_own() {
    let mut app = headless_app();
    let level = spawn(&mut app, (room(), Guarded::default()));
    let clone = app.world_mut().entity_mut(level).clone_and_spawn();
    app.world_mut().entity_mut(level).remove::<Guarded>();
    app.update();
    assert!(app.world().get::<Guards>(level).is_none());
    assert!(finish(&mut app, clone).is_optimal());

    app.world_mut()
        .entity_mut(clone)
        .remove::<TriangulatedPolygon>();
    app.update();
    assert!(app.world().get::<Guards>(clone).is_none());
}

fn seen(app: &App, viewer: Entity) -> &VisibilityPolygon {
    app.world().get(viewer).unwrap()
}

fn mesh_in_world(app: &App, viewer: Entity) -> Option<Vec<Vec3>> {
    let viewer = app.world().entity(viewer);
    let flat = viewer.get::<Mesh2d>().map(|mesh| &mesh.0);
    let handle = flat.or(viewer.get::<Mesh3d>().map(|mesh| &mesh.0))?;
    let mesh = app.world().resource::<Assets<Mesh>>().get(handle)?;
    let points = mesh
        .attribute(Mesh::ATTRIBUTE_POSITION)?
        .as_float3()?
        .iter();
    let transform = viewer.get::<GlobalTransform>()?;
    Some(
        points
            .map(|&point| transform.transform_point(point.into()))
            .collect(),
    )
}

fn move_to(app: &mut App, viewer: Entity, x: f32, y: f32) {
    app.world_mut()
        .get_mut::<Transform>(viewer)
        .unwrap()
        .translation = vec3(x, y, 0.0);
    app.update();
}

#[test]
fn a_view_follows_its_parent_and_the_walls_in_the_same_frame() {
    let mut app = headless_app();
    let level = app.world_mut().spawn(room()).id();
    let body = app
        .world_mut()
        .spawn(Transform::from_xyz(1.0, 4.0, 0.0))
        .id();
    let viewer = spawn(&mut app, (Viewer::new(level), ChildOf(body)));
    assert_eq!(seen(&app, viewer).area(), 41.5);

    move_to(&mut app, body, 3.0, 4.0);
    assert_eq!(seen(&app, viewer).area(), 24.0);
    assert!(
        mesh_in_world(&app, viewer)
            .unwrap()
            .iter()
            .all(|point| point.x <= 3.0)
    );

    edit(&mut app, level, |polygon| polygon.outline.rings.truncate(1));
    assert_eq!(seen(&app, viewer).area(), 64.0);
    assert!(
        mesh_in_world(&app, viewer)
            .unwrap()
            .contains(&vec3(8.0, 8.0, 0.0))
    );
    assert_eq!(app.world().resource::<Assets<Mesh>>().len(), 2);
}

#[test]
fn a_cone_faces_forward_on_a_moved_and_scaled_floor() {
    let mut app = headless_app();
    let floor = Transform::from_xyz(100.0, 5.0, 0.0).with_scale(Vec3::splat(2.0));
    let level = app
        .world_mut()
        .spawn((room().with_plane(MeshPlane::Xz), floor))
        .id();
    let eye = Transform::from_xyz(104.0, 6.0, -8.0).looking_to(Dir3::NEG_X, Dir3::Y);
    let cone = Viewer::new(level).with_cone(Vec2::Y, FRAC_PI_2);
    let viewer = spawn(&mut app, (cone, eye.with_scale(vec3(3.0, 1.0, 0.5))));

    assert!(app.world().entity(viewer).contains::<Mesh3d>());
    let expected = [
        [104., 6., -8.],
        [104., 6., -8.],
        [100., 6., -12.],
        [100., 6., -4.],
    ];
    let found = mesh_in_world(&app, viewer).unwrap();
    assert_eq!(found.len(), 4);
    for (found, expected) in found.into_iter().zip(expected) {
        assert!(
            found.abs_diff_eq(expected.into(), 1e-4),
            "{found} is not {expected:?}"
        );
    }
}

#[test]
fn a_viewer_has_a_mesh_only_while_it_sees_something() {
    let mut app = headless_app();
    let level = app.world_mut().spawn(room()).id();
    let viewer = spawn(&mut app, Viewer::new(level));
    for (x, sees) in [(4.0, false), (1.0, true), (f32::NAN, false), (7.0, true)] {
        move_to(&mut app, viewer, x, 4.0);
        assert_eq!(mesh_in_world(&app, viewer).is_some(), sees);
        assert_eq!(seen(&app, viewer).is_empty(), !sees);
    }
    app.world_mut().despawn(level);
    app.update();
    assert!(mesh_in_world(&app, viewer).is_none() && seen(&app, viewer).is_empty());
}

#[test]
fn a_cloned_viewer_has_its_own_mesh_and_removal_takes_it_away() {
    let mut app = headless_app();
    let level = app.world_mut().spawn(room()).id();
    let viewer = spawn(&mut app, Viewer::new(level));
    let before = mesh_in_world(&app, viewer);
    let clone = app.world_mut().entity_mut(viewer).clone_and_spawn();
    move_to(&mut app, clone, 7.0, 4.0);
    assert_eq!(mesh_in_world(&app, viewer), before);
    assert_eq!(mesh_in_world(&app, clone).unwrap()[0], vec3(7.0, 4.0, 0.0));

    app.world_mut().entity_mut(clone).remove::<Viewer>();
    app.world_mut().despawn(viewer);
    app.update();
    assert!(mesh_in_world(&app, clone).is_none());
    assert!(app.world().get::<VisibilityPolygon>(clone).is_none());
}

#[cfg(feature = "gizmos")]
#[test]
fn the_overlay_hatches_the_blind_spots_and_nothing_else() {
    let level = DualTree::new(&room().outline.triangulate().unwrap());
    let settings = Guarded::default()
        .with_pinned([vec2(1.0, 4.0)])
        .with_method(GuardMethod::PinnedOnly);
    let style = super::GuardGizmos {
        coloring: None,
        pinned: None,
        mark_radius: Some(0.05),
        ..default()
    };
    let mut hatched = 0.0;
    super::gizmos::trace(
        &Guards::new(level.clone().into(), &settings),
        &style,
        |from, to, _| {
            let along = (to - from).abs();
            if (along.x - along.y).abs() < 1e-4 {
                hatched += 0.075 * along.x;
            }
        },
    );
    assert!((hatched - 18.5).abs() < 0.2, "{hatched}");
}

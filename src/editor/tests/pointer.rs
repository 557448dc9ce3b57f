//! Drawing, editing, the camera, paths and guards.

use bevy::input::mouse::{MouseScrollUnit, MouseWheel};
use bevy::input::touch::TouchPhase;

use super::*;
use crate::editor::analysis::Method;
use crate::editor::input::PanelClaims;
use crate::editor::session::Notice;
use crate::files::Role;
use crate::navigation::NavError;
use crate::plugin::MeshPlane;

const ROOM: [[f32; 2]; 4] = [[-96.0, -96.0], [96.0, -96.0], [96.0, 96.0], [-96.0, 96.0]];

#[test]
fn clicks_draw_a_polygon_and_a_drag_cuts_a_hole() {
    let mut desk = Desk::new();
    desk.letter("p");
    for corner in [[1.0, -2.0], [161.0, 3.0], [300.0, 200.0]] {
        desk.click(corner);
    }
    desk.tap(Key::Backspace);
    desk.tap(Key::Enter);
    assert!(matches!(desk.session().notice, Some(Notice::Refused(_))));
    desk.click([0.0, 158.0]);
    desk.click([3.0, 3.0]);
    assert_eq!(desk.areas(), [12800.0]);

    desk.letter("h");
    desk.drag([16.0, 16.0], [48.0, 32.0]);
    desk.click([16.0, 64.0]);
    desk.tap(Key::Escape);
    assert!(desk.session().sketch.is_empty());
    assert_eq!(desk.areas(), [12800.0 - 512.0]);
}

#[test]
fn a_drag_shows_at_once_and_is_one_step() {
    let (mut desk, room) = Desk::with_room();
    desk.pull([98.0, 95.0], [195.0, 94.0]);
    assert_eq!(desk.areas(), [192.0 * 240.0]);
    desk.button(MouseButton::Left, Released);
    desk.control("z");
    assert_eq!(desk.ring(room), ROOM);
    assert!(!desk.editor().has_unsaved_changes());
    desk.control("y");
    assert_eq!(desk.ring(room)[2], [192.0, 96.0]);
}

#[test]
fn escape_and_switching_off_put_a_drag_back() {
    let (mut desk, room) = Desk::with_room();
    desk.pull([96.0, 96.0], [200.0, 200.0]);
    desk.tap(Key::Escape);
    desk.button(MouseButton::Left, Released);
    assert_eq!(desk.ring(room), ROOM);

    desk.pull([96.0, 96.0], [200.0, 200.0]);
    desk.editor().enabled = false;
    desk.drag([96.0, 96.0], [200.0, 200.0]);
    assert_eq!(desk.ring(room), ROOM);
    assert!(!desk.editor().has_unsaved_changes());
}

#[test]
fn an_edge_takes_a_vertex_by_a_click_and_moves_by_a_drag() {
    let (mut desk, room) = Desk::with_room();
    desk.click([30.0, -93.0]);
    assert_eq!(desk.ring(room)[1], [32.0, -96.0]);
    desk.click_with(MouseButton::Right, [32.0, -96.0]);
    assert_eq!(desk.ring(room), ROOM);
    desk.drag([-96.0, 10.0], [-130.0, 12.0]);
    assert_eq!(
        desk.ring(room),
        [[-128.0, -96.0], ROOM[1], ROOM[2], [-128.0, 96.0]]
    );
}

#[test]
fn a_vertex_snaps_to_another_locks_to_an_axis_or_goes_free() {
    let (mut desk, room) = Desk::with_room();
    desk.spawn((square(21.0), Transform::from_xyz(200.0, 200.0, 0.0)));
    desk.drag([96.0, 96.0], [176.0, 183.0]);
    assert_eq!(desk.ring(room)[2], [179.0, 179.0]);
    desk.holding(Key::Shift, |desk| desk.drag([96.0, -96.0], [160.0, -60.0]));
    assert_eq!(desk.ring(room)[1], [160.0, -96.0]);
    desk.holding(Key::Control, |desk| {
        desk.drag([-96.0, -96.0], [-101.0, -107.0])
    });
    assert_eq!(desk.ring(room)[0], [-101.0, -107.0]);
}

#[test]
fn a_box_and_shift_select_what_the_arrows_nudge() {
    let (mut desk, room) = Desk::with_room();
    desk.drag([150.0, 150.0], [50.0, -150.0]);
    desk.holding(Key::Shift, |desk| {
        [1, 3].map(|corner| desk.click(ROOM[corner]))[0]
    });
    desk.tap(Key::ArrowUp);
    assert_eq!(
        desk.ring(room),
        [ROOM[0], ROOM[1], [96.0, 112.0], [-96.0, 112.0]]
    );
}

#[test]
fn handles_work_on_a_moved_turned_and_scaled_child() {
    let mut desk = Desk::new();
    let turn = Quat::from_rotation_z(std::f32::consts::FRAC_PI_2);
    let parent = desk.spawn(Transform::from_xyz(64.0, 0.0, 0.0).with_rotation(turn));
    let stretch = Transform::from_scale(vec3(2.0, -4.0, 1.0));
    let room = desk.spawn((square(16.0), stretch, ChildOf(parent)));
    desk.drag([128.0, 32.0], [160.0, 64.0]);
    assert!(Vec2::from(desk.ring(room)[2]).abs_diff_eq(vec2(32.0, 24.0), 1e-4));
    desk.drag([64.0, 0.0], [64.0, -48.0]);
    let origin = desk.get::<GlobalTransform>(room).translation();
    assert!(origin.abs_diff_eq(vec3(64.0, -48.0, 0.0), 1e-4), "{origin}");
}

#[test]
fn handles_work_on_a_raised_floor_in_perspective() {
    let mut desk = Desk::new();
    let eye = Transform::from_xyz(30.0, 200.0, 300.0).looking_at(Vec3::ZERO, Vec3::Y);
    let mut projection = Projection::default();
    projection.update(800.0, 600.0);
    let clip_from_world = projection.get_clip_from_view() * eye.to_matrix().inverse();
    desk.app
        .world_mut()
        .entity_mut(desk.camera)
        .insert((eye, projection));
    let floor = desk.spawn((
        square(64.0).with_plane(MeshPlane::Xz),
        Transform::from_xyz(0.0, 40.0, 0.0),
    ));
    let shown = |point| (clip_from_world.project_point3(point).xy() * vec2(400.0, 300.0)).into();
    desk.drag(
        shown(vec3(64.0, 40.0, -64.0)),
        shown(vec3(97.0, 40.0, -31.0)),
    );
    assert_eq!(desk.ring(floor)[2], [96.0, 32.0]);
}

#[test]
fn what_the_panel_takes_never_reaches_the_level() {
    let (mut desk, room) = Desk::with_room();
    desk.click([0.0, 0.0]);
    desk.app.insert_resource(PanelClaims {
        areas: vec![Rect::new(450.0, 0.0, 800.0, 600.0)],
        keyboard: true,
        ..default()
    });
    desk.drag([96.0, 96.0], [0.0, 0.0]);
    desk.tap(Key::Delete);
    assert_eq!(desk.areas(), [192.0 * 192.0]);
    assert_eq!(desk.ring(room), ROOM);
}

#[test]
fn the_view_zooms_at_the_pointer_and_only_an_editor_camera_moves() {
    let mut desk = Desk::new();
    let wheel = MouseWheel {
        unit: MouseScrollUnit::Line,
        x: 0.0,
        y: 2.0,
        window: desk.window,
        phase: TouchPhase::Moved,
    };
    desk.point_at([200.0, 100.0]);
    desk.send(wheel);
    assert!((desk.session().scale() - 1.0 / 1.44).abs() < 1e-5);
    desk.button(MouseButton::Right, Pressed);
    desk.point_at([-50.0, 0.0]);
    assert!(
        desk.session()
            .pointed_place()
            .unwrap()
            .abs_diff_eq(vec2(200.0, 100.0), 1e-3)
    );

    let before = *desk.get::<Transform>(desk.camera);
    desk.app
        .world_mut()
        .entity_mut(desk.camera)
        .remove::<EditorCamera>();
    desk.point_at([70.0, 0.0]);
    desk.send(wheel);
    assert_eq!(*desk.get::<Transform>(desk.camera), before);
}

#[test]
fn framing_fits_a_level_of_any_size() {
    for (half, offset) in [(1e-12, 0.0), (100.0, 5e4), (1e12, 0.0)] {
        let mut desk = Desk::new();
        desk.spawn((square(half), Transform::from_xyz(offset, 0.0, 0.0)));
        desk.tap(Key::Home);
        let corner = vec2(offset + half, half).as_dvec2();
        let shown = desk.session().level_lens().project(corner).unwrap();
        assert!(shown.abs_diff_eq(vec2(670.0, 30.0), 0.5), "{half}: {shown}");
    }
}

#[test]
fn the_path_follows_an_edit() {
    let (mut desk, _) = Desk::with_room();
    desk.spawn((
        square(32.0),
        Role::Obstacle,
        Transform::from_xyz(0.0, 0.0, 1.0),
    ));
    desk.letter("t");
    desk.click([-56.0, 0.0]);
    desk.click([56.0, 0.0]);
    let length = |desk: &mut Desk| {
        let route = desk.settle().path.found().unwrap().route.clone();
        route.map(|route| route.length().round())
    };
    assert_eq!(length(&mut desk), Ok(144.0));
    desk.letter("v");
    desk.drag([0.0, 0.0], [0.0, 48.0]);
    assert_eq!(length(&mut desk), Ok(112.0));
    desk.drag([56.0, 0.0], [156.0, 0.0]);
    assert_eq!(
        desk.settle().path.failed_end(),
        Some((1, &NavError::GoalOutside))
    );
    (desk.session().journal).step("Set radius", |level, _| {
        level.extras_mut().editor.agent_radius = 50.0
    });
    assert_eq!(
        desk.settle().path.failed_end(),
        Some((0, &NavError::StartOutside))
    );
}

#[test]
fn guards_are_pinned_solved_and_follow_an_edit() {
    let (mut desk, _) = Desk::with_room();
    desk.letter("g");
    desk.click([-64.0, 0.0]);
    assert!(desk.settle().guards.watch().unwrap().is_complete);
    desk.letter("h");
    desk.drag([-32.0, -32.0], [32.0, 32.0]);
    desk.letter("g");
    assert!(!desk.settle().guards.watch().unwrap().is_complete);

    desk.session().guards.method = Method::Fewest;
    assert!(desk.settle().guards.watch().unwrap().is_complete);
    let suggested = desk.session().guards.suggested()[0].eye;
    desk.letter("g");
    desk.click((suggested + 3.0).into());
    assert_eq!(
        desk.session().document().extras.guards,
        [vec2(-64.0, 0.0), suggested]
    );
}

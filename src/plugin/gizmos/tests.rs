use bevy::camera::CameraProjection;
use bevy::gizmos::GizmoHandles;

use super::*;
use crate::plugin::testing::{edit, headless_app, spawn};
use crate::testing::{ring, square};

/// An app whose camera sees 100 units each way from the origin.
fn app() -> App {
    let mut app = headless_app();
    app.init_asset::<GizmoAsset>()
        .add_plugins(TriangulationGizmoPlugin);
    let mut projection = OrthographicProjection::default_2d();
    projection.update(200.0, 200.0);
    let mut camera = Camera::default();
    camera.computed.clip_from_view = projection.get_clip_from_view();
    let frustum = projection.compute_frustum(&GlobalTransform::IDENTITY);
    app.world_mut().spawn((camera, frustum));
    app
}

/// The last frame's lines in one layer's default colour.
fn lines(app: &App, layer: fn(TriangulationGizmos) -> Option<Color>) -> Vec<[Vec3; 2]> {
    let color = LinearRgba::from(layer(default()).unwrap());
    let handles = app.world().resource::<GizmoHandles>().handles().values();
    let assets = app.world().resource::<Assets<GizmoAsset>>();
    let mut lines = Vec::new();
    for handle in handles.flatten() {
        let buffer = assets.get(handle).unwrap().buffer();
        let all =
            (buffer.list_positions.as_chunks().0.iter()).zip(buffer.list_colors.iter().step_by(2));
        lines.extend(all.filter(|(_, its)| **its == color).map(|(line, _)| *line));
    }
    lines
}

fn center(lines: &[[Vec3; 2]]) -> Vec3 {
    (lines.as_flattened().iter().sum::<Vec3>() / (2 * lines.len()) as f32).round()
}

fn room() -> TriangulatedPolygon {
    TriangulatedPolygon::new(
        Outline::new(square(0.0, 0.0, 60.0)).with_hole(square(20.0, 20.0, 20.0)),
    )
}

#[test]
fn every_layer_is_drawn_under_the_transform() {
    let mut app = app();
    spawn(&mut app, (room(), Transform::from_xyz(-50.0, 0.0, 0.0)));
    assert_eq!(lines(&app, |it| it.outline).len(), 8);
    assert_eq!(lines(&app, |it| it.diagonals).len(), 8);
    assert_eq!(lines(&app, |it| it.dual_tree).len(), 2 * 7);
    assert_eq!(lines(&app, |it| it.cycle_links).len(), 2);
    assert_eq!(lines(&app, |it| it.errors).len(), 0);
    let diamonds = lines(&app, |it| it.reflex_vertices);
    assert_eq!(diamonds.len(), 4 * 4);
    assert_eq!(center(&diamonds), vec3(-20.0, 30.0, 0.0));
}

#[test]
fn only_what_is_in_view_is_drawn() {
    let mut app = app();
    let zigzag = |y| (0..1000).map(move |i| vec2(30.0 * i as f32, y + (i % 2) as f32));
    let corridor = Outline::new(zigzag(0.0).chain(zigzag(20.0).rev()));
    spawn(&mut app, TriangulatedPolygon::new(corridor));
    spawn(&mut app, (room(), Transform::from_xyz(0.0, 500.0, 0.0)));
    spawn(&mut app, (room(), InheritedVisibility::HIDDEN));
    assert_eq!(lines(&app, |it| it.outline).len(), 4 + 4 + 1);
    assert!((6..=9).contains(&lines(&app, |it| it.diagonals).len()));
}

#[test]
fn a_crossing_is_marked_whether_repaired_or_rejected() {
    let mut app = app();
    let bow_tie = Outline::new(ring(&[[0., 0.], [20., 20.], [20., 0.], [0., 20.]]));
    let entity = spawn(&mut app, TriangulatedPolygon::new(bow_tie));
    assert_eq!(center(&lines(&app, |it| it.errors)), vec3(10.0, 10.0, 0.0));
    edit(&mut app, entity, |it| {
        it.options.strict = true;
        it.outline = it.outline.map_points(|point| 2.0 * point);
    });
    assert_eq!(center(&lines(&app, |it| it.errors)), vec3(20.0, 20.0, 0.0));
}

#[test]
fn a_layer_can_be_left_out() {
    let mut app = app();
    let mut store = app.world_mut().resource_mut::<GizmoConfigStore>();
    store.config_mut::<TriangulationGizmos>().1.dual_tree = None;
    spawn(&mut app, room());
    assert_eq!(lines(&app, |it| it.dual_tree).len(), 0);
    assert_eq!(lines(&app, |it| it.diagonals).len(), 8);
}

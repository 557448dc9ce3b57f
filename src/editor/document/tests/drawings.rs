//! Circles, curves, rounded corners and lines with a width.

use std::f32::consts::PI;

use bevy::math::DMat2;

use super::*;

fn drawn(drawing: Drawing) -> (Document, Selection) {
    let mut level = Document::default();
    let selection = level.add_drawing(drawing, &Shape::default());
    (level, selection)
}

#[track_caller]
fn assert_area(level: &Document, expected: f32) {
    let area: f32 = areas(level).iter().sum();
    assert!(
        (area / expected - 1.0).abs() < 0.012,
        "{area} is not {expected}"
    );
}

#[test]
fn a_circle_stretches_to_an_ellipse_mirrors_and_takes_a_corner() {
    let (mut level, circle) = drawn(Drawing::regular(Vec2::ONE, vec2(11.0, 1.0), None));
    let id = *circle.shapes.first().unwrap();
    assert_area(&level, 100.0 * PI);
    assert_eq!(
        level.shapes[&id].drawing().as_regular(),
        Some((Vec2::ONE, vec2(11.0, 1.0), None))
    );
    level.reshape(&circle, DMat2::from_diagonal(dvec2(-3.0, 1.0)), DVec2::ONE);
    assert_area(&level, 300.0 * PI);
    assert_eq!(level.shapes[&id].drawing().as_regular(), None);
    level.insert_vertex(vertex(id, 0, 0), dvec2(-20.0, 8.0));
    assert_eq!(level.shapes[&id].corners().point_count(), 5);
    assert_area(&level, 300.0 * PI);
}

#[test]
fn rounding_and_bending_can_be_changed_and_taken_off_again() {
    let (mut level, room) = drawn(Drawing::ring(square(0.0, 0.0, 10.0)));
    let plain = level.clone();
    level.edit_corners(&room, |corner| corner.radius = 3.0);
    assert_area(&level, 100.0 - 9.0 * (4.0 - PI));
    level.edit_corners(&room, |corner| corner.radius = 1e9);
    assert_area(&level, 25.0 * PI);
    level.edit_corners(&room, |corner| corner.radius = 0.0);
    level.edit_drawing(*room.shapes.first().unwrap(), |drawing| {
        drawing.rings[0][0].bend_by(-0.5)
    });
    assert_area(&level, 100.0 + 12.5 * PI);
    level.edit_corners(&room, |corner| corner.bend = None);
    assert_eq!(level, plain);
}

#[test]
fn a_line_has_square_ends_and_pointed_corners_and_may_be_a_loop() {
    let mut ring = square(0.0, 0.0, 10.0);
    let (level, _) = drawn(Drawing::line(ring[..3].to_vec(), 2.0));
    assert_eq!(areas(&level), [40.0]);
    assert_eq!(level.to_level().polygons[0].outline.point_count(), 6);
    ring.push(ring[0]);
    assert_eq!(areas(&drawn(Drawing::line(ring, 2.0)).0), [80.0]);
    let there_and_back = Drawing::line([Vec2::ZERO, vec2(3.0, 4.0), Vec2::ZERO], 2.0);
    assert_area(&drawn(there_and_back).0, 10.0);
}

#[test]
fn a_round_hole_stays_editable_and_a_drawing_that_the_outline_has_left_is_dropped() {
    let (mut level, [id]) = with_squares([[0.0, 0.0, 10.0]]);
    let pillar = Drawing::regular(Vec2::splat(5.0), vec2(7.0, 5.0), None);
    level.cut_hole(&pillar, &default()).unwrap();
    assert_eq!(level.shapes[&id].drawing().rings[1], pillar.rings[0]);

    let mut saved = level.to_level();
    saved.polygons[0].outline.rings[0][0].x = -1.0;
    let reopened = Document::of(saved.clone(), MeshPlane::Xy).to_level();
    assert_eq!(reopened.polygons[0].outline, saved.polygons[0].outline);
    assert_eq!(reopened.polygons[0].drawing, None);
}

#[test]
fn the_brush_joins_what_it_touches_and_cuts_it_apart_again() {
    let (mut level, _) = with_squares([[0.0, 0.0, 10.0], [20.0, 0.0, 10.0]]);
    let stroke = |from, to| band(&[vec![from, to]], 2.0, true).unwrap();
    level
        .paint(&stroke(vec2(5.0, 5.0), vec2(25.0, 5.0)), &default())
        .unwrap();
    assert_eq!(areas(&level), [220.0]);
    level
        .erase(&stroke(vec2(15.0, 0.0), vec2(15.0, 9.0)), |_, _| true)
        .unwrap();
    assert_eq!(areas(&level), [108.0, 108.0]);
}

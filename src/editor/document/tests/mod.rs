mod drawings;
mod meaning;
mod undo;

use bevy::math::{DVec2, dvec2};
use bevy::prelude::*;

use super::*;
use crate::editor::view::corners;
use crate::files::editing::Drawing;
use crate::files::{LevelPolygon, LevelTransform};
use crate::outline::{FillRule, Outline};

fn square(x: f32, y: f32, side: f32) -> Vec<Vec2> {
    corners(Rect::new(x, y, x + side, y + side)).to_vec()
}

impl Document {
    fn add_polygon(&mut self, ring: Vec<Vec2>) -> Selection {
        self.add_drawing(Drawing::ring(ring), &Shape::default())
    }
}

fn with_squares<const N: usize>(squares: [[f32; 3]; N]) -> (Document, [ShapeId; N]) {
    let mut level = Document::default();
    let ids = squares.map(|[x, y, side]| {
        level
            .add_polygon(square(x, y, side))
            .shapes
            .pop_first()
            .unwrap()
    });
    (level, ids)
}

fn vertex(shape: ShapeId, ring: usize, index: usize) -> VertexId {
    VertexId { shape, ring, index }
}

fn areas(level: &Document) -> Vec<f32> {
    let area = |polygon: &LevelPolygon| polygon.placed_outline().triangulate().unwrap().area();
    level.to_level().polygons.iter().map(area).collect()
}

#[test]
fn a_level_is_unsaved_whenever_it_is_not_at_the_saved_step() {
    let mut journal = Journal::default();
    let draw = |journal: &mut Journal| {
        journal.step("Draw", |level, _| level.add_polygon(square(0.0, 0.0, 1.0)))
    };
    draw(&mut journal);
    journal.mark_saved();
    journal.undo();
    assert!(journal.has_unsaved_changes());
    journal.redo();
    assert!(!journal.has_unsaved_changes());
    journal.undo();
    draw(&mut journal);
    assert!(journal.has_unsaved_changes());
}

#[test]
fn a_level_comes_back_as_it_went_in() {
    let mut level = Level::default();
    for (index, degrees) in [0.0, 270.0, 33.333_332, -720.5].into_iter().enumerate() {
        let mut polygon = LevelPolygon::new(Outline::new(square(0.1, 0.2, 0.3)));
        polygon.transform = LevelTransform {
            translation: vec2(0.1, -7.7),
            degrees,
            scale: vec2(-1.5, 0.3),
        };
        (polygon.name, polygon.class) = (format!("{}", 9 - index), "door".into());
        level.polygons.push(polygon);
    }
    level.guards.push(Vec2::ONE);
    for plane in [MeshPlane::Xy, MeshPlane::Xz] {
        let mut document = Document { plane, ..default() };
        document.add_level(level.clone());
        assert_eq!(document.to_level(), level);
    }
}

#[test]
fn a_ring_goes_with_its_third_last_point_and_a_shape_with_its_outer_ring() {
    let (mut level, [id]) = with_squares([[0.0, 0.0, 10.0]]);
    level
        .cut_hole(&Drawing::ring(square(2.0, 2.0, 2.0)), &default())
        .unwrap();
    let mut remove = |ring| {
        level.remove(&Selection::of_vertices([vertex(id, ring, 0)]));
        areas(&level)
    };
    assert_eq!(
        [1, 1, 0, 0].map(&mut remove),
        [vec![98.0], vec![100.0], vec![50.0], vec![]]
    );
}

#[test]
fn a_hole_is_a_hole_under_every_fill_rule_and_winding() {
    for rule in [
        FillRule::OuterLessHoles,
        FillRule::EvenOdd,
        FillRule::NonZero,
    ] {
        for is_reversed in [false, true] {
            let (mut level, [id]) = with_squares([[0.0, 0.0, 10.0]]);
            let shape = level.shape_mut(id).unwrap();
            shape.redraw(shape.drawing(), rule);
            let mut ring = square(2.0, 2.0, 3.0);
            if is_reversed {
                ring.reverse();
            }
            level.cut_hole(&Drawing::ring(ring), &default()).unwrap();
            assert_eq!(areas(&level), [91.0]);
            assert_eq!(level.shapes[&id].outline.fill_rule, rule);
        }
    }
}

#[test]
fn a_hole_across_a_wall_is_a_notch_that_needs_no_repair() {
    let (mut level, [id]) = with_squares([[0.0, 0.0, 10.0]]);
    level
        .cut_hole(&Drawing::ring(square(8.0, 2.0, 4.0)), &default())
        .unwrap();
    assert_eq!(areas(&level), [92.0]);
    assert_eq!(
        level.shapes[&id].outline.triangulate().unwrap().repaired(),
        None
    );
    assert_eq!(
        level.cut_hole(&Drawing::ring(square(20.0, 2.0, 4.0)), &default()),
        Err(EditError::HoleInNothing)
    );
}

#[test]
fn carve_and_merge_follow_the_shapes_transforms() {
    let (mut level, ids) = with_squares([[0.0, 0.0, 10.0], [0.0, 0.0, 2.0]]);
    level.shape_mut(ids[0]).unwrap().transform.scale.x = 2.0;
    level.translate(&Selection::of_shapes([ids[1]]), dvec2(19.0, 0.0));
    let both = Selection::of_shapes(ids);

    let mut merged = level.clone();
    merged.merge(&both).unwrap();
    assert_eq!(areas(&merged), [202.0]);
    for chosen in [both, Selection::of_shapes([ids[1]])] {
        let mut carved = level.clone();
        carved.carve(&chosen).unwrap();
        assert_eq!(areas(&carved), [198.0]);
    }
}

#[test]
fn a_refused_carve_keeps_the_cutter() {
    let (mut level, ids) = with_squares([[0.0, 0.0, 1.0], [5.0, 5.0, 2.0]]);
    assert_eq!(
        level.carve(&Selection::of_shapes(ids)),
        Err(EditError::NothingToCarve)
    );
    assert_eq!(areas(&level), [1.0, 4.0]);
}

#[test]
fn copies_are_named_apart_and_restacking_orders_the_file() {
    let (mut level, ids) = with_squares([[0.0, 0.0, 1.0], [5.0, 5.0, 2.0]]);
    let copy = level.duplicate(&Selection::of_shapes([ids[0]]), DVec2::X);
    level.restack(&copy, false);
    level.restack(&Selection::of_shapes([ids[0]]), true);
    let names = Vec::from_iter(
        level
            .to_level()
            .polygons
            .into_iter()
            .map(|polygon| polygon.name),
    );
    assert_eq!(names, ["Polygon 3", "Polygon 2", "Polygon 1"]);
}

#[test]
fn no_move_leaves_the_finite_numbers() {
    let (mut level, [id]) = with_squares([[0.0, 0.0, 1.0]]);
    let before = level.clone();
    level.translate(&Selection::of_shapes([id]), DVec2::splat(1e39));
    level.translate(
        &Selection::of_vertices([vertex(id, 0, 0)]),
        DVec2::splat(1e39),
    );
    assert_eq!(level, before);
}

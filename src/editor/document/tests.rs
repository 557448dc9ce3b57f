use bevy::math::{DVec2, dvec2};
use bevy::prelude::*;
use fastrand::Rng;

use super::*;
use crate::editor::view::corners;
use crate::files::{LevelPolygon, LevelTransform, Role};
use crate::outline::{FillRule, Outline};
use crate::testing::{scribble, simple_ring};

fn square(x: f32, y: f32, side: f32) -> Vec<Vec2> {
    corners(Rect::new(x, y, x + side, y + side)).to_vec()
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

fn random_selection(rng: &mut Rng, level: &Document) -> Selection {
    let shapes: Vec<_> = level
        .shapes
        .keys()
        .copied()
        .filter(|_| rng.bool())
        .collect();
    let rings = shapes
        .iter()
        .flat_map(|&id| (0..3).map(move |ring| (id, ring)));
    let vertices = rings.flat_map(|(id, ring)| level.ring_vertices(id, ring));
    match rng.u8(..4) {
        0 => Selection::of_vertices(vertices.filter(|_| rng.u8(..4) == 0)),
        1 => Selection::of_vertices(vertices.filter(|vertex| vertex.ring == 1)),
        _ => Selection::of_shapes(shapes),
    }
}

fn random_edit(rng: &mut Rng, level: &mut Document, chosen: &mut Selection) {
    let place = dvec2(rng.f64(), rng.f64()) * 8.0 - 4.0;
    let first = chosen.shapes.first().copied();
    match rng.u8(..14) {
        0 | 1 => *chosen = level.add_polygon(simple_ring(rng, 6, 12)),
        2 => *chosen = level.add_polygon(scribble(rng, 5, 12)),
        3 => _ = level.cut_hole(square(rng.f32() * 9.0, rng.f32() * 9.0, 0.5), chosen),
        4 => level.translate(chosen, place),
        5 => _ = first.map(|id| *chosen = level.insert_vertex(vertex(id, 0, 1), place)),
        6 => *chosen = level.remove(chosen),
        7 => *chosen = level.duplicate(chosen, place),
        8 => _ = level.carve(chosen).map(|result| *chosen = result),
        9 => _ = level.merge(chosen).map(|result| *chosen = result),
        10 => level.restack(chosen, rng.bool()),
        11 => level.extras_mut().guards.push(place.as_vec2()),
        12 => *chosen = level.add_level(Outline::new(square(1.0, 1.0, 9.0)).into()),
        _ => {
            if let Some(shape) = first.and_then(|id| level.shape_mut(id)) {
                shape.turn_and_scale(rng.f32() * 360.0, vec2(0.5 + rng.f32(), -1.0));
                (shape.role, shape.color) = (Role::Obstacle, Some([rng.u8(..); 4]));
                shape.name.push('x');
            }
        }
    }
}

#[test]
fn any_run_of_edits_undoes_to_the_start_and_redoes_to_the_end() {
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let mut journal = Journal::new(with_squares([[0.0, 0.0, 12.0]]).0);
        let (mut states, mut at) = (vec![journal.document().clone()], 0);
        for _ in 0..40 {
            journal.select(random_selection(rng, journal.document()));
            match rng.u8(..10) {
                0 => at -= usize::from(journal.undo().is_some()),
                1 => at += usize::from(journal.redo().is_some()),
                kind => {
                    for _ in 0..rng.u8(1..3) {
                        journal.edit("Edit", |level, chosen| random_edit(rng, level, chosen));
                    }
                    if kind == 2 {
                        journal.cancel();
                    } else if *journal.document() != states[at] {
                        at += 1;
                        states.splice(at.., [journal.document().clone()]);
                    }
                    journal.commit();
                }
            }
            assert_eq!(*journal.document(), states[at], "seed {seed}");
            assert_eq!(journal.has_unsaved_changes(), at > 0, "seed {seed}");
        }
        assert!(states.len() > 3, "seed {seed} made too few steps to tell");
        for state in states[..at].iter().rev() {
            journal.undo().unwrap();
            assert_eq!(journal.document(), state, "seed {seed}");
        }
        assert_eq!(journal.undo(), None);
        for state in &states[1..] {
            journal.redo().unwrap();
            assert_eq!(journal.document(), state, "seed {seed}");
        }
        assert_eq!(journal.redo(), None);
    }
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
    level.cut_hole(square(2.0, 2.0, 2.0), &default()).unwrap();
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
            level.edit_outline(id, |outline| outline.fill_rule = rule);
            let mut ring = square(2.0, 2.0, 3.0);
            if is_reversed {
                ring.reverse();
            }
            level.cut_hole(ring, &default()).unwrap();
            assert_eq!(areas(&level), [91.0]);
            assert_eq!(level.shapes[&id].outline.fill_rule, rule);
        }
    }
}

#[test]
fn a_hole_across_a_wall_is_a_notch_that_needs_no_repair() {
    let (mut level, [id]) = with_squares([[0.0, 0.0, 10.0]]);
    level.cut_hole(square(8.0, 2.0, 4.0), &default()).unwrap();
    assert_eq!(areas(&level), [92.0]);
    assert_eq!(
        level.shapes[&id].outline.triangulate().unwrap().repaired(),
        None
    );
    assert_eq!(
        level.cut_hole(square(20.0, 2.0, 4.0), &default()),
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

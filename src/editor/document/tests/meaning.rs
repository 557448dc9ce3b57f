//! Edits keep what things are: an obstacle an obstacle, a hole a hole, a guard in its room.

use bevy::math::DMat2;

use super::*;
use crate::files::{GuardView, Role};

fn everything(level: &Document) -> Selection {
    Selection::of(level.items())
}

#[test]
fn merging_everything_keeps_obstacles_and_leaves_distant_rooms_apart() {
    let (mut level, ids) = with_squares([
        [0.0, 0.0, 10.0],
        [10.0, 0.0, 4.0],
        [2.0, 2.0, 2.0],
        [30.0, 0.0, 5.0],
    ]);
    level.shape_mut(ids[2]).unwrap().set_role(Role::Obstacle);
    level.merge(&everything(&level)).unwrap();
    assert_eq!(areas(&level), [116.0, 4.0, 25.0]);
    assert_eq!(level.shapes[&ids[2]].role, Role::Obstacle);
    assert!(
        (level.shapes.values()).all(|shape| shape.outline.fill_rule == FillRule::OuterLessHoles)
    );
    assert_eq!(
        level.merge(&everything(&level)),
        Err(EditError::NothingToMerge)
    );
}

#[test]
fn a_pillar_dragged_across_a_wall_adds_no_floor_under_any_rule() {
    for rule in [FillRule::EvenOdd, FillRule::NonZero] {
        let pillar = square(2.0, 2.0, 2.0).into_iter().rev().collect();
        let rooms = Outline::from_rings([square(30.0, 0.0, 5.0), pillar, square(0.0, 0.0, 10.0)]);
        let mut journal = Journal::new(Document::of(
            rooms.with_fill_rule(rule).into(),
            MeshPlane::Xy,
        ));
        let id = *journal.document().shapes.keys().next().unwrap();
        journal.select(Selection::of_vertices(
            journal.document().ring_vertices(id, 1),
        ));
        for (by, room) in [(7.0, 98.0), (12.0, 100.0), (1.0, 96.0)] {
            journal.rework("Move", |level, chosen| {
                level.translate(chosen, dvec2(by, 0.0))
            });
            assert_eq!(areas(journal.document()), [25.0, room]);
        }
    }
}

#[test]
fn a_hole_goes_through_every_floor_that_lies_there() {
    let (mut level, _) = with_squares([[0.0, 0.0, 10.0], [5.0, 0.0, 10.0]]);
    level
        .cut_hole(&Drawing::ring(square(6.0, 2.0, 2.0)), &default())
        .unwrap();
    assert_eq!(areas(&level), [96.0, 96.0]);
}

#[test]
fn marks_move_turn_and_mirror_with_the_level() {
    let (mut level, _) = with_squares([[0.0, 0.0, 10.0]]);
    let view = |facing, range| GuardView {
        facing_degrees: Some(facing),
        cone_degrees: Some(60.0),
        range: Some(range),
    };
    level.add_guard(vec2(1.0, 2.0), view(0.0, 4.0));
    level.add_point(vec2(3.0, 4.0));
    level.add_link(Vec2::ZERO, Vec2::X);
    level.translate(&everything(&level), dvec2(10.0, 0.0));
    level.reshape(
        &everything(&level),
        DMat2::from_cols(dvec2(0.0, 2.0), dvec2(2.0, 0.0)),
        DVec2::ZERO,
    );
    let result = level.to_level();
    assert_eq!(
        result.polygons[0].placed_outline().bounds(),
        Some(Rect::new(0.0, 20.0, 20.0, 40.0))
    );
    assert_eq!(
        (result.guards[0], result.guard_view(0)),
        (vec2(4.0, 22.0), view(90.0, 8.0))
    );
    assert_eq!(
        (result.points[0].position, result.links[0].to),
        (vec2(8.0, 26.0), vec2(0.0, 22.0))
    );
}

#[test]
fn removing_a_guard_leaves_the_next_its_view_and_its_tags() {
    let mut level = Document::default();
    let first = level.add_guard(Vec2::ZERO, default());
    level.add_guard(
        Vec2::X,
        GuardView {
            range: Some(2.0),
            ..default()
        },
    );
    level.edit_tags(Item::Mark(MarkId::Guard(1)), |tags| tags.locked = true);
    level.remove(&first);
    assert_eq!(level.extras.guard_view(0).range, Some(2.0));
    assert!(level.tags(Item::Mark(MarkId::Guard(0))).locked);
}

#[test]
fn a_pasted_group_is_a_group_of_its_own_and_a_pasted_hole_is_a_hole() {
    let (mut level, [id]) = with_squares([[0.0, 0.0, 10.0]]);
    level
        .cut_hole(&Drawing::ring(square(2.0, 2.0, 2.0)), &default())
        .unwrap();
    level.add_point(Vec2::ONE);
    level.group(&everything(&level));
    let copy = level.excerpt(&everything(&level)).unwrap();
    let pasted = level.paste(copy, dvec2(20.0, 0.0)).unwrap();
    assert_eq!(Selection::of(level.members("Group 2")), pasted);
    assert_eq!(level.extras.points[1].name, "Point 2");

    let hole = level
        .excerpt(&Selection::of_vertices(level.ring_vertices(id, 1)))
        .unwrap();
    level.paste(hole, dvec2(24.0, 0.0)).unwrap();
    assert_eq!(areas(&level), [96.0, 92.0]);
    assert!(level.extras.properties.is_empty());
}

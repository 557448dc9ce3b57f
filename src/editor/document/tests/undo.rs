//! Every kind of edit, at random: each can be undone and redone, and the result can be saved.

use bevy::math::DMat2;
use fastrand::Rng;

use super::*;
use crate::files::editing::{Corner, Reference};
use crate::files::{LevelFormat, Property, Role};
use crate::testing::{scribble, simple_ring};

fn random_selection(rng: &mut Rng, level: &Document) -> Selection {
    let whole = Selection::of(level.items().filter(|_| rng.bool()));
    let rings = (whole.shapes.iter()).flat_map(|&id| (0..3).map(move |ring| (id, ring)));
    let vertices = rings.flat_map(|(id, ring)| level.ring_vertices(id, ring));
    match rng.u8(..4) {
        0 => Selection::of_vertices(vertices.filter(|_| rng.u8(..4) == 0)),
        1 => Selection::of_vertices(vertices.filter(|vertex| vertex.ring == 1)),
        _ => whole,
    }
}

fn random_edit(rng: &mut Rng, level: &mut Document, chosen: &mut Selection) {
    let [here, there] = [(); 2].map(|()| vec2(rng.f32(), rng.f32()) * 9.0);
    let (offset, size) = (there.as_dvec2() - 4.0, 0.25 + rng.f32());
    let (first, mark) = (chosen.shapes.first().copied(), chosen.marks.last().copied());
    let (like, stroke) = (Shape::default(), || {
        band(&[vec![here, there]], size, true).unwrap()
    });
    let turn = direction(rng.f64() * 360.0);
    let mut select = None;
    match rng.u8(..34) {
        0 => select = Some(level.add_polygon(simple_ring(rng, 6, 12))),
        1 => select = Some(level.add_polygon(scribble(rng, 5, 12))),
        2 => {
            select = Some(level.add_drawing(
                Drawing::regular(here, there, rng.bool().then_some(5)),
                &like,
            ))
        }
        3 => {
            select = Some(level.add_drawing(Drawing::line([here, there, Vec2::ZERO], size), &like))
        }
        4 => {
            _ = level.cut_hole(
                &Drawing::regular(here, here + size, rng.bool().then_some(4)),
                chosen,
            )
        }
        5 => level.translate(chosen, offset),
        6 => level.reshape(
            chosen,
            DMat2::from_cols(turn, turn.perp() * -f64::from(size)),
            offset,
        ),
        7 => select = first.map(|id| level.insert_vertex(vertex(id, 0, 1), offset)),
        8 => select = Some(level.remove(chosen)),
        9 => select = Some(level.duplicate(chosen, offset)),
        10 => select = level.carve(chosen).ok(),
        11 => select = level.merge(chosen).ok(),
        12 => select = level.paint(&stroke(), &like).ok(),
        13 => select = level.erase(&stroke(), |_, _| true).ok(),
        14 => level.restack(chosen, rng.bool()),
        15 => level.edit_corners(chosen, |corner| corner.radius = size),
        16 => level.edit_corners(chosen, |corner: &mut Corner| corner.bend_by(0.1)),
        17 => select = Some(level.add_guard(here, default())),
        18 => select = Some(level.add_point(here)),
        19 => select = Some(level.add_patrol(vec![here, there, Vec2::ONE, here])),
        20 => select = Some(level.add_link(here, there)),
        21 => mark
            .into_iter()
            .for_each(|mark| level.move_mark_point(mark, 0, here)),
        22 => mark
            .into_iter()
            .for_each(|mark| level.remove_mark_point(mark, 0)),
        23 => level.edit_view(0, |view| {
            (view.cone_degrees, view.range) = (Some(80.0), Some(size))
        }),
        24 => level.group(chosen),
        25 => level
            .items()
            .collect::<Vec<_>>()
            .into_iter()
            .for_each(|item| {
                level.edit_tags(item, |tags| {
                    (tags.hidden, tags.locked) = (rng.u8(..6) == 0, rng.u8(..6) == 0)
                });
            }),
        26 => chosen.items().for_each(|item| {
            level.edit_label(item, |label| {
                label.class.push('c');
                label
                    .properties
                    .insert("size".into(), Property::Float(size.into()));
            });
        }),
        27 => {
            select = level
                .excerpt(chosen)
                .and_then(|copy| level.paste(copy, offset))
                .ok()
        }
        28 => {
            let parts = Outline::from_rings([
                square(1.0, 1.0, 4.0),
                square(2.0, 2.0, 1.0),
                square(6.0, 1.0, 2.0),
            ]);
            select = Some(level.add_level(parts.with_fill_rule(FillRule::EvenOdd).into()));
        }
        29 => select = Some(level.separate_parts(chosen)),
        30 => {
            let notes = &mut level.extras_mut().editor;
            (notes.agent_radius, notes.new_guards.range) = (size, Some(here.x));
            let (file, center, width, opacity) = ("plan.png".into(), here, size, 0.5);
            notes.reference = rng.bool().then_some(Reference {
                file,
                center,
                width,
                opacity,
            });
        }
        31 => {
            let mut changed = level.to_level();
            changed.polygons.reverse();
            changed
                .polygons
                .iter_mut()
                .take(1)
                .for_each(|polygon| polygon.class.push('t'));
            level.turn_into(changed.clone());
            assert_eq!(level.to_level(), changed);
        }
        _ => {
            if let Some(shape) = first.and_then(|id| level.shape_mut(id)) {
                shape.turn_and_scale(rng.f32() * 360.0, vec2(size, -1.0));
                shape.set_role(if rng.bool() {
                    Role::Obstacle
                } else {
                    Role::Area
                });
                (shape.color, shape.options.delaunay) = (Some([rng.u8(..); 4]), rng.bool());
                shape.name.push('x');
            }
        }
    }
    if let Some(selection) = select {
        *chosen = selection;
    }
}

#[test]
fn any_run_of_edits_undoes_to_the_start_and_redoes_to_the_end() {
    for seed in 0..120 {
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
                        match rng.u8(..6) {
                            0 => journal.rework("Edit", |level, chosen| {
                                random_edit(rng, level, &mut chosen.clone())
                            }),
                            _ => journal
                                .edit("Edit", |level, chosen| random_edit(rng, level, chosen)),
                        }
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
        let level = journal.document().to_level();
        let read = Level::from_bytes(level.to_ron().unwrap().as_bytes(), LevelFormat::Ron);
        let reopened = Document::of(read.unwrap().level, MeshPlane::Xy);
        assert_eq!(reopened.to_level(), level, "seed {seed}");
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

//! From press to release.

use std::mem;

use bevy::prelude::*;

use crate::editor::analysis::Play;
use crate::editor::document::{Item, Selection};
use crate::editor::hand::{Gesture, Handle, Hit, Tool};
use crate::editor::session::Session;
use crate::files::editing::MarkId;

/// How far the pointer goes before a click becomes a drag, in points.
pub const DRAG_THRESHOLD: f32 = 4.0;

impl Session {
    /// A sketch that is worth keeping is finished first. If it cannot be, the tool stays.
    pub fn choose_tool(&mut self, tool: Tool) {
        self.abandon_gesture();
        let is_ring = |tool| matches!(tool, Tool::Polygon | Tool::Hole);
        if tool != self.tool && !(is_ring(tool) && is_ring(self.tool)) {
            if self.has_sketch_to_keep() {
                self.close_sketch();
            }
            if self.has_sketch_to_keep() {
                return;
            }
            self.sketch.clear();
            self.play = Play::default();
        }
        self.tool = tool;
    }

    pub fn press(&mut self) {
        self.notice = None;
        self.journal.commit();
        let (at, hit) = (self.pointer, self.pick());
        self.gesture = match (self.tool, hit) {
            _ if self.tool.draws() => {
                let is_first = self.sketch.is_empty();
                self.add_corner();
                if is_first {
                    Gesture::FirstCorner { at }
                } else {
                    Gesture::Idle
                }
            }
            (Tool::Brush, _) => {
                self.extend_stroke();
                Gesture::Paint
            }
            (Tool::Play, _) => {
                match (hit.and_then(Hit::shape), self.pointed_place()) {
                    (Some(door), _) => self.play.flip(door),
                    (_, Some(place)) if self.modifiers.shift => self.play.add_agent(place),
                    (_, Some(place)) => self.play.send_to(place),
                    _ => {}
                }
                Gesture::Idle
            }
            (Tool::Path, None) => {
                if self.path.ends.len() == 2 {
                    self.path.ends.clear();
                }
                self.path.ends.extend(self.pointed_place());
                Gesture::Idle
            }
            (Tool::Point, None) => {
                if let Some(place) = self.next_corner() {
                    self.try_step("Add point", |level, _| Ok(level.add_point(place)));
                }
                Gesture::Idle
            }
            (Tool::Guards, None | Some(Hit::Handle(Handle::Suggested(_)))) => self.pin_guard(hit),
            _ => Gesture::Pressed { at, hit },
        };
    }

    /// The step stays open, so that a drag which aims the new guard is part of it.
    fn pin_guard(&mut self, hit: Option<Hit>) -> Gesture {
        let (guard, place) = (self.document().extras.guards.len(), self.guard_place());
        self.journal.edit("Pin guard", |level, chosen| {
            let view = level.extras.editor.new_guards.view(Vec2::X);
            let pinned = match (hit, self.guards.watch()) {
                (Some(Hit::Handle(Handle::Suggested(index))), Some(watch)) => {
                    watch.pin(index, level)
                }
                _ => place.map(|place| level.add_guard(place, view)),
            };
            *chosen = pinned.unwrap_or_default();
        });
        let (at, hit) = (self.pointer, Some(Hit::Handle(Handle::Aim(guard))));
        Gesture::Pressed { at, hit }
    }

    /// Follows the pointer and the modifiers.
    pub fn continue_gesture(&mut self) {
        let has_left = |at: Vec2| at.distance(self.pointer) > DRAG_THRESHOLD;
        match self.gesture {
            Gesture::Pressed { at, hit } if has_left(at) => self.gesture = self.begin_drag(at, hit),
            Gesture::FirstCorner { at } if has_left(at) => self.gesture = Gesture::Span,
            _ => {}
        }
        match self.gesture {
            Gesture::Move(drag) => self.move_selection(drag),
            Gesture::Reshape(reshape) => self.reshape_selection(reshape),
            Gesture::MoveHandle(handle, step) => self.move_handle(handle, step),
            Gesture::Bend(edge) => self.bend_edge(edge),
            Gesture::Round(corner) => self.round_corner(corner),
            Gesture::Paint => self.extend_stroke(),
            _ => {}
        }
    }

    pub fn release(&mut self) {
        match self.gesture {
            Gesture::Pressed { hit, .. } if self.tool == Tool::Curve => self.straighten(hit),
            Gesture::Pressed { hit, .. } if self.tool != Tool::Path => self.click(hit),
            Gesture::Box { from } => {
                let boxed = self.pick_box(Rect::from_corners(from, self.pointer));
                self.select_or_add(boxed);
            }
            Gesture::Span => self.close_span(),
            Gesture::Paint => {
                self.extend_stroke();
                self.close_stroke();
            }
            _ => {}
        }
        self.gesture = Gesture::Idle;
        self.journal.commit();
    }

    /// Removes what is under the pointer or, while drawing, the last corner.
    pub fn right_click(&mut self) {
        if self.abandon_gesture() || self.sketch.pop().is_some() {
            return;
        }
        match self.pick() {
            Some(Hit::Vertex(vertex)) => {
                self.remove("Remove corner", Selection::of_vertices([vertex]))
            }
            Some(Hit::Handle(Handle::Of(mark, index))) => {
                self.try_step("Remove", |level, _| {
                    level.remove_mark_point(mark, index);
                    Ok(Selection::default())
                });
            }
            Some(Hit::Handle(Handle::PathEnd(_))) => self.path.ends.clear(),
            None if self.tool == Tool::Path => self.path.ends.clear(),
            _ => {}
        }
    }

    pub fn remove(&mut self, step: &'static str, things: Selection) {
        self.try_step(step, |level, _| {
            let things = level.separate_parts(&things);
            Ok(level.remove(&things))
        });
    }

    /// Puts back whatever is being dragged. Returns whether there was a gesture.
    pub fn abandon_gesture(&mut self) -> bool {
        match mem::take(&mut self.gesture) {
            Gesture::Idle => return false,
            Gesture::FirstCorner { .. } | Gesture::Span | Gesture::Paint => self.sketch.clear(),
            _ => self.journal.cancel(),
        }
        true
    }

    /// The point of the level under the pointer.
    pub fn pointed_place(&self) -> Option<Vec2> {
        let place = self
            .tidy(self.level_lens().unproject(self.pointer)?)
            .as_vec2();
        place.is_finite().then_some(place)
    }

    fn click(&mut self, hit: Option<Hit>) {
        match hit {
            Some(Hit::Grip(_) | Hit::Handle(Handle::Aim(_))) => {}
            Some(hit) if self.modifiers.shift => {
                let mut selection = self.selection().clone();
                selection.toggle(self.selection_of(hit));
                self.journal.select(selection);
            }
            Some(Hit::Edge(edge, place)) if self.takes_corner(edge) => {
                let place = self.snap_on_edge(edge, place);
                self.try_step("Insert corner", |level, _| {
                    Ok(level.insert_vertex(edge, place))
                });
            }
            Some(Hit::Edge(edge, _)) => {
                self.select_or_add(self.selection_of(Hit::Fill(edge.shape)))
            }
            Some(Hit::Line(route @ MarkId::Route(_), index))
                if self.selection().has(Item::Mark(route)) =>
            {
                let place = self.pointed_place();
                self.journal.step("Insert stop", |level, _| {
                    level.edit_mark_points(route, |points| {
                        _ = points.splice(index + 1..index + 1, place)
                    });
                });
            }
            _ => self.select_or_add(hit.map(|hit| self.selection_of(hit)).unwrap_or_default()),
        }
    }

    fn select_or_add(&mut self, more: Selection) {
        let mut selection = Selection::default();
        if self.modifiers.shift {
            selection = self.selection().clone();
        }
        selection.add(more);
        self.journal.select(selection);
    }
}

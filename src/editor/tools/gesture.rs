//! From press to release.

use std::mem;

use bevy::math::DVec2;
use bevy::prelude::*;

use super::{Hit, Mark, Tool};
use crate::editor::document::{Selection, ShapeId, VertexId, map_point};
use crate::editor::session::Session;

/// How far the pointer goes before a click becomes a drag, in points.
pub const DRAG_THRESHOLD: f32 = 4.0;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Gesture {
    #[default]
    Idle,
    /// A click so far.
    Pressed {
        at: Vec2,
        hit: Option<Hit>,
    },
    Move(Drag),
    /// `is_new` guards are added by the drag itself, so that both are one step.
    MoveMark {
        mark: Mark,
        is_new: bool,
    },
    Box {
        from: Vec2,
    },
    /// The first corner of a sketch, which a drag makes a rectangle.
    FirstCorner {
        at: Vec2,
        corner: Vec2,
    },
    Rectangle {
        from: Vec2,
    },
}

/// The selection, on its way.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Drag {
    /// The pointer moves on this shape's plane.
    shape: ShapeId,
    grip: DVec2,
    /// Where the vertex that snaps started.
    pub anchor: DVec2,
    pub offset: DVec2,
    /// The axis chosen with a key.
    pub lock: Option<Axis>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    X,
    Y,
}

impl Axis {
    pub fn along(motion: DVec2) -> Self {
        if motion.x.abs() >= motion.y.abs() {
            Self::X
        } else {
            Self::Y
        }
    }
}

impl Session {
    pub fn press(&mut self) {
        self.notice = None;
        self.journal.commit();
        let (at, hit) = (self.pointer, self.pick());
        self.gesture = match (self.tool, hit) {
            (Tool::Polygon | Tool::Hole, _) => {
                let first = self.next_corner().filter(|_| self.sketch.is_empty());
                self.add_corner();
                first.map_or(Gesture::Idle, |corner| Gesture::FirstCorner { at, corner })
            }
            (Tool::Path, None) => {
                if self.path.ends.len() == 2 {
                    self.path.ends.clear();
                }
                self.path.ends.extend(self.pointed_place());
                Gesture::Idle
            }
            (Tool::Guards, None | Some(Hit::Mark(Mark::SuggestedGuard(_)))) => {
                let mark = Mark::PinnedGuard(self.document().extras.guards.len());
                let place = match hit {
                    Some(Hit::Mark(suggested)) => self.mark_position(suggested),
                    _ => self.pointed_place(),
                };
                (self.journal).edit("Pin guard", |level, _| {
                    level.extras_mut().guards.extend(place)
                });
                let hit = Some(Hit::Mark(mark));
                Gesture::Pressed { at, hit }
            }
            _ => Gesture::Pressed { at, hit },
        };
    }

    /// Follows the pointer and the modifiers.
    pub fn continue_gesture(&mut self) {
        let has_left = |at: Vec2| at.distance(self.pointer) > DRAG_THRESHOLD;
        match self.gesture {
            Gesture::Pressed { at, hit } if has_left(at) => self.gesture = self.begin_drag(at, hit),
            Gesture::FirstCorner { at, corner } if has_left(at) => {
                self.gesture = Gesture::Rectangle { from: corner };
            }
            _ => {}
        }
        match self.gesture {
            Gesture::Move(drag) => self.move_selection(drag),
            Gesture::MoveMark { mark, is_new } => self.move_mark(mark, is_new),
            _ => {}
        }
    }

    pub fn release(&mut self) {
        match self.gesture {
            Gesture::Pressed { hit, .. } if self.tool == Tool::Select => self.click(hit),
            Gesture::Box { from } => {
                let boxed = self.pick_box(Rect::from_corners(from, self.pointer));
                self.select_or_add(boxed);
            }
            // A click that slipped is still a first corner.
            Gesture::Rectangle { from }
                if self.next_corner().is_some_and(|to| to.cmpne(from).all()) =>
            {
                self.sketch = self.sketch_preview();
                self.close_sketch();
                self.sketch.clear();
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
                let vertex = Selection::of_vertices([vertex]);
                self.try_step("Remove vertex", |level, _| Ok(level.remove(&vertex)));
            }
            Some(Hit::Mark(Mark::PinnedGuard(guard))) => {
                (self.journal).step("Remove guard", |level, _| {
                    level.extras_mut().remove_guard(guard)
                });
            }
            Some(Hit::Mark(Mark::NamedPoint(point))) => {
                (self.journal).step("Remove point", |level, _| {
                    level.extras_mut().points.remove(point)
                });
            }
            Some(Hit::Mark(Mark::PathEnd(_))) => self.path.ends.clear(),
            None if self.tool == Tool::Path => self.path.ends.clear(),
            _ => {}
        }
    }

    /// Puts back whatever is being dragged. Returns whether there was a gesture.
    pub fn abandon_gesture(&mut self) -> bool {
        match mem::take(&mut self.gesture) {
            Gesture::Idle => return false,
            Gesture::FirstCorner { .. } | Gesture::Rectangle { .. } => self.sketch.clear(),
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
            Some(hit) if self.modifiers.shift => {
                let mut selection = self.selection().clone();
                selection.toggle(self.selection_of(hit));
                self.journal.select(selection);
            }
            Some(Hit::Edge(edge, place)) => {
                let place = self.snap_on_edge(edge, place);
                self.try_step("Insert vertex", |level, _| {
                    Ok(level.insert_vertex(edge, place))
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
        if !more.is_empty() {
            selection.add(more);
        }
        self.journal.select(selection);
    }

    fn begin_drag(&mut self, at: Vec2, hit: Option<Hit>) -> Gesture {
        match hit {
            Some(Hit::Mark(mark)) => {
                let is_new = self.journal.is_editing();
                Gesture::MoveMark { mark, is_new }
            }
            // A floor may fill the whole view, so Shift starts a box on it too.
            Some(Hit::Fill(_) | Hit::Hole(..)) if self.modifiers.shift => Gesture::Box { from: at },
            Some(hit) => self.take_hold(at, hit).map_or(Gesture::Idle, Gesture::Move),
            None => Gesture::Box { from: at },
        }
    }

    fn take_hold(&mut self, at: Vec2, hit: Hit) -> Option<Drag> {
        let held = self.selection_of(hit);
        let shape = hit.shape()?;
        let grip = self.place_on(shape, at)?;
        let outline = &self.document().shape(shape)?.outline;
        let placement = self
            .document()
            .shape(shape)?
            .placement(self.document().plane);
        let corners = outline.rings.iter().enumerate().flat_map(|(ring, points)| {
            let held = &held;
            (0..points.len())
                .filter(move |&index| held.carries(VertexId { shape, ring, index }))
                .map(move |index| map_point(placement, points[index]))
        });
        let anchor = corners.min_by(|a, b| a.distance(grip).total_cmp(&b.distance(grip)))?;
        if !self.selection().contains(&held) {
            self.journal.select(held);
        }
        let (offset, lock) = (DVec2::ZERO, None);
        Some(Drag {
            shape,
            grip,
            anchor,
            offset,
            lock,
        })
    }

    /// The point of the level where a place on the screen meets a shape's plane.
    fn place_on(&self, shape: ShapeId, place: Vec2) -> Option<DVec2> {
        let shape = self.document().shape(shape)?;
        let point = self.view.of_shape(shape).unproject(place)?;
        Some(
            shape
                .placement(self.document().plane)
                .transform_point2(point),
        )
    }

    fn move_selection(&mut self, mut drag: Drag) {
        let Some(place) = self.place_on(drag.shape, self.pointer) else {
            return;
        };
        let motion = place - drag.grip;
        let axis = (drag.lock).or(self.modifiers.shift.then(|| Axis::along(motion)));
        let lock = axis.map(|axis| (axis, drag.anchor));
        let stays = |vertex| !self.selection().carries(vertex);
        let offset = self.snap(drag.anchor + motion, lock, stays) - drag.anchor;
        if offset != drag.offset {
            drag.offset = offset;
            self.gesture = Gesture::Move(drag);
            // Always from the start, so that rounding does not add up.
            self.journal.cancel();
            (self.journal).edit("Move", |level, selection| {
                level.translate(selection, offset)
            });
        }
    }

    fn move_mark(&mut self, mark: Mark, is_new: bool) {
        let Some(place) = self.pointed_place() else {
            return;
        };
        match mark {
            Mark::PathEnd(end) => self
                .path
                .ends
                .iter_mut()
                .skip(end)
                .take(1)
                .for_each(|p| *p = place),
            Mark::PinnedGuard(guard) => {
                let name = if is_new { "Pin guard" } else { "Move guard" };
                self.journal.edit(name, |level, _| {
                    level.extras_mut().guards.get_mut(guard).map(|p| *p = place)
                });
            }
            Mark::NamedPoint(point) => {
                let place = self.snap(place.as_dvec2(), None, |_| true).as_vec2();
                self.journal.edit("Move point", |level, _| {
                    (level.extras_mut().points.get_mut(point)).map(|point| point.position = place)
                });
            }
            Mark::SuggestedGuard(_) => {}
        }
    }
}

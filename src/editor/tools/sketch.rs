//! Drawing a ring, corner by corner.

use bevy::prelude::*;

use super::{Axis, Gesture, REACH, Tool};
use crate::editor::session::{Notice, Session};
use crate::editor::view::corners;
use crate::outline::Outline;

impl Session {
    /// Where a click would put the next corner.
    pub fn next_corner(&self) -> Option<Vec2> {
        let point = self.level_lens().unproject(self.pointer)?;
        let last = self.sketch.last().filter(|_| self.modifiers.shift);
        let lock = last.map(|last| (Axis::along(point - last.as_dvec2()), last.as_dvec2()));
        Some(self.snap(point, lock, |_| true).as_vec2()).filter(|corner| corner.is_finite())
    }

    /// Whether a click would close the ring.
    pub fn is_at_first_corner(&self) -> bool {
        let [first, _, _, ..] = self.sketch[..] else {
            return false;
        };
        let shown = self.level_lens().project(first.as_dvec2());
        shown.is_some_and(|shown| shown.distance(self.pointer) <= REACH)
            || self.next_corner() == Some(first)
    }

    /// The ring as it would be after a click, or at the end of the drag.
    pub fn sketch_preview(&self) -> Vec<Vec2> {
        let next = self.next_corner();
        if let (Gesture::Rectangle { from }, Some(to)) = (&self.gesture, next) {
            return corners(Rect::from_corners(*from, to)).to_vec();
        }
        let next = next.filter(|_| self.pointer_on_canvas && !self.is_at_first_corner());
        self.sketch.iter().copied().chain(next).collect()
    }

    pub(super) fn add_corner(&mut self) {
        if self.is_at_first_corner() {
            self.close_sketch();
        } else if let Some(corner) = self.next_corner().filter(|c| self.sketch.last() != Some(c)) {
            self.sketch.push(corner);
        }
    }

    /// Makes the sketch a polygon or a hole. If it cannot be one, it stays.
    pub fn close_sketch(&mut self) {
        let ring = self.sketch.clone();
        let mesh = Outline::new(ring.clone()).triangulate();
        if mesh.is_ok_and(|mesh| mesh.triangles().is_empty()) {
            let why = "A ring needs three corners that are not in one line";
            self.notice = Some(Notice::Refused(why.into()));
            return;
        }
        let is_made = match self.tool {
            Tool::Hole => self.try_step("Cut hole", |level, chosen| level.cut_hole(ring, chosen)),
            _ => self.try_step("Draw polygon", |level, _| Ok(level.add_polygon(ring))),
        };
        if is_made {
            self.sketch.clear();
        }
    }
}

//! The handles that are no corners: those of marks and the path, and the grips around the selection.

use bevy::math::DVec2;
use bevy::prelude::*;

use super::picking::{EDGE_REACH, Nearest, REACH, nearest_on};
use crate::editor::document::{Item, direction};
use crate::editor::hand::{Grip, Handle, Hit, Tool};
use crate::editor::session::Session;
use crate::files::editing::MarkId;

/// How far outside the selection its frame lies, and the grip that turns it, in points. The frame
/// is out of reach of the corners' handles.
const FRAME_GAP: f64 = 18.0;
const TURN_GAP: f64 = 22.0;
/// How far ahead of a guard without a range its aim is shown, in points.
const AIM_LENGTH: f64 = 48.0;

impl Session {
    /// The frame around the selection, if that can be turned and stretched.
    pub fn selection_frame(&self) -> Option<[DVec2; 2]> {
        let selection = self.selection();
        let is_one_mark = selection.shapes.is_empty() && selection.marks.len() == 1;
        if self.tool != Tool::Select || is_one_mark || matches!(selection.vertices.len(), 1 | 2) {
            return None;
        }
        let [min, max] = selection
            .bounds(self.document())
            .filter(|[min, max]| min != max)?;
        Some([
            min - FRAME_GAP * self.scale(),
            max + FRAME_GAP * self.scale(),
        ])
    }

    pub fn grips(&self) -> Vec<(Grip, DVec2)> {
        let Some([min, max]) = self.selection_frame() else {
            return Vec::new();
        };
        let (middle, half) = (min.midpoint(max), (max - min) / 2.0);
        let is_flat = half.cmple(DVec2::splat(FRAME_GAP * self.scale() * 1.001));
        let sides = (-1..=1).flat_map(|x| (-1..=1).map(move |y| ivec2(x, y)));
        let sides =
            sides.filter(|&side| side != IVec2::ZERO && !(is_flat & side.cmpne(IVec2::ZERO)).any());
        let turn = (Grip::Turn, middle.with_y(max.y + TURN_GAP * self.scale()));
        (sides
            .map(|side| (Grip::Stretch(side), middle + half * side.as_dvec2()))
            .chain([turn]))
        .collect()
    }

    pub fn handle_position(&self, handle: Handle) -> Option<Vec2> {
        match handle {
            Handle::PathEnd(end) => self.path.ends.get(end).copied(),
            Handle::Of(mark, index) => self.document().mark_points(mark).get(index).copied(),
            Handle::Suggested(guard) => Some(self.guards.suggested().get(guard)?.eye),
            Handle::Aim(guard) => {
                let extras = &self.document().extras;
                let view = extras.guard_view(guard);
                let reach = view.range.map_or(AIM_LENGTH * self.scale(), f64::from);
                let ahead = direction(view.facing_degrees.unwrap_or(0.0).into()) * reach;
                Some(extras.guards.get(guard)? + ahead.as_vec2())
            }
        }
    }

    /// The selected guards, if they are few enough to be aimed one by one.
    pub fn aimed_guards(&self) -> Vec<usize> {
        let selection = self.selection();
        let is_aiming =
            matches!(self.tool, Tool::Select | Tool::Guards) && selection.shapes.is_empty();
        match Vec::from_iter(selection.marks.iter().take(2))[..] {
            [&MarkId::Guard(guard)] if is_aiming => vec![guard],
            _ => Vec::new(),
        }
    }

    /// The marks that the present tool can take hold of.
    pub(super) fn marks_in_reach(&self) -> impl Iterator<Item = MarkId> {
        self.document().extras.mark_ids().filter(|&mark| {
            let is_for_tool = match (self.tool, mark) {
                (Tool::Select, MarkId::Point(_)) => self.overlays.named_points,
                (Tool::Select, _)
                | (Tool::Guards, MarkId::Guard(_))
                | (Tool::Point, MarkId::Point(_)) => true,
                _ => false,
            };
            is_for_tool && self.document().is_free(Item::Mark(mark))
        })
    }

    pub(super) fn pick_handle(&self) -> Option<Hit> {
        let (lens, mut nearest) = (self.level_lens(), Nearest::within(REACH + 2.0));
        let mut offer = |hit: Hit, place: DVec2| {
            if let Some(shown) = lens.project(place) {
                nearest.offer(shown.distance(self.pointer), hit);
            }
        };
        for mark in self.marks_in_reach() {
            for (index, point) in self.document().mark_points(mark).into_iter().enumerate() {
                offer(Hit::Handle(Handle::Of(mark, index)), point.as_dvec2());
            }
        }
        let mut handles = Vec::from_iter(self.aimed_guards().into_iter().map(Handle::Aim));
        match self.tool {
            Tool::Select | Tool::Path => {
                handles.extend((0..self.path.ends.len()).map(Handle::PathEnd))
            }
            Tool::Guards => {
                handles.extend((0..self.guards.suggested().len()).map(Handle::Suggested))
            }
            _ => {}
        }
        for handle in handles {
            self.handle_position(handle)
                .inspect(|place| offer(Hit::Handle(handle), place.as_dvec2()));
        }
        (self.grips().into_iter()).for_each(|(grip, place)| offer(Hit::Grip(grip), place));
        nearest.best
    }

    pub(super) fn pick_line(&self) -> Option<Hit> {
        let (lens, pointer) = (self.level_lens(), self.pointer.as_dvec2());
        let mut nearest = Nearest::within(EDGE_REACH);
        for mark in self.marks_in_reach() {
            for (index, [from, to]) in self
                .document()
                .mark_points(mark)
                .array_windows()
                .enumerate()
            {
                if let Some(shown) = lens.segment(from.as_dvec2(), to.as_dvec2()) {
                    let foot = nearest_on(shown.map(|end| end.as_dvec2()), pointer);
                    nearest.offer(foot.distance(pointer) as f32, Hit::Line(mark, index));
                }
            }
        }
        nearest.best
    }
}

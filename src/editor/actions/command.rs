//! Runs a command.

use bevy::math::{DMat2, DVec2};

use super::Command::{self, *};
use crate::editor::document::Selection;
use crate::editor::hand::{Axis, Gesture, Tool};
use crate::editor::session::{Notice, Session};
use crate::editor::storage::Intent;
use crate::files::editing::Tags;

impl Session {
    pub fn can_run(&self, command: Command) -> bool {
        let selection = self.selection();
        match command {
            Undo => self.journal.can_undo() || !self.sketch.is_empty(),
            Redo => self.journal.can_redo(),
            Cut | Copy | Duplicate | Delete | TurnLeft | TurnRight | Mirror(_) | Group | Hide
            | Lock => !selection.is_empty(),
            Ungroup => (selection.items()).any(|item| !self.document().tags(item).group.is_empty()),
            Carve | ToFront | ToBack => !selection.shapes.is_empty(),
            Merge => selection.shapes.len() > 1,
            FrameAll | FrameSelection => self.can_move_camera,
            _ => true,
        }
    }

    pub fn run(&mut self, command: Command) {
        match (command, self.gesture) {
            (Constrain(axis) | Mirror(axis), Gesture::Move(mut drag)) => {
                drag.lock = (drag.lock != Some(axis)).then_some(axis);
                self.gesture = Gesture::Move(drag);
                return self.continue_gesture();
            }
            (Cancel | Undo, _) if self.abandon_gesture() => return,
            _ if self.gesture != Gesture::Idle => return,
            _ => self.notice = None,
        }
        let (step, name) = (self.grid_spacing(), command.label());
        match command {
            New => self.request(Intent::New),
            Choose(purpose) => self.choose_file(purpose),
            Save => self.save(),
            Quit => self.request(Intent::Close),
            Undo | Delete if self.sketch.pop().is_some() => {}
            Undo => self.notice = (self.journal.undo()).map(|name| done("Undid", name)),
            Redo => self.notice = (self.journal.redo()).map(|name| done("Redid", name)),
            Cut | Copy if self.selection().is_empty() => {}
            Copy => _ = self.copy(),
            Cut => _ = self.copy() && self.try_step(name, |level, chosen| Ok(level.remove(chosen))),
            Paste | PasteInPlace => self.clipboard.wanted_in_place = Some(command == PasteInPlace),
            SelectAll => self.journal.select(Selection::of(self.document().items())),
            Duplicate => {
                let offset = DVec2::new(step, -step);
                self.try_step(name, |level, chosen| {
                    let chosen = level.separate_parts(chosen);
                    Ok(level.duplicate(&chosen, offset))
                });
            }
            // Backspace is pressed once too often while taking corners back.
            Delete if self.tool.draws() => {}
            Delete => self.remove(name, self.selection().clone()),
            Merge => _ = self.try_step(name, |level, chosen| level.merge(chosen)),
            Carve => _ = self.try_step(name, |level, chosen| level.carve(chosen)),
            TurnLeft => self.reshape_in_place("Turn", DMat2::from_cols(DVec2::Y, DVec2::NEG_X)),
            TurnRight => self.reshape_in_place("Turn", DMat2::from_cols(DVec2::NEG_Y, DVec2::X)),
            Mirror(Axis::X) => {
                self.reshape_in_place("Mirror", DMat2::from_cols(DVec2::NEG_X, DVec2::Y))
            }
            Mirror(Axis::Y) => {
                self.reshape_in_place("Mirror", DMat2::from_cols(DVec2::X, DVec2::NEG_Y))
            }
            ToFront | ToBack => {
                (self.journal).step(name, |level, chosen| {
                    level.restack(chosen, command == ToFront)
                });
            }
            Group => self.journal.step(name, |level, chosen| level.group(chosen)),
            Ungroup => self.tag(name, self.selection().clone(), |tags| tags.group.clear()),
            Hide => self.tag(name, self.selection().clone(), |tags| tags.hidden = true),
            Lock => self.tag(name, self.selection().clone(), |tags| tags.locked = true),
            ShowAll => self.tag(name, Selection::of(self.document().items()), |tags| {
                tags.hidden = false
            }),
            UnlockAll => self.tag(name, Selection::of(self.document().items()), |tags| {
                tags.locked = false
            }),
            FrameAll | FrameSelection => self.frame(command == FrameSelection),
            Keys => self.shows_keys = !self.shows_keys,
            Use(Tool::Play) if self.tool == Tool::Play => self.choose_tool(Tool::Select),
            Use(tool) => self.choose_tool(tool),
            Make(makes) => {
                self.settings.makes = makes;
                if !self.tool.has_choice() {
                    self.choose_tool(Tool::Polygon);
                }
            }
            Confirm if !self.sketch.is_empty() => self.close_sketch(),
            Cancel if self.shows_keys => self.shows_keys = false,
            Cancel if !self.sketch.is_empty() => self.sketch.clear(),
            Cancel if self.tool != Tool::Select => self.choose_tool(Tool::Select),
            Cancel => self.journal.select(Selection::default()),
            Nudge(direction) => self.nudge(direction),
            Confirm | Constrain(_) => {}
        }
    }

    /// Changes the tags of some things, as one step.
    pub fn tag(&mut self, name: &'static str, things: Selection, edit: impl Fn(&mut Tags)) {
        self.journal.step(name, |level, _| {
            things.items().for_each(|item| level.edit_tags(item, &edit));
        });
    }

    /// A mirror or a quarter turn. What was on the grid stays on it, or rooms would no longer meet.
    fn reshape_in_place(&mut self, name: &'static str, matrix: DMat2) {
        let Some([min, max]) = self.selection().corner_bounds(self.document()) else {
            return;
        };
        let mut pivot = min.midpoint(max);
        if [min, max].map(|corner| self.in_whole_cells(corner)) == [min, max]
            && matrix.x_axis.x == 0.0
        {
            // A quarter turn keeps the grid only about a crossing of its lines, or a cell's middle.
            let shift = pivot - matrix * pivot;
            pivot = (DMat2::IDENTITY - matrix).inverse() * self.in_whole_cells(shift);
        }
        self.journal.commit();
        (self.journal).rework(name, |level, chosen| level.reshape(chosen, matrix, pivot));
        self.journal.commit();
    }

    /// The step stays open until the key is let go.
    fn nudge(&mut self, direction: DVec2) {
        let is_fine = self.modifiers.control || !self.snapping.to_grid;
        let share = if is_fine { 1.0 / 16.0 } else { 1.0 };
        let times = if self.modifiers.shift { 4.0 } else { 1.0 };
        let by = direction * self.grid_spacing() * share * times;
        self.journal.edit("Nudge", |level, chosen| {
            *chosen = level.separate_parts(chosen);
            level.translate(chosen, by);
        });
    }
}

fn done(verb: &str, name: &str) -> Notice {
    Notice::Done(format!("{verb}: {}", name.to_lowercase()))
}

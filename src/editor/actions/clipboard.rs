//! Cut, copy and paste. What is copied is the text of a level, so it can go to another editor.

use bevy::math::DVec2;

use crate::editor::hand::Tool;
use crate::editor::session::{Notice, Session};
use crate::files::{Level, LevelFormat};

impl Session {
    /// Returns whether there was something to copy.
    pub(super) fn copy(&mut self) -> bool {
        let excerpt = self
            .document()
            .excerpt(self.selection())
            .map_err(|why| why.to_string());
        match excerpt.and_then(|level| level.to_ron().map_err(|why| why.to_string())) {
            Ok(text) => {
                (self.clipboard.text, self.clipboard.is_new) = (text, true);
                self.notice = Some(Notice::Done("Copied".into()));
            }
            Err(why) => self.notice = Some(Notice::Refused(why)),
        }
        matches!(self.notice, Some(Notice::Done(_)))
    }

    /// Pastes around the pointer, by whole cells of the grid, or else where it was copied from.
    pub fn paste(&mut self, in_place: bool) {
        let Ok(loaded) = Level::from_bytes(self.clipboard.text.as_bytes(), LevelFormat::Ron) else {
            let why = "The clipboard holds nothing of a level";
            self.notice = Some(Notice::Refused(why.into()));
            return;
        };
        let target = if self.pointer_on_canvas {
            self.pointer
        } else {
            self.canvas().center()
        };
        let offset = match (loaded.level.bounds(), self.level_lens().unproject(target)) {
            (Some(bounds), Some(target)) if !in_place => {
                self.in_whole_cells(target - bounds.center().as_dvec2())
            }
            _ => DVec2::ZERO,
        };
        self.choose_tool(Tool::Select);
        self.try_step("Paste", |level, _| level.paste(loaded.level, offset));
    }
}

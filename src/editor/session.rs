//! Everything the editor knows between frames.

use bevy::prelude::*;

use super::analysis::{GuardTool, PathTool, Play, Walls};
use super::document::{Document, EditError, Journal, Selection};
use super::hand::{Gesture, Hit, Snapping, Tool, ToolSettings};
use super::storage::Storage;
use super::view::{CameraMove, Lens, View};

/// With more vertices than this in view, their triangles would cover the level in lines.
const CROWD: usize = 5000;

#[derive(Default)]
pub struct Session {
    pub journal: Journal,
    pub storage: Storage,
    pub tool: Tool,
    pub settings: ToolSettings,
    pub gesture: Gesture,
    /// The corners of what is being drawn, or the track of the brush.
    pub sketch: Vec<Vec2>,
    pub snapping: Snapping,
    pub overlays: Overlays,
    pub path: PathTool,
    pub guards: GuardTool,
    pub play: Play,
    pub walls: Walls,
    pub clipboard: Clipboard,
    pub view: View,
    /// Counted only as far as makes a crowd.
    pub vertices_in_view: usize,
    pub can_move_camera: bool,
    pub camera_wish: Option<CameraMove>,
    /// Set until the panels have been laid out and the level framed between them.
    pub wants_framing: bool,
    /// The part of the screen that the panels leave free.
    pub canvas: Option<Rect>,
    pub pointer: Vec2,
    pub pointer_on_canvas: bool,
    pub modifiers: Modifiers,
    pub hover: Option<Hit>,
    /// What the last action has to say. The next press clears it.
    pub notice: Option<Notice>,
    pub shows_keys: bool,
}

/// The editor's side of the system's clipboard, which also serves where there is none.
#[derive(Debug, Default)]
pub struct Clipboard {
    pub text: String,
    /// Set until the system has been given the text.
    pub is_new: bool,
    /// Set while a paste waits for the system's text.
    pub wanted_in_place: Option<bool>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Modifiers {
    pub shift: bool,
    /// Ctrl, or Command.
    pub control: bool,
    pub alt: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Notice {
    Done(String),
    Refused(String),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Overlays {
    pub grid: bool,
    pub triangles: bool,
    pub dual_tree: bool,
    pub reflex_vertices: bool,
    pub blind_spots: bool,
    pub named_points: bool,
}

impl Default for Overlays {
    fn default() -> Self {
        Self {
            grid: true,
            triangles: false,
            dual_tree: false,
            reflex_vertices: false,
            blind_spots: false,
            named_points: true,
        }
    }
}

impl Session {
    pub fn document(&self) -> &Document {
        self.journal.document()
    }

    pub fn selection(&self) -> &Selection {
        self.journal.selection()
    }

    pub fn level_lens(&self) -> Lens {
        self.view.of_level(self.document().plane)
    }

    pub fn canvas(&self) -> Rect {
        self.canvas.unwrap_or(self.view.viewport)
    }

    pub fn is_crowded(&self) -> bool {
        self.vertices_in_view >= CROWD
    }

    pub fn count_vertices_in_view(&mut self) {
        let mut count = 0;
        for shape in self.document().shapes.values() {
            let region = self.view.of_shape(shape).region(self.canvas());
            if region.meets_shape(shape) {
                let in_view = shape
                    .outline
                    .points()
                    .filter(|&point| region.meets(point, point));
                count += in_view.take(CROWD - count).count();
            }
        }
        self.vertices_in_view = count;
    }

    /// Makes an edit a step, and selects its result. If it is refused, undoes it and says why.
    pub fn try_step(
        &mut self,
        name: &'static str,
        edit: impl FnOnce(&mut Document, &Selection) -> Result<Selection, EditError>,
    ) -> bool {
        self.journal.commit();
        let outcome = self.journal.edit(name, |document, selection| {
            edit(document, selection).map(|result| *selection = result)
        });
        match outcome {
            Ok(()) => self.journal.commit(),
            Err(_) => self.journal.cancel(),
        }
        self.notice = outcome.err().map(|why| Notice::Refused(why.to_string()));
        self.notice.is_none()
    }

    /// Frames the selection, or everything.
    pub fn frame(&mut self, selection_only: bool) {
        let everything = || Selection::of(self.document().items()).bounds(self.document());
        let selected = selection_only.then(|| self.selection().bounds(self.document()));
        self.camera_wish = Some(CameraMove::Frame {
            bounds: selected.flatten().or_else(everything),
            into: self.canvas(),
        });
    }
}

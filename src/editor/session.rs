//! Everything the editor knows between frames.

use bevy::prelude::*;

use super::analysis::{GuardTool, PathTool};
use super::camera::CameraMove;
use super::document::{Document, EditError, Journal, Selection};
use super::storage::Storage;
use super::tools::{Gesture, Hit, Snapping, Tool};
use super::view::{Lens, View};

/// With more vertices than this in view, their triangles would cover the level in lines.
const CROWD: usize = 5000;

#[derive(Default)]
pub struct Session {
    pub journal: Journal,
    pub storage: Storage,
    pub tool: Tool,
    pub gesture: Gesture,
    /// The corners of the ring being drawn.
    pub sketch: Vec<Vec2>,
    pub snapping: Snapping,
    pub overlays: Overlays,
    pub path: PathTool,
    pub guards: GuardTool,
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
            triangles: true,
            dual_tree: true,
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

    pub fn choose_tool(&mut self, tool: Tool) {
        self.abandon_gesture();
        let keeps_sketch = self.tool.draws() && tool.draws();
        if !keeps_sketch {
            self.sketch.clear();
        }
        self.overlays.blind_spots |= tool == Tool::Guards;
        self.tool = tool;
    }

    /// Makes an edit a step, and selects its result. If it is refused, says why.
    pub fn try_step(
        &mut self,
        name: &'static str,
        edit: impl FnOnce(&mut Document, &Selection) -> Result<Selection, EditError>,
    ) -> bool {
        let outcome = self.journal.step(name, |document, selection| {
            edit(document, selection).map(|result| *selection = result)
        });
        self.notice = outcome.err().map(|why| Notice::Refused(why.to_string()));
        self.notice.is_none()
    }

    /// Frames the selection, or everything.
    pub fn frame(&mut self, selection_only: bool) {
        let everything = || {
            let document = self.document();
            let shapes = Selection::of_shapes(document.shapes.keys().copied()).bounds(document);
            let marks = (document.extras.bounds()).map(|b| [b.min.as_dvec2(), b.max.as_dvec2()]);
            (shapes.into_iter().chain(marks)).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
        };
        let selected = selection_only.then(|| self.selection().bounds(self.document()));
        self.camera_wish = Some(CameraMove::Frame {
            bounds: selected.flatten().or_else(everything),
            into: self.canvas(),
        });
    }
}

//! Paths and guards, worked out on another thread as the level changes.

mod guards;
mod path;
mod worker;

use std::sync::Arc;

use bevy::prelude::*;
pub use guards::{GuardTool, Method};
pub use path::PathTool;

use super::LevelEditor;
use super::document::{Document, Shape};
use super::tools::Tool;
use crate::files::Role;
use crate::outline::Outline;
use crate::plugin::MeshPlane;

/// The floors and obstacles, from front to back.
#[derive(Clone, Debug, Default, PartialEq)]
struct Ground {
    shapes: Vec<Arc<Shape>>,
    plane: MeshPlane,
}

impl Ground {
    fn of(document: &Document) -> Self {
        let shapes = document.back_to_front().into_iter().rev();
        let matters = |shape: &Arc<Shape>| {
            shape.role != Role::Decoration && shape.world_from_local().is_finite()
        };
        Self {
            shapes: shapes
                .map(|(_, shape)| shape.clone())
                .filter(matters)
                .collect(),
            plane: document.plane,
        }
    }

    fn outlines(&self, role: Role) -> Vec<Outline> {
        let shapes = self.shapes.iter().filter(|shape| shape.role == role);
        shapes
            .map(|shape| shape.placed_outline(self.plane))
            .collect()
    }
}

pub fn keep_up(mut editor: ResMut<LevelEditor>) {
    let session = &mut editor.session;
    let follows_pointer = session.tool == Tool::Path && session.pointer_on_canvas;
    let pointer = session.pointed_place().filter(|_| follows_pointer);
    let document = session.journal.document();
    session.path.keep_up(document, pointer);
    let wants_coverage = session.overlays.blind_spots || session.tool == Tool::Guards;
    session.guards.keep_up(document, wants_coverage);
}

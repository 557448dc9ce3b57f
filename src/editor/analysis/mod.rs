//! Paths and guards, worked out on another thread as the level changes.

mod guards;
mod model;
mod path;
mod worker;

use bevy::prelude::*;
pub use guards::{GuardTool, Method};
pub use path::PathTool;

use super::LevelEditor;
use super::tools::Tool;

pub fn keep_up(mut editor: ResMut<LevelEditor>) {
    let session = &mut editor.session;
    let follows_pointer = session.tool == Tool::Path && session.pointer_on_canvas;
    let pointer = session.pointed_place().filter(|_| follows_pointer);
    let document = session.journal.document();
    session.path.keep_up(document, pointer);
    let wants_coverage = session.overlays.blind_spots || session.tool == Tool::Guards;
    session.guards.keep_up(document, wants_coverage);
}

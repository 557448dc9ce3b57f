//! What the pointer does on the canvas.

mod dragging;
mod gesture;
mod handles;
mod picking;
mod sketch;
mod snapping;

pub use gesture::DRAG_THRESHOLD;
pub use picking::REACH;

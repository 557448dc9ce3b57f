//! What the pointer does on the canvas.

mod gesture;
mod picking;
mod sketch;
mod snapping;

pub use gesture::{Axis, DRAG_THRESHOLD, Gesture};
pub use picking::{Hit, Mark, REACH};
pub use snapping::Snapping;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tool {
    #[default]
    Select,
    Polygon,
    Hole,
    Path,
    Guards,
}

impl Tool {
    pub const ALL: [Self; 5] = [
        Self::Select,
        Self::Polygon,
        Self::Hole,
        Self::Path,
        Self::Guards,
    ];

    pub fn draws(self) -> bool {
        matches!(self, Self::Polygon | Self::Hole)
    }
}

//! What can be seen from a point, and what a set of guards leaves unseen.
//!
//! Sight stops at walls and does not pass through a point where walls touch. An eye on such a point
//! sees to every side of it. Only what has area counts: a lone line of sight that grazes one corner
//! on its left and another on its right ends at the second.

mod coverage;
mod expansion;
mod polygon;
mod reach;
mod seams;
mod shadows;
#[cfg(test)]
pub(crate) mod tests;
mod view;

pub use coverage::Coverage;
pub(crate) use expansion::Eye;
pub use polygon::VisibilityPolygon;
pub(crate) use reach::Reach;
pub(crate) use shadows::{Cell, Shadows};
pub use view::{SightError, View};

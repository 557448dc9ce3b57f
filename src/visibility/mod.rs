//! What can be seen from a point, and what a set of guards leaves unseen.
//!
#![cfg_attr(
    all(doc, not(doctest)),
    doc = include_str!("../manual/links.md"),
    doc = include_str!("../../docs/visibility-and-guards.md")
)]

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

//! A level that changes while the game runs: floors, less obstacles, for paths, sight and guards.
//!
//! | Word | Meaning |
//! |---|---|
//! | Floor | An outline to stand on |
//! | Obstacle | An outline that stops walking, sight or both |
//! | Level | Floors, joined where they touch or overlap, with the obstacles on them |
//! | Ground | What is left of a level for one purpose: for sight, or for agents of one radius |
//!
//! A [`LiveLevel`] works nothing out until it is asked, and then redoes only the ground around what
//! has changed. The same floors and obstacles give the same answers, whatever edits led to them.

#[cfg(feature = "files")]
mod from_file;
mod level;
mod obstacle;
mod routes;
mod sight;
#[cfg(test)]
mod tests;

pub use level::LiveLevel;
pub use obstacle::Blocks;
pub use routes::{Leg, Link, Route};
pub use sight::Sight;

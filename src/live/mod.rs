//! A level that changes while the game runs: floors, less obstacles, for paths, sight and guards.
//!
#![cfg_attr(
    all(doc, not(doctest)),
    doc = include_str!("../manual/links.md"),
    doc = include_str!("../../docs/live-levels.md")
)]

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

//! A level that changes while the game runs.

mod obstacle;

pub use obstacle::Blocks;

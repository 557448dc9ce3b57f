//! Paths, guards and play, worked out on another thread as the level changes.

mod guards;
mod model;
mod path;
mod play;
mod walls;

pub use guards::{GuardTool, Method, Watch};
pub use path::PathTool;
pub use play::{Agent, Play};
pub use walls::Walls;

//! Shortest paths, raycasts and sliding moves on a triangulation.
//!
//! [`NavMesh`] is the public face. Behind it, a `Surface` builds each index when it is first
//! needed: convex `cells` for the `search`, a tree of `walls` for nearest points.

mod cells;
mod dead_ends;
mod error;
mod mesh;
mod obstacles;
mod path;
mod radii;
mod search;
mod settle;
mod slide;
mod surface;
#[cfg(test)]
mod tests;
mod walk;
mod walls;

pub use error::NavError;
pub use mesh::{NavMesh, WallHit};
pub use path::NavPath;
#[cfg(feature = "plugin")]
pub(crate) use {obstacles::rectangle, radii::Radii};

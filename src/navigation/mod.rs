//! Shortest paths, raycasts and sliding moves on a triangulation.
//!
#![cfg_attr(
    all(doc, not(doctest)),
    doc = include_str!("../manual/links.md"),
    doc = include_str!("../../docs/navigation.md")
)]

// `NavMesh` is the public face. Behind it, `ground` keeps the triangles and convex cells that the
// `search` and the other `queries` run on.

mod error;
pub(crate) mod ground;
mod guide;
mod mesh;
mod path;
mod queries;
mod radii;
pub(crate) mod routing;
mod search;
mod settle;
mod slide;
#[cfg(test)]
pub(crate) mod tests;
mod walk;

pub use error::NavError;
pub use mesh::{NavMesh, WallHit};
pub use path::NavPath;
pub use routing::TravelCosts;
#[cfg(feature = "plugin")]
pub(crate) use search::steps_taken;
pub(crate) use {mesh::Workshop, path::Source, queries::follow, radii::Radii};

//! Polygon triangulation for Bevy.
#![forbid(unsafe_code)]
#![warn(missing_docs)]

pub mod classic;
mod dual;
#[cfg(feature = "editor")]
pub mod editor;
mod error;
#[cfg(feature = "files")]
pub mod files;
pub mod guards;
pub mod navigation;
mod operations;
mod outline;
mod overlay;
#[cfg(feature = "plugin")]
pub mod plugin;
mod predicates;
pub mod prelude;
mod sequence;
#[cfg(test)]
mod testing;
mod triangulate;
mod triangulation;
pub mod visibility;

pub use bevy_math::Vec2;
pub use dual::DualTree;
pub use error::{Defect, EdgeId, TriangulationError};
pub use lyon_path;
pub use outline::{FillRule, Outline};
pub use triangulate::{TriangulationOptions, Triangulator};
pub use triangulation::{PointSampler, Triangulation};

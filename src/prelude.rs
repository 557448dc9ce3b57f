//! The names that most games need.

#[cfg(feature = "files")]
pub use crate::files::{Level, LevelPolygon, Role};
pub use crate::navigation::{NavError, NavMesh, NavPath};
#[cfg(feature = "plugin")]
pub use crate::plugin::*;
pub use crate::{
    DualTree, FillRule, Outline, Triangulation, TriangulationError, TriangulationOptions,
    Triangulator,
};

//! The names that most games need.

#[cfg(feature = "plugin")]
pub use crate::plugin::*;
pub use crate::{
    DualTree, FillRule, Outline, Triangulation, TriangulationError, TriangulationOptions,
    Triangulator,
};

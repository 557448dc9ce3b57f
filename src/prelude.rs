//! The names that most games need.
//!
//! Bevy's prelude has an `Outline` too, for UI nodes. Beside it, import ours by name:
//!
//! ```
//! use bevy_triangulation::{Outline, prelude::*};
//! ```

#[cfg(feature = "editor")]
pub use crate::editor::LevelEditorPlugin;
#[cfg(feature = "files")]
pub use crate::files::{ImportOptions, Level, LevelPoint, LevelPolygon, Role};
pub use crate::guards::{FogOfWar, GuardPlanner, GuardSolver, ThreeColoring};
pub use crate::live::{Blocks, LiveLevel};
pub use crate::navigation::{NavError, NavMesh, NavPath, TravelCosts};
#[cfg(feature = "plugin")]
pub use crate::plugin::*;
pub use crate::visibility::{Coverage, SightError, VisibilityPolygon};
pub use crate::{
    BorderJoin, BorderPlacement, BorderStyle, DualTree, FillRule, Outline, Outline3d, Refinement,
    Triangulation, TriangulationError, TriangulationOptions, Triangulator,
};

//! The names that most games need.
//!
//! Bevy's prelude has an `Outline` too, for UI nodes. Beside it, write [`Outline2d`] for ours.

#[cfg(feature = "editor")]
pub use crate::editor::LevelEditorPlugin;
#[cfg(feature = "files")]
pub use crate::files::{
    ImportOptions, Level, LevelLink, LevelPoint, LevelPolygon, LevelRoute, Role,
};
pub use crate::guards::{FogOfWar, GuardPlanner, GuardSolver, ThreeColoring};
pub use crate::live::{Blocks, LiveLevel};
pub use crate::navigation::{NavError, NavMesh, NavPath, TravelCosts};
#[cfg(feature = "plugin")]
pub use crate::plugin::*;
pub use crate::visibility::{Coverage, SightError, VisibilityPolygon};
pub use crate::{
    BorderJoin, BorderPlacement, BorderStyle, DualTree, FillRule, Outline, Outline2d, Outline3d,
    Refinement, Triangulation, TriangulationError, TriangulationOptions, Triangulator,
};

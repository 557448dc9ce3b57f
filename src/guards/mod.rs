//! Guards that see a level between them, their patrols, and hiding from them.
//!
#![cfg_attr(
    all(doc, not(doctest)),
    doc = include_str!("../manual/links.md"),
    doc = include_str!("../../docs/guard-planning.md")
)]

mod clipping;
mod coloring;
mod convex;
mod cover;
mod duties;
mod error;
mod everything;
mod fill;
mod fog;
mod hiding;
mod lens;
mod meter;
mod most;
mod pace;
mod parallel;
mod patrol;
mod placement;
mod planner;
mod planning;
mod random;
mod reach;
mod search;
mod solver;
mod stations;
mod task;
#[cfg(test)]
pub(crate) mod tests;
mod watch;
mod witness;

pub use coloring::ThreeColoring;
pub use error::GuardError;
pub use fog::FogOfWar;
pub use hiding::nearest_hidden;
#[cfg(feature = "plugin")]
pub(crate) use hiding::nearest_unlit;
pub use meter::Progress;
pub use patrol::{Patrol, Patrols};
pub use placement::Placement;
pub use planner::{Goal, GuardPlanner, Stand};
pub use solver::GuardSolver;

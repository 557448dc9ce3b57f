//! Guards that see a level between them, their patrols, and hiding from them.
//!
//! | To get | Use |
//! |---|---|
//! | Guards at once, as in the proof of the art gallery theorem | [`ThreeColoring`] |
//! | The fewest guards on vertices, with a proof | [`GuardSolver`] |
//! | Guards anywhere, cameras with cones, a share of the level or a given number | [`GuardPlanner`] |
//! | Routes for guards who walk | [`GuardPlanner::patrol`] |
//! | The way to the nearest shadow | [`nearest_hidden`] |
//! | What has been seen so far | [`FogOfWar`] |
//!
//! All follow the rules of sight in [`visibility`](crate::visibility).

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

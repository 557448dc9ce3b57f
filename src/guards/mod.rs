//! Guards that see a whole level between them.
//!
//! [`ThreeColoring`] places them at once, as in the proof of the art gallery theorem.
//! [`GuardSolver`] searches for the fewest. Both follow the rules of sight in
//! [`visibility`](crate::visibility).

mod coloring;
mod cover;
mod duties;
mod meter;
mod pace;
mod search;
mod solver;
#[cfg(test)]
pub(crate) mod tests;

pub use coloring::ThreeColoring;
pub use meter::Progress;
pub use solver::{GuardSolver, Placement};

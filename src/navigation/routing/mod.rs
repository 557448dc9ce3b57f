//! The cheapest way over ground that has areas and links.
//!
//! A [`Stage`] is one level as one agent sees it, and finds walks across its [`Terrain`]. [`plan`]
//! strings walks and links together.

mod costs;
mod links;
mod polish;
mod stage;
mod stops;
mod terrain;

pub use costs::TravelCosts;
pub(crate) use costs::check_cost;
pub(crate) use links::{Hop, Plan, plan};
pub(crate) use stage::Stage;
pub(crate) use terrain::{Area, Terrain, rounding_within};

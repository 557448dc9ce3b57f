//! A mesh for each of the radii most recently asked for.

use std::sync::OnceLock;

use super::ground::Recent;
use super::{NavError, NavMesh};

/// Few enough that a radius on a slider does not fill the memory.
const REMEMBERED: usize = 16;

#[derive(Default)]
pub(crate) struct Radii(Recent<f32, OnceLock<Result<NavMesh, NavError>>, REMEMBERED>);

impl Radii {
    /// Builds each mesh once, however many threads ask, and does not hold up other radii meanwhile.
    pub fn get_or_build(
        &self,
        radius: f32,
        build: impl FnOnce() -> Result<NavMesh, NavError>,
    ) -> Result<NavMesh, NavError> {
        if !(radius.is_finite() && radius >= 0.0) {
            return Err(NavError::InvalidRadius(radius));
        }
        self.0.slot_for(radius).get_or_init(build).clone()
    }
}

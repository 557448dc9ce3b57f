use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::{NavError, NavMesh};

/// Few enough that a radius on a slider does not fill the memory.
const REMEMBERED: usize = 16;

type LazyMesh = OnceLock<Result<NavMesh, NavError>>;

/// A mesh for each of the radii most recently asked for, the latest last.
#[derive(Default)]
pub(crate) struct Radii(Mutex<Vec<(f32, Arc<LazyMesh>)>>);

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
        self.slot_for(radius).get_or_init(build).clone()
    }

    fn slot_for(&self, radius: f32) -> Arc<LazyMesh> {
        let mut slots = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let known = slots.iter().position(|&(known, _)| known == radius);
        let slot = known.map(|index| slots.remove(index).1).unwrap_or_default();
        if slots.len() == REMEMBERED {
            slots.remove(0);
        }
        slots.push((radius, slot.clone()));
        slot
    }
}

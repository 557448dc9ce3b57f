//! From a level as it is saved to one that answers questions.

use super::LiveLevel;
use crate::error::TriangulationError;
use crate::files::{Level, Role};

/// Each floor and obstacle is named by its index in [`Level::polygons`].
impl TryFrom<&Level> for LiveLevel {
    type Error = TriangulationError;

    fn try_from(level: &Level) -> Result<Self, TriangulationError> {
        let mut live = Self::default();
        for (id, polygon) in (0..).zip(&level.polygons) {
            match polygon.role {
                Role::Floor => live.set_floor(id, &polygon.placed_outline())?,
                Role::Obstacle => {
                    live.set_obstacle(id, &polygon.placed_outline(), polygon.blocks)?
                }
                _ => {}
            }
        }
        Ok(live)
    }
}

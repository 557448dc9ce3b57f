//! From a level as it is saved to one that answers questions.

use super::{Link, LiveLevel};
use crate::files::{Level, Role};
use crate::navigation::NavError;

/// Each polygon and link is named by its index in the level, and its name is its kind.
impl TryFrom<&Level> for LiveLevel {
    type Error = NavError;

    fn try_from(level: &Level) -> Result<Self, NavError> {
        let mut live = Self::default();
        for (id, polygon) in (0..).zip(&level.polygons) {
            match polygon.role {
                Role::Floor => live.set_floor(id, &polygon.placed_outline())?,
                Role::Obstacle => {
                    live.set_obstacle(id, &polygon.placed_outline(), polygon.blocks)?
                }
                Role::Area => {
                    live.set_area(id, &polygon.placed_outline(), polygon.cost, &polygon.name)?
                }
                Role::Decoration => {}
            }
        }
        for (id, link) in (0..).zip(&level.links).filter(|(_, link)| link.enabled) {
            let (from, to, two_way, cost, kind) = (
                link.from,
                link.to,
                link.two_way,
                link.cost,
                link.name.clone(),
            );
            live.set_link(
                id,
                Link {
                    from,
                    to,
                    two_way,
                    cost,
                    kind,
                },
            )?;
        }
        Ok(live)
    }
}

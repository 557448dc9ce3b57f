//! The `.level.ron` format.

pub(crate) mod editing;
mod numbers;
mod properties;
mod read;
#[cfg(test)]
mod tests;
mod write;
mod write_editing;

pub(super) use read::read;
pub(super) use write::write;

use super::level::plain_cost;
use super::{Level, LevelPolygon, Role};
use crate::live::Blocks;

/// The newest version that is read.
const VERSION: u64 = 2;

/// The oldest version that holds all of `level`, so that older releases open what they can.
fn version_needed(level: &Level) -> u64 {
    let is_plain = |polygon: &LevelPolygon| {
        polygon.role != Role::Area
            && polygon.blocks == Blocks::default()
            && polygon.cost == plain_cost()
            && polygon.options == Default::default()
            && polygon.algorithm.is_none()
            && polygon.tags == Default::default()
            && polygon.drawing.is_none()
    };
    let has_views = level
        .guard_views
        .range(..level.guards.len())
        .next()
        .is_some();
    let has_lines = !(level.routes.is_empty() && level.links.is_empty());
    let has_notes = level.editor != Default::default();
    match has_views || has_lines || has_notes || !level.polygons.iter().all(is_plain) {
        true => 2,
        false => 1,
    }
}

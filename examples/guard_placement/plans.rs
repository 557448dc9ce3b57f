//! The floor plans to choose from.

use bevy::prelude::*;
use bevy_triangulation::files::{Level, LevelFormat};
use bevy_triangulation::prelude::*;

/// Each plan's name and level file.
pub const PLANS: [(&str, &[u8]); 4] = [
    (
        "Museum",
        include_bytes!("../../assets/levels/museum.level.ron"),
    ),
    ("Comb", include_bytes!("../../assets/levels/comb.level.ron")),
    (
        "Dungeon",
        include_bytes!("../../assets/levels/dungeon.level.ron"),
    ),
    ("Cave", include_bytes!("../../assets/levels/cave.level.ron")),
];

/// Changing this opens the plan afresh.
#[derive(Resource, Default)]
pub struct Plan {
    pub index: usize,
    /// As it was opened, so that the view holds still while walls are dragged.
    pub bounds: Rect,
}

impl Plan {
    pub fn size(&self) -> f32 {
        self.bounds.size().max_element()
    }
}

pub fn open(
    mut plan: ResMut<Plan>,
    floor: Single<(&mut TriangulatedPolygon, &mut Guarded)>,
) -> Result {
    let level = Level::from_bytes(PLANS[plan.index].1, LevelFormat::Ron)?.level;
    let live = LiveLevel::try_from(&level)?;
    // The obstacles become holes, which block sight and can be dragged like any wall.
    let walls = live.nav_mesh(0.0)?.outline();
    let (mut polygon, mut guarded) = floor.into_inner();
    polygon.outline = walls.with_fill_rule(FillRule::EvenOdd);
    guarded.pinned = level.guards;
    guarded.range = None;
    plan.bypass_change_detection().bounds = polygon.outline.bounds().unwrap_or_default();
    Ok(())
}

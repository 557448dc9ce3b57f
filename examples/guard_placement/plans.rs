//! The floor plans to choose from.

use bevy::prelude::*;
use bevy_triangulation::files::{Level, LevelFormat, Role};
use bevy_triangulation::{Outline, prelude::*};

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
    let all = |role| {
        let polygons = level.polygons.iter().filter(|polygon| polygon.role == role);
        Outline::union_of(
            &polygons
                .map(|polygon| polygon.placed_outline())
                .collect::<Vec<_>>(),
        )
    };
    let (mut polygon, mut guarded) = floor.into_inner();
    // Only a level's own walls and holes block sight, so the obstacles become holes.
    polygon.outline = all(Role::Floor)?.difference(&all(Role::Obstacle)?)?;
    guarded.pinned = level.guards;
    guarded.range = None;
    plan.bypass_change_detection().bounds = polygon.outline.bounds().unwrap_or_default();
    Ok(())
}

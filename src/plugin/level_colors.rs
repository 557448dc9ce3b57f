//! A level that draws itself.

use bevy::prelude::*;

use super::schedule::InChosenSchedule;
use super::{PolygonColor, TriangulationSystems};
use crate::files::LevelPolygon;

/// Beside a [`LevelRoot`](super::LevelRoot), gives each polygon a [`PolygonColor`]: the one in the
/// level, or else one that suits its role. A colour that the game gives a polygon is left alone.
///
/// ```no_run
/// use bevy::prelude::*;
/// use bevy_triangulation::prelude::*;
///
/// fn setup(mut commands: Commands, assets: Res<AssetServer>) {
///     commands.spawn((LevelRoot::new(assets.load("levels/museum.level.ron")), LevelColors));
/// }
/// ```
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Reflect)]
#[cfg_attr(feature = "serialize", derive(serde::Serialize, serde::Deserialize))]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
pub struct LevelColors;

/// The colour that the level last gave a polygon.
#[derive(Component, Clone, Reflect)]
#[reflect(Component, Clone)]
struct GivenColor(PolygonColor);

pub(super) fn plugin(app: &mut App) {
    // With the rebuild, so that the children are there, and are then painted in the same frame.
    let color = color_levels.run_if(any_match_filter::<Or<(With<LevelColors>, With<GivenColor>)>>);
    app.register_type::<LevelColors>()
        .register_type::<GivenColor>()
        .add_scheduled(color.in_set(TriangulationSystems::Rebuild));
}

type Child = (
    Entity,
    &'static LevelPolygon,
    &'static ChildOf,
    Option<&'static PolygonColor>,
    Option<&'static GivenColor>,
);

fn color_levels(
    mut commands: Commands,
    roots: Query<(), With<LevelColors>>,
    polygons: Query<Child>,
) {
    for (entity, polygon, child_of, color, given) in &polygons {
        let [red, green, blue, alpha] = polygon.shown_color();
        let wanted = PolygonColor(Color::srgba_u8(red, green, blue, alpha));
        let wanted = roots.contains(child_of.parent()).then_some(wanted);
        let given = given.map(|given| given.0);
        if wanted == given || color.copied() != given {
            continue;
        }
        let mut entity = commands.entity(entity);
        match wanted {
            Some(color) => entity.try_insert((color, GivenColor(color))),
            None => entity.try_remove::<(PolygonColor, GivenColor)>(),
        };
    }
}

//! Fog of war that viewers lift.

use bevy::prelude::*;
use bevy::transform::helper::TransformHelper;

use super::Viewer;
use super::levels::world_from;
use crate::guards::FogOfWar;
use crate::plugin::live::Layout;
use crate::visibility::VisibilityPolygon;

/// Beside a [`Viewer`], shows what it sees to the [`FogOfWar`] of the entity named.
///
/// That fog lies in the world, on the [`MeshPlane`](crate::plugin::MeshPlane) of the viewer's level.
/// It counts as changed when its cells do.
///
/// ```
/// use bevy::prelude::*;
/// use bevy_triangulation::prelude::*;
///
/// fn spawn_scout(commands: &mut Commands, level: Entity) -> Result {
///     let fog = commands.spawn(FogOfWar::new(Rect::new(-50.0, -50.0, 50.0, 50.0), 0.25)?).id();
///     commands.spawn((Viewer::new(level).with_range(12.0), RevealsFog(fog)));
///     Ok(())
/// }
/// ```
#[derive(Component, Clone, Copy, Debug, FromTemplate, PartialEq, Reflect)]
#[cfg_attr(feature = "serialize", derive(serde::Serialize, serde::Deserialize))]
#[reflect(Component, Clone, Debug, PartialEq)]
pub struct RevealsFog(#[entities] pub Entity);

pub(super) fn update_fog(
    mut fogs: Query<(Entity, &mut FogOfWar)>,
    viewers: Query<(&RevealsFog, &Viewer, &VisibilityPolygon)>,
    layout: Res<Layout>,
    transforms: TransformHelper,
) {
    let in_world = |viewer: &Viewer, seen: &VisibilityPolygon| -> Vec<Vec2> {
        let plane = (layout.plane(viewer.level, layout.revision)).unwrap_or_default();
        let level = world_from(viewer.level, &transforms);
        let place = |&point: &Vec2| plane.to_2d(level.transform_point(plane.to_3d(point)));
        seen.vertices()[1..].iter().map(place).collect()
    };
    for (entity, mut fog) in &mut fogs {
        let rings = (viewers.iter())
            .filter(|(reveals, _, seen)| reveals.0 == entity && !seen.is_empty())
            .map(|(_, viewer, seen)| in_world(viewer, seen))
            .filter(|ring| ring.iter().all(|point| point.is_finite()));
        if fog.bypass_change_detection().show_rings(rings).is_some() {
            fog.set_changed();
        }
    }
}

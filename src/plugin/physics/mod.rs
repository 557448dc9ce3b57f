//! Colliders that follow polygons, and obstacles that follow colliders.

mod engines;
mod shapes;
#[cfg(test)]
mod tests;

use bevy::prelude::*;

use super::schedule::InChosenSchedule;
use super::{NavObstacle, TriangulationSystems, enabling};
use crate::compat::OnRemove;
use crate::outline::Outline;
use crate::triangulation::Triangulation;
use engines::Engine;

/// Gives a [`TriangulatedPolygon`](super::TriangulatedPolygon) a `Collider` of its exact shape, and
/// keeps it in step with every edit.
///
/// The collider is avian's under the feature `avian2d` and rapier's under `rapier2d`, once that
/// engine's plugin is in the app. Add a rigid body, friction and the rest as usual. A polygon
/// without area has no collider.
///
/// ```
/// use bevy::prelude::*;
/// use bevy_triangulation::prelude::*;
///
/// fn spawn_rock(commands: &mut Commands, rock: TriangulatedPolygon, dynamic_body: impl Bundle) {
///     commands.spawn((rock, PolygonCollider::Solid, dynamic_body));
/// }
/// ```
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Reflect)]
#[cfg_attr(feature = "serialize", derive(serde::Serialize, serde::Deserialize))]
#[reflect(Component, Clone, Debug, Default, PartialEq, Hash)]
#[non_exhaustive]
#[doc(alias("physics", "avian", "rapier", "collision"))]
pub enum PolygonCollider {
    /// Convex pieces, which have mass and an inside. For bodies that move, and for sensors.
    #[default]
    Solid,
    /// The loops of wall, which are quicker to build, but have no mass or inside. For terrain.
    Walls,
}

/// Keeps the entity's [`NavObstacle`] in the shape of its avian or rapier `Collider`.
///
/// Curves become polygons within 0.2% of their radius. Closed polylines are filled, and open ones
/// are thin walls. Half-spaces and voxels block nothing, with a warning. Removing this component
/// removes the obstacle.
///
/// ```
/// use bevy::prelude::*;
/// use bevy_triangulation::prelude::*;
///
/// fn spawn_crate(commands: &mut Commands, body_and_collider: impl Bundle) {
///     commands.spawn((body_and_collider, ColliderObstacle));
/// }
/// ```
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Reflect)]
#[cfg_attr(feature = "serialize", derive(serde::Serialize, serde::Deserialize))]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[require(NavObstacle)]
#[doc(alias = "affector")]
pub struct ColliderObstacle;

/// Where colliders and obstacles are written.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
struct FollowShapes;

pub(super) fn plugin(app: &mut App) {
    let schedule = app.chosen_schedule();
    app.register_type::<PolygonCollider>()
        .register_type::<ColliderObstacle>()
        .add_observer(enabling::touch::<PolygonCollider>)
        .add_observer(enabling::touch::<ColliderObstacle>)
        .add_observer(
            |removal: OnRemove<ColliderObstacle>, mut commands: Commands| {
                commands.entity(removal.entity).try_remove::<NavObstacle>();
            },
        )
        .configure_sets(schedule, FollowShapes.in_set(TriangulationSystems::Derive));
    #[cfg(feature = "avian2d")]
    add_engine::<engines::Avian>(app);
    #[cfg(feature = "rapier2d")]
    {
        add_engine::<engines::Rapier>(app);
        let reading_colliders = bevy_rapier2d::plugin::PhysicsSet::SyncBackend;
        app.configure_sets(schedule, FollowShapes.before(reading_colliders));
    }
}

fn add_engine<E: Engine>(app: &mut App) {
    let systems = (
        update_colliders::<E>.run_if(any_with_component::<PolygonCollider>),
        // No entity has colliders of both engines.
        update_obstacles::<E>
            .run_if(any_with_component::<ColliderObstacle>)
            .ambiguous_with(FollowShapes),
    )
        .chain()
        .run_if(resource_exists::<E::Marker>);
    app.add_observer(remove_collider::<E>)
        .add_observer(clear_obstacle::<E>)
        .add_scheduled(systems.in_set(FollowShapes));
}

type Reshaped = Or<(Changed<Triangulation>, Changed<PolygonCollider>)>;

fn update_colliders<E: Engine>(
    mut commands: Commands,
    polygons: Query<(Entity, &PolygonCollider, &Triangulation), Reshaped>,
) {
    for (entity, kind, region) in &polygons {
        let collider = match kind {
            _ if !shapes::is_in_range(region) => {
                warn!("{entity} has no collider: it is too large for a physics engine");
                None
            }
            PolygonCollider::Solid => E::solid(shapes::convex_pieces(region)),
            PolygonCollider::Walls => E::walls(shapes::wall_loops(region)),
        };
        E::wake_around(entity, &mut commands);
        match collider {
            Some(collider) => commands.entity(entity).try_insert(collider),
            None => commands.entity(entity).try_remove::<E::Collider>(),
        };
    }
}

type HasOurCollider = (With<PolygonCollider>, With<Triangulation>);

fn remove_collider<E: Engine>(
    removal: OnRemove<(PolygonCollider, Triangulation)>,
    ours: Query<(), HasOurCollider>,
    mut commands: Commands,
) {
    if ours.contains(removal.entity) {
        E::wake_around(removal.entity, &mut commands);
        commands.entity(removal.entity).try_remove::<E::Collider>();
    }
}

type Outdated<C> = (
    With<ColliderObstacle>,
    Or<(Changed<C>, Changed<ColliderObstacle>)>,
);

type Obstacle<C> = (Entity, &'static C, &'static mut NavObstacle);

fn update_obstacles<E: Engine>(mut obstacles: Query<Obstacle<E::Collider>, Outdated<E::Collider>>) {
    for (entity, collider, obstacle) in &mut obstacles {
        let outline = E::outline(collider).unwrap_or_else(|| {
            warn!("{entity} blocks nothing: a collider of its kind has no outline");
            Outline::default()
        });
        obstacle
            .map_unchanged(|obstacle| &mut obstacle.outline)
            .set_if_neq(outline);
    }
}

fn clear_obstacle<E: Engine>(
    removal: OnRemove<E::Collider>,
    mut obstacles: Query<&mut NavObstacle, With<ColliderObstacle>>,
) {
    if let Ok(mut obstacle) = obstacles.get_mut(removal.entity) {
        obstacle.outline = Outline::default();
    }
}

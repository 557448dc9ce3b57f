//! The *canvas* is the entity that shows a border's mesh: the border's own, or a child spawned for
//! it if it shares an entity with its polygon.

use bevy::ecs::change_detection::Tick;
use bevy::ecs::{entity_disabling::Disabled, lifecycle::HookContext, world::DeferredWorld};
use bevy::prelude::*;

use super::PolygonBorder;
use crate::compat::OnAdd;
use crate::plugin::paint::{self, Paint};
use crate::plugin::slot::{self, MeshSlot, MeshStyle};
use crate::plugin::{MeshPlane, TriangulatedPolygon};

/// Half the default spacing of a level's layers.
const LIFT: f32 = 0.0005;

/// What a border was last drawn from.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Stamp {
    pub polygon: Entity,
    /// When the triangulation and the border last changed.
    pub ticks: [Tick; 2],
    pub style: MeshStyle,
    pub paint: Option<Paint>,
}

/// Removing this takes the border off the screen.
#[derive(Component)]
#[component(clone_behavior = Ignore, on_remove = erase)]
pub(super) struct Drawn {
    pub stamp: Stamp,
    pub canvas: Entity,
    pub mesh: Option<Handle<Mesh>>,
    pub is_rejected: bool,
}

/// Reflected, so that a copy from a scene or a clone is known, and is used instead of a new one.
#[derive(Component, Clone, Reflect)]
#[reflect(Component, Clone)]
pub(super) struct SpawnedCanvas;

/// Sets up the canvas of the border on `entity`, and leaves it a [`Drawn`].
pub(super) fn draw(
    entity: EntityWorldMut,
    stamp: Stamp,
    mesh: Option<Handle<Mesh>>,
    is_rejected: bool,
) {
    if !entity.contains::<PolygonBorder>() {
        return;
    }
    let (id, needs_child) = (entity.id(), entity.contains::<TriangulatedPolygon>());
    let children = entity
        .get::<Children>()
        .map_or(Vec::new(), |children| children.to_vec());
    let world = entity.into_world_mut();
    let spawned = children
        .into_iter()
        .find(|&child| world.get::<SpawnedCanvas>(child).is_some());
    let canvas = match spawned {
        _ if !needs_child => id,
        Some(child) => child,
        None => world
            .spawn((
                SpawnedCanvas,
                Name::new("Border"),
                Transform::IDENTITY,
                ChildOf(id),
            ))
            .id(),
    };
    if let Ok(mut canvas) = world.get_entity_mut(canvas) {
        if let Some(mut transform) = canvas.get_mut::<Transform>()
            && [Vec3::ZERO, lift(MeshPlane::Xy), lift(MeshPlane::Xz)]
                .contains(&transform.translation)
        {
            transform.translation = lift(stamp.style.plane);
        }
        let style = stamp.style;
        slot::show(
            &mut canvas,
            mesh.clone().map(|handle| MeshSlot { handle, style }),
        );
        paint::apply(&mut canvas, stamp.paint);
    }
    if let Ok(mut entity) = world.get_entity_mut(id) {
        entity.insert(Drawn {
            stamp,
            canvas,
            mesh,
            is_rejected,
        });
    }
}

fn lift(plane: MeshPlane) -> Vec3 {
    plane.normal() * LIFT
}

fn erase(mut world: DeferredWorld, HookContext { entity, .. }: HookContext) {
    let Some(canvas) = world.get::<Drawn>(entity).map(|drawn| drawn.canvas) else {
        return;
    };
    world.commands().queue(
        move |world: &mut World| match world.get_entity_mut(canvas) {
            Ok(canvas) if canvas.id() != entity => canvas.despawn(),
            Ok(mut canvas) if !canvas.contains::<TriangulatedPolygon>() => {
                slot::show(&mut canvas, None);
                paint::apply(&mut canvas, None);
            }
            _ => {}
        },
    );
}

pub(super) fn forget(mut world: DeferredWorld, HookContext { entity, .. }: HookContext) {
    world.commands().entity(entity).try_remove::<Drawn>();
}

/// Disabling does not reach children, so a spawned canvas would stay on the screen.
pub(super) fn hide_when_disabled(disabled: OnAdd<Disabled>, mut commands: Commands) {
    commands.entity(disabled.entity).try_remove::<Drawn>();
}

//! Catching up when an entity is enabled. Systems skip it while it is `Disabled`, and by then its
//! changes are too old for them to see.

use bevy::ecs::component::Mutable;
use bevy::ecs::{entity_disabling::Disabled, query::Allow, system::SystemChangeTick};
use bevy::prelude::*;

use super::{Guarded, TriangulatedPolygon};
use crate::compat::OnRemove;
use crate::triangulation::Triangulation;

type Sleeper = (
    &'static mut TriangulatedPolygon,
    Option<Ref<'static, Triangulation>>,
    Option<&'static mut Guarded>,
);

/// Marks a component as changed, for the systems that act on that alone.
pub(super) fn touch<C: Component<Mutability = Mutable>>(
    enabled: OnRemove<Disabled>,
    mut components: Query<&mut C, Allow<Disabled>>,
) {
    if let Ok(mut component) = components.get_mut(enabled.entity) {
        component.set_changed();
    }
}

pub(super) fn catch_up(
    enabled: OnRemove<Disabled>,
    mut polygons: Query<Sleeper, Allow<Disabled>>,
    ticks: SystemChangeTick,
) {
    let Ok((mut polygon, triangulation, guarded)) = polygons.get_mut(enabled.entity) else {
        return;
    };
    let edited = polygon.last_changed();
    if triangulation.is_none_or(|cut| !cut.last_changed().is_newer_than(edited, ticks.this_run())) {
        polygon.set_changed();
    }
    if let Some(mut guarded) = guarded {
        guarded.set_changed();
    }
}

//! The mesh asset that belongs to one entity, and the component that shows it.

use std::any::TypeId;

use bevy::prelude::*;
use bevy::reflect::TypeRegistration;

use super::{MeshPlane, TriangulatedPolygon, UvMapping};

// These types are named by path because `bevy_camera` would make every user build `bevy_window`.
const AABB: &str = "bevy_camera::primitives::Aabb";
const NO_AUTO_AABB: &str = "bevy_camera::visibility::NoAutoAabb";
const VISIBILITY_CLASS: &str = "bevy_camera::visibility::VisibilityClass";

/// The only handle that the plugin writes through. The one in `Mesh2d` may be shared: a clone has
/// its source's, and a loaded scene has the default handle.
#[derive(Component)]
#[component(clone_behavior = Ignore)]
pub(super) struct MeshSlot {
    pub handle: Handle<Mesh>,
    pub style: MeshStyle,
}

/// What a mesh depends on besides its triangles.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct MeshStyle {
    pub plane: MeshPlane,
    pub uv: UvMapping,
    pub tangents: bool,
    pub extrusion: Option<f32>,
}

impl MeshStyle {
    pub fn of(polygon: &TriangulatedPolygon) -> Self {
        Self {
            plane: polygon.plane,
            uv: polygon.uv,
            tangents: polygon.tangents,
            extrusion: polygon.extrusion.filter(|height| height.is_finite()),
        }
    }

    /// Whether the mesh goes in a [`Mesh3d`].
    pub fn is_3d(self) -> bool {
        self.plane == MeshPlane::Xz || self.extrusion.is_some()
    }
}

#[cfg(any(feature = "files", feature = "gizmos"))]
pub(super) fn plugin(app: &mut App) {
    use bevy::camera::{primitives, visibility};

    app.register_type::<primitives::Aabb>()
        .register_type::<visibility::NoAutoAabb>()
        .register_type::<visibility::VisibilityClass>();
}

#[cfg(not(any(feature = "files", feature = "gizmos")))]
pub(super) fn plugin(_: &mut App) {}

/// Makes the entity show the slot's mesh and no other; with `None`, no mesh at all.
pub(super) fn show(entity: &mut EntityWorldMut, slot: Option<MeshSlot>) {
    let is_3d = slot.as_ref().map(|slot| slot.style.is_3d());
    if is_3d != Some(false) {
        remove_mesh::<Mesh2d>(entity);
    }
    if is_3d != Some(true) {
        remove_mesh::<Mesh3d>(entity);
    }
    if entity.is_despawned() {
        return;
    }
    let Some(slot) = slot else {
        entity.remove::<MeshSlot>();
        return;
    };
    match slot.style.is_3d() {
        false => entity.insert((Mesh2d(slot.handle.clone()), slot)),
        true => entity.insert((Mesh3d(slot.handle.clone()), slot)),
    };
}

/// Removes a mesh component, and what Bevy would leave behind.
fn remove_mesh<M: Component>(entity: &mut EntityWorldMut) {
    if entity.is_despawned() || !entity.contains::<M>() {
        return;
    }
    forget_visibility_class(entity, TypeId::of::<M>());
    let keeps_bounds = registration(entity, NO_AUTO_AABB, TypeRegistration::type_id)
        .is_some_and(|marker| entity.contains_type_id(marker));
    let bounds = registration(entity, AABB, TypeRegistration::type_id)
        .and_then(|aabb| entity.world().components().get_id(aabb));
    if !keeps_bounds && let Some(bounds) = bounds {
        entity.remove_by_id(bounds);
    }
    if !entity.is_despawned() {
        entity.remove::<M>();
    }
}

/// Bevy lists the class again whenever the mesh component comes back, and then draws it twice.
fn forget_visibility_class(entity: &mut EntityWorldMut, class: TypeId) -> Option<()> {
    let access = registration(entity, VISIBILITY_CLASS, |classes| {
        classes.data::<ReflectComponent>().cloned()
    })??;
    let mut classes = access.reflect_mut(entity)?;
    let field = classes.reflect_mut().as_tuple_struct().ok()?.field_mut(0)?;
    let list = field.reflect_mut().as_list().ok()?;
    let index = (list.iter()).position(|item| item.try_downcast_ref() == Some(&class))?;
    list.remove(index);
    Some(())
}

fn registration<T>(
    entity: &EntityWorldMut,
    type_path: &str,
    read: impl FnOnce(&TypeRegistration) -> T,
) -> Option<T> {
    let registry = entity.get_resource::<AppTypeRegistry>()?.read();
    registry.get_with_type_path(type_path).map(read)
}

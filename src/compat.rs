//! All that differs between Bevy 0.19 and 0.20. The package in `bevy-0.20` sets `cfg(bevy_0_20)`.

#[cfg(not(bevy_0_20))]
pub(crate) use bevy_math::{Ray2d, primitives};
#[cfg(bevy_0_20)]
pub(crate) use bevy_shape::{self as primitives, Ray2d};

#[cfg(all(test, not(bevy_0_20)))]
pub(crate) use bevy_math::bounding::Bounded2d;
#[cfg(all(test, bevy_0_20))]
pub(crate) use bevy_shape::Bounded2d;

#[cfg(feature = "plugin")]
pub(crate) use observers::{OnAdd, OnInsert, OnRemove};

#[cfg(all(feature = "plugin", not(bevy_0_20)))]
mod observers {
    use bevy::prelude::{Add, Insert, On, Remove};

    pub type OnAdd<'w, 't, B> = On<'w, 't, Add, B>;
    pub type OnInsert<'w, 't, B> = On<'w, 't, Insert, B>;
    pub type OnRemove<'w, 't, B> = On<'w, 't, Remove, B>;
}

#[cfg(all(feature = "plugin", bevy_0_20))]
mod observers {
    use bevy::prelude::{Add, Insert, On, Remove};

    pub type OnAdd<'w, 't, B> = On<'w, 't, Add<B>>;
    pub type OnInsert<'w, 't, B> = On<'w, 't, Insert<B>>;
    pub type OnRemove<'w, 't, B> = On<'w, 't, Remove<B>>;
}

/// Whether Bevy itself marks a `Mesh2d` as changed when its mesh is.
#[cfg(all(test, feature = "plugin"))]
pub(crate) const MARKS_MESH_2D_WITH_ITS_ASSET: bool = cfg!(bevy_0_20);

/// Avian 0.8 reuses the contacts of bodies that have not moved, even if a shape has changed.
#[cfg(all(feature = "avian2d", bevy_0_20))]
pub(crate) fn forget_contacts(
    graph: &mut avian2d::prelude::ContactGraph,
    collider: bevy::prelude::Entity,
) {
    for id in Vec::from_iter(graph.contact_edges_with(collider).map(|edge| edge.id)) {
        if let Some((_, pair)) = graph.get_mut_by_id(id) {
            pair.recycling_cache = None;
        }
    }
}

#[cfg(all(feature = "avian2d", not(bevy_0_20)))]
pub(crate) fn forget_contacts(_: &mut avian2d::prelude::ContactGraph, _: bevy::prelude::Entity) {}

/// In 0.19, `bsn!` makes an enum's variant through a function of this name.
#[cfg(all(any(feature = "avian2d", feature = "rapier2d"), not(bevy_0_20)))]
#[doc(hidden)]
impl crate::plugin::PolygonCollider {
    pub fn default_solid() -> Self {
        Self::Solid
    }

    pub fn default_walls() -> Self {
        Self::Walls
    }
}

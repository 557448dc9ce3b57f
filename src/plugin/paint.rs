//! Materials from colours.

use bevy::prelude::*;

use super::schedule::InChosenSchedule;
use super::slot::MeshStyle;
use super::{PolygonBorder, TriangulatedPolygon, TriangulationSystems, enabling};
use crate::compat::OnRemove;

/// Draws a [`TriangulatedPolygon`] in one colour, with no material of your own.
///
/// A [`Mesh2d`] needs this crate's feature `render2d`, and gets a `ColorMaterial`. A [`Mesh3d`]
/// needs `render3d`, and gets a lit `StandardMaterial`. Entities of one colour share a material, so
/// change this component rather than that. Vertex colours are multiplied by it.
///
/// ```
/// use bevy::prelude::*;
/// use bevy_triangulation::prelude::*;
///
/// fn setup(mut commands: Commands) {
///     commands.spawn((TriangulatedPolygon::new(Circle::new(50.0)), PolygonColor(Color::WHITE)));
/// }
/// ```
#[derive(Component, Clone, Copy, Debug, Default, Deref, DerefMut, PartialEq, Reflect)]
#[cfg_attr(feature = "serialize", derive(serde::Serialize, serde::Deserialize))]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[doc(alias = "fill", alias = "colour")]
pub struct PolygonColor(pub Color);

/// The material that the plugin has given an entity.
#[derive(Component, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Paint {
    color_bits: [u32; 4],
    is_blended: bool,
    is_3d: bool,
}

impl Paint {
    pub fn new(color: Color, has_translucent_vertices: bool, style: MeshStyle) -> Self {
        Self {
            color_bits: color.to_linear().to_f32_array().map(f32::to_bits),
            is_blended: has_translucent_vertices || !color.is_fully_opaque(),
            is_3d: style.is_3d(),
        }
    }
}

pub(super) fn plugin(app: &mut App) {
    app.register_type::<PolygonColor>()
        .add_observer(enabling::touch::<PolygonColor>)
        .add_observer(unpaint)
        .add_scheduled(
            paint_polygons
                .run_if(any_with_component::<PolygonColor>)
                .in_set(TriangulationSystems::Derive),
        );
}

type Restyled = Or<(Changed<PolygonColor>, Changed<TriangulatedPolygon>)>;

fn paint_polygons(
    mut commands: Commands,
    polygons: Query<(Entity, &PolygonColor, &TriangulatedPolygon, Option<&Paint>), Restyled>,
) {
    for (entity, color, polygon, old) in &polygons {
        let is_translucent = (polygon.vertex_data.colors.iter()).any(|color| color.alpha < 1.0);
        let paint = Paint::new(color.0, is_translucent, MeshStyle::of(polygon));
        if old != Some(&paint) {
            let repaint = move |mut entity: EntityWorldMut| apply(&mut entity, Some(paint));
            commands.entity(entity).queue_silenced(repaint);
        }
    }
}

fn unpaint(removal: OnRemove<PolygonColor>, mut commands: Commands) {
    let strip = |mut entity: EntityWorldMut| {
        // A border on a child looks after its own material.
        let is_border =
            entity.contains::<PolygonBorder>() && !entity.contains::<TriangulatedPolygon>();
        if !entity.contains::<PolygonColor>() && !is_border {
            apply(&mut entity, None);
        }
    };
    commands.entity(removal.entity).queue_silenced(strip);
}

/// Gives the entity the material for `paint`, and takes away the one that it was given before.
pub(super) fn apply(entity: &mut EntityWorldMut, paint: Option<Paint>) {
    if entity.is_despawned() || entity.get::<Paint>() == paint.as_ref() {
        return;
    }
    let old = entity.take::<Paint>();
    if let Some(paint) = paint {
        entity.insert(paint);
    }
    let [has_2d, has_3d] = [cfg!(feature = "render2d"), cfg!(feature = "render3d")];
    match paint.map(|paint| paint.is_3d) {
        Some(false) if !has_2d => warn_once!("drawing a 2D polygon by colour needs `render2d`"),
        Some(true) if !has_3d => warn_once!("drawing a 3D polygon by colour needs `render3d`"),
        _ => {}
    }
    materials::swap(entity, old, paint);
}

#[cfg(not(any(feature = "render2d", feature = "render3d")))]
mod materials {
    pub fn swap(_: &mut super::EntityWorldMut, _: Option<super::Paint>, _: Option<super::Paint>) {}
}

#[cfg(any(feature = "render2d", feature = "render3d"))]
mod materials {
    use bevy::platform::collections::HashMap;
    use bevy::prelude::*;

    use super::Paint;

    /// The materials in use. It holds no handles, so each is freed with its last user.
    #[derive(Resource)]
    struct Palette<M: Asset>(HashMap<Paint, AssetId<M>>);

    pub fn swap(entity: &mut EntityWorldMut, old: Option<Paint>, new: Option<Paint>) {
        let color = |paint: Paint| LinearRgba::from_f32_array(paint.color_bits.map(f32::from_bits));
        let of_kind = |is_3d| [old, new].map(|paint| paint.filter(|paint| paint.is_3d == is_3d));
        #[cfg(feature = "render2d")]
        swap_one(entity, of_kind(false), MeshMaterial2d, |paint| {
            use bevy::sprite_render::AlphaMode2d::{Blend, Opaque};
            ColorMaterial {
                color: color(paint).into(),
                alpha_mode: if paint.is_blended { Blend } else { Opaque },
                ..default()
            }
        });
        #[cfg(feature = "render3d")]
        swap_one(entity, of_kind(true), MeshMaterial3d, |paint| {
            use AlphaMode::{Blend, Opaque};
            StandardMaterial {
                base_color: color(paint).into(),
                alpha_mode: if paint.is_blended { Blend } else { Opaque },
                ..default()
            }
        });
    }

    fn swap_one<M: Asset, C: Component + PartialEq>(
        entity: &mut EntityWorldMut,
        [old, new]: [Option<Paint>; 2],
        component: fn(Handle<M>) -> C,
        mix: impl Fn(Paint) -> M,
    ) {
        if entity.is_despawned() {
            return;
        }
        let mut wearing = |paint| Some(component(entity.world_scope(|w| shared(w, paint, &mix))?));
        let (given, wanted) = (
            old.filter(|_| new.is_none()).and_then(&mut wearing),
            new.and_then(wearing),
        );
        if let Some(wanted) = wanted {
            entity.insert(wanted);
        } else if given.is_some() && entity.get::<C>() == given.as_ref() {
            // A material that the game has put in its place stays.
            entity.remove::<C>();
        }
    }

    /// `None` in an app without such materials.
    fn shared<M: Asset>(
        world: &mut World,
        paint: Paint,
        mix: impl Fn(Paint) -> M,
    ) -> Option<Handle<M>> {
        world.try_resource_scope(|world, mut materials: Mut<Assets<M>>| {
            let mut palette = world.get_resource_or_insert_with(|| Palette::<M>(default()));
            if let Some(handle) =
                (palette.0.get(&paint)).and_then(|&id| materials.get_strong_handle(id))
            {
                return handle;
            }
            if palette.0.len() > 2 * materials.len() {
                palette.0.retain(|_, &mut id| materials.contains(id));
            }
            let handle = materials.add(mix(paint));
            palette.0.insert(paint, handle.id());
            handle
        })
    }
}

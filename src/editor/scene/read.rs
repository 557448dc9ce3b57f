//! From the world to the document.

use std::collections::BTreeMap;
use std::sync::Arc;

use bevy::ecs::{entity::Entities, query::QueryData, system::SystemParam};
use bevy::prelude::*;

use super::Links;
use crate::editor::document::{Document, Shape, ShapeId};
use crate::editor::session::Session;
use crate::editor::{EditorIgnore, LevelEditor};
use crate::files::{Level, LevelPolygon, Role};
use crate::plugin::{LevelRoot, MeshPlane, NavObstacle, TriangulatedPolygon};

#[derive(QueryData)]
pub struct Source {
    entity: Entity,
    polygon: Ref<'static, TriangulatedPolygon>,
    transform: &'static Transform,
    parent: Option<&'static ChildOf>,
    name: Option<&'static Name>,
    role: Option<&'static Role>,
    is_obstacle: Has<NavObstacle>,
    entry: Option<Ref<'static, LevelPolygon>>,
    material: Option<&'static MeshMaterial2d<ColorMaterial>>,
}

pub fn read_world(
    mut editor: ResMut<LevelEditor>,
    mut links: ResMut<Links>,
    sources: Query<Source, Without<EditorIgnore>>,
    parents: Query<&GlobalTransform>,
    materials: Option<Res<Assets<ColorMaterial>>>,
    entities: &Entities,
    mut root: Root,
) {
    let mut shapes = BTreeMap::new();
    for source in &sources {
        let id = links
            .shapes
            .get(&source.entity)
            .copied()
            .unwrap_or_else(|| {
                let id = ShapeId::fresh();
                links.link(id, source.entity);
                id
            });
        let known = links.in_world.shapes.get(&id);
        let mut shape = known.cloned().unwrap_or_else(|| {
            let material = materials.as_ref().zip(source.material);
            let material = material.and_then(|(materials, handle)| materials.get(handle));
            let color = material.map(|material| material.color.to_srgba().to_u8_array());
            Arc::new(Shape { color, ..default() })
        });
        let parent = source
            .parent
            .and_then(|link| parents.get(link.parent()).ok());
        source.update(
            &mut shape,
            parent.copied().unwrap_or_default(),
            known.is_none(),
        );
        shapes.insert(id, shape);
    }

    let now = Document {
        plane: (shapes.values().next()).map_or(links.in_world.plane, |first| plane_of(first)),
        extras: (root.fresh_extras(&editor.session))
            .unwrap_or_else(|| links.in_world.extras.clone()),
        shapes,
    };
    let change = links.in_world.change_to(&now);
    if change.shapes.iter().any(|(_, [_, new])| new.is_none()) {
        links
            .links
            .retain(|_, link| entities.contains_spawned(link.entity));
        links
            .shapes
            .retain(|&entity, _| entities.contains_spawned(entity));
    }
    // These entities are about to make way for another level.
    if !editor.session.storage.is_replaced {
        editor.session.journal.absorb(&change, now.plane);
    }
    links.in_world = now;
}

/// The game's level asset, if it has just one.
#[derive(SystemParam)]
pub struct Root<'w, 's> {
    roots: Query<'w, 's, (&'static LevelRoot, &'static Transform), Without<EditorIgnore>>,
    levels: Option<Res<'w, Assets<Level>>>,
    taken: Local<'s, Option<AssetId<Level>>>,
}

impl Root<'_, '_> {
    /// Its guards, points and properties, once, so that a save does not lose them.
    fn fresh_extras(&mut self, session: &Session) -> Option<Arc<Level>> {
        let (root, transform) = self.roots.single().ok()?;
        let level = self.levels.as_ref()?.get(&root.level)?;
        let is_fresh = self.taken.replace(root.level.id()) != Some(root.level.id());
        if !is_fresh || session.storage.is_replaced {
            return None;
        }
        let mut extras = level.clone();
        extras.polygons.clear();
        let points = extras.points.iter_mut().map(|point| &mut point.position);
        for place in points.chain(&mut extras.guards) {
            *place = root.plane.to_2d(*transform * root.plane.to_3d(*place));
        }
        Some(Arc::new(extras))
    }
}

impl SourceItem<'_, '_> {
    /// Copies the shape only if something differs.
    fn update(&self, shape: &mut Arc<Shape>, parent: GlobalTransform, is_new: bool) {
        macro_rules! take {
            ($field:ident, $value:expr) => {
                if shape.$field != $value {
                    Arc::make_mut(shape).$field = $value.to_owned();
                }
            };
        }
        let polygon = &self.polygon;
        if (is_new || polygon.is_changed()) && *shape.outline != polygon.outline {
            Arc::make_mut(shape).outline = polygon.outline.clone().into();
        }
        let implied_role = if self.is_obstacle {
            Role::Obstacle
        } else {
            Role::Floor
        };
        take!(plane, polygon.plane);
        take!(options, polygon.options);
        take!(algorithm, polygon.algorithm);
        take!(transform, *self.transform);
        take!(parent, parent.affine());
        take!(name, self.name.map_or("", Name::as_str));
        take!(role, self.role.copied().unwrap_or(implied_role));
        // What a level file last said of it.
        if let Some(entry) = &self.entry
            && (is_new || (entry.is_changed() && !entry.is_added()))
        {
            take!(class, entry.class);
            take!(properties, entry.properties);
            take!(color, entry.color);
            take!(typed_transform, entry.transform);
        }
    }
}

/// The plane of the world that a shape lies nearest to.
fn plane_of(shape: &Shape) -> MeshPlane {
    let normal = (shape.world_from_local()).transform_vector3(*shape.plane.normal());
    match normal.y.abs().partial_cmp(&normal.z.abs()) {
        Some(std::cmp::Ordering::Greater) => MeshPlane::Xz,
        Some(std::cmp::Ordering::Less) => MeshPlane::Xy,
        _ => shape.plane,
    }
}

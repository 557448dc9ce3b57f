//! From the world to the document.

use std::collections::BTreeMap;
use std::sync::Arc;

use bevy::ecs::{entity::Entities, query::QueryData, system::SystemParam};
use bevy::prelude::*;

use super::Links;
use super::root::Root;
use crate::editor::document::{Document, Journal, Shape, ShapeId};
use crate::editor::{EditorIgnore, LevelEditor};
use crate::files::{LevelPolygon, Role};
use crate::plugin::{MeshPlane, NavObstacle, TriangulatedPolygon};

#[derive(QueryData)]
pub struct Source {
    entity: Entity,
    polygon: Ref<'static, TriangulatedPolygon>,
    transform: &'static Transform,
    parent: Option<&'static ChildOf>,
    name: Option<&'static Name>,
    role: Option<&'static Role>,
    obstacle: Option<Ref<'static, NavObstacle>>,
    entry: Option<Ref<'static, LevelPolygon>>,
    material: Option<&'static MeshMaterial2d<ColorMaterial>>,
}

#[derive(SystemParam)]
pub struct Polygons<'w, 's> {
    sources: Query<'w, 's, Source, Without<EditorIgnore>>,
    parents: Query<'w, 's, &'static GlobalTransform>,
    materials: Option<Res<'w, Assets<ColorMaterial>>>,
}

pub fn read_world(
    mut editor: ResMut<LevelEditor>,
    mut links: ResMut<Links>,
    polygons: Polygons,
    entities: &Entities,
    root: Root,
    mut commands: Commands,
) {
    let shapes = polygons.shapes(&mut links);
    let is_despawned = |id| (links.entity(id)).is_none_or(|at| !entities.contains_spawned(at));
    let old_shapes = &links.in_world.shapes;
    let is_all_gone = !old_shapes.is_empty() && old_shapes.keys().copied().all(is_despawned);
    let mut now = Document {
        plane: (shapes.values().next()).map_or(editor.plane, |first| plane_of(first)),
        extras: links.in_world.extras.clone(),
        shapes,
    };
    let mut is_other_level = is_all_gone;
    if is_all_gone {
        (links.root, now.extras) = default();
    }
    // While the next asset loads there is none, and the last one's level is still here.
    if let Some(new) = root.level() {
        match &links.root {
            Some(last) if last.asset != new.asset => new.replace_extras(&mut now),
            last => new.update_extras(&mut now, last.as_ref()),
        }
        is_other_level |= (links.root.as_ref()).is_none_or(|last| last.asset != new.asset);
        links.root = Some(new);
    }
    let change = links.in_world.change_to(&now);
    if change.shapes.iter().any(|(_, [_, new])| new.is_none()) {
        links
            .links
            .retain(|_, link| entities.contains_spawned(link.entity));
        links
            .shapes
            .retain(|&entity, _| entities.contains_spawned(entity));
    }

    editor.plane = now.plane;
    let session = &mut editor.session;
    if session.storage.is_replaced {
        // These entities are about to make way for another level.
        if session.document().plane != now.plane {
            session.journal = Journal::new(Document::of(session.document().to_level(), now.plane));
        }
    } else if is_all_gone {
        for link in links.links.values().filter(|link| link.disabled.is_some()) {
            commands.entity(link.entity).try_despawn();
        }
        session.start_over(now.clone());
    } else {
        session.journal.absorb(&change, now.plane);
    }
    if is_other_level && !session.storage.is_replaced {
        session.forget_file();
    }
    links.in_world = now;
}

impl Polygons<'_, '_> {
    /// Links the entities that are new.
    fn shapes(&self, links: &mut Links) -> BTreeMap<ShapeId, Arc<Shape>> {
        let mut shapes = BTreeMap::new();
        for source in &self.sources {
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
                let material = self.materials.as_ref().zip(source.material);
                let material = material.and_then(|(materials, handle)| materials.get(handle));
                let color = material.map(|material| material.color.to_srgba().to_u8_array());
                Arc::new(Shape { color, ..default() })
            });
            let parent = source
                .parent
                .and_then(|link| self.parents.get(link.parent()).ok());
            source.update(
                &mut shape,
                parent.copied().unwrap_or_default(),
                known.is_none(),
            );
            shapes.insert(id, shape);
        }
        shapes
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
            let shape = Arc::make_mut(shape);
            (shape.outline, shape.drawn) = (polygon.outline.clone().into(), None);
        }
        let implied_role = if self.obstacle.is_some() {
            Role::Obstacle
        } else {
            Role::Floor
        };
        take!(plane, polygon.plane);
        if is_new || polygon.is_changed() {
            take!(options, polygon.options);
            take!(algorithm, polygon.algorithm);
        }
        if let Some(obstacle) = self.obstacle.as_ref().filter(|_| is_new) {
            take!(blocks, obstacle.blocks);
        }
        take!(transform, *self.transform);
        take!(parent, parent.affine());
        take!(name, self.name.map_or("", Name::as_str));
        take!(role, self.role.copied().unwrap_or(implied_role));
        // What a level file last said of it.
        if let Some(entry) = &self.entry
            && (is_new || (entry.is_changed() && !entry.is_added()))
        {
            take!(class, entry.class);
            take!(blocks, entry.blocks);
            take!(cost, Some(entry.cost).filter(|&cost| cost != 1.0));
            take!(properties, entry.properties);
            take!(color, entry.color);
            take!(tags, entry.tags);
            if entry.options != default() || entry.algorithm.is_some() {
                take!(options, entry.options);
                take!(algorithm, entry.algorithm);
            }
            if shape.drawn.as_ref().map(|drawn| &drawn.drawing) != entry.drawing.as_ref() {
                Arc::make_mut(shape).adopt_drawing(entry.drawing.as_ref());
            }
            if entry.transform.degrees != shape.typed_transform.degrees {
                take!(typed_transform, entry.transform);
            }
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

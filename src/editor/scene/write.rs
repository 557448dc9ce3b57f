//! From the document to the world.

use std::mem;
use std::path::Path;
use std::time::Duration;

use bevy::ecs::entity_disabling::Disabled;
use bevy::prelude::*;
use bevy::sprite_render::AlphaMode2d;

use super::{Links, root};
use crate::editor::document::{Shape, ShapeId};
use crate::editor::hand::Gesture;
use crate::editor::{EditorIgnore, LevelEditor};
use crate::files::{LevelPolygon, Role};
use crate::outline::Outline;
use crate::plugin::{
    LevelRoot, MeshPlane, NavArea, NavObstacle, TriangulatedPolygon, forget_entry,
};

// During a drag, a polygon is rebuilt on another thread if it took half a frame last time, or
// is so large that its first repair would.
const MANY_POINTS: usize = 5000;
const SLOW_REBUILD: Duration = Duration::from_millis(8);

pub fn write_world(world: &mut World) {
    let session = &mut world.resource_mut::<LevelEditor>().into_inner().session;
    let is_replaced = mem::take(&mut session.storage.is_replaced);
    let is_dragging = session.gesture != Gesture::Idle && session.journal.is_editing();
    let document = session.document().clone();
    let new_file = (session.storage.path().filter(|_| is_replaced)).map(Path::to_owned);

    world.resource_scope(|world, mut links: Mut<Links>| {
        if is_replaced {
            links.despawn_all(world);
            if root::detach_other_levels(world, new_file.as_deref(), &document.to_level()) {
                links.root = None;
            }
        }
        let mut changes = links.in_world.change_to(&document).shapes;
        if !is_dragging && changes.is_empty() {
            links.leave_background(world);
        }
        // Copies are cloned from entities that are not yet disabled.
        changes.sort_by_key(|(_, [_, new])| new.is_none());
        for (id, [old, new]) in changes {
            match new {
                Some(new) => links.write(world, id, old.as_deref(), &new, is_dragging),
                None => links.disable(world, id),
            }
        }

        links.in_world = document;
    });
}

impl Links {
    fn despawn_all(&mut self, world: &mut World) {
        for (id, link) in mem::take(&mut self.links) {
            if (link.disabled.is_some() || self.in_world.shapes.contains_key(&id))
                && let Ok(entity) = world.get_entity_mut(link.entity)
            {
                entity.despawn();
            }
        }
        self.shapes.clear();
        self.in_world.shapes.clear();
    }

    fn disable(&mut self, world: &mut World, id: ShapeId) {
        let Some(link) = self.links.get_mut(&id) else {
            return;
        };
        let (disabled, mut waiting) = (link.disabled.insert(Vec::new()), vec![link.entity]);
        while let Some(next) = waiting.pop() {
            if let Ok(mut entity) = world.get_entity_mut(next)
                && !entity.contains::<Disabled>()
            {
                waiting.extend(entity.get::<Children>().into_iter().flatten());
                entity.insert(Disabled);
                disabled.push(next);
            }
        }
    }

    fn write(
        &mut self,
        world: &mut World,
        id: ShapeId,
        old: Option<&Shape>,
        new: &Shape,
        is_dragging: bool,
    ) {
        let living = |id| {
            self.entity(id)
                .filter(|&entity| world.get_entity(entity).is_ok())
        };
        if living(id).is_none() {
            let entity = match new.copy_of.and_then(living) {
                Some(original) => {
                    let copy = world.entity_mut(original).clone_and_spawn();
                    if let Ok(mut copy) = world.get_entity_mut(copy) {
                        forget_entry(&mut copy);
                        if let Some(&visibility) = self.hidden.get(&original) {
                            copy.insert(visibility);
                        }
                    }
                    copy
                }
                None => spawn(world, new),
            };
            self.link(id, entity);
        }
        let Some(link) = self.links.get_mut(&id) else {
            return;
        };
        for disabled in link.disabled.take().into_iter().flatten() {
            if let Ok(mut entity) = world.get_entity_mut(disabled) {
                entity.remove::<Disabled>();
            }
        }
        let Ok(mut entity) = world.get_entity_mut(link.entity) else {
            return;
        };
        // A copy of a deleted shape's entity is disabled too.
        if old.is_none() {
            entity.remove::<Disabled>();
        }
        write_shape(&mut entity, old, new);
        if is_dragging
            && (link.rebuild_time > Some(SLOW_REBUILD) || new.outline.point_count() >= MANY_POINTS)
            && old.is_some_and(|old| old.outline != new.outline)
            && let Some(mut polygon) = entity.get_mut::<TriangulatedPolygon>()
            && !polygon.background
        {
            polygon.background = true;
            self.in_background.push(link.entity);
        }
    }

    fn leave_background(&mut self, world: &mut World) {
        for entity in self.in_background.drain(..) {
            if let Some(mut polygon) = world.get_mut::<TriangulatedPolygon>(entity) {
                // The last cut is on its way; a change would make this thread do it again.
                polygon.bypass_change_detection().background = false;
            }
        }
    }
}

fn spawn(world: &mut World, shape: &Shape) -> Entity {
    let has_materials = world.contains_resource::<Assets<ColorMaterial>>();
    let mut roots = world
        .query_filtered::<(Entity, &GlobalTransform), (With<LevelRoot>, Without<EditorIgnore>)>();
    let root = roots
        .single(world)
        .ok()
        .filter(|(_, at)| at.affine() == shape.parent);
    let root = root.map(|(root, _)| root);

    let polygon = TriangulatedPolygon::new(Outline::clone(&shape.outline)).with_plane(shape.plane);
    let entry: LevelPolygon = shape.to_local_polygon();
    let mut entity = world.spawn((
        polygon,
        shape.transform,
        Visibility::default(),
        shape.role,
        entry,
    ));
    // A level that is saved and then hot-reloaded finds it there, and does not spawn it again.
    if let Some(root) = root {
        entity.insert(ChildOf(root));
    }
    if has_materials && shape.plane == MeshPlane::Xy {
        entity.insert_if_new(MeshMaterial2d::<ColorMaterial>::default());
        paint(&mut entity, shape.shown_color());
    }
    entity.id()
}

/// Writes what differs from `old`, so that a new name does not rebuild the mesh.
fn write_shape(entity: &mut EntityWorldMut, old: Option<&Shape>, new: &Shape) {
    macro_rules! differs {
        ($($field:ident),*) => { old.is_none_or(|old| $(old.$field != new.$field)||*) };
    }
    if differs!(outline, plane, options, algorithm)
        && let Some(mut polygon) = entity.get_mut::<TriangulatedPolygon>()
    {
        polygon.outline.clone_from(&new.outline);
        (polygon.plane, polygon.options) = (new.plane, new.options);
        polygon.algorithm = new.algorithm;
    }
    if differs!(transform) {
        entity.insert(new.transform);
    }
    if differs!(name) {
        entity.insert(Name::new(new.name.clone()));
    }
    if differs!(role) {
        entity.insert(new.role);
    }
    // Games read the entry, and the reload of a saved level finds the entity by it.
    if let Some(mut entry) = entity.get_mut::<LevelPolygon>() {
        entry.set_if_neq(new.to_local_polygon());
    }
    if differs!(role, outline) {
        let outline = || Outline::clone(&new.outline);
        match (new.role, entity.get_mut::<NavObstacle>()) {
            (Role::Obstacle, Some(mut obstacle)) => obstacle.outline = outline(),
            (Role::Obstacle, None) => _ = entity.insert(NavObstacle::new(outline())),
            (_, Some(_)) if differs!(role) => _ = entity.remove::<NavObstacle>(),
            _ => {}
        }
    }
    if differs!(role, outline, cost, name) && new.role == Role::Area {
        let area = NavArea::new(Outline::clone(&new.outline), new.cost.unwrap_or(1.0));
        entity.insert(area.with_kind(&new.name));
    } else if old.is_some_and(|old| old.role == Role::Area) && new.role != Role::Area {
        entity.remove::<NavArea>();
    }
    if differs!(role, blocks)
        && let Some(mut obstacle) = entity.get_mut::<NavObstacle>()
    {
        obstacle.blocks = new.blocks;
    }
    if old.is_some_and(|old| old.shown_color() != new.shown_color()) {
        paint(entity, new.shown_color());
    }
}

/// Gives the entity a material of its own, since the game may share the one it has.
fn paint(entity: &mut EntityWorldMut, color: [u8; 4]) -> Option<()> {
    let handle = entity.get::<MeshMaterial2d<ColorMaterial>>()?.0.clone();
    let mut materials = entity.get_resource_mut::<Assets<ColorMaterial>>()?;
    let old = materials
        .get(&handle)
        .filter(|_| handle != Handle::default());
    if old.is_some_and(|old| old.color.to_srgba().to_u8_array() == color) {
        return None;
    }
    let mut material = old.cloned().unwrap_or_default();
    material.color = Srgba::from_u8_array(color).into();
    if color[3] < u8::MAX {
        material.alpha_mode = AlphaMode2d::Blend;
    }
    let handle = materials.add(material);
    entity.insert(MeshMaterial2d(handle));
    Some(())
}

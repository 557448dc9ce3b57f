//! The game's level asset, if it has just one.

use std::path::Path;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use crate::editor::EditorIgnore;
use crate::editor::document::Document;
use crate::files::{Level, LevelPolygon};
use crate::plugin::{LevelRoot, MeshPlane};

pub struct RootLevel {
    pub asset: AssetId<Level>,
    /// All of it but the polygons, which a save must not lose.
    extras: Level,
    plane: MeshPlane,
    transform: Transform,
}

impl RootLevel {
    /// Gives the document all of these extras.
    pub fn replace_extras(&self, document: &mut Document) {
        document.extras = self.place(&self.extras).into();
    }

    /// Gives the document the extras that differ from those of `last`.
    pub fn update_extras(&self, document: &mut Document, last: Option<&Self>) {
        let none = Level::default();
        let last = last.map_or(&none, |last| &last.extras);
        if *last != self.extras {
            document.follow_extras(&self.place(last), &self.place(&self.extras));
        }
    }

    /// From the root's coordinates to the level's.
    fn place(&self, extras: &Level) -> Level {
        let mut placed = extras.clone();
        let points = placed.points.iter_mut().map(|point| &mut point.position);
        let routes = placed.routes.iter_mut().flat_map(|route| &mut route.points);
        let links = (placed.links.iter_mut()).flat_map(|link| [&mut link.from, &mut link.to]);
        for place in points.chain(&mut placed.guards).chain(routes).chain(links) {
            *place = self.plane.to_2d(self.transform * self.plane.to_3d(*place));
        }
        let Transform {
            rotation, scale, ..
        } = self.transform;
        // Left alone where they can be, since the way through a vector rounds an angle.
        if rotation != Quat::IDENTITY || scale != Vec3::ONE {
            for view in placed.guard_views.values_mut() {
                let (sin, cos) = libm::sincosf(view.facing_degrees.unwrap_or(0.0).to_radians());
                let ahead =
                    (self.plane).to_2d(rotation * (scale * self.plane.to_3d(vec2(cos, sin))));
                if view.facing_degrees.or(view.cone_degrees).is_some() {
                    view.facing_degrees = Some(libm::atan2f(ahead.y, ahead.x).to_degrees());
                }
                view.range = view.range.map(|range| range * ahead.length());
            }
        }
        placed
    }
}

#[derive(SystemParam)]
pub struct Root<'w, 's> {
    roots: Query<'w, 's, (&'static LevelRoot, &'static Transform), Without<EditorIgnore>>,
    levels: Option<Res<'w, Assets<Level>>>,
}

impl Root<'_, '_> {
    pub fn level(&self) -> Option<RootLevel> {
        let (root, transform) = self.roots.single().ok()?;
        let level = self.levels.as_ref()?.get(&root.level)?;
        let extras = Level {
            guards: level.guards.clone(),
            guard_views: level.guard_views.clone(),
            routes: level.routes.clone(),
            links: level.links.clone(),
            points: level.points.clone(),
            properties: level.properties.clone(),
            editor: level.editor.clone(),
            polygons: Vec::new(),
        };
        Some(RootLevel {
            asset: root.level.id(),
            extras,
            plane: root.plane,
            transform: *transform,
        })
    }
}

/// Stops roots from spawning any level but `file`, as a reload would put theirs in its place.
/// Returns whether there were any.
pub fn detach_other_levels(world: &mut World, file: Option<&Path>, content: &Level) -> bool {
    let mut roots = world.query_filtered::<(Entity, &LevelRoot), Without<EditorIgnore>>();
    let levels = world.get_resource::<Assets<Level>>();
    // An asset's path is relative, so a backup elsewhere is told by its content.
    let shows_file = |root: &LevelRoot| {
        let paths = file.zip(root.level.path());
        paths.is_some_and(|(file, asset)| file.ends_with(asset.path()))
            && levels.and_then(|levels| levels.get(&root.level)) == Some(content)
    };
    let others = roots.iter(world).filter(|(_, root)| !shows_file(root));
    let others: Vec<Entity> = others.map(|(entity, _)| entity).collect();
    for &entity in &others {
        // Without their entries, these are no longer the root's to despawn.
        let children = world
            .get::<Children>(entity)
            .map(|children| children.to_vec());
        for child in children.into_iter().flatten() {
            if let Ok(mut child) = world.get_entity_mut(child)
                && child.contains::<EditorIgnore>()
            {
                child.remove::<LevelPolygon>();
            }
        }
        if let Ok(mut entity) = world.get_entity_mut(entity) {
            entity.remove::<LevelRoot>();
        }
    }
    !others.is_empty()
}

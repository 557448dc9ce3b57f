//! The game's level asset, if it has just one.

use std::path::Path;
use std::sync::Arc;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use crate::editor::EditorIgnore;
use crate::files::Level;
use crate::plugin::LevelRoot;

/// The asset's guards, points and properties, placed in the level, so that a save does not lose them.
#[derive(Clone)]
pub struct RootLevel {
    pub asset: AssetId<Level>,
    pub extras: Arc<Level>,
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
        let mut extras = Level {
            guards: level.guards.clone(),
            points: level.points.clone(),
            properties: level.properties.clone(),
            polygons: Vec::new(),
        };
        let points = extras.points.iter_mut().map(|point| &mut point.position);
        for place in points.chain(&mut extras.guards) {
            *place = root.plane.to_2d(*transform * root.plane.to_3d(*place));
        }
        Some(RootLevel {
            asset: root.level.id(),
            extras: Arc::new(extras),
        })
    }
}

/// Stops roots from spawning any level but `file`, as a reload would put theirs in its place.
/// Returns whether there were any.
pub fn detach_other_levels(world: &mut World, file: Option<&Path>) -> bool {
    let mut roots = world.query_filtered::<(Entity, &LevelRoot), Without<EditorIgnore>>();
    let shows_file = |root: &LevelRoot| {
        let paths = file.zip(root.level.path());
        paths.is_some_and(|(file, asset)| file.ends_with(asset.path()))
    };
    let others = roots.iter(world).filter(|(_, root)| !shows_file(root));
    let others: Vec<Entity> = others.map(|(entity, _)| entity).collect();
    for &entity in &others {
        if let Ok(mut entity) = world.get_entity_mut(entity) {
            entity.remove::<LevelRoot>();
        }
    }
    !others.is_empty()
}

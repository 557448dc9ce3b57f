//! A headless app for tests.

use bevy::mesh::MeshPlugin;
use bevy::prelude::*;

use super::{TriangulatedPolygon, TriangulationPlugin};

/// Assets, meshes, transforms and [`TriangulationPlugin`]. More plugins can still be added.
pub(crate) fn headless_app() -> App {
    let assets = AssetPlugin {
        watch_for_changes_override: Some(false),
        ..default()
    };
    let mut app = App::new();
    app.add_plugins((MinimalPlugins, assets, MeshPlugin, TransformPlugin))
        .add_plugins(TriangulationPlugin::default());
    app
}

/// Spawns `bundle` and runs a frame.
pub(crate) fn spawn(app: &mut App, bundle: impl Bundle) -> Entity {
    let entity = app.world_mut().spawn(bundle).id();
    app.update();
    entity
}

/// Changes an entity's polygon and runs a frame.
pub(crate) fn edit(app: &mut App, entity: Entity, change: impl FnOnce(&mut TriangulatedPolygon)) {
    change(&mut app.world_mut().get_mut(entity).unwrap());
    app.update();
}

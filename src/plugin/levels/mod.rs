//! Level files as assets.

mod loader;
mod transform;

use bevy::prelude::*;

use crate::files::Level;

pub(super) fn plugin(app: &mut App) {
    if app.world().contains_resource::<AssetServer>() {
        app.init_asset::<Level>()
            .register_asset_loader(loader::LevelLoader);
    }
}

//! Level files as assets, and the component that spawns them.

#[cfg(test)]
mod asset_tests;
mod loader;
mod matching;
mod pins;
mod processed;
mod restoring;
mod spawn;
#[cfg(test)]
mod tests;
mod transform;

use bevy::prelude::*;
#[cfg(feature = "editor")]
pub(crate) use spawn::forget_entry;

use super::schedule::InChosenSchedule;
use super::{MeshPlane, TriangulationSystems};
use crate::files::{Level, LevelLink, LevelPoint, LevelPolygon, LevelRoute, Property, Role};

/// Spawns a [`Level`] as this entity's children, and updates them in place when the asset changes.
///
/// | In the level | The child has a `Name`, a `Transform` and |
/// |---|---|
/// | A polygon | [`TriangulatedPolygon`](super::TriangulatedPolygon), [`Role`], and its [`LevelPolygon`] to read |
/// | An obstacle | Also [`NavObstacle`](super::NavObstacle) |
/// | A floor with pinned guards | Also [`Guarded`](super::Guarded) |
/// | An area | Also [`NavArea`](super::NavArea) |
/// | A named point or a route | Its [`LevelPoint`] or [`LevelRoute`] to read |
/// | A link | [`NavLink`](super::NavLink), and its [`LevelLink`] to read |
///
/// The root is a level of its own, with the floors joined. A `Guarded` on it has all the pinned guards.
///
/// A reload finds each child by name, keeps what the game added to it, and leaves it alone if its
/// entry is unchanged. Pointing `level` at another asset, or removing this component, despawns the children.
/// Children that come from a saved scene stay as they were saved, unless the file has changed their entries.
///
/// ```no_run
/// use bevy::prelude::*;
/// use bevy_triangulation::prelude::*;
///
/// fn setup(mut commands: Commands, assets: Res<AssetServer>) {
///     commands.spawn(LevelRoot::new(assets.load("levels/museum.level.ron")));
/// }
/// ```
#[derive(Component, Clone, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[require(Transform, Visibility)]
#[non_exhaustive]
#[doc(alias = "tilemap", alias = "hot reload")]
pub struct LevelRoot {
    /// The level, from a file of any [`LevelFormat`](crate::files::LevelFormat) or made in code.
    pub level: Handle<Level>,
    /// The plane that it lies on.
    pub plane: MeshPlane,
    /// How far each polygon is raised over the one before, so that they are drawn in order.
    /// The default is 0.001.
    pub layer_spacing: f32,
}

impl LevelRoot {
    /// A level on the XY plane, for 2D.
    pub fn new(level: Handle<Level>) -> Self {
        Self {
            level,
            plane: MeshPlane::Xy,
            layer_spacing: 0.001,
        }
    }

    /// Sets [`plane`](Self::plane).
    #[must_use]
    pub fn with_plane(self, plane: MeshPlane) -> Self {
        Self { plane, ..self }
    }

    /// Sets [`layer_spacing`](Self::layer_spacing).
    #[must_use]
    pub fn with_layer_spacing(mut self, layer_spacing: f32) -> Self {
        self.layer_spacing = layer_spacing;
        self
    }
}

impl Default for LevelRoot {
    fn default() -> Self {
        Self::new(Handle::default())
    }
}

pub(super) fn plugin(app: &mut App) {
    app.register_type::<LevelRoot>()
        .register_type::<LevelPolygon>()
        .register_type::<LevelPoint>()
        .register_type::<LevelRoute>()
        .register_type::<LevelLink>()
        .register_type::<Property>()
        .register_type::<Role>()
        .register_type::<restoring::LevelRoster>()
        .add_observer(spawn::despawn_level)
        .add_plugins(LevelAssetPlugin);
}

/// A plugin of its own, since `AssetPlugin` may be added after ours, or never.
struct LevelAssetPlugin;

impl Plugin for LevelAssetPlugin {
    fn build(&self, app: &mut App) {
        let world = app.world();
        if world.contains_resource::<AssetServer>() && !world.contains_resource::<Assets<Level>>() {
            app.init_asset::<Level>()
                .register_asset_reflect::<Level>()
                .register_asset_loader(loader::LevelLoader::default())
                .add_systems(PreStartup, processed::claim_free_extensions)
                .add_observer(spawn::catch_up)
                .init_resource::<spawn::ChangedLevels>()
                .add_systems(
                    PostUpdate,
                    spawn::note_changes.before(TriangulationSystems::Prepare),
                )
                .add_scheduled(spawn::update_levels.in_set(TriangulationSystems::Prepare));
        }
    }

    fn finish(&self, app: &mut App) {
        self.build(app);
    }
}

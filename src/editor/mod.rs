//! A level editor that runs inside a game, on the game's own polygons.
//!
#![cfg_attr(
    all(doc, not(doctest)),
    doc = include_str!("../manual/links.md"),
    doc = include_str!("../../docs/editor.md")
)]

mod actions;
mod analysis;
mod camera;
mod document;
mod hand;
mod input;
mod scene;
mod session;
mod storage;
#[cfg(test)]
mod tests;
mod tools;
mod ui;
mod upkeep;
mod view;
mod worker;

use std::path::{Path, PathBuf};

use bevy::prelude::*;
use bevy::render::RenderPlugin;
use bevy::window::{WindowCloseRequested, WindowEvent};
use bevy_egui::{EguiPlugin, EguiPostUpdateSet};
use session::Session;

use crate::files::{FileError, ImportOptions, Level};
use crate::plugin::{MeshPlane, TriangulationPlugin, TriangulationSystems};

/// Adds the editor, switched on.
///
/// It adds [`TriangulationPlugin`] and `EguiPlugin` if they are missing, so a game that adds them
/// itself must do so first. Without a renderer there is no panel, and [`LevelEditor::open`] still
/// spawns a level.
///
/// ```no_run
/// use bevy::prelude::*;
/// use bevy_triangulation::prelude::*;
///
/// App::new().add_plugins((DefaultPlugins, LevelEditorPlugin::default())).run();
/// ```
#[derive(Debug, Default)]
#[non_exhaustive]
#[doc(alias = "map editor")]
pub struct LevelEditorPlugin;

/// Switches the editor on and off, and opens files in it.
///
/// ```
/// use bevy::prelude::*;
/// use bevy_triangulation::editor::LevelEditor;
///
/// fn edit_the_museum(mut editor: ResMut<LevelEditor>) -> Result {
///     editor.open("assets/levels/museum.level.ron")?;
///     editor.enabled = true;
///     Ok(())
/// }
/// ```
#[derive(Resource)]
pub struct LevelEditor {
    /// While this is false the editor draws nothing and takes no input. It keeps its history.
    pub enabled: bool,
    /// The plane that the level lies on. It follows the game's polygons, so set it only for a 3D
    /// scene that starts without any.
    pub plane: MeshPlane,
    /// Where recovery copies and the list of recent files are kept. `None` keeps neither. With a
    /// renderer, the plugin sets it to a folder of this program's own, in the system's place for them.
    pub state_folder: Option<PathBuf>,
    folder_in_use: Option<PathBuf>,
    session: Session,
}

/// Sent when the designer saves a level that came from [`LevelEditor::set_level`].
#[derive(Message, Clone, Debug)]
#[non_exhaustive]
pub struct LevelSaved {
    /// The level as it was saved.
    pub level: Level,
}

impl LevelEditor {
    /// Puts a level file of any format in place of every polygon that the editor can edit. Their
    /// entities are despawned in the editor's next frame, and unsaved changes are lost. A
    /// [`LevelRoot`](crate::plugin::LevelRoot) of another file is removed from its entity.
    ///
    /// # Errors
    /// If the file cannot be loaded. The level then stays as it was, and the panel shows the cause.
    pub fn open(&mut self, path: impl AsRef<Path>) -> Result<(), FileError> {
        self.session.open(path.as_ref(), ImportOptions::default())
    }

    /// As [`open`](Self::open), for a level that is in no file. Save then sends [`LevelSaved`].
    pub fn set_level(&mut self, level: Level) {
        self.session.replace(level, storage::Home::Game);
    }

    /// The level as it is now, saved or not.
    pub fn level(&self) -> Level {
        self.session.document().to_level()
    }

    /// The file that the level was last opened from or saved to.
    pub fn path(&self) -> Option<&Path> {
        self.session.storage.path()
    }

    /// Whether the level has been edited since it was opened or saved. Planned guards and a
    /// half-drawn polygon count.
    pub fn has_unsaved_changes(&self) -> bool {
        self.session.has_unsaved_work()
    }
}

impl Default for LevelEditor {
    fn default() -> Self {
        Self {
            enabled: true,
            plane: MeshPlane::default(),
            state_folder: None,
            folder_in_use: None,
            session: Session::default(),
        }
    }
}

impl std::fmt::Debug for LevelEditor {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("LevelEditor")
            .field("enabled", &self.enabled)
            .field("path", &self.path())
            .finish_non_exhaustive()
    }
}

/// Marks the camera that the editor looks through and, if it is orthographic, pans and zooms.
///
/// Without one, the editor looks through the first camera that draws on a window and never moves
/// it.
#[derive(Component, Clone, Copy, Debug, Default, Reflect)]
#[reflect(Component, Clone, Debug, Default)]
pub struct EditorCamera;

/// Marks a polygon that the editor does not list, edit, save or despawn.
#[derive(Component, Clone, Copy, Debug, Default, Reflect)]
#[reflect(Component, Clone, Debug, Default)]
pub struct EditorIgnore;

impl Plugin for LevelEditorPlugin {
    fn build(&self, app: &mut App) {
        if !app.is_plugin_added::<TriangulationPlugin>() {
            app.add_plugins(TriangulationPlugin::default());
        }
        if app.is_plugin_added::<RenderPlugin>() && !app.is_plugin_added::<EguiPlugin>() {
            app.add_plugins(EguiPlugin::default());
        }
        let frame = (
            input::hold_close_request,
            scene::read_world.run_if(is_needed),
            input::handle_events,
            upkeep::watch_over_work,
            upkeep::analyse.run_if(is_enabled),
            scene::write_world.run_if(is_needed),
            scene::hide_shapes,
        );
        app.register_type::<EditorCamera>()
            .register_type::<EditorIgnore>()
            .init_resource::<LevelEditor>()
            .init_resource::<input::PanelClaims>()
            .add_message::<LevelSaved>()
            .add_message::<WindowEvent>()
            .add_message::<WindowCloseRequested>()
            .add_plugins((scene::plugin, ui::plugin))
            .add_systems(
                PostUpdate,
                (frame.chain())
                    .before(TriangulationSystems::Prepare)
                    .before(bevy::camera::CameraUpdateSystems)
                    .before(EguiPostUpdateSet::EndPass),
            );
        if app.is_plugin_added::<RenderPlugin>() {
            let folder = &mut app
                .world_mut()
                .resource_mut::<LevelEditor>()
                .into_inner()
                .state_folder;
            *folder = folder.take().or_else(storage::host::default_state_folder);
        }
    }

    fn finish(&self, app: &mut App) {
        ui::add_overlay(app);
    }
}

fn is_enabled(editor: Res<LevelEditor>) -> bool {
    editor.enabled
}

/// A level may be opened, or a drag called off, while the editor is off.
fn is_needed(editor: Res<LevelEditor>, links: Res<scene::Links>) -> bool {
    editor.enabled || editor.session.storage.is_replaced || links.lag_behind(&editor.session)
}

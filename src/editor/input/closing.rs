//! The window's close button.

use bevy::prelude::*;
use bevy::window::{PrimaryWindow, WindowCloseRequested};

use crate::editor::LevelEditor;
use crate::editor::storage::Intent;

/// Keeps Bevy from hearing that the window should close until unsaved changes are dealt with.
pub fn hold_close_request(
    mut editor: ResMut<LevelEditor>,
    mut requests: ResMut<Messages<WindowCloseRequested>>,
    mut cursor: Local<bevy::ecs::message::MessageCursor<WindowCloseRequested>>,
    window: Single<Entity, With<PrimaryWindow>>,
) {
    let window = *window;
    if std::mem::take(&mut editor.session.storage.may_close) {
        requests.write(WindowCloseRequested { window });
        cursor.clear(&requests);
        return;
    }
    let fresh: Vec<_> = cursor.read(&requests).cloned().collect();
    if fresh.iter().any(|request| request.window == window) && editor.has_unsaved_changes() {
        requests.clear();
        requests.write_batch(fresh.into_iter().filter(|request| request.window != window));
        editor.session.request(Intent::Close);
    }
    // In every frame, since the game may set it in every frame too.
    if editor.session.storage.is_closing() {
        editor.enabled = true;
    }
}

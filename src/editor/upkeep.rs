//! What goes on by itself in each frame: paths, guards, play, and watching over the work.

use std::time::Duration;

use bevy::prelude::*;

use super::hand::Tool;
use super::{LevelEditor, LevelSaved};

/// How often the file is looked at, and the recovery copy brought up to date.
const WATCH_PERIOD: Duration = Duration::from_millis(500);
/// The radius on the screen of an agent in play, if the level gives it none.
const AGENT_POINTS: f64 = 6.0;

pub fn analyse(mut editor: ResMut<LevelEditor>, time: Option<Res<Time<Real>>>) {
    let session = &mut editor.session;
    let follows_pointer = session.tool == Tool::Path && session.pointer_on_canvas;
    let pointer = session.pointed_place().filter(|_| follows_pointer);
    let radius = (AGENT_POINTS * session.scale()) as f32;
    let document = session.journal.document();
    session.walls.keep_up(document);
    session.path.keep_up(document, pointer);
    let wants_coverage = session.overlays.blind_spots || session.tool == Tool::Guards;
    session.guards.keep_up(document, wants_coverage);
    if session.tool == Tool::Play {
        let seconds = time.map_or(0.0, |time| time.delta_secs());
        session.play.keep_up(document, radius, seconds);
    }
    if let Some(preview) = &mut session.storage.preview {
        preview.keep_up();
    }
}

pub fn watch_over_work(
    mut editor: ResMut<LevelEditor>,
    time: Option<Res<Time<Real>>>,
    mut saves: MessageWriter<LevelSaved>,
    mut next_look: Local<Duration>,
) {
    let LevelEditor {
        enabled,
        state_folder,
        folder_in_use,
        session,
        ..
    } = &mut *editor;
    saves.write_batch(
        session
            .storage
            .for_game
            .take()
            .map(|level| LevelSaved { level }),
    );
    if *enabled && state_folder != folder_in_use && !session.storage.is_asking() {
        folder_in_use.clone_from(state_folder);
        session.use_state_folder(state_folder.clone());
    }
    let now = time.map_or(Duration::MAX, |time| time.elapsed());
    if now >= *next_look {
        *next_look = now.saturating_add(WATCH_PERIOD);
        if *enabled {
            session.look_at_file();
        }
        session.keep_recovery_copy();
        #[cfg(all(target_family = "wasm", target_os = "unknown"))]
        super::storage::host::ask_before_leaving(session.has_unsaved_work());
    }
}

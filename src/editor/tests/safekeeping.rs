//! No work is lost: to another program, to a crash, or by leaving.

use std::fs;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use super::*;
use crate::editor::analysis::Method;
use crate::editor::storage::{Dialog, Intent};
use crate::files::Level;

fn room(half: f32) -> Level {
    square(half).outline.into()
}

fn saved_room() -> (Desk, TempDir, PathBuf) {
    let (folder, (mut desk, _)) = (tempfile::tempdir().unwrap(), Desk::with_room());
    let path = folder.path().join("room.level.ron");
    desk.session().save_to(path.clone());
    (desk, folder, path)
}

impl Desk {
    fn keeping_state_in(folder: &Path) -> Self {
        let mut desk = Self::new();
        desk.editor().state_folder = Some(folder.to_owned());
        desk.app.update();
        desk
    }

    /// What the editor does twice a second.
    fn watch_over_work(&mut self) -> Option<Dialog> {
        self.settle();
        self.session().look_at_file();
        self.session().keep_recovery_copy();
        self.settle().storage.dialog.clone()
    }
}

#[test]
fn a_change_on_disk_is_loaded_into_the_same_entities_if_nothing_is_unsaved() {
    let (mut desk, _folder, path) = saved_room();
    let id = *desk.session().document().shapes.keys().next().unwrap();
    assert_eq!(desk.watch_over_work(), None);
    room(8.0).save(&path).unwrap();
    assert_eq!(desk.watch_over_work(), None);
    assert_eq!(desk.areas(), [256.0]);
    assert!(desk.session().document().shape(id).is_some() && !desk.editor().has_unsaved_changes());
}

#[test]
fn with_unsaved_work_it_asks_and_neither_side_is_lost() {
    let (mut desk, _folder, path) = saved_room();
    desk.drag([96.0, 96.0], [192.0, 96.0]);
    room(8.0).save(&path).unwrap();
    assert_eq!(
        desk.watch_over_work(),
        Some(Dialog::Changed { is_saving: false })
    );
    desk.session().storage.dismiss();
    assert_eq!(desk.watch_over_work(), None);

    desk.control("s");
    assert_eq!(
        desk.session().storage.dialog,
        Some(Dialog::Changed { is_saving: true })
    );
    assert_eq!(Level::load(&path).unwrap().level, room(8.0));
    desk.session().reload();
    desk.app.update();
    assert_eq!(desk.areas(), [256.0]);
    desk.control("z");
    assert_eq!(desk.areas(), [46080.0]);
}

#[test]
fn a_file_that_is_broken_on_disk_is_neither_loaded_nor_overwritten() {
    let (mut desk, _folder, path) = saved_room();
    fs::write(&path, "<<<<<<< ours").unwrap();
    desk.watch_over_work();
    assert_eq!(desk.areas(), [192.0 * 192.0]);
    desk.control("s");
    assert_eq!(fs::read_to_string(&path).unwrap(), "<<<<<<< ours");
}

#[test]
fn work_is_offered_after_a_crash_but_not_while_its_editor_runs() {
    let (state, (_, _folder, path)) = (tempfile::tempdir().unwrap(), saved_room());
    let mut crashing = Desk::keeping_state_in(state.path());
    crashing.editor().open(&path).unwrap();
    crashing.letter("p");
    for corner in [[128.0, 0.0], [192.0, 0.0], [128.0, 64.0]] {
        crashing.click(corner);
    }
    crashing.watch_over_work();
    assert_eq!(Desk::keeping_state_in(state.path()).watch_over_work(), None);
    drop(crashing);
    room(8.0).save(&path).unwrap();

    let mut desk = Desk::keeping_state_in(state.path());
    assert_eq!(desk.session().storage.dialog, Some(Dialog::Recover));
    assert_eq!(desk.session().storage.recent, std::slice::from_ref(&path));
    desk.session().request(Intent::Recover);
    // The file has changed since the crash.
    assert_eq!(
        desk.watch_over_work(),
        Some(Dialog::Changed { is_saving: false })
    );
    assert_eq!(desk.areas(), [2048.0, 192.0 * 192.0]);
    desk.session().save_to(path);
    drop(desk);
    assert_eq!(Desk::keeping_state_in(state.path()).watch_over_work(), None);
}

#[test]
fn work_that_was_discarded_is_not_offered() {
    let state = tempfile::tempdir().unwrap();
    let mut desk = Desk::keeping_state_in(state.path());
    desk.letter("p");
    desk.drag([0.0, 0.0], [64.0, 64.0]);
    desk.watch_over_work();
    assert_eq!(state.path().read_dir().unwrap().count(), 2);
    desk.control("q");
    desk.session().go_ahead();
    desk.watch_over_work();
    assert_eq!(state.path().read_dir().unwrap().count(), 0);
}

#[test]
fn leaving_asks_about_solved_guards_and_a_sketch_and_saving_keeps_them() {
    let (mut desk, _folder, path) = saved_room();
    desk.session().guards.method = Method::Fewest;
    desk.settle();
    assert!(desk.editor().has_unsaved_changes());
    desk.letter("h");
    for corner in [[32.0, 32.0], [64.0, 32.0], [32.0, 64.0]] {
        desk.click(corner);
    }
    desk.control("n");
    assert_eq!(desk.session().storage.dialog, Some(Dialog::Unsaved));
    desk.session().save();
    let saved = Level::load(&path).unwrap().level;
    assert_eq!(
        (saved.guards.len(), saved.polygons[0].outline.rings.len()),
        (1, 2)
    );
}

#[test]
fn changing_the_tool_finishes_a_sketch() {
    let mut desk = Desk::new();
    desk.letter("p");
    for corner in [[0.0, 0.0], [64.0, 0.0], [0.0, 64.0]] {
        desk.click(corner);
    }
    desk.letter("v");
    assert_eq!(desk.areas(), [2048.0]);
}

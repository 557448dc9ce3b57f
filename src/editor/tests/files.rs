//! Opening, saving and closing.

use std::fs;
use std::path::Path;

use bevy::window::WindowCloseRequested;

use super::*;
use crate::editor::storage::Dialog;
use crate::files::Level;

const TRIANGLE: &str = "[[[0, 0], [64, 0], [0, 64]]]";

impl Desk {
    fn edited() -> Self {
        let (mut desk, _) = Self::with_room();
        desk.drag([96.0, 96.0], [192.0, 96.0]);
        desk
    }

    fn choose(&mut self, path: &Path) {
        let Some(Dialog::Choose(_, choice)) = &mut self.session().storage.dialog else {
            panic!("no file is being chosen");
        };
        choice.name = path.to_str().unwrap().into();
        self.session().confirm_choice();
        self.app.update();
    }

    fn drop_file(&mut self, path: &Path) {
        let (window, path_buf) = (self.window, path.to_owned());
        self.send(FileDragAndDrop::DroppedFile { window, path_buf });
    }

    /// Reads the alert and closes it.
    fn alert(&mut self) -> String {
        self.session().storage.alert.take().unwrap().lines.concat()
    }
}

#[test]
fn a_dropped_file_waits_until_the_changes_are_saved() {
    let folder = tempfile::tempdir().unwrap();
    let dropped = folder.path().join("triangle.json");
    fs::write(&dropped, TRIANGLE).unwrap();
    let mut desk = Desk::edited();
    desk.drop_file(&dropped);
    assert_eq!(desk.session().storage.dialog, Some(Dialog::Unsaved));
    assert_eq!(desk.areas(), [46080.0]);

    desk.session().save();
    desk.choose(&folder.path().join("room"));
    assert_eq!(desk.areas(), [2048.0]);
    desk.drop_file(&folder.path().join("room.level.ron"));
    assert_eq!(desk.areas(), [46080.0]);
}

#[test]
fn a_failed_load_or_save_says_why_and_loses_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let broken = folder.path().join("broken.json");
    fs::write(&broken, "[[[0, 0],").unwrap();
    let mut desk = Desk::edited();
    desk.drop_file(&broken);
    desk.session().go_ahead();
    assert!(desk.alert().contains("broken.json:1:"));

    desk.control("n");
    desk.session().save();
    desk.choose(&folder.path().join("missing/room"));
    assert!(desk.alert().contains("cannot write"));
    assert_eq!(desk.areas(), [46080.0]);
    assert!(desk.editor().has_unsaved_changes());
}

#[test]
fn an_imported_file_is_never_written() {
    let folder = tempfile::tempdir().unwrap();
    // The second is known only by its content.
    for name in ["first.json", "second"] {
        let path = folder.path().join(name);
        fs::write(&path, TRIANGLE).unwrap();
        let mut desk = Desk::new();
        desk.editor().open(&path).unwrap();
        desk.control("s");
        desk.choose(&path);
        if desk.session().storage.alert.take().is_some() {
            desk.choose(&path.with_extension(""));
        }
        assert_eq!(fs::read_to_string(&path).unwrap(), TRIANGLE);
        assert_eq!(
            Level::load(path.with_extension("level.ron"))
                .unwrap()
                .level
                .polygons
                .len(),
            1
        );
    }
}

#[test]
fn save_as_asks_before_it_replaces_a_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("old.level.ron");
    fs::write(&path, "old").unwrap();
    let mut desk = Desk::edited();
    desk.control("s");
    desk.choose(&folder.path().join("old"));
    assert_eq!(
        desk.session().storage.dialog,
        Some(Dialog::Overwrite(path.clone()))
    );
    assert_eq!(fs::read_to_string(path).unwrap(), "old");
}

#[test]
fn the_window_closes_only_once_the_changes_are_dealt_with() {
    let mut desk = Desk::edited();
    desk.app
        .add_systems(Last, bevy::window::close_when_requested);
    let keep_off = |mut editor: ResMut<LevelEditor>| editor.enabled = false;
    desk.app.add_systems(Update, keep_off);
    let window = desk.window;
    desk.app
        .world_mut()
        .write_message(WindowCloseRequested { window });
    let is_open = |desk: &mut Desk| {
        (0..3).for_each(|_| desk.app.update());
        desk.app.world().get_entity(window).is_ok()
    };
    assert!(is_open(&mut desk));
    assert!(desk.editor().enabled);
    desk.session().go_ahead();
    assert!(!is_open(&mut desk));
}

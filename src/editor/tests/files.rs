//! Opening, saving and closing.

use std::fs;
use std::path::Path;

use bevy::window::WindowCloseRequested;

use super::*;
use crate::Mask;
use crate::editor::LevelSaved;
use crate::editor::storage::{Dialog, Purpose};
use crate::files::{Level, Role};

const TRIANGLE: &str = "[[[0, 0], [64, 0], [0, 64]]]";

impl Desk {
    pub(super) fn edited() -> Self {
        let (mut desk, _) = Self::with_room();
        desk.drag([96.0, 96.0], [192.0, 96.0]);
        desk
    }

    pub(super) fn choose(&mut self, path: &Path) {
        let Some(Dialog::Choose(purpose)) = self.session().storage.dialog else {
            panic!("no file is being chosen");
        };
        self.session().file_chosen(purpose, path.to_owned());
        self.app.update();
    }

    fn drop_file(&mut self, path: &Path) {
        let (window, path_buf) = (self.window, path.to_owned());
        self.send(FileDragAndDrop::DroppedFile { window, path_buf });
        self.session().confirm_import();
        self.app.update();
    }

    /// Reads the alert and closes it.
    fn alert(&mut self) -> String {
        self.session().storage.alert.take().unwrap().cause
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
    desk.choose(&folder.path().join("room.ron"));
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
            desk.control("s");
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
        Some(Dialog::Overwrite(Purpose::Save, path.clone()))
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

#[test]
fn all_of_version_2_outlives_open_edit_and_save() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("all.level.ron");
    let text = include_str!("../../files/native/version-2-editor.level.ron");
    fs::write(&path, text).unwrap();
    let mut desk = Desk::new();
    desk.editor().open(&path).unwrap();
    desk.control("a");
    desk.tap(Key::ArrowUp);
    desk.tap(Key::ArrowDown);
    assert!(desk.editor().has_unsaved_changes());
    desk.control("s");
    assert!(!desk.editor().has_unsaved_changes());
    assert_eq!(fs::read_to_string(&path).unwrap(), text);
}

#[test]
fn a_game_hands_a_level_over_and_gets_it_back_without_a_file() {
    let mut desk = Desk::new();
    desk.editor().set_level(square(96.0).outline.into());
    desk.app.update();
    desk.drag([96.0, 96.0], [192.0, 96.0]);
    desk.key(Key::Control, Pressed);
    desk.key(Key::Character("s".into()), Pressed);
    let saves = Vec::from_iter(
        desk.app
            .world_mut()
            .resource_mut::<Messages<LevelSaved>>()
            .drain(),
    );
    assert_eq!(
        saves[0].level.polygons[0].outline.rings[0][2],
        vec2(192.0, 96.0)
    );
    assert_eq!(saves[0].level, desk.editor().level());
    assert!(!desk.editor().has_unsaved_changes() && !desk.session().storage.is_asking());
}

#[test]
fn an_import_is_previewed_with_the_layer_that_is_chosen_as_solid() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("map.tmx");
    let layer = |name, side| {
        format!(
            r#"<objectgroup name="{name}"><object width="{side}" height="{side}"/></objectgroup>"#
        )
    };
    let start =
        r#"<map orientation="orthogonal" width="8" height="8" tilewidth="8" tileheight="8">"#;
    fs::write(
        &path,
        format!("{start}{}{}</map>", layer("Walls", 8), layer("Crates", 16)),
    )
    .unwrap();
    let mut desk = Desk::new();
    desk.control("i");
    desk.choose(&path);
    desk.settle();
    let preview = desk.session().storage.preview.as_mut().unwrap();
    assert_eq!(Vec::from_iter(&preview.names), ["Crates", "Walls"]);
    preview.options.solid.push("Crates".into());
    assert_eq!(desk.settle().document().shapes.len(), 0);
    desk.session().confirm_import();
    let solids = desk
        .editor()
        .level()
        .polygons
        .into_iter()
        .filter(|polygon| polygon.role == Role::Obstacle);
    let sizes = solids.map(|solid| solid.outline.bounds().unwrap().width());
    assert_eq!(Vec::from_iter(sizes), [16.0]);
}

#[test]
fn an_exported_plan_has_no_triangles_and_never_replaces_its_source() {
    let folder = tempfile::tempdir().unwrap();
    let source = folder.path().join("gallery.svg");
    fs::copy("assets/levels/gallery.svg", &source).unwrap();
    let mut desk = Desk::new();
    desk.editor().open(&source).unwrap();
    desk.session().file_chosen(Purpose::Picture, source.clone());
    assert!(desk.alert().contains("imported from"));
    desk.session()
        .file_chosen(Purpose::Picture, folder.path().join("plan"));
    let plan = fs::read_to_string(folder.path().join("plan.svg")).unwrap();
    assert!(plan.contains("walls") && !plan.contains("diagonals"));
}

#[test]
fn a_reference_picture_is_traced_where_it_lies_and_saved_by_a_relative_path() {
    let folder = tempfile::tempdir().unwrap();
    let (picture, level) = (
        folder.path().join("plan.png"),
        folder.path().join("levels/a.level.ron"),
    );
    let mut encoder = png::Encoder::new(fs::File::create(&picture).unwrap(), 16, 8);
    encoder.set_color(png::ColorType::Grayscale);
    let left_half = Vec::from_iter((0..128).map(|pixel| if pixel % 16 < 8 { 255 } else { 0 }));
    encoder
        .write_header()
        .unwrap()
        .write_image_data(&left_half)
        .unwrap();
    let mut desk = Desk::new();
    desk.session().set_reference(&picture);
    desk.session().trace(Mask::Light, Role::Floor);
    assert_eq!(
        desk.editor().level().bounds(),
        Some(Rect::new(-256.0, -128.0, 0.0, 128.0))
    );

    fs::create_dir(level.parent().unwrap()).unwrap();
    desk.session().save_to(level.clone());
    assert!(
        fs::read_to_string(&level)
            .unwrap()
            .contains(r#"file: "../plan.png""#)
    );
    desk.editor().open(&level).unwrap();
    assert_eq!(
        Path::new(&desk.editor().level().editor.reference.unwrap().file),
        picture
    );
}

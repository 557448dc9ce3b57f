//! Editing a level that the game spawned from an asset, and may reload or swap.

use super::*;
use crate::files::{Level, LevelPoint, LevelPolygon};
use crate::plugin::LevelRoot;

impl Desk {
    fn with_level(level: Level) -> (Self, Entity) {
        let mut desk = Self::new();
        let root = desk.root_of(level);
        let root = desk.spawn(root);
        desk.app.update();
        (desk, root)
    }

    fn root_of(&mut self, level: Level) -> LevelRoot {
        LevelRoot::new(
            self.app
                .world_mut()
                .resource_mut::<Assets<Level>>()
                .add(level),
        )
    }

    fn reload(&mut self, asset: AssetId<Level>, level: Level) {
        let mut levels = self.app.world_mut().resource_mut::<Assets<Level>>();
        levels.insert(asset, level).unwrap();
        (0..3).for_each(|_| self.app.update());
    }

    fn save_and_reload(&mut self, root: Entity) {
        let saved = self.level();
        self.reload(self.get::<LevelRoot>(root).level.id(), saved);
    }

    fn level(&mut self) -> Level {
        self.session().document().to_level()
    }
}

fn room(half: f32) -> Level {
    Level::from(square(half).outline)
}

#[test]
fn a_level_keeps_its_guards_and_is_not_doubled_by_a_reload() {
    let mut level = room(16.0);
    level.guards.push(Vec2::ONE);
    let (mut desk, root) = Desk::with_level(level);
    desk.letter("p");
    desk.drag([64.0, 64.0], [128.0, 128.0]);
    assert_eq!(desk.level().guards, [Vec2::ONE]);
    desk.save_and_reload(root);
    assert_eq!(desk.areas(), [1024.0, 4096.0]);
}

#[test]
fn a_reload_does_not_mistake_a_deleted_polygon_for_its_namesake() {
    let mut level = room(128.0);
    level
        .polygons
        .insert(0, LevelPolygon::new(square(256.0).outline));
    let (mut desk, root) = Desk::with_level(level);
    desk.click([200.0, 0.0]);
    desk.tap(Key::Delete);
    desk.save_and_reload(root);
    assert_eq!(desk.areas(), [256.0 * 256.0]);
    desk.control("z");
    desk.save_and_reload(root);
    assert_eq!(desk.areas(), [256.0 * 256.0, 512.0 * 512.0]);
}

#[test]
fn a_renamed_polygon_keeps_its_entity_through_a_reload() {
    let (mut desk, root) = Desk::with_level(room(32.0));
    let entity = desk.get::<Children>(root)[0];
    desk.click([0.0, 0.0]);
    desk.session().journal.step("Rename", |level, chosen| {
        level
            .shape_mut(*chosen.shapes.first().unwrap())
            .unwrap()
            .name = "hall".into();
    });
    desk.app.update();
    assert_eq!(desk.get::<LevelPolygon>(entity).name, "hall");
    desk.save_and_reload(root);
    assert_eq!(desk.get::<Children>(root)[..], [entity]);
}

#[test]
fn a_point_from_a_reload_joins_the_unsaved_guards_and_outlives_their_undo() {
    let (mut desk, root) = Desk::with_level(room(32.0));
    desk.letter("g");
    desk.click([0.0, 0.0]);
    let mut level = room(32.0);
    level.points.push(LevelPoint::new("start", Vec2::ONE));
    desk.reload(desk.get::<LevelRoot>(root).level.id(), level.clone());
    assert_eq!(desk.level().guards, [Vec2::ZERO]);
    desk.control("z");
    assert_eq!(desk.level(), level);
}

#[test]
fn another_level_is_never_saved_over_the_last_ones_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("first.level.ron");
    for swaps_asset in [true, false] {
        let (mut desk, root) = Desk::with_level(room(32.0));
        desk.session().save_to(path.clone());
        desk.drag([32.0, 32.0], [64.0, 64.0]);
        if swaps_asset {
            let second = desk.root_of(room(64.0));
            desk.app.world_mut().entity_mut(root).insert(second);
        } else {
            desk.app.world_mut().despawn(root);
        }
        desk.control("z");
        assert_eq!(desk.areas(), Vec::from_iter(swaps_asset.then_some(16384.0)));
        desk.control("s");
        assert_eq!(Level::load(&path).unwrap().level, room(32.0));
        assert!(desk.editor().path().is_none() && !desk.editor().has_unsaved_changes());
    }
}

#[test]
fn a_reload_of_the_games_level_leaves_an_opened_file_alone() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("other.level.ron");
    room(8.0).save(&path).unwrap();
    let (mut desk, root) = Desk::with_level(room(32.0));
    let handle = desk.get::<LevelRoot>(root).level.clone();
    desk.editor().open(&path).unwrap();
    desk.reload(handle.id(), room(64.0));
    assert_eq!(desk.areas(), [256.0]);
    assert_eq!(desk.editor().path(), Some(path.as_path()));
}

/// Unnamed squares with these half sizes, each around its own point on the x axis.
fn row(halves: &[f32]) -> Level {
    let polygons = halves
        .iter()
        .zip([-256.0, -128.0, 0.0, 128.0])
        .map(|(&half, x)| {
            LevelPolygon::new(
                square(half)
                    .outline
                    .map_points(|point| point + vec2(x, 0.0)),
            )
        });
    Level {
        polygons: polygons.collect(),
        ..default()
    }
}

#[test]
fn namesakes_that_were_moved_and_restacked_reload_as_they_were_saved() {
    let (mut desk, root) = Desk::with_level(row(&[32.0, 48.0]));
    desk.drag([-256.0, 0.0], [-256.0, 128.0]);
    desk.tap(Key::PageUp);
    let saved = desk.level();
    assert_eq!(saved.polygons[1].transform.translation, vec2(0.0, 128.0));
    desk.save_and_reload(root);
    assert_eq!(desk.level(), saved);
}

#[test]
fn unsaved_edits_outlive_a_reload_that_changes_another_entry() {
    let (mut desk, root) = Desk::with_level(row(&[32.0; 4]));
    desk.click([-256.0, 0.0]);
    desk.tap(Key::Delete);
    desk.click([-128.0, 0.0]);
    desk.session().journal.step("Restyle", |level, chosen| {
        let shape = level.shape_mut(*chosen.shapes.first().unwrap()).unwrap();
        (shape.name, shape.color) = ("hall".into(), Some([1, 2, 3, 255]));
    });
    desk.click([0.0, 0.0]);
    desk.control("d");
    let mut expected = desk.level();
    let changed = row(&[32.0, 32.0, 32.0, 48.0]);
    expected.polygons[2] = changed.polygons[3].clone();
    desk.reload(desk.get::<LevelRoot>(root).level.id(), changed);
    assert_eq!(desk.level(), expected);
}

#[test]
fn moving_the_root_keeps_the_pins() {
    let mut level = room(64.0);
    level.guards.push(Vec2::splat(48.0));
    let (mut desk, root) = Desk::with_level(level);
    desk.letter("g");
    desk.click([0.0, 0.0]);
    desk.app
        .world_mut()
        .get_mut::<Transform>(root)
        .unwrap()
        .translation
        .x = 1.0;
    desk.app.update();
    assert_eq!(desk.level().guards.len(), 2);
}

#[test]
fn a_new_level_spares_ignored_children_and_is_not_saved_over_by_the_games_next() {
    let folder = tempfile::tempdir().unwrap();
    let (mut desk, root) = Desk::with_level(row(&[16.0, 32.0]));
    let backdrop = desk.get::<Children>(root)[0];
    desk.app
        .world_mut()
        .entity_mut(backdrop)
        .insert(crate::editor::EditorIgnore);
    desk.control("n");
    assert_eq!(desk.areas(), [1024.0]);
    desk.session().save_to(folder.path().join("new.level.ron"));
    let next = desk.root_of(room(8.0));
    desk.spawn(next);
    assert_eq!(desk.editor().path(), None);
}

#[test]
fn all_of_version_2_reaches_the_editor_from_a_games_asset() {
    let file = include_bytes!("../../files/native/version-2-editor.level.ron");
    let level = Level::from_bytes(file, crate::files::LevelFormat::Ron)
        .unwrap()
        .level;
    let (mut desk, root) = Desk::with_level(level.clone());
    assert_eq!(desk.level(), level);
    desk.save_and_reload(root);
    assert_eq!(desk.level(), level);
}

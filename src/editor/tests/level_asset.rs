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
        if swaps_asset {
            let second = desk.root_of(room(64.0));
            desk.app.world_mut().entity_mut(root).insert(second);
        } else {
            desk.drag([32.0, 32.0], [64.0, 64.0]);
            desk.app.world_mut().despawn(root);
        }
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

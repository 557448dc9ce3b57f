//! Editing the entities of a game that is running.

use bevy::ecs::entity_disabling::Disabled;

use super::*;
use crate::editor::EditorIgnore;
use crate::files::Role;
use crate::plugin::{MeshPlane, NavObstacle, PendingTriangulation};

#[derive(Component, Clone, Debug, PartialEq)]
struct Health(u8);

#[test]
fn copies_and_undeleted_polygons_keep_the_games_components() {
    let mut desk = Desk::new();
    let wall = desk.spawn((square(32.0), Health(7)));
    let spare = desk.spawn((ChildOf(wall), Disabled));
    desk.click([0.0, 0.0]);
    desk.tap(Key::Delete);
    assert_eq!(desk.areas(), [0.0; 0]);
    desk.control("z");
    assert!(desk.app.world().entity(spare).contains::<Disabled>());
    desk.control("d");
    let world = desk.app.world_mut();
    assert_eq!(
        Vec::from_iter(world.query::<&Health>().iter(world)),
        [&Health(7); 2]
    );
    assert_eq!(desk.get::<Transform>(wall).translation, Vec3::ZERO);
}

#[test]
fn an_undo_keeps_what_the_game_did_meanwhile() {
    let (mut desk, room) = Desk::with_room();
    let before = desk.ring(room);
    desk.pull([96.0, 96.0], [160.0, 160.0]);
    desk.spawn(square(1.0));
    desk.point_at([192.0, 192.0]);
    desk.button(MouseButton::Left, Released);
    desk.app
        .world_mut()
        .entity_mut(room)
        .insert(Transform::from_xyz(5.0, 0.0, 0.0));
    desk.control("z");
    assert_eq!(desk.ring(room), before);
    assert_eq!(desk.get::<Transform>(room).translation.x, 5.0);
    assert_eq!(desk.areas(), [4.0, 192.0 * 192.0]);
    assert!(!desk.editor().has_unsaved_changes());
}

#[test]
fn the_game_may_despawn_or_shorten_what_is_being_dragged() {
    let (mut desk, room) = Desk::with_room();
    desk.pull([-96.0, 96.0], [-160.0, 160.0]);
    crate::plugin::testing::edit(&mut desk.app, room, |polygon| {
        polygon.outline.rings[0].truncate(3)
    });
    desk.point_at([-200.0, 200.0]);
    assert_eq!(desk.ring(room).len(), 3);
    desk.app.world_mut().despawn(room);
    desk.point_at([-100.0, 200.0]);
    desk.button(MouseButton::Left, Released);
    desk.control("z");
    assert_eq!(desk.areas(), [0.0; 0]);
}

#[test]
fn a_colour_goes_to_one_entity_though_the_material_is_shared() {
    let mut desk = Desk::new();
    let shared = (desk.app.world_mut().resource_mut::<Assets<ColorMaterial>>()).add(Color::WHITE);
    let rooms = [32.0, 64.0].map(|half| desk.spawn((square(half), MeshMaterial2d(shared.clone()))));
    desk.click([32.0, 32.0]);
    desk.session().journal.step("Set colour", |level, chosen| {
        level
            .shape_mut(*chosen.shapes.first().unwrap())
            .unwrap()
            .color = Some([255, 0, 0, 255]);
    });
    desk.app.update();
    let materials = desk.app.world().resource::<Assets<ColorMaterial>>();
    let color = |room| {
        materials
            .get(desk.get::<MeshMaterial2d<ColorMaterial>>(room))
            .unwrap()
            .color
    };
    assert_eq!(rooms.map(color), [Color::srgb(1.0, 0.0, 0.0), Color::WHITE]);
}

#[test]
fn an_obstacles_outline_follows_its_polygon() {
    let mut desk = Desk::new();
    let rock = desk.spawn((square(32.0), NavObstacle::new(square(32.0).outline)));
    desk.drag([32.0, 32.0], [64.0, 64.0]);
    assert_eq!(
        desk.get::<NavObstacle>(rock).outline.rings[0][2],
        vec2(64.0, 64.0)
    );
    assert_eq!(
        desk.session().document().to_level().polygons[0].role,
        Role::Obstacle
    );
}

#[test]
fn an_ignored_polygon_is_neither_edited_nor_despawned() {
    let (mut desk, _) = Desk::with_room();
    desk.spawn((square(200.0), EditorIgnore));
    desk.drag([200.0, 200.0], [250.0, 250.0]);
    desk.control("n");
    assert_eq!(desk.areas(), [400.0 * 400.0]);
}

#[test]
fn a_huge_polygon_leaves_the_main_thread_only_for_the_drag() {
    let mut desk = Desk::new();
    let mut polygon = square(96.0);
    let wall = (1..6144).map(|step| vec2(-96.0, 96.0 - step as f32 / 32.0));
    polygon.outline.rings[0].extend(wall);
    let room = desk.spawn(polygon);
    desk.pull([96.0, 96.0], [192.0, 96.0]);
    assert!(desk.get::<TriangulatedPolygon>(room).background);
    desk.button(MouseButton::Left, Released);
    assert!(!desk.get::<TriangulatedPolygon>(room).background);
    while desk.app.world().get::<PendingTriangulation>(room).is_some() {
        desk.app.update();
    }
    assert_eq!(desk.areas(), [192.0 * 240.0]);
}

#[test]
fn a_file_opens_on_the_plane_of_the_games_floors_or_the_one_chosen() {
    for has_floor in [true, false] {
        let mut desk = Desk::new();
        desk.editor().enabled = false;
        if has_floor {
            desk.spawn(square(1.0).with_plane(MeshPlane::Xz));
        } else {
            desk.editor().plane = MeshPlane::Xz;
        }
        desk.editor().open("assets/levels/comb.level.ron").unwrap();
        desk.app.update();
        let world = desk.app.world_mut();
        let mut polygons = world.query::<&TriangulatedPolygon>();
        let polygon = polygons.single(world).unwrap();
        assert!(polygon.plane == MeshPlane::Xz && polygon.outline.point_count() > 4);
    }
}

#[test]
fn the_panel_moves_to_the_next_camera() {
    use bevy_egui::{EguiGlobalSettings, PrimaryEguiContext};

    let mut desk = Desk::new();
    desk.app.init_resource::<EguiGlobalSettings>();
    let menu = desk.spawn((Camera::default(), PrimaryEguiContext));
    assert!(
        desk.app
            .world()
            .get::<PrimaryEguiContext>(desk.camera)
            .is_none()
    );
    desk.app.world_mut().despawn(menu);
    desk.app.update();
    assert!(
        desk.app
            .world()
            .get::<PrimaryEguiContext>(desk.camera)
            .is_some()
    );
}

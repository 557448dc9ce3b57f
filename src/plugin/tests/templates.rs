use bevy::scene::ScenePlugin;

use super::*;

fn scene_app() -> App {
    let mut app = headless_app();
    app.add_plugins(ScenePlugin);
    app
}

#[test]
fn components_in_bsn_name_their_level_and_start_from_working_defaults() {
    let mut app = scene_app();
    let scene = bsn! {
        #Hall
        TriangulatedPolygon { outline: {room(10.0)}, uv: {UvMapping::Tile(Vec2::ONE)} }
        PolygonColor(Color::WHITE)
        PolygonBorder { fade: true }
        Guarded { method: GuardMethod::ThreeColoring }
        Children [
            Viewer { level: #Hall } Transform::from_xyz(1.0, 1.0, 0.0)
        ]
        Children [
            NavAgent { level: #Hall, speed: 5.0 } SightTarget Transform::from_xyz(2.0, 2.0, 0.0)
        ]
        Children [
            NavObstacle { outline: {room(1.0)} } NavArea { cost: 2.0 } NavLink { two_way: false }
        ]
    };
    let hall = app.world_mut().spawn_scene(scene).unwrap().id();
    app.update();
    assert_eq!(area(&app, hall), 100.0);
    let world = app.world_mut();
    let mut viewers = world.query::<(&Viewer, &VisibilityPolygon)>();
    let (viewer, seen) = viewers.single(world).unwrap();
    assert_eq!((*viewer, seen.area()), (Viewer::new(hall), 100.0));
    let agent = world.query::<&NavAgent>().single(world).unwrap();
    assert_eq!(*agent, NavAgent::new(hall, 0.5).with_speed(5.0));
}

#[test]
fn a_level_root_in_bsn_takes_a_path() {
    let mut app = scene_app();
    let scene = bsn! {
        #Root
        LevelRoot { level: "levels/comb.level.ron", plane: MeshPlane::Xz }
        LevelColors
        RevealsFog(#Root)
    };
    let root = app.world_mut().spawn_scene(scene).unwrap();
    assert_eq!(root.get(), Some(&RevealsFog(root.id())));
    let level = root.resource::<AssetServer>().load("levels/comb.level.ron");
    assert_eq!(
        root.get(),
        Some(&LevelRoot::new(level).with_plane(MeshPlane::Xz))
    );
}

#[cfg(feature = "avian2d")]
#[test]
fn a_collider_in_bsn_takes_its_variant() {
    let mut app = scene_app();
    let entity = app
        .world_mut()
        .spawn_scene(bsn! { PolygonCollider::Walls })
        .unwrap();
    assert_eq!(entity.get(), Some(&PolygonCollider::Walls));
}

use bevy::diagnostic::DiagnosticsStore;
use bevy::ecs::schedule::{LogLevel, ScheduleBuildSettings};

use super::*;
use crate::classic::Algorithm;
use crate::testing::tile_level;

#[test]
fn a_spawn_and_each_edit_show_in_the_same_frame() {
    let mut app = headless_app();
    let holed = room(4.0).with_hole(square(1.0, 1.0, 1.0));
    let entity = spawn(&mut app, TriangulatedPolygon::new(holed));
    assert_eq!(area(&app, entity), 15.0);
    let id = handle(&app, entity).id();
    assert_eq!(take_mesh_events(&mut app), [AssetEvent::Added { id }]);

    edit(&mut app, entity, |it| it.outline.rings[0][2].x = 8.0);
    assert_eq!(area(&app, entity), 23.0);
    assert_eq!(take_mesh_events(&mut app), [AssetEvent::Modified { id }]);

    app.world_mut().entity_mut(entity).insert(polygon(2.0));
    app.update();
    assert_eq!(area(&app, entity), 4.0);
    assert_eq!(take_mesh_events(&mut app), [AssetEvent::Modified { id }]);
}

#[test]
fn the_sets_run_in_order_and_before_transforms_propagate() {
    let prepare = |mut commands: Commands| {
        commands.spawn(polygon(3.0));
    };
    let derive = |mut room: Single<(&DualTree, &Mesh2d, &mut Transform)>| {
        room.2.translation.x = room.0.triangulation().area();
    };
    let mut app = headless_app();
    app.add_systems(PostUpdate, derive.in_set(TriangulationSystems::Derive))
        .add_systems(PostUpdate, prepare.in_set(TriangulationSystems::Prepare))
        .update();
    let mut placed = app.world_mut().query::<&GlobalTransform>();
    assert_eq!(placed.single(app.world()).unwrap().translation().x, 9.0);
}

#[test]
fn the_schedule_has_no_ambiguities() {
    let mut app = headless_app();
    app.add_plugins(TriangulationDiagnosticsPlugin);
    #[cfg(feature = "gizmos")]
    app.add_plugins(bevy::camera::visibility::VisibilityPlugin)
        .init_resource::<bevy::gizmos::GizmoHandles>()
        .add_plugins(TriangulationGizmoPlugin);
    let mut schedules = app.world_mut().remove_resource::<Schedules>().unwrap();
    let ignored = schedules.ignored_scheduling_ambiguities.clone();
    app.init_resource::<Schedules>();
    (app.world_mut().resource_mut::<Schedules>()).ignored_scheduling_ambiguities = ignored;
    for (label, schedule) in schedules.iter_mut() {
        schedule.set_build_settings(ScheduleBuildSettings {
            ambiguity_detection: LogLevel::Error,
            ..default()
        });
        if let Err(error) = schedule.initialize(app.world_mut()) {
            panic!(
                "{label:?}: {}",
                error.to_string(schedule.graph(), app.world())
            );
        }
    }
}

#[test]
fn ten_thousand_unchanged_polygons_are_left_alone() {
    let mut app = listening_app();
    let polygons = (0..10_000).map(|_| polygon(1.0));
    let entities: Vec<Entity> = app.world_mut().spawn_batch(polygons).collect();
    app.update();
    assert_eq!(take_heard(&mut app).len(), 10_000);
    take_mesh_events(&mut app);

    let mut moved = app.world_mut().get_mut::<Transform>(entities[3]).unwrap();
    moved.translation.x = 5.0;
    let before = app.world_mut().increment_change_tick();
    edit(&mut app, entities[7], |it| it.outline = room(2.0));
    app.update();

    assert_eq!(take_heard(&mut app), [(entities[7], true)]);
    let now = app.world_mut().change_tick();
    let mut all = app
        .world_mut()
        .query::<(Ref<Triangulation>, Ref<DualTree>, Ref<Mesh2d>)>();
    let ticks = (all.iter(app.world()))
        .flat_map(|(a, b, c)| [a.last_changed(), b.last_changed(), c.last_changed()]);
    assert_eq!(
        ticks.filter(|tick| tick.is_newer_than(before, now)).count(),
        2 + usize::from(crate::compat::MARKS_MESH_2D_WITH_ITS_ASSET)
    );
}

#[test]
fn many_polygons_at_once_each_get_their_own_result() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut app = listening_app();
    let entities: Vec<Entity> = (0..200).map(|_| spawn(&mut app, polygon(1.0))).collect();
    take_heard(&mut app);
    let mut expected = Vec::new();
    for (i, &entity) in entities.iter().enumerate() {
        let options = TriangulationOptions::default().with_delaunay(i % 2 == 0);
        let outline = tile_level(&mut rng, 10);
        let mut result = Triangulation::default();
        (Triangulator::new(options).triangulate_into(&outline, &mut result)).unwrap();
        expected.push(result);
        let polygon = TriangulatedPolygon::new(outline).with_options(options);
        app.world_mut().entity_mut(entity).insert(polygon);
    }
    assert!(expected.iter().map(|it| it.vertices().len()).sum::<usize>() > 4000);
    app.update();

    for (&entity, expected) in entities.iter().zip(&expected) {
        assert_eq!(app.world().get(entity), Some(expected));
        assert_eq!(area(&app, entity), expected.area());
    }
    assert_eq!(take_heard(&mut app).len(), 200);
}

#[test]
fn an_edit_reuses_the_mesh_storage() {
    let mut app = headless_app();
    let entity = spawn(&mut app, TriangulatedPolygon::new(Circle::new(1.0)));
    let before = uvs(mesh(&app, entity)).len();
    edit(&mut app, entity, |it| it.outline = room(2.0));
    let Some(VertexAttributeValues::Float32x2(uvs)) =
        mesh(&app, entity).attribute(Mesh::ATTRIBUTE_UV_0)
    else {
        panic!("no UVs");
    };
    assert!(uvs.len() == 4 && before > 8 && uvs.capacity() >= before);
}

#[test]
fn a_classic_algorithm_can_be_chosen_and_then_flipped() {
    let outline = Outline::new((0..8).map(|x| vec2(x as f32, (x * x) as f32)));
    let mut app = headless_app();
    let entity = spawn(&mut app, TriangulatedPolygon::new(outline.clone()));
    for &algorithm in Algorithm::ALL {
        let mut expected = algorithm.triangulate(&outline).unwrap();
        for delaunay in [false, true] {
            edit(&mut app, entity, |it| {
                (it.algorithm, it.options.delaunay) = (Some(algorithm), delaunay);
            });
            assert_eq!(app.world().get(entity), Some(&expected));
            expected.make_delaunay();
        }
    }
}

#[test]
fn an_app_without_assets_gets_all_but_the_mesh() {
    let mut app = App::new();
    app.add_plugins(TriangulationPlugin::default());
    let entity = spawn(&mut app, polygon(2.0));
    assert_eq!(app.world().get::<DualTree>(entity).unwrap().len(), 2);
    assert!(!has::<Mesh2d>(&app, entity));
}

#[test]
fn an_app_with_assets_needs_no_mesh_plugin() {
    let mut app = App::new();
    app.add_plugins((
        MinimalPlugins,
        AssetPlugin::default(),
        TriangulationPlugin::default(),
    ));
    let entity = spawn(&mut app, polygon(2.0));
    assert_eq!(area(&app, entity), 4.0);
}

#[test]
fn the_plugin_registers_its_types() {
    let mut app = App::new();
    app.insert_resource(AppTypeRegistry::default())
        .add_plugins(TriangulationPlugin::default());
    let registry = app.world().resource::<AppTypeRegistry>().read();
    let names = [
        "Outline",
        "FillRule",
        "TriangulationOptions",
        "Algorithm",
        "MeshPlane",
        "UvMapping",
    ];
    for name in names
        .into_iter()
        .chain(["Triangulation", "DualTree", "PolygonError"])
    {
        assert!(registry.get_with_short_type_path(name).is_some(), "{name}");
    }
    let polygon = registry.get_with_short_type_path("TriangulatedPolygon");
    assert!(polygon.unwrap().data::<ReflectComponent>().is_some());
}

#[test]
fn diagnostics_count_each_frames_rebuilds() {
    type Paths = TriangulationDiagnosticsPlugin;
    let mut app = headless_app();
    app.add_plugins(TriangulationDiagnosticsPlugin);
    let figures = |app: &App| {
        let store = app.world().resource::<DiagnosticsStore>();
        [Paths::REBUILDS, Paths::REJECTIONS, Paths::REBUILD_TIME]
            .map(|path| store.get_measurement(&path).unwrap().value)
    };
    (app.world_mut()).spawn_batch([polygon(1.0), polygon(2.0), not_finite().into()]);
    app.update();
    assert_eq!(figures(&app)[..2], [2.0, 1.0]);
    assert!(figures(&app)[2] > 0.0);
    app.update();
    assert_eq!(figures(&app), [0.0; 3]);
}

#[test]
fn an_observer_finds_every_polygon_of_the_frame_built() {
    let mut app = listening_app();
    app.add_observer(|_: On<PolygonTriangulated>, built: Query<&Mesh2d>| {
        assert_eq!(built.count(), 2);
    });
    app.world_mut().spawn_batch([polygon(1.0), polygon(2.0)]);
    app.update();
    assert_eq!(take_heard(&mut app).len(), 2);
}

#[test]
fn a_polygon_that_changed_while_disabled_is_rebuilt_when_enabled() {
    use bevy::ecs::entity_disabling::Disabled;

    let polygon =
        |side| TriangulatedPolygon::new(Outline::new(crate::testing::square(0.0, 0.0, side)));
    let mut app = headless_app();
    let entity = spawn(&mut app, (polygon(1.0), Disabled));
    let enable = |app: &mut App| {
        app.update();
        app.world_mut().entity_mut(entity).remove::<Disabled>();
        app.update();
        let cut = app
            .world()
            .entity(entity)
            .get_ref::<Triangulation>()
            .unwrap();
        (cut.area(), cut.last_changed())
    };
    assert_eq!(enable(&mut app).0, 1.0);
    app.world_mut()
        .entity_mut(entity)
        .insert((polygon(2.0), Disabled));
    let rebuilt = enable(&mut app);
    assert_eq!(rebuilt.0, 4.0);
    app.world_mut().entity_mut(entity).insert(Disabled);
    assert_eq!(enable(&mut app), rebuilt);
}

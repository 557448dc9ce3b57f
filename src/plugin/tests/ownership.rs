use super::*;
use crate::compat::OnAdd;

fn clone(app: &mut App, source: Entity) -> Entity {
    app.world_mut().entity_mut(source).clone_and_spawn()
}

#[test]
fn a_clone_gets_a_mesh_of_its_own() {
    let mut app = headless_app();
    let source = spawn(&mut app, polygon(2.0));
    let copy = clone(&mut app, source);
    edit(&mut app, copy, |it| it.outline = room(3.0));
    assert_eq!([source, copy].map(|it| area(&app, it)), [4.0, 9.0]);
    edit(&mut app, source, |it| it.outline = room(1.0));
    assert_eq!([source, copy].map(|it| area(&app, it)), [1.0, 9.0]);
}

#[test]
fn a_clone_of_a_rejected_polygon_does_not_follow_its_source() {
    let mut app = headless_app();
    let source = spawn(&mut app, polygon(2.0));
    edit(&mut app, source, |it| it.outline = not_finite());
    let copy = clone(&mut app, source);
    edit(&mut app, source, |it| it.outline = room(3.0));
    assert_eq!([source, copy].map(|it| area(&app, it)), [9.0, 4.0]);
}

#[test]
fn cloning_onto_another_polygon_shares_nothing() {
    let mut app = headless_app();
    let [source, other] = [2.0, 5.0].map(|side| spawn(&mut app, polygon(side)));
    (app.world_mut().entity_mut(source)).clone_with_opt_out(other, |_| {});
    edit(&mut app, source, |it| it.outline = room(3.0));
    assert_eq!([source, other].map(|it| area(&app, it)), [9.0, 4.0]);
}

#[test]
fn a_handle_that_came_with_the_entity_is_never_written() {
    let mut app = headless_app();
    let mut assets = app.world_mut().resource_mut::<Assets<Mesh>>();
    let theirs = assets.add(Rectangle::new(7.0, 1.0));
    // A loaded scene has the default handle.
    let handles = [Handle::default(), Handle::default(), theirs.clone()];
    let entities = handles.map(|handle| spawn(&mut app, (polygon(1.0), Mesh2d(handle))));
    edit(&mut app, entities[0], |it| it.outline = room(2.0));

    assert_eq!(entities.map(|it| area(&app, it)), [4.0, 1.0, 1.0]);
    assert!(!meshes(&app).contains(&Handle::default()));
    assert_eq!(
        meshes(&app).get(&theirs),
        Some(&Rectangle::new(7.0, 1.0).into())
    );
}

#[test]
fn despawning_frees_the_mesh() {
    let mut app = headless_app();
    let entity = spawn(&mut app, polygon(1.0));
    app.world_mut().despawn(entity);
    app.update();
    assert!(meshes(&app).is_empty());
}

#[test]
fn removing_the_polygon_removes_all_that_came_of_it() {
    for plane in [MeshPlane::Xy, MeshPlane::Xz] {
        let mut app = headless_app();
        let entity = spawn(&mut app, polygon(1.0).with_plane(plane));
        edit(&mut app, entity, |it| it.outline = not_finite());
        app.world_mut()
            .entity_mut(entity)
            .remove::<TriangulatedPolygon>();
        app.update();

        let bare = spawn(&mut app, Transform::default());
        let archetype = |entity: Entity| app.world().entity(entity).archetype().id();
        assert_eq!(archetype(entity), archetype(bare));
        assert!(meshes(&app).is_empty());
    }
}

#[test]
fn a_polygon_removed_and_put_back_in_one_frame_is_built() {
    let mut app = headless_app();
    let entity = spawn(&mut app, polygon(1.0));
    let mut commands = app.world_mut().commands();
    (commands.entity(entity).remove::<TriangulatedPolygon>()).insert(polygon(2.0));
    app.world_mut().flush();
    app.update();
    assert_eq!((area(&app, entity), meshes(&app).len()), (4.0, 1));
}

#[test]
fn an_edit_mends_a_mesh_that_was_changed_or_removed() {
    type Tampering = fn(&mut Assets<Mesh>, AssetId<Mesh>);
    let tamperings: [Tampering; 4] = [
        |assets, id| drop(assets.remove(id)),
        |assets, id| assets.get_mut(id).unwrap().duplicate_vertices(),
        |assets, id| drop(assets.get_mut(id).unwrap().take_gpu_data()),
        |assets, id| {
            let mut mesh = assets.get_mut(id).unwrap();
            mesh.insert_attribute(Mesh::ATTRIBUTE_COLOR, vec![[1.0; 4]; 4]);
        },
    ];
    for tamper in tamperings {
        let mut app = headless_app();
        let entity = spawn(&mut app, polygon(1.0));
        let id = handle(&app, entity).id();
        tamper(&mut app.world_mut().resource_mut(), id);
        edit(&mut app, entity, |it| it.outline = bow_tie());
        assert_eq!(mesh(&app, entity), &Mesh::from(bow_tie()));
    }
}

#[test]
fn an_observer_may_remove_other_polygons() {
    let mut app = headless_app();
    let entities = [1.0, 2.0, 3.0].map(|side| app.world_mut().spawn(polygon(side)).id());
    app.add_observer(move |_: OnAdd<Triangulation>, mut commands: Commands| {
        for entity in entities {
            commands.entity(entity).remove::<TriangulatedPolygon>();
        }
    });
    app.update();
    for entity in entities {
        assert!(!has::<Triangulation>(&app, entity) && !has::<Mesh2d>(&app, entity));
    }
}

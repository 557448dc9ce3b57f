use bevy::ecs::entity_disabling::Disabled;

use super::*;

fn covered(app: &App, entity: Entity, normal: Vec3) -> f32 {
    assert!(vector_areas(mesh(app, entity)).all(|area| area.dot(normal) >= 0.0));
    vector_areas(mesh(app, entity)).map(Vec3::length).sum()
}

fn children(app: &App, entity: Entity) -> Vec<Entity> {
    let children = app.world().get::<Children>(entity);
    children.map_or(Vec::new(), |children| children.to_vec())
}

#[test]
fn a_border_follows_edits_in_the_same_frame_on_both_planes() {
    let mut app = headless_app();
    let inside = children![PolygonBorder::new(BorderStyle::inside(1.0))];
    let room = spawn(&mut app, (polygon(10.0), PolygonBorder::new(2.0), inside));
    let [inner, centred] = children(&app, room)[..] else {
        panic!("there is not one child for each border");
    };
    let areas = |app: &App, normal| [inner, centred].map(|it| covered(app, it, normal).round());
    assert_eq!(areas(&app, Vec3::Z), [36.0, 80.0]);
    assert_eq!(area(&app, room), 100.0);

    edit(&mut app, room, |it| it.outline = super::room(20.0));
    assert_eq!(areas(&app, Vec3::Z), [76.0, 160.0]);
    edit(&mut app, room, |it| it.plane = MeshPlane::Xz);
    assert_eq!(areas(&app, Vec3::Y), [76.0, 160.0]);
    assert!(!has::<Mesh2d>(&app, inner));
    let lifted = app.world().get::<GlobalTransform>(inner).unwrap();
    assert_eq!(lifted.translation(), Vec3::Y * 0.0005);

    take_mesh_events(&mut app);
    app.update();
    assert_eq!(take_mesh_events(&mut app), []);

    edit(&mut app, room, |it| it.outline = not_finite());
    assert_eq!(areas(&app, Vec3::Y), [76.0, 160.0]);
    edit(&mut app, room, |it| it.outline = default());
    assert!(!has::<Mesh3d>(&app, inner) && !has::<Mesh3d>(&app, centred));
}

#[test]
fn a_translucent_border_covers_a_fold_once_and_has_the_shape_of_an_opaque_one() {
    let mut app = headless_app();
    let mut area_of = |shape: Outline, style: BorderStyle, alpha: f32| {
        let border = PolygonBorder::new(style).with_color(Color::WHITE.with_alpha(alpha));
        let entity = spawn(&mut app, (TriangulatedPolygon::new(shape), border));
        covered(&app, children(&app, entity)[0], Vec3::Z)
    };
    let strip = Rectangle::new(10.0, 1.0).into();
    assert!((area_of(strip, 4.0.into(), 0.5) - 14.0 * 5.0).abs() < 1e-3);

    let wedge = Outline::new(ring(&[[0.0, 0.0], [90.0, 0.0], [70.0, 60.0]]));
    for join in [BorderJoin::Miter, BorderJoin::Round, BorderJoin::Bevel] {
        for limit in [1.0, 1.5, 2.0, 2.5, 4.0] {
            let style = BorderStyle::centered(4.0)
                .with_join(join)
                .with_miter_limit(limit);
            let [opaque, translucent] =
                [1.0, 0.5].map(|alpha| area_of(wedge.clone(), style, alpha));
            assert!(
                (opaque - translucent).abs() < 0.1,
                "{style:?}: {opaque} {translucent}"
            );
        }
    }
}

#[test]
fn a_soft_edge_fades_from_the_wall() {
    let mut app = headless_app();
    let room = spawn(&mut app, (polygon(10.0), PolygonBorder::soft_edge(2.0)));
    let edge = mesh(&app, children(&app, room)[0]);
    let Some(VertexAttributeValues::Float32x4(colors)) = edge.attribute(Mesh::ATTRIBUTE_COLOR)
    else {
        panic!("there are no colours");
    };
    let points = edge
        .attribute(Mesh::ATTRIBUTE_POSITION)
        .unwrap()
        .as_float3()
        .unwrap();
    for (&point, color) in points.iter().zip(colors) {
        let point = Vec3::from(point);
        let distance = point.distance(point.clamp(Vec3::ZERO, Vec3::splat(10.0)));
        assert!((color[3] - (1.0 - distance / 2.0)).abs() < 1e-4);
    }
}

#[test]
fn a_border_leaves_nothing_behind_and_a_clone_has_its_own() {
    let mut app = headless_app();
    let room = spawn(&mut app, (polygon(10.0), PolygonBorder::new(2.0)));
    let twin = app.world_mut().entity_mut(room).clone_and_spawn();
    app.update();
    edit(&mut app, twin, |it| it.outline = super::room(20.0));
    let area = |app: &App, it| covered(app, children(app, it)[0], Vec3::Z).round();
    assert_eq!([room, twin].map(|it| area(&app, it)), [80.0, 160.0]);

    app.world_mut().entity_mut(twin).insert(Disabled);
    app.update();
    assert_eq!(children(&app, twin), []);
    app.world_mut().entity_mut(twin).remove::<Disabled>();
    app.update();
    assert_eq!(area(&app, twin), 160.0);

    app.world_mut()
        .get_mut::<PolygonBorder>(twin)
        .unwrap()
        .style
        .width = f32::NAN;
    app.update();
    assert!(!has::<Mesh2d>(&app, children(&app, twin)[0]));

    app.world_mut().entity_mut(room).remove::<PolygonBorder>();
    app.world_mut()
        .entity_mut(twin)
        .remove::<TriangulatedPolygon>();
    (0..3).for_each(|_| app.update());
    assert_eq!([room, twin].map(|it| children(&app, it).len()), [0, 0]);
    assert_eq!(meshes(&app).len(), 1);
}

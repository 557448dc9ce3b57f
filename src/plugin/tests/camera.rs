//! With Bevy's own systems for bounds and visibility.

use bevy::camera::primitives::Aabb;
use bevy::camera::visibility::{NoAutoAabb, VisibilityClass, VisibilityPlugin};

use super::*;

fn app() -> App {
    let mut app = headless_app();
    app.add_plugins(VisibilityPlugin);
    app
}

fn bounds(app: &App, entity: Entity) -> Option<[Vec3; 2]> {
    let aabb = app.world().get::<Aabb>(entity)?;
    Some([aabb.min().into(), aabb.max().into()])
}

#[test]
fn a_floors_bounds_follow_in_the_same_frame() {
    let mut app = app();
    let entity = spawn(&mut app, polygon(1.0).with_plane(MeshPlane::Xz));
    assert_eq!(bounds(&app, entity), Some([Vec3::NEG_Z, Vec3::X]));
    edit(&mut app, entity, |it| it.outline = room(5.0));
    assert_eq!(
        bounds(&app, entity),
        Some([5.0 * Vec3::NEG_Z, 5.0 * Vec3::X])
    );
    edit(&mut app, entity, |it| it.outline = Outline::default());
    assert_eq!(bounds(&app, entity), None);
}

#[cfg(feature = "editor")]
#[test]
fn bounds_follow_in_the_same_frame_in_2d() {
    let mut app = app();
    // The sprite plugin's systems for text and picking lack their resources here.
    app.set_error_handler(bevy::ecs::error::ignore)
        .init_asset::<Image>()
        .add_plugins(bevy::sprite::SpritePlugin);
    let entity = spawn(&mut app, polygon(1.0));
    assert_eq!(
        bounds(&app, entity),
        Some([Vec3::ZERO, vec3(1.0, 1.0, 0.0)])
    );
    edit(&mut app, entity, |it| it.outline = room(5.0));
    assert_eq!(
        bounds(&app, entity),
        Some([Vec3::ZERO, vec3(5.0, 5.0, 0.0)])
    );
}

#[test]
fn bounds_that_the_user_keeps_are_not_removed() {
    let mut app = app();
    let own = Aabb::from_min_max(Vec3::ZERO, Vec3::ONE);
    let entity = spawn(&mut app, (polygon(1.0), own, NoAutoAabb));
    edit(&mut app, entity, |it| it.outline = Outline::default());
    assert_eq!(bounds(&app, entity), Some([Vec3::ZERO, Vec3::ONE]));
}

#[test]
fn a_mesh_that_goes_and_comes_back_is_drawn_once() {
    let mut app = app();
    let entity = spawn(&mut app, polygon(1.0));
    edit(&mut app, entity, |it| it.outline = Outline::default());
    edit(&mut app, entity, |it| it.outline = room(1.0));
    edit(&mut app, entity, |it| it.plane = MeshPlane::Xz);
    edit(&mut app, entity, |it| it.plane = MeshPlane::Xy);
    let classes = app.world().get::<VisibilityClass>(entity).unwrap();
    assert_eq!(classes[..], [std::any::TypeId::of::<Mesh2d>()]);
}

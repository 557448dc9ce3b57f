mod background;
mod borders;
#[cfg(feature = "gizmos")]
mod camera;
mod failures;
mod in_2d;
mod mesh_options;
mod meshes;
mod ownership;
#[cfg(all(feature = "render2d", feature = "render3d", feature = "files"))]
mod painting;
mod rebuilds;
#[cfg(all(feature = "demo", feature = "serialize"))]
mod scenes;
mod schedules;
#[cfg(feature = "serialize")]
mod serde;
#[cfg(feature = "demo")]
mod templates;

use bevy::mesh::VertexAttributeValues;
use bevy::prelude::*;

use super::testing::{edit, headless_app, spawn};
use crate::prelude::*;
use crate::testing::{ring, square};

/// A square from the origin.
fn room(side: f32) -> Outline {
    Outline::new(square(0.0, 0.0, side))
}

fn polygon(side: f32) -> TriangulatedPolygon {
    TriangulatedPolygon::new(room(side))
}

/// Its edges cross at (1, 1).
fn bow_tie() -> Outline {
    Outline::new(ring(&[[0.0, 0.0], [2.0, 2.0], [2.0, 0.0], [0.0, 2.0]]))
}

fn not_finite() -> Outline {
    Outline::new([Vec2::X, Vec2::Y, Vec2::NAN])
}

fn has<C: Component>(app: &App, entity: Entity) -> bool {
    app.world().entity(entity).contains::<C>()
}

fn meshes(app: &App) -> &Assets<Mesh> {
    app.world().resource()
}

fn handle(app: &App, entity: Entity) -> &Handle<Mesh> {
    let entity = app.world().entity(entity);
    let flat = entity.get::<Mesh2d>().map(|mesh| &mesh.0);
    flat.unwrap_or_else(|| &entity.get::<Mesh3d>().unwrap().0)
}

fn mesh(app: &App, entity: Entity) -> &Mesh {
    meshes(app).get(handle(app, entity)).unwrap()
}

/// Each triangle's area times the direction from which it is counter-clockwise.
fn vector_areas(mesh: &Mesh) -> impl Iterator<Item = Vec3> {
    let triangles = mesh.triangles().unwrap().map(|triangle| triangle.vertices);
    triangles.map(|[a, b, c]| (b - a).cross(c - a) / 2.0)
}

fn uvs(mesh: &Mesh) -> &[[f32; 2]] {
    match mesh.attribute(Mesh::ATTRIBUTE_UV_0) {
        Some(VertexAttributeValues::Float32x2(uvs)) => uvs,
        other => panic!("the UVs are {other:?}"),
    }
}

/// The area of an entity's mesh, which its triangulation and dual tree must share.
#[track_caller]
fn area(app: &App, entity: Entity) -> f32 {
    let triangulation = app.world().get::<Triangulation>(entity).unwrap();
    let dual = app.world().get::<DualTree>(entity).unwrap();
    assert_eq!(dual.triangulation(), triangulation);
    let area: f32 = vector_areas(mesh(app, entity)).map(Vec3::length).sum();
    assert!((area - triangulation.area()).abs() <= 1e-4 * area);
    area
}

/// What observers heard, and whether each was a success.
#[derive(Resource, Default)]
struct Heard(Vec<(Entity, bool)>);

fn listening_app() -> App {
    let mut app = headless_app();
    app.init_resource::<Heard>()
        .add_observer(|event: On<PolygonTriangulated>, mut heard: ResMut<Heard>| {
            heard.0.push((event.entity, true));
        })
        .add_observer(|event: On<PolygonRejected>, mut heard: ResMut<Heard>| {
            heard.0.push((event.entity, false));
        });
    app
}

fn take_heard(app: &mut App) -> Vec<(Entity, bool)> {
    std::mem::take(&mut app.world_mut().resource_mut::<Heard>().0)
}

fn take_mesh_events(app: &mut App) -> Vec<AssetEvent<Mesh>> {
    let mut messages = app.world_mut().resource_mut::<Messages<AssetEvent<Mesh>>>();
    messages.drain().collect()
}

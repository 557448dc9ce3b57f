use std::collections::BTreeMap;

use bevy::asset::RenderAssetUsages;

use super::*;
use crate::testing::tile_level;

fn vectors(mesh: &Mesh, attribute: bevy::mesh::MeshVertexAttribute) -> Vec<Vec3> {
    let values = mesh.attribute(attribute).unwrap().as_float3().unwrap();
    values.iter().copied().map(Vec3::from).collect()
}

/// 2D never culls, so only this shows a wrong winding there.
#[track_caller]
fn assert_faces_its_normals(mesh: &Mesh) {
    let normals = vectors(mesh, Mesh::ATTRIBUTE_NORMAL);
    let corners: Vec<usize> = mesh.indices().unwrap().iter().collect();
    for (triangle, facing) in corners.chunks(3).zip(vector_areas(mesh)) {
        let agrees = |&corner: &usize| normals[corner].abs_diff_eq(facing.normalize(), 1e-5);
        assert!(triangle.iter().all(agrees));
    }
}

#[test]
fn either_winding_faces_the_viewer_in_2d_and_up_on_a_floor() {
    let mut app = headless_app();
    for outline in [room(2.0), room(2.0).map_points(|point| point.yx())] {
        for (plane, up) in [(MeshPlane::Xy, Vec3::Z), (MeshPlane::Xz, Vec3::Y)] {
            let polygon = TriangulatedPolygon::new(outline.clone()).with_plane(plane);
            let entity = spawn(&mut app, polygon);
            assert_faces_its_normals(mesh(&app, entity));
            assert_eq!(vector_areas(mesh(&app, entity)).sum::<Vec3>(), 4.0 * up);
        }
    }
}

#[test]
fn changing_the_plane_swaps_the_mesh_component_even_while_rejected() {
    let mut app = headless_app();
    let entity = spawn(&mut app, polygon(2.0));
    let components = |app: &App| (has::<Mesh2d>(app, entity), has::<Mesh3d>(app, entity));
    let far_corner = |app: &App| vectors(mesh(app, entity), Mesh::ATTRIBUTE_POSITION)[2];

    edit(&mut app, entity, |it| it.plane = MeshPlane::Xz);
    assert_eq!(components(&app), (false, true));
    assert_eq!(far_corner(&app), vec3(2.0, 0.0, -2.0));
    assert_eq!(MeshPlane::Xz.to_2d(far_corner(&app)), vec2(2.0, 2.0));

    edit(&mut app, entity, |it| *it = not_finite().into());
    assert_eq!(components(&app), (true, false));
    assert_eq!(far_corner(&app), vec3(2.0, 2.0, 0.0));
    assert_eq!(meshes(&app).len(), 1);
}

#[test]
fn the_main_world_keeps_its_copy_for_picking() {
    let mut app = headless_app();
    let entity = spawn(&mut app, polygon(1.0));
    assert_eq!(mesh(&app, entity).asset_usage, RenderAssetUsages::default());
}

#[test]
fn stretched_uvs_match_bevys_rectangle_at_any_size() {
    for size in [vec2(3.0, 2.0), Vec2::splat(1e-40), Vec2::MAX] {
        let bevys = Mesh::from(Rectangle { half_size: size });
        let corners = vectors(&bevys, Mesh::ATTRIBUTE_POSITION);
        let ours = Mesh::from(Outline::new(corners.iter().map(|corner| corner.truncate())));
        assert_eq!(uvs(&ours), uvs(&bevys));
    }
}

#[test]
fn tiled_uvs_are_in_local_units() {
    let mut app = headless_app();
    let outline = Outline::new(square(2.0, 4.0, 4.0));
    let tiled = TriangulatedPolygon::new(outline).with_uv(UvMapping::Tile(vec2(2.0, 4.0)));
    let entity = spawn(&mut app, tiled);
    let expected = [[1.0, -1.0], [3.0, -1.0], [3.0, -2.0], [1.0, -2.0]];
    assert_eq!(uvs(mesh(&app, entity)), expected);

    edit(&mut app, entity, |it| {
        it.uv = UvMapping::Tile(vec2(0.0, f32::NAN))
    });
    assert_eq!(uvs(mesh(&app, entity))[0], [2.0, -4.0]);
}

#[test]
fn a_stray_point_keeps_its_index_but_stretches_nothing() {
    let mesh = Mesh::from(room(1.0).with_hole([vec2(50.0, 50.0)]));
    let positions = vectors(&mesh, Mesh::ATTRIBUTE_POSITION);
    assert_eq!(positions.len(), 5);
    assert!(
        positions
            .iter()
            .all(|position| position.max_element() <= 1.0)
    );
    assert_eq!(uvs(&mesh)[2], [1.0, 0.0]);
}

#[test]
fn an_extrusion_is_a_closed_solid_that_faces_outwards() {
    let mut rng = fastrand::Rng::with_seed(1);
    let levels = (0..20).map(|_| tile_level(&mut rng, 6));
    let holed = room(3.0).with_hole(square(1.0, 1.0, 1.0));
    for outline in [holed, bow_tie()].into_iter().chain(levels) {
        let area = outline.triangulate().unwrap().area();
        let solid = Mesh::from(Extrusion::new(outline, 2.0));
        assert_faces_its_normals(&solid);

        let (mut six_volumes, mut unmatched) = (0.0, BTreeMap::new());
        for [a, b, c] in solid.triangles().unwrap().map(|triangle| triangle.vertices) {
            six_volumes += a.dot(b.cross(c));
            let [a, b, c] = [a, b, c].map(|corner| (corner + 0.0).to_array().map(f32::to_bits));
            for (from, to) in [(a, b), (b, c), (c, a)] {
                *unmatched.entry((from, to)).or_insert(0) += 1;
                *unmatched.entry((to, from)).or_insert(0) -= 1;
            }
        }
        assert!(unmatched.values().all(|&count| count == 0));
        assert_eq!(six_volumes, 6.0 * 2.0 * area);
    }
}

#[test]
fn meshing_nothing_gives_a_mesh_that_draws_nothing_but_is_not_empty() {
    for outline in [Outline::default(), not_finite()] {
        for mesh in [
            Mesh::from(outline.clone()),
            Extrusion::new(outline, 1.0).into(),
        ] {
            assert!(mesh.count_vertices() > 0);
            assert!(vector_areas(&mesh).all(|area| area == Vec3::ZERO));
        }
    }
}

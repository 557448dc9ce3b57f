use bevy::mesh::{MeshVertexAttribute, VertexFormat};

use super::*;

const KIND: MeshVertexAttribute = MeshVertexAttribute::new("Kind", 900, VertexFormat::Uint32);

fn vectors(mesh: &Mesh, attribute: MeshVertexAttribute) -> Vec<Vec4> {
    match mesh.attribute(attribute).unwrap() {
        VertexAttributeValues::Float32x3(all) => {
            all.iter().map(|&v| Vec3::from(v).extend(0.0)).collect()
        }
        VertexAttributeValues::Float32x4(all) => all.iter().map(|&v| Vec4::from(v)).collect(),
        other => panic!("the values are {other:?}"),
    }
}

/// Red is x and green is y, and the UVs are twice the place.
fn colored(outline: Outline) -> TriangulatedPolygon {
    let data = VertexData::default()
        .with_colors(outline.points().map(|p| LinearRgba::rgb(p.x, p.y, 0.0)))
        .with_uvs(outline.points().map(|p| p * 2.0))
        .with_attribute(KIND, vec![10u32, 20, 30, 40]);
    TriangulatedPolygon::new(outline).with_vertex_data(data)
}

#[test]
fn vertex_data_reaches_the_mesh_through_repair_refinement_and_extrusion() {
    let mut app = headless_app();
    let fine = Refinement::default().with_max_area(0.05);
    for polygon in [
        colored(room(2.0)),
        colored(bow_tie()),
        colored(bow_tie()).with_refinement(fine.clone()),
        colored(room(2.0)).with_refinement(fine).with_extrusion(1.0),
    ] {
        let is_flat = polygon.extrusion.is_none();
        let entity = spawn(&mut app, polygon);
        let mesh = mesh(&app, entity);
        let points = vectors(mesh, Mesh::ATTRIBUTE_POSITION);
        let colors = vectors(mesh, Mesh::ATTRIBUTE_COLOR);
        assert_eq!(colors.len(), points.len());
        for ((point, color), &uv) in points.iter().zip(colors).zip(uvs(mesh)) {
            assert!(point.xy().distance(color.xy()) < 1e-5 && color.w == 1.0);
            assert!(!is_flat || point.xy().distance(Vec2::from(uv) / 2.0) < 1e-5);
        }
        let Some(VertexAttributeValues::Uint32(kinds)) = mesh.attribute(KIND) else {
            panic!("there are no kinds");
        };
        assert!(kinds.len() == points.len() && kinds.iter().all(|kind| kind % 10 == 0));
    }
}

#[test]
fn options_that_do_not_fit_are_rejected_and_the_last_mesh_stays() {
    type Fault = fn(&mut TriangulatedPolygon);
    let faults: [(Fault, &str); 4] = [
        (
            |it| it.outline.rings[0].push(Vec2::NEG_X),
            "Vertex_Color has 4 values for the outline's 5 points",
        ),
        (
            |it| it.vertex_data.attributes[0].1 = vec![0f32; 4].into(),
            "Kind needs values of format Uint32, not Float32",
        ),
        (
            |it| it.extrusion = Some(f32::NAN),
            "the extrusion's height is out of range: NaN",
        ),
        (
            |it| it.refinement = Some(Refinement::default().with_max_area(-1.0)),
            "the largest area must be above zero, not -1",
        ),
    ];
    let mut app = headless_app();
    for (fault, message) in faults {
        let entity = spawn(&mut app, colored(room(2.0)));
        edit(&mut app, entity, fault);
        edit(&mut app, entity, |it| it.plane = MeshPlane::Xz);
        assert_eq!(
            app.world().get::<PolygonError>(entity).unwrap().to_string(),
            message
        );
        assert_eq!(area(&app, entity), 4.0);
        assert_eq!(
            vectors(mesh(&app, entity), Mesh::ATTRIBUTE_COLOR)[2].xy(),
            vec2(2.0, 2.0)
        );
    }
}

#[test]
fn refinement_changes_the_mesh_and_not_the_triangulation() {
    let mut app = headless_app();
    let fine = Refinement::default().with_max_area(1.0);
    let entity = spawn(&mut app, polygon(10.0).with_refinement(fine));
    let counts = |app: &App| {
        let refined = app.world().get::<RefinedTriangulation>(entity);
        let shown = mesh(app, entity).triangles().unwrap().count();
        assert_eq!(
            app.world()
                .get::<Triangulation>(entity)
                .unwrap()
                .triangles()
                .len(),
            2
        );
        (shown, refined.map(|refined| refined.triangles().len()))
    };
    let (shown, refined) = counts(&app);
    assert!(shown >= 100 && refined == Some(shown));
    edit(&mut app, entity, |it| it.outline = room(20.0));
    let (shown, refined) = counts(&app);
    assert!(shown >= 400 && refined == Some(shown));
    edit(&mut app, entity, |it| it.refinement = None);
    assert_eq!(counts(&app), (2, None));
}

#[test]
fn an_extrusion_is_closed_and_its_normals_and_tangents_fit_its_faces() {
    let mut app = headless_app();
    let entity = spawn(&mut app, polygon(1.0).with_tangents(true));
    assert_eq!(
        vectors(mesh(&app, entity), Mesh::ATTRIBUTE_TANGENT),
        [vec4(1.0, 0.0, 0.0, 1.0); 4]
    );
    for (plane, height) in [
        (MeshPlane::Xy, 2.0),
        (MeshPlane::Xz, 3.0),
        (MeshPlane::Xz, -1.0),
    ] {
        edit(&mut app, entity, |it| {
            it.outline = room(4.0).with_hole(square(1.0, 1.0, 2.0));
            (it.plane, it.extrusion) = (plane, Some(height));
        });
        assert!(has::<Mesh3d>(&app, entity) && !has::<Mesh2d>(&app, entity));
        let mesh = mesh(&app, entity);
        let [points, normals, tangents] = [
            Mesh::ATTRIBUTE_POSITION,
            Mesh::ATTRIBUTE_NORMAL,
            Mesh::ATTRIBUTE_TANGENT,
        ]
        .map(|attribute| vectors(mesh, attribute));
        assert!(
            points
                .iter()
                .all(|p| [0.0, height].contains(&p.xyz().dot(*plane.normal())))
        );
        let firsts = mesh.indices().unwrap().iter().step_by(3);
        let mut volume = 0.0;
        for (area, first) in vector_areas(mesh).zip(firsts) {
            let (normal, tangent) = (normals[first].xyz(), tangents[first]);
            assert!(area.normalize().distance(normal) < 1e-6);
            volume += (points[first].xyz() + 7.0).dot(area) / 3.0;
            if normal.dot(*plane.normal()) == 0.0 {
                let up = normal.cross(tangent.xyz()) * tangent.w;
                assert!(up.distance(*plane.normal()) < 1e-6);
            }
        }
        assert!((volume - 12.0 * height.abs()).abs() < 1e-3);
    }
    edit(&mut app, entity, |it| {
        (it.plane, it.extrusion) = (MeshPlane::Xy, None)
    });
    assert!(has::<Mesh2d>(&app, entity) && !has::<Mesh3d>(&app, entity));
    assert_eq!(area(&app, entity), 12.0);
}

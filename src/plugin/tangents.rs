//! Tangents for normal maps. Bevy's own need a feature that a game may not have, and are slow.

use bevy::math::DVec3;
use bevy::mesh::{Indices, VertexAttributeValues};
use bevy::prelude::*;

/// Each vertex's tangent is the direction in which u grows, averaged over its triangles.
pub(super) fn add(mesh: &mut Mesh) {
    use VertexAttributeValues::{Float32x2, Float32x3};

    let (Some(Float32x3(points)), Some(Float32x3(normals)), Some(Float32x2(uvs))) = (
        mesh.attribute(Mesh::ATTRIBUTE_POSITION),
        mesh.attribute(Mesh::ATTRIBUTE_NORMAL),
        mesh.attribute(Mesh::ATTRIBUTE_UV_0),
    ) else {
        return;
    };
    let Some(Indices::U32(indices)) = mesh.indices() else {
        return;
    };
    let mut rightwards = vec![DVec3::ZERO; points.len()];
    let mut upwards = rightwards.clone();
    for corners in indices.as_chunks::<3>().0 {
        let corners = corners.map(|vertex| vertex as usize);
        let [a, b, c] = corners.map(|vertex| Vec3::from(points[vertex]).as_dvec3());
        let [uv_a, uv_b, uv_c] = corners.map(|vertex| Vec2::from(uvs[vertex]).as_dvec2());
        let (to_b, to_c) = (uv_b - uv_a, uv_c - uv_a);
        let sign = to_b.perp_dot(to_c).signum();
        for vertex in corners {
            rightwards[vertex] += ((b - a) * to_c.y - (c - a) * to_b.y) * sign;
            upwards[vertex] += ((b - a) * to_c.x - (c - a) * to_b.x) * sign;
        }
    }
    let tangent = |((&normal, right), up): ((&[f32; 3], DVec3), DVec3)| {
        let normal = Vec3::from(normal).as_dvec3().normalize_or(DVec3::Z);
        let right = right.reject_from_normalized(normal);
        let right = right.normalize_or(normal.any_orthonormal_vector());
        // As in glTF, the bitangent points up the picture, against v.
        let handedness = if normal.cross(right).dot(up) < 0.0 {
            -1.0
        } else {
            1.0
        };
        right.as_vec3().extend(handedness).to_array()
    };
    let tangents = Vec::from_iter(normals.iter().zip(rightwards).zip(upwards).map(tangent));
    mesh.insert_attribute(Mesh::ATTRIBUTE_TANGENT, tangents);
}

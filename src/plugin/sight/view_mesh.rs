//! From a [`VisibilityPolygon`] to a [`Mesh`].

use bevy::mesh::Indices;
use bevy::prelude::*;

use crate::plugin::MeshPlane;
use crate::plugin::mesh::bare_mesh;
use crate::visibility::VisibilityPolygon;

/// The fan in the viewer's own space, where the eye is the origin. There is none if nothing is
/// seen, or the viewer is scaled flat.
pub(super) fn view_mesh(
    polygon: &VisibilityPolygon,
    plane: MeshPlane,
    mut level_from_viewer: Mat3A,
    texture_radius: Option<f32>,
) -> Option<Mesh> {
    // 2D games often leave the scale of z at zero.
    if plane == MeshPlane::Xy && level_from_viewer.z_axis == Vec3A::ZERO {
        level_from_viewer.z_axis = Vec3A::Z;
    }
    let viewer_from_level = level_from_viewer.inverse();
    if polygon.is_empty() || !viewer_from_level.is_finite() {
        return None;
    }
    let points = polygon.vertices();
    let offsets = points.iter().map(|&point| point - points[0]);
    let farthest = || {
        offsets
            .clone()
            .map(Vec2::length)
            .fold(f32::MIN_POSITIVE, f32::max)
    };
    let radius = texture_radius
        .filter(|radius| radius.is_normal())
        .unwrap_or_else(farthest);

    let place = |offset| viewer_from_level * plane.to_3d(offset);
    let positions: Vec<Vec3> = offsets.clone().map(place).collect();
    let uvs: Vec<Vec2> = offsets
        .map(|offset| 0.5 + offset / radius * vec2(0.5, -0.5))
        .collect();
    let normal = (level_from_viewer.transpose() * *plane.normal()).normalize_or(*plane.normal());
    let mesh = bare_mesh()
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, positions)
        .with_inserted_attribute(Mesh::ATTRIBUTE_NORMAL, vec![normal; points.len()])
        .with_inserted_attribute(Mesh::ATTRIBUTE_UV_0, uvs)
        .with_inserted_indices(Indices::U32(polygon.triangles().as_flattened().to_vec()));
    Some(mesh)
}

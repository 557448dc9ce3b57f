//! What the cameras see of one polygon's plane.

use bevy::camera::primitives::Frustum;
use bevy::math::Affine3A;
use bevy::prelude::*;

use crate::plugin::MeshPlane;

pub(super) type Eye<'a> = (&'a Camera, &'a GlobalTransform, &'a Frustum);

/// One camera's view, in the outline's coordinates.
pub(super) struct View {
    /// The frustum's four sides: (x, y) is inside one where `side · (x, y, 1)` is not negative.
    sides: [Vec3; 4],
    /// Gives, in the same way, the width of a pixel in world units.
    pixel: Vec3,
}

impl View {
    pub fn new((camera, eye, frustum): Eye, world_from_local: Affine3A, plane: MeshPlane) -> Self {
        let axis = |axis| world_from_local.transform_vector3(plane.to_3d(axis));
        let (x, y) = (axis(Vec2::X).extend(0.0), axis(Vec2::Y).extend(0.0));
        let origin = world_from_local.translation.extend(1.0);
        let on_plane = |form: Vec4| vec3(form.dot(x), form.dot(y), form.dot(origin));

        let clip_from_view = camera.clip_from_view();
        let depth = (clip_from_view * eye.to_matrix().inverse()).row(3);
        let height = camera.logical_viewport_size().map_or(720.0, |size| size.y);
        let pixel = 2.0 * eye.scale().y / (height * clip_from_view.y_axis.y);
        Self {
            sides: [0, 1, 2, 3].map(|side| on_plane(frustum.half_spaces[side].normal_d())),
            pixel: on_plane(depth) * pixel.abs(),
        }
    }

    /// False only if the points' convex hull is out of view.
    pub fn may_see(&self, points: &[Vec2]) -> bool {
        let reaches = |side: &Vec3| points.iter().any(|p| side.dot(p.extend(1.0)) >= 0.0);
        self.sides.iter().all(reaches)
    }

    /// The width in world units of a pixel at `point`.
    pub fn pixel_at(&self, point: Vec2) -> f32 {
        self.pixel.dot(point.extend(1.0))
    }
}

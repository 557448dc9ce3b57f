//! Between a level's transforms and Bevy's.

use bevy::prelude::*;

use crate::angles;
use crate::files::LevelTransform;
use crate::plugin::MeshPlane;

impl LevelTransform {
    /// The transform that places a polygon on `plane` in the same way.
    pub fn to_transform(&self, plane: MeshPlane) -> Transform {
        let scale = match plane {
            MeshPlane::Xy => self.scale.extend(1.0),
            MeshPlane::Xz => Vec3::new(self.scale.x, 1.0, self.scale.y),
        };
        let half_turn = angles::direction(f64::from(self.degrees).to_radians() / 2.0).as_vec2();
        Transform {
            translation: plane.to_3d(self.translation),
            rotation: Quat::from_vec4((normal(plane) * half_turn.y).extend(half_turn.x)),
            scale,
        }
    }

    /// The part of `transform` that lies in `plane`: height and tilt are lost.
    pub fn from_transform(transform: &Transform, plane: MeshPlane) -> Self {
        let x_axis = plane.to_2d(transform.rotation * Vec3::X).as_dvec2();
        let degrees = libm::atan2(x_axis.y, x_axis.x).to_degrees();
        Self {
            translation: plane.to_2d(transform.translation),
            // A quaternion holds no more, and so 30 comes back as 30.
            degrees: ((degrees * 1e4).round() / 1e4) as f32 + 0.0,
            scale: match plane {
                MeshPlane::Xy => transform.scale.xy(),
                MeshPlane::Xz => transform.scale.xz(),
            },
        }
    }
}

/// The direction that a polygon on `plane` faces.
pub(super) fn normal(plane: MeshPlane) -> Vec3 {
    plane.to_3d(Vec2::X).cross(plane.to_3d(Vec2::Y))
}

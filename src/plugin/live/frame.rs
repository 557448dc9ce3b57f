//! Between the world and the plane in which a level is worked on.

use bevy::math::{Affine3A, DMat2, DVec2, DVec3};
use bevy::prelude::*;

use crate::plugin::MeshPlane;

/// The relative error that propagating and applying `f32` transforms can cause.
const ROUNDING: f64 = 8.0 * f32::EPSILON as f64;

/// How a transform changes lengths and angles within a level.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Metric {
    /// World units per unit of the frame.
    pub scale: f64,
    /// From the level's coordinates to the frame's. Under uneven scale the shortest path is a
    /// different one, so the frame is stretched to match. Otherwise this is the identity.
    pub stretch: Mat2,
}

impl Metric {
    fn is_like(self, other: Self) -> bool {
        (self.scale / other.scale - 1.0).abs() <= ROUNDING
            && self.stretch.abs_diff_eq(other.stretch, ROUNDING as f32)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Frame {
    pub metric: Metric,
    pub plane: MeshPlane,
    origin: DVec3,
    /// The frame's axes in the world.
    axes: [DVec3; 2],
    /// The inverse of the axes' dot products, which undoes what is left of their skew.
    unskew: DMat2,
}

impl Frame {
    /// `None` if the transform leaves the level no area. A `known` metric is kept if only rounding
    /// has changed it, so that turning a level rebuilds nothing.
    pub fn new(
        transform: &GlobalTransform,
        plane: MeshPlane,
        known: Option<Metric>,
    ) -> Option<Self> {
        let transform = transform.affine();
        let [x, y] = axes(&transform, plane);
        let [shear, height] =
            [x.dot(y), x.cross(y).length()].map(|part| (part / x.length_squared()) as f32);
        if !(transform.is_finite() && shear.is_finite() && height.is_normal()) {
            return None;
        }
        let measured = Metric {
            scale: x.length(),
            stretch: Mat2::from_cols(Vec2::X, Vec2::new(shear, height)),
        };
        let even = Metric {
            stretch: Mat2::IDENTITY,
            ..measured
        };
        let plain = Metric { scale: 1.0, ..even };
        let metric = known
            .into_iter()
            .chain([plain, even])
            .find(|metric| metric.is_like(measured))
            .unwrap_or(measured);

        Self::with_metric(&transform, plane, metric)
    }

    /// The level's own coordinates, however its transform stretches them.
    pub fn own(transform: &GlobalTransform, plane: MeshPlane) -> Option<Self> {
        let scale = Self::new(transform, plane, None)?.metric.scale;
        let stretch = Mat2::IDENTITY;
        Self::with_metric(&transform.affine(), plane, Metric { scale, stretch })
    }

    fn with_metric(transform: &Affine3A, plane: MeshPlane, metric: Metric) -> Option<Self> {
        let [x, y] = axes(transform, plane);
        let column = metric.stretch.y_axis.as_dvec2();
        let y = (y - x * column.x) / column.y;
        let unskew = DMat2::from_cols_array(&[x.dot(x), x.dot(y), x.dot(y), y.dot(y)]).inverse();
        let origin = Vec3::from(transform.translation).as_dvec3();
        unskew.is_finite().then_some(Self {
            metric,
            plane,
            origin,
            axes: [x, y],
            unskew,
        })
    }

    /// Projects a point onto the level, along the level's normal.
    pub fn to_mesh(self, point: Vec3) -> Vec2 {
        self.flatten(point.as_dvec3() - self.origin).as_vec2()
    }

    pub fn to_world(self, point: Vec2) -> Vec3 {
        (self.origin + self.lift(point.as_dvec2())).as_vec3()
    }

    /// As [`Self::to_world`], but as far above the level as `model` is.
    pub fn to_world_level_with(self, point: Vec2, model: Vec3) -> Vec3 {
        let height = self.normal() * self.height_of(model);
        (self.origin + self.lift(point.as_dvec2()) + height).as_vec3()
    }

    /// How far a point is from the level, on the side from which its x turns left to its y.
    pub fn height_of(&self, point: Vec3) -> f64 {
        self.normal().dot(point.as_dvec3() - self.origin)
    }

    pub fn normal(&self) -> DVec3 {
        self.axes[0].cross(self.axes[1]).normalize()
    }

    pub fn flatten(&self, vector: DVec3) -> DVec2 {
        self.unskew * DVec2::from(self.axes.map(|axis| axis.dot(vector)))
    }

    pub fn lift(&self, vector: DVec2) -> DVec3 {
        self.axes[0] * vector.x + self.axes[1] * vector.y
    }

    /// Where a point of an outline with this transform lies on the frame.
    pub fn place(&self, transform: &Affine3A, point: Vec2) -> Vec2 {
        let world = transform
            .as_daffine3()
            .transform_point3(self.plane.to_3d(point).as_dvec3());
        self.flatten(world - self.origin).as_vec2()
    }

    /// How far rounding may move a point within `bounds` on its way to the world and back.
    pub fn rounding_within(&self, bounds: Rect) -> f32 {
        let offset = self.origin.abs().max_element() / self.metric.scale;
        let farthest = bounds.min.abs().max(bounds.max.abs()).max_element();
        (ROUNDING * (offset + f64::from(farthest))) as f32
    }
}

fn axes(transform: &Affine3A, plane: MeshPlane) -> [DVec3; 2] {
    [Vec2::X, Vec2::Y].map(|axis| transform.transform_vector3(plane.to_3d(axis)).as_dvec3())
}

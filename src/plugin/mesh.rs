//! From a [`Triangulation`] to a [`Mesh`].

use bevy::asset::RenderAssetUsages;
use bevy::math::DVec2;
use bevy::mesh::{Indices, MeshVertexAttribute, PrimitiveTopology, VertexAttributeValues};
use bevy::prelude::*;

use crate::triangulation::Triangulation;

/// The plane of local space that an outline lies in.
///
/// ```
/// use bevy::prelude::*;
/// use bevy_triangulation::prelude::*;
///
/// let floor = TriangulatedPolygon::new(Rectangle::new(8.0, 6.0)).with_plane(MeshPlane::Xz);
/// assert_eq!(floor.plane.to_3d(vec2(1.0, 2.0)), vec3(1.0, 0.0, -2.0));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Reflect)]
#[cfg_attr(feature = "serialize", derive(serde::Serialize, serde::Deserialize))]
#[reflect(Clone, Debug, Default, PartialEq, Hash)]
#[non_exhaustive]
#[doc(alias = "3d", alias = "ground")]
pub enum MeshPlane {
    /// A [`Mesh2d`], facing +Z.
    #[default]
    Xy,
    /// A [`Mesh3d`] floor, facing +Y. The point (x, y) is at (x, 0, −y), so that from above the
    /// floor is not mirrored.
    Xz,
}

impl MeshPlane {
    /// Where a point of the outline is in local space.
    #[inline]
    pub fn to_3d(self, point: Vec2) -> Vec3 {
        match self {
            Self::Xy => point.extend(0.0),
            Self::Xz => vec3(point.x, 0.0, -point.y),
        }
    }

    /// The point of the outline's plane that is nearest to a point of local space.
    #[inline]
    pub fn to_2d(self, point: Vec3) -> Vec2 {
        match self {
            Self::Xy => point.truncate(),
            Self::Xz => vec2(point.x, -point.z),
        }
    }

    /// The direction that the mesh faces.
    #[inline]
    pub fn normal(self) -> Dir3 {
        match self {
            Self::Xy => Dir3::Z,
            Self::Xz => Dir3::Y,
        }
    }
}

/// How a texture is laid on a mesh. As on Bevy's [`Rectangle`], u grows to the right and v
/// downwards, so pictures are upright.
///
/// ```
/// use bevy::prelude::*;
/// use bevy_triangulation::prelude::*;
///
/// let paved = TriangulatedPolygon::new(Circle::new(200.0)).with_uv(UvMapping::Tile(Vec2::splat(32.0)));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Reflect)]
#[cfg_attr(feature = "serialize", derive(serde::Serialize, serde::Deserialize))]
#[reflect(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
#[doc(alias = "texture")]
pub enum UvMapping {
    /// One copy, stretched over the bounds of the filled region.
    #[default]
    Stretch,
    /// Copies of this size in local units, from the origin. They stay put when the outline changes.
    /// The image needs a repeating sampler. A side that is zero or not finite counts as 1.
    Tile(Vec2),
}

impl UvMapping {
    /// The point where the UVs are zero, and their change for each local unit. In `f64`, which
    /// holds the size of any outline and its reciprocal.
    fn origin_and_scale(self, bounds: Rect) -> (DVec2, DVec2) {
        let (min, max) = (bounds.min.as_dvec2(), bounds.max.as_dvec2());
        let (origin, size) = match self {
            Self::Stretch => (DVec2::new(min.x, max.y), max - min),
            Self::Tile(size) => (DVec2::ZERO, size.as_dvec2()),
        };
        let size = size.map(|side| if side.is_normal() { side } else { 1.0 });
        (origin, DVec2::new(1.0, -1.0) / size)
    }
}

/// A mesh with a vertex for each of the triangulation's, or `None` if there are no triangles:
/// Bevy's renderer cannot take an empty mesh.
pub(crate) fn build_mesh(
    triangulation: &Triangulation,
    plane: MeshPlane,
    uv: UvMapping,
) -> Option<Mesh> {
    rebuild_mesh(None, triangulation, plane, uv)
}

/// As [`build_mesh`], in the storage of an `old` mesh.
pub(crate) fn rebuild_mesh(
    old: Option<Mesh>,
    triangulation: &Triangulation,
    plane: MeshPlane,
    uv: UvMapping,
) -> Option<Mesh> {
    let bounds = filled_bounds(triangulation)?;
    let writer = MeshWriter {
        triangulation,
        bounds,
        plane,
        uv,
    };
    let rewrite = |mut mesh| writer.write(&mut mesh).map(|()| mesh);
    old.and_then(rewrite).or_else(|| rewrite(blank_mesh()))
}

/// A mesh without attributes, which costs no allocation.
pub(super) fn bare_mesh() -> Mesh {
    // The default usage keeps the copy in the main world, which picking needs.
    Mesh::new(
        PrimitiveTopology::TriangleList,
        RenderAssetUsages::default(),
    )
}

fn blank_mesh() -> Mesh {
    bare_mesh()
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, Vec::<[f32; 3]>::new())
        .with_inserted_attribute(Mesh::ATTRIBUTE_NORMAL, Vec::<[f32; 3]>::new())
        .with_inserted_attribute(Mesh::ATTRIBUTE_UV_0, Vec::<[f32; 2]>::new())
        .with_inserted_indices(Indices::U32(Vec::new()))
}

fn filled_bounds(triangulation: &Triangulation) -> Option<Rect> {
    let boxes = (0..triangulation.triangles().len()).map(|triangle| {
        let [a, b, c] = triangulation.corners(triangle);
        Rect {
            min: a.min(b).min(c),
            max: a.max(b).max(c),
        }
    });
    boxes.reduce(|all, one| all.union(one))
}

struct MeshWriter<'a> {
    triangulation: &'a Triangulation,
    bounds: Rect,
    plane: MeshPlane,
    uv: UvMapping,
}

impl MeshWriter<'_> {
    /// Fails unless the mesh is laid out as [`blank_mesh`] made it. Attributes that someone added
    /// would not fit the new vertices.
    fn write(&self, mesh: &mut Mesh) -> Option<()> {
        use VertexAttributeValues::{Float32x2, Float32x3};

        if mesh.primitive_topology() != PrimitiveTopology::TriangleList {
            return None;
        }
        let Ok(Indices::U32(indices)) = mesh.try_indices_mut() else {
            return None;
        };
        indices.clear();
        indices.extend_from_slice(self.triangulation.triangles().as_flattened());

        let mut attributes = mesh.try_attributes_mut().ok()?;
        let mut next = |wanted: MeshVertexAttribute| {
            let (attribute, values) = attributes.next()?;
            (attribute.id == wanted.id).then_some(values)
        };
        let (Float32x3(positions), Float32x3(normals), Float32x2(uvs)) = (
            next(Mesh::ATTRIBUTE_POSITION)?,
            next(Mesh::ATTRIBUTE_NORMAL)?,
            next(Mesh::ATTRIBUTE_UV_0)?,
        ) else {
            return None;
        };

        // A vertex that no triangle uses must not widen the `Aabb`. Clamping moves no other.
        let Rect { min, max } = self.bounds;
        let points = (self.triangulation.vertices().iter()).map(|point| point.max(min).min(max));
        let (origin, scale) = self.uv.origin_and_scale(self.bounds);
        let uv = |point: Vec2| ((point.as_dvec2() - origin) * scale).as_vec2().to_array();

        positions.clear();
        positions.extend(points.clone().map(|p| self.plane.to_3d(p).to_array()));
        normals.clear();
        normals.resize(positions.len(), self.plane.normal().to_array());
        uvs.clear();
        uvs.extend(points.map(uv));
        attributes.next().is_none().then_some(())
    }
}

//! Outlines and triangulations as Bevy primitives: [`Meshable`], and so `Extrusion`.

use bevy::mesh::{Extrudable, Indices, PerimeterSegment};
use bevy::prelude::*;

use super::mesh::{bare_mesh, build_mesh};
use super::{MeshPlane, UvMapping};
use crate::outline::Outline;
use crate::triangulation::Triangulation;

/// Builds a [`Mesh`] in the XY plane from a [`Triangulation`] or an [`Outline`].
///
/// It is [`Extrudable`], so an `Extrusion` of either is a closed solid, with walls around its holes
/// too. Without area, the mesh is one flat triangle at the origin: it draws nothing, and unlike an
/// empty mesh the renderer accepts it.
///
/// ```
/// use bevy::prelude::*;
/// use bevy_triangulation::prelude::*;
///
/// let hole = [vec2(0.0, 0.0), vec2(1.0, 0.0), vec2(0.0, 1.0)];
/// let plate = Outline2d::from(Rectangle::new(4.0, 4.0)).with_hole(hole).triangulate()?;
///
/// let flat = plate.mesh().uv(UvMapping::Tile(Vec2::ONE)).build();
/// let solid = Mesh::from(Extrusion::new(plate, 0.5));
/// # Ok::<(), TriangulationError>(())
/// ```
#[derive(Clone, Debug, Default)]
#[doc(alias = "extrude")]
pub struct TriangulationMeshBuilder {
    triangulation: Triangulation,
    uv: UvMapping,
}

impl TriangulationMeshBuilder {
    /// Sets how a texture is laid on the mesh.
    #[must_use]
    pub fn uv(self, uv: UvMapping) -> Self {
        Self { uv, ..self }
    }
}

impl MeshBuilder for TriangulationMeshBuilder {
    fn build(&self) -> Mesh {
        build_mesh(&self.triangulation, MeshPlane::Xy, self.uv).unwrap_or_else(|| {
            bare_mesh()
                .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, vec![Vec3::ZERO; 3])
                .with_inserted_attribute(Mesh::ATTRIBUTE_NORMAL, vec![Vec3::Z; 3])
                .with_inserted_attribute(Mesh::ATTRIBUTE_UV_0, vec![Vec2::ZERO; 3])
                .with_inserted_indices(Indices::U32(vec![0, 1, 2]))
        })
    }
}

impl Extrudable for TriangulationMeshBuilder {
    fn perimeter(&self) -> Vec<PerimeterSegment> {
        let close = |mut indices: Vec<u32>| {
            indices.push(indices[0]);
            PerimeterSegment::Flat { indices }
        };
        let loops = self.triangulation.boundary();
        loops.into_iter().map(close).collect()
    }
}

impl Primitive2d for Triangulation {}

impl Meshable for Triangulation {
    type Output = TriangulationMeshBuilder;

    fn mesh(&self) -> Self::Output {
        TriangulationMeshBuilder {
            triangulation: self.clone(),
            ..default()
        }
    }
}

impl Primitive2d for Outline {}

impl Meshable for Outline {
    type Output = TriangulationMeshBuilder;

    /// A rejected outline logs an error and gives a mesh that draws nothing. To handle the error
    /// yourself, mesh the result of [`Outline::triangulate`].
    fn mesh(&self) -> Self::Output {
        let triangulation = self.triangulate().unwrap_or_else(|error| {
            error!("cannot mesh the outline: {error}");
            default()
        });
        TriangulationMeshBuilder {
            triangulation,
            ..default()
        }
    }
}

impl From<Triangulation> for Mesh {
    fn from(triangulation: Triangulation) -> Self {
        triangulation.mesh().build()
    }
}

impl From<Outline> for Mesh {
    fn from(outline: Outline) -> Self {
        outline.mesh().build()
    }
}

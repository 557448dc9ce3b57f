//! The one component that users write.

use bevy::ecs::{lifecycle::HookContext, world::DeferredWorld};
use bevy::prelude::*;

use super::{
    MeshPlane, PendingTriangulation, PolygonError, RefinedTriangulation, UvMapping, VertexData,
    slot,
};
use crate::classic::Algorithm;
use crate::cutter::TriangulationOptions;
use crate::dual::DualTree;
use crate::error::TriangulationError;
use crate::outline::Outline;
use crate::refinement::Refinement;
use crate::triangulation::Triangulation;

/// An outline that keeps its entity's mesh, [`Triangulation`] and [`DualTree`] up to date.
///
/// They arrive in the frame of the spawn and follow every change, in
/// [`TriangulationSystems::Rebuild`](super::TriangulationSystems::Rebuild). Removing this component
/// removes them.
///
/// - An outline without area has no triangles and no mesh component.
/// - A rejected outline leaves all three as they were, and adds a [`PolygonError`].
///
/// ```
/// use bevy::prelude::*;
/// use bevy_triangulation::prelude::*;
///
/// let mut app = App::new();
/// app.add_plugins((MinimalPlugins, AssetPlugin::default(), TriangulationPlugin::default()));
///
/// let outline = Outline2d::new([vec2(0.0, 0.0), vec2(4.0, 0.0), vec2(0.0, 3.0)]);
/// let room = app.world_mut().spawn(TriangulatedPolygon::new(outline)).id();
/// app.update();
/// assert_eq!(app.world().get::<Triangulation>(room).unwrap().area(), 6.0);
///
/// let mut polygon = app.world_mut().get_mut::<TriangulatedPolygon>(room).unwrap();
/// polygon.outline.rings[0][1].x = 8.0;
/// app.update();
/// assert_eq!(app.world().get::<Triangulation>(room).unwrap().area(), 12.0);
/// ```
#[derive(Component, Clone, Debug, Default, PartialEq, Reflect)]
#[cfg_attr(
    feature = "serialize",
    derive(serde::Serialize, serde::Deserialize),
    serde(default)
)]
#[component(on_remove = remove_derived)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[require(Transform)]
#[non_exhaustive]
#[doc(alias("shape", "procedural mesh", "floor"))]
pub struct TriangulatedPolygon {
    /// The shape, in the entity's local space.
    pub outline: Outline,
    /// Whether to refuse repair, and whether to flip to the Delaunay triangulation.
    pub options: TriangulationOptions,
    /// A textbook algorithm to use in place of the fast cutter. These never repair, and reject
    /// holes.
    pub algorithm: Option<Algorithm>,
    /// Where the outline lies, and so whether the entity gets a [`Mesh2d`] or a [`Mesh3d`].
    pub plane: MeshPlane,
    /// How a texture is laid on the mesh.
    pub uv: UvMapping,
    /// Cut on another thread, for outlines too large for one frame. The old results stay until the
    /// new are ready; meanwhile the entity has a [`PendingTriangulation`].
    pub background: bool,
    /// Colours, UVs and other attributes for the outline's points.
    #[reflect(default)]
    pub vertex_data: VertexData,
    /// Whether the mesh has tangents, which a normal map needs.
    #[reflect(default)]
    pub tangents: bool,
    /// Makes the mesh finer, and gives the entity a [`RefinedTriangulation`]. Its [`Triangulation`]
    /// stays coarse, so that paths, sight and colliders cost no more.
    #[reflect(default)]
    pub refinement: Option<Refinement>,
    /// Makes the mesh a closed solid in a [`Mesh3d`], from the plane to this height above it.
    /// A negative height goes below, and leaves the top in the plane.
    #[reflect(default)]
    pub extrusion: Option<f32>,
}

impl TriangulatedPolygon {
    /// A 2D polygon with the default choices.
    pub fn new(outline: impl Into<Outline>) -> Self {
        Self {
            outline: outline.into(),
            ..default()
        }
    }

    /// Sets [`options`](Self::options).
    #[must_use]
    pub fn with_options(self, options: TriangulationOptions) -> Self {
        Self { options, ..self }
    }

    /// Sets [`algorithm`](Self::algorithm).
    #[must_use]
    pub fn with_algorithm(self, algorithm: impl Into<Option<Algorithm>>) -> Self {
        let algorithm = algorithm.into();
        Self { algorithm, ..self }
    }

    /// Sets [`plane`](Self::plane).
    #[must_use]
    pub fn with_plane(self, plane: MeshPlane) -> Self {
        Self { plane, ..self }
    }

    /// Sets [`uv`](Self::uv).
    #[must_use]
    pub fn with_uv(self, uv: UvMapping) -> Self {
        Self { uv, ..self }
    }

    /// Sets [`background`](Self::background).
    #[must_use]
    pub fn with_background(self, background: bool) -> Self {
        Self { background, ..self }
    }

    /// Sets [`vertex_data`](Self::vertex_data).
    #[must_use]
    pub fn with_vertex_data(mut self, vertex_data: VertexData) -> Self {
        self.vertex_data = vertex_data;
        self
    }

    /// Sets [`tangents`](Self::tangents).
    #[must_use]
    pub fn with_tangents(self, tangents: bool) -> Self {
        Self { tangents, ..self }
    }

    /// Sets [`refinement`](Self::refinement).
    #[must_use]
    pub fn with_refinement(self, refinement: impl Into<Option<Refinement>>) -> Self {
        let refinement = refinement.into();
        Self { refinement, ..self }
    }

    /// Sets [`extrusion`](Self::extrusion).
    #[must_use]
    pub fn with_extrusion(self, height: impl Into<Option<f32>>) -> Self {
        let extrusion = height.into();
        Self { extrusion, ..self }
    }

    /// Finds every fault but the outline's own, before anything is overwritten.
    pub(super) fn check(&self) -> Result<(), PolygonError> {
        if let Some(value) = self.extrusion.filter(|height| !height.is_finite()) {
            let name = "extrusion's height";
            return Err(TriangulationError::OutOfRange { name, value }.into());
        }
        if let Some(refinement) = &self.refinement {
            refinement.check()?;
        }
        Ok(self.vertex_data.check(self.outline.point_count())?)
    }
}

impl From<Outline> for TriangulatedPolygon {
    fn from(outline: Outline) -> Self {
        Self::new(outline)
    }
}

fn remove_derived(mut world: DeferredWorld, HookContext { entity, .. }: HookContext) {
    world.commands().queue(move |world: &mut World| {
        // The entity may be gone by now, or have a new polygon.
        if let Ok(mut entity) = world.get_entity_mut(entity)
            && !entity.contains::<TriangulatedPolygon>()
        {
            // Without a triangulation, any mesh is not ours.
            if entity.contains::<Triangulation>() {
                slot::show(&mut entity, None);
            }
            if !entity.is_despawned() {
                entity.remove::<(
                    Triangulation,
                    DualTree,
                    RefinedTriangulation,
                    PolygonError,
                    PendingTriangulation,
                )>();
            }
        }
    });
}

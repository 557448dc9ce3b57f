//! Finer meshes: inner points and edges, and Delaunay refinement.

mod given_edges;
mod given_points;
mod mesh;
mod options;
mod quality;
#[cfg(test)]
mod tests;

pub use options::{Refinement, RefinementError};

use crate::outline::Outline;
use crate::triangulation::Triangulation;
use mesh::GrowingMesh;

/// What [`Triangulation::refine`] did.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct RefinementReport {
    /// The vertex of each of [`Refinement::points`], or `None` if it is outside the region, or on a
    /// wall that is pinched too finely for `f32`.
    pub point_vertices: Vec<Option<u32>>,
    /// Indices of [`Refinement::edges`] of which a part inside the region is missing, because of
    /// the cap on points or a tangle too fine for `f32`.
    pub incomplete_edges: Vec<usize>,
    /// Whether it stopped at [`Refinement::max_added_points`], with triangles left to improve.
    pub reached_cap: bool,
}

impl Triangulation {
    /// Adds vertices and edges as `refinement` asks. The result is a constrained Delaunay
    /// triangulation of the same region.
    ///
    /// The old vertices keep their places and indices, and new ones follow them. A vertex added on
    /// a wall is rounded to the wall's inner side, by less than two `f32` steps.
    ///
    /// A triangle stays too thin only near a corner of the input that is sharper than 60°, or where
    /// its shortest edge is within eight `f32` steps.
    ///
    /// ```
    /// use bevy_math::primitives::Rectangle;
    /// use bevy_triangulation::{Outline, Refinement};
    ///
    /// let mut jelly = Outline::from(Rectangle::new(10.0, 2.0)).triangulate()?;
    /// jelly.refine(&Refinement::default().with_min_angle_degrees(25.0).with_max_area(0.5))?;
    /// assert!(jelly.triangles().len() >= 40);
    /// assert_eq!(jelly.area(), 20.0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If a number of `refinement` cannot be used. Then nothing is changed.
    #[doc(alias = "steiner", alias = "ruppert", alias = "subdivide")]
    pub fn refine(&mut self, refinement: &Refinement) -> Result<RefinementReport, RefinementError> {
        refinement.check()?;
        self.make_delaunay();
        let mut report = RefinementReport::default();
        let mut mesh = GrowingMesh::new(std::mem::take(self));
        let cap = |mesh: &GrowingMesh| {
            let most = mesh.len().saturating_add(refinement.max_added_points);
            most.min(Outline::MAX_POINTS)
        };
        if refinement.points.is_empty() && refinement.edges.is_empty() {
            mesh.cap = cap(&mesh);
        } else {
            let placed = given_points::place(&mut mesh, refinement);
            mesh.cap = cap(&mesh);
            report.incomplete_edges = given_edges::connect(&mut mesh, &placed);
            let merged = |vertex: &Option<u32>| vertex.map(|vertex| mesh.final_index(vertex));
            report.point_vertices = placed.points.iter().map(merged).collect();
        }
        report.reached_cap = !quality::improve(&mut mesh, refinement);
        *self = mesh.finish();
        Ok(report)
    }
}

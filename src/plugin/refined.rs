//! The finer triangles of a polygon that asks for them.

use bevy::prelude::*;

use crate::refinement::{Refinement, RefinementError, RefinementReport};
use crate::triangulation::Triangulation;

/// The triangles in the mesh of a polygon that has a
/// [`refinement`](super::TriangulatedPolygon::refinement), with the same vertex indices.
#[derive(Component, Clone, Debug, Deref, PartialEq, Reflect)]
#[reflect(opaque, Clone)]
#[non_exhaustive]
pub struct RefinedTriangulation {
    /// The triangles.
    #[deref]
    pub triangulation: Triangulation,
    /// Where the given points went, and whether the cap on points was reached.
    pub report: RefinementReport,
}

impl RefinedTriangulation {
    pub(super) fn new(
        coarse: &Triangulation,
        refinement: &Refinement,
    ) -> Result<Self, RefinementError> {
        let mut triangulation = coarse.clone();
        let report = triangulation.refine(refinement)?;
        if report.reached_cap {
            let cap = refinement.max_added_points;
            warn_once!("a polygon's refinement stopped short, at its `max_added_points` of {cap}");
        }
        Ok(Self {
            triangulation,
            report,
        })
    }
}

//! Joins floors that touch or overlap into one.

use std::sync::Arc;

use super::keys::Set;
use super::r_tree::union;
use super::shapes::{Floor, outline_of, sorted_rings};
use super::trace::{Curves, Tracer};
use crate::error::TriangulationError;
use crate::outline::Outline;

/// Keeps the last join, so that the next traces only the floors that differ.
#[derive(Default)]
pub(crate) struct Joiner(Option<(Vec<Arc<Floor>>, Tracer)>);

impl Joiner {
    /// Cracks no wider than rounding, or than `tolerance`, are filled.
    pub fn join(
        &mut self,
        floors: Vec<Arc<Floor>>,
        tolerance: f32,
    ) -> Result<Floor, TriangulationError> {
        let none = Curves::new(union(floors.iter().map(|floor| floor.bounds())), tolerance);
        let only_in = |these: &[Arc<Floor>], not_these: &[Arc<Floor>]| {
            let others: Set<_> = not_these.iter().map(Arc::as_ptr).collect();
            let own = these
                .iter()
                .filter(|floor| !others.contains(&Arc::as_ptr(floor)));
            let mut curves = none.clone();
            own.flat_map(|floor| floor.rings().iter())
                .for_each(|ring| curves.add_joining_floor(ring));
            curves
        };
        let last = self.0.take().filter(|(_, tracer)| tracer.accepts(&none));
        let edited = last.and_then(|(old, mut tracer)| {
            tracer.edit(only_in(&old, &floors), only_in(&floors, &old))?;
            let walls = tracer.walls();
            Some((tracer, walls))
        });
        let (tracer, walls) = edited.map_or_else(|| Tracer::new(only_in(&floors, &[])), Ok)?;
        self.0 = Some((floors, tracer));
        // The second cut gives triangles that do not depend on the order of the walls.
        let rings = sorted_rings(&Outline::from_edges(&walls).triangulate()?);
        Ok(Floor::new(outline_of(rings).triangulate()?))
    }
}

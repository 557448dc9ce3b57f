//! The search without a goal, which finds the distance to every corner.

use bevy_math::Vec2;

use super::{BUFFERS, Destinations, End, Search};
use crate::navigation::ground::CellMesh;

/// Reports the length of ways to the ends of every portal. For each, the least is the shortest.
pub(super) fn distances_from(mesh: &CellMesh, start: &End, report: &mut dyn FnMut(Vec2, f64)) {
    BUFFERS.with_borrow_mut(|buffers| {
        buffers.restart(start.point, 0);
        let mut search = Search {
            mesh,
            tolls: None,
            bounds: None,
            survey: Some(report),
            goal: start.point,
            goal_cells: &[],
            destinations: Destinations::new(&[], mesh),
            buffers,
            shortest: f64::INFINITY,
            last_root: None,
        };
        search.run(&start.cells(mesh));
    });
}

impl Search<'_> {
    /// Tells the survey of the corners of a cell that `root` sees.
    #[cold]
    pub(super) fn report_corners(&mut self, root: u32, cell: u32, is_seen: impl Fn(Vec2) -> bool) {
        let Some(report) = &mut self.survey else {
            return;
        };
        for portal in self
            .mesh
            .portals_of(cell)
            .map(|portal| self.mesh.portal(portal))
        {
            for corner in [portal.right, portal.left]
                .into_iter()
                .filter(|&corner| is_seen(corner))
            {
                report(corner, self.buffers.roots.distance_via(root, corner));
            }
        }
    }
}

//! The search without a goal, which finds the distance to every corner.

use bevy_math::Vec2;

use super::exits::Destinations;
use super::{Buffers, End, Search};
use crate::navigation::ground::CellMesh;

/// Hears of a way to a corner, and its length. The least that it hears for a corner is the shortest.
pub(super) type Report<'a> = &'a mut dyn FnMut(Vec2, f64);

/// A search for the ends of all portals, which can be put aside and taken up again.
#[derive(Default)]
pub(super) struct Sweep(Buffers);

impl Sweep {
    pub fn restart(&mut self, mesh: &CellMesh, start: &End, report: Report) {
        self.0.restart(start.point, 0);
        self.with_search(mesh, report, |search| search.set_out(&start.cells(mesh)));
    }

    /// Takes about as many steps as are left, and tells whether that was the end.
    pub fn go_on(&mut self, mesh: &CellMesh, steps_left: &mut u64, report: Report) -> bool {
        let last_step = self.0.steps + *steps_left;
        self.with_search(mesh, report, |search| search.run(last_step));
        *steps_left = last_step.saturating_sub(self.0.steps);
        *steps_left > 0
    }

    fn with_search(&mut self, mesh: &CellMesh, report: Report, work: impl FnOnce(&mut Search)) {
        work(&mut Search {
            mesh,
            tolls: None,
            bounds: None,
            report: Some(report),
            goal: Vec2::ZERO,
            goal_cells: &[],
            destinations: &Destinations::new(&[], mesh),
            buffers: &mut self.0,
            shortest: f64::INFINITY,
            last_root: None,
        });
    }
}

impl Search<'_> {
    /// Reports the corners of a cell that `root` sees.
    #[cold]
    pub(super) fn report_corners(&mut self, root: u32, cell: u32, is_seen: impl Fn(Vec2) -> bool) {
        let Some(report) = &mut self.report else {
            return;
        };
        for index in self.mesh.portals_of(cell) {
            let portal = self.mesh.portal(index);
            for corner in [portal.right, portal.left] {
                if is_seen(corner) {
                    report(corner, self.buffers.roots.distance_via(root, corner));
                }
            }
        }
    }
}

//! The commonest path needs no search: the goal is in plain sight.

use super::cone::Ray;
use crate::navigation::ground::CellMesh;

/// Follows the line from a start in `cell` to a goal in the sorted `goal_cells`, and counts its
/// `steps`. It gives up at a wall, and also at a corner, which the search may yet find to be grazed.
pub(super) fn is_clear(
    mesh: &CellMesh,
    line: Ray,
    cell: u32,
    goal_cells: &[u32],
    steps: &mut u64,
) -> bool {
    let Some(mut first) = mesh.portals_of(cell).next() else {
        return false;
    };
    let mut index = first;
    loop {
        let portal = mesh.portal(index);
        if line.side(portal.right) < 0.0 && line.side(portal.left) > 0.0 {
            let back = mesh.portal(portal.twin);
            *steps += 1;
            if goal_cells.binary_search(&back.cell).is_ok() {
                return true;
            }
            (first, index) = (portal.twin, back.next);
        } else {
            index = portal.next;
        }
        if index == first {
            return false;
        }
    }
}

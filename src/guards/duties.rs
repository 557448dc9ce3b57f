//! What the solver's guards must see: all that the pinned guards do not, and that a vertex can.

use bevy_math::DVec2;

use super::ThreeColoring;
use super::meter::Meter;
use crate::dual::DualTree;
use crate::triangulation::Triangulation;
use crate::visibility::{Cell, Eye, Reach, Shadows, SightError};

/// The problem that the search solves.
pub(super) struct Duties<'a> {
    pub mesh: &'a Triangulation,
    pub reach: Reach,
    /// The cells to be seen. Their keepers are a first answer.
    pub cells: Shadows<'a>,
    /// The triangles around each vertex.
    fans: Vec<Vec<usize>>,
}

impl<'a> Duties<'a> {
    /// Takes the duties out of `dark`, which is left with what no vertex can reach.
    pub(super) fn new(
        dual: &'a DualTree,
        dark: &mut Shadows,
        reach: Reach,
        meter: &mut Meter,
    ) -> Result<Self, SightError> {
        let mesh = dual.triangulation();
        let mut fans = vec![Vec::new(); mesh.vertices().len()];
        for (corner, &vertex) in mesh.triangles().as_flattened().iter().enumerate() {
            fans[vertex as usize].push(corner / 3);
        }
        let cells = Shadows::of_cells(mesh, Vec::new());
        let mut duties = Self {
            mesh,
            reach,
            cells,
            fans,
        };
        let mut kept = duties.keep_from_corners(&ThreeColoring::new(dual), dark);
        // Taken in order along a wall, each vertex would add only a shaving to the last.
        for keeper in spread(mesh.vertices().len()).map(|vertex| vertex as u32) {
            if dark.is_empty() {
                break;
            }
            if meter.is_stopped() {
                return Err(SightError::Stopped);
            }
            meter.spend_on_sight(dark.light_with(&duties.eye(keeper), |triangle, mut cell| {
                cell.keeper = keeper;
                kept[triangle].push(cell);
            }));
        }
        duties.cells = Shadows::of_cells(mesh, kept);
        Ok(duties)
    }

    /// A guard on a vertex.
    pub(super) fn eye(&self, vertex: u32) -> Eye<'a> {
        let position = self.mesh.vertices()[vertex as usize].as_dvec2();
        Eye::standing(self.mesh, position, &self.fans[vertex as usize], self.reach)
    }

    /// Takes each triangle from `dark` that one of its own corners has in range, and gives it to
    /// that corner: the one that colouring chose, if it can.
    fn keep_from_corners(&self, coloring: &ThreeColoring, dark: &mut Shadows) -> Vec<Vec<Cell>> {
        let cells_of = |triangle| {
            let corners = self.mesh.corners(triangle).map(DVec2::from);
            let reaches_all = |&i: &usize| {
                corners
                    .iter()
                    .all(|&other| self.reach.contains(other - corners[i]))
            };
            let best = (0..3)
                .filter(reaches_all)
                .min_by_key(|&i| coloring.colors(triangle)[i]);
            let Some(corner) = best else {
                return Vec::new();
            };
            let mut cells = dark.take(triangle);
            for cell in &mut cells {
                cell.keeper = self.mesh.triangles()[triangle][corner];
            }
            cells
        };
        (0..self.mesh.triangles().len()).map(cells_of).collect()
    }
}

/// Each index below `count`, in an order of which any first few are spread evenly over them all.
pub(super) fn spread(count: usize) -> impl Iterator<Item = usize> {
    let span = count.next_power_of_two().max(2);
    let mirrored = (0..span).map(move |index| index.reverse_bits() >> (usize::BITS - span.ilog2()));
    mirrored.filter(move |&index| index < count)
}

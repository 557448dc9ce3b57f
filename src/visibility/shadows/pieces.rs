//! Cells and wedges of sight one at a time, for solvers that keep their own books.

use bevy_math::{DVec2, DVec3};

use super::{Beam, Cell, Shadows, Split};
use crate::outline::ring_edges;
use crate::predicates::orient_f64;
use crate::triangulation::Triangulation;
use crate::visibility::expansion::Seen;
use crate::visibility::{Eye, Reach};

impl Eye<'_> {
    /// Reports each triangle in sight, the eye's position, and a point on the right and on the left
    /// ray between which the triangle is seen, range aside. Returns the steps taken.
    pub(crate) fn wedges(&self, mut report: impl FnMut(usize, DVec2, [DVec2; 2])) -> usize {
        self.expand(|seen| {
            if let Seen::Floor(triangle, wedge) = seen {
                report(triangle, self.position, [wedge.right, wedge.left]);
            }
        })
    }
}

impl Cell {
    /// The lowest and highest coordinates of the cell, in a triangle with these corners.
    pub(crate) fn bounds(&self, corners: [DVec2; 3]) -> (DVec2, DVec2) {
        let points = self.weights().map(|weights| Self::point(corners, weights));
        let nothing = (DVec2::INFINITY, DVec2::NEG_INFINITY);
        points.fold(nothing, |(low, high), p| (low.min(p), high.max(p)))
    }

    /// Moves what one of [`Eye::wedges`] sees of a triangle's `cells` to `lit`, and returns a
    /// measure of the work. The cuts get no numbers of their own, so these cells make no outline.
    pub(crate) fn light(
        cells: &mut Vec<Self>,
        corners: [DVec2; 3],
        (eye, rays): (DVec2, [DVec2; 2]),
        reach: Reach,
        lit: impl FnMut(Self),
    ) -> usize {
        Beam::new(eye, rays, reach, corners).cut_all(cells, &mut 2, lit)
    }

    /// The part of a triangle that is in a convex, counter-clockwise shape.
    fn within(corners: [DVec2; 3], shape: &[DVec2], cuts: &mut u64) -> Option<Self> {
        ring_edges(shape).try_fold(Self::whole(), |cell, (a, b)| {
            let distances = corners.map(|corner| orient_f64(a, b, corner));
            match cell.split(distances.into(), cuts) {
                Split::Inside => Some(cell),
                Split::Outside => None,
                Split::Across { inside, .. } => Some(inside),
            }
        })
    }
}

impl<'a> Shadows<'a> {
    /// The part of a level that is in some convex shapes, which do not overlap. `near` lists for
    /// each triangle the shapes that may meet it.
    pub(crate) fn within(
        mesh: &'a Triangulation,
        shapes: &[Vec<DVec2>],
        near: &[Vec<u32>],
    ) -> Self {
        let mut cuts = 2;
        let cells_of = |(triangle, near): (usize, &Vec<u32>)| {
            let corners = mesh.corners(triangle).map(DVec2::from);
            let part = |&shape: &u32| Cell::within(corners, &shapes[shape as usize], &mut cuts);
            let cells: Vec<Cell> = near.iter().filter_map(part).collect();
            let is_whole = cells.iter().map(Cell::share).sum::<f64>() > 1.0 - 1e-9;
            if is_whole { vec![Cell::whole()] } else { cells }
        };
        Self::of_cells(mesh, near.iter().enumerate().map(cells_of).collect())
    }

    /// Adds a cell to a triangle.
    pub(crate) fn put(&mut self, triangle: usize, cell: Cell) {
        self.dark_triangles += usize::from(self.cells[triangle].is_empty());
        self.cells[triangle].push(cell);
    }

    /// Halves cells until none is wider or taller than `size`.
    pub(crate) fn dice(&mut self, size: f64) {
        for (triangle, cells) in self.cells.iter_mut().enumerate() {
            let corners = self.mesh.corners(triangle).map(DVec2::from);
            let mut waiting = std::mem::take(cells);
            while let Some(cell) = waiting.pop() {
                let (low, high) = cell.bounds(corners);
                let axis = (high - low).max_position();
                if (high - low)[axis] > size {
                    let across = corners.map(|corner| (corner - low.midpoint(high))[axis]);
                    let halves = cell.split(DVec3::from(across), &mut self.cuts);
                    if let Split::Across { inside, outside } = halves {
                        waiting.extend([inside, outside]);
                        continue;
                    }
                }
                cells.push(cell);
            }
        }
    }
}

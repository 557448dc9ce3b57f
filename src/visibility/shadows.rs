//! The unseen part of each triangle, as convex cells from which sight is cut away.
//!
//! Cells are kept as weights on their triangle's corners. Precision is then relative to that
//! triangle, however small, thin or far from the origin it is.

mod pieces;

use bevy_math::{DVec2, DVec3};

use super::expansion::{Seen, Wedge};
use super::{Coverage, Eye, Reach};
use crate::outline::ring_edges;
use crate::predicates::{orient, orient_f64};
use crate::triangulation::Triangulation;

/// A convex part of a triangle.
#[derive(Clone, Debug)]
pub(crate) struct Cell {
    /// Counter-clockwise.
    pub(super) corners: Vec<Corner>,
    /// A vertex that sees all of the cell. Only the solver sets it, and parts inherit it.
    pub keeper: u32,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Corner {
    pub weights: DVec3,
    /// What the edge to the next corner lies on: side 0, 1 or 2 of the triangle, or a numbered cut.
    pub line: u64,
}

/// Where a cell lies in relation to a line.
enum Split {
    Inside,
    Outside,
    Across { inside: Cell, outside: Cell },
}

impl Cell {
    fn whole() -> Self {
        let corners = DVec3::AXES.into_iter().zip(0..);
        Self {
            corners: corners
                .map(|(weights, line)| Corner { weights, line })
                .collect(),
            keeper: 0,
        }
    }

    /// The corners, as weights on those of the triangle.
    pub(crate) fn weights(&self) -> impl ExactSizeIterator<Item = DVec3> + Clone + '_ {
        self.corners.iter().map(|corner| corner.weights)
    }

    /// The point that has these weights on the corners of a triangle.
    pub(crate) fn point([a, b, c]: [DVec2; 3], weights: DVec3) -> DVec2 {
        a * weights.x + b * weights.y + c * weights.z
    }

    /// The share of its triangle's area.
    pub(crate) fn share(&self) -> f64 {
        let first = self.corners[0].weights;
        let arm = |corner: Corner| (corner.weights - first).truncate();
        ring_edges(&self.corners)
            .map(|(a, b)| arm(a).perp_dot(arm(b)))
            .sum()
    }

    /// Splits by a line, given as its signed distances to the triangle's corners, in any unit.
    /// A line that would only take a sliver off does not split.
    fn split(&self, distances: DVec3, cuts: &mut u64) -> Split {
        let sliver = Coverage::SLIVER * (distances.max_element() - distances.min_element());
        if self
            .weights()
            .all(|weights| weights.dot(distances) >= -sliver)
        {
            return Split::Inside;
        }
        if self
            .weights()
            .all(|weights| weights.dot(distances) <= sliver)
        {
            return Split::Outside;
        }
        *cuts += 1;
        let mut parts = [(); 2].map(|()| Vec::with_capacity(self.corners.len() + 1));
        for (a, b) in ring_edges(&self.corners) {
            let (from, to) = (a.weights.dot(distances), b.weights.dot(distances));
            let (here, there) = (usize::from(from > 0.0), usize::from(to > 0.0));
            parts[here].push(a);
            if here != there {
                let weights = (b.weights * from - a.weights * to) / (from - to);
                parts[here].push(Corner {
                    weights,
                    line: *cuts,
                });
                parts[there].push(Corner { weights, ..a });
            }
        }
        let [outside, inside] = parts.map(|corners| Self { corners, ..*self });
        Split::Across { inside, outside }
    }
}

/// Parts of a level: those that no eye has seen so far.
#[derive(Clone)]
pub(crate) struct Shadows<'a> {
    pub(super) mesh: &'a Triangulation,
    cells: Vec<Vec<Cell>>,
    dark_triangles: usize,
    /// The number of the last cut.
    cuts: u64,
}

impl<'a> Shadows<'a> {
    /// All of a level.
    pub(crate) fn everywhere(mesh: &'a Triangulation) -> Self {
        Self::of_cells(mesh, vec![vec![Cell::whole()]; mesh.triangles().len()])
    }

    /// These cells of each triangle.
    pub(crate) fn of_cells(mesh: &'a Triangulation, cells: Vec<Vec<Cell>>) -> Self {
        let corners = cells.iter().flatten().flat_map(|cell| &cell.corners);
        Self {
            mesh,
            dark_triangles: cells.iter().filter(|cells| !cells.is_empty()).count(),
            cuts: corners.map(|corner| corner.line).fold(2, u64::max),
            cells,
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.dark_triangles == 0
    }

    /// The cells of each triangle.
    pub(crate) fn cells(&self) -> &[Vec<Cell>] {
        &self.cells
    }

    /// Removes and returns the cells of a triangle.
    pub(crate) fn take(&mut self, triangle: usize) -> Vec<Cell> {
        self.dark_triangles -= usize::from(!self.cells[triangle].is_empty());
        std::mem::take(&mut self.cells[triangle])
    }

    /// The area of the cells, and that of the level.
    pub(crate) fn areas(&self) -> (f64, f64) {
        let (mut dark, mut all) = (0.0, 0.0);
        for (triangle, cells) in self.cells.iter().enumerate() {
            let [a, b, c] = self.mesh.corners(triangle);
            let area = orient(a, b, c) / 2.0;
            dark += area * cells.iter().map(Cell::share).sum::<f64>();
            all += area;
        }
        (dark, all)
    }

    /// Cuts away what `eye` sees, and returns a measure of the work done.
    pub(crate) fn light(&mut self, eye: &Eye) -> usize {
        self.light_with(eye, |_, _| {})
    }

    /// As [`light`](Self::light), and hands each part that is cut away to `lit`, with its triangle.
    pub(crate) fn light_with(&mut self, eye: &Eye, mut lit: impl FnMut(usize, Cell)) -> usize {
        if self.is_empty() {
            return 0;
        }
        let mut work = 0;
        let steps = eye.expand(|seen| {
            if let Seen::Floor(triangle, wedge) = seen
                && !self.cells[triangle].is_empty()
            {
                work += self.light_wedge(eye, triangle, wedge, &mut lit);
            }
        });
        steps + work
    }

    /// Cuts away what any of the eyes sees, and returns a measure of the work done.
    pub(crate) fn light_all(&mut self, eyes: &[Eye]) -> usize {
        // This spares cutting up triangles that a later guard sees whole. After a colouring it
        // leaves nothing to do.
        for eye in eyes {
            self.light_underfoot(eye);
        }
        eyes.iter().map(|eye| self.light(eye)).sum()
    }

    /// Cuts away what `eye` sees of the triangles that it stands on.
    fn light_underfoot(&mut self, eye: &Eye) {
        for (triangle, wedge) in eye.underfoot() {
            self.light_wedge(eye, triangle, wedge, |_, _| {});
        }
    }

    fn light_wedge(
        &mut self,
        eye: &Eye,
        triangle: usize,
        wedge: Wedge,
        mut lit: impl FnMut(usize, Cell),
    ) -> usize {
        let corners = self.mesh.corners(triangle).map(DVec2::from);
        let beam = Beam::new(eye.position, [wedge.right, wedge.left], eye.reach, corners);
        let mut cells = self.take(triangle);
        let work = beam.cut_all(&mut cells, &mut self.cuts, |part| lit(triangle, part));
        self.dark_triangles += usize::from(!cells.is_empty());
        self.cells[triangle] = cells;
        work
    }
}

/// A wedge of sight in one triangle.
struct Beam {
    reach: Reach,
    /// The triangle's corners, relative to the eye.
    corners: [DVec2; 3],
    /// For each ray, how far to its seen side the corners are.
    rays: [DVec3; 2],
}

impl Beam {
    fn new(eye: DVec2, [right, left]: [DVec2; 2], reach: Reach, corners: [DVec2; 3]) -> Self {
        let left_of = |ray| DVec3::from(corners.map(|corner| orient_f64(eye, ray, corner)));
        Self {
            reach,
            corners: corners.map(|corner| corner - eye),
            rays: [left_of(right), -left_of(left)],
        }
    }

    /// Moves what is seen of `cells` to `lit`, and returns a measure of the work done.
    fn cut_all(&self, cells: &mut Vec<Cell>, cuts: &mut u64, mut lit: impl FnMut(Cell)) -> usize {
        let (tested, before) = (cells.len(), *cuts);
        for cell in std::mem::replace(cells, Vec::with_capacity(tested)) {
            if self.is_far_from(&cell) {
                cells.push(cell);
            } else if let Some(part) = self.cut(cell, cells, cuts) {
                lit(part);
            }
        }
        4 * tested + 12 * (*cuts - before) as usize
    }

    /// Whether the box around a cell is well out of range, which is quicker to tell than to cut.
    fn is_far_from(&self, cell: &Cell) -> bool {
        self.reach.is_limited() && {
            let (low, high) = cell.bounds(self.corners);
            !self.reach.contains(0.99 * DVec2::ZERO.max(low).min(high))
        }
    }

    /// Returns the part of `cell` that is seen, and adds the rest to `dark`.
    fn cut(&self, cell: Cell, dark: &mut Vec<Cell>, cuts: &mut u64) -> Option<Cell> {
        let before = dark.len();
        let (mut rays, mut used) = (self.rays.into_iter(), 0);
        let mut trimmed = None;
        loop {
            let rest = trimmed.as_ref().unwrap_or(&cell);
            let Some(line) = rays.next().or_else(|| self.range_line(rest, &mut used)) else {
                return trimmed.or(Some(cell));
            };
            match rest.split(line, cuts) {
                Split::Inside => {}
                Split::Across { inside, outside } => {
                    dark.push(outside);
                    trimmed = Some(inside);
                }
                // Nothing is seen after all, so the cell stays in one piece.
                Split::Outside => {
                    dark.truncate(before);
                    dark.push(cell);
                    return None;
                }
            }
        }
    }

    fn range_line(&self, cell: &Cell, used: &mut u128) -> Option<DVec3> {
        let reach = Some(self.reach).filter(|reach| reach.is_limited())?;
        let points = cell
            .weights()
            .map(|weights| Cell::point(self.corners, weights));
        let side = reach.next_side(points, used)?;
        Some(self.corners.map(|corner| side.margin(corner)).into())
    }
}

//! The problem that the planner's searches share, and the exact measure of an answer to it.

use bevy_math::{DVec2, Vec2};

use super::convex::area;
use super::lens::Lens;
use super::meter::{Meter, sight_steps};
use super::stations::Stations;
use crate::dual::DualTree;
use crate::triangulation::Triangulation;
use crate::visibility::{Cell, Eye, Shadows, View};

pub(super) struct Task<'a> {
    pub dual: &'a DualTree,
    pub mesh: &'a Triangulation,
    pub stations: Stations<'a>,
    pub lens: Lens,
    /// What is left for the added guards to see.
    pub duty: Shadows<'a>,
    /// The area of the duty that may stay unseen.
    pub allowance: f64,
    /// Where guards may not stand everywhere: posts that see all of the duty between them, if they
    /// look all around.
    pub keepers: Vec<Vec2>,
}

/// A guard's sight into one triangle: all of it that is between two rays and in range.
#[derive(Clone, Copy)]
pub(super) struct Beam {
    pub triangle: usize,
    pub eye: DVec2,
    /// A point on the right ray and one on the left.
    pub rays: [DVec2; 2],
}

impl Beam {
    /// How far to the inner side of each ray a point is, in no fixed unit.
    pub(super) fn margins(&self, point: DVec2) -> [f64; 2] {
        let (offset, [right, left]) = (point - self.eye, self.rays);
        [
            (right - self.eye).perp_dot(offset),
            offset.perp_dot(left - self.eye),
        ]
    }

    pub(super) fn is_towards(&self, point: DVec2) -> bool {
        self.margins(point).iter().all(|&margin| margin >= 0.0)
    }
}

impl<'a> Task<'a> {
    pub(super) fn corners(&self, triangle: usize) -> [DVec2; 3] {
        self.mesh.corners(triangle).map(DVec2::from)
    }

    /// The corners of a cell of a triangle.
    pub(super) fn shape(&self, triangle: usize, cell: &Cell) -> Vec<DVec2> {
        let corners = self.corners(triangle);
        cell.weights()
            .map(|weights| Cell::point(corners, weights))
            .collect()
    }

    /// The area of some cells of a triangle.
    pub(super) fn area(&self, triangle: usize, cells: &[Cell]) -> f64 {
        area(&self.corners(triangle)) * cells.iter().map(Cell::share).sum::<f64>()
    }

    /// All that a guard sees. Off the floor that is nothing.
    pub(super) fn beams(&self, guard: View, steps: &mut usize) -> Vec<Beam> {
        let mut beams = Vec::new();
        if let Ok(eye) = Eye::new(self.dual, guard) {
            let taken = eye.wedges(|triangle, eye, rays| {
                beams.push(Beam {
                    triangle,
                    eye,
                    rays,
                })
            });
            *steps += 100 + sight_steps(taken);
        }
        beams
    }

    /// Moves what a beam sees of its triangle's `cells` to `lit`.
    pub(super) fn light(
        &self,
        cells: &mut Vec<Cell>,
        beam: &Beam,
        lit: impl FnMut(Cell),
        steps: &mut usize,
    ) {
        let (corners, wedge) = (self.corners(beam.triangle), (beam.eye, beam.rays));
        *steps += 10 + 3 * Cell::light(cells, corners, wedge, self.lens.reach, lit);
    }

    /// What these beams into a triangle leave of its duty.
    pub(super) fn unseen<'b>(
        &self,
        triangle: usize,
        beams: impl Iterator<Item = &'b Beam> + Clone,
        steps: &mut usize,
    ) -> Vec<Cell> {
        let mut unseen = Vec::new();
        for cell in &self.duty.cells()[triangle] {
            let shape = self.shape(triangle, cell);
            let (low, high) = cell.bounds(self.corners(triangle));
            let mut near = Vec::new();
            let is_seen_whole = beams.clone().any(|beam| {
                *steps += 4;
                let gap = beam.eye.distance(beam.eye.clamp(low, high));
                let sees =
                    |&&p: &&DVec2| beam.is_towards(p) && self.lens.reach.contains(p - beam.eye);
                gap <= self.lens.radius() && {
                    let missed = shape.len() - shape.iter().filter(sees).count();
                    near.push((missed, gap, beam));
                    missed == 0
                }
            });
            if is_seen_whole {
                continue;
            }
            // Those that see the most come first, which leaves the fewest scraps to cut.
            near.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
            let mut rest = vec![cell.clone()];
            for (.., beam) in near {
                if !rest.is_empty() {
                    self.light(&mut rest, beam, drop, steps);
                }
            }
            unseen.append(&mut rest);
        }
        unseen
    }

    /// What these guards leave of the duty.
    pub(super) fn left_by(&self, guards: &[View], meter: &mut Meter) -> Shadows<'a> {
        let sights = meter.map(guards.len(), |guard, steps| {
            self.beams(guards[guard], steps)
        });
        let mut into = vec![Vec::new(); self.dual.len()];
        for beam in sights.iter().flatten() {
            into[beam.triangle].push(beam);
        }
        meter.spend(2 * sights.iter().map(Vec::len).sum::<usize>());
        let unseen = |triangle: usize, steps: &mut usize| {
            *steps += 40;
            self.unseen(triangle, into[triangle].iter().copied(), steps)
        };
        Shadows::of_cells(self.mesh, meter.map(into.len(), unseen))
    }

    /// Whether no more than the allowance is dark.
    pub(super) fn is_met_by(&self, dark: &Shadows) -> bool {
        dark.is_empty() || (self.allowance > 0.0 && dark.areas().0 <= self.allowance)
    }

    /// A lower bound from the area that one guard can see.
    pub(super) fn area_bound(&self) -> usize {
        let needed = (self.duty.areas().0 - self.allowance) / self.lens.area();
        ((needed - 1e-3).ceil() as usize).max(usize::from(!self.is_met_by(&self.duty)))
    }
}

/// The largest of some cells of one triangle, by its place among them.
pub(super) fn largest(cells: &[Cell]) -> Option<usize> {
    let shares = cells.iter().map(Cell::share).enumerate();
    shares
        .max_by(|a, b| a.1.total_cmp(&b.1))
        .map(|(index, _)| index)
}

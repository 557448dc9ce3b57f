//! Traces the walls around what a set of closed curves winds round, and again after each edit.
//!
//! Floors wind counter-clockwise and obstacles clockwise. Edges are put on a [`grid`], their
//! crossings are [`snap`]ped, the [`winding`] numbers pick out the walls, and [`homing`] takes those
//! off the grid. Each step is exact and looks only at what is near, so an edit costs what it
//! touches, and gives the same bits as tracing the whole level afresh.

mod curves;
mod grid;
mod homing;
mod snap;
mod winding;

use bevy_math::{Rect, Vec2};

pub(super) use self::curves::Curves;
use self::grid::{Edge, Grid, bounds, edge_key, near, pixels, touches};
use self::homing::Walls;
use self::winding::{Visitor, Window};
use super::keys::cancel;
use super::mesh::WallChange;
use super::r_tree::{RTree, overlap};
use crate::error::TriangulationError;

/// How many steps beyond a changed edge the fragments may change, with room for the rounding of boxes.
const MARGIN: f32 = 16.0;

pub(super) struct Tracer {
    grid: Grid,
    edges: RTree<Edge>,
    edge_count: usize,
    walls: Walls,
}

impl Tracer {
    /// Also gives the walls, with the ground on their left.
    pub fn new(curves: Curves) -> Result<(Self, Vec<[Vec2; 2]>), TriangulationError> {
        let Curves { grid, edges } = curves;
        let tree = snap::index(&edges);
        let network = snap::snap(&edges, edges.len(), &tree, grid)?;
        let (walls, placed) = Walls::new(&winding::walls(&network, None), grid);
        let tracer = Self {
            grid,
            edges: tree.map(&mut |index| edges[index as usize]),
            edge_count: edges.len(),
            walls,
        };
        Ok((tracer, placed))
    }

    /// Whether it was made for the same grid.
    pub fn accepts(&self, curves: &Curves) -> bool {
        self.grid == curves.grid
    }

    pub fn walls(&self) -> Vec<[Vec2; 2]> {
        self.walls.placed()
    }

    /// Takes some curves away and adds others. `None` if it is better to start afresh, as the
    /// caller then must.
    pub fn edit(&mut self, mut removed: Curves, mut added: Curves) -> Option<WallChange> {
        let (removed, added) = (&mut removed.edges, &mut added.edges);
        cancel(removed, added, edge_key);
        if removed.len() + added.len() > self.edge_count / 3 + 200 {
            return None;
        }
        for edge in removed.iter() {
            self.edges
                .remove(bounds(pixels(edge)), &|other| other == edge)?;
        }
        for &edge in added.iter() {
            self.edges.insert(bounds(pixels(&edge)), edge);
        }
        self.edge_count = self.edge_count + added.len() - removed.len();

        let (mut change, mut changed) = (WallChange::default(), Vec::new());
        let boxes = removed.iter().chain(added.iter()).map(pixels).map(bounds);
        for area in clusters(boxes.map(|bounds| bounds.inflate(MARGIN))) {
            let (mut gone, mut come) = (self.walls.touching(area), self.trace(area)?);
            cancel(&mut gone, &mut come, edge_key);
            self.walls.replace(&gone, &come, &mut change);
            changed.extend(gone.into_iter().chain(come));
            change
                .areas
                .push(self.grid.area(area.inflate(self.grid.leash() as f32)));
        }
        self.walls.pin_around(&changed, &mut change);
        change.cancel();
        Some(change)
    }

    /// The walls that touch an area, from the edges as they now are.
    fn trace(&self, area: Rect) -> Option<Vec<Edge>> {
        let (inner, outer) = (area.inflate(MARGIN), area.inflate(2.0 * MARGIN));
        let is_wanted = |edge: &Edge| touches(pixels(edge), inner);
        let (mut edges, mut context) = (Vec::new(), Vec::new());
        self.edges
            .overlapping(outer, |edge| match is_wanted(&edge) {
                true => edges.push(edge),
                false => context.push(edge),
            });
        let leaves = |edge: &&Edge| inner.union(bounds(pixels(edge))) != inner;
        for edge in edges.iter().filter(leaves) {
            self.edges
                .search(&near(pixels(edge), 2.0), &mut |bounds, other| {
                    context.extend((!overlap(bounds, outer)).then_some(other));
                });
        }
        context.sort_unstable_by_key(|edge| pixels(edge).map(|pixel| pixel.to_array()));
        context.dedup();
        let wanted = edges.len();
        edges.extend(context);

        let network = snap::snap(&edges, wanted, &snap::index(&edges), self.grid).ok()?;
        let other_edges = &|along: Rect, visit: &mut Visitor| {
            self.edges.overlapping(along, |edge| {
                if !is_wanted(&edge) {
                    visit(pixels(&edge));
                }
            });
        };
        Some(winding::walls(
            &network,
            Some(&Window { area, other_edges }),
        ))
    }
}

/// Joins boxes that overlap, until none do. A closed curve thus ends up in one box, with its inside.
pub(super) fn clusters(boxes: impl Iterator<Item = Rect>) -> Vec<Rect> {
    let mut runs: Vec<Rect> = Vec::new();
    for bounds in boxes {
        match runs.last_mut().filter(|run| overlap(**run, bounds)) {
            Some(run) => *run = run.union(bounds),
            None => runs.push(bounds),
        }
    }
    let (mut apart, mut met) = (RTree::default(), Vec::new());
    for mut run in runs {
        loop {
            apart.overlapping(run, |other: Rect| met.push(other));
            if met.is_empty() {
                break;
            }
            for other in met.drain(..) {
                apart.remove(other, &|_| true);
                run = run.union(other);
            }
        }
        apart.insert(run, run);
    }
    apart.search(&|_| true, &mut |_, cluster| met.push(cluster));
    met
}

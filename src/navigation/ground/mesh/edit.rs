//! Swaps some walls for others: the cells that they touch are taken out, and the hole is cut afresh.
//!
//! The hole's border is made of walls and of *seams*, diagonals that no changed wall touches. So
//! the new triangles fit the old ones without new vertices.

use bevy_math::{DVec2, Rect, Vec2};

use super::parts::Seam;
use super::{CellMesh, NONE, Triangle, loose_triangles, new_stamp};
use crate::cutter::{TriangulationOptions, Triangulator};
use crate::navigation::ground::groups::Groups;
use crate::navigation::ground::keys::{Map, Set, cancel, point_key};
use crate::navigation::ground::r_tree::{RTree, around, near_segment};
use crate::outline::Outline;
use crate::predicates::orient;
use crate::triangulation::{HalfEdges, Triangulation, WALL, edges_of};

/// A path that has been checked within this many edits is checked again by their boxes alone.
const REMEMBERED_EDITS: usize = 8;

/// Walls that have gone and come, each with the ground on its left.
#[derive(Default)]
pub(in crate::navigation::ground) struct WallChange {
    pub removed: Vec<[Vec2; 2]>,
    pub added: Vec<[Vec2; 2]>,
    /// Around all the ground that has gone or come, but for rounding.
    pub areas: Vec<Rect>,
}

impl WallChange {
    /// Leaves out the walls that both went and came.
    pub fn cancel(&mut self) {
        cancel(&mut self.removed, &mut self.added, wall_key);
    }

    pub fn is_empty(&self) -> bool {
        self.removed.is_empty() && self.added.is_empty()
    }

    pub fn walls(&self) -> impl Iterator<Item = [Vec2; 2]> + '_ {
        self.removed.iter().chain(&self.added).copied()
    }
}

fn wall_key(wall: &[Vec2; 2]) -> [u64; 2] {
    wall.map(point_key)
}

/// An edge of the hole, and if it is a seam the half-edge beyond it with the hole's piece before.
type Border = ([Vec2; 2], Option<(usize, u32)>);

impl CellMesh {
    /// `None` if the change does not fit this mesh, which is then of no more use.
    pub(in crate::navigation::ground) fn edit(&mut self, change: &WallChange) -> Option<()> {
        let mut hole = Vec::new();
        for cell in self.cells_touching(change) {
            self.loosen(cell, &mut hole);
        }
        let border = self.border(&hole, change)?;
        let outline = Outline::from_edges(&border.iter().map(|edge| edge.0).collect::<Vec<_>>());
        let options = TriangulationOptions::default()
            .with_strict(true)
            .with_delaunay(true);
        let mut cut = Triangulation::default();
        Triangulator::new(options)
            .triangulate_into(&outline, &mut cut)
            .ok()?;

        for &at in &hole {
            self.now.slots[at].twins = [0; 3];
            self.now.slots.release(at);
        }
        let (mut loose, seams) = self.fill(&cut, &border)?;
        self.mend_parts(&loose, &seams);
        self.flip_to_delaunay(&mut loose);
        for &at in &loose {
            if self.now.slots[at].origin == NONE {
                self.now.slots[at].origin = self.origin_of(self.now.slots[at].corners);
            }
        }
        for (bounds, cell) in self.form_cells(&loose) {
            self.now.cells.insert(bounds, cell);
        }
        self.remember(change);
        Some(())
    }

    fn cells_touching(&self, change: &WallChange) -> Vec<u32> {
        let (mut cells, mut known) = (Vec::new(), Set::default());
        for wall @ [from, to] in change.walls() {
            let touches = |at: u32| {
                let corners @ [a, b, c] = self.now.slots[at].corners;
                let is_behind = |[a, b]: [Vec2; 2]| wall.iter().all(|&end| orient(a, b, end) < 0.0);
                let sides = corners.map(|corner| orient(from, to, corner));
                !(sides.iter().all(|&side| side > 0.0)
                    || sides.iter().all(|&side| side < 0.0)
                    || [[a, b], [b, c], [c, a]].into_iter().any(is_behind))
            };
            let is_near = near_segment(wall.map(DVec2::from), 0.0);
            self.now.cells.search(&is_near, &mut |_, cell| {
                if !known.contains(&cell) && self.now.of_cell(cell).any(touches) {
                    known.insert(cell);
                    cells.push(cell);
                }
            });
        }
        cells
    }

    fn border(&self, hole: &[u32], change: &WallChange) -> Option<Vec<Border>> {
        let mut removed: Set<[u64; 2]> = change.removed.iter().map(wall_key).collect();
        let pieces = self.pieces(hole);
        let mut border: Vec<Border> = change.added.iter().map(|&wall| (wall, None)).collect();
        for (place, &at) in (0..).zip(hole) {
            for edge in edges_of(at as usize) {
                let ends = self.ends(edge);
                match self.twin(edge) {
                    None if removed.remove(&wall_key(&ends)) => {}
                    None => border.push((ends, None)),
                    Some(twin) if self.cell_of(twin / 3) == NONE => {}
                    Some(twin) => border.push((ends, Some((twin, pieces.leader(place))))),
                }
            }
        }
        removed.is_empty().then_some(border)
    }

    /// Groups the loose triangles, by their places in the list, as they connect among themselves.
    pub(super) fn pieces(&self, loose: &[u32]) -> Groups {
        let mut pieces = Groups::new(loose.len());
        for (place, &at) in (0..).zip(loose) {
            for twin in self.now.slots[at]
                .twins
                .into_iter()
                .filter(|&twin| twin < 3 * at)
            {
                let beyond = &self.now.slots[twin / 3];
                if beyond.cell == NONE {
                    pieces.join(place, beyond.next_in_cell);
                }
            }
        }
        pieces
    }

    /// Adds the triangles of `cut`, loose, and sews them to the seams.
    fn fill(&mut self, cut: &Triangulation, border: &[Border]) -> Option<(Vec<u32>, Vec<Seam>)> {
        let mut unmatched: Map<_, _> =
            (border.iter().map(|(ends, seam)| (wall_key(ends), *seam))).collect();
        let triangles = loose_triangles(cut);
        let loose: Vec<u32> = triangles
            .iter()
            .map(|&new| self.now.slots.add(new))
            .collect();
        let mut seams = Vec::new();
        for (place, (&at, Triangle { twins, .. })) in (0..).zip(loose.iter().zip(triangles)) {
            let renumbered = |twin: u32| {
                loose
                    .get(twin as usize / 3)
                    .map_or(WALL, |at| 3 * at + twin % 3)
            };
            self.now.slots[at].twins = twins.map(renumbered);
            for (edge, _) in edges_of(at as usize)
                .zip(twins)
                .filter(|side| side.1 == WALL)
            {
                if let Some((twin, old_piece)) = unmatched.remove(&wall_key(&self.ends(edge)))? {
                    self.pair(edge, Some(twin));
                    let outside = twin as u32 / 3;
                    seams.push(Seam {
                        place,
                        outside,
                        old_piece,
                    });
                }
            }
        }
        unmatched.is_empty().then_some((loose, seams))
    }

    /// When an obstacle moves on, the first mesh's triangles come back, and their dead ends too.
    fn origin_of(&self, corners: [Vec2; 3]) -> u32 {
        let (first, bounds) = (&self.first, around(corners));
        let holds =
            |outer: Rect| outer.min.cmple(bounds.min).all() & outer.max.cmpge(bounds.max).all();
        let mut origin = None;
        first.cells.search(&holds, &mut |_, cell| {
            origin = origin.or_else(|| {
                first
                    .of_cell(cell)
                    .find(|&at| first.slots[at].corners == corners)
            });
        });
        origin.unwrap_or(NONE)
    }

    fn remember(&mut self, change: &WallChange) {
        let is_covered =
            |bounds: &Rect| (change.areas.iter().take(64)).any(|area| area.union(*bounds) == *area);
        let walls = change
            .walls()
            .map(around)
            .filter(|bounds| !is_covered(bounds));
        let boxes: Vec<_> = (change
            .areas
            .iter()
            .copied()
            .chain(walls)
            .map(|area| (area, ())))
        .collect();
        let before = std::mem::replace(&mut self.stamp, new_stamp());
        self.history.truncate(REMEMBERED_EDITS - 1);
        self.history.insert(0, (before, RTree::new(&boxes)));
    }
}

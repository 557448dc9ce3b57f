//! Ground as triangles and convex cells, which can be edited in one place without touching the rest.
//!
//! The triangles are the constrained Delaunay triangulation of the walls, with ties broken by
//! position, so they do not depend on the edits that led to them. Only their numbers do, and how
//! they are merged into cells.

mod cells;
mod edit;
mod flips;
mod parts;

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use bevy_math::{DVec2, Rect, Vec2};

pub(crate) use self::cells::Portal;
pub(super) use self::edit::WallChange;
use super::dead_ends::DeadEnds;
use super::few::Few;
use super::keys::point_key;
use super::pool::Pool;
use super::r_tree::{RTree, near_segment};
use crate::dual::{DualTree, Locate};
use crate::predicates::orient;
use crate::triangulation::{HalfEdges, Triangulation, WALL, edges_of};

const NONE: u32 = u32::MAX;

/// Clones share all that neither has edited.
#[derive(Clone)]
pub(crate) struct CellMesh {
    now: Triangles,
    portals: Pool<Portal>,
    unused_part: u32,
    /// The mesh as it was first built, whose dead ends still guide the search.
    first: Arc<Triangles>,
    dead_ends: Arc<DeadEnds>,
    /// The sorted ranks of first triangles beside which new ground may have made a short cut.
    reopened: Arc<Vec<u32>>,
    /// Names this state of this mesh.
    stamp: u64,
    /// The last few edits, the latest first: the stamp before each, and where it changed walls.
    history: Vec<(u64, RTree<()>)>,
}

#[derive(Clone, Default)]
struct Triangles {
    slots: Pool<Triangle>,
    /// Each cell, by its first triangle.
    cells: RTree<u32>,
}

#[derive(Clone, Copy, Default)]
struct Triangle {
    /// Counter-clockwise from the least.
    corners: [Vec2; 3],
    twins: [u32; 3],
    /// For each side that leads to another cell.
    portals: [u32; 3],
    /// The first triangle of its cell, or [`NONE`] while it is *loose* during an edit.
    cell: u32,
    next_in_cell: u32,
    /// Shared by exactly the triangles that it is connected to.
    part: u32,
    /// The same triangle in the first mesh, or [`NONE`].
    origin: u32,
}

impl Triangles {
    fn of_cell(&self, cell: u32) -> impl Iterator<Item = u32> + '_ {
        let next = |&at: &u32| Some(self.slots[at].next_in_cell).filter(|&next| next != NONE);
        std::iter::successors(Some(cell), next)
    }

    /// In order of their corners, which unlike their numbers are the same after any edits.
    fn holding(&self, point: Vec2) -> Few<usize> {
        let mut touched = Vec::new();
        // A point strictly inside one triangle is in no other.
        let around = self.cells.find_at(point, &mut |cell| {
            self.of_cell(cell).find(|&at| {
                let [a, b, c] = self.slots[at].corners;
                let mut is_inside = true;
                for (from, to) in [(a, b), (b, c), (c, a)] {
                    let side = orient(from, to, point);
                    if side < 0.0 {
                        return false;
                    }
                    is_inside &= side > 0.0;
                }
                if !is_inside {
                    touched.push(at as usize);
                }
                is_inside
            })
        });
        touched.sort_unstable_by_key(|&at| self.slots[at as u32].corners.map(point_key));
        around.map_or(Few::Many(touched), |at| Few::One(at as usize))
    }
}

/// The triangles, loose and numbered as they are, each turned to start at its least corner.
fn loose_triangles(cut: &Triangulation) -> Vec<Triangle> {
    let turns: Vec<u8> = (0..cut.triangles().len())
        .map(|t| least_corner(cut.corners(t)) as u8)
        .collect();
    let turned = |twin: u32| match turns.get(twin as usize / 3) {
        Some(&turn) => twin / 3 * 3 + (twin + 3 - u32::from(turn)) % 3,
        None => WALL,
    };
    let triangles = turns.iter().enumerate().map(|(index, &turn)| {
        let sides = [0, 1, 2].map(|side| 3 * index + (side + usize::from(turn)) % 3);
        Triangle {
            corners: sides.map(|edge| cut.tail(edge)),
            twins: sides.map(|edge| turned(cut.twins()[edge])),
            portals: [NONE; 3],
            cell: NONE,
            next_in_cell: index as u32,
            part: NONE,
            origin: NONE,
        }
    });
    triangles.collect()
}

fn least_corner(corners: [Vec2; 3]) -> usize {
    (0..3).min_by_key(|&i| point_key(corners[i])).unwrap_or(0)
}

fn new_stamp() -> u64 {
    static STAMPS: AtomicU64 = AtomicU64::new(0);
    STAMPS.fetch_add(1, Ordering::Relaxed)
}

impl CellMesh {
    /// Every vertex of `cut` must be on a wall.
    pub fn new(mut cut: Triangulation) -> Self {
        cut.make_delaunay();
        let mut mesh = Self {
            now: Triangles {
                slots: Pool::new(&loose_triangles(&cut)),
                cells: RTree::default(),
            },
            portals: Pool::default(),
            unused_part: 0,
            first: Arc::default(),
            dead_ends: Arc::default(),
            reopened: Arc::default(),
            stamp: new_stamp(),
            history: Vec::new(),
        };
        let mut all: Vec<u32> = (0..cut.triangles().len() as u32).collect();
        mesh.flip_to_delaunay(&mut all);

        // The dual reads only who neighbours whom.
        cut.twins = all.iter().map(|&at| mesh.now.slots[at].twins).collect();
        let dual = DualTree::new(&cut);
        for &at in &all {
            let triangle = &mut mesh.now.slots[at];
            (triangle.part, triangle.origin) = (dual.part(at as usize) as u32, at);
        }
        mesh.unused_part = dual.roots().len() as u32;
        mesh.dead_ends = Arc::new(DeadEnds::new(&dual));
        mesh.now.cells = RTree::new(&mesh.form_cells(&all));
        mesh.first = Arc::new(mesh.now.clone());
        mesh
    }

    pub fn triangle_count(&self) -> usize {
        self.now.slots.len()
    }

    /// How many triangles and portals it keeps room for.
    #[cfg(test)]
    pub fn slot_count(&self) -> usize {
        self.now.slots.slot_count() + self.portals.slot_count()
    }

    /// The memory of its triangles and portals alone.
    #[cfg(test)]
    pub fn least_bytes(&self) -> usize {
        self.now.slots.len() * size_of::<Triangle>() + self.portals.len() * size_of::<Portal>()
    }

    /// [`Rect::EMPTY`] if there is no ground.
    pub fn bounds(&self) -> Rect {
        self.now.cells.bounds()
    }

    /// Every triangle that has `point` inside it or on its edge.
    pub fn holding(&self, point: Vec2) -> Few<usize> {
        match point.is_finite() {
            true => self.now.holding(point),
            false => Few::Many(Vec::new()),
        }
    }

    pub fn part(&self, triangle: usize) -> u32 {
        self.now.slots[triangle as u32].part
    }

    pub fn cell_of(&self, triangle: usize) -> u32 {
        self.now.slots[triangle as u32].cell
    }

    #[inline]
    pub fn portal(&self, portal: u32) -> &Portal {
        &self.portals[portal]
    }

    #[inline]
    pub fn portals_of(&self, cell: u32) -> impl Iterator<Item = u32> + '_ {
        let is_portal = |portal: &u32| *portal != NONE;
        let first = (self.now.of_cell(cell))
            .find_map(|at| self.now.slots[at].portals.into_iter().find(is_portal));
        std::iter::successors(first, move |&portal| {
            Some(self.portals[portal].next).filter(|&next| Some(next) != first)
        })
    }

    /// The sorted ranks of the first mesh's triangles at a point, given the present ones there.
    pub fn ranks_at(&self, point: Vec2, triangles: &Few<usize>) -> Few<u32> {
        let origins = triangles.sorted_map(|at| self.now.slots[at as u32].origin);
        match origins.last() {
            Some(&NONE) => (self.first.holding(point)).sorted_map(|at| self.dead_ends.rank(at)),
            _ => origins.sorted_map(|at| self.dead_ends.rank(at as usize)),
        }
    }

    /// A dead end that holds one of these sorted ranks may no longer be one.
    pub fn reopened_ranks(&self) -> &[u32] {
        &self.reopened
    }

    /// Notes that there may be ground in `area` that the first mesh did not have.
    pub(super) fn reopen(&mut self, area: Rect) {
        let mut ranks = Vec::new();
        self.first.cells.overlapping(area, |cell| {
            ranks.extend(
                self.first
                    .of_cell(cell)
                    .map(|at| self.dead_ends.rank(at as usize)),
            );
        });
        ranks.retain(|rank| self.reopened.binary_search(rank).is_err());
        if !ranks.is_empty() {
            let reopened = Arc::make_mut(&mut self.reopened);
            reopened.extend(ranks);
            reopened.sort();
        }
    }

    /// Visits the walls that may be within the squared distance `reach` of a point, which each
    /// visit may shorten, in the parts that are `wanted`.
    pub fn walls_near(
        &self,
        point: Vec2,
        mut reach: f64,
        wanted: impl Fn(u32) -> bool,
        mut visit: impl FnMut(usize, &mut f64),
    ) {
        self.now
            .cells
            .nearest(point, &mut reach, &mut |cell, reach| {
                if wanted(self.now.slots[cell].part) {
                    let edges = self.now.of_cell(cell).flat_map(|at| edges_of(at as usize));
                    edges
                        .filter(|&edge| self.is_wall(edge))
                        .for_each(|wall| visit(wall, reach));
                }
            });
    }

    pub fn stamp(&self) -> u64 {
        self.stamp
    }

    /// Whether the ground along a line is known to be as it was when the mesh had this stamp.
    pub fn is_unchanged_since(&self, stamp: u64, line: &[Vec2]) -> bool {
        let is_clear = |areas: &RTree<()>| {
            let mut is_hit = false;
            for leg in line.array_windows::<2>() {
                let is_near = near_segment(leg.map(DVec2::from), 0.0);
                areas.search(&is_near, &mut |_, ()| is_hit = true);
            }
            !is_hit
        };
        let age = self.history.iter().position(|edit| edit.0 == stamp);
        stamp == self.stamp
            || age.is_some_and(|age| self.history[..=age].iter().all(|edit| is_clear(&edit.1)))
    }
}

impl HalfEdges for CellMesh {
    /// Free slots count too. They have no walls, and nothing leads to them.
    fn edge_count(&self) -> usize {
        3 * self.now.slots.slot_count()
    }

    #[inline]
    fn tail(&self, edge: usize) -> Vec2 {
        self.now.slots[edge as u32 / 3].corners[edge % 3]
    }

    #[inline]
    fn twin(&self, edge: usize) -> Option<usize> {
        let twin = self.now.slots[edge as u32 / 3].twins[edge % 3];
        (twin != WALL).then_some(twin as usize)
    }
}

impl Locate for CellMesh {
    type Mesh = Self;

    fn mesh(&self) -> &Self {
        self
    }

    fn triangles_holding(&self, point: Vec2) -> Vec<usize> {
        self.holding(point).to_vec()
    }

    fn largest_coordinates(&self) -> Vec2 {
        let Rect { min, max } = self.bounds();
        (-min).max(max).max(Vec2::ZERO)
    }
}

//! The shortest path, by A* over cones of sight: the idea of Cui, Harabor and Grastien's Polyanya.
//!
//! A cone is pushed from cell to cell and split among the portals it meets. When it grazes a
//! corner, that corner becomes the root of new cones, which fill its shadow. Cones are bounded by
//! rays through input points rather than by computed ends of intervals, so every decision about
//! what is visible is exact.
//!
//! ```text
//!                 |              . '
//!                 | portal . '            the root's cone goes on
//!            . '  |
//!   root  o- - - -o corner - - - - -
//!              ###|  ' .                  the corner's cone fills the shadow
//!              ###|wall   ' .
//! ```
//!
//! Of paths that are equally short, the choice goes by their corners' positions and not by which
//! was found first, as that depends on how past edits left the cells.

mod cone;
mod landmarks;
mod roots;
mod spread;
mod survey;
mod tolls;

use std::cell::RefCell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

use bevy_math::Vec2;

use self::cone::{Cone, Ray};
use self::landmarks::Bounds;
pub(super) use self::landmarks::Landmarks;
use self::roots::{Roots, TIE};
pub(super) use self::tolls::{Stop, Tolls};
use super::ground::{CellMesh, Portal};
use crate::predicates::orient;

/// An end of a path, with every triangle that holds it.
pub(super) struct End {
    pub point: Vec2,
    pub triangles: Vec<usize>,
}

#[derive(Default)]
struct Buffers {
    roots: Roots,
    cones: Vec<Cone>,
    /// Estimates, as bits because those of a positive float sort as it does, with their cones.
    queue: BinaryHeap<Reverse<(u64, u32)>>,
    /// The cones made by the current step, not yet queued.
    fresh: Vec<Cone>,
    /// For each of the tolls' stops, the cheapest root there.
    stop_roots: Vec<Option<u32>>,
    /// Over all searches of this thread.
    steps: u64,
}

thread_local! {
    // Kept so that a short query on a large level costs no more than on a small one.
    static BUFFERS: RefCell<Buffers> = RefCell::default();
}

/// A count that grows with this thread's work on paths, the same way in every run.
pub(crate) fn steps_taken() -> u64 {
    BUFFERS.with_borrow(|buffers| buffers.steps)
}

impl End {
    /// Sorted.
    fn cells(&self, mesh: &CellMesh) -> Vec<u32> {
        let mut cells: Vec<u32> = self.triangles.iter().map(|&at| mesh.cell_of(at)).collect();
        cells.sort_unstable();
        cells.dedup();
        cells
    }
}

/// What a search knows besides the mesh.
#[derive(Clone, Copy)]
pub(super) enum Aid<'a> {
    None,
    Landmarks(&'a Landmarks),
    Tolls(&'a Tolls<'a>),
}

impl Buffers {
    fn restart(&mut self, start: Vec2, stops: usize) {
        self.roots.restart(start);
        self.cones.clear();
        self.queue.clear();
        self.fresh.clear();
        self.stop_roots.clear();
        self.stop_roots.resize(stops, None);
    }
}

/// The start, the corners and the goal of a shortest path, or with tolls of a cheap one.
pub(super) fn best_path(mesh: &CellMesh, start: &End, goal: &End, aid: Aid) -> Option<Vec<Vec2>> {
    let (landmarks, tolls) = match aid {
        Aid::None => (None, None),
        Aid::Landmarks(landmarks) => (Some(landmarks), None),
        Aid::Tolls(tolls) => (None, Some(tolls)),
    };
    let [start_cells, goal_cells] = [start, goal].map(|end| end.cells(mesh));
    if tolls.is_none() && (start_cells.iter()).any(|cell| goal_cells.binary_search(cell).is_ok()) {
        return Some(vec![start.point, goal.point]);
    }
    let mut goal_ranks = mesh.ranks_at(goal.point, &goal.triangles);
    if let Some(tolls) = tolls.filter(|_| !goal_ranks.is_empty()) {
        goal_ranks.extend(tolls.ranks(mesh));
        goal_ranks.sort_unstable();
    }
    let bounds = landmarks.and_then(|landmarks| landmarks.toward(goal.point, &goal_cells, mesh));
    BUFFERS.with_borrow_mut(|buffers| {
        buffers.restart(start.point, tolls.map_or(0, Tolls::stop_count));
        let mut search = Search {
            mesh,
            tolls,
            bounds: bounds.as_ref(),
            survey: None,
            goal: goal.point,
            goal_cells: &goal_cells,
            goal_ranks: &goal_ranks,
            buffers,
            shortest: tolls.map_or(f64::INFINITY, |tolls| tolls.most),
            last_root: None,
        };
        search.run(start_cells);
        search
            .last_root
            .map(|root| buffers.roots.path(root, goal.point))
    })
}

struct Search<'a> {
    mesh: &'a CellMesh,
    tolls: Option<&'a Tolls<'a>>,
    bounds: Option<&'a Bounds<'a>>,
    /// In a search without a goal, hears of each corner that is seen.
    survey: Option<&'a mut dyn FnMut(Vec2, f64)>,
    goal: Vec2,
    goal_cells: &'a [u32],
    goal_ranks: &'a [u32],
    buffers: &'a mut Buffers,
    /// The length and the last corner of the best path so far.
    shortest: f64,
    last_root: Option<u32>,
}

/// Whether a portal may lead anywhere but a dead end. A goal on new ground has no ranks.
#[inline]
fn is_worthwhile(portal: &Portal, goal_ranks: &[u32], mesh: &CellMesh) -> bool {
    let beyond = portal.goals_beyond;
    beyond.holds_any(goal_ranks) || beyond.holds_any(mesh.reopened_ranks()) || goal_ranks.is_empty()
}

impl<'a> Search<'a> {
    fn run(&mut self, start_cells: Vec<u32>) {
        for cell in start_cells {
            self.leave(Roots::START, cell);
        }
        loop {
            self.queue_fresh_cones();
            let Some(Reverse((estimate, index))) = self.buffers.queue.pop() else {
                return;
            };
            if f64::from_bits(estimate) > self.shortest * TIE {
                return;
            }
            let cone = self.buffers.cones[index as usize];
            if self.buffers.roots.get(cone.root).superseded {
                continue;
            }
            if !self.visit_if_stop(cone) {
                self.advance(cone);
            }
            // Without a choice to make, the queue is not worth its cost.
            while let [only] = self.buffers.fresh[..] {
                self.buffers.fresh.clear();
                self.advance(only);
            }
        }
    }

    fn queue_fresh_cones(&mut self) {
        let Buffers {
            roots,
            cones,
            queue,
            fresh,
            ..
        } = &mut *self.buffers;
        let least_cost = self.tolls.map_or(1.0, |tolls| tolls.least_cost);
        for cone in fresh.drain(..) {
            let root = roots.get(cone.root);
            let portal = self.mesh.portal(cone.portal);
            if self.tolls.is_some()
                && root.turns_back(cone.right.through)
                && root.turns_back(cone.left.through)
            {
                continue;
            }
            let goal = if self.survey.is_some() {
                root.point
            } else {
                self.goal
            };
            let mut rest = least_cost * cone.estimate(root.point, portal, goal);
            if self.survey.is_some() {
                // There and back.
                rest /= 2.0;
            } else if let Some(bounds) = self.bounds {
                let ends = [bounds.at(portal.right), bounds.at(portal.left)];
                rest = rest.max(cone.estimate_from_ends(root.point, portal, ends));
            }
            let estimate = root.distance + rest;
            queue.push(Reverse((estimate.to_bits(), cones.len() as u32)));
            cones.push(cone);
        }
    }

    /// The other portals of the cell that `back` leaves, less those that lead to a dead end.
    #[inline]
    fn exits(&self, back: u32) -> impl Iterator<Item = (u32, &'a Portal)> + use<'a> {
        let (mesh, goal_ranks) = (self.mesh, self.goal_ranks);
        let mut next = mesh.portal(back).next;
        std::iter::from_fn(
            #[inline(always)]
            move || {
                while next != back {
                    let (index, portal) = (next, mesh.portal(next));
                    next = portal.next;
                    if is_worthwhile(portal, goal_ranks, mesh) {
                        return Some((index, portal));
                    }
                }
                None
            },
        )
    }

    fn cell_beyond(&self, portal: &Portal) -> u32 {
        self.mesh.portal(portal.twin).cell
    }

    fn holds_goal(&self, cell: u32) -> bool {
        self.goal_cells.binary_search(&cell).is_ok()
    }

    fn see_whole_cell(&mut self, root: u32, cell: u32) {
        if self.survey.is_some() {
            self.report_corners(root, cell, |_| true);
        }
        if self.holds_goal(cell) {
            self.arrive(root);
        }
        for &stop in self.tolls.map_or(&[][..], |tolls| tolls.stops_in(cell)) {
            self.reach_stop(root, stop);
        }
    }

    /// Notes that `root` sees the goal.
    fn arrive(&mut self, root: u32) {
        let length = self.cost_via(root, self.goal);
        let is_preferred = |rival: u32| {
            length <= self.shortest * TIE && self.buffers.roots.prefers(root, rival, self.goal)
        };
        if length * TIE < self.shortest || self.last_root.is_some_and(is_preferred) {
            self.shortest = length.min(self.shortest);
            self.last_root = Some(root);
        }
    }

    /// Looks all round a cell from a root in it that is no corner.
    fn leave(&mut self, root: u32, cell: u32) {
        let (mesh, start) = (self.mesh, self.buffers.roots.get(root).point);
        self.see_whole_cell(root, cell);
        for index in mesh.portals_of(cell) {
            let portal = mesh.portal(index);
            // A start on the portal itself is also in the cell beyond.
            if is_worthwhile(portal, self.goal_ranks, mesh)
                && orient(portal.right, portal.left, start) > 0.0
            {
                self.buffers.fresh.push(Cone {
                    root,
                    portal: index,
                    right: Ray::new(start, portal.right),
                    left: Ray::new(start, portal.left),
                });
            }
        }
    }
}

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
mod queue;
mod roots;
mod spread;
mod survey;
mod tolls;

use std::cell::RefCell;

use bevy_math::Vec2;

use self::cone::{Cone, Ray, larger};
use self::landmarks::Bounds;
pub(super) use self::landmarks::Landmarks;
use self::queue::{Queue, Task};
use self::roots::{Roots, TIE};
pub(super) use self::tolls::{Stop, Tolls};
use super::ground::dead_ends::Ranks;
use super::ground::{CellMesh, Few, Portal};
use crate::predicates::orient;

/// An end of a path, with every triangle that holds it.
pub(super) struct End {
    pub point: Vec2,
    pub triangles: Few<usize>,
}

#[derive(Default)]
struct Buffers {
    roots: Roots,
    queue: Queue,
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
    fn cells(&self, mesh: &CellMesh) -> Few<u32> {
        self.triangles.sorted_map(|at| mesh.cell_of(at))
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
        let all = Few::Many([&goal_ranks[..], &tolls.ranks(mesh)].concat());
        goal_ranks = all.sorted_map(|rank| rank);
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
            destinations: Destinations::new(&goal_ranks, mesh),
            buffers,
            shortest: tolls.map_or(f64::INFINITY, |tolls| tolls.most),
            last_root: None,
        };
        search.run(&start_cells);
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
    destinations: Destinations<'a>,
    buffers: &'a mut Buffers,
    /// The length and the last corner of the best path so far.
    shortest: f64,
    last_root: Option<u32>,
}

/// Where a search has reason to go, by the ranks that tell one dead end from another.
#[derive(Clone, Copy)]
struct Destinations<'a> {
    /// Nearly always there is just one, which is quick to test.
    only: Option<u32>,
    /// Sorted. Empty if the goal is on ground that is newer than the ranks.
    goals: &'a [u32],
    reopened: &'a [u32],
}

impl<'a> Destinations<'a> {
    fn new(goals: &'a [u32], mesh: &'a CellMesh) -> Self {
        let reopened = mesh.reopened_ranks();
        let only = (goals.len() == 1 && reopened.is_empty()).then(|| goals[0]);
        Self {
            only,
            goals,
            reopened,
        }
    }

    /// False if the portal leads only into a dead end without any of them.
    #[inline(always)]
    fn may_be_beyond(&self, portal: &Portal) -> bool {
        let beyond = portal.goals_beyond;
        match self.only {
            Some(rank) => beyond.holds(rank),
            None => self.any_is_in(beyond),
        }
    }

    #[inline(never)]
    fn any_is_in(&self, ranks: Ranks) -> bool {
        self.goals.is_empty() || ranks.holds_any(self.goals) || ranks.holds_any(self.reopened)
    }
}

/// The other portals of a cell than the one that leads `back`, less those into dead ends.
struct Exits<'a> {
    mesh: &'a CellMesh,
    destinations: Destinations<'a>,
    next: u32,
    back: u32,
}

impl<'a> Iterator for Exits<'a> {
    type Item = (u32, &'a Portal);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        while self.next != self.back {
            let (index, portal) = (self.next, self.mesh.portal(self.next));
            self.next = portal.next;
            if self.destinations.may_be_beyond(portal) {
                return Some((index, portal));
            }
        }
        None
    }
}

impl<'a> Search<'a> {
    fn run(&mut self, start_cells: &[u32]) {
        for &cell in start_cells {
            self.leave(Roots::START, cell);
        }
        loop {
            self.queue_fresh_cones();
            let Some(task) = self.buffers.queue.pop(self.shortest * TIE) else {
                return;
            };
            if self.buffers.roots.get(task.root()).superseded {
                continue;
            }
            match task {
                Task::Cross(cone) => self.advance(cone),
                Task::Turn {
                    root,
                    entrance,
                    heading,
                } => self.turn(root, entrance, heading),
                Task::Stop { root, stop } => self.visit_stop(root, stop),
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
            queue,
            fresh,
            ..
        } = &mut *self.buffers;
        let least_cost = self.tolls.map_or(1.0, |tolls| tolls.least_cost);
        for cone in &*fresh {
            let root = roots.get(cone.root);
            let portal = self.mesh.portal(cone.portal);
            if self.tolls.is_some()
                && root.turns_back(cone.right.through)
                && root.turns_back(cone.left.through)
            {
                continue;
            }
            let window = cone.window(root.point, portal);
            let mut rest = match self.survey {
                // There and back.
                Some(_) => window.way_to(root.point) / 2.0,
                None => least_cost * window.way_to(self.goal),
            };
            if let Some(bounds) = self.bounds {
                let ends = [bounds.at(portal.right), bounds.at(portal.left)];
                rest = larger(rest, window.way_by_ends(ends));
            }
            queue.push(root.distance + larger(rest, 0.0), Task::Cross(*cone));
        }
        fresh.clear();
    }

    /// No way from this corner to the goal costs less.
    #[inline]
    fn least_rest_from(&self, corner: Vec2) -> f64 {
        let straight = corner.as_dvec2().distance(self.goal.as_dvec2());
        match (self.tolls, self.bounds) {
            _ if self.survey.is_some() => 0.0,
            (Some(tolls), _) => tolls.least_cost * straight,
            (_, Some(bounds)) => larger(straight, bounds.at(corner)),
            _ => straight,
        }
    }

    #[inline]
    fn exits(&self, back: u32) -> Exits<'a> {
        Exits {
            mesh: self.mesh,
            destinations: self.destinations,
            next: self.mesh.portal(back).next,
            back,
        }
    }

    #[inline]
    fn cell_beyond(&self, portal: &Portal) -> u32 {
        self.mesh.portal(portal.twin).cell
    }

    #[inline]
    fn holds_goal(&self, cell: u32) -> bool {
        match self.goal_cells {
            &[only] => only == cell,
            cells => cells.binary_search(&cell).is_ok(),
        }
    }

    #[inline]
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
            if self.destinations.may_be_beyond(portal)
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

//! The shortest path, by A* over cones of sight: the idea of Cui, Harabor and Grastien's Polyanya.
//!
//! The ground is convex *cells*, joined by *portals*. A shortest path is straight but for turns at
//! corners of walls, so the search follows what can be seen from *roots*: the start, and each
//! corner that a path may turn at. A *cone* is what one root sees through one portal.
//!
//! **A step** takes a cone across the cell behind its portal, and splits it among the portals on
//! the far side. What falls on a wall ends there.
//!
//! ```text
//!                  ###############o
//!                  #        . '   :        one cone goes on here
//!                  o  . '         :
//!             . '  :              o###
//!   root  o        :     cell     ####     this part ends at a wall
//!             ' .  :              o###
//!                  o  ' .         :
//!                  #        ' .   :        and another goes on here
//!                  ###############o
//!                portal        portals
//! ```
//!
//! **A turn** comes where the edge of a cone grazes a corner and leaves some of the cell in shadow.
//! That corner becomes a root, and its cones fill the shadow.
//!
//! ```text
//!                  :        . '
//!                  :  . '                  the root's cone
//!             . '  :
//!   root  o - - - -o- - - - - - - - -
//!          ########|  ' .                  the corner's cone
//!          ########|       ' .
//!          ########|            x goal
//! ```
//!
//! Steps and turns wait in a queue, by the least length that a path through them could have: the
//! way to the root, and a lower bound on the rest. The search ends when the goal has been seen and
//! nothing in the queue could do better.
//!
//! Cones are bounded by rays through input points rather than by computed ends of intervals, so
//! every decision about what is visible is exact. Of paths that are equally short, the choice goes
//! by their corners' positions and not by which was found first, as that depends on how past edits
//! left the cells.

mod cone;
mod exits;
mod landmarks;
mod queue;
mod roots;
mod spread;
mod straight;
mod survey;
mod sweep;
mod tolls;
mod window;

use std::cell::RefCell;

use bevy_math::Vec2;

use self::cone::{Cone, Ray};
use self::exits::Destinations;
use self::landmarks::Bounds;
pub(super) use self::landmarks::Landmarks;
use self::queue::{Queue, Task};
use self::roots::{Roots, TIE};
pub(super) use self::survey::Survey;
use self::sweep::Report;
pub(super) use self::tolls::{Stop, Tolls};
use self::window::{Window, larger};
use super::ground::{CellMesh, Few};
use crate::predicates::orient;

/// A cone goes back to the queue after this many, lest it follow a long corridor the wrong way.
const MOST_STEPS_UNRANKED: usize = 8;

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
    /// Over all the searches that these buffers have served.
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
    let is_in_sight = |&cell: &u32| {
        let line = Ray::new(start.point, goal.point);
        let is_clear = |buffers: &mut Buffers| {
            straight::is_clear(mesh, line, cell, &goal_cells, &mut buffers.steps)
        };
        goal_cells.binary_search(&cell).is_ok() || BUFFERS.with_borrow_mut(is_clear)
    };
    if tolls.is_none() && start_cells.iter().any(is_in_sight) {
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
            report: None,
            goal: goal.point,
            goal_cells: &goal_cells,
            destinations: &Destinations::new(&goal_ranks, mesh),
            buffers,
            shortest: tolls.map_or(f64::INFINITY, |tolls| tolls.most),
            last_root: None,
        };
        search.set_out(&start_cells);
        search.run(u64::MAX);
        search
            .last_root
            .map(|root| buffers.roots.path(root, goal.point))
    })
}

struct Search<'a> {
    mesh: &'a CellMesh,
    tolls: Option<&'a Tolls<'a>>,
    bounds: Option<&'a Bounds<'a>>,
    /// In a sweep, which has no goal, this hears of each corner that is seen.
    report: Option<Report<'a>>,
    goal: Vec2,
    goal_cells: &'a [u32],
    destinations: &'a Destinations<'a>,
    buffers: &'a mut Buffers,
    /// The length, or with tolls the cost, of the best path so far.
    shortest: f64,
    /// That path's last turn.
    last_root: Option<u32>,
}

impl Search<'_> {
    fn set_out(&mut self, start_cells: &[u32]) {
        for &cell in start_cells {
            self.leave(Roots::START, cell);
        }
    }

    /// Goes on to the end, or until the buffers' count of steps has reached `last_step`.
    fn run(&mut self, last_step: u64) {
        // Tolls make lengths no guide, and with landmarks too few cones are outrun to repay the test.
        let drops_outrun_cones = self.tolls.is_none() && self.bounds.is_none();
        while self.buffers.steps < last_step {
            self.queue_fresh_cones();
            let Some(task) = self.buffers.queue.pop(self.shortest * TIE) else {
                return;
            };
            if self.buffers.roots.get(task.root()).superseded {
                continue;
            }
            match task {
                Task::Cross(cone) if drops_outrun_cones && self.is_outrun(&cone) => {}
                Task::Cross(cone) => self.advance(cone),
                Task::Turn { root, entrance } => self.turn(root, entrance),
                Task::Stop { root, stop } => self.visit_stop(root, stop),
            }
            // A cone that did not split goes straight on: ranking it costs about as much as a step.
            for _ in 0..MOST_STEPS_UNRANKED {
                let [only] = self.buffers.fresh[..] else {
                    break;
                };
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
            let window = Window::new(cone, root.point, portal);
            let mut rest = match self.report {
                // A sweep takes the nearest window first. The way there is half of there and back.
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
            _ if self.report.is_some() => 0.0,
            (Some(tolls), _) => tolls.least_cost * straight,
            (_, Some(bounds)) => larger(straight, bounds.at(corner)),
            _ => straight,
        }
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
        if self.report.is_some() {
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

    /// Sends a cone through each portal of a cell from a root in the open: the start, or a stop.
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

//! The shortest path, by A* over cones of sight: the idea of Cui, Harabor and Grastien's Polyanya.
//!
//! A cone is pushed from cell to cell and split among the portals it meets. When it grazes a
//! corner, that corner becomes the root of new cones, which fill its shadow. Cones are bounded by
//! rays through input points rather than by computed ends of intervals, so every decision about
//! what is visible is exact.

mod cone;
mod roots;

use std::cell::RefCell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

use bevy_math::Vec2;

use self::cone::{Cone, Ray};
use self::roots::{Hand, Roots};
use super::cells::{Cells, Portal};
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
}

thread_local! {
    // Kept so that a short query on a large level costs no more than on a small one.
    static BUFFERS: RefCell<Buffers> = RefCell::default();
}

/// The start, the corners and the goal of a shortest path, if there is one.
pub(super) fn shortest_path(cells: &Cells, start: &End, goal: &End) -> Option<Vec<Vec2>> {
    let sorted = |end: &End, key: &dyn Fn(usize) -> u32| {
        let mut keys: Vec<u32> = end
            .triangles
            .iter()
            .map(|&triangle| key(triangle))
            .collect();
        keys.sort_unstable();
        keys.dedup();
        keys
    };
    let start_cells = sorted(start, &|triangle| cells.cell_of(triangle));
    let goal_cells = sorted(goal, &|triangle| cells.cell_of(triangle));
    let goal_ranks = sorted(goal, &|triangle| cells.dead_ends.rank(triangle));
    BUFFERS.with_borrow_mut(|buffers| {
        buffers.roots.restart(start.point, cells.vertex_count);
        buffers.cones.clear();
        buffers.queue.clear();
        buffers.fresh.clear();
        let mut search = Search {
            cells,
            goal: goal.point,
            goal_cells: &goal_cells,
            goal_ranks: &goal_ranks,
            buffers,
            shortest: f64::INFINITY,
            last_root: None,
        };
        for cell in start_cells {
            search.leave_start(cell, start.point);
        }
        search.run();
        search
            .last_root
            .map(|root| buffers.roots.path(root, goal.point))
    })
}

struct Search<'a> {
    cells: &'a Cells,
    goal: Vec2,
    goal_cells: &'a [u32],
    goal_ranks: &'a [u32],
    buffers: &'a mut Buffers,
    /// The length and the last corner of the best path so far.
    shortest: f64,
    last_root: Option<u32>,
}

impl<'a> Search<'a> {
    fn run(&mut self) {
        loop {
            self.queue_fresh_cones();
            let Some(Reverse((estimate, index))) = self.buffers.queue.pop() else {
                return;
            };
            if f64::from_bits(estimate) >= self.shortest {
                return;
            }
            let cone = self.buffers.cones[index as usize];
            if self.buffers.roots.get(cone.root).superseded {
                continue;
            }
            self.advance(cone);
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
        } = &mut *self.buffers;
        for cone in fresh.drain(..) {
            let root = roots.get(cone.root);
            let portal = &self.cells.portals[cone.portal as usize];
            let estimate = root.distance + cone.estimate(root.point, portal, self.goal);
            queue.push(Reverse((estimate.to_bits(), cones.len() as u32)));
            cones.push(cone);
        }
    }

    /// The portals of a cell that do not lead to a dead end, less the one it was entered by.
    fn exits(
        &self,
        cell: u32,
        entrance: Option<u32>,
    ) -> impl Iterator<Item = (u32, &'a Portal)> + use<'a> {
        let (range, goal_ranks) = (self.cells.portals_of(cell), self.goal_ranks);
        let portals = &self.cells.portals[range.start as usize..range.end as usize];
        range.zip(portals).filter(move |&(index, portal)| {
            Some(index) != entrance && portal.goals_beyond.holds_any(goal_ranks)
        })
    }

    fn holds_goal(&self, cell: u32) -> bool {
        self.goal_cells.binary_search(&cell).is_ok()
    }

    /// Notes that `root` sees the goal.
    fn arrive(&mut self, root: u32) {
        let length = self.buffers.roots.distance_via(root, self.goal);
        if length < self.shortest {
            self.shortest = length;
            self.last_root = Some(root);
        }
    }

    fn leave_start(&mut self, cell: u32, start: Vec2) {
        if self.holds_goal(cell) {
            self.arrive(Roots::START);
        }
        for (index, portal) in self.exits(cell, None) {
            // A start on the portal itself is also in the cell beyond.
            if orient(portal.right, portal.left, start) > 0.0 {
                self.buffers.fresh.push(Cone {
                    root: Roots::START,
                    portal: index,
                    right: Ray::new(start, portal.right),
                    left: Ray::new(start, portal.left),
                });
            }
        }
    }

    /// Takes a cone across the cell behind its portal.
    fn advance(&mut self, cone: Cone) {
        let entrance = &self.cells.portals[cone.portal as usize];
        let apex = self.buffers.roots.get(cone.root).point;
        // Whether anything of interest is hidden on that side.
        let (mut right_shadow, mut left_shadow) = (false, false);

        if self.holds_goal(entrance.cell_beyond) {
            right_shadow = cone.right.side(self.goal) < 0.0;
            left_shadow = cone.left.side(self.goal) > 0.0;
            if !right_shadow && !left_shadow {
                return self.arrive(cone.root);
            }
        }
        for (index, exit) in self.exits(entrance.cell_beyond, Some(entrance.twin)) {
            if cone.right.side(exit.left) <= 0.0 {
                right_shadow = true;
            } else if cone.left.side(exit.right) >= 0.0 {
                left_shadow = true;
            } else {
                let cut_on_right = cone.right.side(exit.right) < 0.0;
                let cut_on_left = cone.left.side(exit.left) > 0.0;
                right_shadow |= cut_on_right;
                left_shadow |= cut_on_left;
                self.buffers.fresh.push(Cone {
                    root: cone.root,
                    portal: index,
                    right: if cut_on_right {
                        cone.right
                    } else {
                        Ray::new(apex, exit.right)
                    },
                    left: if cut_on_left {
                        cone.left
                    } else {
                        Ray::new(apex, exit.left)
                    },
                });
            }
        }

        if right_shadow && cone.right.through == entrance.right {
            self.turn(cone.root, entrance, Hand::Right, cone.right);
        }
        if left_shadow && cone.left.through == entrance.left {
            self.turn(cone.root, entrance, Hand::Left, cone.left);
        }
    }

    /// Turns at the end of `entrance` that the ray `heading` grazes, and fills the shadow between
    /// that ray and the wall, going round the corner cell by cell.
    fn turn(&mut self, parent: u32, mut entrance: &'a Portal, hand: Hand, heading: Ray) {
        let corner = heading.through;
        let vertex = entrance.vertices[hand as usize];
        let Some(root) = self.buffers.roots.turn(parent, vertex, corner, hand) else {
            return;
        };
        // Positive on the side that the parent sees for itself.
        let lit = |point: Vec2| match hand {
            Hand::Right => heading.side(point),
            Hand::Left => -heading.side(point),
        };

        let first_cell = entrance.cell_beyond;
        loop {
            let cell = entrance.cell_beyond;
            if self.holds_goal(cell) {
                self.arrive(root);
            }
            let partly_lit = cell == first_cell;
            let mut onward = None;
            for (index, exit) in self.exits(cell, Some(entrance.twin)) {
                let (near, far) = match hand {
                    Hand::Right => (exit.right, exit.left),
                    Hand::Left => (exit.left, exit.right),
                };
                let far_is_lit = partly_lit && lit(far) > 0.0;
                if near == corner {
                    onward = (!far_is_lit).then_some(exit);
                } else if !partly_lit || lit(near) < 0.0 {
                    let inner = Ray::new(corner, near);
                    let outer = if far_is_lit {
                        heading
                    } else {
                        Ray::new(corner, far)
                    };
                    let (right, left) = match hand {
                        Hand::Right => (inner, outer),
                        Hand::Left => (outer, inner),
                    };
                    self.buffers.fresh.push(Cone {
                        root,
                        portal: index,
                        right,
                        left,
                    });
                }
            }
            match onward {
                Some(exit) if exit.cell_beyond != first_cell => entrance = exit,
                _ => return,
            }
        }
    }
}

//! One step of the search: a cone crosses a cell, and turns at the corners that it grazes.

use bevy_math::Vec2;

use super::Search;
use super::cone::{Cone, Edges, Ray};
use super::queue::Task;
use super::roots::Hand;

impl Search<'_> {
    /// Takes a cone across the cell behind its portal.
    pub(super) fn advance(&mut self, cone: Cone) {
        let entrance = self.mesh.portal(cone.portal);
        let apex = self.buffers.roots.get(cone.root).point;
        self.buffers.steps += 1;
        // Whether anything of interest is hidden on that side.
        let (mut right_shadow, mut left_shadow) = (false, false);

        if self.holds_goal(self.cell_beyond(entrance)) {
            right_shadow = cone.right.side(self.goal) < 0.0;
            left_shadow = cone.left.side(self.goal) > 0.0;
            if !right_shadow && !left_shadow {
                self.arrive(cone.root);
                if self.tolls.is_none() {
                    return;
                }
            }
        }
        if self.survey.is_some() {
            let is_seen = |corner| cone.right.side(corner) >= 0.0 && cone.left.side(corner) <= 0.0;
            self.report_corners(cone.root, self.cell_beyond(entrance), is_seen);
        } else if self.tolls.is_some() {
            let [right, left] = self.see_stops(cone, self.cell_beyond(entrance));
            (right_shadow, left_shadow) = (right_shadow || right, left_shadow || left);
        }
        let (edges, mut seen) = (Edges::of(&cone), self.buffers.fresh.len());
        for (index, exit) in self.exits(entrance.twin) {
            // Which way these tests go cannot be predicted, so none of them is a branch.
            let overlap = edges.overlap(exit);
            right_shadow |= overlap.is_all_to_the_right() | overlap.sticks_out_on_the_right();
            left_shadow |= overlap.is_all_to_the_left() | overlap.sticks_out_on_the_left();
            let rights = [Ray::new(apex, exit.right), cone.right];
            let lefts = [Ray::new(apex, exit.left), cone.left];
            self.buffers.fresh.push(Cone {
                root: cone.root,
                portal: index,
                right: rights[usize::from(overlap.sticks_out_on_the_right())],
                left: lefts[usize::from(overlap.sticks_out_on_the_left())],
            });
            seen += usize::from(!(overlap.is_all_to_the_right() | overlap.is_all_to_the_left()));
            self.buffers.fresh.truncate(seen);
        }

        if right_shadow & is_same(cone.right.through, entrance.right) {
            self.reach_corner(cone.root, cone.portal, Hand::Right, cone.right);
        }
        if left_shadow & is_same(cone.left.through, entrance.left) {
            self.reach_corner(cone.root, cone.portal, Hand::Left, cone.left);
        }
    }

    /// Makes a root of the end of `entrance` that the ray `heading` grazes. Most such corners lead
    /// nowhere useful, so the turn itself waits in the queue.
    fn reach_corner(&mut self, parent: u32, entrance: u32, hand: Hand, heading: Ray) {
        let corner = heading.through;
        if let Some(tolls) = self.tolls
            && self
                .buffers
                .roots
                .is_beaten(corner, self.least_cost_via(tolls, parent, corner))
        {
            return;
        }
        let cost = Some(self.cost_via(parent, corner)).filter(|cost| cost.is_finite());
        let Some(root) = cost.and_then(|cost| self.buffers.roots.turn(parent, corner, hand, cost))
        else {
            return;
        };
        let estimate = self.buffers.roots.get(root).distance + self.least_rest_from(corner);
        let turn = Task::Turn {
            root,
            entrance,
            heading,
        };
        self.buffers.queue.push(estimate, turn);
    }

    /// Fills the shadow between the ray `heading` and the wall behind the corner that it grazes,
    /// going round that corner cell by cell.
    pub(super) fn turn(&mut self, root: u32, entrance: u32, heading: Ray) {
        let (corner, hand) = (heading.through, self.buffers.roots.get(root).hand);
        let mut entrance = self.mesh.portal(entrance);
        // Positive on the side that the parent sees for itself.
        let lit = |point: Vec2| match hand {
            Hand::Right => heading.side(point),
            Hand::Left => -heading.side(point),
        };

        let first_cell = self.cell_beyond(entrance);
        loop {
            let cell = self.cell_beyond(entrance);
            self.see_whole_cell(root, cell);
            let partly_lit = cell == first_cell;
            let mut onward = None;
            for (index, exit) in self.exits(entrance.twin) {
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
                Some(exit) if self.cell_beyond(exit) != first_cell => entrance = exit,
                _ => return,
            }
        }
    }
}

/// As `==`, without its branch.
#[inline]
fn is_same(a: Vec2, b: Vec2) -> bool {
    (a.x == b.x) & (a.y == b.y)
}

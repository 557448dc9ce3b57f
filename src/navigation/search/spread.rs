//! One step of the search: a cone crosses a cell, and turns at the corners that it grazes.

use bevy_math::Vec2;

use super::Search;
use super::cone::{Cone, Edges, Ray};
use super::exits::Exits;
use super::queue::Task;
use super::roots::Hand;
use super::window::Window;

impl Search<'_> {
    /// Whether a known way to one end of its portal, and on along the portal, is shorter than the
    /// cone's to every point that it sees there. This is the filter of Xin and Wang (2009).
    pub(super) fn is_outrun(&self, cone: &Cone) -> bool {
        let (roots, portal) = (&self.buffers.roots, self.mesh.portal(cone.portal));
        let root = roots.get(cone.root);
        let [right, left] = Window::new(cone, root.point, portal).delays_allowed();
        roots.is_beaten_along(portal.right, portal.left, root.distance + right)
            || roots.is_beaten_along(portal.left, portal.right, root.distance + left)
    }

    /// Takes a cone across the cell behind its portal.
    pub(super) fn advance(&mut self, cone: Cone) {
        let entrance = self.mesh.portal(cone.portal);
        let apex = self.buffers.roots.get(cone.root).point;
        let exits = Exits::behind(entrance, self.mesh, self.destinations);
        self.buffers.steps += 1;
        // Whether an exit, a stop or the goal lies outside the cone on that side.
        let (mut right_shadow, mut left_shadow) = (false, false);

        if self.holds_goal(exits.cell) {
            right_shadow = cone.right.side(self.goal) < 0.0;
            left_shadow = cone.left.side(self.goal) > 0.0;
            if !right_shadow && !left_shadow {
                self.arrive(cone.root);
                if self.tolls.is_none() {
                    return;
                }
            }
        }
        if self.report.is_some() {
            let is_seen = |corner| cone.right.side(corner) >= 0.0 && cone.left.side(corner) <= 0.0;
            self.report_corners(cone.root, exits.cell, is_seen);
        } else if self.tolls.is_some() {
            let [right, left] = self.see_stops(cone, exits.cell);
            (right_shadow, left_shadow) = (right_shadow || right, left_shadow || left);
        }
        let (edges, mut seen) = (Edges::of(&cone), self.buffers.fresh.len());
        for (index, exit) in exits {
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
            self.reach_corner(cone.root, cone.portal, Hand::Right, entrance.right);
        }
        if left_shadow & is_same(cone.left.through, entrance.left) {
            self.reach_corner(cone.root, cone.portal, Hand::Left, entrance.left);
        }
    }

    /// Makes a root of an end of `entrance` that a cone of `parent` grazes. Most such corners lead
    /// nowhere useful, so the turn itself waits in the queue.
    fn reach_corner(&mut self, parent: u32, entrance: u32, hand: Hand, corner: Vec2) {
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
        self.buffers
            .queue
            .push(estimate, Task::Turn { root, entrance });
    }

    /// Fills the shadow behind a root, from the ray that grazes it to the wall, going round the
    /// corner cell by cell.
    pub(super) fn turn(&mut self, root: u32, entrance: u32) {
        let heading = self.buffers.roots.heading(root);
        let (corner, hand) = (heading.through, self.buffers.roots.get(root).hand);
        // Positive on the side that the parent sees for itself.
        let lit = |point: Vec2| hand.outward(heading.side(point));

        let mut exits = Exits::behind(self.mesh.portal(entrance), self.mesh, self.destinations);
        let first_cell = exits.cell;
        loop {
            let cell = exits.cell;
            self.see_whole_cell(root, cell);
            let partly_lit = cell == first_cell;
            let mut onward = None;
            for (index, exit) in exits {
                let (near, far) = match hand {
                    Hand::Right => (exit.right, exit.left),
                    Hand::Left => (exit.left, exit.right),
                };
                let far_is_lit = partly_lit && lit(far) > 0.0;
                if near == corner {
                    onward = (!far_is_lit).then_some((exit, far));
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
            let Some((exit, far_end)) = onward else {
                return;
            };
            self.buffers.roots.widen_turn(root, far_end);
            exits = Exits::behind(exit, self.mesh, self.destinations);
            if exits.cell == first_cell {
                return;
            }
        }
    }
}

/// As `==`, without its branch.
#[inline]
fn is_same(a: Vec2, b: Vec2) -> bool {
    (a.x == b.x) & (a.y == b.y)
}

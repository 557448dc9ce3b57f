//! One step of the search: a cone crosses a cell, and turns at the corners that it grazes.

use bevy_math::Vec2;

use super::Search;
use super::cone::{Cone, Ray};
use super::roots::Hand;
use crate::navigation::ground::Portal;

impl<'a> Search<'a> {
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
        for (index, exit) in self.exits(entrance.twin) {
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

//! The shortest path from left to right past posts that must stay above or below it.

use std::collections::VecDeque;

use bevy_math::Vec2;

use crate::predicates::orient;

/// A point that the path may touch, but not have on the wrong side. If it is to be both above and
/// below, the path goes through it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Post {
    pub(super) point: Vec2,
    pub(super) is_above: bool,
    pub(super) is_below: bool,
}

impl Post {
    pub(super) fn at(point: Vec2) -> Self {
        Self {
            point,
            is_above: false,
            is_below: false,
        }
    }
}

const BELOW: usize = 0;
const ABOVE: usize = 1;

/// Lee and Preparata's funnel: the path is settled up to the apex, and from there is pulled taut
/// round the posts on either side.
#[derive(Default)]
pub(super) struct Funnel {
    apex: Vec2,
    chains: [VecDeque<Vec2>; 2],
}

impl Funnel {
    /// Adds the path's corners to `bends`, without its ends. The posts are in order along it.
    pub(super) fn add_bends(
        &mut self,
        from: Vec2,
        posts: &[Post],
        to: Vec2,
        bends: &mut Vec<Vec2>,
    ) {
        self.apex = from;
        for post in posts {
            if post.is_above && post.is_below {
                self.go_to(post.point, bends);
            } else {
                self.add(post.point, usize::from(post.is_above), bends);
            }
        }
        self.go_to(to, bends);
        bends.pop();
    }

    fn go_to(&mut self, point: Vec2, bends: &mut Vec<Vec2>) {
        self.add(point, ABOVE, bends);
        bends.extend(self.chains[ABOVE].drain(..));
        self.chains[BELOW].clear();
        self.apex = point;
    }

    fn add(&mut self, point: Vec2, side: usize, bends: &mut Vec<Vec2>) {
        // Positive where `point` is on its own side of the line.
        let clearance = |a: Vec2, b: Vec2| orient(a, b, point) * [-1.0, 1.0][side];
        let own = &mut self.chains[side];
        while let Some(&last) = own.back() {
            let before = own.len().checked_sub(2).map_or(self.apex, |at| own[at]);
            if clearance(before, last) > 0.0 {
                break;
            }
            own.pop_back();
        }
        if own.is_empty() {
            while let Some(&first) = self.chains[1 - side].front()
                && clearance(self.apex, first) < 0.0
            {
                bends.push(first);
                self.apex = first;
                self.chains[1 - side].pop_front();
            }
        }
        self.chains[side].push_back(point);
    }
}

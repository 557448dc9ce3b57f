//! The route for a monotone ring: one that runs one way along an axis and then back, as terrain,
//! most islands and most small shapes do.
//!
//! This is the [sweep](super::sweep) with one stretch. Merging the ring's two sides puts the
//! corners in order, and every convex corner at an end of the chain is an ear.
//!
//! No wall is tested against another, because success is the proof. Counter-clockwise triangles
//! can fill the ring only if it winds round no point clockwise, so its sides do not cross, and
//! they hang together by whole edges, so its sides do not touch.

use bevy_math::Vec2;

use super::ears::Ears;
use super::front::{LOWER, UPPER};
use super::rings::wrap;
use crate::predicates::is_surely_left;
use crate::triangulation::WALL;

#[derive(Clone, Copy, Debug, Default)]
struct Link {
    point: Vec2,
    index: u32,
    /// What lies behind the edge to the link above: a half-edge or a wall.
    behind: u32,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Monotone {
    /// Room for the chain of uncut corners, which starts in the middle and grows both ways.
    links: Vec<Link>,
}

impl Monotone {
    /// Cuts the ring, of three points or more, if it is monotone and does not touch itself. A ring
    /// with a corner too nearly straight to call may be declined.
    pub(super) fn try_cut(&mut self, ring: &[Vec2], ears: &mut Ears) -> bool {
        if let Some(start) = lowest_corner::<0>(ring) {
            self.cut::<0>(ring, start, ears)
        } else if let Some(start) = lowest_corner::<1>(ring) {
            self.cut::<1>(ring, start, ears)
        } else {
            false
        }
    }

    fn cut<const AXIS: usize>(&mut self, ring: &[Vec2], start: usize, ears: &mut Ears) -> bool {
        let count = ring.len();
        let step = |index: usize, by: usize| wrap(index + by, count);
        // The lower side is the one that leaves the start counter-clockwise.
        let (after, before) = (step(start, 1), step(start, count - 1));
        let steps = match is_surely_left(ring[start], ring[after], ring[before]) {
            true => [1, count - 1],
            false => [count - 1, 1],
        };
        if self.links.len() < 2 * count {
            self.links.resize(2 * count, Link::default());
        }
        let link = |index: usize| Link {
            point: ring[index],
            index: index as u32,
            behind: WALL,
        };
        let (triangles, twins) = ears.reset_to(count - 2);
        let mut chain = Chain::<AXIS> {
            links: &mut self.links,
            ends: [count; 2],
            triangles,
            twins: twins.as_flattened_mut(),
            cut: 0,
        };
        chain.links[count] = link(start);

        let [mut lower, mut upper] = steps.map(|by| link(step(start, by)));
        for _ in 1..count {
            if lower.point[AXIS] <= upper.point[AXIS] {
                let next = link(step(lower.index as usize, steps[LOWER]));
                chain.extend::<LOWER>(lower, next.point);
                lower = next;
            } else {
                let next = link(step(upper.index as usize, steps[UPPER]));
                chain.extend::<UPPER>(upper, next.point);
                upper = next;
            }
        }
        chain.cut == count - 2
    }
}

/// The corners that are passed and not cut off, from the lower side's to the upper side's.
struct Chain<'a, const AXIS: usize> {
    links: &'a mut [Link],
    /// The places of the lowest and the highest link.
    ends: [usize; 2],
    triangles: &'a mut [[u32; 3]],
    twins: &'a mut [u32],
    /// The number of ears so far.
    cut: usize,
}

impl<const AXIS: usize> Chain<'_, AXIS> {
    /// Cuts the end on `SIDE` while `new` makes it convex, then appends `new`. The wall goes on
    /// from there to `onward`.
    #[inline(always)]
    fn extend<const SIDE: usize>(&mut self, mut new: Link, onward: Vec2) {
        let inward = |place: usize| if SIDE == LOWER { place + 1 } else { place - 1 };
        let mut behind = WALL;
        while self.ends[LOWER] != self.ends[UPPER] {
            let end = self.ends[SIDE];
            let (tip, next) = (&self.links[end], &self.links[inward(end)]);
            let (upper, lower) = if SIDE == LOWER {
                (next, tip)
            } else {
                (tip, next)
            };
            if !is_surely_left(new.point, upper.point, lower.point)
                || SIDE == UPPER && Self::steps_along(new.point, onward, next.point)
            {
                break;
            }
            self.triangles[self.cut] = [new.index, upper.index, lower.index];
            let first = 3 * self.cut as u32;
            let mut twins = [WALL, lower.behind, WALL];
            twins[2 * (1 - SIDE)] = behind;
            for side in [1, 2 * (1 - SIDE)] {
                // Without a twin this writes to the edge itself, which saves a branch.
                let edge = first + side as u32;
                self.twins[twins[side].min(edge) as usize] = edge;
            }
            self.twins[3 * self.cut..][..3].copy_from_slice(&twins);
            behind = first + 2 * SIDE as u32;
            self.cut += 1;
            self.ends[SIDE] = inward(end);
        }
        if SIDE == LOWER {
            new.behind = behind;
            self.ends[LOWER] -= 1;
        } else {
            self.links[self.ends[UPPER]].behind = behind;
            self.ends[UPPER] += 1;
        }
        self.links[self.ends[SIDE]] = new;
    }

    /// Whether the wall to `onward` would run along a diagonal to `far`, straight across the axis.
    /// That ear is left to the next corner. It happens only on the upper side, which comes second
    /// in a tie.
    #[inline(always)]
    fn steps_along(point: Vec2, onward: Vec2, far: Vec2) -> bool {
        let is_below = |other: Vec2| other[1 - AXIS] < point[1 - AXIS];
        far[AXIS] == point[AXIS] && onward[AXIS] == point[AXIS] && is_below(onward) == is_below(far)
    }
}

/// If the ring rises once and falls once along the axis, the corner where it starts to rise.
#[inline(always)]
fn lowest_corner<const AXIS: usize>(ring: &[Vec2]) -> Option<usize> {
    let count = ring.len();
    let at = |index: usize| *ring.get(index).unwrap_or(&ring[0]);
    // Where the run from `start` ends, unless a wall in it doubles back across the axis. Triangles
    // would fit on both sides of such a slit, so it must be found here.
    let run = |start: usize, goes_on: fn(&f32, &f32) -> bool| {
        let mut here = at(start);
        for index in start..count {
            let next = at(index + 1);
            if !goes_on(&here[AXIS], &next[AXIS]) {
                if here[AXIS] != next[AXIS] {
                    return Some(index);
                }
                let previous = ring[index.checked_sub(1).unwrap_or(count - 1)];
                let is_below = |other: Vec2| other[1 - AXIS] < here[1 - AXIS];
                if previous[AXIS] == here[AXIS] && is_below(previous) == is_below(next) {
                    return None;
                }
            }
            here = next;
        }
        Some(count)
    };
    let peak = run(0, f32::lt)?;
    let dip = run(peak, f32::gt)?;
    let mut end = run(dip, f32::lt)?;
    if at(peak)[AXIS] == ring[0][AXIS] {
        // The ring began on its way down.
        end = run(end, f32::gt)?;
    }
    if end < count {
        return None;
    }
    if dip < count {
        return Some(dip);
    }
    (0..peak).find(|&index| at(index + 1)[AXIS] != ring[0][AXIS])
}

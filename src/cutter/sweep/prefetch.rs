//! Reading ahead, for an outline or a sweep line too large for the cache.
//!
//! There, each event waits for several reads from all over memory, one after another. Making the
//! same reads for a batch of events first, level by level, lets the waits overlap.

use std::hint::black_box;

use bevy_math::Vec2;

use super::{ARRIVED, BORDER, LOWER, Side, Sweep, UPPER};
use crate::cutter::rings::Corner;

/// The number of events to read ahead for.
pub(super) const BATCH: usize = 32;

/// This many stretches, with their chains, fill a megabyte.
const MOST_STRETCHES_IN_CACHE: usize = 8192;

/// These fill two megabytes.
const MOST_CORNERS_IN_CACHE: usize = 1 << 17;

/// The processor itself reads ahead along the walls of this many stretches.
const MOST_STRETCHES_FOLLOWED: usize = 16;

impl Sweep {
    /// Changes nothing.
    #[inline]
    pub(super) fn prefetch(&self, first_rank: usize) {
        let stretches = self.stretches.len();
        if stretches <= MOST_STRETCHES_FOLLOWED || first_rank + BATCH > self.order.len() {
            return;
        }
        if stretches > MOST_STRETCHES_IN_CACHE {
            black_box(self.read_ahead(first_rank));
        } else if self.order.len() > MOST_CORNERS_IN_CACHE {
            black_box(self.read_next_corners(first_rank));
        }
    }

    /// Reads the corners on either side of each event's, and returns a digest of them.
    #[inline(never)]
    fn read_next_corners(&self, first_rank: usize) -> u32 {
        let peek = |index: usize| self.rings.corners.get(index).map_or(0, |c| c.links[0]);
        let events = (first_rank..first_rank + BATCH).map(|rank| self.order.corner(rank));
        events.fold(0, |digest, at| {
            digest ^ peek(at + 1) ^ peek(at.wrapping_sub(1))
        })
    }

    /// Returns a digest of what it read, so that the reads are not optimised away.
    #[inline(never)]
    fn read_ahead(&self, first_rank: usize) -> u32 {
        let corners: [_; BATCH] =
            std::array::from_fn(|step| self.rings.corners[self.order.corner(first_rank + step)]);
        let mut stretches = [BORDER; 2 * BATCH];
        let mut count = 0;
        let mut digest = 0;
        for link in corners.iter().flat_map(|corner| corner.links) {
            let arrived = link & ARRIVED != 0;
            stretches[count] = Side::from_link(link).stretch;
            count += usize::from(arrived);
            digest ^= self.rings.corners[if arrived { 0 } else { link as usize }].links[0];
        }
        count += self.guess_tips(&corners, &mut stretches[count..]);

        let stretches = &stretches[..count];
        for &stretch in stretches {
            digest ^= self.edge(Side::of(stretch, LOWER)).target ^ self.line.beside(stretch, LOWER);
        }
        for &stretch in stretches {
            for side in [LOWER, UPPER] {
                let beside = self.line.beside(stretch, side);
                digest ^=
                    self.edge(Side::of(beside, 1 - side)).target ^ self.line.beside(beside, side);
            }
            digest ^= self.line.peek_at_leaf(stretch);
            digest ^= self.front.peek(self.stretches[stretch as usize].chain);
        }
        digest
    }

    /// Writes the stretch that is likely below each of the tips that point left, and counts them.
    fn guess_tips(&self, corners: &[Corner; BATCH], found: &mut [u32]) -> usize {
        let (mut tips, mut count) = ([Vec2::ZERO; BATCH], 0);
        for corner in corners {
            tips[count] = corner.point;
            count += usize::from((corner.links[0] | corner.links[1]) & ARRIVED == 0);
        }
        self.line
            .last_passing_each(&mut found[..count], |tip, stretch| {
                let edge = self.edge(Side::of(stretch, LOWER));
                (edge.right - edge.left).perp_dot(tips[tip] - edge.left) >= 0.0
            });
        count
    }
}

//! The corners in the order that the sweep meets them: by x, then by y.

use std::ops::Range;

use bevy_math::DVec2;

use super::rings::Rings;
use crate::predicates::sort_key;

/// Up to here a comparison sort beats dealing into buckets.
const MOST_FOR_PLAIN_SORT: usize = 48;
/// Larger buckets get a sort of their own, which bounds the closing insertion sort.
const MOST_FOR_INSERTION: u32 = 12;

/// Each key packs, from the top: x exactly, y roughly, and the corner's index.
#[derive(Clone, Debug, Default)]
pub(super) struct Order {
    keys: Vec<u64>,
    unsorted: Vec<u64>,
    buckets: Vec<u32>,
    bucket_ends: Vec<u32>,
    crowded: Vec<Range<u32>>,
    index_mask: u64,
}

impl Order {
    pub(super) fn sort(&mut self, rings: &Rings) {
        let index_bits = usize::BITS - rings.corners.len().leading_zeros();
        self.index_mask = (1 << index_bits) - 1;
        let count: usize = rings.linked.iter().map(|run| run.len()).sum();
        let min = rings.bounds.min.as_dvec2();
        let size = rings.bounds.max.as_dvec2() - min;
        let buckets = count.saturating_sub(1) as f64;
        let scale = DVec2::new(buckets, f64::from(u32::MAX - 1)) / size;

        self.unsorted.resize(count, 0);
        self.buckets.resize(count, 0);
        let (mut keys, mut buckets) = (&mut self.unsorted[..], &mut self.buckets[..]);
        let y_mask = !self.index_mask;
        for run in &rings.linked {
            let corners = &rings.corners[run.clone()];
            let (run_keys, run_buckets);
            (run_keys, keys) = keys.split_at_mut(corners.len());
            (run_buckets, buckets) = buckets.split_at_mut(corners.len());
            for (at, corner) in corners.iter().enumerate() {
                let scaled = (corner.point.as_dvec2() - min) * scale;
                let x = u64::from(sort_key(corner.point.x));
                let rough_y = u64::from(nearest(scaled.y)) & y_mask;
                run_keys[at] = x << 32 | rough_y | (run.start + at) as u64;
                run_buckets[at] = nearest(scaled.x);
            }
        }

        self.keys.resize(count, 0);
        if self.merge_two_chains() {
            return;
        }
        if count <= MOST_FOR_PLAIN_SORT {
            self.keys.copy_from_slice(&self.unsorted);
            self.keys.sort_unstable();
        } else {
            self.sort_by_buckets();
        }
    }

    /// Sorts in one pass if the keys, read as a ring, rise once and fall once, as terrain's do.
    /// Otherwise it soon gives up.
    fn merge_two_chains(&mut self) -> bool {
        let count = self.unsorted.len();
        // Ties are broken later, so the index must not count.
        let rough = |at: usize| self.unsorted[at] | self.index_mask;
        let run = |start: usize, order: fn(&u64, &u64) -> bool| {
            let steps = (start + 1..count).take_while(|&at| order(&rough(at - 1), &rough(at)));
            start + steps.count()
        };
        // The lowest key is the first, or where the keys first stop falling.
        let Some(last) = count.checked_sub(1) else {
            return true;
        };
        let dip = run(run(0, u64::le), u64::ge);
        let mut up = if rough(0) < rough(dip) { 0 } else { dip };
        let mut down = up.checked_sub(1).unwrap_or(last);
        let mut previous = 0;
        for key in &mut self.keys {
            if rough(up) <= rough(down) {
                (*key, up) = (self.unsorted[up], if up == last { 0 } else { up + 1 });
            } else {
                (*key, down) = (self.unsorted[down], down.checked_sub(1).unwrap_or(last));
            }
            if *key | self.index_mask < previous {
                return false;
            }
            previous = *key;
        }
        true
    }

    fn sort_by_buckets(&mut self) {
        let count = self.unsorted.len();
        self.bucket_ends.clear();
        self.bucket_ends.resize(count, 0);
        let ends = &mut self.bucket_ends[..];
        for &bucket in &self.buckets {
            ends[bucket as usize] += 1;
        }
        self.crowded.clear();
        let mut total = 0;
        for end in ends.iter_mut() {
            let size = std::mem::replace(end, total);
            if size > MOST_FOR_INSERTION {
                self.crowded.push(total..total + size);
            }
            total += size;
        }
        let keys = &mut self.keys[..];
        for (&key, &bucket) in self.unsorted.iter().zip(&self.buckets) {
            let end = &mut ends[bucket as usize];
            keys[*end as usize] = key;
            *end += 1;
        }

        for bucket in &self.crowded {
            keys[bucket.start as usize..bucket.end as usize].sort_unstable();
        }
        insertion_sort(keys);
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.keys.len()
    }

    /// The corner at this rank.
    #[inline]
    pub(super) fn corner(&self, rank: usize) -> usize {
        (self.keys[rank] & self.index_mask) as usize
    }

    /// Whether the keys cannot tell the corner at `rank` from the next.
    #[inline]
    pub(super) fn is_tied(&self, rank: usize) -> bool {
        let next = self.keys.get(rank + 1);
        next.is_some_and(|next| next ^ self.keys[rank] <= self.index_mask)
    }

    /// Puts the run of tied corners from `rank` in exact order, and returns where it ends.
    #[inline]
    pub(super) fn break_ties(&mut self, rank: usize, rings: &Rings) -> usize {
        let mut end = rank + 1;
        while self.is_tied(end - 1) {
            end += 1;
        }
        let mask = self.index_mask;
        let y = |key: u64| sort_key(rings.corners[(key & mask) as usize].point.y);
        match &mut self.keys[rank..end] {
            // Large tile maps are full of such pairs, and a call to sort costs more than this.
            [a, b] if (y(*a), *a) > (y(*b), *b) => std::mem::swap(a, b),
            [_, _] => {}
            run => run.sort_unstable_by_key(|&key| (y(key), key)),
        }
        end
    }
}

/// Rounds a number in the range of `u32` by pushing its fraction out of the mantissa. A cast,
/// which must saturate, is several times slower.
#[inline]
fn nearest(value: f64) -> u32 {
    (value + (1_u64 << 52) as f64).to_bits() as u32
}

fn insertion_sort(keys: &mut [u64]) {
    for next in 1..keys.len() {
        let key = keys[next];
        if key < keys[next - 1] {
            let mut at = next;
            while at > 0 && key < keys[at - 1] {
                keys[at] = keys[at - 1];
                at -= 1;
            }
            keys[at] = key;
        }
    }
}

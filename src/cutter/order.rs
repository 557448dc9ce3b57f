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
        if count <= MOST_FOR_PLAIN_SORT {
            self.keys.copy_from_slice(&self.unsorted);
            self.keys.sort_unstable();
        } else {
            self.sort_by_buckets();
        }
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
        // Finding every place before moving any key keeps reads from waiting on scattered writes.
        for bucket in &mut self.buckets {
            let end = &mut ends[*bucket as usize];
            (*bucket, *end) = (*end, *end + 1);
        }
        for (&key, &place) in self.unsorted.iter().zip(&self.buckets) {
            keys[place as usize] = key;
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

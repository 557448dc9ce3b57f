//! The corners in the order that the sweep meets them: by x, then by y.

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
    unsorted: Vec<(u64, u32)>,
    bucket_ends: Vec<u32>,
    index_mask: u64,
}

impl Order {
    pub(super) fn sort(&mut self, rings: &Rings) {
        let index_bits = usize::BITS - rings.corners.len().leading_zeros();
        self.index_mask = (1 << index_bits) - 1;
        let count: usize = rings.linked.iter().map(|run| run.len()).sum();
        let min = rings.bounds.min.as_dvec2();
        let size = rings.bounds.max.as_dvec2() - min;
        let y_scale = f64::from(u32::MAX) / size.y;
        let x_scale = count.saturating_sub(1) as f64 / size.x;

        self.unsorted.clear();
        self.unsorted.reserve_exact(count);
        for run in &rings.linked {
            let corners = run.clone().zip(&rings.corners[run.clone()]);
            self.unsorted.extend(corners.map(|(index, corner)| {
                let offset = corner.point.as_dvec2() - min;
                let rough_y = u64::from((offset.y * y_scale) as u32) & !self.index_mask;
                let key = u64::from(sort_key(corner.point.x)) << 32 | rough_y | index as u64;
                (key, (offset.x * x_scale) as u32)
            }));
        }

        if count <= MOST_FOR_PLAIN_SORT {
            self.keys.clear();
            self.keys.extend(self.unsorted.iter().map(|&(key, _)| key));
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
        for &(_, bucket) in &self.unsorted {
            ends[bucket as usize] += 1;
        }
        let (mut total, mut largest) = (0, 0);
        for end in ends.iter_mut() {
            largest = largest.max(*end);
            total += std::mem::replace(end, total);
        }
        self.keys.resize(count, 0);
        let keys = &mut self.keys[..];
        for &(key, bucket) in &self.unsorted {
            let end = &mut ends[bucket as usize];
            keys[*end as usize] = key;
            *end += 1;
        }

        if largest > MOST_FOR_INSERTION {
            let mut start = 0;
            for &end in ends.iter() {
                if end - start > MOST_FOR_INSERTION {
                    keys[start as usize..end as usize].sort_unstable();
                }
                start = end;
            }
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
    pub(super) fn break_ties(&mut self, rank: usize, rings: &Rings) -> usize {
        let mut end = rank + 1;
        while self.is_tied(end - 1) {
            end += 1;
        }
        let mask = self.index_mask;
        let y = |key: u64| sort_key(rings.corners[(key & mask) as usize].point.y);
        self.keys[rank..end].sort_unstable_by_key(|&key| (y(key), key));
        end
    }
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

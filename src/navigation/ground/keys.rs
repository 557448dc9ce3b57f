//! Maps and sets whose keys are a few numbers.

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasherDefault, Hash, Hasher};

use bevy_math::Vec2;

use crate::predicates::sort_key;

pub(crate) type Map<K, V> = HashMap<K, V, BuildHasherDefault<NumberHasher>>;
pub(crate) type Set<K> = HashSet<K, BuildHasherDefault<NumberHasher>>;

/// One multiplication for each number, and the same in every run.
#[derive(Default)]
pub(crate) struct NumberHasher(u64);

impl Hasher for NumberHasher {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        for chunk in bytes.chunks(8) {
            let mut word = [0; 8];
            word[..chunk.len()].copy_from_slice(chunk);
            let product = u128::from(self.0 ^ u64::from_le_bytes(word)) * 0x9e37_79b9_7f4a_7c15;
            self.0 = (product >> 64) as u64 ^ product as u64;
        }
    }

    #[inline]
    fn finish(&self) -> u64 {
        self.0
    }
}

/// Equal for equal points, and sorts by x and then by y.
#[inline]
pub(crate) fn point_key(point: Vec2) -> u64 {
    u64::from(sort_key(point.x)) << 32 | u64::from(sort_key(point.y))
}

/// Equal for equal points, and quicker than [`point_key`] where no order is needed.
#[inline]
pub(crate) fn point_bits(point: Vec2) -> u64 {
    // Adding zero makes a negative zero positive.
    u64::from((point.y + 0.0).to_bits()) << 32 | u64::from((point.x + 0.0).to_bits())
}

/// Takes out of both lists what they share, as often as they share it.
pub(super) fn cancel<T: Copy, K: Hash + Eq>(a: &mut Vec<T>, b: &mut Vec<T>, key: impl Fn(&T) -> K) {
    // After an edit of a long ring, this settles nearly all.
    let same = |(a, b): &(&T, &T)| key(a) == key(b);
    let at_start = a.iter().zip(b.iter()).take_while(same).count();
    a.drain(..at_start);
    b.drain(..at_start);
    let at_end = a.iter().rev().zip(b.iter().rev()).take_while(same).count();
    a.truncate(a.len() - at_end);
    b.truncate(b.len() - at_end);

    // For each key, how often it is in `a` and not in `b`.
    let mut surplus: Map<K, usize> = Map::with_capacity_and_hasher(a.len(), <_>::default());
    for item in a.iter() {
        *surplus.entry(key(item)).or_default() += 1;
    }
    let mut take = |item: &T| {
        let count = surplus.get_mut(&key(item)).filter(|count| **count > 0);
        count.map(|count| *count -= 1).is_some()
    };
    b.retain(|item| !take(item));
    a.retain(take);
}

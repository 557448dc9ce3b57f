//! A small cache that forgets what was used longest ago.

use std::sync::{Arc, Mutex, PoisonError};

/// Its lock is held only to find a slot, so slow work in one slot holds up no other.
pub(crate) struct Recent<K, V, const KEPT: usize>(Mutex<Vec<(K, Arc<V>)>>);

impl<K, V, const KEPT: usize> Default for Recent<K, V, KEPT> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: PartialEq, V: Default, const KEPT: usize> Recent<K, V, KEPT> {
    pub fn slot_for(&self, key: K) -> Arc<V> {
        let mut slots = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let known = slots.iter().position(|(known, _)| *known == key);
        let slot = known.map(|index| slots.remove(index).1).unwrap_or_default();
        if slots.len() == KEPT {
            slots.remove(0);
        }
        slots.push((key, slot.clone()));
        slot
    }
}

//! Numbered slots in chunks, so that a clone shares every chunk that neither side writes to.

use std::ops::{Index, IndexMut};
use std::sync::Arc;

/// A larger chunk makes the first write to it dearer, and a smaller one the clone.
const CHUNK: usize = 512;

#[derive(Clone, Default)]
pub(super) struct Pool<T> {
    chunks: Vec<Arc<[T]>>,
    slot_count: usize,
    free: Vec<u32>,
}

impl<T: Copy> Pool<T> {
    pub fn new(items: &[T]) -> Self {
        Self {
            chunks: items.chunks(CHUNK).map(Arc::from).collect(),
            slot_count: items.len(),
            free: Vec::new(),
        }
    }

    /// The number of slots, free ones included.
    pub fn slot_count(&self) -> usize {
        self.slot_count
    }

    pub fn len(&self) -> usize {
        self.slot_count - self.free.len()
    }

    pub fn add(&mut self, item: T) -> u32 {
        let slot = self.free.pop().unwrap_or_else(|| {
            let (chunk, used) = (self.slot_count / CHUNK, self.slot_count % CHUNK);
            if chunk == self.chunks.len() {
                self.chunks.push(Arc::new([]));
            }
            if self.chunks[chunk].len() == used {
                let room = std::iter::repeat_n(item, used.max(32).min(CHUNK - used));
                self.chunks[chunk] = self.chunks[chunk].iter().copied().chain(room).collect();
            }
            self.slot_count += 1;
            self.slot_count as u32 - 1
        });
        self[slot] = item;
        slot
    }

    /// The slot keeps its value until it is used again.
    pub fn release(&mut self, slot: u32) {
        self.free.push(slot);
    }
}

impl<T> Index<u32> for Pool<T> {
    type Output = T;

    #[inline]
    fn index(&self, slot: u32) -> &T {
        &self.chunks[slot as usize / CHUNK][slot as usize % CHUNK]
    }
}

impl<T: Copy> IndexMut<u32> for Pool<T> {
    #[inline]
    fn index_mut(&mut self, slot: u32) -> &mut T {
        &mut Arc::make_mut(&mut self.chunks[slot as usize / CHUNK])[slot as usize % CHUNK]
    }
}

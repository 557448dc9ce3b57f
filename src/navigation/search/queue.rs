//! What a search has still to do, the most promising first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::cone::{Cone, Ray};

#[derive(Clone, Copy)]
pub(super) enum Task {
    /// Take a cone across the cell behind its portal.
    Cross(Cone),
    /// Fill the shadow of `root`, the end of the portal `entrance` that the ray `heading` grazes.
    Turn {
        root: u32,
        entrance: u32,
        heading: Ray,
    },
    /// Price the leg from `root` to one of the tolls' stops, or look on from there.
    Stop { root: u32, stop: u32 },
}

impl Task {
    pub fn root(&self) -> u32 {
        match *self {
            Self::Cross(Cone { root, .. }) | Self::Turn { root, .. } | Self::Stop { root, .. } => {
                root
            }
        }
    }
}

/// The high half of an estimate's bits, which sort as it does, over the number of a task. Dropping
/// the low half rounds the estimate down, so it is still a lower bound.
type Key = u64;
const TASK_BITS: Key = u32::MAX as Key;

#[derive(Default)]
pub(super) struct Queue {
    tasks: Vec<Task>,
    heap: BinaryHeap<Reverse<Key>>,
    /// The best key since the last `pop`. It is often the next to go, so it is kept off the heap.
    newcomer: Option<Key>,
}

impl Queue {
    pub fn clear(&mut self) {
        self.tasks.clear();
        self.heap.clear();
        self.newcomer = None;
    }

    /// No path that the task leads to may be shorter than `estimate`, which is not negative.
    #[inline(always)]
    pub fn push(&mut self, estimate: f64, task: Task) {
        let key = estimate.to_bits() & !TASK_BITS | self.tasks.len() as Key;
        self.tasks.push(task);
        self.newcomer = Some(self.newcomer.map_or(key, |other| {
            self.heap.push(Reverse(key.max(other)));
            key.min(other)
        }));
    }

    /// The task with the least estimate, unless that is above `limit`.
    #[inline]
    pub fn pop(&mut self, limit: f64) -> Option<Task> {
        let key = match self.newcomer.take() {
            None => self.heap.pop()?.0,
            Some(key) => match self.heap.peek_mut().filter(|top| top.0 < key) {
                Some(mut top) => std::mem::replace(&mut top.0, key),
                None => key,
            },
        };
        (f64::from_bits(key & !TASK_BITS) <= limit).then(|| self.tasks[(key & TASK_BITS) as usize])
    }
}

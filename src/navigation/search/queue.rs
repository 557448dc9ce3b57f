//! What a search has still to do, the most promising first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::cone::Cone;

#[derive(Clone, Copy)]
pub(super) enum Task {
    /// Take a cone across the cell behind its portal.
    Cross(Cone),
    /// Fill the shadow behind `root`, which is an end of the portal `entrance`.
    Turn { root: u32, entrance: u32 },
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

/// The bits of an estimate, which sort as it does, over the place of a task.
type Key = u128;

#[derive(Default)]
pub(super) struct Queue {
    tasks: Vec<Task>,
    /// The places of tasks that are done.
    free: Vec<u32>,
    heap: BinaryHeap<Reverse<Key>>,
    /// The best key since the last `pop`. It is often the next to go, so it is kept off the heap.
    newcomer: Option<Key>,
}

impl Queue {
    pub fn clear(&mut self) {
        self.tasks.clear();
        self.free.clear();
        self.heap.clear();
        self.newcomer = None;
    }

    /// No path that the task leads to may be shorter than `estimate`, which is not negative.
    #[inline(always)]
    pub fn push(&mut self, estimate: f64, task: Task) {
        let place = self.free.pop().unwrap_or(self.tasks.len() as u32);
        match self.tasks.get_mut(place as usize) {
            Some(done) => *done = task,
            None => self.tasks.push(task),
        }
        let key = Key::from(estimate.to_bits()) << 64 | Key::from(place);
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
        let (estimate, place) = (f64::from_bits((key >> 64) as u64), key as u32);
        self.free.push(place);
        (estimate <= limit).then(|| self.tasks[place as usize])
    }
}

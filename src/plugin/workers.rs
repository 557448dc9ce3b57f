//! Sharing one frame's jobs among threads.

use std::sync::Mutex;

use bevy::tasks::{ComputeTaskPool, TaskPool};

/// Below this many points in a frame, waking other threads costs more than it saves.
const FEWEST_POINTS_TO_SHARE: usize = 4000;
/// Jobs differ in cost, so each thread comes back for work about this often.
const BATCHES_PER_THREAD: usize = 16;

/// Does `work` on each job, where all of them have this many `points`. Each thread, the calling one
/// included, uses one of the `tools`.
pub(super) fn share_out<Job: Send, Tool: Default + Send>(
    jobs: &mut [Job],
    points: usize,
    tools: &mut Vec<Tool>,
    work: impl Fn(&mut Job, &mut Tool) + Sync,
) {
    if jobs.is_empty() {
        return;
    }
    let pool = ComputeTaskPool::get_or_init(TaskPool::default);
    let threads = if points < FEWEST_POINTS_TO_SHARE {
        1
    } else {
        (pool.thread_num() + 1).min(jobs.len())
    };
    if tools.len() < threads {
        tools.resize_with(threads, Tool::default);
    }

    let batch = jobs.len().div_ceil(threads * BATCHES_PER_THREAD);
    let batches = Mutex::new(jobs.chunks_mut(batch));
    let next_batch = || batches.lock().ok()?.next();
    let work = &|tool: &mut Tool| {
        while let Some(batch) = next_batch() {
            batch.iter_mut().for_each(|job| work(job, tool));
        }
    };
    let (own, others) = tools[..threads].split_at_mut(1);
    if others.is_empty() {
        return work(&mut own[0]);
    }
    pool.scope(|scope| {
        for tool in others {
            scope.spawn(async move { work(tool) });
        }
        work(&mut own[0]);
    });
}

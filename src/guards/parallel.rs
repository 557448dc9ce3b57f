//! Shares out independent jobs among threads.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

/// Starting a thread costs about as much as this many jobs.
const JOBS_PER_THREAD: usize = 8;

/// The threads that can run at once. Where there are none to start, as on the web, it is 1.
pub(super) fn cores() -> usize {
    static CORES: std::sync::LazyLock<usize> =
        std::sync::LazyLock::new(|| thread::available_parallelism().map_or(1, usize::from));
    *CORES
}

/// The results of jobs 0 to `count`, in order. The calling thread does its share, and that of any
/// thread that cannot be started.
pub(super) fn map<T: Send>(
    threads: usize,
    count: usize,
    job: impl Fn(usize) -> T + Sync,
) -> Vec<T> {
    let threads = threads.min(count / JOBS_PER_THREAD);
    if threads <= 1 {
        return (0..count).map(job).collect();
    }
    let (next, stride) = (AtomicUsize::new(0), count.div_ceil(16 * threads));
    let work = || {
        let starts = std::iter::repeat_with(|| next.fetch_add(stride, Ordering::Relaxed));
        let run = |start: usize| {
            (
                start,
                (start..count.min(start + stride)).map(&job).collect(),
            )
        };
        let runs = starts.take_while(|&start| start < count).map(run);
        runs.collect::<Vec<(usize, Vec<T>)>>()
    };
    let mut runs = thread::scope(|scope| {
        let start = |_| thread::Builder::new().spawn_scoped(scope, work).ok();
        let others: Vec<_> = (1..threads).map_while(start).collect();
        let mut runs = work();
        for other in others {
            let theirs = other.join();
            runs.extend(theirs.unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        runs
    });
    runs.sort_unstable_by_key(|&(start, _)| start);
    runs.into_iter().flat_map(|(_, results)| results).collect()
}

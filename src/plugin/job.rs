//! Work that runs beside the frames.

use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use bevy::tasks::{AsyncComputeTaskPool, Task, TaskPool};

/// Work in the background, and its newest answer. Dropping it asks the work to hurry.
pub(crate) struct Job<Answer> {
    mailbox: Arc<Mailbox<Answer>>,
    /// Dropping it cancels work that has not begun.
    _task: Option<Task<()>>,
}

/// Between a job and its owner.
pub(crate) struct Mailbox<Answer> {
    answer: Mutex<Option<Answer>>,
    progress: AtomicU32,
    must_hurry: AtomicBool,
    has_ended: AtomicBool,
    holds_up_frame: bool,
}

impl<Answer> Mailbox<Answer> {
    fn new(holds_up_frame: bool) -> Arc<Self> {
        Arc::new(Self {
            answer: Mutex::new(None),
            progress: AtomicU32::new(0),
            must_hurry: AtomicBool::new(false),
            has_ended: AtomicBool::new(false),
            holds_up_frame,
        })
    }

    /// Whether the work should end with what it has.
    pub fn must_hurry(&self) -> bool {
        self.must_hurry.load(Ordering::Relaxed)
    }

    /// Whether there are no threads, so that the frame waits for the work.
    pub fn holds_up_frame(&self) -> bool {
        self.holds_up_frame
    }

    /// Changes the answer that has not been taken yet.
    pub fn post(&self, write: impl FnOnce(&mut Option<Answer>)) {
        write(&mut self.answer.lock().unwrap_or_else(PoisonError::into_inner));
    }

    #[cfg(feature = "editor")]
    pub fn report(&self, fraction: f32) {
        self.progress.store(fraction.to_bits(), Ordering::Relaxed);
    }

    fn run(&self, work: impl FnOnce(&Self)) {
        /// Ends the job even if the work panics.
        struct Ending<'a>(&'a AtomicBool);

        impl Drop for Ending<'_> {
            fn drop(&mut self) {
                self.0.store(true, Ordering::Release);
            }
        }
        let _ending = Ending(&self.has_ended);
        work(self);
        self.progress.store(1_f32.to_bits(), Ordering::Relaxed);
    }
}

impl<Answer: Send + 'static> Job<Answer> {
    /// Runs work of a few frames at most, on Bevy's async pool.
    pub fn short(work: impl FnOnce() -> Answer + Send + 'static) -> Self {
        let mailbox = Mailbox::new(false);
        let shared = mailbox.clone();
        let task = AsyncComputeTaskPool::get_or_init(TaskPool::default).spawn(async move {
            shared.run(|mailbox| {
                let answer = work();
                mailbox.post(|slot| *slot = Some(answer));
            });
        });
        let _task = Some(task);
        Self { mailbox, _task }
    }

    /// Runs work that may take seconds, and that posts its own answers, on a thread of its own.
    ///
    /// The async pool may have one thread, where short jobs would wait behind it, and without
    /// Bevy's `multi_threaded` feature it runs its tasks inside the frame.
    pub fn long(name: &str, work: impl FnOnce(&Mailbox<Answer>) + Clone + Send + 'static) -> Self {
        let mut mailbox = Mailbox::new(false);
        let (shared, copy) = (mailbox.clone(), work.clone());
        let thread = std::thread::Builder::new().name(name.into());
        if thread.spawn(move || shared.run(copy)).is_err() {
            mailbox = Mailbox::new(true);
            mailbox.run(work);
        }
        Self {
            mailbox,
            _task: None,
        }
    }
}

impl<Answer> Job<Answer> {
    /// Ask this before [`take`](Self::take), or the last answer could come between the two.
    pub fn has_ended(&self) -> bool {
        self.mailbox.has_ended.load(Ordering::Acquire)
    }

    /// The newest answer, if there has been one since the last call.
    pub fn take(&self) -> Option<Answer> {
        let mut answer = None;
        self.mailbox.post(|slot| answer = slot.take());
        answer
    }

    pub fn hurry(&self) {
        self.mailbox.must_hurry.store(true, Ordering::Relaxed);
    }

    /// How far the work has got, from 0 to 1.
    #[cfg(feature = "editor")]
    pub fn progress(&self) -> f32 {
        f32::from_bits(self.mailbox.progress.load(Ordering::Relaxed))
    }
}

impl<Answer> Drop for Job<Answer> {
    fn drop(&mut self) {
        self.hurry();
    }
}

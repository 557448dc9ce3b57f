//! A job that is done again whenever its question changes.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};

use bevy::tasks::{AsyncComputeTaskPool, Task, TaskPool, futures::check_ready};

/// One job runs at a time, and always gives an answer, so a long drag shows progress.
pub struct Worker<Question, Answer> {
    asked: Option<Question>,
    running: Option<(Task<Answer>, Arc<Signals>)>,
    /// The newest answer, which may be to an older question.
    pub answer: Option<Answer>,
}

/// Between a job and its owner.
#[derive(Default)]
pub struct Signals {
    hurry: AtomicBool,
    progress: AtomicU32,
}

impl Signals {
    /// Whether the job should end with what it has.
    pub fn must_hurry(&self) -> bool {
        self.hurry.load(Relaxed)
    }

    pub fn report(&self, fraction: f32) {
        self.progress.store(fraction.to_bits(), Relaxed);
    }
}

impl<Question: Clone + PartialEq + Send + 'static, Answer: Send + 'static>
    Worker<Question, Answer>
{
    pub fn ask(
        &mut self,
        question: Question,
        job: impl FnOnce(Question, &Signals) -> Answer + Send + 'static,
    ) {
        if self.asked.as_ref() != Some(&question) {
            self.asked = None;
            self.hurry();
        }
        if let Some((task, _)) = &mut self.running {
            let Some(answer) = check_ready(task) else {
                return;
            };
            (self.answer, self.running) = (Some(answer), None);
        }
        if self.asked.is_none() {
            self.asked = Some(question.clone());
            let signals = Arc::<Signals>::default();
            let shared = signals.clone();
            let pool = AsyncComputeTaskPool::get_or_init(TaskPool::default);
            self.running = Some((pool.spawn(async move { job(question, &shared) }), signals));
        }
    }
}

impl<Question, Answer> Worker<Question, Answer> {
    pub fn hurry(&self) {
        if let Some((_, signals)) = &self.running {
            signals.hurry.store(true, Relaxed);
        }
    }

    /// How far the running job has got, from 0 to 1.
    pub fn progress(&self) -> Option<f32> {
        let (_, signals) = self.running.as_ref()?;
        Some(f32::from_bits(signals.progress.load(Relaxed)))
    }
}

impl<Question, Answer> Default for Worker<Question, Answer> {
    fn default() -> Self {
        Self {
            asked: None,
            running: None,
            answer: None,
        }
    }
}

impl<Question, Answer> Drop for Worker<Question, Answer> {
    fn drop(&mut self) {
        self.hurry();
    }
}

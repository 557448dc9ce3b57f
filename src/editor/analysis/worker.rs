//! A job that is done again whenever its question changes.
//!
//! It has a thread of its own: Bevy's async pool may have only one, which a long search for guards
//! would keep from paths and background cuts, or none at all.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};
use std::thread::{Builder, JoinHandle};

/// One job runs at a time, and always gives an answer, so a long drag shows progress.
pub struct Worker<Question, Answer> {
    asked: Option<Question>,
    running: Option<(JoinHandle<Answer>, Arc<Signals>)>,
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
        job: impl FnOnce(Question, &Signals) -> Answer + Clone + Send + 'static,
    ) {
        if self.asked.as_ref() != Some(&question) {
            self.asked = None;
            self.hurry();
        }
        if let Some((thread, _)) = self.running.take_if(|(thread, _)| thread.is_finished()) {
            self.answer = thread.join().ok();
        }
        if self.asked.is_none() && self.running.is_none() {
            self.asked = Some(question.clone());
            let signals = Arc::<Signals>::default();
            let shared = signals.clone();
            let work = move || job(question, &shared);
            if let Ok(thread) = Builder::new().name("editor".into()).spawn(work.clone()) {
                self.running = Some((thread, signals));
            } else {
                // Without threads, the frame waits for a hurried answer.
                signals.hurry.store(true, Relaxed);
                self.answer = Some(work());
            }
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

//! A job that is done again whenever its question changes.

use crate::plugin::job::{Job, Mailbox};

/// One job runs at a time, and always gives an answer, so a long drag shows progress.
pub struct Worker<Question, Answer> {
    asked: Option<Question>,
    running: Option<Job<Answer>>,
    /// The newest answer, which may be to an older question.
    pub answer: Option<Answer>,
}

impl<Question: Clone + PartialEq + Send + 'static, Answer: Send + 'static>
    Worker<Question, Answer>
{
    pub fn ask(
        &mut self,
        question: Question,
        work: impl FnOnce(Question, &Mailbox<Answer>) -> Answer + Clone + Send + 'static,
    ) {
        if self.asked.as_ref() != Some(&question) {
            self.asked = None;
            self.hurry();
        }
        if let Some(job) = self.running.take_if(|job| job.has_ended()) {
            self.answer = job.take();
        }
        if self.asked.is_none() && self.running.is_none() {
            self.asked = Some(question.clone());
            self.running = Some(Job::long("editor", move |mailbox: &Mailbox<Answer>| {
                let answer = work(question, mailbox);
                mailbox.post(|slot| *slot = Some(answer));
            }));
        }
    }
}

impl<Question, Answer> Worker<Question, Answer> {
    pub fn hurry(&self) {
        self.running.iter().for_each(Job::hurry);
    }

    /// How far the running job has got, from 0 to 1.
    pub fn progress(&self) -> Option<f32> {
        self.running.as_ref().map(Job::progress)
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

//! A job that is done again whenever its question changes.

use crate::plugin::job::{Job, Mailbox};

/// One job runs at a time, and is asked to hurry once its question is out of date, so that a long
/// drag shows progress.
pub struct Worker<Question, Answer> {
    asked: Option<Question>,
    running: Option<Job<Answer>>,
    /// The newest answer, which may be to an older question.
    pub answer: Option<Answer>,
}

impl<Question: Clone + PartialEq + Send + 'static, Answer: Send + 'static>
    Worker<Question, Answer>
{
    /// `work` may post early answers. If it returns none, the last one stands.
    pub fn ask(
        &mut self,
        question: Question,
        work: impl FnOnce(Question, &Mailbox<Answer>) -> Option<Answer> + Clone + Send + 'static,
    ) {
        if self.asked.as_ref() != Some(&question) {
            self.asked = None;
            self.hurry();
        }
        let ended = self.running.take_if(|job| job.has_ended());
        if let Some(answer) = ended.as_ref().or(self.running.as_ref()).and_then(Job::take) {
            self.answer = Some(answer);
        }
        if self.asked.is_none() && self.running.is_none() {
            self.asked = Some(question.clone());
            self.running = Some(Job::long("editor", move |mailbox: &Mailbox<Answer>| {
                if let Some(answer) = work(question, mailbox) {
                    mailbox.post(|slot| *slot = Some(answer));
                }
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

    pub fn is_busy(&self) -> bool {
        self.running.is_some()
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

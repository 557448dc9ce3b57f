//! Copies of unsaved work, which outlive a crash. Each running editor has a [`Slot`] for its own.

use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use super::OnDisk;
use super::host::Slot;
use crate::editor::document::Document;
use crate::plugin::job::{Job, Mailbox};

#[derive(Default)]
pub struct Recovery {
    /// The newest copy that another run left behind.
    pub found: Option<Slot>,
    /// The job that writes it holds the lock meanwhile.
    own: Arc<Mutex<Option<Slot>>>,
    writing: Option<Job<Result<(), String>>>,
    /// What the copy holds, or is about to.
    kept: Option<Snapshot>,
}

/// Unsaved work at one moment.
#[derive(Clone, PartialEq)]
pub struct Snapshot {
    pub document: Document,
    pub origin: Option<OnDisk>,
}

impl Recovery {
    /// Looks for a copy that was left behind.
    pub fn search(&mut self, state_folder: &Path) {
        self.found = None;
        self.found = Slot::left_in(state_folder).max_by_key(|slot| slot.written);
    }

    /// Makes the found copy this editor's own, so that there is never a moment without one.
    pub fn adopt_found(&mut self) {
        self.forget();
        self.own = Arc::new(Mutex::new(self.found.take()));
    }

    pub fn is_writing(&self) -> bool {
        self.writing.as_ref().is_some_and(|job| !job.has_ended())
    }

    /// Writes `work` on another thread, if it is new. Returns why the last copy failed, if it did.
    pub fn keep(&mut self, work: Snapshot, state_folder: &Path) -> Option<String> {
        if self.is_writing() {
            return None;
        }
        let failure = self.writing.take().and_then(|job| job.take()?.err());
        if self.kept.as_ref() != Some(&work) {
            self.kept = Some(work.clone());
            let (own, folder) = (self.own.clone(), state_folder.to_owned());
            self.writing = Some(Job::long("editor recovery", move |mailbox: &Mailbox<_>| {
                let level = work.document.to_level();
                let mut own = own.lock().unwrap_or_else(PoisonError::into_inner);
                let mut write = || match &mut *own {
                    // The work has been saved or given up meanwhile.
                    _ if mailbox.must_hurry() => Ok(()),
                    Some(slot) => slot.write(&level, work.origin.as_ref()),
                    None => own
                        .insert(Slot::create(&folder)?)
                        .write(&level, work.origin.as_ref()),
                };
                let outcome = write().map_err(|why| why.to_string());
                mailbox.post(|slot| *slot = Some(outcome));
            }));
        }
        failure
    }

    /// Removes this editor's copy.
    pub fn forget(&mut self) {
        (self.writing, self.kept) = (None, None);
        let own = self
            .own
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .take();
        own.into_iter().for_each(Slot::remove);
    }
}

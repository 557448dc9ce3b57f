//! Copies of unsaved work, which outlive a crash.
//!
//! Each running editor has a slot of two files: the level, and a note of the file that it came
//! from. It holds a lock on the note, so a slot that can be locked was left behind.

use std::error::Error;
use std::fs::{self, File};
use std::io::{Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::SystemTime;

use super::OnDisk;
use crate::editor::document::Document;
use crate::files::Level;
use crate::plugin::job::{Job, Mailbox};

const NOTE: &str = "origin";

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

pub struct Slot {
    note: File,
    note_path: PathBuf,
    pub origin: Option<OnDisk>,
    pub written: SystemTime,
}

impl Slot {
    fn create(folder: &Path) -> Result<Self, Box<dyn Error>> {
        fs::create_dir_all(folder)?;
        let ending = format!(".{NOTE}");
        let mut names = tempfile::Builder::new();
        let (note, note_path) = names
            .prefix("unsaved-")
            .suffix(&ending)
            .tempfile_in(folder)?
            .keep()?;
        // Where there are no locks, a copy is still better than none.
        _ = note.try_lock();
        let (origin, written) = (None, SystemTime::now());
        Ok(Self {
            note,
            note_path,
            origin,
            written,
        })
    }

    fn left_behind(note_path: PathBuf) -> Option<Self> {
        let written = level_beside(&note_path).metadata().ok()?.modified().ok()?;
        let mut note = File::options()
            .read(true)
            .write(true)
            .open(&note_path)
            .ok()?;
        if let Err(fs::TryLockError::WouldBlock) = note.try_lock() {
            return None;
        }
        let mut text = String::new();
        _ = note.read_to_string(&mut text);
        let origin = (text.split_once('\n'))
            .map(|(content, path)| OnDisk::with_content(path.as_ref(), content.parse().ok()));
        Some(Self {
            note,
            note_path,
            origin,
            written,
        })
    }

    pub fn level_path(&self) -> PathBuf {
        level_beside(&self.note_path)
    }

    fn write(&mut self, level: &Level, origin: Option<&OnDisk>) -> Result<(), Box<dyn Error>> {
        // Without its origin a copy asks for a name, while with a wrong one it could be saved over it.
        self.note.set_len(0)?;
        self.note.rewind()?;
        level.save(self.level_path())?;
        if let Some((origin, path)) =
            origin.and_then(|origin| Some((origin, origin.path.to_str()?)))
        {
            let content = origin
                .content
                .map(|hash| hash.to_string())
                .unwrap_or_default();
            self.note
                .write_all(format!("{content}\n{path}").as_bytes())?;
        }
        Ok(())
    }

    pub fn remove(self) {
        _ = fs::remove_file(self.level_path());
        drop(self.note);
        _ = fs::remove_file(self.note_path);
    }
}

fn level_beside(note: &Path) -> PathBuf {
    note.with_extension(&super::EXTENSION[1..])
}

impl Recovery {
    /// Looks for a copy that was left behind.
    pub fn search(&mut self, state_folder: &Path) {
        self.found = None;
        let entries = state_folder.read_dir().into_iter().flatten().flatten();
        let notes = (entries.map(|entry| entry.path()))
            .filter(|path| path.extension().is_some_and(|extension| extension == NOTE));
        self.found = notes
            .filter_map(Slot::left_behind)
            .max_by_key(|slot| slot.written);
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

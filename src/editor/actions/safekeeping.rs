//! Keeps work from being lost: to a crash, to another program, or by being no part of the level yet.

use std::path::PathBuf;

use crate::editor::analysis::{Method, Watch};
use crate::editor::hand::Gesture;
use crate::editor::session::{Notice, Session};
use crate::editor::storage::{Dialog, Home, OnDisk, Remarks, Snapshot, anchor_reference, host};
use crate::files::ImportOptions;

impl Session {
    pub fn has_unsaved_work(&self) -> bool {
        self.journal.has_unsaved_changes() || self.has_suggestions() || self.has_sketch_to_keep()
    }

    pub fn has_suggestions(&self) -> bool {
        self.guards.watch().is_some_and(Watch::has_suggestions)
    }

    /// Pins the planner's guards, and adds its patrols.
    pub fn keep_suggestions(&mut self) {
        if let Some(watch) = self.guards.watch().filter(|watch| watch.has_suggestions()) {
            (self.journal).step("Keep the planned guards", |level, _| watch.keep_in(level));
            self.guards.method = Method::PinnedOnly;
        }
    }

    /// Reads what the last run left there, and offers its unsaved work.
    pub fn use_state_folder(&mut self, folder: Option<PathBuf>) {
        self.storage.recovery.forget();
        self.storage.state_folder = folder;
        self.storage.read_recent();
        self.offer_recovery();
    }

    pub fn offer_recovery(&mut self) {
        let storage = &mut self.storage;
        storage
            .state_folder
            .iter()
            .for_each(|folder| storage.recovery.search(folder));
        storage.dialog = storage.recovery.found.as_ref().map(|_| Dialog::Recover);
    }

    pub fn discard_recovery(&mut self) {
        if let Some(slot) = self.storage.recovery.found.take() {
            slot.remove();
        }
        self.offer_recovery();
    }

    pub(super) fn recover(&mut self) {
        let Some(slot) = &self.storage.recovery.found else {
            return;
        };
        let (loaded, origin) = (slot.load(), slot.origin.clone());
        if let Ok(loaded) = self.storage.report("Cannot read the recovery copy", loaded) {
            self.replace(loaded.level, origin.map_or(Home::Nowhere, Home::File));
            self.journal.mark_unsaved();
            self.storage.recovery.adopt_found();
            self.notice = Some(Notice::Done("Recovered. It is not saved yet".into()));
        }
    }

    /// Brings the recovery copy up to date.
    pub fn keep_recovery_copy(&mut self) {
        let Some(folder) = self.storage.state_folder.clone() else {
            return;
        };
        if !self.has_unsaved_work() {
            return self.storage.recovery.forget();
        }
        let mut document = self.document().clone();
        self.guards
            .watch()
            .inspect(|watch| watch.keep_in(&mut document));
        if self.has_sketch_to_keep() {
            _ = self.sketch_edit(&self.sketch)(&mut document, self.selection());
        }
        let origin = match &self.storage.home {
            Home::File(file) => Some(file.clone()),
            _ => None,
        };
        if let Some(why) = self
            .storage
            .recovery
            .keep(Snapshot { document, origin }, &folder)
        {
            self.notice = Some(Notice::Refused(format!(
                "Cannot keep a recovery copy: {why}"
            )));
        }
    }

    /// If another program has written the file, loads it or, with unsaved work, asks.
    pub fn look_at_file(&mut self) {
        if self.gesture != Gesture::Idle || self.storage.is_asking() {
            return;
        }
        let is_unsaved = self.has_unsaved_work();
        match &mut self.storage.home {
            // An import is never written, so nothing of it can be lost.
            Home::Import(..) if is_unsaved => {}
            Home::File(file) | Home::Import(file, _) => match file.has_news() {
                true if is_unsaved => {
                    self.storage.dialog = Some(Dialog::Changed { is_saving: false })
                }
                true => self.reload(),
                false => {}
            },
            Home::Nowhere | Home::Game => {}
        }
    }

    /// Loads the file again as one step, so that an undo brings back what was here.
    pub fn reload(&mut self) {
        self.storage.dismiss();
        let name = self.storage.file_name();
        let (file, options) = match &mut self.storage.home {
            Home::File(file) => (file, ImportOptions::default()),
            Home::Import(file, options) => (file, options.clone()),
            Home::Nowhere | Home::Game => return,
        };
        let now = OnDisk::as_it_is(&file.path);
        self.notice = Some(match host::load(&file.path, &options) {
            Ok(mut loaded) => {
                anchor_reference(&mut loaded.level, &file.path);
                *file = now;
                self.storage.remarks = Remarks::of(&loaded);
                self.journal
                    .step("Load the changed file", |level, selection| {
                        level.turn_into(loaded.level);
                        selection.marks.clear();
                    });
                self.journal.mark_saved();
                Notice::Done(format!(
                    "{name} changed on disk and was loaded. Undo takes that back"
                ))
            }
            Err(why) => {
                Notice::Refused(format!("{name} changed on disk, but cannot be read: {why}"))
            }
        });
    }
}

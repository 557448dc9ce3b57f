//! New, open, save and quit.

use std::path::{Path, PathBuf};

use crate::editor::document::{Document, Journal};
use crate::editor::session::{Notice, Session};
use crate::editor::storage::{
    Dialog, EXTENSION, Home, Intent, OnDisk, Preview, Purpose, Remarks, anchor_reference,
    detach_reference, host,
};
use crate::files::{FileError, ImportOptions, Level, LevelFormat};

impl Session {
    /// Goes ahead, or first asks about unsaved work.
    pub fn request(&mut self, intent: Intent) {
        self.abandon_gesture();
        self.storage.waiting = Some(intent);
        if self.has_unsaved_work() {
            self.storage.dialog = Some(Dialog::Unsaved);
        } else {
            self.go_ahead();
        }
    }

    /// Does what was waiting, whatever is unsaved.
    pub fn go_ahead(&mut self) {
        self.storage.dialog = None;
        match self.storage.waiting.take() {
            Some(Intent::New) => self.replace(Level::default(), Home::Nowhere),
            Some(Intent::Open(path, options)) => _ = self.open(&path, options),
            Some(Intent::Recover) => self.recover(),
            Some(Intent::Close) => {
                self.storage.recovery.forget();
                // Frames may still pass, in which no new copy must be kept.
                self.storage.state_folder = None;
                self.storage.may_close = true;
            }
            None => {}
        }
    }

    pub fn open(&mut self, path: &Path, options: ImportOptions) -> Result<(), FileError> {
        let file = OnDisk::as_it_is(path);
        let mut loaded =
            (self.storage).report("Cannot open the file", host::load(path, &options))?;
        anchor_reference(&mut loaded.level, &file.path);
        let remarks = Remarks::of(&loaded);
        let home = match loaded.format {
            LevelFormat::Ron => Home::File(file),
            _ => Home::Import(file, options),
        };
        self.replace(loaded.level, home);
        self.storage.remarks = remarks;
        self.storage.note_recent();
        Ok(())
    }

    pub fn choose_file(&mut self, purpose: Purpose) {
        self.storage.dialog = Some(Dialog::Choose(purpose));
    }

    /// Acts on a file from the dialog, which has asked about replacing one of just that name.
    pub fn file_chosen(&mut self, purpose: Purpose, path: PathBuf) {
        self.storage.dialog = None;
        let is_level = LevelFormat::from_path(&path) == Some(LevelFormat::Ron);
        match (purpose, purpose.ending()) {
            (_, Some(ending)) => match with_ending(&path, ending) {
                named if named != path && named.exists() => {
                    self.storage.dialog = Some(Dialog::Overwrite(purpose, named));
                }
                named => self.write_to(purpose, named),
            },
            (Purpose::Reference, _) => self.set_reference(&path),
            (Purpose::Open, _) if is_level => {
                self.request(Intent::Open(path, ImportOptions::default()))
            }
            _ => {
                self.abandon_gesture();
                self.storage.preview = Some(Preview::new(path, purpose == Purpose::Import));
                self.storage.dialog = Some(Dialog::Import);
            }
        }
    }

    pub fn write_to(&mut self, purpose: Purpose, path: PathBuf) {
        match purpose {
            Purpose::Save => self.save_to(path),
            _ => self.export(purpose, &path),
        }
    }

    pub fn save(&mut self) {
        match &self.storage.home {
            Home::File(file) if file.differs() => {
                self.storage.dialog = Some(Dialog::Changed { is_saving: true });
            }
            Home::File(file) => self.save_to(file.path.clone()),
            Home::Game => {
                self.storage.for_game = Some(self.level_to_save());
                self.finish_save("Handed the level to the game".into());
            }
            Home::Nowhere | Home::Import(..) => self.choose_file(Purpose::Save),
        }
    }

    /// Writes the file, whatever it holds.
    pub fn save_to(&mut self, path: PathBuf) {
        let mut level = self.level_to_save();
        detach_reference(&mut level, &path);
        let result =
            (level.text_for(&path)).and_then(|text| host::write(&path, &text).map(|()| text));
        match self.storage.report("Cannot save the level", result) {
            Ok(text) => {
                self.storage.home = Home::File(OnDisk::as_written(&path, &text));
                self.storage.note_recent();
                self.finish_save(format!("Saved {}", path.display()));
            }
            Err(_) => self.storage.dialog = self.storage.waiting.as_ref().map(|_| Dialog::Unsaved),
        }
    }

    /// Takes in the planner's guards and, if the level is about to be left, the sketch.
    fn level_to_save(&mut self) -> Level {
        self.keep_suggestions();
        if self.storage.waiting.is_some() && self.has_sketch_to_keep() {
            self.close_sketch();
        }
        self.document().to_level()
    }

    fn finish_save(&mut self, words: String) {
        self.journal.mark_saved();
        self.storage.recovery.forget();
        self.notice = Some(Notice::Done(words));
        self.go_ahead();
    }

    pub fn replace(&mut self, level: Level, home: Home) {
        self.start_over(Document::of(level, self.document().plane));
        self.storage.recovery.forget();
        self.storage.dismiss();
        (self.storage.home, self.storage.remarks) = (home, Remarks::default());
        self.storage.is_replaced = true;
        self.wants_framing = true;
    }

    /// Drops the history, and all else that belonged to the old level.
    pub fn start_over(&mut self, document: Document) {
        self.abandon_gesture();
        self.journal = Journal::new(document);
        self.sketch.clear();
        (self.path, self.guards, self.play, self.walls) = Default::default();
        (self.notice, self.hover) = (None, None);
    }

    /// The game has moved on to another level, which must not be saved over this one's file.
    pub fn forget_file(&mut self) {
        self.storage.home = Home::Nowhere;
        if self.storage.dialog == Some(Dialog::Unsaved) && !self.has_unsaved_work() {
            self.go_ahead();
        }
    }
}

/// A name of an imported format is left for the save to refuse.
fn with_ending(path: &Path, ending: &str) -> PathBuf {
    let (is_level, lowered) = (ending == EXTENSION, path.to_string_lossy().to_lowercase());
    let is_taken_as_it_is = match LevelFormat::from_path(path) {
        // Typing over the dialog's offer leaves a bare `.ron`, which the asset loader would not claim.
        Some(LevelFormat::Ron) => path.exists(),
        format => format.is_some(),
    };
    if lowered.ends_with(ending) || (is_level && is_taken_as_it_is) {
        return path.to_owned();
    }
    let mut named = match is_level && (lowered.ends_with(".level") || lowered.ends_with(".ron")) {
        true => path.with_extension(""),
        false => path.to_owned(),
    };
    named.as_mut_os_string().push(ending);
    named
}

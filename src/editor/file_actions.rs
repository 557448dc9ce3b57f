//! New, open, import, save and quit.

use std::path::{Path, PathBuf};

use super::document::{Document, Journal};
use super::session::{Notice, Session};
use super::storage::{Dialog, EXTENSION, FileChoice, Intent, Purpose};
use crate::files::{FileError, Level, LevelFormat};

impl Session {
    /// Goes ahead, or first asks about unsaved changes.
    pub fn request(&mut self, intent: Intent) {
        self.abandon_gesture();
        self.storage.waiting = Some(intent);
        if self.journal.has_unsaved_changes() {
            self.storage.dialog = Some(Dialog::Unsaved);
        } else {
            self.go_ahead();
        }
    }

    /// Does what was waiting, whatever is unsaved.
    pub fn go_ahead(&mut self) {
        self.storage
            .dialog
            .take_if(|dialog| !matches!(dialog, Dialog::Choose(Purpose::Open, _)));
        match self.storage.waiting.take() {
            Some(Intent::New) => self.replace(Level::default(), None),
            Some(Intent::Open(path)) => _ = self.open(&path),
            Some(Intent::Close) => self.storage.may_close = true,
            None => {}
        }
    }

    pub fn open(&mut self, path: &Path) -> Result<(), FileError> {
        let loaded = self.storage.load(path)?;
        let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        self.replace(
            loaded.level,
            Some((path, loaded.format != LevelFormat::Ron)),
        );
        Ok(())
    }

    pub fn save(&mut self) {
        match self.storage.file.clone() {
            Some((path, false)) => self.save_to(path),
            _ => self.storage.choose_file(Purpose::Save),
        }
    }

    pub fn save_to(&mut self, path: PathBuf) {
        let result = self.document().to_level().save(&path);
        if self.storage.report("Cannot save the level", result).is_ok() {
            self.journal.mark_saved();
            self.notice = Some(Notice::Done(format!("Saved {}", path.display())));
            self.storage.file = Some((path, false));
            self.go_ahead();
        }
    }

    /// Acts on the name in the file dialog.
    pub fn confirm_choice(&mut self) {
        let Some(Dialog::Choose(purpose, choice)) = &mut self.storage.dialog else {
            return;
        };
        choice.is_fresh = true;
        let mut path = choice.path();
        if path.is_dir() {
            *choice = FileChoice::new(&path, String::new());
            return;
        }
        match purpose {
            Purpose::Open => self.request(Intent::Open(path)),
            Purpose::Import => self.import(&path),
            Purpose::Save => {
                if LevelFormat::from_path(&path).is_none() {
                    let stem = path.clone().with_extension("");
                    if path
                        .extension()
                        .is_some_and(|extension| extension == "level")
                    {
                        path = stem;
                    }
                    path.as_mut_os_string().push(EXTENSION);
                }
                // `Level::save` refuses the other formats.
                if path.exists() && LevelFormat::from_path(&path) == Some(LevelFormat::Ron) {
                    self.storage.dialog = Some(Dialog::Overwrite(path));
                } else {
                    self.save_to(path);
                }
            }
        }
    }

    fn import(&mut self, path: &Path) {
        if let Ok(loaded) = self.storage.load(path) {
            self.try_step("Import", |level, _| Ok(level.add_level(loaded.level)));
            self.wants_framing = true;
        }
    }

    fn replace(&mut self, level: Level, file: Option<(PathBuf, bool)>) {
        self.start_over(Document::of(level, self.document().plane));
        self.storage.file = file;
        self.storage.is_replaced = true;
        self.wants_framing = true;
    }

    /// Drops the history, and all else that belonged to the old level.
    pub fn start_over(&mut self, document: Document) {
        self.abandon_gesture();
        self.journal = Journal::new(document);
        self.sketch.clear();
        (self.path, self.guards) = Default::default();
        (self.notice, self.hover) = (None, None);
    }

    /// The game has moved on to another level, which must not be saved over this one's file.
    pub fn forget_file(&mut self) {
        self.storage.file = None;
        if self.storage.dialog == Some(Dialog::Unsaved) && !self.journal.has_unsaved_changes() {
            self.go_ahead();
        }
    }
}

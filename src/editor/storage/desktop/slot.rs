//! A recovery copy as two files: the level, and a note of the file that it came from. The editor
//! holds a lock on the note, so a slot that can be locked was left behind.

use std::error::Error;
use std::fs::{self, File};
use std::io::{Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::editor::storage::{EXTENSION, OnDisk};
use crate::files::{FileError, Level, LoadedLevel};

const NOTE: &str = "origin";

pub struct Slot {
    note: File,
    note_path: PathBuf,
    pub origin: Option<OnDisk>,
    pub written: SystemTime,
}

impl Slot {
    pub fn create(folder: &Path) -> Result<Self, Box<dyn Error>> {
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

    /// The slots of editors that have ended.
    pub fn left_in(folder: &Path) -> impl Iterator<Item = Self> {
        let entries = folder.read_dir().into_iter().flatten().flatten();
        (entries.map(|entry| entry.path()))
            .filter(|path| path.extension().is_some_and(|extension| extension == NOTE))
            .filter_map(Self::left_behind)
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

    pub fn load(&self) -> Result<LoadedLevel, FileError> {
        Level::load(self.level_path())
    }

    fn level_path(&self) -> PathBuf {
        level_beside(&self.note_path)
    }

    pub fn write(&mut self, level: &Level, origin: Option<&OnDisk>) -> Result<(), Box<dyn Error>> {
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
    note.with_extension(&EXTENSION[1..])
}

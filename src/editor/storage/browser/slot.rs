//! A recovery copy as one item of the browser's local storage. Its first two lines are the time
//! and the name of the file that it came from, and the rest is the level.

use std::error::Error;
use std::io;
use std::path::Path;
use std::time::Duration;

use web_sys::Storage;

use super::{SystemTime, io_error, window};
use crate::editor::storage::{OnDisk, name_of};
use crate::files::{FileError, Level, LevelFormat, LoadedLevel};

pub struct Slot {
    key: String,
    pub origin: Option<OnDisk>,
    pub written: SystemTime,
}

impl Slot {
    pub fn create(folder: &Path) -> Result<Self, Box<dyn Error>> {
        Ok(Self {
            key: format!("{}{}", prefix(folder), js_sys::Math::random()),
            origin: None,
            written: SystemTime::now(),
        })
    }

    /// All of this page's, as nothing tells whether another tab still uses one.
    pub fn left_in(folder: &Path) -> impl Iterator<Item = Self> {
        let (storage, prefix) = (storage().ok(), prefix(folder));
        let keys = storage.into_iter().flat_map(|storage| {
            (0..storage.length().unwrap_or(0)).filter_map(move |index| storage.key(index).ok()?)
        });
        keys.filter(move |key| key.starts_with(&prefix))
            .filter_map(|key| {
                let [seconds, name, _] = read(&key).ok()?;
                let age = Duration::from_secs(seconds.parse().ok()?);
                Some(Self {
                    key,
                    origin: (!name.is_empty()).then(|| OnDisk::with_content(name.as_ref(), None)),
                    written: SystemTime::UNIX_EPOCH.checked_add(age)?,
                })
            })
    }

    pub fn load(&self) -> Result<LoadedLevel, FileError> {
        let [.., level] = read(&self.key).map_err(|why| FileError::io("read", &why))?;
        Level::from_bytes(level.as_bytes(), LevelFormat::Ron)
    }

    pub fn write(&mut self, level: &Level, origin: Option<&OnDisk>) -> Result<(), Box<dyn Error>> {
        let seconds = (SystemTime::now().duration_since(SystemTime::UNIX_EPOCH)?).as_secs();
        let name = origin.map(|origin| name_of(&origin.path).replace('\n', " "));
        let item = format!(
            "{seconds}\n{}\n{}",
            name.unwrap_or_default(),
            level.to_ron()?
        );
        Ok(storage()?.set_item(&self.key, &item).map_err(io_error)?)
    }

    pub fn remove(self) {
        _ = storage().map(|storage| storage.remove_item(&self.key));
    }
}

fn prefix(folder: &Path) -> String {
    format!("{} unsaved ", folder.display())
}

fn storage() -> io::Result<Storage> {
    let storage = window().and_then(|window| window.local_storage());
    (storage.map_err(io_error)?).ok_or_else(|| io::Error::other("the browser has no local storage"))
}

fn read(key: &str) -> io::Result<[String; 3]> {
    let item = storage()?.get_item(key).map_err(io_error)?;
    let item = item.ok_or(io::ErrorKind::NotFound)?;
    let mut parts = item.splitn(3, '\n').map(str::to_owned);
    Ok([(); 3].map(|()| parts.next().unwrap_or_default()))
}

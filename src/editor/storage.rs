//! The level's file, and the questions that opening, saving and quitting ask.

use std::path::{Path, PathBuf};

use crate::files::{FileError, Level, LevelFormat, LoadedLevel};

pub const EXTENSION: &str = ".level.ron";

#[derive(Debug, Default)]
pub struct Storage {
    /// The file, and whether it is an import, which must never be written.
    pub file: Option<(PathBuf, bool)>,
    pub dialog: Option<Dialog>,
    /// Shown over the dialog, which comes back afterwards.
    pub alert: Option<Alert>,
    /// What waits for the unsaved changes to be saved or given up.
    pub waiting: Option<Intent>,
    /// Set until the old level's entities have been despawned.
    pub is_replaced: bool,
    /// Set once the window may close.
    pub may_close: bool,
}

/// An action that would lose unsaved changes.
#[derive(Clone, Debug, PartialEq)]
pub enum Intent {
    New,
    Open(PathBuf),
    Close,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Dialog {
    Unsaved,
    Choose(Purpose, FileChoice),
    Overwrite(PathBuf),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    Open,
    Import,
    Save,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Alert {
    pub title: &'static str,
    pub lines: Vec<String>,
}

/// A file being chosen.
#[derive(Clone, Debug, PartialEq)]
pub struct FileChoice {
    pub folder: PathBuf,
    /// A name in the folder, or a whole path.
    pub name: String,
    /// Each name, and whether it is a folder's.
    pub entries: Result<Vec<(String, bool)>, String>,
    /// Set until the name has been given the keyboard.
    pub is_fresh: bool,
}

impl FileChoice {
    pub fn new(folder: &Path, name: String) -> Self {
        let folder = folder.canonicalize().unwrap_or_else(|_| folder.to_owned());
        let entries = folder.read_dir().map(|entries| {
            let mut entries: Vec<_> = (entries.flatten())
                .filter_map(|entry| {
                    Some((entry.file_name().into_string().ok()?, entry.path().is_dir()))
                })
                .filter(|(name, _)| !name.starts_with('.'))
                .filter(|(name, is_folder)| {
                    *is_folder
                        || LevelFormat::from_path(name)
                            .is_some_and(|format| format != LevelFormat::Png)
                })
                .collect();
            entries.sort_by_cached_key(|(name, is_folder)| (!is_folder, name.to_lowercase()));
            entries
        });
        Self {
            entries: entries.map_err(|error| format!("Cannot list this folder: {error}")),
            is_fresh: true,
            folder,
            name,
        }
    }

    pub fn path(&self) -> PathBuf {
        let name = Path::new(self.name.trim());
        match (name.strip_prefix("~"), std::env::home_dir()) {
            (Ok(rest), Some(home)) => home.join(rest),
            _ => self.folder.join(name),
        }
    }
}

impl Storage {
    pub fn path(&self) -> Option<&Path> {
        self.file.as_ref().map(|(path, _)| path.as_path())
    }

    pub fn is_import(&self) -> bool {
        matches!(self.file, Some((_, true)))
    }

    pub fn file_name(&self) -> String {
        self.path().map_or_else(|| "Untitled".into(), name_of)
    }

    pub fn is_closing(&self) -> bool {
        self.waiting == Some(Intent::Close)
    }

    pub fn is_asking(&self) -> bool {
        self.dialog.is_some() || self.alert.is_some()
    }

    pub fn choose_file(&mut self, purpose: Purpose) {
        let name = match (purpose, self.path()) {
            (Purpose::Save, Some(path)) if self.is_import() => {
                name_of(&path.with_extension(&EXTENSION[1..]))
            }
            (Purpose::Save, Some(path)) => name_of(path),
            (Purpose::Save, None) => format!("untitled{EXTENSION}"),
            _ => String::new(),
        };
        let folder = self.path().and_then(Path::parent).unwrap_or(Path::new("."));
        self.dialog = Some(Dialog::Choose(purpose, FileChoice::new(folder, name)));
    }

    /// Closes the dialog, and gives up what was waiting for it.
    pub fn dismiss(&mut self) {
        (self.dialog, self.waiting) = (None, None);
    }

    pub fn report<T>(
        &mut self,
        title: &'static str,
        result: Result<T, FileError>,
    ) -> Result<T, FileError> {
        result.inspect_err(|error| {
            let lines = vec![error.to_string()];
            self.alert = Some(Alert { title, lines });
        })
    }

    pub fn load(&mut self, path: &Path) -> Result<LoadedLevel, FileError> {
        let loaded = self.report("Cannot open the file", Level::load(path))?;
        self.dismiss();
        self.alert = (!loaded.warnings.is_empty()).then(|| Alert {
            title: "Some of the file was left out or changed",
            lines: loaded.warnings.clone(),
        });
        Ok(loaded)
    }
}

fn name_of(path: &Path) -> String {
    let name = path.file_name().unwrap_or(path.as_os_str());
    name.to_string_lossy().into_owned()
}

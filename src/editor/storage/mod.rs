//! Where the level is kept, and the questions that opening, saving and quitting ask.

#[cfg_attr(
    all(target_family = "wasm", target_os = "unknown"),
    path = "browser/mod.rs"
)]
#[cfg_attr(
    not(all(target_family = "wasm", target_os = "unknown")),
    path = "desktop/mod.rs"
)]
pub mod host;
mod on_disk;
mod preview;
mod recent;
mod recovery;
mod reference;

use std::path::{Path, PathBuf};

pub use on_disk::OnDisk;
pub use preview::{Preview, Reading};
pub use recovery::{Recovery, Snapshot};
pub use reference::{Pixels, anchor_reference, detach_reference, trace_reference};

use crate::files::{ImportOptions, Level, LoadedLevel};

pub const EXTENSION: &str = ".level.ron";

#[derive(Default)]
pub struct Storage {
    pub home: Home,
    pub dialog: Option<Dialog>,
    /// Shown over the dialog, which comes back afterwards.
    pub alert: Option<Alert>,
    /// The file that [`Dialog::Import`] is about.
    pub preview: Option<Preview>,
    /// What the last import had to say.
    pub remarks: Remarks,
    /// What waits for the unsaved changes to be saved or given up.
    pub waiting: Option<Intent>,
    /// Set until the old level's entities have been despawned.
    pub is_replaced: bool,
    /// Set once the window may close.
    pub may_close: bool,
    /// A saved level that the game has yet to be given.
    pub for_game: Option<Level>,
    /// Holds the recovery copies and the list of recent files.
    pub state_folder: Option<PathBuf>,
    /// The newest first.
    pub recent: Vec<PathBuf>,
    pub recovery: Recovery,
}

/// Where a save goes.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Home {
    #[default]
    Nowhere,
    File(OnDisk),
    /// Came from a file of another format, which must never be written.
    Import(OnDisk, ImportOptions),
    /// Came from the game, and goes back to it.
    Game,
}

/// An action that would lose unsaved changes.
#[derive(Clone, Debug, PartialEq)]
pub enum Intent {
    New,
    Open(PathBuf, ImportOptions),
    Recover,
    Close,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Dialog {
    Unsaved,
    Choose(Purpose),
    Overwrite(Purpose, PathBuf),
    /// Another program has written the file, and there are changes here too.
    Changed {
        is_saving: bool,
    },
    Recover,
    Import,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    Open,
    Import,
    Reference,
    Save,
    Picture,
    Gltf,
    Obj,
}

impl Purpose {
    /// How the name of a file that is written for it ends.
    pub fn ending(self) -> Option<&'static str> {
        match self {
            Self::Open | Self::Import | Self::Reference => None,
            Self::Save => Some(EXTENSION),
            Self::Picture => Some(".svg"),
            Self::Gltf => Some(".gltf"),
            Self::Obj => Some(".obj"),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Alert {
    pub title: &'static str,
    pub cause: String,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Remarks {
    pub warnings: Vec<String>,
    pub notes: Vec<String>,
}

impl Remarks {
    pub fn of(loaded: &LoadedLevel) -> Self {
        Self {
            warnings: loaded.warnings.clone(),
            notes: loaded.notes.clone(),
        }
    }
}

impl Storage {
    pub fn path(&self) -> Option<&Path> {
        match &self.home {
            Home::File(file) | Home::Import(file, _) => Some(&file.path),
            Home::Nowhere | Home::Game => None,
        }
    }

    pub fn is_import(&self) -> bool {
        matches!(self.home, Home::Import(..))
    }

    pub fn file_name(&self) -> String {
        let unnamed = if self.home == Home::Game {
            "The game's level"
        } else {
            "Untitled"
        };
        self.path().map_or_else(|| unnamed.into(), name_of)
    }

    /// The name that the file dialog offers.
    pub fn name_for(&self, purpose: Purpose) -> String {
        let stem = self
            .path()
            .and_then(Path::file_stem)
            .map(|stem| stem.to_string_lossy());
        let stem = stem
            .as_deref()
            .map_or("untitled", |stem| stem.trim_end_matches(".level"));
        let kind = if purpose == Purpose::Picture {
            "-plan"
        } else {
            ""
        };
        format!("{stem}{kind}{}", purpose.ending().unwrap_or_default())
    }

    pub fn is_closing(&self) -> bool {
        self.waiting == Some(Intent::Close)
    }

    pub fn is_asking(&self) -> bool {
        self.dialog.is_some() || self.alert.is_some()
    }

    /// Closes the dialog, and gives up what was waiting for it.
    pub fn dismiss(&mut self) {
        (self.dialog, self.waiting, self.preview) = (None, None, None);
    }

    pub fn report<T, E: ToString>(
        &mut self,
        title: &'static str,
        result: Result<T, E>,
    ) -> Result<T, E> {
        result.inspect_err(|error| {
            let cause = error.to_string();
            self.alert = Some(Alert { title, cause });
        })
    }
}

pub fn name_of(path: &Path) -> String {
    let name = path.file_name().unwrap_or(path.as_os_str());
    name.to_string_lossy().into_owned()
}

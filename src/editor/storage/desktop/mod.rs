//! Files, where there is a file system.

mod slot;

use std::env;
use std::path::{Path, PathBuf};
pub use std::time::SystemTime;

pub use slot::Slot;

pub(crate) use crate::files::write_file as write;
use crate::files::{FileError, ImportOptions, Level, LoadedLevel};

pub fn load(path: &Path, options: &ImportOptions) -> Result<LoadedLevel, FileError> {
    Level::load_with(path, options)
}

/// The bytes of a plain file that is not past the limit. Reading a pipe could wait for ever.
pub fn read_plain(path: &Path) -> std::io::Result<Vec<u8>> {
    let metadata = path.metadata()?;
    if !metadata.is_file() || metadata.len() > Level::MAX_BYTES as u64 {
        return Err(std::io::Error::other(
            "it is no plain file, or is too large",
        ));
    }
    std::fs::read(path)
}

/// The system's place for such things, and in it one folder for each program.
pub fn default_state_folder() -> Option<PathBuf> {
    let variable = |name| {
        env::var_os(name)
            .map(PathBuf::from)
            .filter(|path| path.is_absolute())
    };
    let base = if cfg!(windows) {
        variable("LOCALAPPDATA")?
    } else if cfg!(target_os = "macos") {
        env::home_dir()?.join("Library/Application Support")
    } else {
        variable("XDG_STATE_HOME").or_else(|| Some(env::home_dir()?.join(".local/state")))?
    };
    Some(
        base.join("bevy_triangulation")
            .join(env::current_exe().ok()?.file_stem()?),
    )
}

//! The folder that the editor keeps between runs, and the list of recent files in it.

use std::path::{Path, PathBuf};
use std::{env, fs};

use super::Storage;

const LIST: &str = "recent.txt";
const MOST_RECENT: usize = 10;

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

impl Storage {
    /// Another editor may have added to the list, so it is read before each change.
    pub fn read_recent(&mut self) {
        let list = self.state_folder.as_ref().map(|folder| folder.join(LIST));
        if let Some(text) = list.and_then(|list| fs::read_to_string(list).ok()) {
            let paths = text
                .lines()
                .map(PathBuf::from)
                .filter(|path| path.is_file());
            self.recent = paths.take(MOST_RECENT).collect();
        }
    }

    /// Puts the level's file first in the list.
    pub fn note_recent(&mut self) {
        let Some(path) = self.path().map(Path::to_owned) else {
            return;
        };
        self.read_recent();
        self.recent.retain(|other| *other != path);
        self.recent.insert(0, path);
        self.recent.truncate(MOST_RECENT);
        if let Some(folder) = &self.state_folder {
            let lines = Vec::from_iter(self.recent.iter().filter_map(|path| path.to_str()));
            // The list is a convenience, and not worth an alert.
            _ = fs::create_dir_all(folder)
                .and_then(|()| fs::write(folder.join(LIST), lines.join("\n")));
        }
    }
}

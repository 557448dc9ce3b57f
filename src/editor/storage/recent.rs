//! The list of recent files, which is kept between runs in the state folder.

use std::fs;
use std::path::{Path, PathBuf};

use super::Storage;

const LIST: &str = "recent.txt";
const MOST_RECENT: usize = 10;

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

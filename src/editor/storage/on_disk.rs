//! Notices when another program writes a file.

use std::hash::{DefaultHasher, Hasher};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::host::read_plain;

/// A file, and what it held when the editor last read or wrote it.
#[derive(Clone, Debug, PartialEq)]
pub struct OnDisk {
    pub path: PathBuf,
    /// A hash. `None` if the file could not be read.
    pub content: Option<u64>,
    /// Its time and size at the last look, which spare most looks the reading.
    stamp: Option<(SystemTime, u64)>,
}

impl OnDisk {
    pub fn with_content(path: &Path, content: Option<u64>) -> Self {
        Self {
            path: std::path::absolute(path).unwrap_or_else(|_| path.to_owned()),
            content,
            stamp: None,
        }
    }

    /// Call it before loading the file, so that a write in between counts as a change.
    pub fn as_it_is(path: &Path) -> Self {
        Self::with_content(path, content_of(path))
    }

    pub fn as_written(path: &Path, text: &str) -> Self {
        Self::with_content(path, Some(hash(text.as_bytes())))
    }

    /// Whether writing the file would lose what another program put there.
    pub fn differs(&self) -> bool {
        content_of(&self.path).is_some_and(|content| Some(content) != self.content)
    }

    /// As [`differs`](Self::differs), but cheap, and true only once for each write.
    pub fn has_news(&mut self) -> bool {
        let metadata = self.path.metadata().ok();
        let stamp = metadata.and_then(|data| Some((data.modified().ok()?, data.len())));
        std::mem::replace(&mut self.stamp, stamp) != stamp && self.differs()
    }

    pub fn is_at(&self, path: &Path) -> bool {
        (self.path.canonicalize())
            .is_ok_and(|own| path.canonicalize().is_ok_and(|path| path == own))
    }
}

fn content_of(path: &Path) -> Option<u64> {
    read_plain(path).ok().map(|bytes| hash(&bytes))
}

fn hash(bytes: &[u8]) -> u64 {
    let mut hasher = DefaultHasher::new();
    hasher.write(bytes);
    hasher.finish()
}

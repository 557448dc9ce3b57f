//! The files that a level names: tilesets, templates and LDtk's separate levels.

use super::{FileError, limits};

/// Why a linked file has no bytes.
#[derive(Clone)]
pub(crate) enum Unread {
    /// It cannot be read, for this reason.
    Missing(String),
    /// The caller will fetch it and then read the level again.
    #[cfg_attr(not(feature = "plugin"), expect(dead_code))]
    NotYet,
}

/// Gives the bytes of a file, by its path relative to the level's.
pub(crate) type Source<'a> = &'a mut dyn FnMut(&str) -> Result<Vec<u8>, Unread>;

/// Reads linked files, within one limit for all of them.
pub(super) struct Linked<'a> {
    source: Source<'a>,
    bytes_read: usize,
    is_waiting: bool,
}

impl<'a> Linked<'a> {
    pub fn new(source: Source<'a>) -> Self {
        Self {
            source,
            bytes_read: 0,
            is_waiting: false,
        }
    }

    /// The file's bytes, or why it cannot be read. Only the limit is an error.
    pub fn read(&mut self, path: &str) -> Result<Result<Vec<u8>, String>, FileError> {
        match (self.source)(path) {
            Ok(bytes) => {
                self.bytes_read += bytes.len();
                limits::check_linked_bytes(self.bytes_read).map(|()| Ok(bytes))
            }
            Err(Unread::Missing(why)) => Ok(Err(why)),
            Err(Unread::NotYet) => {
                self.is_waiting = true;
                Ok(Err(String::new()))
            }
        }
    }

    /// Stops a reading that will be done again, before its costly part.
    pub fn check_complete(&self) -> Result<(), FileError> {
        match self.is_waiting {
            true => Err(FileError::invalid("a linked file was not read")),
            false => Ok(()),
        }
    }
}

/// The path, relative to the level, that `link` means in the file at `from`.
pub(super) fn resolve(from: &str, link: &str) -> String {
    let link = link.replace('\\', "/");
    match from.rsplit_once('/') {
        Some((folder, _)) if !link.starts_with('/') => format!("{folder}/{link}"),
        _ => link,
    }
}

//! Why a file could not be read or written.

use std::path::{Path, PathBuf};
use std::{fmt, io};

/// Why a file could not be read or written. It displays on one line, as `file:line:column: cause`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FileError {
    kind: FileErrorKind,
    cause: String,
    path: Option<PathBuf>,
    position: Option<(usize, usize)>,
}

/// The kinds of [`FileError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileErrorKind {
    /// The system would not read or write the file.
    Io(io::ErrorKind),
    /// The content is broken.
    Invalid,
    /// The content may be sound, but this release cannot read it, as with a newer version.
    Unsupported,
    /// The content is past a limit, such as [`Level::MAX_POINTS`](super::Level::MAX_POINTS).
    TooLarge,
}

impl FileError {
    /// The kind of fault.
    pub fn kind(&self) -> FileErrorKind {
        self.kind
    }

    /// The file, unless the level came from memory.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// The line and the column, counted from 1, if the fault has a place in the text.
    pub fn position(&self) -> Option<(usize, usize)> {
        self.position
    }

    pub(super) fn new(kind: FileErrorKind, cause: impl ToString) -> Self {
        Self {
            kind,
            // Parsers quote the file, line breaks and all.
            cause: cause.to_string().replace(char::is_control, " "),
            path: None,
            position: None,
        }
    }

    pub(super) fn invalid(cause: impl ToString) -> Self {
        Self::new(FileErrorKind::Invalid, cause)
    }

    pub(super) fn unsupported(cause: impl ToString) -> Self {
        Self::new(FileErrorKind::Unsupported, cause)
    }

    pub(super) fn past_limit(limit: usize, of_what: &str) -> Self {
        let cause = format!("past the limit of {limit} {of_what}");
        Self::new(FileErrorKind::TooLarge, cause)
    }

    pub(crate) fn io(action: &str, error: &io::Error) -> Self {
        let cause = format!("cannot {action} the file: {error}");
        Self::new(FileErrorKind::Io(error.kind()), cause)
    }

    pub(super) fn at(mut self, line: usize, column: usize) -> Self {
        self.position = Some((line, column));
        self
    }

    /// Places the error at a byte of `text`.
    pub(super) fn at_offset(self, text: &str, offset: usize) -> Self {
        let (line, column) = super::text::position(text, offset);
        self.at(line, column)
    }

    pub(crate) fn in_file(mut self, path: &Path) -> Self {
        self.path = Some(path.to_owned());
        self
    }
}

impl fmt::Display for FileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.path().map(Path::display), self.position) {
            (Some(path), Some((line, column))) => write!(f, "{path}:{line}:{column}: ")?,
            (Some(path), None) => write!(f, "{path}: ")?,
            (None, Some((line, column))) => write!(f, "line {line}, column {column}: ")?,
            (None, None) => {}
        }
        f.write_str(&self.cause)
    }
}

impl std::error::Error for FileError {}

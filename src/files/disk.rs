//! Bounded reading and atomic writing.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

use super::{FileError, Level, limits};

pub(super) fn read(path: &Path) -> Result<Vec<u8>, FileError> {
    let failed = |error| FileError::io("read", &error);
    let file = File::open(path).map_err(failed)?;
    let size = file.metadata().map_err(failed)?.len();
    limits::check_bytes(size.try_into().unwrap_or(usize::MAX))?;
    // A pipe tells no size.
    let mut bounded = file.take(Level::MAX_BYTES as u64 + 1);
    let mut bytes = Vec::new();
    bounded.read_to_end(&mut bytes).map_err(failed)?;
    limits::check_bytes(bytes.len())?;
    Ok(bytes)
}

/// Leaves either the whole of the old file or the whole of the new one.
pub(crate) fn write(path: &Path, text: &str) -> Result<(), FileError> {
    replace(path, |file| file.write_all(text.as_bytes()))
        .map_err(|error| FileError::io("write", &error).in_file(path))
}

pub(super) fn replace(
    path: &Path,
    fill: impl FnOnce(&mut File) -> io::Result<()>,
) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    let target = match &old {
        // A rename would put a plain file where the pipe or device was.
        Some(old) if !old.is_file() => return fill(&mut File::create(path)?),
        Some(old) if old.permissions().readonly() => {
            let kind = io::ErrorKind::PermissionDenied;
            return Err(io::Error::new(kind, "it is read-only"));
        }
        // Saves through a symbolic link, not over it.
        Some(_) => fs::canonicalize(path)?,
        None => std::path::absolute(path)?,
    };
    let folder = target.parent().ok_or(io::ErrorKind::InvalidInput)?;
    // `tempfile`'s own files are private to their owner; a level gets the usual permissions.
    let mut draft = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
    if let Some(old) = old {
        draft.as_file().set_permissions(old.permissions())?;
    }
    fill(draft.as_file_mut())?;
    draft.as_file().sync_all()?;
    draft.persist(target)?;
    Ok(())
}

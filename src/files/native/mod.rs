//! The `.level.ron` format.

mod read;
#[cfg(test)]
mod tests;
mod write;

pub(super) use read::read;
pub(super) use write::write;

/// The version that is written, and the newest that is read.
const VERSION: u64 = 1;

//! Level files: the `.level.ron` format, import from other tools, and SVG pictures.
//!
#![cfg_attr(
    all(doc, not(doctest)),
    doc = include_str!("../manual/links.md"),
    doc = include_str!("../../docs/level-files.md")
)]

mod color;
mod disk;
mod error;
mod export;
mod geojson;
mod identify;
#[cfg(test)]
mod identify_tests;
mod import;
mod json;
mod ldtk;
mod level;
mod limits;
mod linked;
mod load;
mod marks;
mod native;
mod options;
mod picture;
mod png;
mod recipe;
mod svg;
#[cfg(test)]
mod tests;
mod text;
mod tiled;
mod warnings;
mod xml;

#[cfg(all(
    feature = "editor",
    not(all(target_family = "wasm", target_os = "unknown"))
))]
pub(crate) use disk::write as write_file;
pub use error::{FileError, FileErrorKind};
pub use level::{Level, LevelPoint, LevelPolygon, LevelTransform, Properties, Property, Role};
pub use load::{LevelFormat, LoadedLevel};
pub use marks::{GuardView, LevelLink, LevelRoute};
#[cfg(feature = "editor")]
pub(crate) use native::editing;
pub use options::{Coordinates, ImportOptions};
pub use picture::Picture;
#[cfg(feature = "plugin")]
pub(crate) use {limits::check_linked_bytes, linked::Unread, load::read, recipe::Recipe};

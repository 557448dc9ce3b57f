//! Level files: the `.level.ron` format, import from SVG, Tiled and JSON, and SVG pictures.
//!
//! Nothing here needs the engine. `docs/level-files.md` specifies the format and the import rules.
//!
//! ```no_run
//! use bevy_triangulation::files::Level;
//!
//! let loaded = Level::load("plan.svg")?;
//! for warning in &loaded.warnings {
//!     eprintln!("{warning}");
//! }
//! loaded.level.save("plan.level.ron")?;
//! # Ok::<(), bevy_triangulation::files::FileError>(())
//! ```

mod color;
mod disk;
mod error;
mod json;
mod level;
mod limits;
mod load;
mod marks;
mod native;
mod picture;
mod svg;
#[cfg(test)]
mod tests;
mod text;
mod tmx;
mod warnings;
mod xml;

pub use error::{FileError, FileErrorKind};
pub use level::{Level, LevelPoint, LevelPolygon, LevelTransform, Properties, Property, Role};
#[cfg(feature = "plugin")]
pub(crate) use load::read;
pub use load::{LevelFormat, LoadedLevel};
pub use marks::{GuardView, LevelLink, LevelRoute};
pub use picture::Picture;

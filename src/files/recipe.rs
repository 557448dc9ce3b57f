//! A small file that names a map and says how to import it.

use ron::error::SpannedError;
use ron::extensions::Extensions;
use serde::Deserialize;

use super::linked::{self, Source, Unread};
use super::{FileError, ImportOptions, LevelFormat, LoadedLevel, load};

/// Bevy keeps one asset of a type for each path, and under `AssetMode::Processed` one loader. This
/// gives a map another path, so that it can be read with other options or beside another crate.
#[derive(Deserialize)]
#[serde(rename = "Import", deny_unknown_fields)]
pub(crate) struct Recipe {
    /// Relative to the recipe.
    file: String,
    options: Option<ImportOptions>,
}

impl Recipe {
    pub const EXTENSION: &str = "level-import.ron";

    /// Without options of its own, the recipe uses the caller's.
    pub(super) fn follow(
        text: &str,
        options: &ImportOptions,
        source: Source,
    ) -> Result<LoadedLevel, FileError> {
        let parser = ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME);
        let recipe: Self = parser
            .from_str(text)
            .map_err(|SpannedError { code, span }| {
                FileError::invalid(code).at(span.start.line, span.start.col)
            })?;
        let file = linked::resolve("", &recipe.file);
        let format = LevelFormat::from_path(&file);
        let outcome = match format {
            Some(LevelFormat::Import) => {
                Err(FileError::invalid("an import file cannot name another"))
            }
            _ => source(&file).map_err(|unread| match unread {
                Unread::Missing(why) => FileError::invalid(why),
                Unread::NotYet => FileError::invalid("it was not read"),
            }),
        };
        let options = recipe.options.as_ref().unwrap_or(options);
        let mut beside_file = |link: &str| source(&linked::resolve(&file, link));
        (outcome.and_then(|bytes| load::read(&bytes, format, options, &mut beside_file)))
            .map_err(|error| FileError::new(error.kind(), format!("in {file:?}: {error}")))
    }
}

//! Loading and saving: the choice of reader.

use std::path::Path;

use super::{FileError, Level, disk, json, limits, native, svg, text, tmx};

/// The kinds of file that load as a [`Level`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LevelFormat {
    /// `.level.ron`, the one format that keeps all of a level.
    Ron,
    /// An SVG drawing.
    Svg,
    /// A Tiled map.
    Tmx,
    /// A JSON list of rings: the outer ring, then the holes.
    Json,
}

impl LevelFormat {
    /// The format that the path's extension names, in any case.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        let extension = path.as_ref().extension()?.to_ascii_lowercase();
        match extension.to_str()? {
            "ron" => Some(Self::Ron),
            "svg" => Some(Self::Svg),
            "tmx" => Some(Self::Tmx),
            "json" => Some(Self::Json),
            _ => None,
        }
    }

    /// The likeliest format. A wrong guess ends in that reader's error.
    fn from_text(text: &str) -> Self {
        match text.trim_start().chars().next() {
            Some('[' | '{') => Self::Json,
            Some('<') if text.contains("<map") => Self::Tmx,
            Some('<') => Self::Svg,
            _ => Self::Ron,
        }
    }
}

/// A level, with what its reader has to say about it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LoadedLevel {
    /// What was read.
    pub level: Level,
    /// The format it was in.
    pub format: LevelFormat,
    /// What an import left out or changed, in words for the designer: one line for each cause.
    pub warnings: Vec<String>,
}

/// Gives the bytes of a Tiled object template, by its path relative to the map.
pub(crate) type TemplateSource<'a> = &'a mut dyn FnMut(&str) -> Result<Vec<u8>, String>;

impl Level {
    /// Reads a file of any [`LevelFormat`], known by its extension or else by its content.
    ///
    /// No other file is read, but for the object templates that a Tiled map names.
    ///
    /// # Errors
    /// If the file cannot be read, is broken or is past a limit.
    pub fn load(path: impl AsRef<Path>) -> Result<LoadedLevel, FileError> {
        let path = path.as_ref();
        let mut templates = |name: &str| {
            let template = path.parent().unwrap_or(path).join(name);
            // Opening a pipe could wait for ever.
            if !template.is_file() {
                return Err("there is no such file".to_owned());
            }
            disk::read(&template).map_err(|error| error.to_string())
        };
        disk::read(path)
            .and_then(|bytes| read(&bytes, LevelFormat::from_path(path), &mut templates))
            .map_err(|error| error.in_file(path))
    }

    /// Reads a file's content from memory. A Tiled map's object templates count as missing.
    ///
    /// # Errors
    /// If the content is broken or is past a limit.
    pub fn from_bytes(bytes: &[u8], format: LevelFormat) -> Result<LoadedLevel, FileError> {
        let mut templates = |_: &str| Err("the map was not read from a file".to_owned());
        read(bytes, Some(format), &mut templates)
    }

    /// The level as the text of a `.level.ron` file, which reads back as the same level.
    ///
    /// # Errors
    /// If a coordinate is not finite, or the level is past a limit.
    pub fn to_ron(&self) -> Result<String, FileError> {
        limits::check_level(self)?;
        let text = native::write(self);
        limits::check_bytes(text.len())?;
        Ok(text)
    }

    /// Writes a `.level.ron` file. If that fails, an old file at `path` is left whole.
    ///
    /// # Errors
    /// As [`to_ron`](Self::to_ron), if the file cannot be written, or if `path` has the extension
    /// of an imported format, so that a drawing or a map is never overwritten.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), FileError> {
        let path = path.as_ref();
        let text = match LevelFormat::from_path(path) {
            Some(LevelFormat::Ron) | None => self.to_ron(),
            Some(_) => Err(FileError::unsupported(
                "a level cannot be saved in this format; end the name with .level.ron",
            )),
        };
        disk::write(path, &text.map_err(|error| error.in_file(path))?)
    }
}

pub(crate) fn read(
    bytes: &[u8],
    format: Option<LevelFormat>,
    templates: TemplateSource,
) -> Result<LoadedLevel, FileError> {
    let text = text::decode(bytes)?;
    let format = format.unwrap_or_else(|| LevelFormat::from_text(&text));
    let (level, warnings) = match format {
        LevelFormat::Ron => (native::read(&text)?, Vec::new()),
        LevelFormat::Json => (json::read(&text)?, Vec::new()),
        LevelFormat::Svg => svg::read(&text)?,
        LevelFormat::Tmx => tmx::read(&text, templates)?,
    };
    limits::check_level(&level)?;
    Ok(LoadedLevel {
        level,
        format,
        warnings,
    })
}

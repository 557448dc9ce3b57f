//! Loading and saving: the choice of reader.

use std::path::Path;

use super::import::draft::Draft;
use super::linked::{Linked, Source, Unread};
use super::recipe::Recipe;
use super::{
    FileError, ImportOptions, Level, disk, geojson, identify, json, ldtk, limits, native, png, svg,
    text, tiled,
};

/// The kinds of file that load as a [`Level`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LevelFormat {
    /// `.level.ron`, the one format that keeps all of a level.
    Ron,
    /// An SVG drawing.
    Svg,
    /// A Tiled map in XML.
    Tmx,
    /// A JSON list of rings: the outer ring, then the holes. Other JSON is told by its content.
    Json,
    /// A Tiled map in JSON.
    Tmj,
    /// An LDtk project.
    Ldtk,
    /// GeoJSON.
    GeoJson,
    /// A PNG image, which is read only with a [`mask`](ImportOptions::mask).
    Png,
    /// `.level-import.ron`, which names a file of another format and its [`ImportOptions`].
    Import,
}

impl LevelFormat {
    /// The format that the path's extension names, in any case.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        let extension = path.as_ref().extension()?.to_ascii_lowercase();
        let name = path
            .as_ref()
            .file_name()?
            .to_string_lossy()
            .to_ascii_lowercase();
        match extension.to_str()? {
            "ron" if name.ends_with(Recipe::EXTENSION) => Some(Self::Import),
            "ron" => Some(Self::Ron),
            "svg" => Some(Self::Svg),
            "tmx" => Some(Self::Tmx),
            "json" => Some(Self::Json),
            "tmj" => Some(Self::Tmj),
            "ldtk" | "ldtkl" => Some(Self::Ldtk),
            "geojson" => Some(Self::GeoJson),
            "png" => Some(Self::Png),
            _ => None,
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
    /// What an import took for the floor, for solid and for decorations, and its other choices.
    pub notes: Vec<String>,
}

impl LoadedLevel {
    fn new(level: Level, format: LevelFormat) -> Self {
        Self {
            level,
            format,
            warnings: Vec::new(),
            notes: Vec::new(),
        }
    }
}

impl Level {
    /// Reads a file of any [`LevelFormat`], known by its content or else by its extension.
    ///
    /// No other file is read, but for the tilesets, templates and level files that a map names.
    ///
    /// ```no_run
    /// use bevy_triangulation::files::Level;
    ///
    /// let loaded = Level::load("town.tmx")?;
    /// println!("{} polygons; left out: {:?}", loaded.level.polygons.len(), loaded.warnings);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the file cannot be read, is broken or is past a limit.
    #[doc(alias("import", "tiled", "tmx", "ldtk", "svg", "geojson"))]
    pub fn load(path: impl AsRef<Path>) -> Result<LoadedLevel, FileError> {
        Self::load_with(path, &ImportOptions::default())
    }

    /// As [`load`](Self::load), with the user's word on what is solid and more.
    ///
    /// # Errors
    /// As [`load`](Self::load), and if an option is out of range or names no level of the project.
    pub fn load_with(
        path: impl AsRef<Path>,
        options: &ImportOptions,
    ) -> Result<LoadedLevel, FileError> {
        let path = path.as_ref();
        let mut beside = |name: &str| {
            let linked = path.parent().unwrap_or(path).join(name);
            // Opening a pipe could wait for ever.
            if !linked.is_file() {
                return Err(Unread::Missing("there is no such file".to_owned()));
            }
            disk::read(&linked).map_err(|error| Unread::Missing(error.to_string()))
        };
        disk::read(path)
            .and_then(|bytes| read(&bytes, LevelFormat::from_path(path), options, &mut beside))
            .map_err(|error| error.in_file(path))
    }

    /// Reads a file's content from memory. The files that it names count as missing.
    ///
    /// # Errors
    /// If the content is broken or is past a limit.
    pub fn from_bytes(bytes: &[u8], format: LevelFormat) -> Result<LoadedLevel, FileError> {
        Self::from_bytes_with(bytes, format, &ImportOptions::default(), |_| None)
    }

    /// As [`from_bytes`](Self::from_bytes), with options. `linked` gives the content of a file that
    /// the level names, by its path relative to the level's.
    ///
    /// # Errors
    /// As [`load_with`](Self::load_with).
    pub fn from_bytes_with(
        bytes: &[u8],
        format: LevelFormat,
        options: &ImportOptions,
        mut linked: impl FnMut(&str) -> Option<Vec<u8>>,
    ) -> Result<LoadedLevel, FileError> {
        let missing = || Unread::Missing("the map was not read from a file".to_owned());
        read(bytes, Some(format), options, &mut |name| {
            linked(name).ok_or_else(missing)
        })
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
        disk::write(path.as_ref(), &self.text_for(path.as_ref())?)
    }

    /// What [`save`](Self::save) writes to a file of this name.
    pub(crate) fn text_for(&self, path: &Path) -> Result<String, FileError> {
        let text = match LevelFormat::from_path(path) {
            Some(LevelFormat::Ron) | None => self.to_ron(),
            Some(_) => Err(FileError::unsupported(
                "a level cannot be saved in this format; end the name with .level.ron",
            )),
        };
        text.map_err(|error| error.in_file(path))
    }
}

pub(crate) fn read(
    bytes: &[u8],
    format: Option<LevelFormat>,
    options: &ImportOptions,
    source: Source,
) -> Result<LoadedLevel, FileError> {
    if !(options.wall_width > 0.0 && options.wall_width.is_finite()) {
        return Err(FileError::invalid(
            "the width of walls must be a finite number above 0",
        ));
    }
    let mut loaded = if bytes.starts_with(identify::PNG_SIGNATURE) {
        limits::check_bytes(bytes.len())?;
        LoadedLevel::new(png::read(bytes, options)?, LevelFormat::Png)
    } else {
        identify::check_binary(bytes)?;
        let text = text::decode(bytes)?;
        match identify::format(&text, format)? {
            LevelFormat::Import => return Recipe::follow(&text, options, source),
            format => read_text(&text, format, options, Linked::new(source))?,
        }
    };
    limits::check_level(&loaded.level)?;
    if options.level.is_some() && loaded.format != LevelFormat::Ldtk {
        let warning = "the option `level` is ignored, as this is no LDtk project";
        loaded.warnings.push(warning.to_owned());
    }
    Ok(loaded)
}

fn read_text(
    text: &str,
    format: LevelFormat,
    options: &ImportOptions,
    mut linked: Linked,
) -> Result<LoadedLevel, FileError> {
    let mut draft = Draft::new(format, options);
    match format {
        LevelFormat::Tmx | LevelFormat::Tmj => tiled::read(text, format, &mut linked, &mut draft)?,
        LevelFormat::Ldtk => ldtk::read(text, &mut linked, &mut draft)?,
        LevelFormat::GeoJson => geojson::read(text, &mut draft)?,
        LevelFormat::Svg => svg::read(text, &mut draft)?,
        LevelFormat::Json => draft.level = json::read_rings(text)?,
        _ => draft.level = native::read(text)?,
    }
    Ok(draft.finish())
}

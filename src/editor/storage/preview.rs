//! A map, a drawing or a picture, read again on another thread as the designer chooses what is solid.

use std::collections::BTreeSet;
use std::path::PathBuf;

use crate::editor::worker::Worker;
use crate::files::{FileError, ImportOptions, Level, LevelFormat, LoadedLevel, Mask};
use crate::triangulation::Triangulation;

const MOST_NAMES: usize = 200;

pub struct Preview {
    pub path: PathBuf,
    pub options: ImportOptions,
    /// Whether it is to be added to the level, and not opened in its place.
    pub adds: bool,
    /// The layers and classes that the readings so far have shown.
    pub names: BTreeSet<String>,
    worker: Worker<ImportOptions, Result<Reading, FileError>>,
}

pub struct Reading {
    pub loaded: LoadedLevel,
    /// Of each polygon, in the level's coordinates.
    pub meshes: Vec<Triangulation>,
    pub bounds: Option<bevy::math::Rect>,
    names: BTreeSet<String>,
}

impl Preview {
    pub fn new(path: PathBuf, adds: bool) -> Self {
        let mut options = ImportOptions::default();
        if LevelFormat::from_path(&path) == Some(LevelFormat::Png) {
            options.mask = Some(Mask::Light);
        }
        let (names, worker) = Default::default();
        let mut preview = Self {
            path,
            options,
            adds,
            names,
            worker,
        };
        preview.keep_up();
        preview
    }

    pub fn reading(&self) -> Option<&Result<Reading, FileError>> {
        self.worker.answer.as_ref()
    }

    pub fn is_busy(&self) -> bool {
        self.worker.is_busy()
    }

    pub fn keep_up(&mut self) {
        let path = self.path.clone();
        self.worker.ask(self.options.clone(), move |options, _| {
            Some(Level::load_with(&path, &options).map(Reading::of))
        });
        if let Some(Ok(reading)) = &mut self.worker.answer {
            let room = MOST_NAMES.saturating_sub(self.names.len());
            self.names
                .extend(std::mem::take(&mut reading.names).into_iter().take(room));
        }
    }
}

impl Reading {
    fn of(loaded: LoadedLevel) -> Self {
        let polygons = loaded.level.polygons.iter();
        let cut = polygons
            .clone()
            .map(|polygon| polygon.placed_outline().triangulate());
        let mut names = BTreeSet::from_iter(polygons.map(|polygon| polygon.class.clone()));
        // The importers give the names of layers only in these lines, each in quotes.
        let lists = (loaded
            .notes
            .iter()
            .filter(|note| note.starts_with("taken for")))
        .map(String::as_str)
        .chain(
            (loaded.warnings.iter()).filter_map(|line| Some(line.split_once("the file has ")?.1)),
        );
        names.extend(
            lists
                .flat_map(|line| line.split('"').skip(1).step_by(2))
                .map(str::to_owned),
        );
        names.retain(|name| !name.is_empty() && !name.contains('\\'));
        Self {
            meshes: cut.map(Result::unwrap_or_default).collect(),
            bounds: loaded.level.bounds(),
            names,
            loaded,
        }
    }
}

//! A map, a drawing or a picture, read again on another thread as the designer chooses what is solid.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::host;
use crate::Mask;
use crate::editor::worker::Worker;
use crate::files::{FileError, ImportOptions, LevelFormat, LoadedLevel};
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
            let mut reading = host::load(&path, &options).map(Reading::of);
            if let Ok(reading) = &mut reading
                && options == ImportOptions::default()
            {
                // The answer to a name that nothing has is a list of those that there are.
                let unmatched = host::load(&path, &options.with_passable(["\0"]));
                reading.names.extend(unmatched.iter().flat_map(names_in));
            }
            Some(reading)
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
        let cut =
            (loaded.level.polygons.iter()).map(|polygon| polygon.placed_outline().triangulate());
        Self {
            meshes: cut.map(Result::unwrap_or_default).collect(),
            bounds: loaded.level.bounds(),
            names: names_in(&loaded),
            loaded,
        }
    }
}

/// The importers give the names of layers only in their remarks, each in quotes.
fn names_in(loaded: &LoadedLevel) -> BTreeSet<String> {
    let notes = loaded
        .notes
        .iter()
        .filter_map(|note| note.strip_prefix("taken for"));
    let choices =
        (loaded.warnings.iter()).filter_map(|line| Some(line.split_once("the file has ")?.1));
    let quoted = notes
        .chain(choices)
        .flat_map(|line| line.split('"').skip(1).step_by(2));
    let classes = loaded
        .level
        .polygons
        .iter()
        .map(|polygon| polygon.class.as_str());
    let is_usable = |name: &&str| !name.is_empty() && !name.contains('\\');
    quoted
        .chain(classes)
        .filter(is_usable)
        .map(str::to_owned)
        .collect()
}

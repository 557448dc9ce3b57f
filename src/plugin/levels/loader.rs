//! Loads every level format as an asset.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use bevy::asset::io::Reader;
use bevy::asset::{AssetLoader, AssetPath, AsyncReadExt, LoadContext};
use bevy::prelude::*;

use crate::files::{
    self, FileError, ImportOptions, Level, LevelFormat, LoadedLevel, Recipe, Unread,
};

/// The only loader of `Level`, so Bevy picks it for any `Handle<Level>`, whatever the extension.
#[derive(TypePath)]
pub(super) struct LevelLoader {
    pub extensions: Vec<&'static str>,
}

impl Default for LevelLoader {
    /// Claiming `svg`, `tmx` or `json` would take untyped loads away from other crates' loaders.
    fn default() -> Self {
        let extensions = vec!["level.ron", Recipe::EXTENSION];
        Self { extensions }
    }
}

impl AssetLoader for LevelLoader {
    type Asset = Level;
    type Settings = ImportOptions;
    type Error = FileError;

    async fn load(
        &self,
        reader: &mut dyn Reader,
        options: &ImportOptions,
        context: &mut LoadContext<'_>,
    ) -> Result<Level, FileError> {
        let path = context.path().path().to_owned();
        let loaded = load(reader, options, context).await;
        let loaded = loaded.map_err(|error| error.in_file(&path))?;
        for note in &loaded.notes {
            info!("{}: {note}", path.display());
        }
        for warning in &loaded.warnings {
            warn!("{}: {warning}", path.display());
        }
        Ok(loaded.level)
    }

    fn extensions(&self) -> &[&str] {
        &self.extensions
    }
}

async fn load(
    reader: &mut dyn Reader,
    options: &ImportOptions,
    context: &mut LoadContext<'_>,
) -> Result<LoadedLevel, FileError> {
    let mut bytes = Vec::new();
    let mut bounded = reader.take(Level::MAX_BYTES as u64 + 1);
    let outcome = bounded.read_to_end(&mut bytes).await;
    outcome.map_err(|error| FileError::io("read", &error))?;
    let format = LevelFormat::from_path(context.path().path());

    // Reading a level cannot wait for other files, so it is read again until it has all it names.
    let mut linked: BTreeMap<String, Result<Vec<u8>, Unread>> = BTreeMap::new();
    let mut linked_bytes = 0;
    loop {
        let mut wanted = BTreeSet::new();
        let outcome = files::read(&bytes, format, options, &mut |name| {
            linked.get(name).cloned().unwrap_or_else(|| {
                wanted.insert(name.to_owned());
                Err(Unread::NotYet)
            })
        });
        if wanted.is_empty() {
            return outcome;
        }
        for name in wanted {
            let file = read_linked(&name, context).await;
            linked_bytes += file.as_ref().map_or(0, Vec::len);
            files::check_linked_bytes(linked_bytes)?;
            linked.insert(name, file.map_err(Unread::Missing));
        }
    }
}

/// Through the asset server, so that a change to the file reloads the level.
async fn read_linked(name: &str, context: &mut LoadContext<'_>) -> Result<Vec<u8>, String> {
    // As a plain path, so that it stays in the level's own source, and may hold a `#`.
    let path = context
        .path()
        .resolve_embed(&AssetPath::from_path(Path::new(name)));
    if path.is_unapproved() {
        return Err("it is outside the assets folder".to_owned());
    }
    let bytes = context.read_asset_bytes(path).await;
    bytes.map_err(|error| error.to_string())
}

//! Loads every level format as an asset.

use std::collections::BTreeMap;

use bevy::asset::io::Reader;
use bevy::asset::{AssetLoader, AsyncReadExt, LoadContext};
use bevy::prelude::*;

use crate::files::{self, FileError, Level, LevelFormat, LoadedLevel};

/// The only loader of `Level`, so Bevy picks it for any `Handle<Level>`, whatever the extension.
#[derive(TypePath)]
pub(super) struct LevelLoader;

impl AssetLoader for LevelLoader {
    type Asset = Level;
    type Settings = ();
    type Error = FileError;

    async fn load(
        &self,
        reader: &mut dyn Reader,
        _settings: &(),
        context: &mut LoadContext<'_>,
    ) -> Result<Level, FileError> {
        let path = context.path().path().to_owned();
        let loaded = load(reader, context).await;
        let loaded = loaded.map_err(|error| error.in_file(&path))?;
        for warning in &loaded.warnings {
            warn!("{}: {warning}", path.display());
        }
        Ok(loaded.level)
    }

    /// Claiming `svg`, `tmx` or `json` would take untyped loads away from other crates' loaders.
    fn extensions(&self) -> &[&str] {
        &["level.ron"]
    }
}

async fn load(
    reader: &mut dyn Reader,
    context: &mut LoadContext<'_>,
) -> Result<LoadedLevel, FileError> {
    let mut bytes = Vec::new();
    let mut bounded = reader.take(Level::MAX_BYTES as u64 + 1);
    let outcome = bounded.read_to_end(&mut bytes).await;
    outcome.map_err(|error| FileError::io("read", &error))?;
    let format = LevelFormat::from_path(context.path().path());

    // Reading a map cannot wait for other files, so a first pass finds which templates it needs.
    let mut wanted = Vec::new();
    let first = files::read(&bytes, format, &mut |name| {
        wanted.push(name.to_owned());
        Err(String::new())
    });
    if wanted.is_empty() {
        return first;
    }
    let mut templates = BTreeMap::new();
    for name in wanted {
        let template = read_template(&name, context).await;
        templates.insert(name, template);
    }
    files::read(&bytes, format, &mut |name| {
        let unread = || Err("it was not read".to_owned());
        templates.remove(name).unwrap_or_else(unread)
    })
}

/// Through the asset server, so that a change to the template reloads the map.
async fn read_template(name: &str, context: &mut LoadContext<'_>) -> Result<Vec<u8>, String> {
    let path = context.path().resolve_embed_str(name);
    let path = path.map_err(|error| error.to_string())?;
    if path.is_unapproved() {
        return Err("it is outside the assets folder".to_owned());
    }
    let bytes = context.read_asset_bytes(path).await;
    bytes.map_err(|error| error.to_string())
}

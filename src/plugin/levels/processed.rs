//! Lets levels through Bevy's asset processor.
//!
//! The processor drops every file whose extension no loader claims. So under `AssetMode::Processed`,
//! and only there, we claim the extensions of imported formats that are still free.

use bevy::asset::io::Reader;
use bevy::asset::{AssetLoader, AssetServerMode, LoadContext};
use bevy::prelude::*;
use bevy::tasks::futures::now_or_never;

use super::loader::LevelLoader;

/// Runs after every plugin has added its loaders, and before the processor starts.
pub(super) fn claim_free_extensions(server: Res<AssetServer>) {
    if server.mode() != AssetServerMode::Processed {
        return;
    }
    let free = |extensions: &[&'static str]| -> Vec<&'static str> {
        // A loader that is announced but not yet added keeps the answer waiting.
        let is_free = |extension: &&str| {
            now_or_never(server.get_asset_loader_with_extension(extension))
                .is_some_and(|l| l.is_err())
        };
        extensions.iter().copied().filter(is_free).collect()
    };
    let extensions = free(&["tmx", "tmj", "ldtk", "geojson", "svg", "json"]);
    server.register_loader(LevelLoader { extensions });
    server.register_loader(LinkedFileLoader(free(&["tsx", "tsj", "tx", "tj", "ldtkl"])));
}

/// Claims the files that levels name. They are read as bytes, so they load as nothing.
#[derive(TypePath)]
struct LinkedFileLoader(Vec<&'static str>);

impl AssetLoader for LinkedFileLoader {
    type Asset = ();
    type Settings = ();
    type Error = std::convert::Infallible;

    async fn load(
        &self,
        _: &mut dyn Reader,
        _: &(),
        _: &mut LoadContext<'_>,
    ) -> Result<(), Self::Error> {
        Ok(())
    }

    fn extensions(&self) -> &[&str] {
        &self.0
    }
}

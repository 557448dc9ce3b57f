//! Import from Tiled maps, in XML or JSON.
//!
//! Either format is read into one `model`, and joined with the `library` of its tilesets and
//! templates. Then `layers` walks it: `objects` become polygons and marks, and `tile_layers` are
//! merged. The `tiled` crate does not serve here, as it reads no JSON, stops at a missing tileset and
//! unpacks layers without a limit.

mod data;
mod fields;
mod form;
mod grid;
mod holes;
mod layers;
mod library;
mod model;
mod objects;
mod properties;
mod source;
#[cfg(test)]
mod tests;
mod tile_layers;
mod tiles;
mod walker;
mod xml;

use super::import::draft::Draft;
use super::linked::Linked;
use super::{FileError, LevelFormat};
use library::Library;
use model::Map;
use source::Source;

pub(super) fn read(
    text: &str,
    format: LevelFormat,
    linked: &mut Linked,
    draft: &mut Draft,
) -> Result<(), FileError> {
    let mut map: Map = match format {
        LevelFormat::Tmx => {
            let document = super::xml::parse(text, "map")?;
            xml::map(document.root_element(), &mut draft.warnings)?
        }
        _ => super::json::parse(text)?,
    };
    let source = Source(text);
    let place = source.place("map", "", None, map.start);
    let layout = grid::layout(&map).map_err(|error| place.locate(error))?;
    let library = Library::read(&mut map, source, linked, draft)?;
    layers::read(&map, layout, &library, source, draft)
}

//! Import from Tiled maps, in XML or JSON.
//!
//! Either format is read into one `model`, and joined with the `library` of its tilesets and
//! templates. Then `layers` walks it: `objects` become polygons and marks, and `tile_layers` are
//! merged. The `tiled` crate does not serve here, as it reads no JSON, stops at a missing tileset and
//! unpacks layers without a limit.

mod data;
mod form;
mod holes;
mod json;
mod layers;
mod library;
mod model;
mod objects;
mod properties;
#[cfg(test)]
mod tests;
mod tile_layers;
mod tiles;
mod xml;

use bevy_math::{DVec2, Vec2};

use super::import::draft::Draft;
use super::import::layout::{Layout, Orientation};
use super::linked::Linked;
use super::warnings::Place;
use super::{FileError, LevelFormat};
use library::Library;
use model::Map;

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
    let layout = layout(&map).map_err(|error| place.locate(error))?;
    let library = Library::read(&mut map, source, linked, draft)?;
    layers::read(&map, layout, &library, source, draft)
}

/// The text of the map.
#[derive(Clone, Copy)]
struct Source<'a>(&'a str);

impl<'a> Source<'a> {
    fn place(
        self,
        kind: &'a str,
        name: &'a str,
        id: Option<i64>,
        start: Option<usize>,
    ) -> Place<'a> {
        Place {
            number: id.map(|id| ("id", id)),
            in_xml: start.map(|start| (self.0, start)),
            ..Place::named(kind, name)
        }
    }
}

fn layout(map: &Map) -> Result<Layout, FileError> {
    let size = Vec2::new(map.tilewidth, map.tileheight).as_dvec2().round();
    let size = if size.is_finite() {
        size.max(DVec2::ZERO)
    } else {
        DVec2::ZERO
    };
    let axis = usize::from(map.staggeraxis != "x");
    let parity = i32::from(map.staggerindex != "even");
    let layout = match map.orientation.as_str() {
        // Objects need no cells here, so a map of only objects may leave their size out.
        "orthogonal" | "" => return Ok(Layout::orthogonal(size)),
        "isometric" => Layout {
            size,
            orientation: Orientation::Isometric {
                rows: map.height as u32,
            },
        },
        "staggered" => Layout::staggered(size, axis, parity, 0.0),
        "hexagonal" => Layout::staggered(size, axis, parity, (map.hexsidelength as u32).into()),
        other => {
            return Err(FileError::unsupported(format!(
                "the orientation {other:?} is not orthogonal, isometric, staggered or hexagonal"
            )));
        }
    };
    check_cell_size(&layout).map(|()| layout)
}

fn check_cell_size(layout: &Layout) -> Result<(), FileError> {
    match layout.size.min_element() > 0.0 {
        true => Ok(()),
        false => Err(FileError::invalid(
            "the map's `tilewidth` or `tileheight` is too small",
        )),
    }
}

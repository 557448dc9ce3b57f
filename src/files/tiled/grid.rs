//! The shape and size of a map's cells.

use bevy_math::{DVec2, Vec2};

use super::model::Map;
use crate::files::FileError;
use crate::files::import::layout::{Layout, Orientation};

pub(super) fn layout(map: &Map) -> Result<Layout, FileError> {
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

pub(super) fn check_cell_size(layout: &Layout) -> Result<(), FileError> {
    match layout.size.min_element() > 0.0 {
        true => Ok(()),
        false => Err(FileError::invalid(
            "the map's `tilewidth` or `tileheight` is too small",
        )),
    }
}

//! What a walk over a map's layers carries along. `layers`, `objects` and `tile_layers` take its
//! steps.

use bevy_math::{DVec2, IRect, UVec2, Vec2};

use super::holes::Hole;
use super::library::Library;
use super::model::Map;
use super::source::Source;
use crate::files::import::draft::{Draft, Entry};
use crate::files::import::layout::Layout;
use crate::files::import::names::Naming;
use crate::files::warnings::Place;
use crate::files::{FileError, LevelTransform, Properties, Property, limits};
use crate::outline::Outline;

/// What a thing takes from the layers around it.
#[derive(Clone, Default)]
pub(super) struct Scope<'a> {
    pub offset: DVec2,
    pub naming: Naming,
    pub class: &'a str,
    pub layer_name: &'a str,
    pub color: Option<[u8; 4]>,
    pub properties: Properties,
}

/// A shape that waits for the end of the walk.
pub(super) struct Pending<'a, Geometry> {
    pub entry: Entry<'a>,
    pub shape: Geometry,
    pub transform: LevelTransform,
}

pub(super) struct Walker<'a, 'w, 'd> {
    pub map: &'a Map,
    pub layout: Layout,
    pub library: &'a Library,
    pub source: Source<'a>,
    pub draft: &'w mut Draft<'d>,
    pub holes: Vec<Hole<'a>>,
    /// Tile objects and text, which are kept only beside solids or on the map's extent.
    pub markers: Vec<Pending<'a, Outline>>,
    /// Unnamed closed polylines and their polygons' indices. Beside solids they are routes.
    pub loops: Vec<(usize, Pending<'a, Vec<Vec2>>)>,
    /// What a map that is read for its shapes alone leaves out, and the warning for each.
    pub art: Vec<(&'static str, Place<'a>)>,
    /// The first and last cells that hold anything, if the map is infinite.
    pub used_cells: IRect,
    pub cell_count: usize,
    pub inherited_bytes: usize,
}

pub(super) const TILES_LEFT_OUT: &str = "tile layers are left out";

impl<'a> Walker<'a, '_, '_> {
    /// An entry with what a thing in `scope` inherits, and `own` properties over those.
    pub fn entry(
        &mut self,
        scope: &Scope,
        naming: Naming,
        place: Place<'a>,
        own: [&Properties; 2],
    ) -> Result<Entry<'a>, FileError> {
        let mut properties = scope.properties.clone();
        properties.extend(own.into_iter().flat_map(Clone::clone));
        if !scope.layer_name.is_empty() {
            let entry = properties.entry("tiled_layer".to_owned());
            entry.or_insert_with(|| Property::Text(scope.layer_name.to_owned()));
        }
        self.count_inherited(limits::weight(&properties) + scope.class.len(), place)?;
        Ok(Entry {
            name: place.name.to_owned(),
            class: scope.class.to_owned(),
            properties,
            color: scope.color,
            meaning: naming.meaning(),
            place,
            group: Place::named("layer", scope.layer_name).to_string(),
        })
    }

    pub fn count_inherited(&mut self, bytes: usize, place: Place) -> Result<(), FileError> {
        self.inherited_bytes += bytes;
        limits::check_bytes(self.inherited_bytes).map_err(|error| place.locate(error))
    }

    pub fn map_size(&self) -> UVec2 {
        Vec2::new(self.map.width, self.map.height).as_uvec2()
    }
}

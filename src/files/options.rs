//! What the user may say about an import.

use serde::{Deserialize, Serialize};

use crate::outline::mask::Mask;

/// How a map, drawing or image becomes a [`Level`](super::Level). Also the asset loader's settings.
///
/// A name is that of a layer, a class, a true tile property or an IntGrid value, in any letter case.
///
/// ```no_run
/// use bevy_triangulation::files::{ImportOptions, Level};
///
/// let options = ImportOptions::default().with_level("Cave").with_passable(["ladder"]);
/// let cave = Level::load_with("world.ldtk", &options)?.level;
/// # Ok::<(), bevy_triangulation::files::FileError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ImportOptions {
    /// If there are any, only what has one of these names is solid.
    pub solid: Vec<String>,
    /// What has one of these names is never solid, such as a ladder in a collision layer.
    pub passable: Vec<String>,
    /// If there are any, only what has one of these names is the floor. These may be tiles.
    pub floor: Vec<String>,
    /// One level of an LDtk project, with its top left corner at the origin, or one of its worlds.
    pub level: Option<String>,
    /// The width of a wall drawn as a line that has none of its own. The default is 1.
    pub wall_width: f32,
    /// What GeoJSON's coordinates are. `None` tells by their look.
    pub coordinates: Option<Coordinates>,
    /// Which pixels of a PNG are the floor. A PNG is refused without this.
    pub mask: Option<Mask>,
    /// How far a PNG's outline may stray from its pixels. The default is 1 pixel.
    pub tolerance: f32,
    /// Reads Tiled and SVG as release 0.1 did: no tiles or lines, only the names floor, obstacle,
    /// decoration, hole and guard, and every other shape a floor.
    pub shapes_only: bool,
}

/// What the numbers in a GeoJSON file are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Coordinates {
    /// Longitude and latitude, which are projected to metres about the data's centre.
    Degrees,
    /// x and y, which are taken as they are.
    Plain,
}

impl Default for ImportOptions {
    fn default() -> Self {
        Self {
            solid: Vec::new(),
            passable: Vec::new(),
            floor: Vec::new(),
            level: None,
            wall_width: 1.0,
            coordinates: None,
            mask: None,
            tolerance: 1.0,
            shapes_only: false,
        }
    }
}

impl ImportOptions {
    /// Adds to [`solid`](Self::solid).
    #[must_use]
    pub fn with_solid(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.solid.extend(names.into_iter().map(Into::into));
        self
    }

    /// Adds to [`passable`](Self::passable).
    #[must_use]
    pub fn with_passable(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.passable.extend(names.into_iter().map(Into::into));
        self
    }

    /// Adds to [`floor`](Self::floor).
    #[must_use]
    pub fn with_floor(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.floor.extend(names.into_iter().map(Into::into));
        self
    }

    /// Sets [`level`](Self::level).
    #[must_use]
    pub fn with_level(mut self, name: impl Into<String>) -> Self {
        self.level = Some(name.into());
        self
    }

    /// Sets [`mask`](Self::mask).
    #[must_use]
    pub fn with_mask(mut self, mask: Mask) -> Self {
        self.mask = Some(mask);
        self
    }
}

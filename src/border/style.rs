//! How a border looks.

#[cfg(feature = "plugin")]
use bevy::reflect::{Reflect, std_traits::ReflectDefault};

use crate::error::TriangulationError;

/// The shape of a border. A plain number converts to a centred border of that width.
///
/// ```
/// use bevy_triangulation::{BorderJoin, BorderStyle};
///
/// let halo = BorderStyle::outside(6.0).with_join(BorderJoin::Round);
/// assert_eq!(BorderStyle::from(2.0), BorderStyle::centered(2.0));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(
    feature = "serialize",
    derive(serde::Serialize, serde::Deserialize),
    serde(default)
)]
#[cfg_attr(
    feature = "plugin",
    derive(Reflect),
    reflect(Clone, Debug, Default, PartialEq)
)]
#[non_exhaustive]
#[doc(alias = "line width")]
pub struct BorderStyle {
    /// From one side of the border to the other, in the outline's units.
    pub width: f32,
    /// Which side of the walls it lies on.
    pub placement: BorderPlacement,
    /// How it goes round the outer side of a corner.
    pub join: BorderJoin,
    /// A mitre whose tip would be further from its corner than this many times the border's reach
    /// is bevelled. It is 4 by default, as in SVG, and at least 1.
    pub miter_limit: f32,
    /// The length of wall for one copy of a texture, or `None` for the width. It is stretched a
    /// little, so that each loop of wall has a whole number of copies and no seam.
    pub tile_length: Option<f32>,
}

/// Which side of the walls a border lies on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serialize", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(
    feature = "plugin",
    derive(Reflect),
    reflect(Clone, Debug, Default, PartialEq)
)]
#[non_exhaustive]
pub enum BorderPlacement {
    /// Only on the filled region.
    Inside,
    /// Half on each side.
    #[default]
    Centered,
    /// Only off the filled region, which includes its holes.
    Outside,
}

/// How a border goes round the outer side of a corner.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serialize", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(
    feature = "plugin",
    derive(Reflect),
    reflect(Clone, Debug, Default, PartialEq)
)]
#[non_exhaustive]
pub enum BorderJoin {
    /// To a point, within [`BorderStyle::miter_limit`].
    #[default]
    Miter,
    /// In an arc, true to 0.5% of its radius.
    Round,
    /// Straight across. A border that reaches more than eight times the mean length of its walls
    /// has arcs in place of bevels.
    Bevel,
}

impl Default for BorderStyle {
    fn default() -> Self {
        Self::centered(1.0)
    }
}

impl From<f32> for BorderStyle {
    fn from(width: f32) -> Self {
        Self::centered(width)
    }
}

impl BorderStyle {
    /// A mitred border with half its width on each side of the walls.
    pub fn centered(width: f32) -> Self {
        Self {
            width,
            placement: BorderPlacement::Centered,
            join: BorderJoin::Miter,
            miter_limit: 4.0,
            tile_length: None,
        }
    }

    /// A mitred border on the filled region.
    pub fn inside(width: f32) -> Self {
        Self {
            placement: BorderPlacement::Inside,
            ..Self::centered(width)
        }
    }

    /// A mitred border off the filled region.
    pub fn outside(width: f32) -> Self {
        Self {
            placement: BorderPlacement::Outside,
            ..Self::centered(width)
        }
    }

    /// Sets [`join`](Self::join).
    #[must_use]
    pub fn with_join(self, join: BorderJoin) -> Self {
        Self { join, ..self }
    }

    /// Sets [`miter_limit`](Self::miter_limit).
    #[must_use]
    pub fn with_miter_limit(mut self, limit: f32) -> Self {
        self.miter_limit = limit;
        self
    }

    /// Sets [`tile_length`](Self::tile_length).
    #[must_use]
    pub fn with_tile_length(mut self, length: impl Into<Option<f32>>) -> Self {
        self.tile_length = length.into();
        self
    }

    /// The share of the width that is off the filled region.
    pub(super) fn outer_share(&self) -> f64 {
        match self.placement {
            BorderPlacement::Inside => 0.0,
            BorderPlacement::Centered => 0.5,
            BorderPlacement::Outside => 1.0,
        }
    }

    pub(crate) fn check(&self) -> Result<(), TriangulationError> {
        let tile_length = self.tile_length.unwrap_or(1.0);
        for (name, value, range) in [
            ("border's width", self.width, 0.0..=f32::MAX),
            ("miter limit", self.miter_limit, 1.0..=f32::INFINITY),
            ("tile length", tile_length, f32::MIN_POSITIVE..=f32::MAX),
        ] {
            if !range.contains(&value) {
                return Err(TriangulationError::OutOfRange { name, value });
            }
        }
        Ok(())
    }
}

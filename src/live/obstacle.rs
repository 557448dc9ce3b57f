//! What stands on a floor.

#[cfg(feature = "plugin")]
use bevy::reflect::{Reflect, std_traits::ReflectDefault};

/// What an obstacle stops.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serialize", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(
    feature = "plugin",
    derive(Reflect),
    reflect(Clone, Debug, Default, PartialEq)
)]
#[non_exhaustive]
pub enum Blocks {
    /// Agents go round it and see over it: a table, a pond.
    #[default]
    Walking,
    /// Agents walk through it and cannot see through it: a curtain, smoke.
    Sight,
    /// A wall, a shut door.
    Both,
    /// An open door.
    Nothing,
}

impl Blocks {
    /// Whether it stops agents.
    pub fn walking(self) -> bool {
        matches!(self, Self::Walking | Self::Both)
    }

    /// Whether it stops sight.
    pub fn sight(self) -> bool {
        matches!(self, Self::Sight | Self::Both)
    }
}

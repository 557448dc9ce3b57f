//! Reads numbers, and refuses those that are not finite.

use bevy_math::Vec2;
use serde::Deserialize;
use serde::de::{Deserializer, Error};

#[derive(Default, Deserialize)]
pub struct Pair(pub Finite, pub Finite);

impl From<Pair> for Vec2 {
    fn from(Pair(x, y): Pair) -> Self {
        Self::new(x.0, y.0)
    }
}

/// Checked while reading, so that the error has a line.
#[derive(Default)]
pub struct Finite(pub f32);

impl<'de> Deserialize<'de> for Finite {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match f32::deserialize(deserializer)? {
            number if number.is_finite() => Ok(Self(number)),
            _ => Err(Error::custom("this number is not finite as an f32")),
        }
    }
}

pub fn finite<'de, D: Deserializer<'de>>(deserializer: D) -> Result<f32, D::Error> {
    Ok(Finite::deserialize(deserializer)?.0)
}

/// An optional number, written without `Some`.
pub fn given<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<f32>, D::Error> {
    finite(deserializer).map(Some)
}

pub fn pair<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec2, D::Error> {
    Pair::deserialize(deserializer).map(Vec2::from)
}

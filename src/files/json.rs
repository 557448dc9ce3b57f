//! A JSON list of rings of `[x, y]` points.

use bevy_math::Vec2;
use serde::de::{Deserialize, Deserializer, Error, IgnoredAny, SeqAccess, Visitor};

use super::{FileError, Level};
use crate::outline::Outline;

pub(super) fn read(text: &str) -> Result<Level, FileError> {
    let rings: Vec<Vec<Point>> = serde_json::from_str(text).map_err(|error| {
        let (line, column) = (error.line(), error.column());
        let message = error.to_string();
        let cause = message.trim_end_matches(&format!(" at line {line} column {column}"));
        let cause = format!("{cause}; the file should be a list of rings: [[[x, y], ...], ...]");
        FileError::invalid(cause).at(line, column.max(1))
    })?;
    let rings = rings.iter().map(|ring| ring.iter().map(|point| point.0));
    Ok(Outline::from_rings(rings).into())
}

struct Point(Vec2);

impl<'de> Deserialize<'de> for Point {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(PointVisitor)
    }
}

struct PointVisitor;

impl<'de> Visitor<'de> for PointVisitor {
    type Value = Point;

    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("a point")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut numbers: A) -> Result<Point, A::Error> {
        let miscounted = || Error::custom("a point has exactly two numbers");
        // Through `f64`, as other JSON readers go, so that both round to the same `f32`.
        let mut coordinate = || match numbers.next_element::<f64>()? {
            Some(wide) if (wide as f32).is_finite() => Ok(wide as f32),
            Some(wide) => Err(Error::custom(format!("{wide:e} is too large for an f32"))),
            None => Err(miscounted()),
        };
        let point = Vec2::new(coordinate()?, coordinate()?);
        match numbers.next_element::<IgnoredAny>()? {
            Some(_) => Err(miscounted()),
            None => Ok(Point(point)),
        }
    }
}

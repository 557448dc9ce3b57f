//! JSON with places in its errors, its values as properties, and a list of rings of `[x, y]` points.

use bevy_math::Vec2;
use serde::de::{
    Deserialize, DeserializeOwned, Deserializer, Error, IgnoredAny, SeqAccess, Visitor,
};
use serde_json::{Map, Value};

use super::{FileError, Level, Properties, Property};
use crate::outline::Outline;

pub(super) fn parse<T: DeserializeOwned>(text: &str) -> Result<T, FileError> {
    serde_json::from_str(text).map_err(|error| explain(&error, ""))
}

fn explain(error: &serde_json::Error, hint: &str) -> FileError {
    let (line, column) = (error.line(), error.column());
    let message = error.to_string();
    let cause = message.trim_end_matches(&format!(" at line {line} column {column}"));
    let kind = if error.is_data() { "" } else { "broken JSON: " };
    FileError::invalid(format!("{kind}{cause}{hint}")).at(line, column.max(1))
}

/// Leaves out what is `null`.
pub(super) fn properties(entries: Map<String, Value>) -> Properties {
    let set = entries.into_iter().filter(|(_, value)| !value.is_null());
    set.map(|(name, value)| (name, item(value))).collect()
}

/// `null` becomes empty text, so that the items after it in a list keep their places.
pub(super) fn item(value: Value) -> Property {
    match value {
        Value::Null => Property::Text(String::new()),
        Value::Bool(truth) => Property::Bool(truth),
        Value::Number(number) => match number.as_i64() {
            Some(whole) => Property::Int(whole),
            None => Property::Float(number.as_f64().unwrap_or(f64::NAN)),
        },
        Value::String(text) => Property::Text(text),
        Value::Array(items) => Property::List(items.into_iter().map(item).collect()),
        Value::Object(entries) => Property::Map(properties(entries)),
    }
}

pub(super) fn read_rings(text: &str) -> Result<Level, FileError> {
    let hint = "; the file should be a list of rings: [[[x, y], ...], ...]";
    let rings: Vec<Vec<Point>> = serde_json::from_str(text).map_err(|e| explain(&e, hint))?;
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

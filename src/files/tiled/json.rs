//! The parts of Tiled's JSON that have more than one form.

use std::fmt::{self, Formatter};

use serde::de::{Deserialize, Deserializer, Error, MapAccess, SeqAccess, Visitor};
use serde_json::Value;

use super::model::{Data, Gid, Tile};
use super::properties::typed;
use crate::files::{Properties, Property, json};

/// The properties of one thing.
#[derive(Clone, Default)]
pub struct Values {
    pub by_name: Properties,
    /// The ids that those of the type `object` point at.
    pub references: Vec<i64>,
}

impl<'de> Deserialize<'de> for Values {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut values = Self::default();
        match Value::deserialize(deserializer)? {
            Value::Array(entries) => {
                for entry in entries {
                    let name = entry["name"].as_str().map(str::to_owned);
                    let name = name.ok_or_else(|| Error::custom("a property has no name"))?;
                    let value = property(entry, &mut values.references);
                    let fault = |why| Error::custom(format!("the property {name:?} {why}"));
                    let value = value.map_err(fault)?;
                    values.by_name.insert(name, value);
                }
            }
            // The form before Tiled 1.2.
            Value::Object(entries) => values.by_name = json::properties(entries),
            Value::Null => {}
            _ => return Err(Error::custom("properties are a list")),
        }
        Ok(values)
    }
}

/// An object with a `type` and a `value`.
fn property(entry: Value, references: &mut Vec<i64>) -> Result<Property, String> {
    let Value::Object(mut entry) = entry else {
        return Ok(json::item(entry));
    };
    let value = entry.remove("value").unwrap_or_default();
    let kind = entry.get("type").and_then(Value::as_str);
    match (kind, value) {
        (Some("list"), Value::Array(items)) => {
            let items = items.into_iter().map(|item| property(item, references));
            items.collect::<Result<_, _>>().map(Property::List)
        }
        (Some(kind), Value::String(text)) => typed(kind, &text, references),
        (Some(kind), Value::Number(number)) => typed(kind, &number.to_string(), references),
        (_, value) => Ok(json::item(value)),
    }
}

/// Tiled has written both `true` and `1`.
pub fn truthy<'de, D: Deserializer<'de>>(deserializer: D) -> Result<bool, D::Error> {
    Value::deserialize(deserializer).map(|value| value == true || value == 1)
}

/// An id only labels a thing, so one that is no number is no reason to refuse a map.
pub fn id<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<i64>, D::Error> {
    Value::deserialize(deserializer).map(|value| Some(value.as_f64()? as i64))
}

impl<'de> Deserialize<'de> for Gid {
    /// Scripts that write maps often leave the top bit as a sign.
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let number = f64::deserialize(deserializer)?;
        let is_gid = (f64::from(i32::MIN)..=f64::from(u32::MAX)).contains(&number);
        match is_gid && number as i64 as f64 == number {
            true => Ok(Self(number as i64 as u32)),
            false => Err(Error::custom(format!(
                "{number} is not the number of a tile"
            ))),
        }
    }
}

impl<'de> Deserialize<'de> for Data {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(DataVisitor)
    }
}

struct DataVisitor;

impl<'de> Visitor<'de> for DataVisitor {
    type Value = Data;

    fn expecting(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str("a list of tile numbers, or base64 text")
    }

    fn visit_str<E>(self, text: &str) -> Result<Data, E> {
        Ok(Data::Text(text.to_owned()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Data, A::Error> {
        let mut numbers = Vec::new();
        while let Some(Gid(number)) = items.next_element()? {
            numbers.push(number);
        }
        Ok(Data::Numbers(numbers))
    }
}

/// A list, or before Tiled 1.2 a map by id.
pub fn tiles<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<Tile>, D::Error> {
    deserializer.deserialize_any(TilesVisitor)
}

struct TilesVisitor;

impl<'de> Visitor<'de> for TilesVisitor {
    type Value = Vec<Tile>;

    fn expecting(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str("a list of tiles")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Vec<Tile>, A::Error> {
        std::iter::from_fn(|| items.next_element().transpose()).collect()
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Vec<Tile>, A::Error> {
        let entries = std::iter::from_fn(|| entries.next_entry().transpose());
        let numbered = |(id, tile)| Tile { id, ..tile };
        entries.map(|entry| entry.map(numbered)).collect()
    }
}

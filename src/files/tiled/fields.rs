//! The fields that have more than one form in Tiled's JSON.

use std::fmt::{self, Formatter};
use std::marker::PhantomData;

use serde::de::{Deserialize, Deserializer, Error, MapAccess, SeqAccess, Visitor};
use serde_json::Value;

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

/// A tile's number among all of a map's tilesets, with its flips in the top four bits.
#[derive(Clone, Copy)]
pub struct Gid(pub u32);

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

/// The tiles of a layer or a chunk.
#[derive(Clone)]
pub enum Data {
    Numbers(Vec<u32>),
    /// In the layer's encoding.
    Text(String),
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

/// A list of tiles, or before Tiled 1.2 a map of them by id. Gives that id, if any, beside each.
pub fn tiles<'de, D: Deserializer<'de>, T: Deserialize<'de>>(
    deserializer: D,
) -> Result<Vec<(Option<u32>, T)>, D::Error> {
    deserializer.deserialize_any(TilesVisitor(PhantomData))
}

struct TilesVisitor<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for TilesVisitor<T> {
    type Value = Vec<(Option<u32>, T)>;

    fn expecting(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str("a list of tiles")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Self::Value, A::Error> {
        let items = std::iter::from_fn(|| items.next_element().transpose());
        items.map(|tile| Ok((None, tile?))).collect()
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Self::Value, A::Error> {
        let entries = std::iter::from_fn(|| entries.next_entry().transpose());
        let numbered = |(id, tile)| (Some(id), tile);
        entries.map(|entry| entry.map(numbered)).collect()
    }
}

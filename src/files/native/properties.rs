//! Reads properties, whose types the file does not name.

use serde::de::{Deserialize, Deserializer, Error, MapAccess, SeqAccess, Visitor};

use crate::files::{Properties, Property};

#[derive(Default)]
pub(super) struct Entries(pub Properties);

impl<'de> Deserialize<'de> for Entries {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match deserializer.deserialize_map(ValueVisitor)? {
            Property::Map(entries) => Ok(Self(entries)),
            _ => Err(Error::custom("properties are a map: {\"name\": value}")),
        }
    }
}

struct Value(Property);

impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(ValueVisitor).map(Self)
    }
}

struct ValueVisitor;

impl<'de> Visitor<'de> for ValueVisitor {
    type Value = Property;

    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("true, false, a number, text in quotes, a list or a map")
    }

    fn visit_bool<E>(self, value: bool) -> Result<Property, E> {
        Ok(Property::Bool(value))
    }

    fn visit_i64<E>(self, value: i64) -> Result<Property, E> {
        Ok(Property::Int(value))
    }

    fn visit_u64<E: Error>(self, value: u64) -> Result<Property, E> {
        let too_large = |_| E::custom(format!("{value} is too large for an i64"));
        value.try_into().map(Property::Int).map_err(too_large)
    }

    fn visit_f64<E>(self, value: f64) -> Result<Property, E> {
        Ok(Property::Float(value))
    }

    fn visit_str<E>(self, value: &str) -> Result<Property, E> {
        Ok(Property::Text(value.to_owned()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> Result<Property, A::Error> {
        let mut items = Vec::new();
        while let Some(Value(item)) = access.next_element()? {
            items.push(item);
        }
        Ok(Property::List(items))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<Property, A::Error> {
        let mut entries = Properties::new();
        while let Some(name) = access.next_key::<String>()? {
            if entries.contains_key(&name) {
                return Err(Error::custom(format!("{name:?} is given twice")));
            }
            entries.insert(name, access.next_value::<Value>()?.0);
        }
        Ok(Property::Map(entries))
    }
}

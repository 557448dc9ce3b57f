//! GeoJSON's objects, and their geometry as plain parts.

use std::fmt::{self, Formatter};

use bevy_math::DVec2;
use serde::Deserialize;
use serde::de::{Deserializer, Error, SeqAccess, Visitor};
use serde_json::Value;

use crate::files::FileError;

/// A collection, a feature or a geometry.
#[derive(Deserialize)]
pub struct Object {
    #[serde(rename = "type")]
    pub kind: String,
    #[serde(default)]
    pub id: Value,
    #[serde(default)]
    pub properties: Value,
    #[serde(default)]
    pub crs: Value,
    pub features: Option<Vec<Object>>,
    geometry: Option<Box<Object>>,
    geometries: Option<Vec<Object>>,
    coordinates: Option<Nested>,
}

pub enum Part {
    Point(DVec2),
    Line(Vec<DVec2>),
    Polygon(Vec<Vec<DVec2>>),
}

impl Part {
    pub fn positions(&self) -> impl Iterator<Item = DVec2> + Clone {
        let (line, rings): (&[DVec2], &[Vec<DVec2>]) = match self {
            Self::Point(position) => (std::slice::from_ref(position), &[]),
            Self::Line(line) => (line, &[]),
            Self::Polygon(rings) => (&[], rings),
        };
        line.iter().chain(rings.iter().flatten()).copied()
    }
}

impl Object {
    pub fn add_parts(&self, parts: &mut Vec<Part>) -> Result<(), FileError> {
        let kind = self.kind.as_str();
        let read: fn(&Nested) -> Option<Part> = match kind.trim_start_matches("Multi") {
            "Point" => |nested| nested.position().map(Part::Point),
            "LineString" => |nested| nested.line().map(Part::Line),
            "Polygon" => |nested| nested.each(Nested::line).map(Part::Polygon),
            "Feature" | "GeometryCollection" => {
                let inner = self.geometries.iter().flatten();
                return (inner.chain(self.geometry.as_deref()))
                    .try_for_each(|g| g.add_parts(parts));
            }
            _ => {
                return Err(FileError::invalid(format!(
                    "{kind:?} is not a type of geometry"
                )));
            }
        };
        let found = self.coordinates.as_ref().and_then(|all| match all {
            Nested::List(items) if items.is_empty() => Some(Vec::new()),
            _ if kind.starts_with("Multi") => all.each(read),
            _ => read(all).map(|part| vec![part]),
        });
        let cause = || format!("its `coordinates` are not nested as those of a {kind}");
        parts.extend(found.ok_or_else(|| FileError::invalid(cause()))?);
        Ok(())
    }
}

/// Coordinates, read before their type may be known.
enum Nested {
    Number(f64),
    /// A height or anything else after the first two numbers is dropped.
    Position(DVec2),
    List(Vec<Nested>),
}

impl Nested {
    fn position(&self) -> Option<DVec2> {
        match self {
            Self::Position(position) => Some(*position),
            _ => None,
        }
    }

    fn line(&self) -> Option<Vec<DVec2>> {
        self.each(Self::position)
    }

    fn each<T>(&self, read: impl Fn(&Self) -> Option<T>) -> Option<Vec<T>> {
        match self {
            Self::List(items) => items.iter().map(read).collect(),
            _ => None,
        }
    }
}

impl<'de> Deserialize<'de> for Nested {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(NestedVisitor)
    }
}

struct NestedVisitor;

impl<'de> Visitor<'de> for NestedVisitor {
    type Value = Nested;

    fn expecting(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str("a number or a list")
    }

    fn visit_f64<E: Error>(self, number: f64) -> Result<Nested, E> {
        match (number as f32).is_finite() {
            true => Ok(Nested::Number(number)),
            false => Err(E::custom(format!("{number:e} is too large for an f32"))),
        }
    }

    fn visit_i64<E>(self, number: i64) -> Result<Nested, E> {
        Ok(Nested::Number(number as f64))
    }

    fn visit_u64<E>(self, number: u64) -> Result<Nested, E> {
        Ok(Nested::Number(number as f64))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> Result<Nested, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = access.next_element()? {
            let Nested::Number(x) = item else {
                items.push(item);
                continue;
            };
            let (true, Some(Nested::Number(y))) = (items.is_empty(), access.next_element()?) else {
                return Err(Error::custom(
                    "a position is a list of two or three numbers",
                ));
            };
            while access.next_element::<Option<f64>>()?.is_some() {}
            return Ok(Nested::Position(DVec2::new(x, y)));
        }
        Ok(Nested::List(items))
    }
}

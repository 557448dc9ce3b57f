//! Reads through types of its own, so that the format stays put when the public types grow.

use bevy_math::Vec2;
use ron::error::SpannedError;
use serde::Deserialize;
use serde::de::{Deserializer, Error, MapAccess, SeqAccess, Visitor};

use super::VERSION;
use crate::files::{
    FileError, Level, LevelPoint, LevelPolygon, LevelTransform, Properties, Property, Role, color,
};
use crate::outline::{FillRule, Outline};

pub(in crate::files) fn read(text: &str) -> Result<Level, FileError> {
    let file = match ron::from_str::<LevelFile>(text) {
        Ok(file) => file,
        Err(SpannedError { code, span }) => {
            // A newer file may well have fields that we lack; its version is the real cause.
            if let Ok(Header { version }) = ron::from_str(text) {
                check_version(version)?;
            }
            return Err(FileError::invalid(code).at(span.start.line, span.start.col));
        }
    };
    check_version(file.version)?;
    Ok(Level {
        polygons: file.polygons.into_iter().map(Into::into).collect(),
        guards: file.guards.into_iter().map(Into::into).collect(),
        points: file.points.into_iter().map(Into::into).collect(),
        properties: file.properties.0,
    })
}

fn check_version(version: u64) -> Result<(), FileError> {
    match version {
        0 => Err(FileError::invalid("there is no version 0; the first is 1")),
        VERSION => Ok(()),
        _ => Err(FileError::unsupported(format!(
            "version {version} of the level format is newer than version {VERSION}, \
             which this release reads; update bevy_triangulation"
        ))),
    }
}

#[derive(Deserialize)]
#[serde(rename = "Level")]
struct Header {
    version: u64,
}

#[derive(Deserialize)]
#[serde(rename = "Level", deny_unknown_fields)]
struct LevelFile {
    version: u64,
    #[serde(default)]
    properties: Entries,
    #[serde(default)]
    polygons: Vec<Polygon>,
    #[serde(default)]
    guards: Vec<Pair>,
    #[serde(default)]
    points: Vec<Point>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Polygon {
    #[serde(default)]
    name: String,
    #[serde(default, with = "RoleName")]
    role: Role,
    #[serde(default)]
    class: String,
    #[serde(default, deserialize_with = "hex_color")]
    color: Option<[u8; 4]>,
    #[serde(default)]
    translation: Pair,
    #[serde(default)]
    degrees: Finite,
    #[serde(default = "unit_scale")]
    scale: Pair,
    #[serde(default)]
    properties: Entries,
    #[serde(default, with = "FillRuleName")]
    fill_rule: FillRule,
    rings: Vec<Vec<Pair>>,
}

impl From<Polygon> for LevelPolygon {
    fn from(polygon: Polygon) -> Self {
        let rings = polygon.rings.into_iter();
        let outline = Outline::from_rings(rings.map(|ring| ring.into_iter().map(Vec2::from)));
        Self {
            name: polygon.name,
            outline: outline.with_fill_rule(polygon.fill_rule),
            transform: LevelTransform {
                translation: polygon.translation.into(),
                degrees: polygon.degrees.0,
                scale: polygon.scale.into(),
            },
            color: polygon.color,
            role: polygon.role,
            class: polygon.class,
            properties: polygon.properties.0,
        }
    }
}

#[derive(Deserialize)]
#[serde(remote = "FillRule", rename = "FillRule")]
enum FillRuleName {
    OuterLessHoles,
    EvenOdd,
    NonZero,
}

#[derive(Deserialize)]
#[serde(remote = "Role", rename = "Role")]
enum RoleName {
    Floor,
    Obstacle,
    Decoration,
}

fn unit_scale() -> Pair {
    Pair(Finite(1.0), Finite(1.0))
}

fn hex_color<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<[u8; 4]>, D::Error> {
    let text = String::deserialize(deserializer)?;
    let fault = || Error::custom(format!("the color {text:?} is not #rrggbb or #rrggbbaa"));
    color::from_hex(&text).map(Some).ok_or_else(fault)
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Point {
    #[serde(default)]
    name: String,
    #[serde(default)]
    class: String,
    position: Pair,
    #[serde(default)]
    properties: Entries,
}

impl From<Point> for LevelPoint {
    fn from(point: Point) -> Self {
        Self {
            class: point.class,
            properties: point.properties.0,
            ..Self::new(point.name, point.position.into())
        }
    }
}

#[derive(Default, Deserialize)]
struct Pair(Finite, Finite);

impl From<Pair> for Vec2 {
    fn from(Pair(x, y): Pair) -> Self {
        Self::new(x.0, y.0)
    }
}

/// Checked while reading, so that the error has a line.
#[derive(Default)]
struct Finite(f32);

impl<'de> Deserialize<'de> for Finite {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match f32::deserialize(deserializer)? {
            number if number.is_finite() => Ok(Self(number)),
            _ => Err(Error::custom("this number is not finite as an f32")),
        }
    }
}

#[derive(Default)]
struct Entries(Properties);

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

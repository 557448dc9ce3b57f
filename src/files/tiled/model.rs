//! What Tiled's files hold. The fields have the names of its JSON format, and `xml` fills them too.

use std::collections::BTreeMap;

use bevy_math::{DVec2, Vec2};
use serde::{Deserialize, Deserializer};

use super::fields::{self, Data, Gid, Values};

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Map {
    pub orientation: String,
    pub width: f32,
    pub height: f32,
    pub tilewidth: f32,
    pub tileheight: f32,
    #[serde(deserialize_with = "fields::truthy")]
    pub infinite: bool,
    pub hexsidelength: f32,
    pub staggeraxis: String,
    pub staggerindex: String,
    pub properties: Values,
    pub tilesets: Vec<Tileset>,
    pub layers: Vec<Layer>,
    /// Where its element starts, in XML. So too in the other types.
    #[serde(skip)]
    pub start: Option<usize>,
}

#[derive(Clone, Copy, Default, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum LayerKind {
    TileLayer,
    #[default]
    ObjectGroup,
    ImageLayer,
    Group,
}

#[derive(Clone, Default, Deserialize)]
#[serde(default)]
pub struct Layer {
    #[serde(rename = "type")]
    pub kind: LayerKind,
    #[serde(deserialize_with = "fields::id")]
    pub id: Option<i64>,
    pub name: String,
    pub class: String,
    pub offsetx: f32,
    pub offsety: f32,
    pub color: String,
    pub properties: Values,
    pub layers: Vec<Layer>,
    pub objects: Vec<Object>,
    /// In cells.
    pub x: f32,
    pub y: f32,
    pub width: Option<f32>,
    pub height: Option<f32>,
    pub encoding: String,
    pub compression: Option<String>,
    pub data: Option<Data>,
    pub chunks: Vec<Chunk>,
    #[serde(skip)]
    pub start: Option<usize>,
}

#[derive(Clone, Deserialize)]
pub struct Chunk {
    pub x: i32,
    pub y: i32,
    pub width: u32,
    pub height: u32,
    pub data: Data,
}

/// What is `None` may come from a template.
#[derive(Clone, Default, Deserialize)]
#[serde(default)]
pub struct Object {
    #[serde(deserialize_with = "fields::id")]
    pub id: Option<i64>,
    pub name: Option<String>,
    #[serde(rename = "type")]
    pub kind: Option<String>,
    /// Tiled 1.9 alone wrote this in place of `type`.
    pub class: Option<String>,
    pub x: f32,
    pub y: f32,
    pub width: Option<f32>,
    pub height: Option<f32>,
    pub rotation: Option<f32>,
    pub gid: Option<Gid>,
    pub template: Option<String>,
    pub ellipse: bool,
    pub capsule: bool,
    pub point: bool,
    pub polygon: Option<Vec<Point>>,
    pub polyline: Option<Vec<Point>>,
    pub text: Option<Text>,
    pub properties: Values,
    #[serde(skip)]
    pub start: Option<usize>,
    /// Set once the linked files are read.
    #[serde(skip)]
    pub tile: Option<TileId>,
}

impl Object {
    pub fn class(&self) -> &str {
        let given = [&self.kind, &self.class].into_iter().flatten();
        (given.map(String::as_str).find(|class| !class.is_empty())).unwrap_or_default()
    }

    pub fn position(&self) -> DVec2 {
        Vec2::new(self.x, self.y).as_dvec2()
    }

    pub fn size(&self) -> DVec2 {
        Vec2::new(self.width.unwrap_or(0.0), self.height.unwrap_or(0.0)).as_dvec2()
    }

    /// Takes from `template` all that is not given here, but for its tile.
    pub fn inherit(&mut self, template: &Self) {
        if self.kind.is_none() && self.class.is_none() {
            self.kind = Some(template.class().to_owned());
        }
        self.name = self.name.take().or_else(|| template.name.clone());
        self.width = self.width.or(template.width);
        self.height = self.height.or(template.height);
        self.rotation = self.rotation.or(template.rotation);
        let has_points = self.polygon.is_some() || self.polyline.is_some();
        if !(has_points || self.ellipse || self.capsule || self.point || self.text.is_some()) {
            (self.ellipse, self.capsule) = (template.ellipse, template.capsule);
            self.point = template.point;
            self.polygon.clone_from(&template.polygon);
            self.polyline.clone_from(&template.polyline);
            self.text.clone_from(&template.text);
        }
        for (name, value) in &template.properties.by_name {
            let entry = self.properties.by_name.entry(name.clone());
            entry.or_insert_with(|| value.clone());
        }
    }
}

#[derive(Clone, Copy)]
pub struct TileId {
    /// Its index in the library. `None` if the tileset is missing.
    pub tileset: Option<usize>,
    pub id: u32,
    /// The top four bits of its [`Gid`], in their places.
    pub flips: u32,
}

#[derive(Clone, Copy, Default, PartialEq, Deserialize)]
pub struct Point {
    pub x: f32,
    pub y: f32,
}

impl From<Point> for DVec2 {
    fn from(Point { x, y }: Point) -> Self {
        Vec2::new(x, y).as_dvec2()
    }
}

#[derive(Clone, Default, Deserialize)]
#[serde(default)]
pub struct Text {
    pub text: String,
}

#[derive(Clone, Default, Deserialize)]
#[serde(default)]
pub struct Tileset {
    pub firstgid: u32,
    pub source: Option<String>,
    pub name: String,
    pub tilewidth: f32,
    pub tileheight: f32,
    pub tileoffset: Point,
    pub objectalignment: String,
    pub tilerendersize: String,
    pub fillmode: String,
    pub grid: Option<Grid>,
    #[serde(deserialize_with = "numbered_tiles")]
    pub tiles: Vec<Tile>,
    /// Where Tiled kept the tiles' properties before 1.2.
    pub tileproperties: BTreeMap<u32, Values>,
    #[serde(skip)]
    pub start: Option<usize>,
}

/// The grid that a tileset's collision shapes are drawn on.
#[derive(Clone, Default, Deserialize)]
#[serde(default)]
pub struct Grid {
    pub orientation: String,
    pub width: f32,
    pub height: f32,
}

#[derive(Clone, Default, Deserialize)]
#[serde(default)]
pub struct Tile {
    pub id: u32,
    #[serde(rename = "type")]
    pub kind: String,
    pub class: String,
    pub properties: Values,
    pub objectgroup: Option<Layer>,
    pub imagewidth: Option<f32>,
    pub imageheight: Option<f32>,
    /// The size of the part of its image that it shows.
    pub width: Option<f32>,
    pub height: Option<f32>,
}

fn numbered_tiles<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<Tile>, D::Error> {
    let numbered = |(key, tile): (Option<u32>, Tile)| Tile {
        id: key.unwrap_or(tile.id),
        ..tile
    };
    Ok(fields::tiles(deserializer)?
        .into_iter()
        .map(numbered)
        .collect())
}

#[derive(Deserialize)]
pub struct Template {
    pub object: Object,
    #[serde(default)]
    pub tileset: Option<Tileset>,
}

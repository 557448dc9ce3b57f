//! Reads through types of its own, so that the format stays put when the public types grow.

use std::collections::BTreeMap;

use bevy_math::Vec2;
use ron::error::SpannedError;
use serde::Deserialize;
use serde::de::{Deserializer, Error};

use super::editing::{Drawing, EditorNotes, Tags, some};
use super::numbers::{Finite, Pair, given};
use super::properties::Entries;
use super::{VERSION, version_needed};
use crate::classic::Algorithm;
use crate::cutter::TriangulationOptions;
use crate::files::level::plain_cost;
use crate::files::{
    FileError, GuardView, Level, LevelLink, LevelPoint, LevelPolygon, LevelRoute, LevelTransform,
    Role, color,
};
use crate::live::Blocks;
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
    let views = file.guard_views.into_iter();
    let level = Level {
        polygons: file.polygons.into_iter().map(Into::into).collect(),
        guards: file.guards.into_iter().map(Into::into).collect(),
        points: file.points.into_iter().map(Into::into).collect(),
        properties: file.properties.0,
        guard_views: views.map(|(guard, view)| (guard, view.into())).collect(),
        routes: file.routes.into_iter().map(Into::into).collect(),
        links: file.links.into_iter().map(Into::into).collect(),
        editor: file.editor,
    };
    if let Some((guard, _)) = level.guard_views.range(level.guards.len()..).next() {
        let cause = format!("`guard_views` names guard {guard}, which `guards` does not have");
        return Err(FileError::invalid(cause));
    }
    if file.version < version_needed(&level) {
        return Err(FileError::invalid(
            "routes, links, areas, `blocks`, `cost`, `guard_views`, ways of cutting and the \
             editor's own fields need `version: 2`",
        ));
    }
    Ok(level)
}

fn check_version(version: u64) -> Result<(), FileError> {
    match version {
        0 => Err(FileError::invalid("there is no version 0; the first is 1")),
        1..=VERSION => Ok(()),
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
    #[serde(default)]
    guard_views: BTreeMap<usize, View>,
    #[serde(default)]
    routes: Vec<Route>,
    #[serde(default)]
    links: Vec<Link>,
    #[serde(default)]
    editor: EditorNotes,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Polygon {
    #[serde(default)]
    name: String,
    #[serde(default, with = "RoleName")]
    role: Role,
    #[serde(default, with = "BlocksName")]
    blocks: Blocks,
    #[serde(default = "plain_cost")]
    cost: f32,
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
    #[serde(default)]
    delaunay: bool,
    #[serde(default)]
    strict: bool,
    #[serde(default, deserialize_with = "algorithm")]
    algorithm: Option<Algorithm>,
    #[serde(default)]
    tags: Tags,
    #[serde(default, deserialize_with = "some")]
    drawing: Option<Drawing>,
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
            blocks: polygon.blocks,
            cost: polygon.cost,
            class: polygon.class,
            properties: polygon.properties.0,
            options: TriangulationOptions {
                strict: polygon.strict,
                delaunay: polygon.delaunay,
            },
            algorithm: polygon.algorithm,
            tags: polygon.tags,
            drawing: polygon.drawing,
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
    Area,
}

#[derive(Deserialize)]
#[serde(remote = "Blocks", rename = "Blocks")]
enum BlocksName {
    Walking,
    Sight,
    Both,
    Nothing,
}

fn algorithm<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Algorithm>, D::Error> {
    let name = String::deserialize(deserializer)?;
    name.parse().map(Some).map_err(Error::custom)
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

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct View {
    #[serde(default, deserialize_with = "given")]
    facing_degrees: Option<f32>,
    #[serde(default, deserialize_with = "given")]
    cone_degrees: Option<f32>,
    #[serde(default, deserialize_with = "given")]
    range: Option<f32>,
}

impl From<View> for GuardView {
    fn from(view: View) -> Self {
        Self {
            facing_degrees: view.facing_degrees,
            cone_degrees: view.cone_degrees,
            range: view.range,
        }
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Route {
    #[serde(default)]
    name: String,
    #[serde(default)]
    class: String,
    #[serde(default)]
    properties: Entries,
    points: Vec<Pair>,
}

impl From<Route> for LevelRoute {
    fn from(route: Route) -> Self {
        Self {
            class: route.class,
            properties: route.properties.0,
            ..Self::new(route.name, route.points.into_iter().map(Into::into))
        }
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Link {
    #[serde(default)]
    name: String,
    #[serde(default)]
    class: String,
    from: Pair,
    to: Pair,
    #[serde(default = "yes")]
    two_way: bool,
    #[serde(default, deserialize_with = "given")]
    cost: Option<f32>,
    #[serde(default = "yes")]
    enabled: bool,
    #[serde(default)]
    properties: Entries,
}

fn yes() -> bool {
    true
}

impl From<Link> for LevelLink {
    fn from(link: Link) -> Self {
        Self {
            name: link.name,
            from: link.from.into(),
            to: link.to.into(),
            two_way: link.two_way,
            cost: link.cost,
            enabled: link.enabled,
            class: link.class,
            properties: link.properties.0,
        }
    }
}

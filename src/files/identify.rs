//! Tells what a file is by its content, so that one that is no level is called what it is.

use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::Value;

use super::{FileError, LevelFormat, json};

pub(super) const PNG_SIGNATURE: &[u8] = b"\x89PNG";

/// Refuses the binary files that people mistake for levels.
pub(super) fn check_binary(bytes: &[u8]) -> Result<(), FileError> {
    let what = match bytes {
        [0xff, 0xd8, 0xff, ..] => "a JPEG image; to trace it, save it as a PNG",
        [b'G', b'I', b'F', b'8', ..] => "a GIF image; to trace it, save it as a PNG",
        [b'B', b'M', _, _, _, _, 0, 0, 0, 0, ..] => "a BMP image; to trace it, save it as a PNG",
        [b'I', b'I', b'*', 0, ..] | [b'M', b'M', 0, b'*', ..] => {
            "a TIFF image; to trace it, save it as a PNG"
        }
        _ if bytes.starts_with(b"RIFF") && bytes.get(8..12) == Some(b"WEBP") => {
            "a WebP image; to trace it, save it as a PNG"
        }
        [b'8', b'B', b'P', b'S', ..] => "a Photoshop image; to trace it, export it as a PNG",
        [_, _, _, _, 0xe0, 0xa5, ..] if bytes.get(3) == Some(&0) => {
            "an Aseprite image; to trace it, export it as a PNG"
        }
        [b'%', b'P', b'D', b'F', ..] => "a PDF or Illustrator document; export it as SVG",
        [b'P', b'K', 3, 4, ..] => "a ZIP archive; unpack it",
        [b'g', b'l', b'T', b'F', ..] => "a glTF model",
        [0, 0, 0x27, 0x0a, ..] => "a shapefile; convert it to GeoJSON",
        _ if bytes.starts_with(b"SQLite format") => {
            "an SQLite database or GeoPackage; convert it to GeoJSON"
        }
        _ => return Ok(()),
    };
    Err(not_a_level(what))
}

/// The format of `text`. Where the content leaves it open, that is `named`, the extension's.
pub(super) fn format(text: &str, named: Option<LevelFormat>) -> Result<LevelFormat, FileError> {
    use LevelFormat::{GeoJson, Json, Ldtk, Ron, Svg, Tmj, Tmx};
    let named = named.filter(|&named| named != LevelFormat::Png);
    Ok(match text.trim_start().chars().next() {
        Some('{') if named != Some(Ron) => json_format(text, named)?,
        Some('<') => match root_tag(text) {
            "map" => Tmx,
            "svg" => Svg,
            "tileset" => return Err(not_a_level(TILESET)),
            "template" => return Err(not_a_level(TEMPLATE)),
            "objecttypes" => return Err(not_a_level("a list of Tiled's object types")),
            "osm" => return Err(not_a_level("OpenStreetMap data; convert it to GeoJSON")),
            "kml" => return Err(not_a_level("a KML file; convert it to GeoJSON")),
            _ => named.filter(|&named| named == Tmx).unwrap_or(Svg),
        },
        _ if text.starts_with("version https://git-lfs") => {
            return Err(not_a_level("a Git LFS pointer; run `git lfs pull`"));
        }
        _ if text.starts_with("[gd_") => return Err(not_a_level("a Godot scene or resource")),
        Some('[') if matches!(named, None | Some(Tmj | Ldtk | GeoJson)) => Json,
        _ => named.unwrap_or(Ron),
    })
}

const TILESET: &str = "a Tiled tileset; open a map that uses it";
const TEMPLATE: &str = "a Tiled object template; open a map that uses it";

fn not_a_level(what: &str) -> FileError {
    FileError::unsupported(format!("this is not a level but {what}"))
}

/// The name of the first element, without its prefix.
fn root_tag(mut text: &str) -> &str {
    while let Some((_, rest)) = text.split_once('<') {
        text = match rest.strip_prefix("!--") {
            Some(comment) => comment.split_once("-->").map_or("", |(_, after)| after),
            // An entity's value may hold elements, so a document type is left to the parser.
            None if rest.starts_with("!ENTITY") => return "",
            None if rest.starts_with(['!', '?']) => rest,
            None => {
                let name = rest.split([' ', '\t', '\n', '/', '>']).next();
                return name.and_then(|n| n.rsplit(':').next()).unwrap_or_default();
            }
        };
    }
    ""
}

/// The keys that tell the kinds of JSON file apart.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Keys {
    #[serde(rename = "type", default)]
    kind: Value,
    json_version: Option<IgnoredAny>,
    layer_instances: Option<IgnoredAny>,
    layers: Option<IgnoredAny>,
    tilewidth: Option<IgnoredAny>,
    ogmo_version: Option<IgnoredAny>,
    automapping_rules_file: Option<IgnoredAny>,
    frames: Option<IgnoredAny>,
    asset: Option<IgnoredAny>,
}

fn json_format(text: &str, named: Option<LevelFormat>) -> Result<LevelFormat, FileError> {
    let keys: Keys = json::parse(text)?;
    let what = match keys.kind.as_str().unwrap_or_default() {
        "map" => return Ok(LevelFormat::Tmj),
        "FeatureCollection" | "Feature" | "GeometryCollection" | "Polygon" | "MultiPolygon"
        | "LineString" | "MultiLineString" | "Point" | "MultiPoint" => {
            return Ok(LevelFormat::GeoJson);
        }
        "tileset" => TILESET,
        "template" => TEMPLATE,
        "world" => "a Tiled world; open each of its maps",
        "Topology" => "TopoJSON; convert it to GeoJSON",
        _ if keys.ogmo_version.is_some() => "a file of Ogmo Editor",
        _ if keys.json_version.or(keys.layer_instances).is_some() => return Ok(LevelFormat::Ldtk),
        // Before Tiled 1.0, files had no `type`.
        _ if keys.tilewidth.and(keys.layers).is_some() => return Ok(LevelFormat::Tmj),
        _ if keys.tilewidth.is_some() => TILESET,
        _ if keys.automapping_rules_file.is_some() => "a Tiled project; open one of its maps",
        _ if keys.frames.is_some() => "the description of a sprite sheet",
        _ if keys.asset.is_some() => "a glTF model",
        _ => {
            use LevelFormat::{GeoJson, Ldtk, Tmj};
            let cause = "this JSON object is not a Tiled map, an LDtk project or GeoJSON; \
                         plain JSON should be a list of rings: [[[x, y], ...], ...]";
            let named = named.filter(|named| matches!(named, Tmj | Ldtk | GeoJson));
            return named.ok_or_else(|| FileError::invalid(cause).at(1, 1));
        }
    };
    Err(not_a_level(what))
}

//! Import from GeoJSON.

mod model;
mod projection;
#[cfg(test)]
mod tests;

use bevy_math::DVec2;
use serde_json::Value;

use super::import::draft::{Draft, Entry};
use super::import::names::{Meaning, Naming};
use super::import::shapes::rectangle;
use super::warnings::Place;
use super::{FileError, LevelPolygon, LevelTransform, Property, color, json, limits};
use crate::outline::Outline;
use model::{Object, Part};
use projection::Projection;

/// The properties that give a feature's class, the first that it has.
const CLASS_KEYS: [&str; 5] = ["role", "class", "type", "kind", "layer"];

pub(super) fn read(text: &str, draft: &mut Draft) -> Result<(), FileError> {
    let root: Object = json::parse(text)?;
    let features = match (root.kind.as_str(), &root.features) {
        ("FeatureCollection", Some(features)) => features,
        ("FeatureCollection", None) => return Err(FileError::invalid("there are no `features`")),
        _ => std::slice::from_ref(&root),
    };
    let mut parts = Vec::new();
    for (index, feature) in features.iter().enumerate() {
        let mut own = Vec::new();
        (feature.add_parts(&mut own)).map_err(|error| place(index, feature).locate(error))?;
        parts.push(own);
    }
    let positions = parts.iter().flatten().flat_map(Part::positions);
    let projection = Projection::choose(positions, &root.crs, draft)?;

    let mut copied_bytes = 0;
    for (index, (feature, parts)) in features.iter().zip(parts).enumerate() {
        let entry = entry(place(index, feature), feature, draft);
        if parts.is_empty() {
            draft
                .warnings
                .add("features with no geometry are left out", entry.place);
        }
        copied_bytes += parts.len() * (limits::weight(&entry.properties) + entry.name.len());
        limits::check_bytes(copied_bytes)?;
        for part in parts {
            add(entry.clone(), part, &projection, draft)?;
        }
    }
    draft.demote_unnamed_markers();
    if draft.has_obstacles() && !draft.has_floor() {
        let floor = draft.level.bounds().map(rectangle).map(LevelPolygon::new);
        draft.add_extent("the data's extent", Vec::from_iter(floor));
    }
    Ok(())
}

fn place(index: usize, feature: &Object) -> Place<'_> {
    let name = ["name", "Name", "NAME"].map(|key| feature.properties[key].as_str());
    let name = name.into_iter().flatten().chain(feature.id.as_str()).next();
    Place {
        number: Some(("number", index as i64 + 1)),
        ..Place::named("feature", name.unwrap_or_default())
    }
}

fn entry<'a>(place: Place<'a>, feature: &Object, draft: &mut Draft) -> Entry<'a> {
    let given = feature.properties.as_object().cloned().unwrap_or_default();
    let texts = CLASS_KEYS
        .iter()
        .filter_map(|&key| given.get(key)?.as_str());
    let classes: Vec<&str> = texts.collect();
    // OpenStreetMap marks a building by a key, whose value says what kind it is.
    let is_set = |value: &Value| match value {
        Value::Null | Value::Bool(false) => false,
        Value::String(text) => !matches!(text.as_str(), "" | "no" | "false"),
        _ => value.as_f64() != Some(0.0),
    };
    let flags = given.iter().filter(|(_, value)| is_set(value));
    let flags: Vec<&str> = flags.map(|(key, _)| key.as_str()).collect();
    let naming = draft.names.read(Naming::default(), &classes, &flags);
    let meaning = match draft.names.read_label(naming, place.name, false).meaning() {
        Some(Meaning::Obstacle) => Some(Meaning::Solid),
        meaning => meaning,
    };
    let class = classes.first().copied().unwrap_or_default().to_owned();
    let color = feature.properties["fill"]
        .as_str()
        .and_then(color::from_hex);
    let mut properties = json::properties(given);
    if !feature.id.is_null() {
        let id: Property = json::item(feature.id.clone());
        properties.entry("geojson_id".to_owned()).or_insert(id);
    }
    Entry {
        group: match class.as_str() {
            "" => "features without a class".to_owned(),
            class => Place::named("class", class).to_string(),
        },
        class,
        color,
        properties,
        ..Entry::new(meaning, place)
    }
}

fn add(
    entry: Entry,
    part: Part,
    projection: &Projection,
    draft: &mut Draft,
) -> Result<(), FileError> {
    let project = |line: &[DVec2]| Vec::from_iter(line.iter().map(|&p| projection.apply(p)));
    match part {
        Part::Point(position) => {
            let is_bare = entry.name.is_empty() && entry.properties.len() <= 1;
            draft.add_point(entry, projection.apply(position), is_bare)
        }
        Part::Line(line) => draft.add_line(entry, project(&line), LevelTransform::IDENTITY),
        Part::Polygon(rings) => {
            let open = rings.iter().map(|ring| match &ring[..] {
                [first, .., last] if first == last => project(&ring[..ring.len() - 1]),
                _ => project(ring),
            });
            draft.add_polygon(entry, Outline::from_rings(open), LevelTransform::IDENTITY)
        }
    }
}

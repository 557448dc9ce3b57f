//! Turns entities into points, polygons, routes and links.

use bevy_math::{DVec2, Vec2, dvec2};
use serde_json::Value;

use super::model::{Entity, EntityDefinition, Field};
use super::{Scope, moved_to};
use crate::files::import::draft::{Draft, Entry};
use crate::files::import::names::{Meaning, Naming};
use crate::files::import::shapes::{box_corners, flip};
use crate::files::warnings::Place;
use crate::files::{FileError, LevelTransform, Properties, Property, color, json};
use crate::outline::Outline;

pub(super) fn read(scope: &Scope, draft: &mut Draft) -> Result<(), FileError> {
    if scope.layer.kind != "Entities" {
        return Ok(());
    }
    let outer = (draft.names).read(Naming::default(), &[&scope.layer.identifier], &[]);
    let plain = EntityDefinition::default();
    for entity in &scope.layer.entity_instances {
        let mut definitions = scope.definitions.entities.iter();
        let definition = definitions.find(|definition| definition.uid == entity.def_uid);
        add(entity, definition.unwrap_or(&plain), outer, scope, draft)?;
    }
    Ok(())
}

fn add(
    entity: &Entity,
    definition: &EntityDefinition,
    outer: Naming,
    scope: &Scope,
    draft: &mut Draft,
) -> Result<(), FileError> {
    let tags = entity.tags.as_ref().unwrap_or(&definition.tags);
    let names = [&entity.identifier].into_iter().chain(tags);
    let names: Vec<&str> = names.map(String::as_str).collect();
    let flags = entity.field_instances.iter().filter(|f| f.value == true);
    let flags: Vec<&str> = flags.map(|field| field.identifier.as_str()).collect();
    let meaning = draft.names.read(outer, &names, &flags).meaning();
    let mut entry = Entry {
        class: entity.identifier.clone(),
        color: color::from_hex(&definition.color),
        properties: scope.properties(),
        ..Entry::new(meaning, Place::named("entity", &entity.identifier))
    };
    entry
        .properties
        .extend(fields(&entity.field_instances, &entity.iid));

    let pixel = scope.origin + DVec2::from(entity.px);
    let mut lines = Vec::new();
    for field in &entity.field_instances {
        let Some(points) = points(field, scope) else {
            continue;
        };
        let pair = |p: &Vec2| Property::List([p.x, p.y].map(|c| Property::Float(c.into())).into());
        let value = match points[..] {
            [only] if !field.value.is_array() => pair(&only),
            _ => Property::List(points.iter().map(pair).collect()),
        };
        entry.properties.insert(field.identifier.clone(), value);
        if field.value.is_array() || meaning == Some(Meaning::Link) {
            lines.push((&field.identifier, [vec![flip(pixel)], points].concat()));
        }
    }
    let is_link = meaning == Some(Meaning::Link) && !lines.is_empty();
    for (name, points) in lines {
        let line = Entry {
            name: name.clone(),
            meaning: meaning.filter(|_| is_link),
            ..entry.clone()
        };
        draft.add_line(line, points, LevelTransform::IDENTITY)?;
    }
    if is_link {
        return Ok(());
    }

    let has_shape = !matches!(meaning, None | Some(Meaning::Guard | Meaning::Link));
    if has_shape || definition.resizable_x || definition.resizable_y {
        let size = dvec2(
            entity.width.unwrap_or(definition.width),
            entity.height.unwrap_or(definition.height),
        );
        let pivot = entity
            .pivot
            .unwrap_or([definition.pivot_x, definition.pivot_y]);
        let corners = box_corners(size).into_iter();
        let outline = Outline::new(corners.map(|c| flip(c - DVec2::from(pivot) * size)));
        let polygon = Entry {
            meaning: match meaning {
                Some(Meaning::Obstacle) => Some(Meaning::Solid),
                _ => meaning.filter(|_| has_shape),
            },
            ..entry.clone()
        };
        draft.add_polygon(polygon, outline, moved_to(pixel))?;
    }
    draft.add_point(entry, flip(pixel), false)
}

/// The middles of the cells that a field of the type Point names, if it names any.
fn points(field: &Field, scope: &Scope) -> Option<Vec<Vec2>> {
    let cells = match (field.kind.as_str(), &field.value) {
        ("Point", cell) => std::slice::from_ref(cell),
        ("Array<Point>", Value::Array(cells)) => cells,
        _ => return None,
    };
    let middle = |cell: &Value| {
        let cell = dvec2(cell["cx"].as_f64()?, cell["cy"].as_f64()?);
        Some(flip(
            scope.origin + (cell + 0.5) * f64::from(scope.layer.grid_size),
        ))
    };
    Some(Vec::from_iter(cells.iter().filter_map(middle))).filter(|points| !points.is_empty())
}

/// The fields that are set, and the id by which other entities refer to their owner.
pub(super) fn fields(fields: &[Field], iid: &str) -> Properties {
    let property = |field: &Field| match (field.kind.as_str(), field.value.as_f64()) {
        ("Float", Some(number)) => Property::Float(number),
        _ => json::item(field.value.clone()),
    };
    let set = fields.iter().filter(|field| !field.value.is_null());
    let id = (!iid.is_empty()).then(|| ("ldtk_iid".to_owned(), Property::Text(iid.to_owned())));
    let set = set.map(|field| (field.identifier.clone(), property(field)));
    id.into_iter().chain(set).collect()
}

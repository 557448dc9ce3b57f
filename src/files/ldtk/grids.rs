//! Turns IntGrid layers, and layers of tiles placed by hand, into polygons.

use std::collections::BTreeMap;

use bevy_math::{DVec2, IVec2, UVec2};

use super::model::Layer;
use super::{Scope, moved_to};
use crate::files::import::cells::{self, Block, Fill};
use crate::files::import::draft::{Draft, Entry};
use crate::files::import::layout::Layout;
use crate::files::import::names::{Meaning, Naming};
use crate::files::warnings::Place;
use crate::files::{FileError, Property, color};

/// What cells are merged into one polygon for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Purpose {
    Floor,
    /// An IntGrid value that is neither, such as water or a ladder.
    Value(u32),
    Solid,
}

#[derive(Clone, Copy, Default)]
struct Value<'a> {
    name: &'a str,
    color: &'a str,
    naming: Naming,
}

pub(super) fn read(
    scope: &Scope,
    cell_count: &mut usize,
    draft: &mut Draft,
) -> Result<(), FileError> {
    let layer = scope.layer;
    // An auto-layer is art that LDtk draws from an IntGrid layer, such as the shadows of walls.
    let is_int_grid = match layer.kind.as_str() {
        "IntGrid" => true,
        "Tiles" => false,
        _ => return Ok(()),
    };
    let place = Place::named("layer", &layer.identifier);
    let outer = draft.names.read(Naming::default(), &[place.name], &[]);
    let values = match is_int_grid {
        true => int_grid_values(scope, outer, draft),
        false => tagged_tiles(scope, outer, draft),
    };
    let value = |number: u32| {
        let plain = Value {
            naming: outer,
            ..Value::default()
        };
        values.get(&number).copied().unwrap_or(plain)
    };
    let purpose = |number: u32| match value(number).naming {
        naming if naming.is_solid() => Some(Purpose::Solid),
        naming if naming.meaning() == Some(Meaning::ChosenFloor) => Some(Purpose::Floor),
        _ => is_int_grid.then_some(Purpose::Value(number)),
    };
    let layout = Layout::orthogonal(DVec2::splat(layer.grid_size.into()));
    let tiles = layer
        .grid_tiles
        .iter()
        .filter(|tile| purpose(tile.t.saturating_add(1)).is_some());
    if !is_int_grid && tiles.clone().next().is_none() {
        return Ok(());
    }
    let merged = block(layer, tiles, cell_count).and_then(|block| {
        cells::merge(&[block], &layout, |number| {
            Ok(purpose(number).map(|p| (p, Fill::Whole)))
        })
    });
    for (purpose, outline) in merged.map_err(|error| place.locate(error))? {
        let mut entry = Entry::new(Some(Meaning::Solid), place);
        entry.properties = scope.properties();
        match purpose {
            Purpose::Floor => entry.meaning = Some(Meaning::ChosenFloor),
            Purpose::Solid => {
                let solid = values
                    .values()
                    .filter(|v| v.naming.is_solid() && !v.name.is_empty());
                let names: Vec<_> = solid.map(|value| value.name).take(10).collect();
                if !names.is_empty() {
                    entry.group += &format!(" ({})", names.join(", "));
                }
            }
            Purpose::Value(number) => {
                let Value {
                    name,
                    color,
                    naming,
                } = value(number);
                let area = naming.meaning().filter(|&meaning| meaning == Meaning::Area);
                entry.meaning = area.or(Some(Meaning::Decoration));
                entry.name = if name.is_empty() {
                    number.to_string()
                } else {
                    name.to_owned()
                };
                (entry.class, entry.color) = (name.to_owned(), color::from_hex(color));
                entry.group = Place::named("value", &entry.name).to_string();
                let number = Property::Int(number.into());
                entry.properties.insert("ldtk_value".to_owned(), number);
            }
        }
        draft.add_polygon(entry, outline, moved_to(scope.origin))?;
    }
    Ok(())
}

fn int_grid_values<'a>(
    scope: &Scope<'a>,
    outer: Naming,
    draft: &mut Draft,
) -> BTreeMap<u32, Value<'a>> {
    let mut layers = scope.definitions.layers.iter();
    let Some(definition) = layers.find(|layer| layer.uid == scope.layer.layer_def_uid) else {
        return BTreeMap::new();
    };
    let mut values = BTreeMap::new();
    for (place, value) in (1..).zip(&definition.int_grid_values) {
        let mut groups = definition.int_grid_values_groups.iter();
        let group = groups.find(|group| group.uid == value.group_uid);
        let group = group.and_then(|group| group.identifier.as_deref());
        let name = value.identifier.as_deref().unwrap_or_default();
        let number = value.value.unwrap_or(place);
        let names = [name, group.unwrap_or_default()];
        let naming = draft.names.read(outer, &names, &[&number.to_string()]);
        let color = &value.color;
        values.insert(
            number,
            Value {
                name,
                color,
                naming,
            },
        );
    }
    values
}

/// The tiles that the tileset tags with an enum's values, by one more than their ids.
fn tagged_tiles<'a>(
    scope: &Scope<'a>,
    outer: Naming,
    draft: &mut Draft,
) -> BTreeMap<u32, Value<'a>> {
    let mut tilesets = scope.definitions.tilesets.iter();
    let tileset = tilesets.find(|tileset| Some(tileset.uid) == scope.layer.tileset);
    let mut values: BTreeMap<u32, Value> = BTreeMap::new();
    for tag in tileset.iter().flat_map(|tileset| &tileset.enum_tags) {
        let naming = draft
            .names
            .read(Naming::default(), &[&tag.enum_value_id], &[]);
        for id in &tag.tile_ids {
            let plain = Value {
                naming: outer,
                ..Value::default()
            };
            let value = values.entry(id.saturating_add(1)).or_insert(plain);
            value.naming = naming.within(value.naming);
        }
    }
    values
}

fn block<'a>(
    layer: &Layer,
    tiles: impl Iterator<Item = &'a super::model::Tile>,
    cell_count: &mut usize,
) -> Result<Block, FileError> {
    if layer.grid_size == 0 {
        return Err(FileError::invalid("it has no `__gridSize`"));
    }
    let block = Block::new(
        IVec2::ZERO,
        UVec2::new(layer.columns, layer.rows),
        cell_count,
    )?;
    if !layer.int_grid_csv.is_empty() {
        return block.with_values(layer.int_grid_csv.clone());
    }
    let mut values = vec![0; block.area()];
    let old_cells = layer.int_grid.iter().flatten();
    let old_cells = old_cells.map(|cell| (cell.coord_id, cell.v.saturating_add(1).max(0) as u32));
    let tiles = tiles.filter_map(|tile| {
        let cell = (DVec2::from(tile.px) / f64::from(layer.grid_size))
            .floor()
            .as_ivec2()
            .as_uvec2();
        let is_inside = cell.cmplt(block.size).all();
        let index = || cell.y as usize * block.size.x as usize + cell.x as usize;
        is_inside.then(|| (index(), tile.t.saturating_add(1)))
    });
    for (index, value) in old_cells.chain(tiles) {
        let outside = || FileError::invalid(format!("cell {index} is outside the layer"));
        *values.get_mut(index).ok_or_else(outside)? = value;
    }
    block.with_values(values)
}

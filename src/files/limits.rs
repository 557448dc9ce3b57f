//! What a level file may hold. Loading and saving ask the same, so whatever is saved loads again.

use super::{FileError, Level, Properties, Property};

impl Level {
    /// The most bytes in a file, also once its entities, `use` elements or templates are expanded.
    pub const MAX_BYTES: usize = 128 << 20;

    /// The most points in all of a file's outlines, once curves are flattened.
    pub const MAX_POINTS: usize = 4_000_000;
}

/// The deepest that XML elements may nest. The importers recurse, on threads with small stacks.
pub(super) const MAX_NESTING: usize = 128;

/// The deepest that lists and maps may nest within a property.
const MAX_PROPERTY_NESTING: usize = 16;

pub(super) fn check_bytes(count: usize) -> Result<(), FileError> {
    check_count(count, Level::MAX_BYTES, "bytes")
}

pub(super) fn check_points(count: usize) -> Result<(), FileError> {
    check_count(count, Level::MAX_POINTS, "points")
}

pub(super) fn check_nesting(depth: usize) -> Result<(), FileError> {
    check_count(depth, MAX_NESTING, "levels of nesting")
}

pub(super) fn check_count(count: usize, limit: usize, of_what: &str) -> Result<(), FileError> {
    if count > limit {
        return Err(FileError::past_limit(limit, of_what));
    }
    Ok(())
}

/// Refuses too many points, a coordinate that is not finite, and properties nested too deep.
pub(super) fn check_level(level: &Level) -> Result<(), FileError> {
    check_points(level.polygons.iter().map(|p| p.outline.point_count()).sum())?;
    for (index, polygon) in level.polygons.iter().enumerate() {
        let name = &polygon.name;
        let fault = |cause: &str| FileError::invalid(format!("polygon {index} {name:?}: {cause}"));
        let outline = &polygon.outline;
        outline.check_numbers().map_err(|e| fault(&e.to_string()))?;
        if !polygon.transform.affine().is_finite() {
            return Err(fault("its transform is not finite"));
        }
        check_properties(&polygon.properties)?;
    }
    if let Some(index) = level.guards.iter().position(|guard| !guard.is_finite()) {
        return Err(FileError::invalid(format!("guard {index} is not finite")));
    }
    for (index, point) in level.points.iter().enumerate() {
        if !point.position.is_finite() {
            let cause = format!("point {index} {:?} is not finite", point.name);
            return Err(FileError::invalid(cause));
        }
        check_properties(&point.properties)?;
    }
    check_properties(&level.properties)
}

fn check_properties(properties: &Properties) -> Result<(), FileError> {
    let too_deep = |(_, value): &(_, &Property)| !nests_within(value, MAX_PROPERTY_NESTING);
    match properties.iter().find(too_deep) {
        Some((name, _)) => Err(FileError::past_limit(
            MAX_PROPERTY_NESTING,
            &format!("levels of nesting in the property {name:?}"),
        )),
        None => Ok(()),
    }
}

fn nests_within(value: &Property, depth: usize) -> bool {
    let fits = |inner| nests_within(inner, depth - 1);
    match value {
        Property::List(items) => depth > 0 && items.iter().all(fits),
        Property::Map(entries) => depth > 0 && entries.values().all(fits),
        _ => true,
    }
}

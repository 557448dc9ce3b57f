//! What a level file may hold. Loading and saving ask the same, so whatever is saved loads again.

use super::{FileError, GuardView, Level, LevelLink, Properties, Property};

impl Level {
    /// The most bytes in a file, also once its entities, `use` elements or templates are expanded.
    pub const MAX_BYTES: usize = 128 << 20;

    /// The most points in all of a file's outlines, once curves are flattened.
    pub const MAX_POINTS: usize = 4_000_000;

    /// The most cells in all the layers of a map that are unpacked, and the most pixels in an image.
    pub const MAX_CELLS: usize = 64 << 20;
}

/// The deepest that XML elements may nest. The importers recurse, on threads with small stacks.
pub(super) const MAX_NESTING: usize = 128;

/// The deepest that lists and maps may nest within a property.
const MAX_PROPERTY_NESTING: usize = 16;

pub(super) fn check_bytes(count: usize) -> Result<(), FileError> {
    check_count(count, Level::MAX_BYTES, "bytes")
}

pub(crate) fn check_linked_bytes(count: usize) -> Result<(), FileError> {
    check_count(count, Level::MAX_BYTES, "bytes in linked files")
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

/// Refuses too many points, a number that is not finite or out of range, and properties nested too deep.
pub(super) fn check_level(level: &Level) -> Result<(), FileError> {
    let corners = level.polygons.iter().map(|p| p.outline.point_count());
    check_points(
        corners
            .chain(level.routes.iter().map(|r| r.points.len()))
            .sum(),
    )?;
    for (index, polygon) in level.polygons.iter().enumerate() {
        let name = &polygon.name;
        let fault = |cause: &str| FileError::invalid(format!("polygon {index} {name:?}: {cause}"));
        let outline = &polygon.outline;
        outline.check_numbers().map_err(|e| fault(&e.to_string()))?;
        if !polygon.transform.affine().is_finite() {
            return Err(fault("its transform is not finite"));
        }
        if !(polygon.cost > 0.0 && polygon.cost.is_finite()) {
            return Err(fault("its cost must be a finite number above 0"));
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
    for (index, view) in &level.guard_views {
        check_view(view).map_err(|cause| FileError::invalid(format!("guard {index}: {cause}")))?;
    }
    for (index, route) in level.routes.iter().enumerate() {
        if !route.points.iter().all(|point| point.is_finite()) {
            let cause = format!("route {index} {:?} is not finite", route.name);
            return Err(FileError::invalid(cause));
        }
        check_properties(&route.properties)?;
    }
    for (index, link) in level.links.iter().enumerate() {
        let fault = |cause| FileError::invalid(format!("link {index} {:?}: {cause}", link.name));
        check_link(link).map_err(fault)?;
        check_properties(&link.properties)?;
    }
    check_properties(&level.properties)
}

pub(super) fn check_view(view: &GuardView) -> Result<(), &'static str> {
    if !is_within(view.facing_degrees, f32::MIN, f32::MAX) {
        Err("its facing is not finite")
    } else if !is_within(view.cone_degrees, 0.0, 360.0) {
        Err("its cone must be from 0 to 360 degrees")
    } else if !is_within(view.range, 0.0, f32::MAX) {
        Err("its range must be a finite number of 0 or more")
    } else {
        Ok(())
    }
}

pub(super) fn check_link(link: &LevelLink) -> Result<(), &'static str> {
    if !(link.from.is_finite() && link.to.is_finite()) {
        Err("its ends are not finite")
    } else if !is_within(link.cost, 0.0, f32::MAX) {
        Err("its cost must be a finite number of 0 or more")
    } else {
        Ok(())
    }
}

fn is_within(number: Option<f32>, least: f32, most: f32) -> bool {
    number.is_none_or(|number| (least..=most).contains(&number))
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

/// About how many bytes a copy of `properties` takes.
pub(super) fn weight(properties: &Properties) -> usize {
    fn of(value: &Property) -> usize {
        match value {
            Property::Text(text) => 8 + text.len(),
            Property::List(items) => 8 + items.iter().map(of).sum::<usize>(),
            Property::Map(entries) => 8 + weight(entries),
            _ => 8,
        }
    }
    (properties
        .iter()
        .map(|(name, value)| name.len() + of(value)))
    .sum()
}

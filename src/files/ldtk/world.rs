//! Picks a project's levels, and places them.

use std::collections::BTreeMap;

use bevy_math::{DVec2, IVec2, UVec2};

use super::model::{Level, World};
use crate::files::FileError;
use crate::files::import::draft::Draft;
use crate::files::import::names::is_same;
use crate::files::warnings::list_names;

/// The space between worlds or depths that are laid side by side, in pixels.
const GAP: f64 = 256.0;

/// The levels that the options ask for, each with its top left corner, with y down.
pub fn arrange(mut project: World, draft: &mut Draft) -> Result<Vec<(Level, DVec2)>, FileError> {
    let mut worlds = std::mem::take(&mut project.worlds);
    worlds.insert(0, project);
    if let Some(wanted) = &draft.options.level {
        let is_wanted = |world: &World, level: &Level| {
            let in_full = format!("{}/{}", world.identifier, level.identifier);
            [&level.identifier, &level.iid, &in_full]
                .iter()
                .any(|name| is_same(name, wanted))
        };
        let mut found = worlds.iter().enumerate().filter_map(|(index, world)| {
            let level = world
                .levels
                .iter()
                .position(|level| is_wanted(world, level));
            Some((index, level?))
        });
        if let Some((world, level)) = found.next() {
            if found.next().is_some() {
                draft.general_warnings.push(format!(
                    "several worlds have a level {wanted:?}, and the first is taken; \
                     name another as \"world/level\""
                ));
            }
            return Ok(vec![(worlds[world].levels.swap_remove(level), DVec2::ZERO)]);
        }
        let levels = worlds.iter().flat_map(|world| &world.levels);
        let names = list_names(Vec::from_iter(levels.map(|l| &l.identifier)).into_iter());
        worlds.retain(|world| !world.levels.is_empty() && is_same(&world.identifier, wanted));
        if worlds.is_empty() {
            let cause = format!("there is no level {wanted:?}; the project has {names}");
            return Err(FileError::invalid(cause));
        }
    }

    // A level is flat, so the walls of one world or depth would stand in the way in another.
    let mut placed: Vec<(Level, DVec2)> = Vec::new();
    let mut right_edge = None;
    let planes: Vec<_> = worlds.into_iter().flat_map(planes).collect();
    if planes.len() > 1 {
        let note = "the project has several worlds or depths, which are laid from left to right";
        draft.notes.push(note.to_owned());
    }
    for plane in planes {
        let left = plane.iter().map(|(_, at)| at.x).fold(f64::MAX, f64::min);
        let shift = DVec2::X * right_edge.map_or(0.0, |edge: f64| edge + GAP - left);
        let rights = plane
            .iter()
            .map(|(level, at)| at.x + shift.x + size(level).x);
        right_edge = rights.reduce(f64::max);
        placed.extend(plane.into_iter().map(|(level, at)| (level, at + shift)));
    }
    Ok(placed)
}

/// A world's levels in their places, by depth, starting with the depth nearest to zero.
fn planes(world: World) -> impl Iterator<Item = Vec<(Level, DVec2)>> {
    let along = match world.world_layout.as_deref() {
        Some("LinearHorizontal") => Some(DVec2::X),
        Some("LinearVertical") => Some(DVec2::Y),
        _ => None,
    };
    let mut planes: BTreeMap<_, Vec<_>> = BTreeMap::new();
    let mut end_of_line = DVec2::ZERO;
    for level in world.levels {
        let mut at = IVec2::new(level.world_x, level.world_y).as_dvec2();
        if let Some(along) = along {
            at = end_of_line;
            end_of_line += along * size(&level);
        }
        let depth = (level.world_depth.unsigned_abs(), level.world_depth);
        planes.entry(depth).or_default().push((level, at));
    }
    planes.into_values()
}

fn size(level: &Level) -> DVec2 {
    UVec2::new(level.px_wid, level.px_hei).as_dvec2()
}

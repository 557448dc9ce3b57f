//! Import from LDtk projects.

mod entities;
mod grids;
mod model;
#[cfg(test)]
mod tests;
mod world;

use bevy_math::{DVec2, UVec2, dvec2};

use super::import::draft::Draft;
use super::import::shapes::{box_corners, flip};
use super::linked::{Linked, resolve};
use super::warnings::Place;
use super::{FileError, LevelPolygon, LevelTransform, Properties, Property, json, text};
use crate::outline::Outline;
use model::{Definitions, Layer, Level, World};

pub(super) fn read(text: &str, linked: &mut Linked, draft: &mut Draft) -> Result<(), FileError> {
    let mut project: World = json::parse(text)?;
    let definitions = project.defs.take();
    if definitions.is_none() && project.levels.is_empty() && project.worlds.is_empty() {
        let level: Level = json::parse(text)?;
        if level.layer_instances.is_none() {
            return Err(FileError::invalid("this is no LDtk project: it has no `levels`").at(1, 1));
        }
        project.levels.push(level);
        let warning = "this is one level of an LDtk project, without the names of its IntGrid \
                       values; open the project to have them";
        draft.general_warnings.push(warning.to_owned());
    }
    let definitions = definitions.unwrap_or_default();
    let mut levels = world::arrange(project, draft)?;
    for (level, _) in &mut levels {
        read_separate(level, linked)?;
    }
    linked.check_complete()?;

    let (mut floors, mut cell_count) = (Vec::new(), 0);
    for (level, origin) in &levels {
        for layer in level.layer_instances.iter().flatten().rev() {
            let scope = Scope {
                definitions: &definitions,
                level,
                layer,
                origin: *origin + dvec2(layer.offset_x, layer.offset_y),
            };
            let outcome = grids::read(&scope, &mut cell_count, draft);
            let outcome = outcome.and_then(|()| entities::read(&scope, draft));
            outcome.map_err(|error| Place::named("level", &level.identifier).locate(error))?;
        }
        floors.push(floor(level, *origin));
    }
    if let [only] = &floors[..] {
        draft.level.properties.clone_from(&only.properties);
    }
    draft.demote_unnamed();
    if !draft.has_floor() {
        draft.add_extent("each level's extent", floors);
    }
    draft.warn_if_nothing_is_solid();
    Ok(())
}

/// A level without its layers would be open ground where there are walls, so that is an error.
fn read_separate(level: &mut Level, linked: &mut Linked) -> Result<(), FileError> {
    let (None, Some(link)) = (&level.layer_instances, &level.external_rel_path) else {
        return Ok(());
    };
    let (path, name) = (resolve("", link), &level.identifier);
    let file = match linked.read(&path)? {
        Ok(bytes) => text::decode(&bytes).and_then(|text| json::parse::<Level>(&text)),
        Err(_) if linked.check_complete().is_err() => return Ok(()),
        Err(why) => Err(FileError::invalid(why)),
    };
    let file = file.and_then(|file| match file.layer_instances {
        Some(_) => Ok(file),
        None => Err(FileError::invalid("it has no `layerInstances`")),
    });
    let file = file.map_err(|error| {
        let cause = format!("cannot read the level {name:?} from {path:?}: {error}");
        FileError::new(error.kind(), cause)
    })?;
    (level.layer_instances, level.field_instances) = (file.layer_instances, file.field_instances);
    Ok(())
}

fn floor(level: &Level, origin: DVec2) -> LevelPolygon {
    let corners = box_corners(UVec2::new(level.px_wid, level.px_hei).as_dvec2());
    LevelPolygon {
        name: level.identifier.clone(),
        transform: moved_to(origin),
        properties: entities::fields(&level.field_instances, &level.iid),
        ..LevelPolygon::new(Outline::new(corners.into_iter().map(flip)))
    }
}

fn moved_to(pixel: DVec2) -> LevelTransform {
    LevelTransform {
        translation: flip(pixel),
        ..LevelTransform::IDENTITY
    }
}

/// A layer, and what it is in.
struct Scope<'a> {
    definitions: &'a Definitions,
    level: &'a Level,
    layer: &'a Layer,
    /// The layer's top left corner, in pixels with y down.
    origin: DVec2,
}

impl Scope<'_> {
    /// What tells where a thing came from.
    fn properties(&self) -> Properties {
        let names = [
            ("ldtk_level", &self.level.identifier),
            ("ldtk_layer", &self.layer.identifier),
        ];
        Properties::from(names.map(|(key, name)| (key.to_owned(), Property::Text(name.clone()))))
    }
}

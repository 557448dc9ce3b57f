//! Reads the tilesets and templates that a map names, and joins them to its objects.
//!
//! A map leads to templates and tilesets, a template to its tileset, and a tileset to the templates
//! of its collision shapes but not on to their tilesets. So files that name each other cannot loop.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use serde::de::DeserializeOwned;

use super::fields::Gid;
use super::model::{self, Layer, Map, Object, Template, TileId};
use super::source::Source;
use super::tiles::{FLIPS, Tile, Tileset};
use super::xml;
use crate::files::import::draft::Draft;
use crate::files::linked::{Linked, resolve};
use crate::files::warnings::Place;
use crate::files::{self, FileError, json, limits, text};

#[derive(Default)]
pub struct Library {
    pub tilesets: Vec<Tileset>,
    /// The first gid of each of the map's tilesets, in order, and its index if it could be read.
    ranges: Vec<(u32, Option<usize>)>,
    /// The ids that properties of the type `object` point at.
    pub referenced: HashSet<i64>,
    /// Whether any tile is solid, and whether any is ground, even in a layer that names nothing.
    pub purposes: (bool, bool),
    /// Stand-ins for those that are missing or not described.
    plain: (Tileset, Tile),
}

impl Library {
    /// Also applies the templates in `map`, and leaves out the objects whose template is missing.
    pub fn read(
        map: &mut Map,
        source: Source,
        linked: &mut Linked,
        draft: &mut Draft,
    ) -> Result<Self, FileError> {
        let mut reader = Reader {
            library: Self::default(),
            tilesets: HashMap::new(),
            templates: HashMap::new(),
            inherited_bytes: 0,
            source,
            linked,
            draft,
        };
        for tileset in std::mem::take(&mut map.tilesets) {
            let (first, name) = (tileset.firstgid, tileset.name.clone());
            let place = source.place("tileset", &name, None, tileset.start);
            let index = reader.tileset(tileset, "", place)?;
            reader.library.ranges.push((first, index));
        }
        reader.library.ranges.sort_by_key(|range| range.0);
        let tiles = reader
            .library
            .tilesets
            .iter()
            .flat_map(|set| set.tiles.values());
        let options = reader.draft.options;
        let is_solid =
            |tile: &Tile| tile.naming.is_solid() || !tile.shapes(false, options).is_empty();
        let has_solids = tiles.clone().any(is_solid);
        reader.library.purposes = (
            has_solids,
            tiles.clone().any(|tile| tile.naming.is_ground()),
        );
        reader.library.referenced.extend(&map.properties.references);
        reader.layers(&mut map.layers)?;
        reader.linked.check_complete()?;
        Ok(reader.library)
    }

    pub fn find(&self, Gid(gid): Gid) -> TileId {
        let number = gid & !FLIPS;
        let before = &self.ranges[..self.ranges.partition_point(|range| range.0 <= number)];
        let (first, tileset) = before.last().copied().unwrap_or_default();
        TileId {
            tileset,
            id: number - first,
            flips: gid & FLIPS,
        }
    }

    pub fn get(&self, tile: TileId) -> (&Tileset, &Tile) {
        let tileset = tile.tileset.map_or(&self.plain.0, |i| &self.tilesets[i]);
        (
            tileset,
            tileset.tiles.get(&tile.id).unwrap_or(&self.plain.1),
        )
    }
}

/// A template and the size of its file, or why it is missing.
type FoundTemplate = Result<(Rc<Template>, usize), String>;

struct Reader<'a, 'l, 'd> {
    library: Library,
    tilesets: HashMap<String, Option<usize>>,
    templates: HashMap<String, FoundTemplate>,
    /// What the objects so far have taken from templates.
    inherited_bytes: usize,
    source: Source<'a>,
    linked: &'a mut Linked<'l>,
    draft: &'a mut Draft<'d>,
}

impl Reader<'_, '_, '_> {
    fn layers(&mut self, layers: &mut [Layer]) -> Result<(), FileError> {
        for layer in layers {
            self.library.referenced.extend(&layer.properties.references);
            for mut object in std::mem::take(&mut layer.objects) {
                let name = object.name.clone().unwrap_or_default();
                let place = self.source.place("object", &name, object.id, object.start);
                if self.object(&mut object, place)? {
                    layer.objects.push(object);
                }
            }
            self.layers(&mut layer.layers)?;
        }
        Ok(())
    }

    /// Tells whether the object is whole.
    fn object(&mut self, object: &mut Object, place: Place) -> Result<bool, FileError> {
        let shown = |gid: Option<Gid>| gid.filter(|gid| gid.0 & !FLIPS != 0);
        self.library
            .referenced
            .extend(&object.properties.references);
        object.tile = shown(object.gid).map(|gid| self.library.find(gid));
        let Some(path) = object.template.as_deref().map(|link| resolve("", link)) else {
            return Ok(true);
        };
        let Some(template) = self.apply_template(object, &path, place)? else {
            return Ok(false);
        };
        if let (None, Some(Gid(gid))) = (object.tile, shown(template.object.gid)) {
            let first = template.tileset.as_ref().map_or(0, |set| set.firstgid);
            let tileset = (template.tileset.clone()).map(|set| self.tileset(set, &path, place));
            object.tile = Some(TileId {
                tileset: tileset.transpose()?.flatten(),
                id: (gid & !FLIPS).saturating_sub(first),
                flips: gid & FLIPS,
            });
        }
        Ok(true)
    }

    fn apply_template(
        &mut self,
        object: &mut Object,
        path: &str,
        place: Place,
    ) -> Result<Option<Rc<Template>>, FileError> {
        match self.template(path).map_err(|error| place.locate(error))? {
            Ok((template, size)) => {
                self.inherited_bytes += size;
                limits::check_bytes(self.inherited_bytes).map_err(|error| place.locate(error))?;
                object.inherit(&template.object);
                Ok(Some(template))
            }
            Err(why) => {
                let cause = "objects whose template cannot be read are left out";
                let detail = format!("{path:?}: {why}");
                self.draft.warnings.add_with_detail(cause, place, &detail);
                Ok(None)
            }
        }
    }

    fn template(&mut self, path: &str) -> Result<FoundTemplate, FileError> {
        if let Some(known) = self.templates.get(path) {
            return Ok(known.clone());
        }
        let found = match self.linked.read(path)? {
            Err(why) => Err(why),
            Ok(bytes) => {
                let mut template = parse(&bytes, "template", xml::template).map_err(|error| {
                    FileError::new(error.kind(), format!("in the template {path:?}: {error}"))
                })?;
                // Tiled never embeds one here, and each instance would have to read it again.
                template.tileset.take_if(|tileset| tileset.source.is_none());
                Ok((Rc::new(template), bytes.len()))
            }
        };
        self.templates.insert(path.to_owned(), found.clone());
        Ok(found)
    }

    /// The index of a tileset that the file at `from` holds or names.
    fn tileset(
        &mut self,
        entry: model::Tileset,
        from: &str,
        place: Place,
    ) -> Result<Option<usize>, FileError> {
        if self.draft.options.shapes_only {
            return Ok(None);
        }
        let Some(path) = entry.source.as_deref().map(|link| resolve(from, link)) else {
            let index = self.add(entry, from, place);
            return index.map(Some).map_err(|error| place.locate(error));
        };
        if let Some(&known) = self.tilesets.get(&path) {
            return Ok(known);
        }
        let bytes = self
            .linked
            .read(&path)
            .map_err(|error| place.locate(error))?;
        let index = bytes.and_then(|bytes| {
            let file =
                parse(&bytes, "tileset", xml::tileset).and_then(|file| match file.tilewidth {
                    0.0 if file.tiles.is_empty() => {
                        Err(FileError::invalid("it describes no tiles"))
                    }
                    _ => Ok(file),
                });
            (file.and_then(|file| self.add(file, &path, place))).map_err(|error| error.to_string())
        });
        if let Err(why) = &index {
            let cause = "the collision shapes, classes and properties of tiles are lost, \
                         as their tileset cannot be read";
            let detail = format!("{path:?}: {why}");
            self.draft.warnings.add_with_detail(cause, place, &detail);
        }
        Ok(*self.tilesets.entry(path).or_insert(index.ok()))
    }

    fn add(
        &mut self,
        mut file: model::Tileset,
        path: &str,
        place: Place,
    ) -> Result<usize, FileError> {
        let groups = file.tiles.iter_mut().flat_map(|tile| &mut tile.objectgroup);
        for object in groups.flat_map(|group| &mut group.objects) {
            if let Some(template) = object.template.as_deref().map(|link| resolve(path, link)) {
                self.apply_template(object, &template, place)?;
            }
        }
        self.library.tilesets.push(Tileset::new(file, self.draft)?);
        Ok(self.library.tilesets.len() - 1)
    }
}

/// Reads a linked file in either format, whatever its extension.
fn parse<T: DeserializeOwned>(
    bytes: &[u8],
    root: &str,
    from_xml: fn(roxmltree::Node) -> Result<T, FileError>,
) -> Result<T, FileError> {
    let text = text::decode(bytes)?;
    match text.trim_start().starts_with('{') {
        true => json::parse(&text),
        false => from_xml(files::xml::parse(&text, root)?.root_element()),
    }
}

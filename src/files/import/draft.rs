//! A level in the making.

use std::collections::BTreeSet;

use bevy_math::{Rect, Vec2};

use super::names::{Meaning, Names};
use super::shapes::has_area;
use crate::files::warnings::{Place, Warnings, list};
use crate::files::{
    FileError, ImportOptions, Level, LevelFormat, LevelPolygon, LevelTransform, LoadedLevel,
    Properties, Property, Role, limits,
};
use crate::live::Blocks;
use crate::outline::Outline;

/// What a file says of a thing, apart from its shape.
#[derive(Clone)]
pub struct Entry<'a> {
    pub name: String,
    pub class: String,
    pub properties: Properties,
    pub color: Option<[u8; 4]>,
    pub meaning: Option<Meaning>,
    pub place: Place<'a>,
    /// What the notes call it and its like, such as `layer "Walls"`.
    pub group: String,
}

impl<'a> Entry<'a> {
    pub fn new(meaning: Option<Meaning>, place: Place<'a>) -> Self {
        Self {
            name: place.name.to_owned(),
            class: String::new(),
            properties: Properties::new(),
            color: None,
            meaning,
            place,
            group: Place::named(place.kind, place.name).to_string(),
        }
    }

    pub fn fault(&self, cause: impl ToString) -> FileError {
        self.place.locate(FileError::invalid(cause))
    }

    /// A property that must be a number. Text counts, as editors make properties text by default.
    pub fn number(&self, name: &str) -> Result<Option<f32>, FileError> {
        let Some(property) = self.properties.get(name) else {
            return Ok(None);
        };
        let fault = || self.fault(format!("its property {name:?} is not a finite number"));
        number(property).map(Some).ok_or_else(fault)
    }
}

pub fn number(property: &Property) -> Option<f32> {
    let number = match property {
        Property::Int(number) => *number as f32,
        Property::Float(number) => *number as f32,
        Property::Text(text) => text.trim().parse().ok()?,
        _ => return None,
    };
    number.is_finite().then_some(number)
}

pub fn truth(property: &Property) -> Option<bool> {
    match property {
        Property::Bool(truth) => Some(*truth),
        Property::Text(text) => text.trim().to_ascii_lowercase().parse().ok(),
        _ => None,
    }
}

/// What the draft knows of one of its polygons.
pub struct Origin {
    meaning: Option<Meaning>,
    group: String,
    has_area: bool,
    /// Tells the layers of a map apart.
    pub layer: usize,
}

pub struct Draft<'a> {
    pub options: &'a ImportOptions,
    pub names: Names<'a>,
    pub warnings: Warnings,
    pub level: Level,
    /// One for each of the level's polygons.
    pub origins: Vec<Origin>,
    /// The layer that new polygons are in.
    pub layer: usize,
    /// Notes and warnings about the file as a whole.
    pub notes: Vec<String>,
    pub general_warnings: Vec<String>,
    format: LevelFormat,
    point_count: usize,
}

impl<'a> Draft<'a> {
    pub fn new(format: LevelFormat, options: &'a ImportOptions) -> Self {
        Self {
            options,
            names: Names::new(options, format),
            warnings: Warnings::default(),
            level: Level::default(),
            origins: Vec::new(),
            layer: 0,
            notes: Vec::new(),
            general_warnings: Vec::new(),
            format,
            point_count: 0,
        }
    }

    pub fn count_points(&mut self, count: usize, place: Place) -> Result<(), FileError> {
        self.point_count += count;
        limits::check_points(self.point_count).map_err(|error| place.locate(error))
    }

    /// Adds a polygon. One without a meaning is a floor until [`demote_unnamed`](Self::demote_unnamed).
    pub fn add_polygon(
        &mut self,
        entry: Entry,
        outline: Outline,
        transform: LevelTransform,
    ) -> Result<(), FileError> {
        self.count_points(outline.point_count(), entry.place)?;
        let has_area = has_area(&outline);
        if !has_area && !self.options.shapes_only {
            self.warnings
                .add("shapes with no area are empty", entry.place);
        }
        let mut polygon = LevelPolygon::new(outline);
        let mut meaning = entry.meaning;
        match meaning {
            Some(Meaning::Floor | Meaning::ChosenFloor) => {}
            Some(Meaning::Obstacle) => polygon.role = Role::Obstacle,
            Some(Meaning::Solid) => {
                (polygon.role, polygon.blocks) = (Role::Obstacle, self.blocks(&entry))
            }
            Some(Meaning::Decoration) => polygon.role = Role::Decoration,
            Some(Meaning::Area) => (polygon.role, polygon.cost) = (Role::Area, self.cost(&entry)?),
            Some(Meaning::Link) => {
                self.warn_of_link(entry.place);
                polygon.role = Role::Decoration;
            }
            Some(Meaning::Guard | Meaning::Hole) | None => meaning = None,
        }
        self.level.polygons.push(LevelPolygon {
            name: entry.name,
            transform,
            color: entry.color,
            class: entry.class,
            properties: entry.properties,
            ..polygon
        });
        self.origins.push(Origin {
            meaning,
            group: entry.group,
            has_area,
            layer: self.layer,
        });
        Ok(())
    }

    /// A solid stops walking and sight, unless its property `blocks` says otherwise.
    fn blocks(&mut self, solid: &Entry) -> Blocks {
        let Some(Property::Text(word)) = solid.properties.get("blocks") else {
            return Blocks::Both;
        };
        match word.trim().to_ascii_lowercase().as_str() {
            "walking" => Blocks::Walking,
            "sight" => Blocks::Sight,
            "nothing" => Blocks::Nothing,
            "both" | "" => Blocks::Both,
            _ => {
                let cause = "solids whose `blocks` is not walking, sight or nothing block both";
                self.warnings.add(cause, solid.place);
                Blocks::Both
            }
        }
    }

    fn cost(&mut self, area: &Entry) -> Result<f32, FileError> {
        match area.number("cost")? {
            Some(cost) if cost > 0.0 => Ok(cost),
            Some(_) => Err(area.fault("the cost of an area must be above 0")),
            None => {
                let cause = "areas without a property `cost` cost as much as plain ground";
                self.warnings.add(cause, area.place);
                Ok(1.0)
            }
        }
    }

    /// `indices` are in order.
    pub fn remove_polygons(&mut self, indices: &[usize]) {
        let kept = || (0..).map(|index| indices.binary_search(&index).is_err());
        let (mut polygons, mut origins) = (kept(), kept());
        self.level
            .polygons
            .retain(|_| polygons.next() == Some(true));
        self.origins.retain(|_| origins.next() == Some(true));
    }

    /// Whether there is a solid that release 0.1 did not know, or the user has named what is what.
    pub fn has_new_solids(&self) -> bool {
        let is_new = |origin: &Origin| origin.meaning == Some(Meaning::Solid);
        !(self.options.solid.is_empty() && self.options.floor.is_empty())
            || self.origins.iter().any(is_new)
    }

    pub fn has_obstacles(&self) -> bool {
        (self.level.polygons.iter()).any(|polygon| polygon.role == Role::Obstacle)
    }

    pub fn has_floor(&self) -> bool {
        let mut polygons = self.level.polygons.iter().zip(&self.origins);
        polygons.any(|(polygon, origin)| polygon.role == Role::Floor && origin.has_area)
    }

    /// Makes decorations of the shapes that nothing names: beside solids, those are markers.
    pub fn demote_unnamed(&mut self) {
        for (polygon, origin) in self.level.polygons.iter_mut().zip(&self.origins) {
            if origin.meaning.is_none() {
                polygon.role = Role::Decoration;
            }
        }
    }

    /// In a drawing the ground often has no name. So beside solids, unnamed shapes stay floors if
    /// no floor is named and they are about as large as what the solids span.
    pub fn demote_unnamed_markers(&mut self) {
        if !self.has_new_solids() {
            return;
        }
        let (mut unnamed_area, mut solids) = (0.0, Rect::EMPTY);
        let mut has_named_floor = !self.options.floor.is_empty();
        let area = |bounds: Rect| bounds.size().max(Vec2::ZERO).as_dvec2().element_product();
        for (polygon, origin) in self.level.polygons.iter().zip(&self.origins) {
            let bounds = polygon.placed_outline().bounds().unwrap_or(Rect::EMPTY);
            match (origin.meaning, polygon.role) {
                (None, _) => unnamed_area += area(bounds),
                (_, Role::Obstacle) => solids = solids.union(bounds),
                (_, role) => has_named_floor |= role == Role::Floor,
            }
        }
        if has_named_floor || unnamed_area < area(solids) / 2.0 {
            self.demote_unnamed();
        }
    }

    /// Puts floors behind all else. `what` tells the notes what they are.
    pub fn add_extent(&mut self, what: &str, floors: Vec<LevelPolygon>) {
        let origin = |_: &LevelPolygon| Origin {
            meaning: Some(Meaning::ChosenFloor),
            group: what.to_owned(),
            has_area: true,
            layer: usize::MAX,
        };
        self.origins.splice(..0, floors.iter().map(origin));
        self.level.polygons.splice(..0, floors);
    }

    /// Warns that a map has no walls, and says which names could give it some.
    pub fn warn_if_nothing_is_solid(&mut self) {
        if !self.has_obstacles() && self.options.solid.is_empty() {
            let choices = self.names.choices();
            let warning =
                format!("nothing is solid; name what is with the option `solid`: {choices}");
            self.general_warnings.push(warning);
        }
    }

    pub fn finish(mut self) -> LoadedLevel {
        let is_chosen = |origin: &Origin| origin.meaning == Some(Meaning::ChosenFloor);
        if self.has_new_solids() || self.origins.iter().any(is_chosen) {
            self.note_roles();
        }
        let mut warnings = self.warnings.into_lines();
        warnings.extend(self.general_warnings);
        warnings.extend(self.names.unmatched());
        LoadedLevel {
            level: self.level,
            format: self.format,
            warnings,
            notes: self.notes,
        }
    }

    fn note_roles(&mut self) {
        for (role, taken_for) in [
            (Role::Floor, "the floor"),
            (Role::Obstacle, "solid"),
            (Role::Area, "areas"),
            (Role::Decoration, "decorations"),
        ] {
            let polygons = self.level.polygons.iter().zip(&self.origins);
            let with_role = polygons.filter(|(polygon, _)| polygon.role == role);
            let groups: BTreeSet<_> = with_role.map(|(_, origin)| &origin.group).collect();
            if !groups.is_empty() {
                let groups = list(groups.iter().map(|&group| group.clone()), groups.len());
                self.notes.push(format!("taken for {taken_for}: {groups}"));
            }
        }
    }
}

//! Adds points and lines to a draft: as guards, routes, links and walls.

use bevy_math::Vec2;

use super::draft::{Draft, Entry, number, truth};
use super::names::Meaning;
use super::shapes::wall_along;
use crate::files::warnings::Place;
use crate::files::{
    FileError, GuardView, LevelLink, LevelPoint, LevelRoute, LevelTransform, limits,
};

impl Draft<'_> {
    /// A pinned guard is only a place, so unless it `is_bare` it gets a named point too.
    pub fn add_point(&mut self, entry: Entry, at: Vec2, is_bare: bool) -> Result<(), FileError> {
        let is_guard = entry.meaning == Some(Meaning::Guard);
        if is_guard {
            let view = GuardView {
                facing_degrees: entry.number("facing_degrees")?,
                cone_degrees: entry.number("cone_degrees")?,
                range: entry.number("sight_range")?,
            };
            limits::check_view(&view).map_err(|cause| entry.fault(cause))?;
            self.level.add_guard(at, view);
        }
        if entry.meaning == Some(Meaning::Link) {
            self.warn_of_link(entry.place);
        }
        if !(is_guard && is_bare) {
            self.level.points.push(LevelPoint {
                name: entry.name,
                position: at,
                class: entry.class,
                properties: entry.properties,
            });
        }
        Ok(())
    }

    /// Adds a wall if the line is solid, a link if it is one, and otherwise a route.
    pub fn add_line(
        &mut self,
        mut entry: Entry,
        mut points: Vec<Vec2>,
        transform: LevelTransform,
    ) -> Result<(), FileError> {
        if let Some(Meaning::Solid | Meaning::Obstacle) = entry.meaning {
            let widths = ["width", "thickness"].map(|name| entry.properties.get(name));
            let width = widths.into_iter().flatten().find_map(number);
            let width = width
                .filter(|&w| w > 0.0)
                .unwrap_or(self.options.wall_width);
            let wall = wall_along(&points, width).map_err(|error| entry.place.locate(error))?;
            entry.meaning = Some(Meaning::Solid);
            return self.add_polygon(entry, wall, transform);
        }
        self.count_points(points.len(), entry.place)?;
        for point in &mut points {
            *point = transform.apply(*point);
        }
        if entry.meaning == Some(Meaning::Link) {
            if let [from, to] = points[..] {
                return self.add_link(entry, from, to);
            }
            self.warn_of_link(entry.place);
        }
        self.level.routes.push(LevelRoute {
            name: entry.name,
            points,
            class: entry.class,
            properties: entry.properties,
        });
        Ok(())
    }

    fn add_link(&mut self, entry: Entry, from: Vec2, to: Vec2) -> Result<(), FileError> {
        let flag = |name: &str| {
            let fault = || entry.fault(format!("its property {name:?} is not true or false"));
            let property = entry.properties.get(name);
            property.map(|p| truth(p).ok_or_else(fault)).transpose()
        };
        let one_way = flag("one_way")?.unwrap_or(false);
        let link = LevelLink {
            two_way: flag("two_way")?.unwrap_or(!one_way),
            enabled: flag("enabled")?.unwrap_or(true),
            cost: entry.number("cost")?,
            ..LevelLink::new(from, to)
        };
        limits::check_link(&link).map_err(|cause| entry.fault(cause))?;
        self.level.links.push(LevelLink {
            name: entry.name,
            class: entry.class,
            properties: entry.properties,
            ..link
        });
        Ok(())
    }

    pub(super) fn warn_of_link(&mut self, place: Place) {
        let cause = "a link must be a line of two points, so these link nothing";
        self.warnings.add(cause, place);
    }
}

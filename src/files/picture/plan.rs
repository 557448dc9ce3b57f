//! A picture for people to read, with no triangles.

use std::fmt::{self, Formatter};

use bevy_math::Vec2;

use super::{Frame, GUARD, INK, Picture, TREE, dot, lines};
use crate::files::{Level, LevelPolygon, Role};
use crate::live::LiveLevel;
use crate::navigation::NavError;
use crate::outline::Outline;

#[derive(Clone, Debug)]
pub(super) struct Plan {
    /// Around the floors, joined where they touch.
    walls: Outline,
    /// What each guard with a cone or a range sees.
    views: Vec<Outline>,
    pub links: Vec<[Vec2; 2]>,
}

impl Picture {
    /// A plan of a level for people to read: its walls and what its cameras see, but no triangles.
    /// What is hidden in the editor is left out.
    ///
    /// # Errors
    /// If a polygon cannot be triangulated, or a cost cannot be used.
    pub fn plan_of(level: &Level) -> Result<Self, NavError> {
        let sight = LiveLevel::try_from(level)?.sight()?;
        let shown = level.shown_part();
        let limited = (shown.guard_views.iter())
            .filter_map(|(&index, view)| Some(view.at(*shown.guards.get(index)?)));
        let views = limited.filter_map(|view| Some(sight.view(view).ok()?.outline()));
        let floors = shown.polygons.iter().filter(|p| p.role == Role::Floor);
        let floors = Vec::from_iter(floors.map(LevelPolygon::placed_outline));
        let mut picture = Self::of_level(&shown)?;
        picture.paths.truncate(shown.routes.len());
        picture.plan = Some(Plan {
            walls: Outline::union_of(&floors)?,
            views: views.collect(),
            links: shown
                .links
                .iter()
                .map(|link| [link.from, link.to])
                .collect(),
        });
        Ok(picture)
    }
}

impl Plan {
    pub fn draw(&self, f: &mut Formatter<'_>, frame: &Frame) -> fmt::Result {
        let pixels = |line: &[Vec2]| Vec::from_iter(line.iter().map(|&point| frame.pixel(point)));
        let style = format!(r#"class="view" fill="{GUARD}" fill-opacity="0.4""#);
        for view in &self.views {
            lines(f, &style, view.rings.iter().map(|ring| pixels(ring)), "Z")?;
        }
        let style = format!(r#"class="walls" stroke="{INK}" stroke-width="2.4""#);
        lines(
            f,
            &style,
            self.walls.rings.iter().map(|ring| pixels(ring)),
            "Z",
        )?;
        let style =
            format!(r#"class="links" stroke="{TREE}" stroke-width="2.5" stroke-dasharray="2 6""#);
        lines(f, &style, self.links.iter().map(|link| pixels(link)), "")?;
        let style = format!(r#"fill="{TREE}""#);
        (self.links.as_flattened().iter())
            .try_for_each(|&end| dot(f, frame.pixel(end), 4.5, &style))
    }
}

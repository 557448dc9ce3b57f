//! Drawing, corner by corner or with the brush.

use bevy::prelude::*;

use super::REACH;
use crate::editor::document::{Document, EditError, Selection, Shape, band};
use crate::editor::hand::{Axis, Gesture, Makes, Tool};
use crate::editor::session::Session;
use crate::editor::view::corners;
use crate::files::Role;
use crate::files::editing::Drawing;
use crate::live::Blocks;
use crate::outline::FillRule;

const DOOR_COLOR: [u8; 4] = [0xe0, 0x9f, 0x3e, 0xff];
/// The floor shows through an area.
const AREA_COLOR: [u8; 4] = [0x6b, 0x8e, 0x4e, 0x99];
const FIRST_AREA_COST: f32 = 3.0;

impl Session {
    pub fn makes(&self) -> Makes {
        match self.tool {
            Tool::Hole => Makes::Hole,
            Tool::Door => Makes::Obstacle,
            _ => self.settings.makes,
        }
    }

    /// The setting that is the width of what the tool draws.
    pub fn width_setting(&mut self) -> &mut Option<f32> {
        match (self.tool, self.makes()) {
            (Tool::Brush, _) => &mut self.settings.brush_width,
            (_, Makes::Obstacle | Makes::Hole) => &mut self.settings.wall_width,
            _ => &mut self.settings.corridor_width,
        }
    }

    /// Of a line, a door or the brush.
    pub fn width(&self) -> f32 {
        let (setting, cells) = match (self.tool, self.makes()) {
            (Tool::Brush, _) => (self.settings.brush_width, 3.0),
            (_, Makes::Obstacle | Makes::Hole) => (self.settings.wall_width, 0.5),
            _ => (self.settings.corridor_width, 4.0),
        };
        setting.unwrap_or((cells * self.grid_spacing()) as f32)
    }

    /// Where a click would put the next corner.
    pub fn next_corner(&self) -> Option<Vec2> {
        let point = self.level_lens().unproject(self.pointer)?;
        let last = self.sketch.last().filter(|_| self.modifiers.shift);
        let lock = last.map(|last| (Axis::along(point - last.as_dvec2()), last.as_dvec2()));
        Some(self.snap(point, lock, |_| true).as_vec2()).filter(|corner| corner.is_finite())
    }

    fn is_at(&self, corner: Vec2) -> bool {
        let shown = self.level_lens().project(corner.as_dvec2());
        shown.is_some_and(|shown| shown.distance(self.pointer) <= REACH)
            || self.next_corner() == Some(corner)
    }

    /// Whether a click would close the ring.
    pub fn is_at_first_corner(&self) -> bool {
        matches!(self.sketch[..], [first, _, _, ..] if self.is_at(first))
    }

    pub fn draws_ring(&self) -> bool {
        matches!(self.tool, Tool::Polygon | Tool::Hole)
    }

    /// Whether the sketch has corners enough to become something.
    pub fn has_sketch_to_keep(&self) -> bool {
        self.tool.draws() && self.sketch.len() >= if self.draws_ring() { 3 } else { 2 }
    }

    /// The corners as they would be after a click, or at the end of the drag.
    pub fn sketch_preview(&self) -> Vec<Vec2> {
        let next = self.next_corner();
        if let (Gesture::Span, &[from], Some(to), true) =
            (self.gesture, &self.sketch[..], next, self.draws_ring())
        {
            return corners(Rect::from_corners(from, to)).to_vec();
        }
        let next = match self.is_at_first_corner() {
            true => self.sketch.first().copied().filter(|_| !self.draws_ring()),
            false => next.filter(|_| self.pointer_on_canvas || self.gesture == Gesture::Span),
        };
        let mut preview = Vec::from_iter(self.sketch.iter().copied().chain(next));
        preview.dedup();
        preview
    }

    /// The region that the tool makes of these corners, if it makes one.
    pub fn sketch_drawing(&self, points: &[Vec2]) -> Option<Drawing> {
        let all = points.iter().copied();
        match (self.tool, points) {
            (Tool::Polygon | Tool::Hole, _) => Some(Drawing::ring(all)),
            (Tool::Line | Tool::Door, _) => Some(Drawing::line(all, self.width())),
            (Tool::Circle, &[center, rim]) => {
                Some(Drawing::regular(center, rim, self.settings.sides))
            }
            _ => None,
        }
    }

    /// What a new shape is, but for its outline.
    pub fn new_shape(&self) -> Shape {
        let mut shape = Shape::default();
        let (name, role) = match (self.tool, self.makes()) {
            (Tool::Door, _) => ("Door", Role::Obstacle),
            (Tool::Line, Makes::Obstacle) => ("Wall", Role::Obstacle),
            (Tool::Line, Makes::Floor) => ("Corridor", Role::Floor),
            (_, Makes::Floor | Makes::Hole) => ("Room", Role::Floor),
            (_, Makes::Obstacle) => ("Obstacle", Role::Obstacle),
            (_, Makes::Area) => ("Area", Role::Area),
            (_, Makes::Decoration) => ("Decoration", Role::Decoration),
        };
        match role {
            Role::Obstacle => shape.blocks = Blocks::Both,
            Role::Area => (shape.cost, shape.color) = (Some(FIRST_AREA_COST), Some(AREA_COLOR)),
            _ => {}
        }
        if self.tool == Tool::Door {
            (shape.class, shape.color) = ("door".into(), Some(DOOR_COLOR));
        }
        Shape {
            name: name.into(),
            role,
            ..shape
        }
    }

    /// The edit that makes something of these corners.
    pub fn sketch_edit(
        &self,
        points: &[Vec2],
    ) -> impl FnOnce(&mut Document, &Selection) -> Result<Selection, EditError> + use<> {
        let (drawing, like) = (self.sketch_drawing(points), self.new_shape());
        let (tool, makes, points) = (self.tool, self.makes(), points.to_vec());
        move |level, chosen| match (drawing, tool, &points[..]) {
            (Some(drawing), ..)
                if drawing
                    .outline(FillRule::default())?
                    .triangulate()?
                    .triangles()
                    .is_empty() =>
            {
                Err(EditError::NoArea)
            }
            (Some(drawing), ..) if makes == Makes::Hole => level.cut_hole(&drawing, chosen),
            (Some(drawing), ..) => Ok(level.add_drawing(drawing, &like)),
            (_, Tool::Link, &[from, to]) => Ok(level.add_link(from, to)),
            (_, Tool::Patrol, [_, _, ..]) => Ok(level.add_patrol(points)),
            _ => Err(EditError::NoArea),
        }
    }

    pub(super) fn add_corner(&mut self) {
        let is_at_last = matches!(self.sketch[..], [_, .., last] if self.is_at(last));
        if self.is_at_first_corner() || (is_at_last && !self.draws_ring()) {
            if !is_at_last {
                self.sketch = self.sketch_preview();
            }
            return self.close_sketch();
        }
        self.sketch.extend(
            self.next_corner()
                .filter(|corner| self.sketch.last() != Some(corner)),
        );
        if self.tool.takes_two_corners() && self.sketch.len() == 2 {
            self.close_sketch();
            self.sketch.clear();
        }
    }

    /// Makes something of the sketch. If it cannot be made, it stays.
    pub fn close_sketch(&mut self) {
        let name = if self.makes() == Makes::Hole && self.sketch_drawing(&self.sketch).is_some() {
            "Cut hole"
        } else {
            "Draw"
        };
        if self.try_step(name, self.sketch_edit(&self.sketch)) {
            self.sketch.clear();
        }
    }

    /// A click that slipped is still a first corner.
    pub(super) fn close_span(&mut self) {
        let apart = self
            .sketch
            .first()
            .zip(self.next_corner())
            .map(|(from, to)| from.cmpne(to));
        if apart.is_some_and(|apart| {
            if self.draws_ring() {
                apart.all()
            } else {
                apart.any()
            }
        }) {
            self.sketch = self.sketch_preview();
            self.close_sketch();
            self.sketch.clear();
        }
    }

    pub fn brush_carves(&self) -> bool {
        self.modifiers.shift || self.makes() == Makes::Hole
    }

    pub(super) fn extend_stroke(&mut self) {
        let is_new = |place: &Vec2| {
            self.sketch
                .last()
                .is_none_or(|last| last.distance(*place) > self.width() / 4.0)
        };
        self.sketch.extend(self.pointed_place().filter(is_new));
    }

    pub(super) fn close_stroke(&mut self) {
        let (track, like) = (std::mem::take(&mut self.sketch), self.new_shape());
        let (stroke, carves) = (band(&[track], self.width(), true), self.brush_carves());
        self.try_step(
            if carves { "Carve" } else { "Paint" },
            |level, _| match carves {
                true => level.erase(&stroke?, |_, shape| shape.role == like.role),
                false => level.paint(&stroke?, &like),
            },
        );
    }
}

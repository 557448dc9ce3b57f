//! Between the document and a level file's content.

use std::collections::BTreeMap;

use bevy::math::Affine3A;
use bevy::prelude::*;

use super::{Document, LAYER_GAP, Selection, Shape};
use crate::files::editing::EditorNotes;
use crate::files::{Level, LevelPolygon};
use crate::outline::Outline;
use crate::plugin::MeshPlane;

impl Document {
    pub fn of(level: Level, plane: MeshPlane) -> Self {
        let mut document = Self {
            plane,
            ..Self::default()
        };
        document.extras_mut().editor = EditorNotes {
            tags: default(),
            ..level.editor.clone()
        };
        document.add_level(level);
        document
    }

    /// Adds all of a level in front of what is here. Properties and settings that are here stay.
    pub fn add_level(&mut self, level: Level) -> Selection {
        let (plane, extras) = (self.plane, self.extras_mut());
        let marks = level
            .mark_ids()
            .filter_map(|mark| extras.copy_mark(&level, mark));
        let marks = marks.collect();
        for (name, value) in level.properties {
            extras.properties.entry(name).or_insert(value);
        }
        let shapes = level
            .polygons
            .into_iter()
            .map(|polygon| Shape::of(polygon, plane));
        Selection {
            marks,
            ..self.add_in_front(shapes)
        }
    }

    /// Becomes `level`. A shape that it has unchanged, or under the same name, stays the same
    /// shape, and so keeps its entity.
    pub fn turn_into(&mut self, level: Level) {
        let plane = self.plane;
        let new = Self::of(level, plane);
        let mut old: BTreeMap<&str, Vec<_>> = BTreeMap::new();
        let before = self.clone();
        for (id, shape) in before.back_to_front() {
            old.entry(&shape.name)
                .or_default()
                .push((id, shape, shape.to_polygon(plane)));
        }
        let mut take = |shape: &Shape, must_be_equal: bool| {
            let (namesakes, polygon) = (old.get_mut(shape.name.as_str())?, shape.to_polygon(plane));
            let found = namesakes
                .iter()
                .position(|(_, old, entry)| match must_be_equal {
                    true => *entry == polygon,
                    false => old.parent == Affine3A::IDENTITY,
                });
            let (id, old, _) = namesakes.remove(found?);
            let mut shape = if must_be_equal {
                Shape::clone(old)
            } else {
                shape.clone()
            };
            shape.shift(plane.normal() * (old.height(plane) - shape.height(plane)));
            Some((id, shape))
        };
        let order = new.back_to_front();
        let unchanged = Vec::from_iter(order.iter().map(|(_, shape)| take(shape, true)));
        self.shapes.clear();
        let mut behind = f32::NEG_INFINITY;
        for ((id, shape), unchanged) in order.into_iter().zip(unchanged) {
            let known = unchanged.or_else(|| take(shape, false));
            let (id, mut shape) = known.unwrap_or_else(|| (id, Shape::clone(shape)));
            if shape.height(plane) <= behind {
                let height = (behind + LAYER_GAP).max(behind.next_up());
                shape.shift(plane.normal() * (height - shape.height(plane)));
            }
            behind = shape.height(plane);
            self.shapes.insert(id, shape.into());
        }
        self.extras = new.extras;
    }

    pub fn to_level(&self) -> Level {
        let mut level = Level::clone(&self.extras);
        let shapes = self.back_to_front().into_iter();
        level.polygons = shapes
            .map(|(_, shape)| shape.to_polygon(self.plane))
            .collect();
        level
    }
}

impl Shape {
    fn of(polygon: LevelPolygon, plane: MeshPlane) -> Self {
        let mut shape = Self {
            outline: polygon.outline.into(),
            plane,
            transform: polygon.transform.to_transform(plane),
            typed_transform: polygon.transform,
            name: polygon.name,
            color: polygon.color,
            role: polygon.role,
            blocks: polygon.blocks,
            cost: Some(polygon.cost).filter(|&cost| cost != 1.0),
            class: polygon.class,
            properties: polygon.properties,
            options: polygon.options,
            algorithm: polygon.algorithm,
            tags: polygon.tags,
            ..default()
        };
        shape.adopt_drawing(polygon.drawing.as_ref());
        shape
    }

    pub fn to_polygon(&self, level: MeshPlane) -> LevelPolygon {
        let normal = *level.normal();
        let lies_flat = (self.transform.rotation * normal).abs_diff_eq(normal, 1e-6);
        let mut polygon = self.to_local_polygon();
        // A file has no parents and no tilt, so those are worked into the points.
        if self.parent != Affine3A::IDENTITY || self.plane != level || !lies_flat {
            (polygon.outline, polygon.transform) = (self.placed_outline(level), default());
            if let Some(drawing) = &mut polygon.drawing {
                drawing.transform(self.placement(level), |_, _| true);
                if let Ok(outline) = drawing.outline(self.outline.fill_rule) {
                    polygon.outline = outline;
                }
            }
        }
        polygon
    }

    /// As its parent sees it.
    pub fn to_local_polygon(&self) -> LevelPolygon {
        LevelPolygon {
            name: self.name.clone(),
            outline: Outline::clone(&self.outline),
            transform: self.flat_transform(),
            color: self.color,
            role: self.role,
            blocks: self.blocks,
            cost: self.cost.unwrap_or(1.0),
            class: self.class.clone(),
            properties: self.properties.clone(),
            options: self.options,
            algorithm: self.algorithm,
            tags: self.tags.clone(),
            drawing: self.drawn.as_ref().map(|drawn| drawn.drawing.clone()),
        }
    }
}

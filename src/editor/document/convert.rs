//! Between the document and a level file's content.

use bevy::math::Affine3A;
use bevy::prelude::*;

use super::{Document, Selection, Shape};
use crate::files::{Level, LevelPolygon};
use crate::outline::Outline;
use crate::plugin::MeshPlane;

impl Document {
    pub fn of(level: Level, plane: MeshPlane) -> Self {
        let mut document = Self {
            plane,
            ..Self::default()
        };
        document.add_level(level);
        document
    }

    /// Adds all of a level in front of what is here. Properties that are here stay.
    pub fn add_level(&mut self, level: Level) -> Selection {
        let extras = self.extras_mut();
        for (index, &guard) in level.guards.iter().enumerate() {
            extras.add_guard(guard, level.guard_view(index));
        }
        extras.routes.extend(level.routes);
        extras.links.extend(level.links);
        extras.points.extend(level.points);
        for (name, value) in level.properties {
            extras.properties.entry(name).or_insert(value);
        }
        let plane = self.plane;
        self.add_in_front(level.polygons.into_iter().map(|polygon| Shape {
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
            ..default()
        }))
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
    pub fn to_polygon(&self, level: MeshPlane) -> LevelPolygon {
        let normal = *level.normal();
        let lies_flat = (self.transform.rotation * normal).abs_diff_eq(normal, 1e-6);
        let mut polygon = self.to_local_polygon();
        // A file has no parents and no tilt, so those are worked into the points.
        if self.parent != Affine3A::IDENTITY || self.plane != level || !lies_flat {
            (polygon.outline, polygon.transform) = (self.placed_outline(level), default());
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
        }
    }
}

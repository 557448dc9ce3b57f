//! The document as a [`LiveLevel`], so that the editor shows what a game computes.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

use bevy::prelude::*;

use crate::editor::document::{Document, Shape, ShapeId};
use crate::files::Role;
use crate::live::{Link, LiveLevel};
use crate::navigation::NavError;
use crate::plugin::MeshPlane;
use crate::plugin::live::Frame;

/// The floors, obstacles, areas and links at one moment.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Plan {
    shapes: BTreeMap<ShapeId, Arc<Shape>>,
    links: Vec<Link>,
    plane: MeshPlane,
}

impl Plan {
    /// The floors that are shown, if there is more than one.
    pub fn of_several_floors(document: &Document) -> Option<Self> {
        let mut plan = Self {
            links: Vec::new(),
            ..Self::of(document)
        };
        (plan.shapes).retain(|_, shape| shape.role == Role::Floor && !shape.tags.hidden);
        (plan.shapes.len() > 1).then_some(plan)
    }

    pub fn of(document: &Document) -> Self {
        let mut shapes = document.shapes.clone();
        shapes.retain(|_, shape| {
            shape.role != Role::Decoration && shape.world_from_local().is_finite()
        });
        let enabled = document.extras.links.iter().filter(|link| link.enabled);
        let links = enabled.map(|link| Link {
            two_way: link.two_way,
            cost: link.cost,
            ..Link::new(link.from, link.to)
        });
        let (links, plane) = (links.collect(), document.plane);
        Self {
            shapes,
            links,
            plane,
        }
    }
}

/// Kept from one question to the next, so that an edit costs what it touches.
#[derive(Clone, Default)]
pub struct Model(Arc<Mutex<(Plan, LiveLevel)>>);

impl Model {
    pub fn level(&self, plan: &Plan) -> Result<LiveLevel, NavError> {
        let mut kept = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let (mut before, mut level) = std::mem::take(&mut *kept);
        if before.plane != plan.plane {
            (before, level) = default();
        }
        let is_in = |plan: &Plan, id: &ShapeId, shape: &Arc<Shape>| {
            (plan.shapes.get(id)).is_some_and(|other| Arc::ptr_eq(shape, other))
        };
        for (id, _) in before
            .shapes
            .iter()
            .filter(|(id, shape)| !is_in(plan, id, shape))
        {
            level.remove_floor(id.number());
            level.remove_obstacle(id.number());
            level.remove_area(id.number());
        }
        for (id, shape) in plan
            .shapes
            .iter()
            .filter(|(id, shape)| !is_in(&before, id, shape))
        {
            let outline = shape.placed_outline(plan.plane);
            match shape.role {
                Role::Floor => level.set_floor(id.number(), &outline)?,
                Role::Area => level.set_area(
                    id.number(),
                    &outline,
                    shape.cost.unwrap_or(1.0),
                    &shape.name,
                )?,
                _ => level.set_obstacle(id.number(), &outline, shape.blocks)?,
            }
        }
        (0..before.links.len() as u64).for_each(|id| _ = level.remove_link(id));
        for (id, link) in (0..).zip(&plan.links) {
            level.set_link(id, link.clone())?;
        }
        if let Some(frame) = Frame::own(&GlobalTransform::IDENTITY, plan.plane) {
            level.set_tolerance(frame.rounding_within(level.floor_bounds()));
        }
        *kept = (plan.clone(), level.clone());
        Ok(level)
    }
}

//! A level's model, and what was last put into it.

use std::sync::Arc;

use bevy::ecs::change_detection::Tick;
use bevy::ecs::entity::EntityHashMap;
use bevy::math::Affine3A;
use bevy::prelude::*;

use super::Frame;
use crate::live::{Blocks, LiveLevel};
use crate::navigation::Source;
use crate::navigation::ground::{Floor, outline_of, sorted_rings};
use crate::outline::Outline;
use crate::triangulation::Triangulation;

/// A floor entity as it stands in the world.
pub(in crate::plugin) struct PlacedFloor<'a> {
    pub entity: Entity,
    pub triangulation: &'a Triangulation,
    pub last_edit: Tick,
    pub transform: Affine3A,
}

pub(in crate::plugin) struct TrackedLevel {
    entity: Entity,
    pub frame: Frame,
    /// In the frame's coordinates. Entities are named by their bits.
    pub model: LiveLevel,
    floors: EntityHashMap<KnownFloor>,
    bounds: Rect,
    /// Whether the level has moved in this update. What rides on it then jitters by rounding, which
    /// is not worth a change.
    has_moved: bool,
}

struct KnownFloor {
    last_edit: Tick,
    transform: Affine3A,
    /// Empty for the level's own polygon, which cannot move within it.
    placed: Outline,
}

impl TrackedLevel {
    pub fn new(entity: Entity, frame: Frame) -> Self {
        Self {
            entity,
            frame,
            model: LiveLevel::default(),
            floors: default(),
            bounds: Rect::default(),
            has_moved: false,
        }
    }

    /// How far rounding may move a point of this level, in the frame's units.
    pub fn rounding(&self) -> f32 {
        self.frame.rounding_within(self.bounds)
    }

    /// Starts an update, with a frame of the same metric. Tells whether the level has moved.
    pub fn move_to(&mut self, frame: Frame) -> bool {
        self.has_moved = std::mem::replace(&mut self.frame, frame) != frame;
        self.has_moved
    }

    /// Tells whether any has changed.
    pub fn set_floors<'a>(
        &mut self,
        floors: impl Iterator<Item = PlacedFloor<'a>> + Clone,
    ) -> bool {
        let floors = floors.filter(|floor| floor.transform.is_finite());
        let (mut changed, mut count) = (false, 0);
        for floor in floors.clone() {
            changed |= self.set_floor(&floor);
            count += 1;
        }
        if count < self.floors.len() {
            let mut all = std::mem::take(&mut self.floors);
            self.floors
                .extend(floors.filter_map(|floor| all.remove_entry(&floor.entity)));
            all.keys()
                .for_each(|gone| changed |= self.model.remove_floor(gone.to_bits()));
        }
        if changed {
            self.bounds = self.model.floor_bounds();
            self.model.set_source(None);
        }
        if changed || self.has_moved {
            // A power of two, so that a level on the move seldom needs another.
            let mantissa = (1 << (f32::MANTISSA_DIGITS - 1)) - 1;
            self.model.set_tolerance(f32::from_bits(
                (self.rounding().to_bits() + mantissa) & !mantissa,
            ));
        }
        changed
    }

    /// Lets paths name the triangles of the level's own polygon, though the model is stretched.
    pub fn set_unstretched(&mut self, triangulation: &Triangulation) {
        if self.frame.metric.stretch != Mat2::IDENTITY {
            self.model.set_source(Some(Source {
                floor: Arc::new(Floor::new(triangulation.clone())),
                source_from_mesh: self.frame.metric.stretch.inverse(),
            }));
        }
    }

    fn set_floor(&mut self, floor: &PlacedFloor) -> bool {
        let is_own = floor.entity == self.entity;
        let rounding = self.rounding();
        let known = self
            .floors
            .get_mut(&floor.entity)
            .filter(|known| known.last_edit == floor.last_edit);
        if (known.as_ref())
            .is_some_and(|known| is_own || (known.transform == floor.transform && !self.has_moved))
        {
            return false;
        }
        let (id, stretch) = (floor.entity.to_bits(), self.frame.metric.stretch);
        let mut placed = Outline::default();
        if is_own && stretch == Mat2::IDENTITY {
            self.model.set_cut_floor(id, floor.triangulation.clone());
        } else {
            let outline =
                outline_of(sorted_rings(floor.triangulation)).map_points(|point| match is_own {
                    true => stretch * point,
                    false => self.frame.place(&floor.transform, point),
                });
            if let Some(known) =
                known.filter(|known| self.has_moved && is_alike(&known.placed, &outline, rounding))
            {
                known.transform = floor.transform;
                return false;
            }
            if let Err(error) = self.model.set_floor(id, &outline) {
                warn!("{} is no floor of {}: {error}", floor.entity, self.entity);
                self.model.remove_floor(id);
            }
            placed = if is_own { placed } else { outline };
        }
        let PlacedFloor {
            last_edit,
            transform,
            ..
        } = *floor;
        self.floors.insert(
            floor.entity,
            KnownFloor {
                last_edit,
                transform,
                placed,
            },
        );
        true
    }

    /// An outline in the frame's coordinates, if it reaches into the level's bounds.
    pub fn place(&self, outline: &Outline, transform: &Affine3A) -> Option<Outline> {
        let placed = outline.map_points(|point| self.frame.place(transform, point));
        (!placed.bounds()?.intersect(self.bounds).is_empty()).then_some(placed)
    }

    /// Puts an obstacle where its outline and transform say, or takes it away. One that is not
    /// finite, or outside the level's bounds, is left out. Tells whether the level has changed.
    pub fn set_obstacle(
        &mut self,
        entity: Entity,
        obstacle: Option<(&Outline, &Affine3A)>,
    ) -> bool {
        let id = entity.to_bits();
        let Some(placed) = obstacle.and_then(|(outline, transform)| self.place(outline, transform))
        else {
            return self.model.remove_obstacle(id);
        };
        let slack = if self.has_moved { self.rounding() } else { 0.0 };
        if (self.model.obstacle(id)).is_some_and(|known| is_alike(known, &placed, slack)) {
            return false;
        }
        // A model serves either walking or sight, and is given only what blocks that.
        self.model.set_obstacle(id, &placed, Blocks::Both).is_ok() || self.model.remove_obstacle(id)
    }

    /// Takes away the obstacles that `keep` refuses, and tells whether there were any.
    pub fn retain_obstacles(&mut self, keep: impl Fn(Entity) -> bool) -> bool {
        let ids = self.model.obstacle_ids();
        let gone: Vec<u64> = ids.filter(|&id| !keep(Entity::from_bits(id))).collect();
        gone.iter()
            .for_each(|&id| _ = self.model.remove_obstacle(id));
        !gone.is_empty()
    }
}

fn is_alike(a: &Outline, b: &Outline, slack: f32) -> bool {
    a.fill_rule == b.fill_rule
        && a.rings
            .iter()
            .map(Vec::len)
            .eq(b.rings.iter().map(Vec::len))
        && a.points()
            .zip(b.points())
            .all(|(a, b)| a.abs_diff_eq(b, slack))
}

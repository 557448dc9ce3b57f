//! A level whose children come from a saved scene or a clone, and not from this root.
//!
//! The game may have despawned or added children before it saved, and a patch may have changed the
//! level file since. The root's roster tells the two apart.

use std::collections::BTreeSet;

use bevy::prelude::*;

use super::matching::Matching;
use crate::files::{Level, LevelLink, LevelPoint, LevelPolygon, LevelRoute};

/// Something in a level that gets a child.
pub(super) trait Entry: Component + PartialEq {
    fn name(&self) -> &String;

    /// Enough to tell it from others of its name.
    fn anchors(&self) -> [Vec2; 2];

    fn key(&self) -> u64 {
        let name = self.name().bytes();
        hash(name.chain(self.anchors().into_iter().flat_map(bytes_of)))
    }
}

impl Entry for LevelPolygon {
    fn name(&self) -> &String {
        &self.name
    }

    fn anchors(&self) -> [Vec2; 2] {
        let first = self.outline.points().next().unwrap_or_default();
        [first, self.transform.translation]
    }
}

impl Entry for LevelPoint {
    fn name(&self) -> &String {
        &self.name
    }

    fn anchors(&self) -> [Vec2; 2] {
        [self.position; 2]
    }
}

impl Entry for LevelRoute {
    fn name(&self) -> &String {
        &self.name
    }

    fn anchors(&self) -> [Vec2; 2] {
        [self.points.first(), self.points.last()].map(|end| end.copied().unwrap_or_default())
    }
}

impl Entry for LevelLink {
    fn name(&self) -> &String {
        &self.name
    }

    fn anchors(&self) -> [Vec2; 2] {
        [self.from, self.to]
    }
}

/// What a root's level had in it. Scenes store this, under a name that must not change.
#[derive(Component, Clone, Reflect)]
#[reflect(Component, Clone)]
#[type_path = "bevy_triangulation"]
pub(super) struct LevelRoster {
    /// Sorted.
    entries: Vec<u64>,
    guards: u64,
}

impl LevelRoster {
    pub fn of(level: &Level) -> Self {
        let keys = (level.polygons.iter().map(Entry::key))
            .chain(level.points.iter().map(Entry::key))
            .chain(level.routes.iter().map(Entry::key))
            .chain(level.links.iter().map(Entry::key));
        Self {
            entries: Vec::from_iter(BTreeSet::from_iter(keys)),
            guards: hash(level.guards.iter().copied().flat_map(bytes_of)),
        }
    }

    fn has(&self, entry: &impl Entry) -> bool {
        self.entries.binary_search(&entry.key()).is_ok()
    }
}

pub(super) struct Restoring {
    /// Scenes of release 0.1.0 have none.
    pub saved: Option<LevelRoster>,
    pub now: LevelRoster,
}

impl Restoring {
    pub fn has_same_guards(&self) -> bool {
        (self.saved.as_ref()).is_some_and(|saved| saved.guards == self.now.guards)
    }

    /// Pairs what has not changed, and leaves only what a patch has touched to be matched.
    pub fn settle<'a, E: Entry>(&self, world: &'a World, matching: &mut Matching<'a, E>) {
        matching.pair(|child| world.get(child), E::key, |_, _| true);
        if let Some(saved) = &self.saved {
            // These had a child, which the game despawned: a broken crate, say.
            matching.give_up(|entry| saved.has(entry));
            // The game added all the others.
            let is_patched = |entry: &E| saved.has(entry) && !self.now.has(entry);
            (matching.rest).retain(|&child| world.get(child).is_some_and(is_patched));
        }
    }
}

fn bytes_of(point: Vec2) -> impl Iterator<Item = u8> {
    point.to_array().into_iter().flat_map(f32::to_le_bytes)
}

/// FNV-1a, as the standard hasher may change between a save and its load.
fn hash(bytes: impl Iterator<Item = u8>) -> u64 {
    let step = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    bytes.fold(0xcbf2_9ce4_8422_2325, step)
}

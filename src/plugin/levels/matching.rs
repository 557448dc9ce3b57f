//! Which child each entry of a reloaded level is.

use std::collections::{BTreeMap, VecDeque};

use bevy::ecs::entity::EntityHashSet;
use bevy::prelude::*;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Pairing {
    Child(Entity),
    /// It needs a new child.
    Lacking,
    /// It is to stay without one.
    Gone,
}

/// Pairs entries with children, by one rule after another. Ties are settled in order.
pub(super) struct Matching<'a, Entry> {
    entries: &'a [Entry],
    /// The child of each entry.
    pub found: Vec<Pairing>,
    /// The children of none.
    pub rest: Vec<Entity>,
}

impl<'a, Entry: Component> Matching<'a, Entry> {
    /// Starts from the children that have an `Entry`.
    pub fn new(world: &World, parent: Entity, entries: &'a [Entry]) -> Self {
        Self {
            entries,
            found: vec![Pairing::Lacking; entries.len()],
            rest: children_with::<Entry>(world, parent),
        }
    }

    /// Pairs each entry with a child whose `record` has its `key`, and `fits` it.
    pub fn pair<Key: Ord>(
        &mut self,
        record: impl Fn(Entity) -> Option<&'a Entry>,
        key: impl Fn(&'a Entry) -> Key,
        fits: impl Fn(&Entry, &Entry) -> bool,
    ) {
        let mut by_key = BTreeMap::<Key, VecDeque<_>>::new();
        for (child, old) in (self.rest.iter()).filter_map(|&child| Some((child, record(child)?))) {
            by_key.entry(key(old)).or_default().push_back((child, old));
        }
        for (entry, found) in self.entries.iter().zip(&mut self.found) {
            if *found == Pairing::Lacking
                && let Some(alike) = by_key.get_mut(&key(entry))
                && let Some(index) = alike.iter().position(|(_, old)| fits(old, entry))
                && let Some((child, _)) = alike.remove(index)
            {
                *found = Pairing::Child(child);
            }
        }
        let taken = EntityHashSet::from_iter(self.found.iter().filter_map(|found| match *found {
            Pairing::Child(child) => Some(child),
            Pairing::Lacking | Pairing::Gone => None,
        }));
        self.rest.retain(|child| !taken.contains(child));
    }

    /// Leaves these entries without a child, if they have none yet.
    pub fn give_up(&mut self, is_gone: impl Fn(&Entry) -> bool) {
        for (entry, found) in self.entries.iter().zip(&mut self.found) {
            if *found == Pairing::Lacking && is_gone(entry) {
                *found = Pairing::Gone;
            }
        }
    }
}

pub(super) fn children_with<C: Component>(world: &World, parent: Entity) -> Vec<Entity> {
    let children = world.get::<Children>(parent).into_iter().flatten().copied();
    (children.filter(|&child| world.get::<C>(child).is_some())).collect()
}

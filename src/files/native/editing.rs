//! What a level keeps for the editor alone. A game needs none of it.

use std::collections::BTreeMap;

use bevy_math::Vec2;
use serde::{Deserialize, Deserializer};

use super::numbers::{Pair, finite, given, pair};
use crate::files::Level;
use crate::guards::Stand;

/// The editor's settings for one level.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct EditorNotes {
    /// Of the agents that paths, patrols and play are worked out for.
    #[serde(deserialize_with = "finite")]
    pub agent_radius: f32,
    pub new_guards: NewGuards,
    #[serde(deserialize_with = "some")]
    pub reference: Option<Reference>,
    /// Only those that are not the default.
    pub tags: BTreeMap<MarkId, Tags>,
}

/// The kind of guard that a click pins and the planner adds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct NewGuards {
    #[serde(deserialize_with = "given")]
    pub range: Option<f32>,
    #[serde(deserialize_with = "given")]
    pub cone_degrees: Option<f32>,
    /// How much of the floor they must see, from 0 to 1. `None` leaves it to the editor.
    #[serde(deserialize_with = "given")]
    pub share: Option<f32>,
    #[serde(with = "StandName")]
    pub stand: Stand,
}

#[derive(Deserialize)]
#[serde(remote = "Stand", rename = "Stand")]
enum StandName {
    Anywhere,
    Walls,
    Vertices,
}

/// A picture to trace over.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Reference {
    /// In a saved level, relative to its folder.
    pub file: String,
    #[serde(deserialize_with = "pair")]
    pub center: Vec2,
    /// In the level's units.
    #[serde(deserialize_with = "finite")]
    pub width: f32,
    #[serde(deserialize_with = "finite")]
    pub opacity: f32,
}

/// A thing in a level that is no polygon, by its index among those of its kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Deserialize)]
pub(crate) enum MarkId {
    Point(usize),
    Guard(usize),
    Route(usize),
    Link(usize),
}

/// How the editor's list files a thing.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Tags {
    pub hidden: bool,
    pub locked: bool,
    /// Empty if it is in none.
    pub group: String,
}

/// The curves or the line that a polygon's rings were made from.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Drawing {
    /// If given, each ring is an open line, and the polygon is a band this wide along it.
    #[serde(default, deserialize_with = "given")]
    pub width: Option<f32>,
    pub rings: Vec<Vec<Corner>>,
}

/// A corner of a [`Drawing`], and the edge that starts at it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Corner {
    #[serde(deserialize_with = "pair")]
    pub at: Vec2,
    /// Of the arc that rounds it.
    #[serde(default, deserialize_with = "finite")]
    pub radius: f32,
    /// The control points of a cubic Bézier curve, in lengths of the edge: along it, and to its
    /// left. So a curve keeps its look when its ends move.
    #[serde(default, deserialize_with = "two_pairs")]
    pub bend: Option<[Vec2; 2]>,
}

impl Level {
    pub(crate) fn mark_ids(&self) -> impl Iterator<Item = MarkId> + use<> {
        ((0..self.points.len()).map(MarkId::Point))
            .chain((0..self.guards.len()).map(MarkId::Guard))
            .chain((0..self.routes.len()).map(MarkId::Route))
            .chain((0..self.links.len()).map(MarkId::Link))
    }

    /// Adds a copy of one of `from`'s marks, with its view and its tags.
    pub(crate) fn copy_mark(&mut self, from: &Self, mark: MarkId) -> Option<MarkId> {
        fn push<T: Clone>(list: &mut Vec<T>, item: Option<&T>) -> Option<usize> {
            list.push(item?.clone());
            Some(list.len() - 1)
        }
        let copy = match mark {
            MarkId::Point(index) => MarkId::Point(push(&mut self.points, from.points.get(index))?),
            MarkId::Route(index) => MarkId::Route(push(&mut self.routes, from.routes.get(index))?),
            MarkId::Link(index) => MarkId::Link(push(&mut self.links, from.links.get(index))?),
            MarkId::Guard(index) => {
                self.add_guard(*from.guards.get(index)?, from.guard_view(index));
                MarkId::Guard(self.guards.len() - 1)
            }
        };
        match from.editor.tags.get(&mark) {
            Some(tags) => self.editor.tags.insert(copy, tags.clone()),
            None => self.editor.tags.remove(&copy),
        };
        Some(copy)
    }

    /// A level of just the marks that `keep` accepts.
    pub(crate) fn marks_where(&self, keep: impl Fn(MarkId) -> bool) -> Self {
        let mut part = Self::default();
        for mark in self.mark_ids().filter(|&mark| keep(mark)) {
            part.copy_mark(self, mark);
        }
        part
    }

    /// The polygons and marks that are not hidden.
    pub(crate) fn shown_part(&self) -> Self {
        let tags = &self.editor.tags;
        let mut part = self.marks_where(|mark| !tags.get(&mark).is_some_and(|tags| tags.hidden));
        let polygons = self.polygons.iter().filter(|polygon| !polygon.tags.hidden);
        part.polygons = polygons.cloned().collect();
        part
    }
}

/// An optional value, written without `Some`.
pub(super) fn some<'de, D: Deserializer<'de>, T: Deserialize<'de>>(
    deserializer: D,
) -> Result<Option<T>, D::Error> {
    T::deserialize(deserializer).map(Some)
}

fn two_pairs<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<[Vec2; 2]>, D::Error> {
    Ok(Some(
        <[Pair; 2]>::deserialize(deserializer)?.map(Vec2::from),
    ))
}

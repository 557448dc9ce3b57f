//! An agent's own opinion of areas and links.

#[cfg(feature = "plugin")]
use bevy::reflect::{Reflect, std_traits::ReflectDefault};

use crate::navigation::NavError;

/// What some kinds of area and link cost one agent or query. Other kinds cost what they say.
///
/// ```
/// use bevy_triangulation::navigation::TravelCosts;
///
/// let cart = TravelCosts::default().with_cost("mud", 10.0).forbidding("ladder");
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(
    feature = "plugin",
    derive(Reflect),
    reflect(Clone, Debug, Default, PartialEq)
)]
#[doc(alias = "filter")]
pub struct TravelCosts {
    costs: Vec<(String, f32)>,
}

impl TravelCosts {
    /// Areas of this kind cost this in place of their own cost, and links this many times theirs.
    /// It must be above zero.
    #[must_use]
    pub fn with_cost(mut self, kind: impl Into<String>, cost: f32) -> Self {
        let kind = kind.into();
        self.costs.retain(|(known, _)| *known != kind);
        self.costs.push((kind, cost));
        self
    }

    /// Links of this kind are not taken, and the agent's centre stays out of such areas. If it is
    /// in one already, it may leave.
    #[must_use]
    pub fn forbidding(self, kind: impl Into<String>) -> Self {
        self.with_cost(kind, f32::INFINITY)
    }

    pub(crate) fn of(&self, kind: &str) -> Option<f32> {
        Some(self.costs.iter().find(|(known, _)| known == kind)?.1)
    }

    pub(crate) fn check(&self) -> Result<(), NavError> {
        (self.costs.iter()).try_for_each(|(kind, cost)| check_cost(kind, *cost, false))
    }
}

/// A list of kinds and their costs. A forbidden kind has none, as JSON cannot hold infinity.
#[cfg(feature = "serialize")]
impl serde::Serialize for TravelCosts {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let allowed = |cost: f32| (cost != f32::INFINITY).then_some(cost);
        serializer.collect_seq(self.costs.iter().map(|(kind, cost)| (kind, allowed(*cost))))
    }
}

#[cfg(feature = "serialize")]
impl<'de> serde::Deserialize<'de> for TravelCosts {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let costs = Vec::<(String, Option<f32>)>::deserialize(deserializer)?.into_iter();
        Ok(costs.fold(Self::default(), |known, (kind, cost)| {
            known.with_cost(kind, cost.unwrap_or(f32::INFINITY))
        }))
    }
}

pub(crate) fn check_cost(kind: &str, cost: f32, may_be_free: bool) -> Result<(), NavError> {
    match cost > 0.0 || (may_be_free && cost == 0.0) {
        true => Ok(()),
        false => Err(NavError::InvalidCost {
            kind: kind.to_owned(),
            cost,
        }),
    }
}

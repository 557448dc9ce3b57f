//! What a level holds besides polygons and points: routes, links, and how its guards look.

use std::f32::consts::TAU;

#[cfg(feature = "plugin")]
use bevy::prelude::{Component, Reflect, ReflectComponent, ReflectDefault};
use bevy_math::Vec2;

use super::Properties;
use crate::angles::direction;
use crate::visibility::View;

/// A named line in a [`Level`](super::Level), such as a patrol or the track of a platform.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(
    feature = "plugin",
    derive(Component, Reflect),
    reflect(Component, Clone, Default)
)]
#[non_exhaustive]
pub struct LevelRoute {
    /// Its name, which may be empty or shared.
    pub name: String,
    /// Its points in the level. In a closed route the last equals the first.
    pub points: Vec<Vec2>,
    /// The user's own word for its kind, such as a class in Tiled.
    pub class: String,
    /// The user's own data.
    pub properties: Properties,
}

impl LevelRoute {
    /// A route without class or properties.
    pub fn new(name: impl Into<String>, points: impl IntoIterator<Item = Vec2>) -> Self {
        Self {
            name: name.into(),
            points: points.into_iter().collect(),
            ..Self::default()
        }
    }
}

/// A way between two places that is not over the floor, such as a ladder or a teleporter.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(
    feature = "plugin",
    derive(Component, Reflect),
    reflect(Component, Clone, Default)
)]
#[non_exhaustive]
pub struct LevelLink {
    /// Its name, which may be empty or shared.
    pub name: String,
    /// Where it starts in the level.
    pub from: Vec2,
    /// Where it ends in the level.
    pub to: Vec2,
    /// Whether it also leads back. The default is `true`.
    pub two_way: bool,
    /// What taking it costs, as a distance. `None` means its length.
    pub cost: Option<f32>,
    /// Whether it may be taken. The default is `true`.
    pub enabled: bool,
    /// The user's own word for its kind, such as a class in Tiled.
    pub class: String,
    /// The user's own data.
    pub properties: Properties,
}

impl LevelLink {
    /// An unnamed two-way link that costs its length.
    pub fn new(from: Vec2, to: Vec2) -> Self {
        Self {
            name: String::new(),
            from,
            to,
            two_way: true,
            cost: None,
            enabled: true,
            class: String::new(),
            properties: Properties::new(),
        }
    }
}

impl Default for LevelLink {
    fn default() -> Self {
        Self::new(Vec2::ZERO, Vec2::ZERO)
    }
}

/// How a pinned guard looks. By default it sees all round, at any distance.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "plugin", derive(Reflect), reflect(Clone, Default))]
#[non_exhaustive]
pub struct GuardView {
    /// Which way it faces, counter-clockwise from the level's x axis.
    pub facing_degrees: Option<f32>,
    /// The whole angle of its cone, from 0 to 360.
    pub cone_degrees: Option<f32>,
    /// How far it sees.
    pub range: Option<f32>,
}

impl GuardView {
    /// What a guard at `eye` sees. A cone without a facing looks along the x axis.
    pub fn at(self, eye: Vec2) -> View {
        let facing = direction(f64::from(self.facing_degrees.unwrap_or(0.0)).to_radians());
        let angle = self.cone_degrees.filter(|&degrees| degrees < 360.0);
        View::new(eye)
            .with_range(self.range)
            .with_cone(facing.as_vec2(), angle.map_or(TAU, f32::to_radians))
    }
}

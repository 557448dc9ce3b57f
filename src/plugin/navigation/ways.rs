//! The components for ground that costs more or less, and for ways that are not over the ground.

use bevy::prelude::*;

use crate::outline::Outline;

/// Multiplies the cost of the ground in an outline, for [`NavAgent`](crate::plugin::NavAgent)s and
/// [`Navigation::route`](super::Navigation::route). Areas may move, and where they overlap their
/// costs are multiplied. It is placed as a [`NavObstacle`](crate::plugin::NavObstacle) is.
///
/// ```
/// use bevy::prelude::*;
/// use bevy_triangulation::prelude::*;
///
/// fn spawn_mud(mut commands: Commands) {
///     let mud = NavArea::new(Circle::new(4.0), 3.0).with_kind("mud");
///     commands.spawn((mud, Transform::from_xyz(10.0, 0.0, 0.0)));
/// }
/// ```
#[derive(Component, Clone, Debug, PartialEq, Reflect)]
#[cfg_attr(
    feature = "serialize",
    derive(serde::Serialize, serde::Deserialize),
    serde(default)
)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[require(Transform)]
#[non_exhaustive]
#[doc(alias("cost", "terrain", "weight"))]
pub struct NavArea {
    /// In the entity's local space.
    pub outline: Outline,
    /// Above 1 for mud, below for a road. It must be above zero.
    pub cost: f32,
    /// What [`TravelCosts`](crate::navigation::TravelCosts) call it.
    pub kind: String,
    /// The one level that it is in, where several lie above each other.
    #[entities]
    pub level: Option<Entity>,
}

impl NavArea {
    /// An area in every level that it overlaps.
    pub fn new(outline: impl Into<Outline>, cost: f32) -> Self {
        Self {
            outline: outline.into(),
            cost,
            kind: String::new(),
            level: None,
        }
    }

    /// Sets [`kind`](Self::kind).
    #[must_use]
    pub fn with_kind(self, kind: impl Into<String>) -> Self {
        let kind = kind.into();
        Self { kind, ..self }
    }
}

impl Default for NavArea {
    fn default() -> Self {
        Self::new(Outline::default(), 1.0)
    }
}

/// Joins two points, of one level or of two: stairs, a ladder, a jump, a teleporter.
///
/// ```
/// use bevy::prelude::*;
/// use bevy_triangulation::prelude::*;
///
/// fn spawn_drop(mut commands: Commands) {
///     let (ledge, ground) = (vec3(4.0, 3.0, 0.0), vec3(5.0, 0.0, 0.0));
///     commands.spawn(NavLink::new(ledge, ground).one_way().with_cost(2.0));
/// }
/// ```
#[derive(Component, Clone, Debug, PartialEq, Reflect)]
#[cfg_attr(
    feature = "serialize",
    derive(serde::Serialize, serde::Deserialize),
    serde(default)
)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[require(Transform)]
#[non_exhaustive]
#[doc(alias("off-mesh", "ladder", "jump", "teleporter", "portal"))]
pub struct NavLink {
    /// Where it starts, in the entity's local space. An agent uses the nearest point where it fits,
    /// within 1.5 radii.
    pub from: Vec3,
    /// Where it ends.
    pub to: Vec3,
    /// The level of its start. By default that is the [one under it](super::Navigation::level_at).
    #[entities]
    pub from_level: Option<Entity>,
    /// The level of its end.
    #[entities]
    pub to_level: Option<Entity>,
    /// Whether it also leads back. The default is `true`.
    pub two_way: bool,
    /// What taking it costs, as a distance of zero or more. `None` means its length.
    pub cost: Option<f32>,
    /// Whether it may be taken. The default is `true`.
    pub enabled: bool,
    /// What [`TravelCosts`](crate::navigation::TravelCosts) call it.
    pub kind: String,
}

impl NavLink {
    /// A two-way link that costs its length.
    pub fn new(from: Vec3, to: Vec3) -> Self {
        Self {
            from,
            to,
            from_level: None,
            to_level: None,
            two_way: true,
            cost: None,
            enabled: true,
            kind: String::new(),
        }
    }

    /// Sets [`cost`](Self::cost).
    #[must_use]
    pub fn with_cost(self, cost: f32) -> Self {
        let cost = Some(cost);
        Self { cost, ..self }
    }

    /// Makes it lead only from its start to its end.
    #[must_use]
    pub fn one_way(self) -> Self {
        Self {
            two_way: false,
            ..self
        }
    }
}

impl Default for NavLink {
    fn default() -> Self {
        Self::new(Vec3::ZERO, Vec3::ZERO)
    }
}

//! Which viewers see an entity.

use bevy::ecs::entity::EntityHashMap;
use bevy::prelude::*;
use bevy::transform::helper::TransformHelper;

use super::Viewer;
use super::levels::world_from;
use crate::outline::ring_edges;
use crate::plugin::live::{Frame, Layout};
use crate::visibility::VisibilityPolygon;

/// Asks which [`Viewer`]s see this entity. [`SeenBy`] and [`SightingChanged`] tell, in the frame in
/// which it, they or a door move.
///
/// An entity is not seen by itself, or by a viewer that is its child. Height is ignored.
///
/// ```
/// use bevy::prelude::*;
/// use bevy_triangulation::prelude::*;
///
/// fn spawn_thief(mut commands: Commands) {
///     commands.spawn(SightTarget::new(0.4)).observe(|change: On<SightingChanged>| {
///         if change.is_seen {
///             info!("{} has spotted the thief", change.viewer);
///         }
///     });
/// }
/// ```
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Reflect)]
#[cfg_attr(
    feature = "serialize",
    derive(serde::Serialize, serde::Deserialize),
    serde(default)
)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[require(Transform, SeenBy)]
#[non_exhaustive]
#[doc(alias = "detection", alias = "stealth", alias = "spotted")]
pub struct SightTarget {
    /// It is seen if any part of a disc of this radius is, in world units. Anything that is not
    /// above zero makes it a point.
    pub radius: f32,
    /// The one level whose viewers count, where several lie above each other. `None` means all.
    #[entities]
    pub level: Option<Entity>,
}

impl SightTarget {
    /// A target for the viewers of every level.
    pub const fn new(radius: f32) -> Self {
        Self {
            radius,
            level: None,
        }
    }
}

/// The viewers that see a [`SightTarget`], in order. It counts as changed when they do.
#[derive(Component, Debug, Default)]
#[component(clone_behavior = Ignore)]
pub struct SeenBy(Vec<Entity>);

impl std::ops::Deref for SeenBy {
    type Target = [Entity];

    fn deref(&self) -> &[Entity] {
        &self.0
    }
}

/// Triggered on a [`SightTarget`] when a viewer comes to see it, or no longer does.
#[derive(EntityEvent, Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SightingChanged {
    /// The target.
    pub entity: Entity,
    /// The viewer, which may have been despawned if it no longer sees.
    pub viewer: Entity,
    /// Whether it sees the target now.
    pub is_seen: bool,
}

/// A target in one level's coordinates.
struct Disc {
    target: usize,
    centre: Vec2,
    radius: f32,
}

/// The targets that one level's viewers look for, from left to right.
#[derive(Default)]
struct Discs {
    sorted: Vec<Disc>,
    largest_radius: f32,
}

type Looker<'a> = (
    Entity,
    &'a Viewer,
    &'a VisibilityPolygon,
    Option<&'a ChildOf>,
);

pub(super) fn update_sightings(
    mut commands: Commands,
    mut targets: Query<(Entity, &SightTarget, &mut SeenBy)>,
    viewers: Query<Looker>,
    layout: Res<Layout>,
    transforms: TransformHelper,
) {
    let placed: Vec<(Entity, SightTarget, Vec3)> = (targets.iter())
        .map(|(entity, target, _)| {
            (
                entity,
                *target,
                world_from(entity, &transforms).translation(),
            )
        })
        .collect();
    let discs_in = |level: Entity| -> Option<Discs> {
        let plane = layout.plane(level, layout.revision).unwrap_or_default();
        let frame = Frame::own(&world_from(level, &transforms), plane)?;
        let here = (placed.iter().enumerate()).filter(|(_, (_, target, place))| {
            place.is_finite() && layout.applies(target.level, level)
        });
        let mut sorted = Vec::from_iter(here.map(|(index, (_, target, place))| Disc {
            target: index,
            centre: frame.to_mesh(*place),
            radius: (target.radius / frame.metric.scale as f32).max(0.0),
        }));
        sorted.sort_unstable_by(|a, b| a.centre.x.total_cmp(&b.centre.x));
        let largest_radius = sorted.iter().map(|disc| disc.radius).fold(0.0, f32::max);
        Some(Discs {
            sorted,
            largest_radius,
        })
    };

    let mut by_level = EntityHashMap::<Discs>::default();
    let mut sightings: Vec<(usize, Entity)> = Vec::new();
    for (entity, viewer, seen, parent) in viewers.iter().filter(|viewer| !viewer.2.is_empty()) {
        let discs = (by_level.entry(viewer.level))
            .or_insert_with(|| discs_in(viewer.level).unwrap_or_default());
        let is_other =
            |target: Entity| target != entity && Some(target) != parent.map(ChildOf::parent);
        let found = discs
            .in_sight(seen)
            .filter(|&target| is_other(placed[target].0));
        sightings.extend(found.map(|target| (target, entity)));
    }
    sightings.sort_unstable();

    let mut rest = &sightings[..];
    for (index, (entity, _, mut seen_by)) in targets.iter_mut().enumerate() {
        let own;
        (own, rest) = rest.split_at(rest.partition_point(|sighting| sighting.0 == index));
        let now = own.iter().map(|sighting| sighting.1);
        if now.clone().eq(seen_by.iter().copied()) {
            continue;
        }
        let before = std::mem::replace(&mut seen_by.0, now.collect());
        for (these, those, is_seen) in [(&before, &seen_by.0, false), (&seen_by.0, &before, true)] {
            for &viewer in these
                .iter()
                .filter(|viewer| those.binary_search(viewer).is_err())
            {
                commands.trigger(SightingChanged {
                    entity,
                    viewer,
                    is_seen,
                });
            }
        }
    }
}

impl Discs {
    fn in_sight<'a>(&'a self, seen: &'a VisibilityPolygon) -> impl Iterator<Item = usize> + 'a {
        let corners = seen.vertices();
        let bounds = corners
            .iter()
            .fold(Rect::EMPTY, |bounds, &corner| bounds.union_point(corner));
        // The corners are rounded, and the test of a centre is not.
        let rounding = 4.0 * f32::EPSILON * bounds.min.abs().max(bounds.max.abs()).max_element();
        let reach = bounds.inflate(self.largest_radius + rounding);
        let first = self
            .sorted
            .partition_point(|disc| disc.centre.x < reach.min.x);
        let touches = move |disc: &Disc| {
            let is_near = |(a, b): (Vec2, Vec2)| {
                Segment2d::new(a, b)
                    .closest_point(disc.centre)
                    .distance(disc.centre)
                    < disc.radius
            };
            disc.radius > 0.0 && ring_edges(&corners[1..]).any(is_near)
        };
        (self.sorted[first..].iter())
            .take_while(move |disc| disc.centre.x <= reach.max.x)
            .filter(move |disc| {
                reach.contains(disc.centre) && (seen.contains(disc.centre) || touches(disc))
            })
            .map(|disc| disc.target)
    }
}

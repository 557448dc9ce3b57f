//! Keeps the children of a [`LevelRoot`] in step with its asset.

use std::collections::BTreeSet;

use bevy::ecs::{entity_disabling::Disabled, query::Allow};
use bevy::prelude::*;

use super::LevelRoot;
use super::matching::{Matching, children_with};
use super::pins::{pins_by_polygon, pins_of_level};
use super::transform::normal;
use crate::files::{Level, LevelLink, LevelPoint, LevelPolygon, LevelRoute, Role};
use crate::plugin::sight::LevelPins;
use crate::plugin::{
    GuardMethod, Guarded, MeshPlane, NavArea, NavLink, NavObstacle, TriangulatedPolygon,
};
use crate::predicates::sort_key;

/// What the level last gave a child. Only a difference from this overrides the game's own changes.
#[derive(Component, Clone, PartialEq)]
struct Given<T: Send + Sync + 'static>(T);

/// What a root's children were last made from.
#[derive(Component)]
#[component(clone_behavior = Ignore)]
pub(super) struct Spawned(LevelRoot, Level);

impl Spawned {
    fn is(spawned: Option<&Self>, root: &LevelRoot, level: &Level) -> bool {
        spawned.is_some_and(|spawned| spawned.0 == *root && spawned.1 == *level)
    }
}

pub(super) fn update_levels(
    mut commands: Commands,
    mut events: MessageReader<AssetEvent<Level>>,
    levels: Res<Assets<Level>>,
    roots: Query<(Entity, Ref<LevelRoot>, Option<&Spawned>)>,
) {
    let changed: BTreeSet<_> = events
        .read()
        .filter_map(|event| match *event {
            AssetEvent::Added { id }
            | AssetEvent::Modified { id }
            | AssetEvent::LoadedWithDependencies { id } => Some(id),
            _ => None,
        })
        .collect();
    for (entity, root, spawned) in &roots {
        // One load sends events in two frames.
        if let Some(level) = levels.get(&root.level)
            && (root.is_changed()
                || changed.contains(&root.level.id()) && !Spawned::is(spawned, &root, level))
        {
            let (root, level) = (LevelRoot::clone(&root), level.clone());
            commands.queue(move |world: &mut World| update(world, entity, &root, level));
        }
    }
}

/// A disabled root misses its level's loads.
pub(super) fn catch_up(
    enabled: On<Remove, Disabled>,
    mut roots: Query<(&mut LevelRoot, Option<&Spawned>), Allow<Disabled>>,
    levels: Res<Assets<Level>>,
) {
    if let Ok((mut root, spawned)) = roots.get_mut(enabled.entity)
        && (levels.get(&root.level)).is_some_and(|level| !Spawned::is(spawned, &root, level))
    {
        root.set_changed();
    }
}

pub(super) fn despawn_level(removal: On<Remove, LevelRoot>, mut commands: Commands) {
    let entity = removal.entity;
    commands.queue(move |world: &mut World| {
        if world.get::<LevelRoot>(entity).is_none() {
            clear(world, entity);
        }
    });
}

/// Makes a copy of a child independent of the entry that the child came from.
#[cfg(feature = "editor")]
pub(crate) fn forget_entry(child: &mut EntityWorldMut) {
    child.remove::<(Given<LevelPolygon>, Given<Transform>)>();
}

fn clear(world: &mut World, parent: Entity) {
    let polygons = children_with::<LevelPolygon>(world, parent);
    let points = children_with::<LevelPoint>(world, parent);
    let routes = children_with::<LevelRoute>(world, parent);
    let links = children_with::<LevelLink>(world, parent);
    despawn_all(world, [polygons, points, routes, links].concat());
    if let Ok(mut parent) = world.get_entity_mut(parent) {
        parent.remove::<(Spawned, LevelPins)>();
    }
}

fn update(world: &mut World, parent: Entity, root: &LevelRoot, level: Level) {
    let last_level = world.get::<Spawned>(parent).map(|last| last.0.level.id());
    if last_level.is_some_and(|last| last != root.level.id()) {
        clear(world, parent);
    }
    let Ok(mut entity) = world.get_entity_mut(parent) else {
        return;
    };
    entity.insert((Spawned(root.clone(), level.clone()), pins_of_level(&level)));

    let plane = root.plane;
    let pins = pins_by_polygon(&level);
    let (children, mut rest) = match_polygons(world, parent, &level.polygons);
    // One that an editor has added, and not yet saved, outlives a reload.
    rest.retain(|&child| last_level.is_none() || world.get::<Given<LevelPolygon>>(child).is_some());
    let entries = level.polygons.into_iter().zip(pins).zip(children);
    for (index, ((polygon, pins), child)) in entries.enumerate() {
        let mut transform = polygon.transform.to_transform(plane);
        transform.translation += normal(plane) * (index as f32 * root.layer_spacing);
        if let Some(mut child) = old_or_new(world, parent, child, &polygon.name) {
            place(&mut child, transform);
            pin_guards(&mut child, pins);
            set_polygon(&mut child, polygon, plane);
        }
    }
    despawn_all(world, rest);

    let at = |point: Vec2| Transform::from_translation(plane.to_3d(point));
    spawn_marks(
        world,
        parent,
        level.points,
        |point| &point.name,
        |child, point| place(child, at(point.position)),
    );
    spawn_marks(
        world,
        parent,
        level.routes,
        |route| &route.name,
        |child, _| place(child, Transform::IDENTITY),
    );
    spawn_marks(
        world,
        parent,
        level.links,
        |link| &link.name,
        |child, entry| {
            let mut link = NavLink::new(plane.to_3d(entry.from), plane.to_3d(entry.to));
            (link.from_level, link.to_level) = (Some(parent), Some(parent));
            (link.two_way, link.cost, link.enabled) = (entry.two_way, entry.cost, entry.enabled);
            link.kind.clone_from(&entry.name);
            if child.get() != Some(&Given(link.clone())) {
                child.insert((link.clone(), Given(link)));
            }
        },
    );
}

/// Keeps a child for each entry that is no polygon, found by its name.
fn spawn_marks<Mark: Component + PartialEq>(
    world: &mut World,
    parent: Entity,
    marks: Vec<Mark>,
    name: fn(&Mark) -> &String,
    furnish: impl Fn(&mut EntityWorldMut, &Mark),
) {
    let mut matching = Matching::new(world, parent, &marks);
    matching.pair(|child| world.get(child), name, |_, _| true);
    let Matching { found, rest, .. } = matching;
    for (mark, child) in marks.into_iter().zip(found) {
        if let Some(mut child) = old_or_new(world, parent, child, name(&mark)) {
            furnish(&mut child, &mark);
            if !child.is_despawned() && child.get() != Some(&mark) {
                child.insert(mark);
            }
        }
    }
    despawn_all(world, rest);
}

/// The child of each entry, and the children that are left over.
fn match_polygons(
    world: &World,
    parent: Entity,
    entries: &[LevelPolygon],
) -> (Vec<Option<Entity>>, Vec<Entity>) {
    let present = |child| world.get::<LevelPolygon>(child);
    let given = |child| Some(&world.get::<Given<LevelPolygon>>(child)?.0);
    let start = |polygon: &LevelPolygon| {
        let first = polygon.outline.points().next().unwrap_or_default();
        [first, polygon.transform.translation].map(|point| point.to_array().map(sort_key))
    };
    let mut matching = Matching::new(world, parent, entries);
    // Just as an editor saved it, then unchanged in the file, then changed under its old name.
    matching.pair(present, start, PartialEq::eq);
    matching.pair(given, start, PartialEq::eq);
    let enabled = |child| given(child).filter(|_| world.get::<Disabled>(child).is_none());
    matching.pair(enabled, |polygon| &polygon.name, |_, _| true);
    matching.pair(present, |polygon| &polygon.name, |_, _| true);
    (matching.found, matching.rest)
}

/// `None` if one of the game's observers has despawned it.
fn old_or_new<'w>(
    world: &'w mut World,
    parent: Entity,
    old: Option<Entity>,
    name: &str,
) -> Option<EntityWorldMut<'w>> {
    let child = old.unwrap_or_else(|| {
        let name = Name::new(name.to_owned());
        world
            .spawn((name, Visibility::default(), ChildOf(parent)))
            .id()
    });
    world.get_entity_mut(child).ok()
}

fn despawn_all(world: &mut World, children: impl IntoIterator<Item = Entity>) {
    for child in children {
        if let Ok(child) = world.get_entity_mut(child) {
            child.despawn();
        }
    }
}

fn place(child: &mut EntityWorldMut, transform: Transform) {
    if child.get() != Some(&Given(transform)) {
        child.insert((transform, Given(transform)));
    }
}

fn pin_guards(child: &mut EntityWorldMut, pins: LevelPins) {
    let before = child.get::<Given<LevelPins>>();
    if before.map_or(pins == LevelPins::default(), |before| before.0 == pins) {
        return;
    }
    let guarded = child.get::<Guarded>().cloned();
    let mut guarded =
        guarded.unwrap_or_else(|| Guarded::default().with_method(GuardMethod::PinnedOnly));
    guarded.pinned.clone_from(&pins.plain);
    guarded.pinned_views.clone_from(&pins.views);
    child.insert((guarded, Given(pins)));
}

fn set_polygon(child: &mut EntityWorldMut, entry: LevelPolygon, plane: MeshPlane) {
    let given = child.get::<Given<LevelPolygon>>().map(|given| &given.0);
    let old = given.or(child.get());
    let is_same_plane = child
        .get::<TriangulatedPolygon>()
        .is_none_or(|p| p.plane == plane);
    if given == Some(&entry) && is_same_plane {
        return;
    }
    let is_new_outline = old.is_none_or(|old| old.outline != entry.outline);
    let is_switched = old.is_none_or(|old| old.blocks != entry.blocks);
    let was_area = old.is_some_and(|old| old.role == Role::Area);
    let was_obstacle = old.is_some_and(|old| old.role == Role::Obstacle);

    let cutting = |entry: &LevelPolygon| (entry.options, entry.algorithm);
    let is_cut_anew = old.map(cutting).unwrap_or_default() != cutting(&entry);

    if is_new_outline || is_cut_anew || !is_same_plane {
        let polygon = child.get::<TriangulatedPolygon>().cloned();
        let mut polygon = polygon.unwrap_or_default().with_plane(plane);
        if is_new_outline || !is_same_plane {
            polygon.outline.clone_from(&entry.outline);
        }
        if is_cut_anew {
            (polygon.options, polygon.algorithm) = cutting(&entry);
        }
        child.insert(polygon);
    }
    match (entry.role == Role::Obstacle, was_obstacle) {
        (true, _) if is_new_outline || is_switched || !was_obstacle => {
            let mut obstacle = child.get::<NavObstacle>().cloned().unwrap_or_default();
            obstacle.outline.clone_from(&entry.outline);
            // A door that the game has opened stays open, unless the level says something new.
            if is_switched || !was_obstacle {
                obstacle.blocks = entry.blocks;
            }
            child.insert(obstacle);
        }
        (false, true) => {
            child.remove::<NavObstacle>();
        }
        _ => {}
    }
    if entry.role == Role::Area {
        child.insert(NavArea::new(entry.outline.clone(), entry.cost).with_kind(&entry.name));
    } else if was_area {
        child.remove::<NavArea>();
    }
    // Last, so that an observer of these finds the child complete, and may even despawn it.
    child.insert((entry.role, Given(entry.clone()), entry));
}

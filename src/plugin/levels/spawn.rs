//! Keeps the children of a [`LevelRoot`] in step with its asset.

use std::collections::BTreeSet;

use bevy::ecs::{entity_disabling::Disabled, query::Allow};
use bevy::prelude::*;

use super::LevelRoot;
use super::matching::{Matching, Pairing, children_with};
use super::pins::{pins_by_polygon, pins_of_level};
use super::restoring::{Entry, LevelRoster, Restoring};
use super::transform::normal;
use crate::compat::OnRemove;
use crate::files::{Level, LevelLink, LevelPoint, LevelPolygon, LevelRoute, Role};
use crate::plugin::sight::LevelPins;
use crate::plugin::{
    GuardMethod, Guarded, MeshPlane, NavArea, NavLink, NavObstacle, TriangulatedPolygon,
};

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

/// Asset events last two frames, and the plugin's schedule may run less often than that.
#[derive(Resource, Default)]
pub(super) struct ChangedLevels(BTreeSet<AssetId<Level>>);

pub(super) fn note_changes(
    mut events: MessageReader<AssetEvent<Level>>,
    mut changed: ResMut<ChangedLevels>,
) {
    changed
        .0
        .extend(events.read().filter_map(|event| match *event {
            AssetEvent::Added { id }
            | AssetEvent::Modified { id }
            | AssetEvent::LoadedWithDependencies { id } => Some(id),
            _ => None,
        }));
}

pub(super) fn update_levels(
    mut commands: Commands,
    mut changed: ResMut<ChangedLevels>,
    levels: Res<Assets<Level>>,
    roots: Query<(Entity, Ref<LevelRoot>, Option<&Spawned>)>,
) {
    let changed = std::mem::take(&mut changed.0);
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
    enabled: OnRemove<Disabled>,
    mut roots: Query<(&mut LevelRoot, Option<&Spawned>), Allow<Disabled>>,
    levels: Res<Assets<Level>>,
) {
    if let Ok((mut root, spawned)) = roots.get_mut(enabled.entity)
        && (levels.get(&root.level)).is_some_and(|level| !Spawned::is(spawned, &root, level))
    {
        root.set_changed();
    }
}

pub(super) fn despawn_level(removal: OnRemove<LevelRoot>, mut commands: Commands) {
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

fn entry_children(world: &World, parent: Entity) -> Vec<Entity> {
    let polygons = children_with::<LevelPolygon>(world, parent);
    let points = children_with::<LevelPoint>(world, parent);
    let routes = children_with::<LevelRoute>(world, parent);
    let links = children_with::<LevelLink>(world, parent);
    [polygons, points, routes, links].concat()
}

fn clear(world: &mut World, parent: Entity) {
    despawn_all(world, entry_children(world, parent));
    if let Ok(mut parent) = world.get_entity_mut(parent) {
        parent.remove::<(Spawned, LevelPins, LevelRoster)>();
    }
}

fn update(world: &mut World, parent: Entity, root: &LevelRoot, level: Level) {
    let last_level = world.get::<Spawned>(parent).map(|last| last.0.level.id());
    if last_level.is_some_and(|last| last != root.level.id()) {
        clear(world, parent);
    }
    let roster = LevelRoster::of(&level);
    let has_strangers = last_level.is_none() && !entry_children(world, parent).is_empty();
    let restoring = has_strangers.then(|| Restoring {
        saved: world.get::<LevelRoster>(parent).cloned(),
        now: roster.clone(),
    });
    let restoring = restoring.as_ref();
    let Ok(mut entity) = world.get_entity_mut(parent) else {
        return;
    };
    let spawned = Spawned(root.clone(), level.clone());
    entity.insert((spawned, pins_of_level(&level), roster));

    let plane = root.plane;
    let pins = pins_by_polygon(&level);
    let (children, mut rest) = match_polygons(world, parent, &level.polygons, restoring);
    // One that an editor has added, and not yet saved, outlives a reload.
    rest.retain(|&child| last_level.is_none() || world.get::<Given<LevelPolygon>>(child).is_some());
    let entries = level.polygons.into_iter().zip(pins).zip(children);
    for (index, ((polygon, pins), child)) in entries.enumerate() {
        let mut transform = polygon.transform.to_transform(plane);
        transform.translation += normal(plane) * (index as f32 * root.layer_spacing);
        if let Some(mut child) = old_or_new(world, parent, child, &polygon.name) {
            let is_as_saved = |saved: &LevelPolygon| saved.transform == polygon.transform;
            let keeps_own = restoring.is_some() && child.get().is_some_and(is_as_saved);
            give(&mut child, transform, keeps_own);
            pin_guards(
                &mut child,
                pins,
                restoring.is_some_and(Restoring::has_same_guards),
            );
            set_polygon(&mut child, polygon, plane);
        }
    }
    despawn_all(world, rest);

    let at = |point: Vec2| Transform::from_translation(plane.to_3d(point));
    spawn_marks(world, parent, restoring, level.points, |point| {
        at(point.position)
    });
    spawn_marks(world, parent, restoring, level.routes, |_| {
        Transform::IDENTITY
    });
    spawn_marks(world, parent, restoring, level.links, |entry| {
        let mut link = NavLink::new(plane.to_3d(entry.from), plane.to_3d(entry.to));
        (link.from_level, link.to_level) = (Some(parent), Some(parent));
        (link.two_way, link.cost, link.enabled) = (entry.two_way, entry.cost, entry.enabled);
        link.kind.clone_from(&entry.name);
        link
    });
}

/// Keeps a child for each entry that is no polygon, found by its name, and gives it one component.
fn spawn_marks<Mark: Entry, Gift: Component + Clone + PartialEq>(
    world: &mut World,
    parent: Entity,
    restoring: Option<&Restoring>,
    marks: Vec<Mark>,
    gift: impl Fn(&Mark) -> Gift,
) {
    let mut matching = Matching::new(world, parent, &marks);
    restoring.inspect(|restoring| restoring.settle(world, &mut matching));
    matching.pair(|child| world.get(child), Mark::name, |_, _| true);
    let Matching { found, rest, .. } = matching;
    for (mark, child) in marks.into_iter().zip(found) {
        if let Some(mut child) = old_or_new(world, parent, child, mark.name()) {
            let keeps_own = restoring.is_some() && child.get() == Some(&mark);
            give(&mut child, gift(&mark), keeps_own);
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
    restoring: Option<&Restoring>,
) -> (Vec<Pairing>, Vec<Entity>) {
    let present = |child| world.get::<LevelPolygon>(child);
    let given = |child| Some(&world.get::<Given<LevelPolygon>>(child)?.0);
    let start = LevelPolygon::key;
    let mut matching = Matching::new(world, parent, entries);
    restoring.inspect(|restoring| restoring.settle(world, &mut matching));
    // Just as an editor saved it, then unchanged in the file, then changed under its old name.
    matching.pair(present, start, PartialEq::eq);
    matching.pair(given, start, PartialEq::eq);
    let enabled = |child| given(child).filter(|_| world.get::<Disabled>(child).is_none());
    matching.pair(enabled, |polygon| &polygon.name, |_, _| true);
    matching.pair(present, |polygon| &polygon.name, |_, _| true);
    (matching.found, matching.rest)
}

/// `None` if the game has despawned it: from an observer, or before it saved the scene.
fn old_or_new<'w>(
    world: &'w mut World,
    parent: Entity,
    pairing: Pairing,
    name: &str,
) -> Option<EntityWorldMut<'w>> {
    let child = match pairing {
        Pairing::Child(child) => child,
        Pairing::Lacking => {
            let name = Name::new(name.to_owned());
            world
                .spawn((name, Visibility::default(), ChildOf(parent)))
                .id()
        }
        Pairing::Gone => return None,
    };
    world.get_entity_mut(child).ok()
}

fn despawn_all(world: &mut World, children: impl IntoIterator<Item = Entity>) {
    for child in children {
        if let Ok(child) = world.get_entity_mut(child) {
            child.despawn();
        }
    }
}

/// Inserts what the level says, if that is news and the child is not to keep what it has.
fn give<T: Component + Clone + PartialEq>(child: &mut EntityWorldMut, gift: T, keeps_own: bool) {
    let given = Given(gift);
    if keeps_own && child.contains::<T>() {
        child.insert(given);
    } else if child.get() != Some(&given) {
        child.insert((given.0.clone(), given));
    }
}

fn pin_guards(child: &mut EntityWorldMut, pins: LevelPins, keeps_own: bool) {
    if keeps_own {
        child.insert(Given(pins));
        return;
    }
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
    let is_repriced = old.is_none_or(|old| (old.cost, &old.name) != (entry.cost, &entry.name));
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
    match (entry.role == Role::Area, was_area) {
        (true, _) if is_new_outline || is_repriced || !was_area => {
            child.insert(NavArea::new(entry.outline.clone(), entry.cost).with_kind(&entry.name));
        }
        (false, true) => _ = child.remove::<NavArea>(),
        _ => {}
    }
    // Last, so that an observer of these finds the child complete, and may even despawn it.
    child.insert((entry.role, Given(entry.clone()), entry));
}

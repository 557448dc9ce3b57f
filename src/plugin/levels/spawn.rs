//! Keeps the children of a [`LevelRoot`] in step with its asset.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use bevy::ecs::{entity_disabling::Disabled, query::Allow};
use bevy::prelude::*;

use super::LevelRoot;
use super::transform::normal;
use crate::Outline;
use crate::files::{Level, LevelPoint, LevelPolygon, Role};
use crate::outline::ring_edges;
use crate::plugin::{GuardMethod, Guarded, MeshPlane, NavObstacle, TriangulatedPolygon};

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
            let spawned = Spawned(root.clone(), level.clone());
            commands.entity(entity).try_insert(spawned);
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
            update(world, entity, &LevelRoot::default(), Level::default());
            if let Ok(mut entity) = world.get_entity_mut(entity) {
                entity.remove::<Spawned>();
            }
        }
    });
}

fn update(world: &mut World, parent: Entity, root: &LevelRoot, level: Level) {
    if world.get_entity(parent).is_err() {
        return;
    }
    let plane = root.plane;
    let pins = pins_by_polygon(&level);
    let mut old = OldChildren::of(world, parent, |polygon: &LevelPolygon| &polygon.name);
    for (index, (polygon, pins)) in level.polygons.into_iter().zip(pins).enumerate() {
        let mut transform = polygon.transform.to_transform(plane);
        transform.translation += normal(plane) * (index as f32 * root.layer_spacing);
        old.update(world, &polygon.name.clone(), move |child| {
            place(child, transform);
            pin_guards(child, pins);
            set_polygon(child, polygon, plane);
        });
    }
    old.despawn_rest(world);

    let mut old = OldChildren::of(world, parent, |point: &LevelPoint| &point.name);
    for point in level.points {
        old.update(world, &point.name.clone(), move |child| {
            let translation = plane.to_3d(point.position);
            place(child, Transform::from_translation(translation));
            if child.get() != Some(&point) {
                child.insert(point);
            }
        });
    }
    old.despawn_rest(world);
}

/// The children from before, by name. Those that share a name are matched in order.
struct OldChildren {
    parent: Entity,
    by_name: BTreeMap<String, VecDeque<Entity>>,
}

impl OldChildren {
    fn of<C: Component>(world: &World, parent: Entity, name: fn(&C) -> &str) -> Self {
        let mut by_name = BTreeMap::<_, VecDeque<_>>::new();
        for &child in world.get::<Children>(parent).into_iter().flatten() {
            if let Some(entry) = world.get::<C>(child) {
                let namesakes = by_name.entry(name(entry).to_owned()).or_default();
                namesakes.push_back(child);
            }
        }
        Self { parent, by_name }
    }

    /// Changes the next child of that name, or a new one.
    fn update(&mut self, world: &mut World, name: &str, change: impl FnOnce(&mut EntityWorldMut)) {
        let old = self.by_name.get_mut(name).and_then(VecDeque::pop_front);
        let child = old.unwrap_or_else(|| {
            let name = Name::new(name.to_owned());
            let bundle = (name, Visibility::default(), ChildOf(self.parent));
            world.spawn(bundle).id()
        });
        // One of the game's observers may have despawned it.
        if let Ok(mut child) = world.get_entity_mut(child) {
            change(&mut child);
        }
    }

    fn despawn_rest(self, world: &mut World) {
        for child in self.by_name.into_values().flatten() {
            if let Ok(child) = world.get_entity_mut(child) {
                child.despawn();
            }
        }
    }
}

fn place(child: &mut EntityWorldMut, transform: Transform) {
    if child.get() != Some(&Given(transform)) {
        child.insert((transform, Given(transform)));
    }
}

fn pin_guards(child: &mut EntityWorldMut, pins: Vec<Vec2>) {
    let before = child.get::<Given<Vec<Vec2>>>();
    if before.map_or(pins.is_empty(), |before| before.0 == pins) {
        return;
    }
    let guarded = child.get::<Guarded>().cloned();
    let mut guarded =
        guarded.unwrap_or_else(|| Guarded::default().with_method(GuardMethod::PinnedOnly));
    guarded.pinned.clone_from(&pins);
    child.insert((guarded, Given(pins)));
}

fn set_polygon(child: &mut EntityWorldMut, entry: LevelPolygon, plane: MeshPlane) {
    let old = child.get::<LevelPolygon>();
    let is_same_plane = child
        .get::<TriangulatedPolygon>()
        .is_none_or(|p| p.plane == plane);
    if old == Some(&entry) && is_same_plane {
        return;
    }
    let is_new_outline = old.is_none_or(|old| old.outline != entry.outline);
    let was_obstacle = old.is_some_and(|old| old.role == Role::Obstacle);

    if is_new_outline || !is_same_plane {
        let polygon = child.get::<TriangulatedPolygon>().cloned();
        let mut polygon = polygon.unwrap_or_default().with_plane(plane);
        polygon.outline.clone_from(&entry.outline);
        child.insert(polygon);
    }
    match (entry.role == Role::Obstacle, was_obstacle) {
        (true, _) if is_new_outline || !was_obstacle => {
            let mut obstacle = child.get::<NavObstacle>().cloned().unwrap_or_default();
            obstacle.outline.clone_from(&entry.outline);
            child.insert(obstacle);
        }
        (false, true) => {
            child.remove::<NavObstacle>();
        }
        _ => {}
    }
    // Last, so that an observer of these finds the child complete, and may even despawn it.
    child.insert((entry.role, entry));
}

/// Gives each guard to the topmost floor under it, or the nearest, in that floor's own coordinates.
fn pins_by_polygon(level: &Level) -> Vec<Vec<Vec2>> {
    let mut pins = vec![Vec::new(); level.polygons.len()];
    let polygons = level.polygons.iter().enumerate().rev();
    let floors: Vec<_> = polygons
        .filter(|(_, polygon)| polygon.role == Role::Floor && !level.guards.is_empty())
        .map(|(index, polygon)| (index, polygon.placed_outline()))
        .collect();
    for &guard in &level.guards {
        let nearest = floors
            .iter()
            .map(|(index, placed)| (*index, placed, distance(placed, guard)))
            .min_by(|a, b| a.2.total_cmp(&b.2));
        if let Some((index, placed, _)) = nearest {
            let floor = &level.polygons[index];
            let to_floor = floor.transform.affine().inverse();
            // Mapped back, a guard in a corner could be rounded into the wall.
            let mut corners = placed.points().zip(floor.outline.points());
            pins[index].push(match corners.find(|&(placed, _)| placed == guard) {
                Some((_, corner)) => corner,
                None => to_floor.transform_point2(guard.as_dvec2()).as_vec2(),
            });
        }
    }
    pins
}

fn distance(outline: &Outline, point: Vec2) -> f32 {
    if outline.contains(point) {
        return 0.0;
    }
    let walls = outline.rings.iter().flat_map(|ring| ring_edges(ring));
    let gaps = walls.map(|(a, b)| Segment2d::new(a, b).closest_point(point).distance(point));
    gaps.fold(f32::INFINITY, f32::min)
}

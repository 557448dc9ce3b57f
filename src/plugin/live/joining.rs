//! Which polygons are floors, and which floors form one level.

use bevy::ecs::entity::EntityHashMap;
use bevy::ecs::{entity_disabling::Disabled, query::Allow};
use bevy::prelude::*;

use super::NavObstacle;
use crate::compat::{OnAdd, OnInsert, OnRemove};
#[cfg(feature = "files")]
use crate::files::Role;
#[cfg(feature = "files")]
use crate::plugin::LevelRoot;
use crate::plugin::{MeshPlane, NavArea, TriangulatedPolygon};

/// Makes one level of the floors among this entity's descendants, joined where they touch or overlap.
///
/// Give this entity to [`Navigation`](crate::plugin::Navigation) or a
/// [`Viewer`](crate::plugin::Viewer), or make it [`Guarded`](crate::plugin::Guarded). Each floor
/// keeps its own mesh, and can still be asked about alone. A `LevelRoot` joins its floors without this.
///
/// A floor is a [`TriangulatedPolygon`] that is no [`NavObstacle`] or [`NavArea`] and has no other `Role`. This
/// entity may be one too. Floors under a nested level belong to that one.
///
/// ```
/// use bevy::prelude::*;
/// use bevy_triangulation::prelude::*;
///
/// fn spawn_house(mut commands: Commands) {
///     let room = |x| (TriangulatedPolygon::new(Rectangle::new(4.0, 4.0)), Transform::from_xyz(x, 0.0, 0.0));
///     commands.spawn((JoinedFloors::default(), children![room(0.0), room(4.0)]));
/// }
/// ```
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Reflect)]
#[cfg_attr(feature = "serialize", derive(serde::Serialize, serde::Deserialize))]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[require(Transform)]
#[non_exhaustive]
#[doc(alias = "rooms", alias = "stitch")]
pub struct JoinedFloors;

/// A copy of how levels are put together, so that a system may both ask about them and edit them.
#[derive(Resource, Default)]
pub(in crate::plugin) struct Layout {
    polygons: EntityHashMap<Polygon>,
    joined: EntityHashMap<Joined>,
    root_of_floor: EntityHashMap<Entity>,
    /// Entities that may have become, or stopped being, a polygon, a floor or part of a level.
    touched: Vec<Entity>,
    /// Grows whenever the above change.
    pub revision: u64,
}

struct Polygon {
    plane: MeshPlane,
    is_floor: bool,
    since: u64,
}

struct Joined {
    plane: MeshPlane,
    floors: Vec<Entity>,
    since: u64,
}

impl Layout {
    /// The level's plane, if it was a polygon or joined floors by this revision already.
    pub fn plane(&self, level: Entity, revision: u64) -> Option<MeshPlane> {
        let joined = self
            .joined
            .get(&level)
            .map(|joined| (joined.plane, joined.since));
        let lone = || {
            self.polygons
                .get(&level)
                .map(|polygon| (polygon.plane, polygon.since))
        };
        joined
            .or_else(lone)
            .filter(|&(_, since)| since <= revision)
            .map(|(plane, _)| plane)
    }

    pub fn is_joined(&self, level: Entity) -> bool {
        self.joined.contains_key(&level)
    }

    pub fn floors_of<'a>(&'a self, level: &'a Entity) -> &'a [Entity] {
        (self.joined.get(level)).map_or(std::slice::from_ref(level), |joined| &joined.floors)
    }

    pub fn floors(&self) -> impl Iterator<Item = Entity> + '_ {
        (self.polygons.iter()).filter_map(|(&entity, polygon)| polygon.is_floor.then_some(entity))
    }

    /// The level that a floor is part of: itself, unless it is joined.
    pub fn level_of(&self, floor: Entity) -> Entity {
        self.root_of_floor.get(&floor).copied().unwrap_or(floor)
    }

    /// Whether a thing that may be confined is in a level: in it, in one of its floors, or in what it is part of.
    pub fn applies(&self, only: Option<Entity>, level: Entity) -> bool {
        only.is_none_or(|only| {
            only == level || self.level_of(only) == level || self.level_of(level) == only
        })
    }
}

pub(super) fn plugin(app: &mut App) {
    watch::<TriangulatedPolygon>(app);
    watch::<NavObstacle>(app);
    watch::<NavArea>(app);
    watch::<JoinedFloors>(app);
    #[cfg(feature = "files")]
    {
        watch::<Role>(app);
        watch::<LevelRoot>(app);
    }
    // Only these can bring a floor with them.
    type Branch = (
        Or<(With<TriangulatedPolygon>, With<Children>)>,
        Allow<Disabled>,
    );
    app.add_observer(
        |moved: OnInsert<ChildOf>, branches: Query<(), Branch>, mut layout: ResMut<Layout>| {
            layout
                .touched
                .extend(Some(moved.entity).filter(|&entity| branches.contains(entity)));
        },
    );
    app.add_observer(
        |moved: OnRemove<ChildOf>, branches: Query<(), Branch>, mut layout: ResMut<Layout>| {
            layout
                .touched
                .extend(Some(moved.entity).filter(|&entity| branches.contains(entity)));
        },
    );
}

fn watch<C: Component>(app: &mut App) {
    app.add_observer(|added: OnAdd<C>, mut layout: ResMut<Layout>| {
        layout.touched.push(added.entity)
    });
    app.add_observer(|removed: OnRemove<C>, mut layout: ResMut<Layout>| {
        layout.touched.push(removed.entity)
    });
}

#[cfg(feature = "files")]
type Joins = Or<(With<JoinedFloors>, With<LevelRoot>)>;
#[cfg(not(feature = "files"))]
type Joins = With<JoinedFloors>;

#[cfg(feature = "files")]
type Edited = Or<(Changed<TriangulatedPolygon>, Changed<Role>)>;
#[cfg(not(feature = "files"))]
type Edited = Changed<TriangulatedPolygon>;

type Polygons<'w, 's> =
    Query<'w, 's, (&'static TriangulatedPolygon, Has<NavObstacle>, Has<NavArea>), Allow<Disabled>>;

pub(in crate::plugin) fn record_layout(
    mut layout: ResMut<Layout>,
    edited: Query<Entity, (Edited, Allow<Disabled>)>,
    polygons: Polygons,
    roots: Query<Entity, (Joins, Allow<Disabled>)>,
    children: Query<&Children, Allow<Disabled>>,
    #[cfg(feature = "files")] roles: Query<&Role, Allow<Disabled>>,
) {
    let layout = &mut *layout;
    let next_revision = layout.revision + 1;
    let mut is_changed = !layout.touched.is_empty();
    for entity in layout.touched.drain(..).chain(&edited) {
        let Ok((polygon, is_obstacle, is_area)) = polygons.get(entity) else {
            layout.polygons.remove(&entity);
            continue;
        };
        let is_other = is_obstacle || is_area;
        #[cfg(feature = "files")]
        let is_other = is_other || roles.get(entity).is_ok_and(|role| *role != Role::Floor);
        let (plane, is_floor) = (polygon.plane, !is_other);
        let known = layout.polygons.entry(entity).or_insert(Polygon {
            plane,
            is_floor,
            since: next_revision,
        });
        is_changed |=
            (known.plane, known.is_floor) != (plane, is_floor) || known.since == next_revision;
        (known.plane, known.is_floor) = (plane, is_floor);
    }
    if !is_changed {
        return;
    }
    layout.revision = next_revision;
    layout.root_of_floor.clear();
    let before = std::mem::take(&mut layout.joined);
    for root in &roots {
        let (mut floors, mut pending) = (Vec::new(), vec![root]);
        while let Some(entity) = pending.pop() {
            let floor = layout
                .polygons
                .get(&entity)
                .filter(|polygon| polygon.is_floor);
            floors.extend(floor.map(|floor| (entity, floor.plane)));
            let below = children.get(entity).into_iter().flatten().rev();
            pending.extend(below.filter(|&&child| !roots.contains(child)));
        }
        // Until it has a floor, as while its file loads, it is no level.
        let Some(&(_, plane)) = floors.first() else {
            continue;
        };
        let floors: Vec<Entity> = floors
            .iter()
            .filter(|floor| floor.1 == plane)
            .map(|floor| floor.0)
            .collect();
        layout
            .root_of_floor
            .extend(floors.iter().map(|&floor| (floor, root)));
        let since = before.get(&root).map_or(next_revision, |known| known.since);
        layout.joined.insert(
            root,
            Joined {
                plane,
                floors,
                since,
            },
        );
    }
}

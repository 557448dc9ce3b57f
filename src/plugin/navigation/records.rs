//! Obstacles, areas and links as they stood when transforms were last propagated. Queries read these
//! copies, so a system may both navigate and edit them.

use bevy::ecs::entity::EntityHashMap;
use bevy::ecs::system::SystemParam;
use bevy::math::Affine3A;
use bevy::prelude::*;

use super::cache::NavCache;
use super::{NavArea, NavLink};
use crate::navigation::NavError;
use crate::navigation::routing::check_cost;
use crate::outline::Outline;
use crate::plugin::live::{Layout, NavObstacle, TrackedLevel};

pub(super) trait Recorded: Component + Clone + PartialEq {
    fn check(&self) -> Result<(), NavError>;
}

impl Recorded for NavObstacle {
    fn check(&self) -> Result<(), NavError> {
        Ok(self.outline.check_numbers()?)
    }
}

impl Recorded for NavArea {
    fn check(&self) -> Result<(), NavError> {
        self.outline.check_numbers()?;
        check_cost(&self.kind, self.cost, false)
    }
}

impl Recorded for NavLink {
    fn check(&self) -> Result<(), NavError> {
        if !(self.from.is_finite() && self.to.is_finite()) {
            return Err(NavError::InvalidNumber("end of a link"));
        }
        check_cost(&self.kind, self.cost.unwrap_or(0.0), true)
    }
}

#[derive(Default)]
pub(super) struct Records<C> {
    /// `None` for one that cannot be used.
    all: EntityHashMap<Option<(C, Affine3A)>>,
    /// Those that have come, gone, moved or been edited in this frame.
    pub changed: Vec<Entity>,
}

type Touched<C> = Or<(Changed<C>, Changed<GlobalTransform>)>;

#[derive(SystemParam)]
pub(super) struct Sources<'w, 's, C: Component> {
    changed: Query<'w, 's, (Entity, &'static C, &'static GlobalTransform), Touched<C>>,
    present: Query<'w, 's, (Entity, &'static C, &'static GlobalTransform)>,
}

impl<C: Recorded> Records<C> {
    pub fn get(&self, entity: Entity) -> Option<&(C, Affine3A)> {
        self.all.get(&entity)?.as_ref()
    }

    pub fn iter(&self) -> impl Iterator<Item = (Entity, &(C, Affine3A))> {
        (self.all.iter()).filter_map(|(&entity, record)| Some((entity, record.as_ref()?)))
    }

    /// Those that have changed, after all the others if they are wanted.
    fn due(&self, wants_all: bool) -> impl Iterator<Item = Entity> {
        let others = self.all.keys().take(if wants_all { usize::MAX } else { 0 });
        others.chain(&self.changed).copied()
    }

    fn update(&mut self, Sources { changed, present }: &Sources<C>) {
        self.changed.clear();
        // Asking the query, rather than watching for removals, also notices disabled entities.
        let gone = self.all.extract_if(|&entity, _| !present.contains(entity));
        self.changed.extend(gone.map(|(entity, _)| entity));
        for (entity, component, transform) in changed {
            self.record(entity, component, transform);
        }
        if self.all.len() < present.count() {
            for (entity, component, transform) in present {
                if !self.all.contains_key(&entity) {
                    self.record(entity, component, transform);
                }
            }
        }
    }

    fn record(&mut self, entity: Entity, component: &C, transform: &GlobalTransform) {
        let transform = transform.affine();
        // A rollback writes every component again, which must not make agents plan anew.
        if (self.get(entity)).is_some_and(|known| known.1 == transform && known.0 == *component) {
            return;
        }
        let checked = match transform.is_finite() {
            true => component.check(),
            false => Err(NavError::InvalidNumber("transform")),
        };
        let before = (self.all).insert(
            entity,
            checked.is_ok().then(|| (component.clone(), transform)),
        );
        if let (Err(error), None | Some(Some(_))) = (checked, before) {
            warn!(
                "the {} of {entity} is left out: {error}",
                ShortName::of::<C>()
            );
        }
        self.changed.push(entity);
    }
}

impl Records<NavObstacle> {
    pub fn any_is_confined(&self) -> bool {
        self.iter()
            .any(|(_, (obstacle, _))| obstacle.level.is_some())
    }

    /// Brings a level's obstacles up to date, and tells whether that has changed it.
    pub fn place(
        &self,
        all: bool,
        level: Entity,
        layout: &Layout,
        tracked: &mut TrackedLevel,
    ) -> bool {
        self.due(all).fold(false, |changed, entity| {
            let record = (self.get(entity)).filter(|(obstacle, _)| {
                obstacle.blocks.walking() && layout.applies(obstacle.level, level)
            });
            changed
                | tracked.set_obstacle(
                    entity,
                    record.map(|(obstacle, transform)| (&obstacle.outline, transform)),
                )
        })
    }
}

impl Records<NavArea> {
    pub fn place(&self, all: bool, level: Entity, layout: &Layout, tracked: &mut TrackedLevel) {
        for entity in self.due(all) {
            let record = self
                .get(entity)
                .filter(|(area, _)| layout.applies(area.level, level));
            let placed = record.and_then(|(area, transform)| {
                Some((area, tracked.place(&area.outline, transform)?))
            });
            let set = |(area, outline): (&NavArea, Outline)| {
                (tracked
                    .model
                    .set_area(entity.to_bits(), &outline, area.cost, &area.kind))
                .is_ok()
            };
            if !placed.is_some_and(set) {
                tracked.model.remove_area(entity.to_bits());
            }
        }
    }
}

pub(super) fn record(
    mut cache: ResMut<NavCache>,
    obstacles: Sources<NavObstacle>,
    areas: Sources<NavArea>,
    links: Sources<NavLink>,
) {
    cache.obstacles.update(&obstacles);
    cache.areas.update(&areas);
    cache.links.update(&links);
    cache.placed_links.take();
}

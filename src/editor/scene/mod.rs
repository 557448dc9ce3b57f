//! Keeps the document and the world's entities the same, whichever of them changes.

mod hiding;
mod read;
mod root;
mod write;

use std::collections::BTreeMap;
use std::time::Duration;

use bevy::ecs::entity::EntityHashMap;
use bevy::prelude::*;
pub use hiding::hide_shapes;
pub use read::read_world;
pub use write::write_world;

use super::document::{Document, ShapeId};
use super::session::Session;
use crate::plugin::PolygonTriangulated;

/// Which entity each shape is. A deleted shape keeps its entity, disabled, so that an undo brings
/// back the game's own components too.
#[derive(Resource, Default)]
pub struct Links {
    links: BTreeMap<ShapeId, Link>,
    shapes: EntityHashMap<ShapeId>,
    /// The document as the world has it.
    in_world: Document,
    /// The game's level asset as it was last seen.
    root: Option<root::RootLevel>,
    /// The polygons that the editor has moved to another thread, for the length of a drag.
    in_background: Vec<Entity>,
    /// The entities that the editor has hidden, each with the visibility that the game gave it.
    hidden: EntityHashMap<Visibility>,
}

struct Link {
    entity: Entity,
    /// If the shape is deleted, the entities that were disabled for that.
    disabled: Option<Vec<Entity>>,
    rebuild_time: Option<Duration>,
}

impl Links {
    pub fn entity(&self, shape: ShapeId) -> Option<Entity> {
        self.links.get(&shape).map(|link| link.entity)
    }

    pub fn rebuild_time(&self, shape: ShapeId) -> Option<Duration> {
        self.links.get(&shape)?.rebuild_time
    }

    /// Whether there is more to write to the world.
    pub fn lag_behind(&self, session: &Session) -> bool {
        !self.in_background.is_empty() || !self.in_world.change_to(session.document()).is_empty()
    }

    fn link(&mut self, shape: ShapeId, entity: Entity) {
        let link = Link {
            entity,
            disabled: None,
            rebuild_time: None,
        };
        if let Some(old) = self.links.insert(shape, link) {
            self.shapes.remove(&old.entity);
        }
        self.shapes.insert(entity, shape);
    }
}

pub fn plugin(app: &mut App) {
    app.init_resource::<Links>().add_observer(note_rebuild_time);
}

fn note_rebuild_time(rebuilt: On<PolygonTriangulated>, mut links: ResMut<Links>) {
    let Links { links, shapes, .. } = &mut *links;
    if let Some(link) = shapes.get(&rebuilt.entity).and_then(|id| links.get_mut(id)) {
        link.rebuild_time = Some(rebuilt.time);
    }
}

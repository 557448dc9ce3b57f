//! Hides the entities of hidden shapes, for as long as the editor is on.

use bevy::ecs::entity::EntityHashSet;
use bevy::ecs::{entity_disabling::Disabled, query::Allow};
use bevy::prelude::*;

use super::Links;
use crate::editor::LevelEditor;
use crate::editor::hand::Tool;
use crate::live::Blocks;

pub fn hide_shapes(
    editor: Res<LevelEditor>,
    mut links: ResMut<Links>,
    mut entities: Query<&mut Visibility, Allow<Disabled>>,
) {
    let session = &editor.session;
    let shapes = session.document().shapes.iter().filter(|_| editor.enabled);
    // An open door is drawn as an outline alone.
    let is_flipped = |id| session.tool == Tool::Play && session.play.flipped.contains(id);
    let hidden = shapes.filter(|(id, shape)| {
        shape.tags.hidden
            || (shape.is_door() && (shape.blocks == Blocks::Nothing) != is_flipped(*id))
    });
    let hidden = EntityHashSet::from_iter(hidden.filter_map(|(&id, _)| links.entity(id)));
    let games_choice = &mut links.hidden;
    for (entity, choice) in games_choice.extract_if(|entity, _| !hidden.contains(entity)) {
        if let Ok(mut visibility) = entities.get_mut(entity) {
            *visibility = choice;
        }
    }
    for entity in hidden {
        if let Ok(mut visibility) = entities.get_mut(entity) {
            games_choice.entry(entity).or_insert(*visibility);
            visibility.set_if_neq(Visibility::Hidden);
        }
    }
}

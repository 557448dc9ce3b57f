//! From keys to modifiers and commands.

use bevy::input::keyboard::{Key, KeyboardInput};

use super::Dispatch;
use crate::editor::actions::Command;
use crate::editor::hand::Gesture;
use crate::editor::storage::Purpose;

impl Dispatch<'_, '_, '_> {
    pub(super) fn key(&mut self, input: &KeyboardInput) {
        let is_down = input.state.is_pressed();
        self.held
            .modifiers
            .retain(|(code, _)| *code != input.key_code);
        match &input.logical_key {
            Key::Space => self.held.space = is_down,
            key @ (Key::Shift | Key::Control | Key::Super | Key::Alt) if is_down => {
                self.held.modifiers.push((input.key_code, key.clone()));
            }
            _ => {}
        }
        let is_held = |key: Key| self.held.modifiers.iter().any(|(_, held)| *held == key);
        let modifiers = &mut self.session.modifiers;
        modifiers.shift = is_held(Key::Shift);
        modifiers.control = is_held(Key::Control) || is_held(Key::Super);
        modifiers.alt = is_held(Key::Alt);
        self.has_moved = true;

        if let Key::Character(letter) = &input.logical_key
            && is_down
            && modifiers.control
            && !modifiers.alt
        {
            self.chords.push(letter.to_string());
        }

        self.session.pointer_on_canvas = self.is_on_canvas();
        let modifiers = self.session.modifiers;
        let command = Command::for_key(&name_of(input), modifiers.control, modifiers.shift);
        let Some(command) = command.filter(|_| !modifiers.alt) else {
            return;
        };
        let is_the_panels = self.claims.everything
            || self.session.storage.is_asking()
            || (self.panel_has_keys
                && !matches!(command, Command::Save | Command::Choose(Purpose::Save)));
        if is_the_panels {
            return;
        }
        if is_down && (!input.repeat || command.repeats()) {
            self.session.run(command);
        } else if !is_down
            && matches!(command, Command::Nudge(_))
            && self.session.gesture == Gesture::Idle
        {
            self.session.journal.commit();
        }
    }
}

/// A key's name as [`Command::for_key`] takes it. Where a layout has no Latin letters, the key's
/// place counts.
fn name_of(input: &KeyboardInput) -> String {
    match &input.logical_key {
        Key::Character(text) if text.is_ascii() => text.to_uppercase(),
        Key::Character(_) => format!("{:?}", input.key_code).replace("Key", ""),
        named => format!("{named:?}"),
    }
}

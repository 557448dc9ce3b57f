//! The system's clipboard, for the level and for text fields.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui;

use crate::editor::session::Session;

/// There is none without a panel, or on Android.
#[derive(SystemParam)]
pub struct SystemClipboard<'w> {
    #[cfg(not(target_os = "android"))]
    system: Option<ResMut<'w, bevy_egui::EguiClipboard>>,
    #[cfg(target_os = "android")]
    system: std::marker::PhantomData<&'w ()>,
}

impl SystemClipboard<'_> {
    /// Takes what the session has copied, and makes the paste that it has asked for.
    pub fn serve(&mut self, session: &mut Session) {
        if std::mem::take(&mut session.clipboard.is_new) {
            #[cfg(not(target_os = "android"))]
            (self.system.iter_mut()).for_each(|system| system.set_text(&session.clipboard.text));
        }
        if let Some(in_place) = session.clipboard.wanted_in_place.take() {
            if let Some(text) = self.text() {
                session.clipboard.text = text;
            }
            session.paste(in_place);
        }
    }

    fn text(&mut self) -> Option<String> {
        #[cfg(not(target_os = "android"))]
        return self.system.as_mut()?.get_text();
        #[cfg(target_os = "android")]
        None
    }
}

/// `bevy_egui` gives every key the modifiers of the frame's end, so in a slow frame a quick Ctrl+A
/// would type an "a". `chords` are the letters that were pressed with Ctrl.
pub fn mend_chords(
    events: &mut Vec<egui::Event>,
    chords: &[String],
    clipboard: &mut SystemClipboard,
) {
    for letter in chords {
        let is_typed =
            |event: &egui::Event| matches!(event, egui::Event::Text(text) if text == letter);
        if let Some(index) = events.iter().position(is_typed) {
            events.remove(index);
            if let Some(egui::Event::Key { modifiers, .. }) = events.get_mut(index) {
                *modifiers |= egui::Modifiers::COMMAND;
            }
            let meant = match letter.as_str() {
                "c" => Some(egui::Event::Copy),
                "x" => Some(egui::Event::Cut),
                "v" => clipboard.text().map(egui::Event::Paste),
                _ => None,
            };
            events.splice(index..index, meant);
        }
    }
}

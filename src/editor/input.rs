//! From the window's events to the session. They are read in the order they came, so that a slow
//! frame loses no click and muddles no modifier.

use bevy::input::keyboard::{Key, KeyboardInput};
use bevy::input::mouse::{MouseScrollUnit, MouseWheel};
use bevy::prelude::*;
use bevy::window::{PrimaryWindow, WindowCloseRequested, WindowEvent};

use bevy_egui::{EguiInput, PrimaryEguiContext, egui};

use super::LevelEditor;
use super::camera::{CameraMove, Cameras};
use super::command::Command;
use super::session::Session;
use super::storage::Intent;
use super::tools::{DRAG_THRESHOLD, Gesture};

const ZOOM_PER_LINE: f32 = 1.2;

/// The input that egui had for itself in its last frame.
#[derive(Resource, Clone, Debug, Default)]
pub struct PanelClaims {
    /// The editor's panels, and the game's own egui windows.
    pub areas: Vec<Rect>,
    /// A menu or a dialog is open.
    pub everything: bool,
    /// A field is being typed in.
    pub keyboard: bool,
    /// Logical pixels for each of egui's points.
    pub zoom: Option<f32>,
}

/// What is held down.
#[derive(Default)]
pub struct Held {
    space: bool,
    /// The button that pans, and where it was pressed if it has not moved since.
    pan: Option<(MouseButton, Option<Vec2>)>,
    /// The left and right keys of Shift, Ctrl and Alt.
    modifiers: Vec<(KeyCode, Key)>,
    is_inside: bool,
}

struct Dispatch<'a, 'w, 's> {
    session: &'a mut Session,
    cameras: Cameras<'w, 's>,
    claims: &'a PanelClaims,
    held: &'a mut Held,
    zoom: f32,
    panel_has_keys: bool,
    /// Whether the gesture has yet to follow the pointer.
    has_moved: bool,
    /// The letters pressed with Ctrl.
    chords: Vec<String>,
}

pub fn handle_events(
    mut events: MessageReader<WindowEvent>,
    mut editor: ResMut<LevelEditor>,
    cameras: Cameras,
    claims: Res<PanelClaims>,
    windows: Query<(), (With<Window>, Without<PrimaryWindow>)>,
    egui_input: Option<Single<&mut EguiInput, With<PrimaryEguiContext>>>,
    mut held: Local<Held>,
) {
    if !editor.enabled {
        events.clear();
        *held = Held::default();
        editor.session.modifiers = default();
        editor.session.abandon_gesture();
        return;
    }
    let mut dispatch = Dispatch {
        session: &mut editor.session,
        cameras,
        claims: &claims,
        held: &mut held,
        zoom: claims.zoom.unwrap_or(1.0),
        panel_has_keys: claims.keyboard,
        has_moved: false,
        chords: Vec::new(),
    };
    dispatch.look();
    for event in events.read() {
        if window_of(event).is_none_or(|window| !windows.contains(window)) {
            dispatch.handle(event);
            dispatch.grant_camera_wish();
        }
    }
    if let Some(mut egui_input) = egui_input {
        mend_chords(&mut egui_input.events, &dispatch.chords);
    }
    dispatch.finish();
}

/// `bevy_egui` gives every key the modifiers of the frame's end, so in a slow frame a quick Ctrl+A
/// would type an "a".
fn mend_chords(events: &mut Vec<egui::Event>, chords: &[String]) {
    for letter in chords {
        let is_typed =
            |event: &egui::Event| matches!(event, egui::Event::Text(text) if text == letter);
        if let Some(index) = events.iter().position(is_typed) {
            events.remove(index);
            if let Some(egui::Event::Key { modifiers, .. }) = events.get_mut(index) {
                *modifiers |= egui::Modifiers::COMMAND;
            }
        }
    }
}

impl Dispatch<'_, '_, '_> {
    fn handle(&mut self, event: &WindowEvent) {
        match event {
            WindowEvent::CursorMoved(moved) => self.move_to(moved.position / self.zoom),
            WindowEvent::CursorLeft(_) => self.held.is_inside = false,
            WindowEvent::MouseButtonInput(input) => {
                self.catch_up();
                if input.state.is_pressed() {
                    self.press(input.button);
                } else {
                    self.release(input.button);
                }
            }
            WindowEvent::MouseWheel(MouseWheel { unit, y, .. }) => {
                let lines = match unit {
                    MouseScrollUnit::Line => *y,
                    MouseScrollUnit::Pixel => y / 50.0,
                };
                self.magnify(ZOOM_PER_LINE.powf(lines));
            }
            WindowEvent::PinchGesture(pinch) => self.magnify(pinch.0.exp()),
            WindowEvent::KeyboardInput(input) => {
                self.catch_up();
                self.key(input);
            }
            // The releases will go to another window.
            WindowEvent::KeyboardFocusLost(_) => {
                (self.held.space, self.held.pan) = (false, None);
                self.held.modifiers.clear();
                self.session.modifiers = default();
            }
            WindowEvent::FileDragAndDrop(FileDragAndDrop::DroppedFile { path_buf, .. }) => {
                self.session.request(Intent::Open(path_buf.clone()));
            }
            _ => {}
        }
    }

    fn is_on_canvas(&self) -> bool {
        let pointer = self.session.pointer;
        self.held.is_inside
            && !self.claims.everything
            && !self.session.storage.is_asking()
            && self.session.view.viewport.contains(pointer)
            && !self.claims.areas.iter().any(|area| area.contains(pointer))
    }

    fn move_to(&mut self, to: Vec2) {
        let mut from = std::mem::replace(&mut self.session.pointer, to);
        (self.held.is_inside, self.has_moved) = (true, true);
        // A drag that comes back to its start within one frame is still no click.
        if matches!(self.session.gesture, Gesture::Pressed { .. }) {
            self.catch_up();
        }
        if let Some((_, still_at)) = &mut self.held.pan {
            if still_at.is_some_and(|at| at.distance(to) <= DRAG_THRESHOLD) {
                return;
            }
            from = still_at.take().unwrap_or(from);
            self.session.camera_wish = Some(CameraMove::Pan { from, to });
        }
    }

    fn press(&mut self, button: MouseButton) {
        // egui will say only in the next frame whether this press gave a field the keyboard.
        self.panel_has_keys = !self.is_on_canvas();
        match button {
            _ if self.panel_has_keys => {}
            MouseButton::Left if !self.held.space => self.session.press(),
            MouseButton::Left | MouseButton::Middle | MouseButton::Right => {
                self.held.pan = Some((button, Some(self.session.pointer)));
            }
            _ => {}
        }
    }

    fn release(&mut self, button: MouseButton) {
        let pan = self.held.pan.take_if(|(panning, _)| *panning == button);
        match (button, pan) {
            (MouseButton::Right, Some((_, Some(_)))) => self.session.right_click(),
            (MouseButton::Left, _) if self.session.gesture != Gesture::Idle => {
                self.session.release()
            }
            _ => {}
        }
    }

    fn magnify(&mut self, factor: f32) {
        if self.is_on_canvas() && factor.is_normal() {
            let at = self.session.pointer;
            self.session.camera_wish = Some(CameraMove::Zoom { at, factor });
        }
    }

    fn key(&mut self, input: &KeyboardInput) {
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

        let command = Command::for_key(&name_of(input), modifiers.control, modifiers.shift);
        let Some(command) = command.filter(|_| !modifiers.alt) else {
            return;
        };
        let is_the_panels = self.claims.everything
            || self.session.storage.is_asking()
            || (self.panel_has_keys && !matches!(command, Command::Save | Command::SaveAs));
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

    fn look(&mut self) {
        self.session.view = self.cameras.view(self.zoom).unwrap_or_default();
        self.session.can_move_camera = self.cameras.can_move();
        if self.session.wants_framing && self.session.canvas.is_some() {
            self.session.wants_framing = false;
            self.session.frame(false);
        }
        self.grant_camera_wish();
        // The game's camera, or the shape, may have moved under a still pointer.
        self.has_moved = true;
    }

    fn grant_camera_wish(&mut self) {
        if let Some(wish) = self.session.camera_wish.take() {
            (self.cameras).make(wish, self.session.document().plane, self.zoom);
            self.session.view = self.cameras.view(self.zoom).unwrap_or_default();
        }
    }

    fn catch_up(&mut self) {
        if std::mem::take(&mut self.has_moved) {
            self.session.continue_gesture();
        }
    }

    fn finish(mut self) {
        self.catch_up();
        self.session.count_vertices_in_view();
        self.session.pointer_on_canvas = self.is_on_canvas();
        self.session.hover = match self.session.gesture {
            Gesture::Idle if self.session.pointer_on_canvas => self.session.pick(),
            Gesture::Pressed { hit, .. } => hit,
            _ => None,
        };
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

fn window_of(event: &WindowEvent) -> Option<Entity> {
    match event {
        WindowEvent::CursorMoved(event) => Some(event.window),
        WindowEvent::CursorLeft(event) => Some(event.window),
        WindowEvent::MouseButtonInput(event) => Some(event.window),
        WindowEvent::MouseWheel(event) => Some(event.window),
        WindowEvent::KeyboardInput(event) => Some(event.window),
        _ => None,
    }
}

/// Keeps Bevy from hearing that the window should close until unsaved changes are dealt with.
pub fn hold_close_request(
    mut editor: ResMut<LevelEditor>,
    mut requests: ResMut<Messages<WindowCloseRequested>>,
    mut cursor: Local<bevy::ecs::message::MessageCursor<WindowCloseRequested>>,
    window: Single<Entity, With<PrimaryWindow>>,
) {
    let window = *window;
    if std::mem::take(&mut editor.session.storage.may_close) {
        requests.write(WindowCloseRequested { window });
        cursor.clear(&requests);
        return;
    }
    let fresh: Vec<_> = cursor.read(&requests).cloned().collect();
    if fresh.iter().any(|request| request.window == window) && editor.has_unsaved_changes() {
        requests.clear();
        requests.write_batch(fresh.into_iter().filter(|request| request.window != window));
        editor.session.request(Intent::Close);
    }
    // In every frame, since the game may set it in every frame too.
    if editor.session.storage.is_closing() {
        editor.enabled = true;
    }
}

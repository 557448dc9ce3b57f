//! From the window's events to the session. They are read in the order they came, so that a slow
//! frame loses no click and muddles no modifier.

mod clipboard;
mod closing;
mod keyboard;

use bevy::input::keyboard::Key;
use bevy::input::mouse::{MouseScrollUnit, MouseWheel};
use bevy::prelude::*;
use bevy::window::{PrimaryWindow, WindowEvent};

use bevy_egui::{EguiInput, PrimaryEguiContext};

use clipboard::{SystemClipboard, mend_chords};
pub use closing::hold_close_request;

use super::LevelEditor;
use super::camera::Cameras;
use super::hand::Gesture;
use super::session::Session;
use super::storage::Purpose;
use super::tools::DRAG_THRESHOLD;
use super::view::CameraMove;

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
    /// Events from a click on, that wait a frame for the field being typed in to take its value.
    deferred: Vec<WindowEvent>,
}

type PanelInput<'w, 's> = Option<Single<'w, 's, &'static mut EguiInput, With<PrimaryEguiContext>>>;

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
    windows: Query<(), (With<Window>, Without<PrimaryWindow>)>,
    (claims, egui_input): (Res<PanelClaims>, PanelInput),
    mut held: Local<Held>,
    mut clipboard: SystemClipboard,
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
    let late = std::mem::take(&mut dispatch.held.deferred);
    let is_ours =
        |event: &&WindowEvent| window_of(event).is_none_or(|window| !windows.contains(window));
    for (nth, event) in late.iter().chain(events.read().filter(is_ours)).enumerate() {
        let ends_typing = claims.keyboard
            && matches!(event, WindowEvent::MouseButtonInput(input) if input.state.is_pressed())
            && dispatch.is_on_canvas();
        if (ends_typing && nth >= late.len()) || !dispatch.held.deferred.is_empty() {
            dispatch.held.deferred.push(event.clone());
            continue;
        }
        dispatch.handle(event);
        dispatch.grant_camera_wish();
        clipboard.serve(dispatch.session);
    }
    // A menu's commands are run after this system.
    clipboard.serve(dispatch.session);
    if let Some(mut egui_input) = egui_input {
        mend_chords(&mut egui_input.events, &dispatch.chords, &mut clipboard);
    }
    dispatch.finish();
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
                self.session.file_chosen(Purpose::Open, path_buf.clone());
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
        // And a brush must follow every bend of its track.
        if matches!(
            self.session.gesture,
            Gesture::Pressed { .. } | Gesture::Paint
        ) {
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

//! The whole plugin, headless, driven by a window's events.

mod building;
mod files;
mod game;
mod level_asset;
mod pointer;
mod safekeeping;

use std::time::{Duration, Instant};

use bevy::camera::RenderTargetInfo;
use bevy::input::ButtonState::{self, Pressed, Released};
use bevy::input::keyboard::{Key, KeyboardInput, NativeKeyCode};
use bevy::input::mouse::MouseButtonInput;
use bevy::prelude::*;
use bevy::window::{PrimaryWindow, WindowEvent};

use super::session::Session;
use super::view::corners;
use super::{EditorCamera, LevelEditor, LevelEditorPlugin};
use crate::outline::Outline;
use crate::plugin::TriangulatedPolygon;
use crate::plugin::testing::{headless_app, spawn};
use crate::triangulation::Triangulation;

/// A window of 800 by 600, which at first shows a unit to a pixel, so that the grid is 16.
struct Desk {
    app: App,
    window: Entity,
    camera: Entity,
}

fn square(half: f32) -> TriangulatedPolygon {
    TriangulatedPolygon::new(Outline::new(corners(Rect::new(-half, -half, half, half))))
}

impl Desk {
    fn new() -> Self {
        let mut app = headless_app();
        app.add_plugins(LevelEditorPlugin)
            .init_asset::<ColorMaterial>();
        let mut camera = Camera::default();
        camera.computed.target_info = Some(RenderTargetInfo {
            physical_size: uvec2(800, 600),
            scale_factor: 1.0,
        });
        let projection = Projection::from(OrthographicProjection::default_2d());
        let window = spawn(&mut app, (Window::default(), PrimaryWindow));
        let camera = spawn(&mut app, (camera, projection, EditorCamera));
        Self {
            app,
            window,
            camera,
        }
    }

    fn with_room() -> (Self, Entity) {
        let mut desk = Self::new();
        let room = desk.spawn(square(96.0));
        (desk, room)
    }

    fn spawn(&mut self, bundle: impl Bundle) -> Entity {
        let entity = spawn(&mut self.app, bundle);
        self.app.update();
        entity
    }

    fn editor(&mut self) -> &mut LevelEditor {
        self.app
            .world_mut()
            .resource_mut::<LevelEditor>()
            .into_inner()
    }

    fn session(&mut self) -> &mut Session {
        &mut self.editor().session
    }

    fn get<C: Component>(&self, entity: Entity) -> &C {
        self.app.world().get(entity).unwrap()
    }

    fn ring(&self, entity: Entity) -> Vec<[f32; 2]> {
        let ring = &self.get::<TriangulatedPolygon>(entity).outline.rings[0];
        ring.iter().map(Vec2::to_array).collect()
    }

    /// Of every polygon that is not disabled, smallest first.
    fn areas(&mut self) -> Vec<f32> {
        let world = self.app.world_mut();
        let mut areas = Vec::from_iter(
            world
                .query::<&Triangulation>()
                .iter(world)
                .map(Triangulation::area),
        );
        areas.sort_by(f32::total_cmp);
        areas
    }

    fn send(&mut self, event: impl Into<WindowEvent>) {
        self.app.world_mut().write_message(event.into());
        self.app.update();
    }

    fn point_at_screen(&mut self, position: Vec2) {
        let (window, delta) = (self.window, None);
        self.send(CursorMoved {
            window,
            position,
            delta,
        });
    }

    /// At a point of the level, under the first camera.
    fn point_at(&mut self, [x, y]: [f32; 2]) {
        self.point_at_screen(vec2(400.0 + x, 300.0 - y));
    }

    fn button(&mut self, button: MouseButton, state: ButtonState) {
        let window = self.window;
        self.send(MouseButtonInput {
            button,
            state,
            window,
        });
    }

    fn click_with(&mut self, button: MouseButton, place: [f32; 2]) {
        self.point_at(place);
        self.button(button, Pressed);
        self.button(button, Released);
    }

    fn click(&mut self, place: [f32; 2]) {
        self.click_with(MouseButton::Left, place);
    }

    /// Leaves the button down.
    fn pull(&mut self, from: [f32; 2], to: [f32; 2]) {
        self.point_at(from);
        self.button(MouseButton::Left, Pressed);
        self.point_at(Vec2::from(from).midpoint(to.into()).into());
        self.point_at(to);
    }

    fn drag(&mut self, from: [f32; 2], to: [f32; 2]) {
        self.pull(from, to);
        self.button(MouseButton::Left, Released);
    }

    fn key(&mut self, logical_key: Key, state: ButtonState) {
        let key_code = match logical_key {
            Key::Control => KeyCode::ControlLeft,
            Key::Shift => KeyCode::ShiftLeft,
            _ => KeyCode::Unidentified(NativeKeyCode::Unidentified),
        };
        let (window, text, repeat) = (self.window, None, false);
        self.send(KeyboardInput {
            key_code,
            logical_key,
            state,
            text,
            repeat,
            window,
        });
    }

    fn tap(&mut self, key: Key) {
        self.key(key.clone(), Pressed);
        self.key(key, Released);
    }

    fn letter(&mut self, letter: &str) {
        self.tap(Key::Character(letter.into()));
    }

    fn holding(&mut self, modifier: Key, act: impl FnOnce(&mut Self)) {
        self.key(modifier.clone(), Pressed);
        act(self);
        self.key(modifier, Released);
    }

    fn control(&mut self, letter: &str) {
        self.holding(Key::Control, |desk| desk.letter(letter));
    }

    /// Runs frames until the work on other threads is done.
    fn settle(&mut self) -> &Session {
        let start = Instant::now();
        self.app.update();
        let is_busy = |session: &Session| {
            session.path.is_busy()
                || session.walls.is_busy()
                || session.guards.progress().is_some()
                || session.storage.recovery.is_writing()
                || session
                    .storage
                    .preview
                    .as_ref()
                    .is_some_and(|preview| preview.is_busy())
        };
        while is_busy(self.session()) {
            assert!(
                start.elapsed() < Duration::from_secs(100),
                "a job never ended"
            );
            std::thread::yield_now();
            self.app.update();
        }
        self.session()
    }
}

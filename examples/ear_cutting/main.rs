//! The textbook algorithms, one step at a time.
//!
//! Space plays and pauses, the arrow keys step, and Home and End jump. Vertices can be dragged.

mod canvas;
mod lesson;
mod panel;
mod presets;

use bevy::prelude::*;
use bevy_egui::{EguiContexts, EguiPlugin, EguiPrimaryContextPass, egui};
use lesson::Lesson;

fn main() -> AppExit {
    App::new()
        .add_plugins((DefaultPlugins, EguiPlugin::default()))
        .init_resource::<Lesson>()
        .add_systems(Startup, |mut commands: Commands| {
            commands.spawn(Camera2d);
        })
        .add_systems(Update, |mut lesson: ResMut<Lesson>, time: Res<Time>| {
            lesson.play_for(time.delta_secs());
        })
        .add_systems(EguiPrimaryContextPass, show)
        .run()
}

fn show(mut contexts: EguiContexts, mut lesson: ResMut<Lesson>) -> Result {
    let context = contexts.ctx_mut()?;
    let screen = egui::UiBuilder::new()
        .layer_id(egui::LayerId::background())
        .max_rect(context.viewport_rect());
    let mut ui = egui::Ui::new(context.clone(), "screen".into(), screen);
    egui::Panel::left("controls")
        .resizable(false)
        .exact_size(290.0)
        .show(&mut ui, |ui| {
            egui::ScrollArea::vertical().show(ui, |ui| panel::show(ui, &mut lesson));
        });
    canvas::show(&mut ui, &mut lesson);
    Ok(())
}

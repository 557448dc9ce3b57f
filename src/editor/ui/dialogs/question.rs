//! A question with buttons.

use bevy_egui::egui::{self, Align, Key, Layout, Modifiers, Ui};

/// A modal dialog. Enter presses the first button and Esc the last.
pub fn ask(
    context: &egui::Context,
    title: &str,
    buttons: &[&'static str],
    content: impl FnOnce(&mut Ui),
) -> Option<&'static str> {
    let typing = egui::Id::new(("level editor typing in", title));
    let was_typing = context.data(|data| data.get_temp(typing)) == Some(true);
    let frame = egui::Frame::window(&context.global_style());
    let modal = egui::Modal::new(egui::Id::new(("level editor", title))).frame(frame);
    let shown = modal.show(context, |ui| {
        // The key that opened the dialog is still in the input of its first, unseen frame.
        let listens = !ui.is_sizing_pass() && !was_typing;
        let is_pressed =
            |ui: &Ui, key| listens && ui.input_mut(|i| i.consume_key(Modifiers::NONE, key));
        ui.set_width(440.0);
        ui.heading(title);
        ui.add_space(6.0);
        content(ui);
        ui.add_space(10.0);
        let mut answer = None;
        ui.allocate_ui_with_layout(
            egui::vec2(ui.min_rect().width().max(440.0), 26.0),
            Layout::right_to_left(Align::Center),
            |ui| {
                for &label in buttons.iter().rev() {
                    let button = egui::Button::new(label).selected(label == buttons[0]);
                    if ui.add_sized([88.0, 26.0], button).clicked() {
                        answer = Some(label);
                    }
                }
            },
        );
        (answer.or_else(|| {
            buttons
                .first()
                .copied()
                .filter(|_| is_pressed(ui, Key::Enter))
        }))
        .or_else(|| {
            buttons
                .last()
                .copied()
                .filter(|_| is_pressed(ui, Key::Escape))
        })
    });
    let is_typing = context.text_edit_focused();
    context.data_mut(|data| data.insert_temp(typing, is_typing));
    shown.inner
}

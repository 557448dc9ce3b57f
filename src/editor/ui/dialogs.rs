//! The questions about files, and the list of keys.

use bevy_egui::egui::{self, Align, Key, Layout, Modifiers, RichText, Ui};

use super::theme;
use crate::editor::session::Session;
use crate::editor::storage::{Alert, Dialog, FileChoice, Purpose};

const KEY_REFERENCE: [&[(&str, &str)]; 2] = [
    &[
        ("", "Tools"),
        ("V", "Select"),
        ("P, H", "Draw a polygon, a hole"),
        ("T, G", "Path, guards"),
        ("", "Drawing"),
        ("Click, drag", "A corner, a rectangle"),
        ("Enter", "Close the ring"),
        ("Backspace", "Take a corner back"),
        ("Esc", "Cancel"),
        ("", "View"),
        ("Right- or Space+drag", "Pan"),
        ("Wheel", "Zoom"),
        ("Home, F", "Frame all, the selection"),
        ("", "Files"),
        ("Ctrl+N, O, I", "New, open, import"),
        ("Ctrl+S, Ctrl+Shift+S", "Save, save as"),
    ],
    &[
        ("", "Editing"),
        ("Drag", "Move a vertex, edge, hole or polygon"),
        ("Shift, X, Y", "While dragging: lock to an axis"),
        ("Ctrl", "While dragging: do not snap"),
        ("Click an edge", "Insert a vertex"),
        ("Right-click", "Remove a vertex or guard"),
        ("Shift+click", "Add to the selection"),
        ("Shift+drag", "Select in a box"),
        ("Ctrl+A", "Select all"),
        ("Arrows", "Nudge; Shift for more, Ctrl for less"),
        ("Delete", "Remove the selection"),
        ("Ctrl+D", "Duplicate"),
        ("M, C", "Merge, carve"),
        ("PageUp, PageDown", "To the front, to the back"),
        ("Ctrl+Z", "Undo"),
        ("Ctrl+Shift+Z, Ctrl+Y", "Redo"),
    ],
];

pub fn show(context: &egui::Context, session: &mut Session) {
    keys(context, session);
    if let Some(Alert { title, lines }) = session.storage.alert.clone() {
        let answer = ask(context, title, &["OK"], |ui| {
            egui::ScrollArea::vertical()
                .max_height(300.0)
                .show(ui, |ui| {
                    lines.iter().for_each(|line| _ = ui.label(line));
                });
        });
        session.storage.alert.take_if(|_| answer.is_some());
        return;
    }
    let name = session.storage.file_name();
    let answer = match &mut session.storage.dialog {
        None => return,
        Some(Dialog::Unsaved) => ask(
            context,
            "Save the changes?",
            &["Save", "Discard", "Cancel"],
            |ui| {
                ui.label(format!("{name} has changes that are not saved."));
            },
        ),
        Some(Dialog::Overwrite(path)) => {
            ask(context, "Replace the file?", &["Replace", "Cancel"], |ui| {
                ui.label(format!("{} already exists.", path.display()));
            })
        }
        Some(Dialog::Choose(purpose, choice)) => {
            let (title, verb) = match purpose {
                Purpose::Open => ("Open a level, a map or a drawing", "Open"),
                Purpose::Import => ("Import into this level", "Import"),
                Purpose::Save => ("Save the level as", "Save"),
            };
            let mut is_chosen = false;
            let answer = ask(context, title, &[verb, "Cancel"], |ui| {
                is_chosen = browse(ui, choice)
            });
            answer.or(is_chosen.then_some(verb))
        }
    };
    match (answer, &session.storage.dialog) {
        (None, _) => {}
        (Some("Cancel"), Some(Dialog::Overwrite(_))) => session.storage.choose_file(Purpose::Save),
        (Some("Cancel"), _) => session.storage.dismiss(),
        (Some("Discard"), _) => session.go_ahead(),
        (_, Some(Dialog::Unsaved)) => session.save(),
        (_, Some(Dialog::Overwrite(path))) => session.save_to(path.clone()),
        _ => session.confirm_choice(),
    }
}

/// A modal dialog. Enter presses the first button and Esc the last.
fn ask(
    context: &egui::Context,
    title: &str,
    buttons: &[&'static str],
    content: impl FnOnce(&mut Ui),
) -> Option<&'static str> {
    let frame = egui::Frame::window(&context.global_style());
    let modal = egui::Modal::new(egui::Id::new(("level editor", title))).frame(frame);
    let shown = modal.show(context, |ui| {
        // The key that opened the dialog is still in the input of its first, unseen frame.
        let listens = !ui.is_sizing_pass();
        let is_pressed =
            |ui: &Ui, key| listens && ui.input_mut(|i| i.consume_key(Modifiers::NONE, key));
        ui.set_width(440.0);
        ui.heading(title);
        ui.add_space(6.0);
        content(ui);
        ui.add_space(10.0);
        let mut answer = None;
        ui.allocate_ui_with_layout(
            egui::vec2(440.0, 26.0),
            Layout::right_to_left(Align::Center),
            |ui| {
                for &label in buttons.iter().rev() {
                    let button = egui::Button::new(label).selected(label == buttons[0]);
                    if ui.add_sized([80.0, 26.0], button).clicked() {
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
    shown.inner
}

/// Returns whether a file was double-clicked.
fn browse(ui: &mut Ui, choice: &mut FileChoice) -> bool {
    let mut next_folder = None;
    let mut is_chosen = false;
    ui.horizontal(|ui| {
        let parent = choice.folder.parent();
        if ui
            .add_enabled(parent.is_some(), egui::Button::new("Up"))
            .clicked()
        {
            next_folder = parent.map(Into::into);
        }
        ui.add(egui::Label::new(RichText::new(choice.folder.to_string_lossy()).weak()).truncate());
    });
    let well = egui::Frame::new()
        .fill(theme::WELL)
        .corner_radius(4)
        .inner_margin(4);
    well.show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        ui.set_height(220.0);
        ui.set_width(ui.available_width());
        let entries = match &choice.entries {
            Ok(entries) => entries,
            Err(why) => {
                ui.colored_label(theme::WARNING_TEXT, why);
                return;
            }
        };
        let list = egui::ScrollArea::vertical()
            .id_salt(&choice.folder)
            .auto_shrink(false);
        list.show_rows(ui, 22.0, entries.len(), |ui, rows| {
            for (name, is_folder) in &entries[rows] {
                let text = if *is_folder {
                    format!("🗀 {name}")
                } else {
                    name.clone()
                };
                let button =
                    egui::Button::selectable(*name == choice.name, (text, egui::Atom::grow()));
                let response = ui.add_sized([ui.available_width(), 22.0], button.truncate());
                match (response.clicked(), is_folder) {
                    // The second click of a double one would land in the folder just entered.
                    (true, true) if response.double_clicked() => {}
                    (true, true) => next_folder = Some(choice.folder.join(name)),
                    (true, false) => {
                        is_chosen = response.double_clicked() && choice.name == *name;
                        (choice.name, choice.is_fresh) = (name.clone(), true);
                    }
                    (false, _) => {}
                }
            }
        });
    });
    name_field(ui, choice);
    if let Some(folder) = next_folder {
        *choice = FileChoice::new(&folder, choice.name.clone());
    }
    is_chosen
}

fn name_field(ui: &mut Ui, choice: &mut FileChoice) {
    let id = ui.id().with("name");
    if choice.is_fresh && !ui.is_sizing_pass() {
        choice.is_fresh = false;
        ui.memory_mut(|memory| memory.request_focus(id));
        let ends = [0, choice.name.chars().count()].map(egui::text::CCursor::new);
        let mut state = egui::text_edit::TextEditState::default();
        (state.cursor).set_char_range(Some(egui::text::CCursorRange::two(ends[0], ends[1])));
        state.store(ui.ctx(), id);
    }
    let field = egui::TextEdit::singleline(&mut choice.name)
        .id(id)
        .margin(5);
    ui.add(
        field
            .hint_text("A file's name, or its whole path")
            .desired_width(f32::INFINITY),
    );
}

fn keys(context: &egui::Context, session: &mut Session) {
    let middle = session.canvas().center();
    egui::Window::new("Keys")
        .id(egui::Id::new("level editor keys"))
        .open(&mut session.shows_keys)
        .collapsible(false)
        .auto_sized()
        .order(egui::Order::Foreground)
        .pivot(egui::Align2::CENTER_CENTER)
        .default_pos([middle.x, middle.y])
        .show(context, |ui| {
            ui.horizontal_top(|ui| {
                for (column, lines) in KEY_REFERENCE.into_iter().enumerate() {
                    egui::Grid::new(column).spacing([14.0, 2.0]).show(ui, |ui| {
                        for &(keys, meaning) in lines {
                            if keys.is_empty() {
                                ui.colored_label(theme::SELECTED, meaning);
                            } else {
                                ui.strong(keys);
                                ui.weak(meaning);
                            }
                            ui.end_row();
                        }
                    });
                    ui.add_space(16.0);
                }
            });
        });
}

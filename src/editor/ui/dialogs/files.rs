//! Choosing a file, with `egui-file-dialog`.

use std::path::Path;

use bevy_egui::egui;
use egui_file_dialog::{DialogState, FileDialog, Filter};

use crate::editor::actions::Command;
use crate::editor::session::Session;
use crate::editor::storage::{Dialog, Purpose};
use crate::files::LevelFormat;

/// The dialog, while one is open.
#[derive(Default)]
pub struct FileChooser(Option<(Purpose, FileDialog)>);

impl FileChooser {
    pub fn show(&mut self, context: &egui::Context, session: &mut Session) {
        let Some(Dialog::Choose(purpose)) = session.storage.dialog else {
            self.0 = None;
            return;
        };
        let Some((_, dialog)) = self.0.as_mut().filter(|(open, _)| *open == purpose) else {
            // It shows from the next frame on, so that it misses the key that opened it.
            self.0 = Some((purpose, open(context, session, purpose)));
            return context.request_repaint();
        };
        // The crate reads folders on another thread, and does not ask for a frame when it is done.
        context.request_repaint_after_secs(0.1);
        match dialog.update(context).state().clone() {
            DialogState::Open => return,
            DialogState::Picked(path) => session.file_chosen(purpose, path),
            _ => session.storage.dismiss(),
        }
        self.0 = None;
    }
}

fn open(context: &egui::Context, session: &Session, purpose: Purpose) -> FileDialog {
    let storage = &session.storage;
    let size =
        egui::vec2(680.0, 380.0).min(context.content_rect().size() - egui::vec2(60.0, 120.0));
    let mut dialog = FileDialog::new()
        .id("level editor files")
        .title(Command::Choose(purpose).label().trim_end_matches('…'))
        .anchor(egui::Align2::CENTER_CENTER, [0.0, 0.0])
        .default_size(size)
        .default_file_name(&storage.name_for(purpose))
        .allow_path_edit_to_save_file_without_extension(true);
    let latest = storage
        .path()
        .or(storage.recent.first().map(|path| path.as_path()));
    if let Some(folder) = latest.and_then(Path::parent) {
        dialog = dialog.initial_directory(folder.to_owned());
    }
    let mut folders = Vec::from_iter(storage.recent.iter().filter_map(|path| path.parent()));
    folders.sort();
    folders.dedup();
    if !folders.is_empty() {
        dialog = dialog.add_quick_access("Recent", |list| {
            (folders.iter())
                .for_each(|folder| list.add_path(&crate::editor::storage::name_of(folder), folder));
        });
    }
    if purpose.ending().is_some() {
        dialog.save_file();
        return dialog;
    }
    let kind = if purpose == Purpose::Reference {
        "PNG pictures"
    } else {
        "Levels, maps and drawings"
    };
    let fits = move |path: &Path| {
        LevelFormat::from_path(path)
            .is_some_and(|format| purpose != Purpose::Reference || format == LevelFormat::Png)
    };
    dialog = dialog
        .add_file_filter(kind, Filter::new(fits))
        .default_file_filter(kind);
    dialog.pick_file();
    dialog
}

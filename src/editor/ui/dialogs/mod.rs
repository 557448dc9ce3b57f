//! The questions about files, and the list of keys.

#[cfg_attr(
    all(target_family = "wasm", target_os = "unknown"),
    path = "browser_files.rs"
)]
mod files;
mod import;
mod keys;
mod question;

use bevy_egui::egui;
pub use files::FileChooser;
use question::ask;

use super::widgets::count;
use crate::editor::session::Session;
use crate::editor::storage::host::SystemTime;
use crate::editor::storage::{Alert, Dialog, Intent, Purpose, name_of};

pub fn show(context: &egui::Context, session: &mut Session, chooser: &mut FileChooser) {
    keys::show(context, session);
    if let Some(Alert { title, cause }) = session.storage.alert.clone() {
        let answer = ask(context, title, &["OK"], |ui| _ = ui.label(cause));
        session.storage.alert.take_if(|_| answer.is_some());
        return;
    }
    chooser.show(context, session);
    match session.storage.dialog.clone() {
        None | Some(Dialog::Choose(_)) => {}
        Some(Dialog::Unsaved) => unsaved(context, session),
        Some(Dialog::Changed { is_saving }) => changed(context, session, is_saving),
        Some(Dialog::Recover) => recover(context, session),
        Some(Dialog::Import) => import::show(context, session),
        Some(Dialog::Overwrite(purpose, path)) => {
            let words = format!("{} already exists.", path.display());
            match ask(context, "Replace the file?", &["Replace", "Cancel"], |ui| {
                _ = ui.label(words)
            }) {
                Some("Replace") => session.write_to(purpose, path),
                Some(_) => session.choose_file(purpose),
                None => {}
            }
        }
    }
}

fn unsaved(context: &egui::Context, session: &mut Session) {
    let answer = ask(
        context,
        "Save the changes?",
        &["Save", "Discard", "Cancel"],
        |ui| {
            ui.label(format!(
                "{} has changes that are not saved.",
                session.storage.file_name()
            ));
            if session.has_suggestions() {
                ui.weak("Saving keeps the guards and patrols that were planned.");
            }
            if session.has_sketch_to_keep() {
                ui.weak("Saving finishes what you were drawing.");
            }
        },
    );
    match answer {
        Some("Save") => session.save(),
        Some("Discard") => session.go_ahead(),
        Some(_) => session.storage.dismiss(),
        None => {}
    }
}

/// Enter and Esc both choose what loses nothing.
fn changed(context: &egui::Context, session: &mut Session, is_saving: bool) {
    let buttons: &[_] = match is_saving {
        true => &["Save as…", "Overwrite", "Load theirs", "Cancel"],
        false => &["Save as…", "Load theirs", "Keep mine"],
    };
    let answer = ask(context, "The file has changed on disk", buttons, |ui| {
        let name = session.storage.file_name();
        ui.label(format!(
            "Another program has written {name} since it was opened or saved here."
        ));
        ui.weak("If you load theirs, Undo brings yours back.");
    });
    match (answer, session.storage.path()) {
        (Some("Save as…"), _) => session.choose_file(Purpose::Save),
        (Some("Overwrite"), Some(path)) => session.save_to(path.to_owned()),
        (Some("Load theirs"), _) => session.reload(),
        (Some(_), _) => session.storage.dismiss(),
        (None, _) => {}
    }
}

fn recover(context: &egui::Context, session: &mut Session) {
    let Some(slot) = &session.storage.recovery.found else {
        return session.storage.dismiss();
    };
    let name =
        (slot.origin.as_ref()).map_or("an untitled level".into(), |origin| name_of(&origin.path));
    let minutes = SystemTime::now()
        .duration_since(slot.written)
        .unwrap_or_default()
        .as_secs() as usize
        / 60;
    let age = match minutes {
        0 => "a moment".to_owned(),
        1..120 => count(minutes, "minute", "minutes"),
        120..2880 => count(minutes / 60, "hour", "hours"),
        _ => count(minutes / 1440, "day", "days"),
    };
    let answer = ask(
        context,
        "Recover unsaved work?",
        &["Recover", "Discard", "Later"],
        |ui| {
            ui.label(format!(
                "The editor ended without saving {name}. It kept a copy, last changed {age} ago."
            ));
        },
    );
    match answer {
        Some("Recover") => session.request(Intent::Recover),
        Some("Discard") => session.discard_recovery(),
        Some(_) => session.storage.dismiss(),
        None => {}
    }
}

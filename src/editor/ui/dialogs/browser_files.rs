//! Choosing a file in a browser, which has dialogs of its own.

use bevy_egui::egui;

use crate::editor::session::Session;
use crate::editor::storage::{Dialog, host};

#[derive(Default)]
pub struct FileChooser {}

impl FileChooser {
    pub fn show(&mut self, _: &egui::Context, session: &mut Session) {
        match session.storage.dialog {
            // The browser asks where a download goes, if its user wants that.
            Some(Dialog::Choose(purpose)) if purpose.ending().is_some() => {
                session.file_chosen(purpose, session.storage.name_for(purpose).into());
            }
            // Nothing waits for the answer, as a browser may refuse the dialog without a word.
            Some(Dialog::Choose(purpose)) => {
                session.storage.dismiss();
                _ = (session.storage).report("Cannot choose a file", host::pick_files(purpose));
            }
            Some(_) => {}
            None => {
                if let Some((purpose, picked)) = host::take_picked()
                    && let Ok(path) = session.storage.report("Cannot open the file", picked)
                {
                    session.file_chosen(purpose, path);
                }
            }
        }
    }
}

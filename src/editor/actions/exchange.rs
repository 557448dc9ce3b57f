//! Imports, exports and the reference picture.

use std::path::Path;

use crate::Mask;
use crate::editor::session::{Notice, Session};
use crate::editor::storage::{Home, Intent, Pixels, Purpose, Remarks, host, trace_reference};
use crate::files::editing::Reference;
use crate::files::{Level, Picture, Role};

/// The share of the view that a new reference picture fills.
const REFERENCE_SHARE: f32 = 0.8;

impl Session {
    /// Opens or adds the previewed file, as it is shown.
    pub fn confirm_import(&mut self) {
        let Some(preview) = self.storage.preview.take() else {
            return;
        };
        self.storage.dialog = None;
        if !preview.adds {
            return self.request(Intent::Open(preview.path, preview.options));
        }
        let loaded = host::load(&preview.path, &preview.options);
        if let Ok(loaded) = self.storage.report("Cannot import the file", loaded) {
            self.storage.remarks = Remarks::of(&loaded);
            self.try_step("Import", |level, _| Ok(level.add_level(loaded.level)));
            self.wants_framing = true;
        }
    }

    pub(super) fn export(&mut self, purpose: Purpose, path: &Path) {
        self.storage.dialog = None;
        let mut document = self.document().clone();
        self.guards
            .watch()
            .inspect(|watch| watch.keep_in(&mut document));
        let level = document.to_level();
        let text = match (&self.storage.home, purpose) {
            (Home::Import(source, _), _) if source.is_at(path) => {
                Err("The level was imported from that file. Choose another name.".to_owned())
            }
            (_, Purpose::Picture) => Picture::plan_of(&level)
                .map(|picture| picture.to_string())
                .map_err(|why| why.to_string()),
            _ => level
                .shown_part()
                .mesh_text_for(path)
                .map_err(|why| why.to_string()),
        };
        let result = text.and_then(|text| host::write(path, &text).map_err(|why| why.to_string()));
        if self.storage.report("Cannot export", result).is_ok() {
            self.notice = Some(Notice::Done(format!("Exported {}", path.display())));
        }
    }

    /// Lays a picture in the middle of the view.
    pub fn set_reference(&mut self, path: &Path) {
        self.storage.dismiss();
        let Ok(pixels) = self
            .storage
            .report("Cannot use the picture", Pixels::read(path))
        else {
            return;
        };
        let (size, canvas) = (pixels.full_size.as_vec2(), self.canvas());
        let fit = (canvas.size() / size).min_element() * REFERENCE_SHARE * self.scale() as f32;
        let middle = self
            .level_lens()
            .unproject(canvas.center())
            .unwrap_or_default();
        let file = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        let reference = Reference {
            file: file.to_string_lossy().into_owned(),
            center: self.in_whole_cells(middle).as_vec2(),
            // A power of two, so that the pixels of a tile map meet the grid.
            width: size.x
                * if fit.is_normal() {
                    fit.log2().floor().exp2()
                } else {
                    1.0
                },
            opacity: 0.5,
        };
        self.journal.step("Set the reference picture", |level, _| {
            level.extras_mut().editor.reference = Some(reference);
        });
    }

    /// Turns the pixels that `mask` picks into shapes.
    pub fn trace(&mut self, mask: Mask, role: Role) {
        let Some(reference) = &self.document().extras.editor.reference else {
            return;
        };
        let traced = trace_reference(reference, mask);
        let Ok(outline) = self.storage.report("Cannot trace the picture", traced) else {
            return;
        };
        if outline.point_count() == 0 {
            self.notice = Some(Notice::Refused("The picture has no such pixels".into()));
            return;
        }
        let mut level = Level::from(outline);
        let polygon = &mut level.polygons[0];
        (polygon.name, polygon.role) = ("Traced".into(), role);
        if role == Role::Obstacle {
            polygon.blocks = crate::live::Blocks::Both;
        }
        self.try_step("Trace the picture", |document, _| {
            Ok(document.add_level(level))
        });
    }
}

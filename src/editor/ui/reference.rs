//! Shows the reference picture, and its settings.

use bevy::prelude::*;
use bevy_egui::egui::{self, Color32, TextureHandle, Ui};

use super::number::{ANY, POSITIVE, number};
use super::pen::{Pen, to_egui};
use super::widgets::row;
use crate::Mask;
use crate::editor::session::{Notice, Session};
use crate::editor::storage::{Pixels, name_of};
use crate::files::Role;
use crate::files::editing::Reference;

/// A picture is drawn as this many tiles a side, so that it follows a camera's perspective.
const TILES: u32 = 8;

/// The picture's file, and its texture if that could be read.
#[derive(Default)]
pub struct ReferenceTexture(Option<(String, Option<TextureHandle>)>);

impl ReferenceTexture {
    pub fn keep_up(&mut self, context: &egui::Context, session: &mut Session) {
        let file =
            (session.document().extras.editor.reference.as_ref()).map(|reference| &reference.file);
        if file == self.0.as_ref().map(|(file, _)| file) {
            return;
        }
        self.0 = file.cloned().map(|file| {
            let pixels = Pixels::read(file.as_ref())
                .map_err(|why| session.notice = Some(Notice::Refused(why)));
            let texture = pixels.ok().map(|Pixels { size, rgba, .. }| {
                let image = egui::ColorImage::from_rgba_unmultiplied(
                    [size.x as usize, size.y as usize],
                    &rgba,
                );
                context.load_texture(
                    "level editor reference",
                    image,
                    egui::TextureOptions::LINEAR,
                )
            });
            (file, texture)
        });
    }

    pub fn paint(&self, pen: &Pen, reference: &Reference) -> Option<()> {
        let texture = self.0.as_ref()?.1.as_ref()?;
        let size = reference.width * vec2(1.0, -1.0 / texture.aspect_ratio());
        let color = super::theme::veil(Color32::WHITE, reference.opacity.clamp(0.0, 1.0));
        let mut mesh = egui::Mesh::with_texture(texture.id());
        for (row, column) in
            (0..=TILES).flat_map(|row| (0..=TILES).map(move |column| (row, column)))
        {
            let uv = uvec2(column, row).as_vec2() / TILES as f32;
            let place = pen
                .lens
                .project((reference.center + (uv - 0.5) * size).as_dvec2())?;
            let (pos, uv, here) = (to_egui(place), to_egui(uv), mesh.vertices.len() as u32);
            mesh.vertices.push(egui::epaint::Vertex { pos, uv, color });
            if row > 0 && column > 0 {
                let above = here - TILES - 1;
                mesh.indices
                    .extend([here, here - 1, above, above, here - 1, above - 1]);
            }
        }
        pen.painter.add(mesh);
        Some(())
    }
}

pub fn panel(ui: &mut Ui, session: &mut Session) {
    let Some(old) = session.document().extras.editor.reference.clone() else {
        return;
    };
    let (mut new, scale, mut is_removed) = (old.clone(), session.scale(), false);
    ui.add(egui::Label::new(name_of(old.file.as_ref())).truncate())
        .on_hover_text(&old.file);
    row(ui, "Centre", |ui| {
        number(ui, "x  ", &mut new.center.x, scale, ANY)
            | number(ui, "y  ", &mut new.center.y, scale, ANY)
    });
    row(ui, "Width", |ui| {
        number(ui, "", &mut new.width, scale, POSITIVE)
    });
    row(ui, "Opacity", |ui| {
        ui.add(egui::Slider::new(&mut new.opacity, 0.0..=1.0).show_value(false))
    });
    ui.horizontal(|ui| {
        ui.menu_button("Turn into outlines…", |ui| {
            for (words, mask, role) in [
                ("Light parts become floor", Mask::Light, Role::Floor),
                ("Dark parts become floor", Mask::Dark, Role::Floor),
                ("Opaque parts become floor", Mask::Alpha, Role::Floor),
                ("Dark parts become walls", Mask::Dark, Role::Obstacle),
                ("Light parts become walls", Mask::Light, Role::Obstacle),
            ] {
                if ui.button(words).clicked() {
                    session.trace(mask, role);
                }
            }
        });
        is_removed = ui.button("Remove").clicked();
    });
    if new != old || is_removed {
        (session.journal).edit("Change the reference picture", |level, _| {
            level.extras_mut().editor.reference = (!is_removed).then_some(new);
        });
    }
}

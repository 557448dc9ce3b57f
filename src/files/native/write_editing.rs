//! Writes what a level keeps for the editor.

use bevy_math::Vec2;

use super::editing::{Corner, Drawing, EditorNotes, NewGuards, Tags};
use super::write::Writer;

impl Writer {
    pub(super) fn editor_notes(&mut self, notes: &EditorNotes) {
        if *notes == EditorNotes::default() {
            return;
        }
        self.block("editor: ", ['(', ')'], |out| {
            let radius = Some(notes.agent_radius).filter(|&radius| radius != 0.0);
            out.number_field("agent_radius", radius);
            out.new_guards(&notes.new_guards);
            if let Some(reference) = &notes.reference {
                out.block("reference: ", ['(', ')'], |out| {
                    out.text_field("file", &reference.file);
                    out.pair("center: ", reference.center);
                    out.number_field("width", Some(reference.width));
                    out.number_field("opacity", Some(reference.opacity));
                });
            }
            if !notes.tags.is_empty() {
                out.block("tags: ", ['{', '}'], |out| {
                    for (mark, tags) in &notes.tags {
                        out.tags(&format!("{mark:?}: "), tags);
                    }
                });
            }
        });
    }

    fn new_guards(&mut self, guards: &NewGuards) {
        if *guards != NewGuards::default() {
            self.block("new_guards: ", ['(', ')'], |out| {
                out.number_field("range", guards.range);
                out.number_field("cone_degrees", guards.cone_degrees);
                out.number_field("share", guards.share);
                out.line(format_args!("stand: {:?},", guards.stand));
            });
        }
    }

    pub(super) fn tags(&mut self, label: &str, tags: &Tags) {
        if *tags != Tags::default() {
            self.block(label, ['(', ')'], |out| {
                out.flag("hidden", tags.hidden);
                out.flag("locked", tags.locked);
                out.text_field("group", &tags.group);
            });
        }
    }

    pub(super) fn drawing(&mut self, drawing: &Drawing) {
        self.block("drawing: ", ['(', ')'], |out| {
            out.number_field("width", drawing.width);
            out.list("rings: ", &drawing.rings, |out, ring| {
                out.list("", ring, Self::corner);
            });
        });
    }

    fn corner(&mut self, corner: &Corner) {
        let pair = |Vec2 { x, y }| format!("({x:?}, {y:?})");
        let mut fields = format!("at: {}", pair(corner.at));
        if corner.radius != 0.0 {
            fields += &format!(", radius: {:?}", corner.radius);
        }
        if let Some([first, second]) = corner.bend {
            fields += &format!(", bend: ({}, {})", pair(first), pair(second));
        }
        self.line(format_args!("({fields}),"));
    }
}

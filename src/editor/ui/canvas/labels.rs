//! Words beside points of the level, placed so that they cover neither each other nor what they name.

use bevy_egui::egui::{self, Color32, Pos2, Rect, Stroke, Vec2, vec2};

use crate::editor::ui::theme;

const MOST_LABELS: usize = 80;

pub struct Label {
    pub place: Pos2,
    pub text: String,
    /// The radius of the mark that it names.
    pub gap: f32,
    pub background: Color32,
}

/// The first have the first choice of places. One that finds no room is left out.
pub fn paint(painter: &egui::Painter, labels: &[Label]) {
    let labels = &labels[..labels.len().min(MOST_LABELS)];
    let mark = |label: &Label| Rect::from_center_size(label.place, Vec2::splat(2.0 * label.gap));
    let mut taken = Vec::from_iter(labels.iter().map(mark));
    for label in labels.iter().filter(|label| !label.text.is_empty()) {
        let galley = painter.layout(
            label.text.clone(),
            egui::FontId::proportional(12.0),
            Color32::WHITE,
            240.0,
        );
        let size = galley.size() + vec2(10.0, 4.0);
        let Some(frame) = free_place(label, size, painter.clip_rect(), &taken) else {
            continue;
        };
        taken.push(frame);
        let foot = frame.clamp(label.place);
        if foot.distance(label.place) > label.gap + 12.0 {
            let start = label.place + (foot - label.place).normalized() * label.gap;
            painter.line_segment([start, foot], Stroke::new(1.5, label.background));
        }
        painter.rect_filled(frame, 4, label.background);
        painter.galley(frame.center() - galley.size() / 2.0, galley, theme::TEXT);
    }
}

fn free_place(label: &Label, size: Vec2, room: Rect, taken: &[Rect]) -> Option<Rect> {
    const SIDES: [[f32; 2]; 8] = [
        [1., 0.],
        [-1., 0.],
        [0., -1.],
        [0., 1.],
        [1., -1.],
        [1., 1.],
        [-1., -1.],
        [-1., 1.],
    ];
    let mut frames = [3.0, 26.0, 52.0].into_iter().flat_map(|further| {
        let reach = size / 2.0 + Vec2::splat(label.gap + further);
        SIDES.map(|side| Rect::from_center_size(label.place + Vec2::from(side) * reach, size))
    });
    frames.find(|frame| {
        room.contains_rect(*frame) && !taken.iter().any(|other| other.intersects(*frame))
    })
}

#[test]
fn labels_of_one_place_keep_clear_of_it_and_of_each_other() {
    let place = egui::pos2(380.0, 150.0);
    let label = Label {
        place,
        text: String::new(),
        gap: 12.0,
        background: Color32::RED,
    };
    let room = Rect::from_min_size(Pos2::ZERO, vec2(400.0, 300.0));
    let mut taken = vec![Rect::from_center_size(place, Vec2::splat(24.0))];
    for _ in 0..3 {
        let frame = free_place(&label, vec2(90.0, 18.0), room, &taken).unwrap();
        assert!(room.contains_rect(frame) && taken.iter().all(|other| !other.intersects(frame)));
        taken.push(frame);
    }
}

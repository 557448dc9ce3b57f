//! The choices, the transport buttons and the key to the colours.

use bevy_egui::egui::{self, Key, RichText, Ui};
use bevy_triangulation::classic::Algorithm;

use crate::canvas::LEGEND;
use crate::lesson::Lesson;
use crate::presets::PRESETS;

pub fn show(ui: &mut Ui, lesson: &mut Lesson) {
    ui.add_space(8.0);
    choices(ui, lesson);
    ui.separator();
    transport(ui, lesson);
    ui.separator();
    for (color, meaning) in LEGEND {
        ui.horizontal(|ui| {
            let (swatch, _) = ui.allocate_exact_size(egui::Vec2::splat(12.0), egui::Sense::hover());
            ui.painter().rect_filled(swatch, 3.0, color);
            ui.label(meaning);
        });
    }
    ui.separator();
    ui.label("Space plays and pauses, and the arrow keys step. Drag a vertex to change the shape.");
}

fn choices(ui: &mut Ui, lesson: &mut Lesson) {
    let mut changed = false;
    ui.heading("Algorithm");
    for &algorithm in Algorithm::ALL {
        changed |= (ui.radio_value(&mut lesson.algorithm, algorithm, algorithm.name())).changed();
    }
    ui.allocate_ui(egui::vec2(ui.available_width(), 48.0), |ui| {
        ui.set_min_height(48.0);
        ui.label(RichText::new(summary(lesson.algorithm)).italics());
    });

    ui.heading("Shape");
    ui.horizontal_wrapped(|ui| {
        for (index, preset) in PRESETS.iter().enumerate() {
            if (ui.selectable_value(&mut lesson.preset, index, preset.name)).clicked() {
                lesson.points = (preset.points)();
                changed = true;
            }
        }
    });
    if changed {
        lesson.taken = 0;
        lesson.record();
    }
}

fn transport(ui: &mut Ui, lesson: &mut Lesson) {
    ui.heading("Steps");
    ui.horizontal(|ui| {
        // `None` plays or pauses.
        let buttons = [
            ("Start", Key::Home, Some(isize::MIN)),
            ("Back", Key::ArrowLeft, Some(-1)),
            (
                if lesson.playing { "Pause" } else { "Play" },
                Key::Space,
                None,
            ),
            ("Next", Key::ArrowRight, Some(1)),
            ("End", Key::End, Some(isize::MAX)),
        ];
        let is_typing = ui.memory(|memory| memory.focused().is_some());
        for (text, key, steps) in buttons {
            let clicked = ui
                .add_sized([48.0, 24.0], egui::Button::new(text))
                .clicked();
            let presses = if is_typing {
                0
            } else {
                ui.input(|input| input.num_presses(key))
            };
            for _ in 0..presses + usize::from(clicked) {
                match steps {
                    Some(steps) => lesson.step_by(steps),
                    None => lesson.play_or_pause(),
                }
            }
        }
    });
    let total = lesson.steps.len();
    let position = egui::Slider::new(&mut lesson.taken, 0..=total).text(format!("of {total}"));
    lesson.playing &= !ui.add(position).dragged();
    let speed = egui::Slider::new(&mut lesson.steps_per_second, 0.5..=60.0);
    ui.add(speed.logarithmic(true).max_decimals(1).text("a second"));
}

fn summary(algorithm: Algorithm) -> &'static str {
    match algorithm {
        Algorithm::GrahamScan => {
            "Scans once around, and backs up after each ear. Only the k reflex vertices can block \
             an ear. O(kn)."
        }
        Algorithm::PruneAndSearch => {
            "From a vertex that is no ear, finds a diagonal and searches on in at most half of the \
             polygon. O(n) an ear."
        }
        Algorithm::EarTips => {
            "Tests every vertex once. After a cut, only its two neighbours are tested again. O(n²)."
        }
        Algorithm::DiagonalSplit => {
            "Finds a diagonal at the leftmost vertex, and treats both sides alike. O(n²)."
        }
        Algorithm::ConvexFan => "Joins one vertex of a convex polygon to all the others. O(n).",
        Algorithm::MonotoneMountain => {
            "Off a mountain's base, every convex vertex is an ear, so no search is needed. O(n)."
        }
        Algorithm::Monotone => {
            "Walks a rubber band from left to right, held on the top and bottom walls. O(n)."
        }
        _ => "",
    }
}

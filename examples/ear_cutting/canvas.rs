//! Draws the polygon as the algorithm has left it.

use bevy::math::Vec2;
use bevy_egui::egui::emath::RectTransform;
use bevy_egui::egui::{self, Align2, Color32, FontId, Painter, Pos2, Rect, Sense, Shape, Ui, pos2};
use bevy_triangulation::Outline;
use bevy_triangulation::classic::{Step, left};

use crate::lesson::{Lesson, Progress};
use crate::presets::FIELD;

const BACKGROUND: Color32 = Color32::from_rgb(15, 20, 30);
const WALL: Color32 = Color32::from_rgb(226, 232, 240);
const UNCUT: Color32 = Color32::from_rgb(44, 56, 78);
const CUT: Color32 = Color32::from_rgb(20, 84, 84);
const SEARCH: Color32 = Color32::from_rgb(88, 66, 150);
const TESTED: Color32 = Color32::from_rgb(96, 165, 250);
const EAR: Color32 = Color32::from_rgb(74, 222, 128);
const BLOCKED: Color32 = Color32::from_rgb(248, 95, 95);
const REFLEX: Color32 = Color32::from_rgb(240, 150, 250);
const DUAL: Color32 = Color32::from_rgb(251, 191, 36);

pub const LEGEND: [(Color32, &str); 7] = [
    (TESTED, "The corner under test"),
    (BLOCKED, "No ear, and the vertex to blame"),
    (EAR, "The ear just cut, or the diagonal found"),
    (CUT, "Triangles cut so far"),
    (DUAL, "Their dual tree"),
    (REFLEX, "Reflex or straight in what is left"),
    (SEARCH, "Where the search goes on"),
];

const VERTEX_RADIUS: f32 = 10.0;

pub fn show(ui: &mut Ui, lesson: &mut Lesson) {
    let area = ui.available_rect_before_wrap();
    let room = area.with_min_y(area.top() + 44.0).shrink(28.0);
    let scale = (room.width() / FIELD.x)
        .min(room.height() / FIELD.y)
        .max(0.1);
    let to_screen = RectTransform::from_to(
        Rect::from_min_max(pos2(0.0, FIELD.y), pos2(FIELD.x, 0.0)),
        Rect::from_center_size(room.center(), egui::vec2(FIELD.x, FIELD.y) * scale),
    );
    drag_vertices(ui, lesson, to_screen);

    let canvas = Canvas {
        painter: ui.painter_at(area),
        points: &lesson.points,
        to_screen,
    };
    canvas.painter.rect_filled(area, 0.0, BACKGROUND);
    let progress = lesson.progress();
    canvas.regions(&progress);
    canvas.step(lesson.last_step(), &progress);
    canvas.dual_tree(&progress.triangles);
    canvas.vertices(&progress);

    let blamed = match (&lesson.error, lesson.last_step()) {
        (Some(error), _) => error.place(),
        (_, Some(Step::NotConvex { vertex: by } | Step::Blocked { by, .. })) => {
            Some(lesson.points[by])
        }
        _ => None,
    };
    if let Some(place) = blamed {
        (canvas.painter).circle_stroke(canvas.place(place), VERTEX_RADIUS + 5.0, (3.0, BLOCKED));
    }
    let color = if lesson.error.is_some() {
        BLOCKED
    } else {
        WALL
    };
    let top = area.center_top() + egui::vec2(0.0, 32.0);
    let font = FontId::proportional(19.0);
    (canvas.painter).text(top, Align2::CENTER_CENTER, caption(lesson), font, color);
}

fn drag_vertices(ui: &mut Ui, lesson: &mut Lesson, to_screen: RectTransform) {
    for vertex in 0..lesson.points.len() {
        let point = lesson.points[vertex];
        let size = egui::Vec2::splat(2.0 * VERTEX_RADIUS);
        let handle = Rect::from_center_size(to_screen * pos2(point.x, point.y), size);
        let response = ui.interact(handle, ui.id().with(vertex), Sense::DRAG);
        let response = response.on_hover_cursor(egui::CursorIcon::Grab);
        if let Some(pointer) = response.interact_pointer_pos() {
            // Whole coordinates make collinear points easy to try.
            let Pos2 { x, y } = (to_screen.inverse() * pointer).round();
            let moved = Vec2::new(x, y).clamp(Vec2::ZERO, FIELD);
            if !lesson.points.contains(&moved) {
                let shows_result = lesson.is_at_end();
                lesson.points[vertex] = moved;
                lesson.record();
                if shows_result {
                    lesson.step_by(isize::MAX);
                }
            }
        }
    }
}

fn caption(lesson: &Lesson) -> String {
    if let Some(error) = &lesson.error {
        return format!("Refused: {error}");
    }
    let n = lesson.points.len();
    match lesson.last_step() {
        None => format!("A polygon of {n} vertices"),
        _ if lesson.is_at_end() => format!("Done: {} triangles and {} diagonals", n - 2, n - 3),
        Some(Step::Tested {
            corner: [_, tip, _],
        }) => format!("Is vertex {tip} an ear?"),
        Some(Step::NotConvex { vertex }) => format!("No: vertex {vertex} is not convex"),
        Some(Step::Blocked { vertex, by }) => {
            format!("No: vertex {by} is in the triangle at {vertex}")
        }
        Some(Step::RayCast { vertex, .. }) => format!("Cast a ray from vertex {vertex}"),
        Some(Step::DiagonalFound { ends: [a, b] }) => format!("A diagonal joins {a} and {b}"),
        Some(Step::Pruned { kept: [a, b] }) => format!("Search on between {a} and {b}"),
        Some(Step::EarCut {
            triangle: [a, b, c],
        }) => format!("Cut off triangle {a}, {b}, {c}"),
        Some(step) => format!("{step:?}"),
    }
}

struct Canvas<'a> {
    painter: Painter,
    points: &'a [Vec2],
    to_screen: RectTransform,
}

impl Canvas<'_> {
    fn regions(&self, progress: &Progress) {
        for piece in &progress.pieces {
            self.fill(piece, UNCUT);
        }
        self.fill(&progress.search, SEARCH);
        for triangle in &progress.triangles {
            self.fill(triangle, CUT);
        }
        for triangle in &progress.triangles {
            self.stroke(triangle, 1.0, Color32::from_rgb(110, 165, 165));
        }
        for piece in &progress.pieces {
            self.stroke(piece, 2.0, WALL);
        }
    }

    fn step(&self, step: Option<Step>, progress: &Progress) {
        let highlight = |triangle: [usize; 3], color: Color32| {
            self.fill(&triangle, color.gamma_multiply(0.35));
            self.stroke(&triangle, 2.5, color);
        };
        match (step, progress.corner) {
            (Some(Step::Tested { corner }), _) => highlight(corner, TESTED),
            (Some(Step::NotConvex { .. } | Step::Blocked { .. }), Some(corner)) => {
                highlight(corner, BLOCKED);
            }
            (Some(Step::EarCut { triangle }), _) => highlight(triangle, EAR),
            (Some(Step::DiagonalFound { ends } | Step::Pruned { kept: ends }), _) => {
                self.stroke(&ends, 3.0, EAR);
            }
            (Some(Step::RayCast { vertex, hit }), _) => {
                let ray = [self.at(vertex), self.place(hit)];
                (self.painter).extend(Shape::dashed_line(&ray, (2.0, TESTED), 8.0, 5.0));
                self.painter.circle_filled(ray[1], 5.0, TESTED);
            }
            _ => {}
        }
    }

    /// Links two triangles through the middle of the diagonal that they share.
    fn dual_tree(&self, triangles: &[[usize; 3]]) {
        let middle = |vertices: &[usize]| {
            let sum: Vec2 = vertices.iter().map(|&vertex| self.points[vertex]).sum();
            self.place(sum / vertices.len() as f32)
        };
        for triangle in triangles {
            self.painter.circle_filled(middle(triangle), 4.0, DUAL);
            for other in triangles {
                let shared: Vec<usize> = (*other)
                    .into_iter()
                    .filter(|v| triangle.contains(v))
                    .collect();
                if shared.len() == 2 {
                    (self.painter).line_segment([middle(triangle), middle(&shared)], (2.0, DUAL));
                }
            }
        }
    }

    fn vertices(&self, progress: &Progress) {
        let mut colors = vec![Color32::from_rgb(110, 135, 145); self.points.len()];
        for &vertex in progress.pieces.iter().flatten() {
            colors[vertex] = WALL;
        }
        for piece in &progress.pieces {
            for i in 0..piece.len() {
                let [a, b, c] = [i, i + 1, i + 2].map(|i| piece[i % piece.len()]);
                if !left(self.points[a], self.points[b], self.points[c]) {
                    colors[b] = REFLEX;
                }
            }
        }
        for (vertex, color) in colors.into_iter().enumerate() {
            let (center, font) = (self.at(vertex), FontId::proportional(12.0));
            self.painter.circle_filled(center, VERTEX_RADIUS, color);
            (self.painter).text(center, Align2::CENTER_CENTER, vertex, font, Color32::BLACK);
        }
    }

    /// egui fills only convex shapes, so the fast cutter does it.
    fn fill(&self, ring: &[usize], color: Color32) {
        let outline = Outline::new(ring.iter().map(|&vertex| self.points[vertex]));
        let triangulation = outline.triangulate().unwrap_or_default();
        let mut mesh = egui::Mesh::default();
        for &vertex in triangulation.vertices() {
            mesh.colored_vertex(self.place(vertex), color);
        }
        mesh.indices
            .extend(triangulation.triangles().as_flattened());
        self.painter.add(mesh);
    }

    fn stroke(&self, ring: &[usize], width: f32, color: Color32) {
        for (&a, &b) in ring.iter().zip(ring.iter().cycle().skip(1)) {
            (self.painter).line_segment([self.at(a), self.at(b)], (width, color));
        }
    }

    fn at(&self, vertex: usize) -> Pos2 {
        self.place(self.points[vertex])
    }

    fn place(&self, point: Vec2) -> Pos2 {
        self.to_screen * pos2(point.x, point.y)
    }
}

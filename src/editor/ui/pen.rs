//! Draws on a plane of the world, leaving out what is not in view or too small to see.

use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_egui::egui::{self, Color32, Pos2, Stroke};

use crate::editor::view::Lens;
use crate::outline::ring_edges;
use crate::triangulation::Triangulation;

/// Edges shorter than this many points are joined.
const FINEST_DETAIL: f32 = 2.0;

pub struct Pen<'a> {
    pub painter: &'a egui::Painter,
    pub lens: Lens,
}

impl Pen<'_> {
    /// Where a point shows, if it is in view.
    pub fn place(&self, point: Vec2) -> Option<Pos2> {
        let place = to_egui(self.lens.project(point.as_dvec2())?);
        self.painter
            .clip_rect()
            .expand(20.0)
            .contains(place)
            .then_some(place)
    }

    pub fn segment(&self, from: DVec2, to: DVec2, width: f32, color: Color32) {
        if let Some(ends) = self.lens.segment(from, to) {
            self.painter
                .line_segment(ends.map(to_egui), Stroke::new(width, color));
        }
    }

    pub fn line(&self, points: &[Vec2], width: f32, color: Color32) {
        self.edges(
            points.windows(2).map(|pair| (pair[0], pair[1])),
            width,
            color,
        );
    }

    pub fn rings(&self, rings: &[Vec<Vec2>], width: f32, color: Color32) {
        self.edges(rings.iter().flat_map(|ring| ring_edges(ring)), width, color);
    }

    /// Into one mesh, since a shape for each of thousands of edges would cost egui a frame.
    pub fn edges(&self, edges: impl Iterator<Item = (Vec2, Vec2)>, width: f32, color: Color32) {
        let region = self.lens.visible_region();
        let mut mesh = egui::Mesh::default();
        // The part of the line that is still too short to draw.
        let mut pending: Option<[Vec2; 2]> = None;
        for (from, to) in edges.filter(|&(from, to)| region.meets(from, to)) {
            let Some([mut from, to]) = self.lens.segment(from.as_dvec2(), to.as_dvec2()) else {
                continue;
            };
            match pending.take() {
                Some([start, end]) if end.abs_diff_eq(from, 0.01) => from = start,
                Some(rest) => add_stroke(&mut mesh, rest, width, color),
                None => {}
            }
            if from.distance_squared(to) < FINEST_DETAIL * FINEST_DETAIL {
                pending = Some([from, to]);
            } else {
                add_stroke(&mut mesh, [from, to], width, color);
            }
        }
        pending.inspect(|&rest| add_stroke(&mut mesh, rest, width, color));
        self.painter.add(mesh);
    }

    pub fn dashes(&self, points: &[Vec2], width: f32, color: Color32) {
        for [from, to] in points.array_windows() {
            if let Some(ends) = self.lens.segment(from.as_dvec2(), to.as_dvec2()) {
                let dashes = egui::Shape::dashed_line(
                    &ends.map(to_egui),
                    Stroke::new(width, color),
                    7.0,
                    5.0,
                );
                self.painter.extend(dashes);
            }
        }
    }

    /// An arrowhead halfway along a line that is long enough for one.
    pub fn arrow(&self, from: Vec2, to: Vec2, color: Color32) {
        if let Some([from, to]) = self.lens.segment(from.as_dvec2(), to.as_dvec2())
            && from.distance(to) > 30.0
        {
            let (middle, ahead) = (from.midpoint(to), (to - from).normalize() * 6.0);
            let corners = [ahead, ahead.perp() - ahead, -ahead.perp() - ahead]
                .map(|arm| to_egui(middle + arm));
            self.painter.add(egui::Shape::convex_polygon(
                corners.into(),
                color,
                Stroke::NONE,
            ));
        }
    }

    pub fn fill(&self, triangulation: &Triangulation, color: Color32) {
        self.triangles(triangulation.vertices(), triangulation.triangles(), color);
    }

    pub fn triangles(&self, vertices: &[Vec2], triangles: &[[u32; 3]], color: Color32) {
        let region = self.lens.visible_region();
        let mut mesh = egui::Mesh::default();
        for triangle in triangles {
            let [a, b, c] = triangle.map(|vertex| vertices[vertex as usize]);
            if region.meets(a.min(b).min(c), a.max(b).max(c))
                && let [Some(a), Some(b), Some(c)] =
                    [a, b, c].map(|p| self.lens.project(p.as_dvec2()))
            {
                let first = mesh.vertices.len() as u32;
                mesh.vertices
                    .extend([a, b, c].map(|corner| vertex(corner, color)));
                mesh.indices.extend([first, first + 1, first + 2]);
            }
        }
        self.painter.add(mesh);
    }

    pub fn dot(&self, point: Vec2, radius: f32, fill: Color32, rim: Color32) {
        if let Some(place) = self.place(point) {
            self.painter
                .circle(place, radius, fill, Stroke::new(1.5, rim));
        }
    }
}

/// A square handle with a rim.
pub fn add_handle(mesh: &mut egui::Mesh, place: Vec2, half: f32, fill: Color32, rim: Color32) {
    for (half, color) in [(half + 1.0, rim), (half, fill)] {
        let size = egui::Vec2::splat(2.0 * half);
        mesh.add_colored_rect(
            egui::Rect::from_center_size(to_egui(place.round()), size),
            color,
        );
    }
}

pub fn to_egui(place: Vec2) -> Pos2 {
    Pos2::new(place.x, place.y)
}

fn vertex(place: Vec2, color: Color32) -> egui::epaint::Vertex {
    let (pos, uv) = (to_egui(place), egui::epaint::WHITE_UV);
    egui::epaint::Vertex { pos, uv, color }
}

/// A solid band between two that fade out, which smooths its sides.
fn add_stroke(mesh: &mut egui::Mesh, [from, to]: [Vec2; 2], width: f32, color: Color32) {
    const TRIANGLES: [u32; 18] = [0, 1, 4, 1, 5, 4, 1, 2, 5, 2, 6, 5, 2, 3, 6, 3, 7, 6];
    let along = (to - from).normalize_or_zero();
    let (inner, outer) = (
        along.perp() * (width - 1.0) / 2.0,
        along.perp() * (width + 1.0) / 2.0,
    );
    let first = mesh.vertices.len() as u32;
    // The ends overlap a little, to fill the corners.
    for end in [from - along * width / 4.0, to + along * width / 4.0] {
        mesh.vertices.extend([
            vertex(end - outer, Color32::TRANSPARENT),
            vertex(end - inner, color),
            vertex(end + inner, color),
            vertex(end + outer, Color32::TRANSPARENT),
        ]);
    }
    mesh.indices.extend(TRIANGLES.map(|corner| first + corner));
}

//! Joins cells into rings by cancelling the edges that they share.
//!
//! Rounding each cell and taking their union would leave a hairline crack wherever one cell's
//! corner lies on another's edge. Each edge knows the line that it is on, so here they cancel first.

use bevy_math::{DVec2, Vec2};

use super::{Cell, Shadows};
use crate::outline::{FillRule, Outline, ring_edges};
use crate::predicates::sort_key;

/// An end of a cell's edge.
struct Mark {
    /// A half-edge and 0, or a triangle and the number of a cut.
    line: (usize, u64),
    point: Vec2,
    /// 1 where the edge starts and -1 where it ends.
    change: i32,
}

impl Shadows<'_> {
    /// Rings that run counter-clockwise around the cells, and clockwise around gaps among them.
    pub(crate) fn outline(&self) -> Outline {
        let mut marks = self.marks();
        marks.sort_by_key(|mark| mark.line);
        let mut edges = Vec::new();
        for line in marks.chunk_by_mut(|a, b| a.line == b.line) {
            add_unshared_edges(line, &mut edges);
        }
        edges.sort_by_key(|edge| key(edge[0]));
        Outline::from_edges(&edges).with_fill_rule(FillRule::NonZero)
    }

    fn marks(&self) -> Vec<Mark> {
        let mut marks = Vec::new();
        for (triangle, cells) in self.cells().iter().enumerate() {
            let corners = self.mesh.corners(triangle).map(DVec2::from);
            for (from, to) in cells.iter().flat_map(|cell| ring_edges(&cell.corners)) {
                let line = match from.line {
                    side @ 0..3 => {
                        let edge = 3 * triangle + side as usize;
                        (edge.min(self.mesh.twins()[edge] as usize), 0)
                    }
                    cut => (triangle, cut),
                };
                marks.extend([(from, 1), (to, -1)].map(|(corner, change)| Mark {
                    line,
                    point: Cell::point(corners, corner.weights).as_vec2(),
                    change,
                }));
            }
        }
        marks
    }
}

fn key(point: Vec2) -> (u32, u32) {
    (sort_key(point.x), sort_key(point.y))
}

/// Walks along one line and keeps the stretches that have a cell on one side only.
fn add_unshared_edges(marks: &mut [Mark], edges: &mut Vec<[Vec2; 2]>) {
    let first = marks[0].point.as_dvec2();
    let offsets = marks.iter().map(|mark| mark.point.as_dvec2() - first);
    let along = offsets.max_by(|a, b| a.length_squared().total_cmp(&b.length_squared()));
    let along = along.unwrap_or_default();
    let place = |mark: &Mark| (mark.point.as_dvec2() - first).dot(along) + 0.0;
    marks.sort_by(|a, b| {
        place(a)
            .total_cmp(&place(b))
            .then(key(a.point).cmp(&key(b.point)))
    });

    let (mut start, mut forward) = (marks[0].point, 0_i32);
    for here in marks.chunk_by(|a, b| a.point == b.point) {
        let change: i32 = here.iter().map(|mark| mark.change).sum();
        if change != 0 {
            let end = here[0].point;
            let edge = if forward > 0 {
                [start, end]
            } else {
                [end, start]
            };
            edges.extend(std::iter::repeat_n(edge, forward.unsigned_abs() as usize));
            (start, forward) = (end, forward + change);
        }
    }
}

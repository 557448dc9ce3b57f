//! The grid, and where a point lands.

use bevy::math::DVec2;

use super::REACH;
use super::picking::nearest_on;
use crate::editor::document::VertexId;
use crate::editor::hand::Axis;
use crate::editor::session::Session;

/// The least width of a cell of the automatic grid, in points.
const LEAST_CELL: f64 = 12.0;

impl Session {
    /// The length in the level of one point of the screen.
    pub fn scale(&self) -> f64 {
        let (lens, canvas) = (self.level_lens(), self.canvas());
        // A camera that looks along a floor may have the horizon in the middle.
        let bottom = canvas.center().with_y(canvas.max.y);
        (lens.scale_at(canvas.center()).or(lens.scale_at(bottom))).unwrap_or(1.0)
    }

    pub fn grid_spacing(&self) -> f64 {
        let automatic = || (LEAST_CELL * self.scale()).log2().ceil().exp2();
        self.snapping.spacing.unwrap_or_else(automatic)
    }

    /// Where a point of the level lands: on a vertex that `allow` accepts, or else on the grid.
    /// With a `lock` it stays on that axis through that point.
    pub fn snap(
        &self,
        point: DVec2,
        lock: Option<(Axis, DVec2)>,
        allow: impl Fn(VertexId) -> bool,
    ) -> DVec2 {
        let locked = |point: DVec2| match lock {
            Some((Axis::X, origin)) => point.with_y(origin.y),
            Some((Axis::Y, origin)) => point.with_x(origin.x),
            None => point,
        };
        let on_vertex = || {
            let place = self.level_lens().project(point)?;
            self.document().position(self.nearest_vertex(place, allow)?)
        };
        let snaps_to_vertices = self.snapping.to_vertices && !self.modifiers.control;
        let vertex = snaps_to_vertices.then(on_vertex).flatten();
        locked(vertex.unwrap_or_else(|| self.on_grid(point)))
    }

    /// A point of an edge moved along it to the grid, if a grid point lies on it nearby.
    pub fn snap_on_edge(&self, edge: VertexId, point: DVec2) -> DVec2 {
        let ends = [edge, self.end_of(edge)].map(|end| self.document().position(end));
        let [Some(from), Some(to)] = ends else {
            return point;
        };
        let shape = self.document().shape(edge.shape);
        if shape.is_some_and(|shape| shape.curve(edge.ring, edge.index).is_some()) {
            return point;
        }
        let snapped = self.on_grid(point);
        let foot = nearest_on([from, to], snapped);
        let is_good = foot.distance(snapped) < 1e-3 * self.scale()
            && foot.distance(point) < 2.0 * f64::from(REACH) * self.scale()
            && foot != from
            && foot != to;
        if is_good { foot } else { point }
    }

    /// Ctrl switches the grid off.
    pub(super) fn on_grid(&self, point: DVec2) -> DVec2 {
        match self.modifiers.control {
            true => self.tidy(point),
            false => self.in_whole_cells(point),
        }
    }

    pub fn in_whole_cells(&self, point: DVec2) -> DVec2 {
        match self.snapping.to_grid {
            true => round_to(point, self.grid_spacing()),
            false => self.tidy(point),
        }
    }

    pub fn tidy_length(&self, length: f32) -> f32 {
        round_to(
            DVec2::splat(length.into()),
            self.scale().log2().floor().exp2(),
        )
        .x as f32
    }

    /// Drops the digits that the pointer cannot have meant.
    pub(super) fn tidy(&self, point: DVec2) -> DVec2 {
        round_to(point, self.scale().log2().floor().exp2() / 4.0)
    }
}

fn round_to(point: DVec2, step: f64) -> DVec2 {
    // Adding zero turns -0 into 0.
    (point / step).round() * step + 0.0
}

//! Chooses [`Landmarks`] and measures the distances from them, a little at a time.

use std::ops::Range;
use std::sync::Arc;

use bevy_math::Vec2;

use super::landmarks::{COUNT, Landmarks};
use super::sweep::Sweep;
use crate::navigation::ground::CellMesh;
use crate::triangulation::HalfEdges;

/// A smaller part of the ground is searched quickly without landmarks.
const LEAST_CORNERS: usize = 16;
/// Looking at a corner takes about as long as this many steps of a search.
const STEPS_A_CORNER: u64 = 4;
/// One step takes about as long as filling in this many rows.
const ROWS_A_STEP: u64 = 16;

/// First it lists the corners. Then it sweeps each connected part once to find its rim, and once
/// from each landmark. Each landmark is the corner farthest from those before.
pub(in crate::navigation) struct Survey {
    mesh: Arc<CellMesh>,
    /// How far walls may later be moved.
    rounding: f32,
    unlisted_edges: Range<usize>,
    /// Each with its part. Once all are listed, they are in the order of the landmarks' rows.
    corners: Vec<(u32, Vec2)>,
    /// The corners of each part that is not finished. The last is being swept.
    parts: Vec<Range<usize>>,
    /// The landmark that the sweep started from, or `None` while it looks for the rim.
    column: Option<usize>,
    sweep: Sweep,
    /// For each corner, the shortest way that this sweep has found.
    distances: Vec<f32>,
    /// For each corner, the distance to the nearest landmark so far.
    gaps: Vec<f32>,
    landmarks: Landmarks,
}

impl Survey {
    pub fn new(mesh: Arc<CellMesh>, rounding: f32) -> Self {
        Self {
            unlisted_edges: 0..mesh.edge_count(),
            mesh,
            rounding,
            corners: Vec::new(),
            parts: Vec::new(),
            column: None,
            sweep: Sweep::default(),
            distances: Vec::new(),
            gaps: Vec::new(),
            landmarks: Landmarks::default(),
        }
    }

    /// Works for about as long as a search of so many steps. Gives the landmarks once they are done.
    pub fn go_on(&mut self, mut steps: u64) -> Option<Landmarks> {
        while let Some(edge) = self.unlisted_edges.next() {
            // Where walls touch, a point has a distance on each side, so it gets no row.
            if self.mesh.is_wall(edge) && !self.mesh.walls_touch_at(self.mesh.tail(edge)) {
                self.corners
                    .push((self.mesh.part(edge / 3), self.mesh.tail(edge)));
                steps = steps.saturating_sub(STEPS_A_CORNER);
            }
            if self.unlisted_edges.is_empty() {
                self.sort_into_parts();
            } else if steps == 0 {
                return None;
            }
        }
        while let Some(part) = self.parts.last().cloned() {
            let mut report = keep_least(&self.landmarks, &mut self.distances);
            if !self.sweep.go_on(&self.mesh, &mut steps, &mut report) {
                return None;
            }
            drop(report);
            steps = steps.saturating_sub(1 + part.len() as u64 / ROWS_A_STEP);
            self.finish_sweep(part);
        }
        Some(std::mem::take(&mut self.landmarks))
    }

    fn sort_into_parts(&mut self) {
        self.corners.sort_by_key(|&(part, _)| part);
        let mut kept = Vec::new();
        for part in self.corners.chunk_by(|a, b| a.0 == b.0) {
            if part.len() >= LEAST_CORNERS {
                self.parts.push(kept.len()..kept.len() + part.len());
                kept.extend(part);
            }
        }
        self.corners = kept;
        // The largest goes first, as it sets the scale for all.
        self.parts.sort_by_key(Range::len);
        self.landmarks = Landmarks::blank(self.corners.iter().map(|&(_, corner)| corner));
        self.distances = vec![0.0; self.corners.len()];
        self.gaps = vec![f32::INFINITY; self.corners.len()];
        self.start_sweep(None, None);
    }

    /// From the corner `source` of the last part, or else from its first.
    fn start_sweep(&mut self, source: Option<usize>, column: Option<usize>) {
        let Some(part) = self.parts.last() else {
            return;
        };
        self.column = column;
        self.distances[part.clone()].fill(f32::INFINITY);
        if let Some(start) = self
            .mesh
            .locate(self.corners[source.unwrap_or(part.start)].1)
        {
            let mut report = keep_least(&self.landmarks, &mut self.distances);
            self.sweep.restart(&self.mesh, &start, &mut report);
        }
    }

    fn finish_sweep(&mut self, part: Range<usize>) {
        let farthest_by = |distances: &[f32]| {
            let reached = part.clone().filter(|&row| distances[row].is_finite());
            reached.max_by_key(|&row| distances[row].to_bits())
        };
        let Some(column) = self.column else {
            let rim = farthest_by(&self.distances);
            // No two corners are farther apart than twice the way to the rim.
            let across = 2.0 * f64::from(rim.map_or(0.0, |rim| self.distances[rim]));
            let longest = across.max(self.mesh.extent());
            self.landmarks.set_scale_once(longest, self.rounding);
            return self.start_sweep(rim, Some(0));
        };
        for row in part.clone() {
            let distance = self.distances[row];
            self.gaps[row] = self.gaps[row].min(distance);
            match distance.is_finite() {
                true => self.landmarks.set(row, column, distance),
                // It is the end of no portal.
                false => self.landmarks.forget(self.corners[row].1),
            }
        }
        if column + 1 < COUNT {
            self.start_sweep(farthest_by(&self.gaps), Some(column + 1));
        } else {
            self.parts.pop();
            self.start_sweep(None, None);
        }
    }
}

fn keep_least(landmarks: &Landmarks, distances: &mut [f32]) -> impl FnMut(Vec2, f64) {
    |corner, distance| {
        if let Some(row) = landmarks.row_of(corner) {
            distances[row] = distances[row].min(distance as f32);
        }
    }
}

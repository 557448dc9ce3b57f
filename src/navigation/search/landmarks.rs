//! A lower bound on walking distance that knows about walls: Goldberg and Harrelson's landmarks.
//!
//! The distance from a few far-flung corners to every other is worked out once. If a corner is 100
//! from a landmark and the goal is 30, no way between the two is shorter than 70. That stays true
//! when obstacles are added, as they only make ways longer.

use bevy_math::Vec2;
use wide::i16x8;

use crate::navigation::ground::CellMesh;
use crate::navigation::ground::keys::{Map, point_bits};

const VECTORS: usize = 8;
/// The landmarks of each connected part.
pub(super) const COUNT: usize = 8 * VECTORS;

/// One corner's distance from each landmark of its part, in whole units. It fills two cache lines.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Row([i16x8; VECTORS]);

impl Row {
    fn all(units: i16) -> Self {
        Self([i16x8::splat(units); VECTORS])
    }

    #[inline(always)]
    fn with(mut self, other: Self, combine: impl Fn(i16x8, i16x8) -> i16x8) -> Self {
        for (own, other) in self.0.iter_mut().zip(other.0) {
            *own = combine(*own, other);
        }
        self
    }
}

#[derive(Default)]
pub(in crate::navigation) struct Landmarks {
    index_of: Map<u64, u32>,
    rows: Vec<Row>,
    /// The distance that a row counts as one.
    unit: f64,
    /// Taken off every bound, for rounding.
    slack: f64,
}

impl Landmarks {
    /// With a row for each corner, in their order, to be filled in.
    pub(super) fn blank(corners: impl ExactSizeIterator<Item = Vec2>) -> Self {
        Self {
            rows: vec![Row::all(0); corners.len()],
            index_of: corners.map(point_bits).zip(0..).collect(),
            ..Self::default()
        }
    }

    /// Distances above `longest` will be cut down to it, which weakens bounds but leaves them true.
    /// Walls may later be moved by `rounding`.
    pub(super) fn set_scale_once(&mut self, longest: f64, rounding: f32) {
        if self.unit == 0.0 {
            self.unit = longest / f64::from(i16::MAX);
            // A bound can gain a unit where two rows are rounded down, and one where a gap is.
            self.slack = 64.0 * f64::from(rounding) + 2.1 * self.unit;
        }
    }

    pub(super) fn set(&mut self, row: usize, column: usize, distance: f32) {
        let units = self.units(distance.into());
        self.rows[row].0[column / 8].as_mut_array()[column % 8] = units;
    }

    pub(super) fn forget(&mut self, corner: Vec2) {
        self.index_of.remove(&point_bits(corner));
    }

    #[inline(always)]
    pub(super) fn row_of(&self, corner: Vec2) -> Option<usize> {
        Some(*self.index_of.get(&point_bits(corner))? as usize)
    }

    #[cfg(test)]
    pub fn bytes(&self) -> usize {
        // The map keeps an eighth of its slots free, and a byte of its own for each.
        let slots = (self.rows.len() * 8 / 7).next_power_of_two();
        self.rows.capacity() * size_of::<Row>() + slots * (size_of::<(u64, u32)>() + 1)
    }

    #[inline]
    fn units(&self, distance: f64) -> i16 {
        (distance / self.unit) as i16
    }

    /// Bounds on the way to `goal`, which is in these cells. `None` if one has no known corner.
    pub(super) fn toward(&self, goal: Vec2, cells: &[u32], mesh: &CellMesh) -> Option<Bounds<'_>> {
        let (low, high) = (Row::all(i16::MIN), Row::all(i16::MAX));
        let (mut least, mut most) = (high, low);
        for &cell in cells {
            // The goal sees each corner of its cell, so its distance from a landmark differs from
            // the corner's by no more than the gap between them.
            let (mut floor, mut ceiling, mut is_known) = (low, high, false);
            for portal in mesh.portals_of(cell).map(|portal| mesh.portal(portal)) {
                for corner in [portal.right, portal.left] {
                    let Some(row) = self.row_of(corner).map(|row| self.rows[row]) else {
                        continue;
                    };
                    let gap = corner.as_dvec2().distance(goal.as_dvec2());
                    let gap = Row::all(self.units(gap + self.slack));
                    floor = floor.with(row.with(gap, i16x8::saturating_sub), i16x8::max);
                    ceiling = ceiling.with(row.with(gap, i16x8::saturating_add), i16x8::min);
                    is_known = true;
                }
            }
            is_known.then_some(())?;
            // Where walls touch, the goal has a distance on each side, and the bounds must allow for all.
            least = least.with(floor, i16x8::min);
            most = most.with(ceiling, i16x8::max);
        }
        Some(Bounds {
            landmarks: self,
            least,
            most,
        })
    }
}

/// The goal's own distance from each landmark is between `least` and `most`.
pub(super) struct Bounds<'a> {
    landmarks: &'a Landmarks,
    least: Row,
    most: Row,
}

impl Bounds<'_> {
    /// No way from this corner to the goal is shorter.
    #[inline(always)]
    pub fn at(&self, corner: Vec2) -> f64 {
        let Some(row) = self.landmarks.row_of(corner) else {
            return 0.0;
        };
        let row = self.landmarks.rows[row];
        let goal_is_farther = self.least.with(row, i16x8::saturating_sub);
        let goal_is_nearer = row.with(self.most, i16x8::saturating_sub);
        let gaps = goal_is_farther.with(goal_is_nearer, i16x8::max).0;
        let units = gaps.into_iter().fold(i16x8::ZERO, i16x8::max).reduce_max();
        f64::from(units) * self.landmarks.unit
    }
}

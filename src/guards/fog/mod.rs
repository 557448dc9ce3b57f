//! Fog of war: what is in sight now, and what ever was.

#[cfg(feature = "serialize")]
mod saved;

use std::ops::Range;

#[cfg(feature = "plugin")]
use bevy::prelude::*;
use bevy_math::{DVec2, Rect, URect, UVec2, Vec2};

use super::GuardError;
use super::convex::bounds;
use crate::outline::ring_edges;
use crate::visibility::VisibilityPolygon;

/// A grid that remembers what has been seen, ready to be a texture.
///
/// A cell counts as seen if its centre is. The memory is fixed, and a frame costs what is in sight
/// in it and in the one before, however long the game has run. Walls may change at any time.
/// As a component, it is updated from the viewers that have `RevealsFog`.
///
/// ```
/// use bevy_math::{Rect, primitives::Rectangle, vec2};
/// use bevy_triangulation::guards::FogOfWar;
/// use bevy_triangulation::visibility::{View, VisibilityPolygon};
/// use bevy_triangulation::{DualTree, Outline};
///
/// let hall = DualTree::new(&Outline::from(Rectangle::new(40.0, 10.0)).triangulate()?);
/// let mut fog = FogOfWar::new(Rect::new(-20.0, -5.0, 20.0, 5.0), 0.25)?;
/// for x in [-15.0, -10.0, -5.0] {
///     let torch = VisibilityPolygon::new(&hall, View::new(vec2(x, 0.0)).with_range(4.0))?;
///     fog.update([&torch]);
/// }
/// assert!(fog.is_in_sight(vec2(-5.0, 1.0)));
/// assert!(fog.is_explored(vec2(-15.0, 1.0)) && !fog.is_in_sight(vec2(-15.0, 1.0)));
/// assert!(!fog.is_explored(vec2(10.0, 0.0)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "plugin", derive(Component))]
#[cfg_attr(
    feature = "serialize",
    derive(serde::Serialize, serde::Deserialize),
    serde(into = "saved::SavedFog", try_from = "saved::SavedFog")
)]
#[cfg_attr(
    all(feature = "plugin", feature = "serialize"),
    derive(Reflect),
    reflect(opaque, Component, Clone, Serialize, Deserialize)
)]
#[doc(alias = "exploration", alias = "minimap")]
pub struct FogOfWar {
    origin: DVec2,
    cell_size: f64,
    size: UVec2,
    cells: Vec<u8>,
    explored: usize,
    /// The runs of cells that are in sight, each within one row.
    in_sight: Vec<Range<usize>>,
}

impl FogOfWar {
    /// The value of a cell that was never seen.
    pub const UNEXPLORED: u8 = 0;
    /// The value of a cell that was seen before, but is not now.
    pub const REMEMBERED: u8 = 128;
    /// The value of a cell that is seen now.
    pub const IN_SIGHT: u8 = 255;
    /// The most cells, which take a byte each.
    pub const MAX_CELLS: usize = 1 << 28;

    /// Unexplored square cells that cover `bounds`, starting from its lowest corner.
    ///
    /// # Errors
    /// If the bounds are not finite, or the cells have no size or are more than
    /// [`MAX_CELLS`](Self::MAX_CELLS).
    pub fn new(bounds: Rect, cell_size: f32) -> Result<Self, GuardError> {
        for value in [bounds.min, bounds.max]
            .into_iter()
            .flat_map(<[f32; 2]>::from)
        {
            GuardError::unless(value.is_finite(), "fog's bounds", "finite", value)?;
        }
        let is_size = cell_size > 0.0 && cell_size.is_finite();
        GuardError::unless(
            is_size,
            "fog's cell size",
            "finite and more than zero",
            cell_size,
        )?;
        let origin = bounds.min.min(bounds.max).as_dvec2();
        let extent = bounds.min.max(bounds.max).as_dvec2() - origin;
        let size = (extent / f64::from(cell_size)).ceil().max(DVec2::ONE);
        let fits = size.element_product() <= Self::MAX_CELLS as f64;
        GuardError::unless(
            fits,
            "fog's cell size",
            "large enough for 2^28 cells to cover the bounds",
            cell_size,
        )?;
        Ok(Self {
            origin,
            cell_size: cell_size.into(),
            size: size.as_uvec2(),
            cells: vec![Self::UNEXPLORED; size.element_product() as usize],
            explored: 0,
            in_sight: Vec::new(),
        })
    }

    /// Sets what is in sight now. What was before is remembered.
    ///
    /// Returns the columns and rows that may have changed, `max` excluded, or `None` if none has.
    pub fn update<'a>(
        &mut self,
        viewers: impl IntoIterator<Item = &'a VisibilityPolygon>,
    ) -> Option<URect> {
        let seeing = viewers.into_iter().filter(|viewer| !viewer.is_empty());
        self.show_rings(seeing.map(|viewer| &viewer.vertices()[1..]))
    }

    pub(crate) fn show_rings(
        &mut self,
        rings: impl Iterator<Item = impl AsRef<[Vec2]>>,
    ) -> Option<URect> {
        let before = std::mem::take(&mut self.in_sight);
        for run in &before {
            self.cells[run.clone()].fill(Self::REMEMBERED);
        }
        let mut runs = Vec::new();
        for ring in rings {
            self.add_runs(ring.as_ref(), &mut runs);
        }
        for run in &runs {
            let cells = &mut self.cells[run.clone()];
            self.explored += cells
                .iter()
                .filter(|&&cell| cell == Self::UNEXPLORED)
                .count();
            cells.fill(Self::IN_SIGHT);
        }
        self.in_sight = runs;
        let width = self.size.x as usize;
        let rect = |run: &Range<usize>| {
            let min = UVec2::new((run.start % width) as u32, (run.start / width) as u32);
            URect::from_corners(min, min + UVec2::new(run.len() as u32, 1))
        };
        let touched = before.iter().chain(&self.in_sight).map(rect);
        touched
            .reduce(|a, b| a.union(b))
            .filter(|_| before != self.in_sight)
    }

    /// Adds the runs of cells whose centres are inside a ring.
    fn add_runs(&self, ring: &[Vec2], runs: &mut Vec<Range<usize>>) {
        // In these units the centres have whole coordinates.
        let in_cells = |point: &Vec2| (point.as_dvec2() - self.origin) / self.cell_size - 0.5;
        let ring: Vec<DVec2> = ring.iter().map(in_cells).collect();
        let (low, high) = bounds(ring.iter().copied());
        if high.min_element() < 0.0 || low.cmpge(self.size.as_dvec2()).any() {
            return;
        }
        let first_from = |value: f64, count: u32| (value.ceil() as usize).min(count as usize);
        let mut crossings = Vec::new();
        for (a, b) in ring_edges(&ring) {
            let (a, b) = if a.y < b.y { (a, b) } else { (b, a) };
            let slope = (b.x - a.x) / (b.y - a.y);
            for row in first_from(a.y, self.size.y)..first_from(b.y, self.size.y) {
                let column = first_from(a.x + (row as f64 - a.y) * slope, self.size.x);
                crossings.push(row * self.size.x as usize + column);
            }
        }
        crossings.sort_unstable();
        let pairs = crossings.as_chunks().0.iter().map(|&[from, to]| from..to);
        runs.extend(pairs.filter(|run| !run.is_empty()));
    }

    fn at(&self, point: Vec2) -> u8 {
        let cell = ((point.as_dvec2() - self.origin) / self.cell_size).floor();
        if cell.cmpge(DVec2::ZERO).all() && cell.cmplt(self.size.as_dvec2()).all() {
            self.cells[cell.y as usize * self.size.x as usize + cell.x as usize]
        } else {
            Self::UNEXPLORED
        }
    }

    /// Whether the cell at a point was ever seen. Outside the grid nothing is.
    pub fn is_explored(&self, point: Vec2) -> bool {
        self.at(point) != Self::UNEXPLORED
    }

    /// Whether the cell at a point was seen in the last [`update`](Self::update).
    pub fn is_in_sight(&self, point: Vec2) -> bool {
        self.at(point) == Self::IN_SIGHT
    }

    /// The area of the cells that were ever seen.
    pub fn explored_area(&self) -> f32 {
        (self.explored as f64 * self.cell_size * self.cell_size) as f32
    }

    /// The number of columns and rows.
    pub fn size(&self) -> UVec2 {
        self.size
    }

    /// What the cells cover: the bounds as given, rounded up to whole cells.
    pub fn bounds(&self) -> Rect {
        let far = self.origin + self.size.as_dvec2() * self.cell_size;
        Rect::from_corners(self.origin.as_vec2(), far.as_vec2())
    }

    /// A byte for each cell, row by row from the lowest y: a texture with one channel, or a save.
    pub fn cells(&self) -> &[u8] {
        &self.cells
    }

    /// Remembers what a save of [`cells`](Self::cells) had explored, and nothing else.
    ///
    /// # Errors
    /// If the save has another number of cells. The fog is then left as it was.
    pub fn restore(&mut self, saved: &[u8]) -> Result<(), GuardError> {
        let fits = saved.len() == self.cells.len();
        GuardError::unless(
            fits,
            "number of saved cells",
            "that of the fog",
            saved.len() as f32,
        )?;
        self.forget();
        for (cell, _) in self
            .cells
            .iter_mut()
            .zip(saved)
            .filter(|(_, saved)| **saved != Self::UNEXPLORED)
        {
            *cell = Self::REMEMBERED;
            self.explored += 1;
        }
        Ok(())
    }

    /// Makes every cell unexplored again.
    pub fn forget(&mut self) {
        self.cells.fill(Self::UNEXPLORED);
        self.in_sight.clear();
        self.explored = 0;
    }
}

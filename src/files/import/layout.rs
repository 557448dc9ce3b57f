//! Where the cells of a map are drawn, in pixels with y down.

use bevy_math::{DMat2, DVec2, IVec2, dvec2, ivec2};

use super::shapes::box_corners;
use crate::outline::ring_edges;

#[derive(Clone, Copy)]
pub struct Layout {
    /// The size of the box around a cell, in whole pixels.
    pub size: DVec2,
    pub orientation: Orientation,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Orientation {
    Orthogonal,
    /// Diamonds, with the left corner of a map of this many rows at x = 0.
    Isometric {
        rows: u32,
    },
    /// Hexagons, or diamonds if `side` is zero, with every other line moved by half a cell.
    Staggered {
        /// 0 if columns are moved, 1 if rows are.
        axis: usize,
        /// 0 if the even ones are, 1 if the odd ones.
        parity: i32,
        /// The length of the two sides that run along `axis`.
        side: f64,
    },
}

impl Layout {
    pub fn orthogonal(size: DVec2) -> Self {
        let orientation = Orientation::Orthogonal;
        Self { size, orientation }
    }

    /// Tiled draws on whole pixels, so a cell loses one where its slopes would not be.
    pub fn staggered(size: DVec2, axis: usize, parity: i32, side: f64) -> Self {
        let mut sides = DVec2::ZERO;
        sides[axis] = side.clamp(0.0, size[axis]);
        let side = sides[axis];
        Self {
            size: ((size - sides) / 2.0).floor() * 2.0 + sides,
            orientation: Orientation::Staggered { axis, parity, side },
        }
    }

    /// The top left corner of the box around a cell.
    pub fn origin(&self, cell: IVec2) -> DVec2 {
        let (size, at) = (self.size, cell.as_dvec2());
        match self.orientation {
            Orientation::Orthogonal => at * size,
            Orientation::Isometric { .. } => {
                self.left_margin() + dvec2(at.x - at.y - 1.0, at.x + at.y) * size / 2.0
            }
            Orientation::Staggered { axis, parity, side } => {
                let mut origin = at * size;
                origin[axis] = at[axis] * (size[axis] + side) / 2.0;
                if cell[axis] & 1 == parity {
                    origin[1 - axis] += size[1 - axis] / 2.0;
                }
                origin
            }
        }
    }

    /// A cell's corners from its [`origin`](Self::origin), counter-clockwise as one sees them.
    pub fn corners(&self) -> Vec<DVec2> {
        let mut sides = DVec2::ZERO;
        match self.orientation {
            Orientation::Orthogonal => return box_corners(self.size),
            Orientation::Isometric { .. } => {}
            Orientation::Staggered { axis, side, .. } => sides[axis] = side,
        }
        let (size, near) = (self.size, (self.size - sides) / 2.0);
        let far = size - near;
        let mut corners = vec![
            dvec2(0.0, near.y),
            dvec2(0.0, far.y),
            dvec2(near.x, size.y),
            dvec2(far.x, size.y),
            dvec2(size.x, far.y),
            dvec2(size.x, near.y),
            dvec2(far.x, 0.0),
            dvec2(near.x, 0.0),
        ];
        corners.dedup();
        corners
    }

    /// The step to the cell beyond each side of `cell`. It is the same two cells further on.
    pub fn neighbors(&self, cell: IVec2) -> Vec<Option<IVec2>> {
        let steps = (-2..=2).flat_map(|y| (-2..=2).map(move |x| ivec2(x, y)));
        let beyond = |(a, b): (DVec2, DVec2)| {
            let wanted = self.origin(cell) + a + b - self.size;
            (steps.clone()).find(|&step| self.origin(cell + step) == wanted)
        };
        ring_edges(&self.corners()).map(beyond).collect()
    }

    /// How an object's own coordinates are drawn. On an isometric map they run along the grid.
    pub fn projection(&self) -> DMat2 {
        let across = self.size.x / self.size.y / 2.0;
        match self.orientation {
            Orientation::Isometric { .. } => {
                DMat2::from_cols(dvec2(across, 0.5), dvec2(-across, 0.5))
            }
            _ => DMat2::IDENTITY,
        }
    }

    /// Where an object's position is drawn.
    pub fn project(&self, position: DVec2) -> DVec2 {
        self.projection() * position + self.left_margin()
    }

    /// A cell at or next to an object's position.
    pub fn cell_near(&self, position: DVec2) -> IVec2 {
        let mut pitch = self.size;
        match self.orientation {
            Orientation::Orthogonal => {}
            Orientation::Isometric { .. } => pitch.x = pitch.y,
            Orientation::Staggered { axis, side, .. } => pitch[axis] = (pitch[axis] + side) / 2.0,
        }
        (position / pitch).floor().as_ivec2()
    }

    fn left_margin(&self) -> DVec2 {
        match self.orientation {
            Orientation::Isometric { rows } => {
                DVec2::X * (f64::from(rows) * self.size.x / 2.0).floor()
            }
            _ => DVec2::ZERO,
        }
    }
}

//! What one kind of tile fills, on integer points so that tiles meet exactly.

use bevy_math::{DVec2, IVec2, Vec2};

use super::layout::Layout;
use crate::files::{FileError, limits};
use crate::outline::boundary::Boundary;
use crate::outline::{Outline, ring_edges};

/// The furthest that a tile may be from the origin, in pixels.
const MAX_REACH: usize = 1 << 26;

/// The integer points that a layer's shapes are put on, with y up.
#[derive(Clone, Copy)]
pub struct Lattice {
    /// A power of two.
    steps_per_pixel: f64,
}

impl Lattice {
    /// The finest lattice, up to 1/1024 of a pixel, that is exact in `f32` out to `reach`.
    pub fn reaching(reach: f64) -> Result<Self, FileError> {
        limits::check_count(reach as usize, MAX_REACH, "pixels from the origin")?;
        let exact = (1 << f32::MANTISSA_DIGITS) / (reach as u32 + 1).next_power_of_two();
        // Isometric cells have corners on half pixels.
        let steps_per_pixel = f64::from(exact.clamp(2, 1024));
        Ok(Self { steps_per_pixel })
    }

    /// The point nearest to a pixel, whose y points down.
    pub fn snap(self, pixel: DVec2) -> IVec2 {
        let steps = (pixel.with_y(-pixel.y) * self.steps_per_pixel + 0.5).floor();
        let far = DVec2::splat(4.0 * MAX_REACH as f64);
        steps.clamp(-far, far).as_ivec2()
    }

    pub fn to_level(self, point: IVec2) -> Vec2 {
        (point.as_dvec2() / self.steps_per_pixel).as_vec2()
    }
}

/// The edges of what a tile fills, relative to its cell, with the filled side on their left.
pub struct Stamp {
    pub edges: Vec<[IVec2; 2]>,
    /// Whether it stays in its cell, and so overlaps no other tile of its layer.
    pub is_contained: bool,
    /// Whether it is exactly its cell. Its edges are then the cell's sides, in order.
    pub is_whole: bool,
}

impl Stamp {
    pub fn whole(layout: &Layout, lattice: Lattice) -> Self {
        let corners: Vec<_> = layout.corners().iter().map(|&c| lattice.snap(c)).collect();
        Self {
            edges: ring_edges(&corners).map(Into::into).collect(),
            is_contained: true,
            is_whole: true,
        }
    }

    /// What any of `shapes` fills. They are in pixels from the cell's top left, with y down.
    pub fn of(shapes: &[Outline], layout: &Layout, lattice: Lattice) -> Result<Self, FileError> {
        let mesh = Outline::union_of(shapes).and_then(|merged| merged.triangulate());
        let mesh = mesh.map_err(FileError::invalid)?;
        let mut boundary = Boundary::default();
        for triangle in 0..mesh.triangles().len() {
            let corners = mesh.corners(triangle).map(|c| lattice.snap(c.as_dvec2()));
            // Flipping y has turned each triangle over.
            ring_edges(&corners).for_each(|(a, b)| boundary.add(b, a));
        }
        let edges = boundary.into_edges();
        let cell = Self::whole(layout, lattice);
        if edges.len() == cell.edges.len() && edges.iter().all(|edge| cell.edges.contains(edge)) {
            return Ok(cell);
        }
        let is_in_cell = |&[point, _]: &[IVec2; 2]| {
            let side = |&[a, b]: &[IVec2; 2]| (b - a).as_i64vec2().perp_dot((point - a).into());
            cell.edges.iter().all(|edge| side(edge) >= 0)
        };
        Ok(Self {
            is_contained: edges.iter().all(is_in_cell),
            is_whole: false,
            edges,
        })
    }
}

//! Lays a region over a level's triangles.

use bevy_math::DVec2;

use super::convex::bounds;
use crate::error::TriangulationError;
use crate::outline::Outline;
use crate::triangulation::Triangulation;

type Bounds = (DVec2, DVec2);

/// Convex shapes, and for each triangle of a level those that may meet it.
pub(super) struct Clipping {
    pub shapes: Vec<Vec<DVec2>>,
    pub near: Vec<Vec<u32>>,
}

impl Clipping {
    pub(super) fn new(mesh: &Triangulation, shapes: Vec<Vec<DVec2>>) -> Self {
        let of_triangle = |index| (index, bounds(mesh.corners(index).map(DVec2::from)));
        let mut triangles: Vec<_> = (0..mesh.triangles().len()).map(of_triangle).collect();
        let boxes = shapes.iter().map(|shape| bounds(shape.iter().copied()));
        let mut near = vec![Vec::new(); triangles.len()];
        pair_up(&mut triangles, &Vec::from_iter((0..).zip(boxes)), &mut near);
        Self { shapes, near }
    }

    /// What an outline fills.
    pub(super) fn of_region(
        mesh: &Triangulation,
        region: &Outline,
    ) -> Result<Self, TriangulationError> {
        let mut cut = region.triangulate()?;
        cut.make_delaunay();
        let point = |vertex: u32| cut.vertices()[vertex as usize].as_dvec2();
        let pieces = cut.convex_pieces().into_iter();
        let shapes = pieces.map(|piece| piece.into_iter().map(point).collect());
        Ok(Self::new(mesh, shapes.collect()))
    }

    pub(super) fn near(&self, triangle: usize) -> impl Iterator<Item = &[DVec2]> {
        let shapes = self.near[triangle].iter();
        shapes.map(|&shape| &self.shapes[shape as usize][..])
    }
}

/// Halves the triangles again and again, and passes on the shapes whose boxes meet each half's.
fn pair_up(triangles: &mut [(usize, Bounds)], shapes: &[(u32, Bounds)], near: &mut [Vec<u32>]) {
    let (low, high) = bounds(triangles.iter().flat_map(|&(_, (low, high))| [low, high]));
    let meets = |(_, (from, to)): &(u32, Bounds)| from.cmple(high).all() && low.cmple(*to).all();
    let shapes: Vec<_> = shapes.iter().copied().filter(meets).collect();
    if let [(triangle, _)] = *triangles {
        near[triangle] = shapes.iter().map(|&(shape, _)| shape).collect();
    } else if !shapes.is_empty() {
        let (axis, half) = ((high - low).max_position(), triangles.len() / 2);
        let place = |(_, (low, high)): &(usize, Bounds)| low[axis] + high[axis];
        triangles.select_nth_unstable_by(half, |a, b| place(a).total_cmp(&place(b)));
        let (first, second) = triangles.split_at_mut(half);
        pair_up(first, &shapes, near);
        pair_up(second, &shapes, near);
    }
}

//! Borders along the walls of a region, which cover no point twice.
//!
//! Each side of the walls is built alone. Every wall and every join gives a convex *piece*. Where
//! pieces overlap, a point goes to the piece in which it is least deep, and no piece reaches past
//! another wall.

mod convex;
mod overlaps;
mod pieces;
mod shortening;
mod splitting;
mod style;
#[cfg(test)]
mod tests;
mod walls;

use bevy_math::{DVec2, Vec2};
pub use style::{BorderJoin, BorderPlacement, BorderStyle};

use crate::error::TriangulationError;
use crate::predicates::orient;
use crate::segments::largest_step;
use crate::triangulation::Triangulation;
use overlaps::Overlaps;
use pieces::Piece;
use walls::Walls;

/// A border that reaches further than this many walls of the mean length counts as wide.
const WIDE: f64 = 8.0;
/// The same for round joins, whose many pieces crowd each other sooner.
const WIDE_IF_ROUND: f64 = 1.5;

/// The triangles of a border. They do not overlap, so a translucent one is even.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct BorderMesh {
    /// The points that the triangles index.
    pub vertices: Vec<Vec2>,
    /// For each vertex, u along the wall in copies of the texture, and v from 0 on the border's
    /// outer side to 1 on its inner side. On top of the ground a picture is upright.
    pub uvs: Vec<Vec2>,
    /// For each vertex, from 0 on the wall to 1 where the border ends, on either side.
    pub depths: Vec<f32>,
    /// Each triangle's corners, counter-clockwise.
    pub triangles: Vec<[u32; 3]>,
}

impl Triangulation {
    /// A border along every wall, those of holes too.
    ///
    /// ```
    /// use bevy_math::primitives::Rectangle;
    /// use bevy_triangulation::{BorderStyle, Outline};
    ///
    /// let ground = Outline::from(Rectangle::new(10.0, 4.0)).triangulate()?;
    /// let grass = ground.border(BorderStyle::inside(0.5).with_tile_length(2.0))?;
    /// assert_eq!(grass.triangles.len(), 8);
    /// # Ok::<(), bevy_triangulation::TriangulationError>(())
    /// ```
    ///
    /// # Errors
    /// If a number of the style is out of range, or the border would pass the range of `f32`.
    #[doc(alias = "stroke")]
    pub fn border(&self, style: impl Into<BorderStyle>) -> Result<BorderMesh, TriangulationError> {
        let mut mesh = BorderMesh::default();
        BorderBuilder::default().build(self, &style.into(), &mut mesh)?;
        Ok(mesh)
    }
}

/// The buffers for building borders, kept between calls.
#[derive(Default)]
pub(crate) struct BorderBuilder {
    walls: Walls,
    pieces: Vec<Piece>,
    overlaps: Overlaps,
}

impl BorderBuilder {
    pub fn build(
        &mut self,
        region: &Triangulation,
        style: &BorderStyle,
        mesh: &mut BorderMesh,
    ) -> Result<(), TriangulationError> {
        style.check()?;
        mesh.clear();
        let tile_length = style.tile_length.unwrap_or(style.width);
        self.walls.rebuild(region, f64::from(tile_length));
        let wall_v = style.outer_share();
        // Far under what `f32` can show, and far over the rounding of `f64`.
        let slack = 1e-3 * largest_step(self.walls.starts());
        let wide = match style.join {
            BorderJoin::Round => WIDE_IF_ROUND,
            BorderJoin::Miter | BorderJoin::Bevel => WIDE,
        };
        for v_span in [1.0 - wall_v, -wall_v] {
            let reach = v_span.abs() * f64::from(style.width);
            if reach == 0.0 {
                continue;
            }
            let is_wide = reach > wide * self.walls.mean_length();
            self.pieces.clear();
            self.walls.for_each_loop(v_span > 0.0, |ring| {
                pieces::add_loop(ring, reach, style, is_wide, &mut self.pieces);
            });
            splitting::split_crowded(&mut self.pieces, reach);
            if is_wide {
                shortening::shorten(&mut self.pieces);
            }
            let mut side = SideWriter {
                mesh,
                wall_v,
                v_span,
                last_end: None,
            };
            self.overlaps
                .resolve(&self.pieces, slack, |piece, part| match part {
                    Some(corners) => side.add_part(piece, corners),
                    None => side.add_whole(piece),
                });
        }
        if !mesh.vertices.iter().all(|vertex| vertex.is_finite()) {
            return Err(TriangulationError::OutOfRange {
                name: "border's width",
                value: style.width,
            });
        }
        Ok(())
    }
}

impl BorderMesh {
    pub(crate) fn clear(&mut self) {
        self.vertices.clear();
        self.uvs.clear();
        self.depths.clear();
        self.triangles.clear();
    }
}

/// Writes the pieces on one side of the walls into the mesh.
struct SideWriter<'a> {
    mesh: &'a mut BorderMesh,
    wall_v: f64,
    /// The change in v from the wall to the rim.
    v_span: f64,
    /// The vertices at the end of the last whole piece, which the next may share.
    last_end: Option<[u32; 2]>,
}

impl SideWriter<'_> {
    fn add_whole(&mut self, piece: &Piece) {
        let [last_base, last_rim] = self.last_end.map_or([None; 2], |ends| ends.map(Some));
        let depth = piece.depth(piece.rim[0]);
        let base = self.vertex(piece.base[0], piece.u[0], 0.0, last_base);
        let rim = self.vertex(piece.rim[0], piece.u[0], depth, last_rim);
        let end_base = self.vertex(piece.base[1], piece.u[1], 0.0, Some(base));
        let end_rim = self.vertex(piece.rim[1], piece.u[1], depth, Some(rim));
        self.triangle([base, end_base, end_rim]);
        self.triangle([base, end_rim, rim]);
        self.last_end = Some([end_base, end_rim]);
    }

    fn add_part(&mut self, piece: &Piece, corners: &[DVec2]) {
        let first = self.mesh.vertices.len() as u32;
        for &corner in corners {
            let u = piece.u[0] + (piece.u[1] - piece.u[0]) * piece.along(corner);
            self.vertex(corner, u, piece.depth(corner), None);
        }
        for last in first + 2..first + corners.len() as u32 {
            self.triangle([first, last - 1, last]);
        }
    }

    /// A new vertex, unless the `likely` one is at this place and this u.
    #[inline]
    fn vertex(&mut self, point: DVec2, u: f64, depth: f64, likely: Option<u32>) -> u32 {
        let (mesh, point, depth) = (&mut *self.mesh, point.as_vec2(), depth.clamp(0.0, 1.0));
        let uv = DVec2::new(u, self.wall_v + self.v_span * depth).as_vec2();
        let is_same =
            |&old: &u32| mesh.vertices[old as usize] == point && mesh.uvs[old as usize].x == uv.x;
        likely.filter(is_same).unwrap_or_else(|| {
            mesh.vertices.push(point);
            mesh.uvs.push(uv);
            mesh.depths.push(depth as f32);
            mesh.vertices.len() as u32 - 1
        })
    }

    /// Leaves out a triangle that is flat, or that rounding has turned over.
    #[inline]
    fn triangle(&mut self, corners: [u32; 3]) {
        let [a, b, c] = corners.map(|vertex| self.mesh.vertices[vertex as usize]);
        if orient(a, b, c) > 0.0 {
            self.mesh.triangles.push(corners);
        }
    }
}

//! A border's [`Mesh`].
//!
//! In a centred border of one opaque colour nobody can see a fold, so that is lyon's stroke as it
//! comes. Any other needs [`Triangulation::border`], as lyon's covers folds twice and has two sides.

use bevy::mesh::Indices;
use bevy::prelude::*;
use lyon_tessellation::math::{Point, point};
use lyon_tessellation::path::Polygon;
use lyon_tessellation::{
    BuffersBuilder, LineJoin, StrokeOptions, StrokeTessellator, StrokeVertex, VertexBuffers,
};

use super::{PolygonBorder, strip};
use crate::border::{BorderBuilder, BorderJoin, BorderMesh, BorderPlacement, BorderStyle};
use crate::error::TriangulationError;
use crate::plugin::mesh::bare_mesh;
use crate::plugin::slot::MeshStyle;
use crate::plugin::tangents;
use crate::predicates::rough_orient;
use crate::triangulation::Triangulation;

/// Beyond this many widths from the origin, lyon's `f32` arithmetic is too coarse.
const LYONS_RANGE: f32 = 1e5;

/// One thread's buffers.
#[derive(Default)]
pub(super) struct BorderMesher {
    exact: BorderBuilder,
    border: BorderMesh,
    lyon: StrokeTessellator,
    ring: Vec<Vec2>,
    lyons_ring: Vec<Point>,
}

impl BorderMesher {
    /// `None` if there are no triangles.
    pub fn build(
        &mut self,
        region: &Triangulation,
        border: &PolygonBorder,
        color: Option<Color>,
        style: MeshStyle,
    ) -> Result<Option<Mesh>, TriangulationError> {
        border.style.check()?;
        let hides_folds = color.is_some_and(|color| color.is_fully_opaque())
            && border.style.placement == BorderPlacement::Centered
            && !border.fade;
        let plain = hides_folds.then(|| self.stroke(region, &border.style));
        let mut mesh = bare_mesh();
        let (points, indices) = match plain.flatten() {
            Some(stroke) => (stroke.vertices, stroke.indices),
            None => {
                self.exact.build(region, &border.style, &mut self.border)?;
                let BorderMesh {
                    vertices,
                    uvs,
                    depths,
                    triangles,
                } = &self.border;
                mesh.insert_attribute(Mesh::ATTRIBUTE_UV_0, uvs.clone());
                if border.fade {
                    let colors = depths.iter().map(|depth| [1.0, 1.0, 1.0, 1.0 - depth]);
                    mesh.insert_attribute(Mesh::ATTRIBUTE_COLOR, Vec::from_iter(colors));
                }
                (vertices.clone(), triangles.as_flattened().to_vec())
            }
        };
        if indices.is_empty() {
            return Ok(None);
        }
        let normal = style.plane.normal();
        let top = normal * style.extrusion.unwrap_or(0.0).max(0.0);
        let positions = points
            .iter()
            .map(|&point| (style.plane.to_3d(point) + top).to_array());
        mesh.insert_attribute(Mesh::ATTRIBUTE_POSITION, Vec::from_iter(positions));
        mesh.insert_attribute(
            Mesh::ATTRIBUTE_NORMAL,
            vec![normal.to_array(); points.len()],
        );
        mesh.insert_indices(Indices::U32(indices));
        if style.tangents {
            tangents::add(&mut mesh);
        }
        Ok(Some(mesh))
    }

    /// A stroke that may fold, counter-clockwise. `None` if the numbers do not suit lyon.
    fn stroke(
        &mut self,
        region: &Triangulation,
        style: &BorderStyle,
    ) -> Option<VertexBuffers<Vec2, u32>> {
        // lyon's thresholds are absolute, so it works in widths.
        let width = style.width;
        let mut options = StrokeOptions::tolerance(0.0025).with_line_join(match style.join {
            BorderJoin::Miter => LineJoin::Miter,
            BorderJoin::Round => LineJoin::Round,
            BorderJoin::Bevel => LineJoin::Bevel,
        });
        // lyon measures a mitre against the whole width, and SVG against half.
        options.miter_limit = style.miter_limit.min(1e3) / 2.0;
        let count = region.vertices().len();
        let mut stroke = VertexBuffers::with_capacity(3 * count, 9 * count);
        for ring in region.boundary() {
            let scaled = ring
                .iter()
                .map(|&vertex| region.vertices()[vertex as usize] / width);
            self.ring.clear();
            self.ring.extend(scaled);
            if !self
                .ring
                .iter()
                .all(|p| p.x.abs() + p.y.abs() < LYONS_RANGE)
            {
                return None;
            }
            if strip::try_add(&self.ring, style, &mut stroke) {
                continue;
            }
            self.lyons_ring.clear();
            (self.lyons_ring).extend(self.ring.iter().map(|p| point(p.x, p.y)));
            let place = |vertex: StrokeVertex| Vec2::from(vertex.position().to_array()) * width;
            let polygon = Polygon {
                points: &self.lyons_ring,
                closed: true,
            };
            let before = stroke.indices.len();
            let mut output = BuffersBuilder::new(&mut stroke, place);
            self.lyon
                .tessellate_polygon(polygon, &options, &mut output)
                .ok()?;
            // It passes over a loop that is much smaller than the width.
            if stroke.indices.len() == before {
                return None;
            }
        }
        for corners in stroke.indices.as_chunks_mut::<3>().0 {
            let [a, b, c] = corners.map(|vertex| stroke.vertices[vertex as usize]);
            if rough_orient(a, b, c) < 0.0 {
                corners.swap(1, 2);
            }
        }
        stroke
            .vertices
            .iter()
            .all(|point| point.is_finite())
            .then_some(stroke)
    }
}

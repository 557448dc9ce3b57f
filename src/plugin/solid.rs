//! From a flat mesh to a closed solid. Bevy's `Extrusion` would drop the user's attributes, and
//! cannot tile a texture along walls.

use bevy::mesh::{Indices, VertexAttributeValues};
use bevy::prelude::*;

use super::UvMapping;
use super::slot::MeshStyle;
use super::vertex_data::gather;
use crate::outline::ring_edges;
use crate::triangulation::Triangulation;

/// The corner of a wall's quadrilateral.
struct WallVertex {
    source: u32,
    is_on_top: bool,
    normal: Vec3,
    uv: Vec2,
}

/// The vertices are then the top's, in their old order, the bottom's, and four for each wall.
pub(super) fn extrude(mesh: &mut Mesh, flat: &Triangulation, height: f32, style: MeshStyle) {
    let count = flat.vertices().len() as u32;
    let walls = wall_vertices(flat, height.abs(), style);
    let sources = (0..count)
        .chain(0..count)
        .chain(walls.iter().map(|wall| wall.source));
    let lift = |is_on_top: bool| {
        style.plane.normal()
            * if is_on_top {
                height.max(0.0)
            } else {
                height.min(0.0)
            }
    };
    let (bottom, sides) = (count as usize, 2 * count as usize);
    for (attribute, values) in mesh.attributes_mut() {
        *values = gather(values, sources.clone());
        match values {
            VertexAttributeValues::Float32x3(points)
                if attribute.id == Mesh::ATTRIBUTE_POSITION.id =>
            {
                let on_caps = (0..sides).map(|vertex| vertex < bottom);
                let on_top = on_caps.chain(walls.iter().map(|wall| wall.is_on_top));
                for (point, is_on_top) in points.iter_mut().zip(on_top) {
                    *point = (Vec3::from(*point) + lift(is_on_top)).into();
                }
            }
            VertexAttributeValues::Float32x3(normals)
                if attribute.id == Mesh::ATTRIBUTE_NORMAL.id =>
            {
                for normal in &mut normals[bottom..sides] {
                    *normal = (-Vec3::from(*normal)).into();
                }
                normals.splice(sides.., walls.iter().map(|wall| wall.normal.to_array()));
            }
            VertexAttributeValues::Float32x2(uvs) if attribute.id == Mesh::ATTRIBUTE_UV_0.id => {
                uvs.splice(sides.., walls.iter().map(|wall| wall.uv.to_array()));
            }
            _ => {}
        }
    }

    let top = flat.triangles().iter().flatten().copied();
    let underside = top.clone().rev().map(|vertex| vertex + count);
    let firsts = (2 * count..).step_by(4).take(walls.len() / 4);
    let quads = firsts.flat_map(|first| [0, 1, 2, 0, 2, 3].map(|corner| first + corner));
    mesh.insert_indices(Indices::U32(top.chain(underside).chain(quads).collect()));
}

/// Each wall's corners, counter-clockwise as seen from outside, where u grows to the right.
fn wall_vertices(flat: &Triangulation, height: f32, style: MeshStyle) -> Vec<WallVertex> {
    let at = |vertex: u32| flat.vertices()[vertex as usize].as_dvec2();
    let mut vertices = Vec::new();
    for ring in flat.boundary() {
        let perimeter = ring_edges(&ring).map(|(from, to)| at(from).distance(at(to)));
        let size = match style.uv {
            UvMapping::Stretch => vec2(perimeter.sum::<f64>() as f32, height),
            UvMapping::Tile(size) => size,
        };
        let size = size.map(|side| if side.is_normal() { side } else { 1.0 });
        let mut walked = 0.0;
        for (from, to) in ring_edges(&ring) {
            let span = at(to) - at(from);
            let normal = style.plane.to_3d(-span.perp().normalize().as_vec2());
            let (start, end) = (walked, walked + span.length());
            let corners = [
                (from, start, false),
                (to, end, false),
                (to, end, true),
                (from, start, true),
            ];
            vertices.extend(corners.map(|(source, along, is_on_top)| WallVertex {
                source,
                is_on_top,
                normal,
                uv: vec2(along as f32, if is_on_top { 0.0 } else { height }) / size,
            }));
            walked = end;
        }
    }
    vertices
}

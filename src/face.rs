//! Flat or nearly flat faces in space.

use bevy_math::{DVec3, Vec2, Vec3};
use thiserror::Error;

use crate::error::TriangulationError;
use crate::outline::{FillRule, Outline, ring_edges};
use crate::segments::f32_step;
use crate::triangulation::Triangulation;
use crate::vertex_sources::VertexSources;

/// An [`Outline`] in any plane: the face of a model or of a brush.
///
/// ```
/// use bevy_math::{Vec3, vec3};
/// use bevy_triangulation::Outline3d;
///
/// let wall = [vec3(0., 0., 0.), vec3(0., 4., 0.), vec3(0., 4., 6.), vec3(0., 0., 6.)];
/// let window = [vec3(0., 1., 1.), vec3(0., 3., 1.), vec3(0., 3., 2.), vec3(0., 1., 2.)];
/// let face = Outline3d::new(wall).with_hole(window).triangulate()?;
/// assert_eq!((face.triangles().len(), face.normal()), (8, Vec3::X));
/// # Ok::<(), bevy_triangulation::Outline3dError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(
    feature = "serialize",
    derive(serde::Serialize, serde::Deserialize),
    serde(default)
)]
#[doc(alias = "face", alias = "ngon")]
#[non_exhaustive]
pub struct Outline3d {
    /// The rings. The first one that is not a line gives the plane and the winding.
    pub rings: Vec<Vec<Vec3>>,
    /// What the rings fill.
    pub fill_rule: FillRule,
}

/// Why an [`Outline3d`] was refused.
#[derive(Clone, Debug, Error, PartialEq)]
#[non_exhaustive]
pub enum Outline3dError {
    /// A coordinate is NaN or infinite.
    #[error("point {index} of ring {ring} is not finite: {point}")]
    #[non_exhaustive]
    NotFinite {
        /// Index into [`Outline3d::rings`].
        ring: usize,
        /// Index into that ring.
        index: usize,
        /// The point as given.
        point: Vec3,
    },
    /// The face passes a limit once it is laid flat.
    #[error(transparent)]
    Flat(#[from] TriangulationError),
}

/// The triangles of an [`Outline3d`], wound as its first ring is.
#[derive(Clone, Debug, PartialEq)]
pub struct Triangulation3d {
    vertices: Vec<Vec3>,
    normal: Vec3,
    flat: Triangulation,
    sources: VertexSources,
}

impl Triangulation3d {
    /// The points that the triangles index. Unless the face needed repair they are its own points,
    /// unmoved and in order, even where they are off the plane.
    pub fn vertices(&self) -> &[Vec3] {
        &self.vertices
    }

    /// Each triangle's corners, counter-clockwise as seen from where the normal points.
    pub fn triangles(&self) -> &[[u32; 3]] {
        self.flat.triangles()
    }

    /// The face's unit normal, or zero if all its points are on a line.
    pub fn normal(&self) -> Vec3 {
        self.normal
    }

    /// The same triangles laid flat, for their neighbours, boundary and any repair. Lengths in it
    /// need not be those in space.
    pub fn flat(&self) -> &Triangulation {
        &self.flat
    }

    /// Where each vertex came from, to carry over normals, UVs and the like.
    pub fn sources(&self) -> &VertexSources {
        &self.sources
    }
}

impl Outline3d {
    /// A face of one ring.
    pub fn new(ring: impl IntoIterator<Item = Vec3>) -> Self {
        Self::default().with_hole(ring)
    }

    /// Adds a ring, which may wind either way.
    #[must_use]
    pub fn with_hole(mut self, ring: impl IntoIterator<Item = Vec3>) -> Self {
        self.rings.push(Vec::from_iter(ring));
        self
    }

    /// Cuts the face as it looks along its normal, repairing it if need be. Thin triangles are
    /// avoided, as on a warped face they could point anywhere.
    ///
    /// # Errors
    /// If a point is not finite, or a limit of [`Outline`] is passed.
    pub fn triangulate(&self) -> Result<Triangulation3d, Outline3dError> {
        for (ring, points) in self.rings.iter().enumerate() {
            if let Some(index) = points.iter().position(|point| !point.is_finite()) {
                let point = points[index];
                return Err(Outline3dError::NotFinite { ring, index, point });
            }
        }
        let points = self.rings.concat();
        let normal = self.rings.iter().find_map(|ring| normal_of(ring));
        let project = projection(&points, normal.unwrap_or(DVec3::Z));
        let rings = (self.rings.iter()).map(|ring| ring.iter().map(|&point| project(point)));
        let outline = Outline::from_rings(rings).with_fill_rule(self.fill_rule);
        let mut flat = outline.triangulate()?;
        flat.make_delaunay();
        let sources = VertexSources::new(&outline, &flat)?;
        let share =
            |&(point, weight): &(u32, f32)| (points[point as usize].as_dvec3(), f64::from(weight));
        // Dividing by the weights' sum keeps a face that is far from the origin in its plane.
        let mean = |weights: &[(u32, f32)]| {
            let add = |(sum, total), (point, weight)| (sum + point * weight, total + weight);
            let (sum, total): (DVec3, f64) =
                weights.iter().map(share).fold((DVec3::ZERO, 0.0), add);
            (sum / total).as_vec3()
        };
        Ok(Triangulation3d {
            vertices: sources.iter().map(mean).collect(),
            normal: normal.unwrap_or_default().as_vec3(),
            flat,
            sources,
        })
    }
}

/// Newell's normal: the sum of the vector areas of a fan. Where the lobes of a figure of eight
/// cancel in that sum, the fan's largest triangle gives the plane.
fn normal_of(ring: &[Vec3]) -> Option<DVec3> {
    let origin = ring.first()?.as_dvec3();
    let areas = ring_edges(ring).map(|(a, b)| (a.as_dvec3() - origin).cross(b.as_dvec3() - origin));
    let sum: DVec3 = areas.clone().sum();
    let largest = areas.max_by(|a, b| a.length_squared().total_cmp(&b.length_squared()))?;
    let is_cancelled = sum.length() < 1e-4 * largest.length();
    let fallback = largest * if sum.dot(largest) < 0.0 { -1.0 } else { 1.0 };
    if is_cancelled { fallback } else { sum }.try_normalize()
}

/// A map to the plane under which what is counter-clockwise around `normal` stays so.
///
/// A flat face just loses one coordinate. That rounds nothing, so points that are in line or that
/// touch an edge stay so. A warped face is seen straight on, as from the side it might fold.
fn projection(points: &[Vec3], normal: DVec3) -> impl Fn(Vec3) -> Vec2 + use<> {
    let first = points.first().copied().unwrap_or_default().as_dvec3();
    let size = points.iter().fold(Vec3::ZERO, |size, p| size.max(p.abs()));
    let rounding = 4.0 * f32_step(size.max_element());
    let is_flat = (points.iter()).all(|p| (p.as_dvec3() - first).dot(normal).abs() <= rounding);
    let axis = normal.abs().max_position();
    let up = DVec3::AXES[(axis + 2) % 3];
    let (origin, right, up) = if is_flat {
        (
            DVec3::ZERO,
            DVec3::AXES[(axis + 1) % 3] * normal[axis].signum(),
            up,
        )
    } else {
        // A quarter of the size cannot overflow.
        let right = up.cross(normal).normalize() / 4.0;
        (first, right, normal.cross(right))
    };
    move |point| {
        let offset = point.as_dvec3() - origin;
        Vec2::new(offset.dot(right) as f32, offset.dot(up) as f32)
    }
}

#[cfg(test)]
mod tests {
    use bevy_math::{Quat, vec3};
    use fastrand::Rng;

    use super::*;
    use crate::testing::{ring, square};

    fn vector_areas(face: &Triangulation3d) -> impl Iterator<Item = Vec3> {
        let corners = |corners: &[u32; 3]| corners.map(|vertex| face.vertices[vertex as usize]);
        let triangles = face.triangles().iter().map(corners);
        triangles.map(|[a, b, c]| (b - a).cross(c - a) / 2.0)
    }

    #[test]
    fn a_face_in_any_plane_keeps_its_points_and_winding() {
        let mut rng = Rng::with_seed(1);
        let mut signed = || rng.f32() * 2.0 - 1.0;
        // It starts at its reflex corner, and has a point in the middle of a side.
        let mut ell = ring(&[
            [4., 4.],
            [4., 8.],
            [0., 8.],
            [0., 3.],
            [0., 0.],
            [8., 0.],
            [8., 4.],
        ]);
        for round in 0..400 {
            ell.reverse();
            let turn = Quat::from_xyzw(signed(), signed(), signed(), signed()).normalize();
            let warp = [0.0, 0.02][round / 2 % 2];
            let mut lift = |point: &Vec2| turn * point.extend(warp * signed()) + 100.0;
            let outline = Outline3d::new(ell.iter().map(&mut lift))
                .with_hole(square(1.0, 1.0, 2.0).iter().map(&mut lift));
            let face = outline.triangulate().unwrap();
            let normal = turn * [Vec3::NEG_Z, Vec3::Z][round % 2];
            assert_eq!(face.vertices(), outline.rings.concat());
            assert!(face.normal().dot(normal) > 0.999);
            assert!(vector_areas(&face).all(|area| area.normalize().dot(normal) > 0.99));
            assert!((vector_areas(&face).sum::<Vec3>().length() - 44.0).abs() < 0.01);
        }
    }

    #[test]
    fn a_bow_tie_is_repaired_in_its_plane() {
        let tie = ring(&[[0., 0.], [2., 2.], [2., 0.], [0., 2.]]);
        let outline = Outline3d::new(tie.iter().map(|p| vec3(p.x, 7.0 + p.x, p.y)));
        let face = outline.triangulate().unwrap();
        assert!(face.flat().repaired().is_some());
        assert!(face.vertices().contains(&vec3(1.0, 8.0, 1.0)));
        assert_eq!(face.triangles().len(), 2);
    }

    #[test]
    fn a_line_has_no_triangles_and_nan_is_located() {
        for points in [0, 1, 5] {
            let line = Outline3d::new((0..points).map(|i| vec3(1.0, 2.0, 3.0) * i as f32));
            assert!(line.triangulate().unwrap().triangles().is_empty());
        }
        let broken = Outline3d::new([Vec3::X, Vec3::Y, vec3(0.0, 0.0, f32::NAN)]);
        let error = broken.triangulate().unwrap_err().to_string();
        assert_eq!(error, "point 2 of ring 0 is not finite: [0, 0, NaN]");
    }
}

//! Uniform random points in the filled region.

use bevy_math::Vec2;

use super::Triangulation;

/// Turns uniform random numbers into uniform random points of a [`Triangulation`].
///
/// It takes plain numbers, so any generator serves:
///
/// ```
/// # use bevy_triangulation::{Outline, Vec2};
/// let mesh = Outline::new([Vec2::ZERO, Vec2::X, Vec2::Y]).triangulate()?;
/// let sampler = mesh.sampler().expect("the outline has an area");
/// let point = sampler.sample(fastrand::f64);
/// assert!(point.min_element() >= 0.0);
/// # Ok::<(), bevy_triangulation::TriangulationError>(())
/// ```
#[derive(Clone, Debug)]
#[doc(alias = "random", alias = "scatter")]
pub struct PointSampler<'a> {
    triangulation: &'a Triangulation,
    /// For each triangle, its area and that of all before it.
    running_areas: Vec<f64>,
}

impl Triangulation {
    /// Prepares, in linear time, to pick random points. `None` if there are no triangles.
    pub fn sampler(&self) -> Option<PointSampler<'_>> {
        let running = self.triangle_areas().scan(0.0, |total: &mut f64, area| {
            *total += area;
            Some(*total)
        });
        (!self.triangles.is_empty()).then(|| PointSampler {
            triangulation: self,
            running_areas: running.collect(),
        })
    }
}

impl PointSampler<'_> {
    /// A point in the region, but for rounding to `f32`, in logarithmic time.
    ///
    /// `random` is called three times for a number from 0 to 1.
    pub fn sample(&self, mut random: impl FnMut() -> f64) -> Vec2 {
        let [pick, u, v] = [(); 3].map(|()| random().clamp(0.0, 1.0));
        let last = self.running_areas.len() - 1;
        let target = pick * self.running_areas[last];
        let triangle = self.running_areas[..last].partition_point(|&area| area <= target);
        let [a, b, c] = self.triangulation.corners(triangle).map(|p| p.as_dvec2());
        // The far half of the parallelogram folds back onto the triangle.
        let (u, v) = if u + v > 1.0 {
            (1.0 - u, 1.0 - v)
        } else {
            (u, v)
        };
        (a + (b - a) * u + (c - a) * v).as_vec2()
    }
}

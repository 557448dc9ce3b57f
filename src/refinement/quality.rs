//! Delaunay refinement: a vertex goes into the circumcircle of each triangle that is too large or
//! too thin, unless it would crowd a fixed edge, which is then split instead (Ruppert, Chew).
//!
//! A thin triangle gets Üngör's *off-centre*, the point that makes a just good enough triangle with
//! its shortest edge. That takes far fewer vertices than the circumcentre.

use std::collections::BinaryHeap;

use bevy_math::DVec2;

use super::Refinement;
use super::mesh::{Arrival, GrowingMesh};
use crate::segments::largest_step;
use crate::triangulation::{next_edge, previous_edge, scramble};

/// Edges shorter than this many `f32` steps are left as they are.
const FEWEST_STEPS: f64 = 8.0;
/// An off-centre stays a little nearer than it could, so that rounding does not spoil its triangle.
const OFF_CENTRE_MARGIN: f64 = 0.96;
/// A point crowds a fixed edge if it sees the edge under more than 120°.
const CROWDING_COSINE: f64 = -0.5;

/// Returns whether it got to the end within the mesh's cap.
pub(super) fn improve(mesh: &mut GrowingMesh, refinement: &Refinement) -> bool {
    let angle = f64::from(refinement.min_angle_degrees).to_radians();
    if angle == 0.0 && refinement.max_area.is_none() {
        return true;
    }
    let mut refiner = Refiner {
        min_sine_squared: libm::sin(angle) * libm::sin(angle),
        off_centre_height: OFF_CENTRE_MARGIN * 0.5 / libm::tan(angle / 2.0),
        max_area: refinement.max_area.map_or(f64::INFINITY, f64::from),
        is_sharp: sharp_corners(mesh),
        spans: vec![None; mesh.len()],
        queue: BinaryHeap::new(),
        mesh,
    };
    for triangle in 0..refiner.mesh.result.triangles.len() {
        refiner.queue.extend(refiner.urgency(triangle));
    }
    while let Some(entry) = refiner.queue.pop() {
        let triangle = entry as u32 as usize;
        // Otherwise the triangle has been replaced since it was queued.
        if refiner.urgency(triangle) == Some(entry) {
            if refiner.mesh.len() >= refiner.mesh.cap {
                return false;
            }
            refiner.mend(triangle);
        }
    }
    true
}

/// Whether two fixed edges meet at less than 60° at each vertex.
fn sharp_corners(mesh: &GrowingMesh) -> Vec<bool> {
    let mut is_sharp = vec![false; mesh.len()];
    for first in (0..mesh.result.twins().len()).filter(|&edge| mesh.is_fixed(edge)) {
        let mut last = previous_edge(first);
        while !mesh.is_fixed(last) {
            last = previous_edge(mesh.result.twins()[last] as usize);
        }
        let [corner, ahead] = mesh.end_points(first).map(|end| end.as_dvec2());
        let (out, back) = (ahead - corner, mesh.end_points(last)[0].as_dvec2() - corner);
        if out.perp_dot(back) > 0.0 && out.dot(back) > 0.5 * out.length() * back.length() {
            is_sharp[mesh.result.origin(first) as usize] = true;
        }
    }
    is_sharp
}

struct Refiner<'a> {
    mesh: &'a mut GrowingMesh,
    min_sine_squared: f64,
    /// The distance from an edge to its off-centre, in lengths of that edge.
    off_centre_height: f64,
    max_area: f64,
    /// For the vertices that were there at the start.
    is_sharp: Vec<bool>,
    /// For each vertex added on a fixed edge, the ends that this edge had at the start.
    spans: Vec<Option<[u32; 2]>>,
    queue: BinaryHeap<u64>,
}

/// A triangle, seen from its shortest edge.
struct Measures {
    shortest: usize,
    start: DVec2,
    base: DVec2,
    to_apex: DVec2,
    area: f64,
    is_thin: bool,
}

impl Refiner<'_> {
    #[inline]
    fn measure(&self, triangle: usize) -> Measures {
        let [a, b, c] = self.mesh.result.corners(triangle).map(|p| p.as_dvec2());
        let [ab, bc, ca] = [b - a, c - b, a - c].map(DVec2::length_squared);
        let (side, [start, end, apex], longer_sides) = if ab <= bc && ab <= ca {
            (0, [a, b, c], bc * ca)
        } else if bc <= ca {
            (1, [b, c, a], ca * ab)
        } else {
            (2, [c, a, b], ab * bc)
        };
        let (base, to_apex) = (end - start, apex - start);
        let doubled_area = base.perp_dot(to_apex);
        Measures {
            shortest: 3 * triangle + side,
            start,
            base,
            to_apex,
            area: doubled_area / 2.0,
            is_thin: doubled_area * doubled_area < self.min_sine_squared * longer_sides,
        }
    }

    /// The triangle's entry for the queue, unless it is to stay. Large triangles come first, so that
    /// they are not what the cap leaves undone, then thin ones from the smallest up. Those of about
    /// one size are shuffled, as going round a circle in order would take quadratic time.
    #[inline]
    fn urgency(&self, triangle: usize) -> Option<u64> {
        // The exponent and two more bits.
        let magnitude = |size: f64| size.to_bits() >> 50;
        let shape = self.measure(triangle);
        let rank = if shape.area > self.max_area {
            let finest = FEWEST_STEPS * largest_step(self.mesh.result.corners(triangle));
            (shape.area > finest * finest).then(|| 1 << 13 | magnitude(shape.area))?
        } else if shape.is_thin && !self.must_stay_thin(&shape) {
            (1 << 13) - 1 - magnitude(shape.base.length_squared())
        } else {
            return None;
        };
        Some(rank << 50 | scramble(triangle as u32) >> 46 << 32 | triangle as u64)
    }

    fn must_stay_thin(&self, shape: &Measures) -> bool {
        let (mesh, edge) = (&*self.mesh, shape.shortest);
        let finest = FEWEST_STEPS * largest_step(mesh.end_points(edge));
        shape.base.length_squared() < finest * finest
            || mesh.is_fixed(next_edge(edge)) && mesh.is_fixed(previous_edge(edge))
            || self.bridges_sharp_corner(edge)
    }

    /// Whether an edge joins the two sides of a sharp corner, at one distance from it. Mending its
    /// triangle would only make a smaller one like it, for ever (Miller, Pav and Walkington).
    fn bridges_sharp_corner(&self, edge: usize) -> bool {
        let [Some(one), Some(other)] = self.mesh.ends(edge).map(|end| self.spans[end as usize])
        else {
            return false;
        };
        let [from, to] = self.mesh.end_points(edge).map(|end| end.as_dvec2());
        let is_tip = |&corner: &u32| {
            let tip = self.mesh.point(corner).as_dvec2();
            let (near, far) = (from.distance(tip), to.distance(tip));
            other.contains(&corner)
                && self.is_sharp[corner as usize]
                && (near - far).abs() < 0.01 * near
        };
        one != other && one.iter().any(is_tip)
    }

    fn mend(&mut self, triangle: usize) {
        let shape = self.measure(triangle);
        let centroid = shape.start + (shape.base + shape.to_apex) / 3.0;
        let target = self.target(&shape);
        if self.insert_or_split(triangle, centroid, target).is_none() {
            if shape.area <= self.max_area {
                return;
            }
            // A fixed edge was too fine to split, but the area can still be met.
            let point = centroid.as_vec2();
            let dug = self.mesh.dig(triangle, point);
            if dug.and_then(|()| self.mesh.fill(point)).is_none() {
                return;
            }
        }
        self.spans.resize(self.mesh.len(), None);
        for &made in &self.mesh.cavity {
            self.queue.extend(self.urgency(made as usize));
        }
        if !self.mesh.cavity.contains(&(triangle as u32)) {
            self.queue.extend(self.urgency(triangle));
        }
    }

    /// The circumcentre, or the off-centre if that is nearer to the shortest edge.
    fn target(&self, shape: &Measures) -> DVec2 {
        let Measures { base, to_apex, .. } = *shape;
        let mut height = to_apex.dot(to_apex - base) / (4.0 * shape.area.max(f64::MIN_POSITIVE));
        if shape.area <= self.max_area {
            height = height.min(self.off_centre_height);
        }
        // A nearly flat triangle's circumcentre is far outside any region.
        shape.start + base / 2.0 + base.perp() * height.min(1e12)
    }

    fn insert_or_split(&mut self, triangle: usize, start: DVec2, target: DVec2) -> Option<u32> {
        let point = target.clamp(DVec2::splat(f32::MIN.into()), DVec2::splat(f32::MAX.into()));
        let point = point.as_vec2();
        match self.mesh.walk(triangle, start, point)? {
            Arrival::BlockedBy(edge) => return self.split(edge),
            Arrival::In(holder) => self.mesh.dig(holder, point)?,
        }
        let is_crowded = |&edge: &usize| {
            let [a, b] = self
                .mesh
                .end_points(edge)
                .map(|end| end.as_dvec2() - target);
            a.dot(b) < 0.0 && a.dot(b) < CROWDING_COSINE * a.length() * b.length()
        };
        let rim = self.mesh.rim.iter().map(|side| side.edge);
        match rim
            .filter(|&edge| self.mesh.is_fixed(edge))
            .find(is_crowded)
        {
            Some(edge) => self.split(edge),
            // Rounding may have left the triangle out, and then it would be tried for ever.
            None if !self.mesh.cavity.contains(&(triangle as u32)) => None,
            None => self.mesh.fill(point),
        }
    }

    /// Splits a fixed edge in the middle. At a sharp corner, the split is a power of two from the
    /// tip, so that the vertices on its two sides come to face each other.
    fn split(&mut self, edge: usize) -> Option<u32> {
        let ends = self.mesh.ends(edge);
        let [from, to] = self.mesh.end_points(edge).map(|end| end.as_dvec2());
        let length = from.distance(to);
        if length < FEWEST_STEPS * largest_step(self.mesh.end_points(edge)) {
            return None;
        }
        let shell = f64::from_bits((length / 1.5).to_bits() & f64::INFINITY.to_bits()) / length;
        let along = match ends.map(|end| self.is_sharp.get(end as usize) == Some(&true)) {
            [true, _] => shell,
            [false, true] => 1.0 - shell,
            [false, false] => 0.5,
        };
        let span = ends.iter().find_map(|&end| self.spans[end as usize]);
        let vertex = self.mesh.split(edge, from.lerp(to, along), 1e-3 * length)?;
        self.spans.push(span.or(Some(ends)));
        Some(vertex)
    }
}

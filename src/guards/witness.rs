//! A point that must be seen, and the places that see it.

use bevy_math::{DVec2, Vec2};

use super::convex::clip;
use super::meter::sight_steps;
use super::task::Task;
use crate::outline::ring_edges;
use crate::predicates::orient_f64;
use crate::visibility::Eye;

/// A convex part of one triangle.
#[derive(Clone, Debug)]
pub(super) struct Piece {
    pub triangle: usize,
    pub shape: Vec<DVec2>,
}

/// Sight goes both ways, so what a witness sees is where a guard must stand to see it.
pub(super) struct Witness {
    pub point: DVec2,
    /// Each triangle in sight, in order, with the vertices on the right and left of the view of it.
    pub wedges: Vec<(u32, [Vec2; 2])>,
    range: f64,
}

impl Witness {
    /// `None` unless the point is strictly inside the triangle.
    pub(super) fn new(
        task: &Task,
        triangle: usize,
        point: DVec2,
        steps: &mut usize,
    ) -> Option<Self> {
        if !ring_edges(&task.corners(triangle)).all(|(a, b)| orient_f64(a, b, point) > 0.0) {
            return None;
        }
        let mut wedges = Vec::new();
        let eye = Eye::standing(task.mesh, point, &[triangle], task.lens.reach);
        let taken = eye.wedges(|triangle, _, rays| {
            if !task.stations.of(triangle).is_empty() {
                wedges.push((triangle as u32, rays.map(|ray| ray.as_vec2())));
            }
        });
        wedges.sort_by_key(|&(triangle, _)| triangle);
        *steps += sight_steps(taken + wedges.len());
        Some(Self {
            point,
            wedges,
            range: task.lens.radius(),
        })
    }

    /// Whether `place` is between the rays or on one.
    pub(super) fn is_between(&self, rays: [Vec2; 2], place: DVec2) -> bool {
        let [right, left] = self.margins(rays, place);
        right >= 0.0 && left >= 0.0
    }

    /// How far to the inner side of each ray a place is, in no fixed unit.
    pub(super) fn margins(&self, rays: [Vec2; 2], place: DVec2) -> [f64; 2] {
        let [right, left] = rays.map(|ray| ray.as_dvec2() - self.point);
        let offset = place - self.point;
        [right.perp_dot(offset), offset.perp_dot(left)]
    }

    /// The part of `shape` that is between the rays and about in range, if there is any.
    pub(super) fn part_of(&self, rays: [Vec2; 2], shape: &[DVec2]) -> Option<Vec<DVec2>> {
        let is_beyond = |side: usize| shape.iter().all(|&p| self.margins(rays, p)[side] < 0.0);
        if is_beyond(0) || is_beyond(1) {
            return None;
        }
        let mut shape = shape.to_vec();
        for side in 0..2 {
            clip(&mut shape, |place| self.margins(rays, place)[side]);
        }
        // A few tangents stand in for the circle. Whoever takes a post from here tests it anyway.
        for _ in 0..if self.range.is_finite() { 10 } else { 0 } {
            let offsets = shape.iter().map(|&corner| corner - self.point);
            let farthest = offsets.max_by(|a, b| a.length_squared().total_cmp(&b.length_squared()));
            let Some(far) = farthest.filter(|far| far.length() > 0.9996 * self.range) else {
                break;
            };
            let (outward, limit) = (far.normalize(), 0.997 * self.range);
            clip(&mut shape, |place| limit - outward.dot(place - self.point));
        }
        Some(shape).filter(|shape| !shape.is_empty())
    }

    /// Where a guard may stand and see this witness.
    pub(super) fn stations(&self, task: &Task, steps: &mut usize) -> Vec<Piece> {
        let mut pieces = Vec::new();
        for &(triangle, rays) in &self.wedges {
            let triangle = triangle as usize;
            for shape in task.stations.of(triangle) {
                *steps += 25;
                pieces.extend(
                    self.part_of(rays, shape)
                        .map(|shape| Piece { triangle, shape }),
                );
            }
        }
        pieces
    }

    /// The parts of `pieces` that see this witness, or all of them if none does.
    pub(super) fn narrow_if_possible(&self, pieces: Vec<Piece>, steps: &mut usize) -> Vec<Piece> {
        let parts = self.narrow(&pieces, steps);
        if parts.is_empty() { pieces } else { parts }
    }

    /// The parts of `pieces` that see this witness.
    pub(super) fn narrow(&self, pieces: &[Piece], steps: &mut usize) -> Vec<Piece> {
        let mut parts = Vec::new();
        for &Piece {
            triangle,
            ref shape,
        } in pieces
        {
            let first = self.wedges.partition_point(|w| (w.0 as usize) < triangle);
            *steps += 6;
            for &(_, rays) in self.wedges[first..]
                .iter()
                .take_while(|w| w.0 as usize == triangle)
            {
                *steps += 15;
                // Neighbouring wedges share a ray. To keep what only touches it would double the
                // pieces there with each witness.
                let part = self
                    .part_of(rays, shape)
                    .filter(|part| part.len() >= shape.len().min(3));
                let is_whole = part.as_ref() == Some(shape);
                parts.extend(part.map(|shape| Piece { triangle, shape }));
                if is_whole {
                    break;
                }
            }
        }
        parts
    }
}

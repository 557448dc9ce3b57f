//! Turns obstacles into the one outline to take from a level.

use bevy_math::{Rect, Vec2};

use crate::error::TriangulationError;
use crate::outline::{FillRule, Outline};
use crate::triangulation::Triangulation;

/// The loops of walls around a triangulation, with its area on their left.
pub(super) fn outline_of(triangulation: &Triangulation) -> Outline {
    let points = triangulation.vertices();
    let rings = triangulation.boundary().into_iter();
    Outline::from_rings(rings.map(|ring| ring.into_iter().map(|vertex| points[vertex as usize])))
        .with_fill_rule(FillRule::NonZero)
}

pub(crate) fn rectangle(Rect { min, max }: Rect) -> Outline {
    Outline::new([min, Vec2::new(max.x, min.y), max, Vec2::new(min.x, max.y)])
}

/// What the obstacles cover in and around `bounds`. Their distant parts are left out, since an
/// operation on outlines rounds everything at the scale of the largest coordinate.
pub(super) fn covered(obstacles: &[Outline], bounds: Rect) -> Result<Outline, TriangulationError> {
    let surroundings = bounds.inflate(bounds.size().max_element());
    let mut nearby = Vec::new();
    for obstacle in obstacles {
        obstacle.check_numbers()?;
        match obstacle
            .bounds()
            .filter(|reach| !reach.intersect(bounds).is_empty())
        {
            Some(reach) if surroundings.union(reach) == surroundings => {
                nearby.push(obstacle.clone())
            }
            Some(_) => nearby.push(obstacle.intersection(&rectangle(surroundings))?),
            None => {}
        }
    }
    Outline::union_of(&nearby)
}

/// Grows an outline by a distance no bigger than rounding. Unlike an offset it keeps corners sharp,
/// so that a path does not turn several times in one place.
pub(super) fn swollen(outline: &Outline, distance: f32) -> Result<Outline, TriangulationError> {
    /// Keeps the tip of a needle from shooting off.
    const LEAST_MITRE_DIVISOR: f64 = 0.25;

    let mut walls = outline_of(&outline.triangulate()?);
    for ring in &mut walls.rings {
        let outward =
            |(from, to): (Vec2, Vec2)| (from.as_dvec2() - to.as_dvec2()).perp().normalize();
        let normals: Vec<_> = (0..ring.len())
            .map(|i| outward((ring[i], ring[(i + 1) % ring.len()])))
            .collect();
        for (i, point) in ring.iter_mut().enumerate() {
            let (before, after) = (normals[(i + normals.len() - 1) % normals.len()], normals[i]);
            let mitre = (before + after) / (1.0 + before.dot(after)).max(LEAST_MITRE_DIVISOR);
            *point += mitre.as_vec2() * distance;
        }
    }
    Ok(walls)
}

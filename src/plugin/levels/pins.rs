//! Which floor each of a level's pinned guards stands on.

use bevy::prelude::*;

use crate::files::{Level, Role};
use crate::outline::{Outline, ring_edges};

/// Gives each guard to the topmost floor under it, or the nearest, in that floor's own coordinates.
pub(super) fn pins_by_polygon(level: &Level) -> Vec<Vec<Vec2>> {
    let mut pins = vec![Vec::new(); level.polygons.len()];
    let polygons = level.polygons.iter().enumerate().rev();
    let floors: Vec<_> = polygons
        .filter(|(_, polygon)| polygon.role == Role::Floor && !level.guards.is_empty())
        .map(|(index, polygon)| (index, polygon.placed_outline()))
        .collect();
    for &guard in &level.guards {
        let nearest = floors
            .iter()
            .map(|(index, placed)| (*index, placed, distance(placed, guard)))
            .min_by(|a, b| a.2.total_cmp(&b.2));
        if let Some((index, placed, _)) = nearest {
            let floor = &level.polygons[index];
            let to_floor = floor.transform.affine().inverse();
            // Mapped back, a guard in a corner could be rounded into the wall.
            let mut corners = placed.points().zip(floor.outline.points());
            pins[index].push(match corners.find(|&(placed, _)| placed == guard) {
                Some((_, corner)) => corner,
                None => to_floor.transform_point2(guard.as_dvec2()).as_vec2(),
            });
        }
    }
    pins
}

fn distance(outline: &Outline, point: Vec2) -> f32 {
    if outline.contains(point) {
        return 0.0;
    }
    let walls = outline.rings.iter().flat_map(|ring| ring_edges(ring));
    let gaps = walls.map(|(a, b)| Segment2d::new(a, b).closest_point(point).distance(point));
    gaps.fold(f32::INFINITY, f32::min)
}

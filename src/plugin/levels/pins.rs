//! Which floor each of a level's pinned guards stands on.

use bevy::prelude::*;

use crate::files::{GuardView, Level, Role};
use crate::outline::{Outline, ring_edges};
use crate::plugin::sight::LevelPins;

/// All the guards, in the level's coordinates.
pub(super) fn pins_of_level(level: &Level) -> LevelPins {
    let mut pins = LevelPins::default();
    for (index, &guard) in level.guards.iter().enumerate() {
        add(&mut pins, guard, level.guard_view(index), Mat2::IDENTITY);
    }
    pins
}

fn add(pins: &mut LevelPins, eye: Vec2, look: GuardView, own_from_level: Mat2) {
    if look.cone_degrees.is_none() && look.range.is_none() {
        return pins.plain.push(eye);
    }
    let mut view = look.at(eye);
    view.facing = own_from_level * view.facing;
    view.range = (view.range).map(|range| range * own_from_level.determinant().abs().sqrt());
    pins.views.push(view);
}

/// Gives each guard to the topmost floor under it, or the nearest, in that floor's own coordinates.
pub(super) fn pins_by_polygon(level: &Level) -> Vec<LevelPins> {
    let mut pins = vec![LevelPins::default(); level.polygons.len()];
    let polygons = level.polygons.iter().enumerate().rev();
    let floors: Vec<_> = polygons
        .filter(|(_, polygon)| polygon.role == Role::Floor && !level.guards.is_empty())
        .map(|(index, polygon)| (index, polygon.placed_outline()))
        .collect();
    for (number, &guard) in level.guards.iter().enumerate() {
        let nearest = floors
            .iter()
            .map(|(index, placed)| (*index, placed, distance(placed, guard)))
            .min_by(|a, b| a.2.total_cmp(&b.2));
        if let Some((index, placed, _)) = nearest {
            let floor = &level.polygons[index];
            let to_floor = floor.transform.affine().inverse();
            // Mapped back, a guard in a corner could be rounded into the wall.
            let mut corners = placed.points().zip(floor.outline.points());
            let eye = match corners.find(|&(placed, _)| placed == guard) {
                Some((_, corner)) => corner,
                None => to_floor.transform_point2(guard.as_dvec2()).as_vec2(),
            };
            add(
                &mut pins[index],
                eye,
                level.guard_view(number),
                to_floor.matrix2.as_mat2(),
            );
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

//! Dragging corners, walls and guards.

use bevy::prelude::*;
use bevy_egui::input::EguiWantsInput;
use bevy_triangulation::prelude::*;

/// How near the pointer must be, in pixels.
const GRIP: f32 = 9.0;
const HIGHLIGHT: Color = Color::srgb(1.0, 0.85, 0.3);

#[derive(Clone, Copy)]
pub enum Target {
    /// An index into the pinned guards.
    Pinned(usize),
    /// A guard that the method placed.
    Placed(Vec2),
    /// One corner of a ring, or with two different `ends` the wall between them.
    Walls {
        ring: usize,
        ends: [usize; 2],
    },
    Floor,
}

type Floor<'a> = (
    &'a mut TriangulatedPolygon,
    &'a mut Guarded,
    &'a Guards,
    &'a DualTree,
);

pub fn edit(
    window: Single<&Window>,
    camera: Single<(&Camera, &GlobalTransform)>,
    (buttons, panel): (Res<ButtonInput<MouseButton>>, Res<EguiWantsInput>),
    floor: Single<Floor>,
    mut held: Local<Option<(Target, Vec2)>>,
    mut gizmos: Gizmos,
) {
    let (mut polygon, mut guarded, guards, dual) = floor.into_inner();
    if !buttons.pressed(MouseButton::Left) {
        *held = None;
    }
    let in_world = |offset| {
        camera
            .0
            .viewport_to_world_2d(camera.1, window.cursor_position()? + offset)
            .ok()
    };
    let (Some(pointer), Some(beside)) = (in_world(Vec2::ZERO), in_world(Vec2::X * GRIP)) else {
        return;
    };
    let grip = pointer.distance(beside);

    if let Some((target, last)) = &mut *held
        && *last != pointer
    {
        match *target {
            // A guard stays on the floor, and waits at a wall for the pointer to come back.
            Target::Pinned(index) if dual.locate(pointer).is_some() => {
                guarded.pinned[index] = pointer
            }
            Target::Walls { ring, ends: [a, b] } => {
                let ring = &mut polygon.outline.rings[ring];
                (ring[a], ring[b]) = (ring[a] + pointer - *last, ring[b] + pointer - *last);
            }
            _ => {}
        }
        *last = pointer;
    }

    let over_panel = window
        .cursor_position()
        .is_some_and(|at| at.x < crate::panel::WIDTH);
    let free = !over_panel && !panel.is_using_pointer();
    let hovered = || find(pointer, grip, &polygon.outline, &guarded, guards, dual).filter(|_| free);
    let Some(target) = held.map(|(target, _)| target).or_else(hovered) else {
        return;
    };
    let mut ring_around = |point: Vec2| _ = gizmos.circle_2d(point, 1.4 * grip, HIGHLIGHT);
    match target {
        Target::Pinned(index) => ring_around(guarded.pinned[index]),
        Target::Placed(point) => ring_around(point),
        Target::Walls { ring, ends } => ends
            .map(|end| polygon.outline.rings[ring][end])
            .into_iter()
            .for_each(ring_around),
        Target::Floor => {}
    }

    let mut pin = |point| {
        guarded.pinned.push(point);
        Target::Pinned(guarded.pinned.len() - 1)
    };
    if buttons.just_pressed(MouseButton::Left) {
        let target = match target {
            Target::Placed(point) => pin(point),
            Target::Floor => pin(pointer),
            other => other,
        };
        *held = Some((target, pointer));
    } else if buttons.just_pressed(MouseButton::Right) && held.is_none() {
        match target {
            Target::Placed(point) => _ = pin(point),
            Target::Pinned(index) => _ = guarded.pinned.remove(index),
            _ => {}
        }
    }
}

/// What is under the pointer: a guard before a corner, and that before a wall.
fn find(
    pointer: Vec2,
    grip: f32,
    outline: &Outline2d,
    guarded: &Guarded,
    guards: &Guards,
    dual: &DualTree,
) -> Option<Target> {
    let nearest = |targets: &mut dyn Iterator<Item = (Target, Vec2)>| {
        let distances = targets.map(|(target, point)| (target, point.distance(pointer)));
        let near = distances.filter(|&(_, distance)| distance <= grip);
        Some(near.min_by(|a, b| a.1.total_cmp(&b.1))?.0)
    };
    let pinned = guarded
        .pinned
        .iter()
        .enumerate()
        .map(|(index, &at)| (Target::Pinned(index), at));
    let placed = guards
        .positions()
        .iter()
        .map(|&at| (Target::Placed(at), at));
    let walls = |span: usize| {
        outline
            .rings
            .iter()
            .enumerate()
            .flat_map(move |(ring, points)| {
                (0..points.len()).map(move |start| {
                    let ends = [start, (start + span) % points.len()];
                    let wall = Segment2d::new(points[ends[0]], points[ends[1]]);
                    (Target::Walls { ring, ends }, wall.closest_point(pointer))
                })
            })
    };
    nearest(&mut pinned.chain(placed))
        .or_else(|| nearest(&mut walls(0)))
        .or_else(|| nearest(&mut walls(1)))
        .or_else(|| dual.locate(pointer).map(|_| Target::Floor))
}

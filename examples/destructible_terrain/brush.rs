//! Carving and filling with the mouse.

use bevy::prelude::*;
use bevy_egui::input::EguiWantsInput;
use bevy_triangulation::prelude::*;

use crate::rocks::{self, Grass, Ground};

#[derive(Resource)]
pub struct Brush {
    pub radius: f32,
}

/// The left and right buttons, and where the pointer is in the world.
#[derive(bevy::ecs::system::SystemParam)]
pub struct Pointer<'w, 's> {
    buttons: Res<'w, ButtonInput<MouseButton>>,
    window: Single<'w, 's, &'static Window>,
    camera: Single<'w, 's, (&'static Camera, &'static GlobalTransform)>,
    panel: Res<'w, EguiWantsInput>,
}

impl Pointer<'_, '_> {
    fn place(&self) -> Option<Vec2> {
        let (camera, eye) = *self.camera;
        let cursor = self.window.cursor_position()?;
        let place = camera.viewport_to_world_2d(eye, cursor).ok();
        place.filter(|_| !self.panel.wants_any_pointer_input())
    }
}

pub fn use_brush(
    mut commands: Commands,
    mut rocks: Query<(Entity, &mut TriangulatedPolygon, &Transform, Has<Ground>)>,
    (brush, grass): (Res<Brush>, Res<Grass>),
    pointer: Pointer,
    mut gizmos: Gizmos,
    mut last_stamp: Local<Vec2>,
) -> Result {
    let Some(center) = pointer.place() else {
        return Ok(());
    };
    gizmos.circle_2d(center, brush.radius, Color::WHITE);

    let buttons = &pointer.buttons;
    let has_moved = center.distance(*last_stamp) > brush.radius / 3.0;
    let stamps = |button| buttons.just_pressed(button) || (buttons.pressed(button) && has_moved);
    let carves = stamps(MouseButton::Left);
    if !carves && !stamps(MouseButton::Right) {
        return Ok(());
    }
    if buttons.any_just_pressed([MouseButton::Left, MouseButton::Right]) {
        *last_stamp = center;
    }
    let stroke = stroke(*last_stamp, center, brush.radius);
    *last_stamp = center;

    for (entity, mut rock, transform, is_ground) in &mut rocks {
        let to_local = transform.compute_affine().inverse();
        let stroke = stroke.map_points(|p| to_local.transform_point3(p.extend(0.0)).truncate());
        let bounds = rock.outline.bounds().zip(stroke.bounds());
        let is_near = bounds.is_some_and(|(rock, stroke)| !rock.intersect(stroke).is_empty());
        if carves && is_near {
            let parts = rock
                .outline
                .difference(&stroke)?
                .triangulate()?
                .part_outlines();
            let (kept, loose) = rocks::sort_out(parts, is_ground);
            rock.outline = Outline2d::union_of(&kept)?;
            if kept.is_empty() && !is_ground {
                commands.entity(entity).despawn();
            }
            for part in loose {
                commands.spawn(rocks::loose_rock(part, *transform, &grass));
            }
        } else if !carves && is_ground {
            rock.outline = rock.outline.union(&stroke)?;
        }
    }
    Ok(())
}

/// A disc pulled from one point to another, so that a quick drag leaves no gaps.
fn stroke(from: Vec2, to: Vec2, radius: f32) -> Outline2d {
    let disc = Outline2d::from(RegularPolygon::new(radius, 24));
    disc.map_points(|rim| rim + if rim.dot(to - from) > 0.0 { to } else { from })
}

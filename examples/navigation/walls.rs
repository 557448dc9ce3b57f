//! Dragging the level's walls and corners. Navigation needs no word of it: editing the outline is
//! enough.

use bevy::color::palettes::tailwind::SLATE_400;
use bevy::prelude::*;
use bevy_triangulation::prelude::*;

use crate::Level;

const REACH: f32 = 10.0;

pub fn plugin(app: &mut App) {
    app.init_resource::<Pointer>()
        .add_systems(Update, (drag, draw).chain());
}

#[derive(Resource, Default)]
pub struct Pointer {
    place: Option<Vec2>,
    /// What it is over or holding: a ring, and a wall's two points or a corner's one.
    handle: Option<(usize, Vec<usize>)>,
}

impl Pointer {
    pub fn over_no_wall(&self) -> Option<Vec2> {
        self.place.filter(|_| self.handle.is_none())
    }
}

pub fn drag(
    window: Single<&Window>,
    camera: Single<(&Camera, &GlobalTransform)>,
    buttons: Res<ButtonInput<MouseButton>>,
    mut level: Single<&mut TriangulatedPolygon, With<Level>>,
    mut pointer: ResMut<Pointer>,
) {
    let (camera, view) = *camera;
    let Some(place) = window
        .cursor_position()
        .and_then(|cursor| camera.viewport_to_world_2d(view, cursor).ok())
    else {
        return;
    };
    let motion = place - pointer.place.replace(place).unwrap_or(place);
    if !buttons.pressed(MouseButton::Left) || buttons.just_pressed(MouseButton::Left) {
        pointer.handle = handle_at(&level.outline, place);
    } else if let Some((ring, points)) = pointer.handle.as_ref().filter(|_| motion != Vec2::ZERO) {
        for &point in points {
            level.outline.rings[*ring][point] += motion;
        }
    }
}

fn handle_at(outline: &Outline2d, place: Vec2) -> Option<(usize, Vec<usize>)> {
    let mut wall = None;
    for (ring, points) in outline.rings.iter().enumerate() {
        for start in 0..points.len() {
            let end = (start + 1) % points.len();
            if points[start].distance(place) < REACH {
                return Some((ring, vec![start]));
            }
            if Segment2d::new(points[start], points[end])
                .closest_point(place)
                .distance(place)
                < REACH
            {
                wall = Some((ring, vec![start, end]));
            }
        }
    }
    wall
}

fn draw(
    level: Single<&TriangulatedPolygon, With<Level>>,
    pointer: Res<Pointer>,
    mut gizmos: Gizmos,
) {
    let is_small = level.outline.point_count() < 1000;
    for ring in level.outline.rings.iter().filter(|_| is_small) {
        gizmos.lineloop_2d(ring.iter().copied(), SLATE_400);
        for &corner in ring {
            gizmos.circle_2d(corner, 3.0, SLATE_400);
        }
    }
    if let Some((ring, points)) = &pointer.handle {
        let corners = points
            .iter()
            .map(|&point| level.outline.rings[*ring][point]);
        gizmos.linestrip_2d(corners.clone(), Color::WHITE);
        for corner in corners {
            gizmos.circle_2d(corner, 7.0, Color::WHITE);
        }
    }
}

//! What the mouse does.

use bevy::color::palettes::tailwind::{LIME_300, ROSE_500};
use bevy::prelude::*;
use bevy_triangulation::prelude::*;

pub fn plugin(app: &mut App) {
    app.init_resource::<Pointer>()
        .add_systems(Update, (track, select, send, build).chain());
}

#[derive(Component)]
struct Selected;

#[derive(Resource, Default)]
struct Pointer {
    place: Vec2,
    /// Where the left button went down. It stays for the frame in which that is let go.
    anchor: Option<Vec2>,
}

fn track(
    window: Single<&Window>,
    camera: Single<(&Camera, &GlobalTransform)>,
    buttons: Res<ButtonInput<MouseButton>>,
    mut pointer: ResMut<Pointer>,
) {
    let (camera, view) = *camera;
    let place = (window.cursor_position())
        .and_then(|cursor| camera.viewport_to_world_2d(view, cursor).ok());
    pointer.place = place.unwrap_or(pointer.place);
    if buttons.just_pressed(MouseButton::Left) {
        pointer.anchor = Some(pointer.place);
    } else if !buttons.pressed(MouseButton::Left) && !buttons.just_released(MouseButton::Left) {
        pointer.anchor = None;
    }
}

fn select(
    mut commands: Commands,
    pointer: Res<Pointer>,
    keys: Res<ButtonInput<KeyCode>>,
    agents: Query<(Entity, &NavAgent, &Transform, Has<Selected>)>,
    mut gizmos: Gizmos,
) {
    let anchor = pointer.anchor.filter(|_| !keys.pressed(KeyCode::KeyW));
    let band = anchor.map(|anchor| Rect::from_corners(anchor, pointer.place));
    if let Some(band) = band {
        gizmos.rect_2d(band.center(), band.size(), LIME_300);
    }
    for (entity, agent, transform, is_selected) in &agents {
        let place = transform.translation.xy();
        match band.map(|band| band.inflate(agent.radius).contains(place)) {
            Some(true) if !is_selected => _ = commands.entity(entity).insert(Selected),
            Some(false) if is_selected => _ = commands.entity(entity).remove::<Selected>(),
            _ if is_selected => {
                _ = gizmos
                    .circle_2d(place, agent.radius, LIME_300)
                    .resolution(12)
            }
            _ => {}
        }
    }
}

fn send(
    pointer: Res<Pointer>,
    buttons: Res<ButtonInput<MouseButton>>,
    mut agents: Query<&mut NavAgent, With<Selected>>,
) {
    if buttons.just_pressed(MouseButton::Right) {
        for mut agent in &mut agents {
            agent.destination = Some(pointer.place.extend(0.0));
        }
    }
}

fn build(
    mut commands: Commands,
    pointer: Res<Pointer>,
    (keys, buttons): (Res<ButtonInput<KeyCode>>, Res<ButtonInput<MouseButton>>),
    walls: Query<Entity, With<NavObstacle>>,
    mut gizmos: Gizmos,
) {
    if keys.just_pressed(KeyCode::KeyC) {
        walls
            .iter()
            .for_each(|wall| commands.entity(wall).despawn());
    }
    let Some(anchor) = pointer.anchor.filter(|_| keys.pressed(KeyCode::KeyW)) else {
        return;
    };
    gizmos.line_2d(anchor, pointer.place, ROSE_500);
    if buttons.just_released(MouseButton::Left) {
        let span = pointer.place - anchor;
        let shape = Rectangle::new(span.length() + 12.0, 12.0);
        let transform = Transform::from_translation(anchor.midpoint(pointer.place).extend(2.0))
            .with_rotation(Quat::from_rotation_z(span.to_angle()));
        commands.spawn((
            NavObstacle::new(shape),
            TriangulatedPolygon::new(shape),
            PolygonColor(ROSE_500.into()),
            transform,
        ));
    }
}

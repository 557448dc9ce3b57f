//! The player, and the jewel.

use bevy::color::palettes::tailwind::{EMERALD_400, FUCHSIA_400, SLATE_100};
use bevy::prelude::*;
use bevy_triangulation::prelude::*;
use bevy_triangulation::visibility::VisibilityPolygon;

use crate::museum::{Museum, shape};
use crate::screen::Glow;
use crate::security::Watcher;
use crate::{Heist, Outcome, RADIUS};

#[derive(Component)]
pub struct Thief;

#[derive(Component)]
struct Jewel;

pub fn plugin(app: &mut App) {
    app.add_systems(Startup, enter)
        .add_systems(Update, (steer, hide, steal).chain());
}

fn enter(mut commands: Commands, museum: Res<Museum>, mut glow: Glow) -> Result {
    let fog = commands.spawn(FogOfWar::new(museum.bounds, 2.5)?).id();
    let eyes = Viewer::new(museum.entity).with_texture_radius(70.0);
    commands.spawn((
        Thief,
        NavAgent::new(museum.entity, RADIUS).with_speed(105.0),
        SightTarget::new(RADIUS / 2.0),
        shape(Circle::new(RADIUS), SLATE_100),
        PolygonBorder::new(1.5),
        Transform::from_translation(museum.entrance.extend(6.0)),
        children![(
            eyes,
            RevealsFog(fog),
            glow.light(SLATE_100.with_alpha(0.25))
        )],
    ));
    commands.spawn((
        Jewel,
        shape(Rhombus::new(13.0, 18.0), FUCHSIA_400),
        PolygonBorder::soft_edge(11.0).with_color(FUCHSIA_400.with_alpha(0.35)),
        Transform::from_translation(museum.jewel.extend(7.0)),
    ));
    let exit = Transform::from_translation(museum.entrance.extend(0.5));
    commands.spawn((shape(Annulus::new(11.0, 13.0), EMERALD_400), exit));
    Ok(())
}

fn steer(
    (keys, buttons): (Res<ButtonInput<KeyCode>>, Res<ButtonInput<MouseButton>>),
    (window, camera): (Single<&Window>, Single<(&Camera, &GlobalTransform)>),
    (time, navigation): (Res<Time>, Navigation),
    thief: Single<(&mut NavAgent, &mut Transform), With<Thief>>,
) {
    use KeyCode::{ArrowDown, ArrowLeft, ArrowRight, ArrowUp, KeyA, KeyD, KeyS, KeyW};

    let (mut agent, mut transform) = thief.into_inner();
    let held = |either: [KeyCode; 2]| f32::from(keys.any_pressed(either));
    let (x, y) = (
        held([KeyD, ArrowRight]) - held([KeyA, ArrowLeft]),
        held([KeyW, ArrowUp]) - held([KeyS, ArrowDown]),
    );
    if let (Some(heading), Ok(ground)) = (
        vec3(x, y, 0.0).try_normalize(),
        navigation.mesh(agent.level, RADIUS),
    ) {
        agent.destination = None;
        transform.translation = ground.slide(
            transform.translation,
            heading * agent.speed * time.delta_secs(),
        );
    }
    if (buttons.pressed(MouseButton::Left) || buttons.just_pressed(MouseButton::Left))
        && let Some(cursor) = window.cursor_position()
        && let Ok(place) = camera.0.viewport_to_world_2d(camera.1, cursor)
    {
        agent.destination = Some(place.extend(0.0));
    }
}

fn hide(
    keys: Res<ButtonInput<KeyCode>>,
    navigation: Navigation,
    lights: Query<&VisibilityPolygon, With<Watcher>>,
    mut thief: Single<(&mut NavAgent, &Transform), With<Thief>>,
) -> Result {
    if keys.pressed(KeyCode::Space) {
        let escape = navigation
            .mesh(thief.0.level, RADIUS)?
            .nearest_hidden(thief.1.translation, lights)?;
        thief.0.destination = escape.and_then(|path| path.points().last().copied());
    }
    Ok(())
}

fn steal(
    keys: Res<ButtonInput<KeyCode>>,
    museum: Res<Museum>,
    mut heist: ResMut<Heist>,
    thief: Single<(&mut NavAgent, &mut Transform), With<Thief>>,
    mut jewel: Single<&mut Transform, (With<Jewel>, Without<Thief>)>,
) {
    let (mut agent, mut transform) = thief.into_inner();
    if keys.just_pressed(KeyCode::KeyR) {
        (*heist, agent.destination) = default();
        transform.translation = museum.entrance.extend(6.0);
    }
    let place = transform.translation.xy();
    heist.has_jewel |= place.distance(museum.jewel) < 2.0 * RADIUS;
    if heist.has_jewel && place.distance(museum.entrance) < 2.0 * RADIUS {
        heist.outcome.get_or_insert(Outcome::Escaped);
    }
    jewel.translation = if heist.has_jewel {
        place + 8.0
    } else {
        museum.jewel
    }
    .extend(7.0);
    agent.speed = if heist.outcome.is_some() { 0.0 } else { 105.0 };
}

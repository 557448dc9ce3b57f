//! Doors that swing open for whoever comes near. Shut, they hide what is behind them.

use std::f32::consts::FRAC_PI_2;

use bevy::color::palettes::tailwind::AMBER_700;
use bevy::prelude::*;
use bevy_triangulation::prelude::*;

use crate::museum::shape;

/// The two ends of each doorway.
const DOORWAYS: [[Vec2; 2]; 8] = [
    [vec2(-160.0, -195.0), vec2(-160.0, -155.0)],
    [vec2(160.0, -155.0), vec2(160.0, -195.0)],
    [vec2(-320.0, -90.0), vec2(-270.0, -90.0)],
    [vec2(270.0, -90.0), vec2(320.0, -90.0)],
    [vec2(-320.0, 135.0), vec2(-270.0, 135.0)],
    [vec2(270.0, 135.0), vec2(320.0, 135.0)],
    [vec2(-140.0, 195.0), vec2(-140.0, 235.0)],
    [vec2(140.0, 235.0), vec2(140.0, 195.0)],
];

#[derive(Component)]
struct Door {
    middle: Vec2,
    shut: Quat,
}

pub fn plugin(app: &mut App) {
    app.add_systems(Startup, hang).add_systems(Update, swing);
}

fn hang(mut commands: Commands) {
    for [post, other_post] in DOORWAYS {
        let middle = post.midpoint(other_post);
        for hinge in [post, other_post] {
            let width = hinge.distance(middle) + 0.2;
            let leaf = Outline2d::from(Rectangle::new(width, 3.0))
                .map_points(|point| point + Vec2::X * width / 2.0);
            let shut = Quat::from_rotation_z((middle - hinge).to_angle());
            commands.spawn((
                Door { middle, shut },
                NavObstacle::new(leaf.clone()).blocking(Blocks::Sight),
                shape(leaf, AMBER_700),
                Transform::from_translation(hinge.extend(3.0)).with_rotation(shut),
            ));
        }
    }
}

fn swing(
    time: Res<Time>,
    mut doors: Query<(&Door, &mut Transform)>,
    people: Query<&GlobalTransform, With<NavAgent>>,
) {
    for (door, mut transform) in &mut doors {
        let is_wanted = people
            .iter()
            .any(|person| person.translation().xy().distance(door.middle) < 34.0);
        let goal = door.shut * Quat::from_rotation_z(if is_wanted { FRAC_PI_2 } else { 0.0 });
        if transform.rotation != goal {
            transform.rotation = transform
                .rotation
                .rotate_towards(goal, 6.0 * time.delta_secs());
        }
    }
}

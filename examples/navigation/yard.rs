//! A large generated level, and crates that never stop moving.

use bevy::color::palettes::tailwind::ROSE_500;
use bevy::prelude::*;
use bevy_triangulation::prelude::*;

const HALF_SIZE: Vec2 = vec2(570.0, 290.0);
const ROCKS: UVec2 = uvec2(44, 22);
const CORNERS_OF_A_ROCK: u16 = 12;

/// Drives round and round a place.
#[derive(Component)]
pub struct Crate {
    centre: Vec2,
    phase: f32,
}

/// A field of rocks, with about 10,000 corners.
pub fn outline() -> Outline2d {
    let mut random = fastrand::Rng::with_seed(1);
    let spacing = 2.0 * HALF_SIZE / ROCKS.as_vec2();
    let mut outline = Outline2d::from(Rectangle::from_size(2.0 * HALF_SIZE));
    for index in 0..ROCKS.element_product() {
        let cell = uvec2(index % ROCKS.x, index / ROCKS.x).as_vec2();
        let centre = (cell + 0.35 + 0.3 * vec2(random.f32(), random.f32())) * spacing - HALF_SIZE;
        let size = spacing.min_element() * 0.34 * random.f32();
        let corner = |step: u16| {
            let angle = f32::from(step) / f32::from(CORNERS_OF_A_ROCK) * std::f32::consts::TAU;
            centre + Vec2::from_angle(angle) * size * (0.75 + 0.25 * random.f32())
        };
        if size > 1.0 {
            outline = outline.with_hole((0..CORNERS_OF_A_ROCK).map(corner));
        }
    }
    outline
}

pub fn spawn_crates(
    count: usize,
    commands: &mut Commands,
    meshes: &mut Assets<Mesh>,
    materials: &mut Assets<ColorMaterial>,
) {
    let mut random = fastrand::Rng::with_seed(2);
    let shape = Rectangle::new(14.0, 7.0);
    let (mesh, material) = (meshes.add(shape), materials.add(Color::from(ROSE_500)));
    for _ in 0..count {
        let centre = (vec2(random.f32(), random.f32()) * 2.0 - 1.0) * (HALF_SIZE - 30.0);
        let phase = random.f32() * 7.0;
        commands.spawn((
            Crate { centre, phase },
            NavObstacle::new(shape),
            Mesh2d(mesh.clone()),
            MeshMaterial2d(material.clone()),
        ));
    }
}

pub fn drive_crates(time: Res<Time>, mut crates: Query<(&Crate, &mut Transform)>) {
    for (route, mut transform) in &mut crates {
        let angle = route.phase + 0.5 * time.elapsed_secs();
        transform.translation = (route.centre + 22.0 * Vec2::from_angle(angle)).extend(1.0);
        transform.rotation = Quat::from_rotation_z(angle);
    }
}

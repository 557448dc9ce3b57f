//! A 3D level from one floor plan: the floor is a `TriangulatedPolygon`, and the walls and pillars
//! are another, extruded. Back faces are culled, so a wrong winding would show as a gap.
//!
//! Drag to turn the camera. Hold Space to see the floor's triangles.

use bevy::asset::RenderAssetUsages;
use bevy::core_pipeline::tonemapping::Tonemapping;
use bevy::image::{ImageAddressMode, ImageSampler, ImageSamplerDescriptor};
use bevy::input::mouse::AccumulatedMouseMotion;
use bevy::prelude::*;
use bevy::render::render_resource::{Extent3d, Face, TextureDimension, TextureFormat};
use bevy_triangulation::prelude::*;

const WALL_HEIGHT: f32 = 1.6;
const WALL_THICKNESS: f32 = 0.35;

fn main() -> AppExit {
    App::new()
        .add_plugins((DefaultPlugins, TriangulationPlugin::default()))
        .add_plugins(TriangulationGizmoPlugin::default())
        .insert_resource(ClearColor(Color::srgb(0.07, 0.09, 0.13)))
        .add_systems(Startup, (spawn_level, spawn_camera_and_light))
        .add_systems(Update, (turn_camera, show_overlay))
        .run()
}

/// A nave with an apse, a transept and two rows of pillars.
fn floor_plan() -> Result<Outline2d, TriangulationError> {
    let at = |shape: Outline2d, x: f32, y: f32| shape.map_points(|point| point + vec2(x, y));
    let rooms = [
        at(Rectangle::new(14.0, 8.0).into(), -2.5, 0.0),
        at(Rectangle::new(4.0, 14.0).into(), 3.0, 0.0),
        at(Circle::new(3.8).into(), 5.0, 0.0),
    ];
    let pillars: Vec<Outline2d> = [-7.0, -4.5, -2.0, 0.5]
        .into_iter()
        .flat_map(|x| [-1.8, 1.8].map(|y| at(RegularPolygon::new(0.45, 8).into(), x, y)))
        .collect();
    Outline2d::union_of(&rooms)?.difference(&Outline2d::union_of(&pillars)?)
}

fn spawn_level(
    mut commands: Commands,

    mut images: ResMut<Assets<Image>>,
    mut materials: ResMut<Assets<StandardMaterial>>,
) -> Result {
    let stone = StandardMaterial {
        base_color: Color::srgb(0.85, 0.72, 0.55),
        perceptual_roughness: 0.9,
        cull_mode: Some(Face::Back),
        ..default()
    };
    let tiles = StandardMaterial {
        base_color: Color::WHITE,
        base_color_texture: Some(images.add(checkerboard())),
        ..stone.clone()
    };

    let floor = floor_plan()?;
    // Growing the floor closes the pillars' holes, so the difference has them as solids.
    let filled = floor.offset(0.5)?.offset(WALL_THICKNESS - 0.5)?;
    let walls = filled.difference(&floor)?;

    commands.spawn((
        TriangulatedPolygon::new(floor)
            .with_plane(MeshPlane::Xz)
            .with_uv(UvMapping::Tile(Vec2::splat(2.0))),
        MeshMaterial3d(materials.add(tiles)),
    ));

    commands.spawn((
        TriangulatedPolygon::new(walls)
            .with_plane(MeshPlane::Xz)
            .with_extrusion(WALL_HEIGHT),
        MeshMaterial3d(materials.add(stone)),
    ));
    Ok(())
}

fn checkerboard() -> Image {
    let (light, dark) = ([190, 200, 210, 255], [70, 100, 135, 255]);
    let size = Extent3d {
        width: 2,
        height: 2,
        ..default()
    };
    let mut image = Image::new(
        size,
        TextureDimension::D2,
        [light, dark, dark, light].concat(),
        TextureFormat::Rgba8UnormSrgb,
        RenderAssetUsages::default(),
    );
    image.sampler = ImageSampler::Descriptor(ImageSamplerDescriptor {
        address_mode_u: ImageAddressMode::Repeat,
        address_mode_v: ImageAddressMode::Repeat,
        ..ImageSamplerDescriptor::nearest()
    });
    image
}

fn spawn_camera_and_light(mut commands: Commands) {
    commands.spawn((
        Camera3d::default(),
        Tonemapping::None,
        AmbientLight {
            brightness: 250.0,
            ..default()
        },
        Transform::from_xyz(-6.0, 16.0, 15.0).looking_at(Vec3::NEG_Y, Vec3::Y),
    ));
    commands.spawn((
        DirectionalLight {
            illuminance: 2500.0,
            shadow_maps_enabled: true,
            ..default()
        },
        Transform::from_xyz(-5.0, 7.0, 3.0).looking_at(Vec3::ZERO, Vec3::Y),
    ));
}

fn turn_camera(
    mut camera: Single<&mut Transform, With<Camera3d>>,
    buttons: Res<ButtonInput<MouseButton>>,
    motion: Res<AccumulatedMouseMotion>,
    time: Res<Time>,
) {
    let angle = match buttons.pressed(MouseButton::Left) {
        true => -0.005 * motion.delta.x,
        false => 0.1 * time.delta_secs(),
    };
    camera.rotate_around(Vec3::ZERO, Quat::from_rotation_y(angle));
}

fn show_overlay(keys: Res<ButtonInput<KeyCode>>, mut gizmos: ResMut<GizmoConfigStore>) {
    gizmos.config_mut::<TriangulationGizmos>().0.enabled = keys.pressed(KeyCode::Space);
}

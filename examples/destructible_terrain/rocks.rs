//! The ground and its loose pieces. Each is a polygon with a colour, a collider and a border.

use avian2d::prelude::{Friction, RigidBody};
use bevy::asset::RenderAssetUsages;
use bevy::image::{ImageAddressMode, ImageSampler, ImageSamplerDescriptor};
use bevy::prelude::*;
use bevy::render::render_resource::{Extent3d, TextureDimension, TextureFormat};
use bevy_triangulation::prelude::*;

/// What reaches down to here holds the ground up.
const BEDROCK: f32 = -400.0;
/// Smaller pieces crumble away.
const SMALLEST_SIZE: f32 = 8.0;

#[derive(Component)]
pub struct Ground;

#[derive(Resource)]
pub struct Grass(Handle<ColorMaterial>);

pub fn start_again(
    mut commands: Commands,
    rocks: Query<Entity, With<TriangulatedPolygon>>,
    grass: Res<Grass>,
) -> Result {
    rocks
        .iter()
        .for_each(|rock| commands.entity(rock).despawn());
    let height = |x: f32| -90.0 + 90.0 * (x / 170.0).sin() + 30.0 * (x / 61.0 + 1.0).sin();
    let surface = (-66..=66)
        .map(|i| 10.0 * i as f32)
        .map(|x| vec2(x, height(x)));
    let hills = Outline2d::new(surface.chain([vec2(660.0, BEDROCK), vec2(-660.0, BEDROCK)]));
    let stem = Outline2d::from(Rect::new(60.0, -100.0, 110.0, 170.0));
    let cap = Outline2d::from(Rect::new(-110.0, 150.0, 200.0, 240.0));
    let ground = Outline2d::union_of([&hills, &stem, &cap])?.rounded(30.0)?;
    commands.spawn((
        Ground,
        rock(ground, &grass),
        RigidBody::Static,
        PolygonCollider::Walls,
    ));
    Ok(())
}

pub fn loose_rock(outline: Outline2d, transform: Transform, grass: &Grass) -> impl Bundle {
    (
        rock(outline, grass),
        transform,
        RigidBody::Dynamic,
        PolygonCollider::Solid,
    )
}

fn rock(outline: Outline2d, grass: &Grass) -> impl Bundle {
    let edge = BorderStyle::centered(20.0)
        .with_join(BorderJoin::Round)
        .with_tile_length(40.0);
    (
        TriangulatedPolygon::new(outline),
        PolygonColor(Color::srgb_u8(110, 74, 48)),
        Friction::new(0.7),
        children![(PolygonBorder::new(edge), MeshMaterial2d(grass.0.clone()))],
    )
}

/// The parts that stay with their entity, and those that come loose. The ground keeps what stands
/// on the bedrock, and a rock its largest part.
pub fn sort_out(mut parts: Vec<Outline2d>, is_ground: bool) -> (Vec<Outline2d>, Vec<Outline2d>) {
    let bounds = |part: &Outline2d| part.bounds().unwrap_or_default();
    let size = |part: &Outline2d| bounds(part).size().length();
    parts.retain(|part| size(part) > SMALLEST_SIZE);
    if is_ground {
        return (parts.into_iter()).partition(|part| bounds(part).min.y <= BEDROCK + 1.0);
    }
    parts.sort_by(|a, b| size(a).total_cmp(&size(b)));
    (Vec::from_iter(parts.pop()), parts)
}

pub fn forget_the_fallen(
    mut commands: Commands,
    rocks: Query<(Entity, &Transform), With<RigidBody>>,
) {
    for (rock, transform) in &rocks {
        if transform.translation.y < 10.0 * BEDROCK {
            commands.entity(rock).despawn();
        }
    }
}

impl FromWorld for Grass {
    fn from_world(world: &mut World) -> Self {
        let texture = world.add_asset(turf());
        Self(world.add_asset(ColorMaterial::from(texture)))
    }
}

/// Blades above the middle, where the wall is, and a scalloped fringe below it.
fn turf() -> Image {
    const WIDTH: u32 = 64;
    const HEIGHT: u32 = 32;
    let pixel = |index: u32| {
        let (x, y) = (index % WIDTH, index / WIDTH);
        let blade_tip = [2, 7, 4, 9, 1, 6, 8, 3][x as usize / 8] + 3 * (x % 8).abs_diff(4);
        let fringe = 28 - (x % 16).abs_diff(8).pow(2) / 10;
        match y {
            _ if y < blade_tip.min(15) => [132, 204, 22, 0],
            0..18 => [132, 204, 22, 255],
            _ if y < fringe => [77, 150, 15, 255],
            _ if y < fringe + 3 => [40, 25, 10, 110],
            _ => [40, 25, 10, 0],
        }
    };
    let size = Extent3d {
        width: WIDTH,
        height: HEIGHT,
        ..default()
    };
    let mut image = Image::new(
        size,
        TextureDimension::D2,
        (0..WIDTH * HEIGHT).flat_map(pixel).collect(),
        TextureFormat::Rgba8UnormSrgb,
        RenderAssetUsages::default(),
    );
    image.sampler = ImageSampler::Descriptor(ImageSamplerDescriptor {
        address_mode_u: ImageAddressMode::Repeat,
        ..ImageSamplerDescriptor::linear()
    });
    image
}

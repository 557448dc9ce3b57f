//! Lights, fog and words.

use bevy::asset::RenderAssetUsages;
use bevy::camera::ScalingMode;
use bevy::color::palettes::tailwind::{ROSE_500, SLATE_100, SLATE_400};
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy::render::render_resource::{Extent3d, TextureDimension, TextureFormat};
use bevy_triangulation::prelude::*;

use crate::museum::Museum;
use crate::{Heist, Outcome};

const NIGHT: [u8; 3] = [7, 8, 15];

#[derive(Component)]
struct Veil;

#[derive(Component)]
struct AlarmBar;

#[derive(Component)]
struct Headline;

pub fn plugin(app: &mut App) {
    app.insert_resource(ClearColor(Color::srgb_u8(NIGHT[0], NIGHT[1], NIGHT[2])))
        .add_systems(Startup, set_up)
        .add_systems(Update, (draw_fog, tell));
}

/// Makes materials for [`Viewer`]s, whose meshes have the eye in the middle of the texture.
#[derive(SystemParam)]
pub struct Glow<'w, 's> {
    images: ResMut<'w, Assets<Image>>,
    materials: ResMut<'w, Assets<ColorMaterial>>,
    texture: Local<'s, Option<Handle<Image>>>,
}

impl Glow<'_, '_> {
    pub fn light<C: Into<Color>>(
        &mut self,
        color: C,
    ) -> (MeshMaterial2d<ColorMaterial>, Transform) {
        let pixel = |index: u32| {
            let away = (uvec2(index % 128, index / 128).as_vec2() / 63.5 - 1.0).length();
            let alpha = (0.03 + 0.6 * (1.0 - away).powi(2)) * (25.0 * (1.0 - away)).clamp(0.0, 1.0);
            [255, 255, 255, (255.0 * alpha) as u8]
        };
        let draw = || {
            self.images
                .add(image(UVec2::splat(128), (0..128 * 128).map(pixel)))
        };
        let texture = Some(self.texture.get_or_insert_with(draw).clone());
        let material = self.materials.add(ColorMaterial {
            color: color.into(),
            texture,
            ..default()
        });
        (
            MeshMaterial2d(material),
            Transform::from_xyz(0.0, 0.0, -2.5),
        )
    }
}

fn image(size: UVec2, pixels: impl Iterator<Item = [u8; 4]>) -> Image {
    let size = Extent3d {
        width: size.x,
        height: size.y,
        ..default()
    };
    let (bytes, format) = (pixels.flatten().collect(), TextureFormat::Rgba8UnormSrgb);
    Image::new(
        size,
        TextureDimension::D2,
        bytes,
        format,
        RenderAssetUsages::default(),
    )
}

fn set_up(mut commands: Commands, museum: Res<Museum>) {
    let (mut projection, bounds) = (OrthographicProjection::default_2d(), museum.bounds);
    projection.scaling_mode = ScalingMode::AutoMin {
        min_width: bounds.width(),
        min_height: bounds.height() + 70.0,
    };
    commands.spawn((Camera2d, Projection::from(projection)));

    let line = |y: f32, size: f32, color: Srgba| {
        let transform = Transform::from_xyz(0.0, y, 9.0).with_scale(Vec3::splat(0.5));
        (
            TextFont::from_font_size(2.0 * size),
            TextColor(color.into()),
            transform,
        )
    };
    let help =
        "Click or use the arrows to move.   Hold Space to duck into a shadow.   R starts again.";
    commands.spawn((
        Text2d::new(help),
        line(bounds.min.y - 15.0, 12.0, SLATE_400),
    ));
    commands.spawn((
        Headline,
        Text2d::default(),
        line(bounds.max.y + 12.0, 17.0, SLATE_100),
    ));
    let bar = Sprite::from_color(ROSE_500, vec2(300.0, 3.0));
    commands.spawn((
        AlarmBar,
        bar,
        Transform::from_xyz(0.0, bounds.max.y - 3.0, 9.0),
    ));
    commands.spawn((Veil, Sprite::default(), Transform::from_xyz(0.0, 0.0, 1.0)));
}

/// The fog lies under the lights, so that the player can plan a way between them.
fn draw_fog(
    fog: Single<&FogOfWar, Changed<FogOfWar>>,
    veil: Single<(&mut Sprite, &mut Transform), With<Veil>>,
    mut images: ResMut<Assets<Image>>,
) {
    let pixel = |&cell: &u8| match cell {
        FogOfWar::IN_SIGHT => [NIGHT[0], NIGHT[1], NIGHT[2], 0],
        FogOfWar::REMEMBERED => [NIGHT[0], NIGHT[1], NIGHT[2], 130],
        _ => [NIGHT[0], NIGHT[1], NIGHT[2], 205],
    };
    let (mut sprite, mut transform) = veil.into_inner();
    sprite.image = images.add(image(fog.size(), fog.cells().iter().map(pixel)));
    (sprite.custom_size, sprite.flip_y) = (Some(fog.bounds().size()), true);
    transform.translation = fog.bounds().center().extend(1.0);
}

fn tell(
    heist: Res<Heist>,
    mut headline: Single<&mut Text2d, With<Headline>>,
    mut bar: Single<&mut Transform, With<AlarmBar>>,
) {
    let words = match (heist.outcome, heist.has_jewel) {
        (Some(Outcome::Caught), _) => "Caught! Press R to try again",
        (Some(Outcome::Escaped), _) => "The jewel is yours",
        (None, false) => "Steal the jewel. Keep out of the light",
        (None, true) => "Now get back to the door",
    };
    if headline.0 != words {
        headline.0 = words.into();
    }
    bar.scale.x = heist.alarm;
}

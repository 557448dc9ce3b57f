//! What a polygon can wear: borders, a soft edge, vertex colours and a finer mesh. Each shape
//! breathes, and all of it follows.

use bevy::color::palettes::tailwind::{AMBER_400, ROSE_500, SKY_500, SKY_700};
use bevy::prelude::*;
use bevy_triangulation::prelude::*;

#[derive(Component)]
struct Star;

fn main() -> AppExit {
    App::new()
        .add_plugins((DefaultPlugins, TriangulationPlugin::default()))
        .add_systems(Startup, spawn_stars)
        .add_systems(Update, (breathe, draw_fine_triangles))
        .run()
}

fn star(time: f32) -> Outline2d {
    let mut star = Outline2d::from(RegularPolygon::new(120.0, 10));
    for point in star.rings[0].iter_mut().skip(1).step_by(2) {
        *point *= 0.5 + 0.1 * time.sin();
    }
    star.with_hole(Outline2d::from(RegularPolygon::new(28.0, 4)).points())
}

fn spawn_stars(mut commands: Commands) {
    commands.spawn(Camera2d);
    let plain = TriangulatedPolygon::new(star(0.0));
    let mut places = (0..8).map(|i| vec2((i % 4) as f32 - 1.5, 0.5 - (i / 4) as f32) * 310.0);
    let mut spawn = |label: &str, polygon, color: Srgba, border: Option<PolygonBorder>| {
        let place = Transform::from_translation(places.next().unwrap_or_default().extend(0.0));
        let caption = (Text2d::new(label), Transform::from_xyz(0.0, -140.0, 1.0));
        let color = PolygonColor(color.into());
        let mut star = commands.spawn((Star, polygon, color, place, Visibility::default()));
        star.with_child(caption);
        if let Some(border) = border {
            star.insert(border);
        }
    };

    let glass = AMBER_400.with_alpha(0.5);
    let round = BorderStyle::outside(18.0).with_join(BorderJoin::Round);
    let bevel = BorderStyle::centered(30.0).with_join(BorderJoin::Bevel);
    let glow = PolygonBorder::new(BorderStyle::inside(20.0)).with_fade(true);
    for (label, border) in [
        ("centred", PolygonBorder::new(6.0).with_color(AMBER_400)),
        (
            "inside",
            PolygonBorder::new(BorderStyle::inside(14.0)).with_color(glass),
        ),
        (
            "outside, round",
            PolygonBorder::new(round).with_color(glass),
        ),
        (
            "centred, bevelled",
            PolygonBorder::new(bevel).with_color(glass),
        ),
        ("soft edge", PolygonBorder::soft_edge(20.0)),
        ("inside, fading", glow.with_color(AMBER_400)),
    ] {
        spawn(label, plain.clone(), SKY_700, Some(border));
    }

    let colors = (0..plain.outline.point_count()).map(|i| match i {
        10.. => AMBER_400,
        _ => [ROSE_500, SKY_500][i % 2],
    });
    let colored = plain.with_vertex_data(VertexData::default().with_colors(colors));
    let fine = Refinement::default()
        .with_min_angle_degrees(28.0)
        .with_max_area(150.0);
    spawn("vertex colours", colored.clone(), Srgba::WHITE, None);
    spawn("refined", colored.with_refinement(fine), Srgba::WHITE, None);
}

fn breathe(mut stars: Query<&mut TriangulatedPolygon, With<Star>>, time: Res<Time>) {
    for mut polygon in &mut stars {
        polygon.outline = star(time.elapsed_secs());
    }
}

fn draw_fine_triangles(fine: Single<(&RefinedTriangulation, &Transform)>, mut gizmos: Gizmos) {
    let (mesh, transform) = *fine;
    for triangle in 0..mesh.triangles().len() {
        let corners = mesh
            .corners(triangle)
            .map(|p| p + transform.translation.truncate());
        gizmos.lineloop_2d(corners, Color::BLACK.with_alpha(0.4));
    }
}

//! The level, and how it is drawn.

use bevy::prelude::*;
use bevy_triangulation::files::LevelFormat;
use bevy_triangulation::prelude::*;

const FLOOR: Color = Color::srgb(0.16, 0.18, 0.28);
const MASONRY: Color = Color::srgb(0.45, 0.49, 0.68);
const EXHIBIT: Color = Color::srgb(0.42, 0.33, 0.4);

#[derive(Resource)]
pub struct Museum {
    /// The level that agents and viewers name.
    pub entity: Entity,
    /// The same level with its doors open, to plan in.
    pub plan: LiveLevel,
    pub bounds: Rect,
    pub entrance: Vec2,
    pub jewel: Vec2,
}

pub fn plugin(app: &mut App) {
    app.add_systems(PreStartup, open)
        .add_systems(Update, furnish);
}

fn open(mut commands: Commands, mut levels: ResMut<Assets<Level>>) -> Result {
    let file = include_bytes!("../../assets/levels/museum.level.ron");
    let mut level = Level::from_bytes(file, LevelFormat::Ron)?.level;
    level.guards.clear();
    for polygon in &mut level.polygons {
        polygon.blocks = Blocks::Both;
    }
    let place = |name: &str| {
        let point = level.points.iter().find(|point| point.name == name);
        point
            .map(|point| point.position)
            .ok_or(format!("the museum has no {name}"))
    };
    let museum = Museum {
        plan: LiveLevel::try_from(&level)?,
        bounds: level.bounds().unwrap_or_default().inflate(20.0),
        entrance: place("entrance")?,
        jewel: place("jewel")?,
        entity: commands.spawn(LevelRoot::new(levels.add(level))).id(),
    };
    commands.insert_resource(museum);
    Ok(())
}

fn furnish(polygons: Query<(Entity, &LevelPolygon), Added<LevelPolygon>>, mut commands: Commands) {
    for (entity, polygon) in &polygons {
        let (color, border) = match polygon.role {
            Role::Floor => (FLOOR, BorderStyle::outside(6.0)),
            _ => (EXHIBIT, BorderStyle::inside(2.0)),
        };
        let shade =
            PolygonBorder::new(BorderStyle::inside(14.0)).with_color(Color::BLACK.with_alpha(0.5));
        let walls = PolygonBorder::new(border).with_color(MASONRY);
        commands.entity(entity).insert((
            PolygonColor(color),
            walls,
            children![shade.with_fade(true)],
        ));
    }
}

/// A flat shape in one colour.
pub fn shape(outline: impl Into<Outline2d>, color: impl Into<Color>) -> impl Bundle {
    (
        TriangulatedPolygon::new(outline.into()),
        PolygonColor(color.into()),
    )
}

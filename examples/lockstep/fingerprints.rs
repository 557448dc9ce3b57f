//! Works through seeded cases of each kind of geometry, and hashes every bit of the answers.

use std::fmt::{Debug, Write};
use std::time::Duration;

use bevy::prelude::*;
use bevy::time::TimeUpdateStrategy;
use bevy_triangulation::files::{LevelFormat, LevelTransform};
use bevy_triangulation::guards::Goal;
use bevy_triangulation::lyon_path::{Path, math::point};
use bevy_triangulation::prelude::*;
use bevy_triangulation::visibility::View;

type Case = fn(&mut Dice) -> Result<String>;

/// A name, a number of seeds, and what to work out for each.
const KINDS: &[(&str, u64, Case)] = &[
    ("primitives", 200, primitives),
    ("curves", 200, curves),
    ("cutting and repair", 200, cutting),
    ("booleans and offset", 50, operations),
    ("refinement", 20, refinement),
    ("borders", 50, borders),
    ("paths and routes", 30, paths),
    ("sight cones", 200, sight),
    ("guards and patrols", 3, guards),
    ("turned level shapes", 200, turned),
    ("Tiled", 100, tiled),
    ("agents", 2, agents),
];

/// A line for each kind.
pub fn report() -> Result<String> {
    let mut report = String::new();
    for (name, seeds, case) in KINDS {
        let mut hash: u64 = 0xcbf2_9ce4_8422_2325;
        for seed in 0..*seeds {
            for byte in case(&mut Dice(seed))?.bytes() {
                hash = (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
            }
        }
        writeln!(report, "{hash:016x} {name}")?;
    }
    Ok(report)
}

/// `Debug` writes enough digits to tell any two floats apart.
fn digits(answer: impl Debug) -> Result<String> {
    Ok(format!("{answer:?}"))
}

/// Random numbers from integer arithmetic alone, so that the questions are the same everywhere.
struct Dice(u64);

impl Dice {
    fn between(&mut self, low: f32, high: f32) -> f32 {
        self.0 = (self.0 + 1).wrapping_mul(0x5851_f42d_4c95_7f2d);
        self.0 = (self.0 ^ self.0 >> 29) >> 1;
        low + (high - low) * (self.0 >> 39) as f32 / (1 << 24) as f32
    }

    fn point(&mut self, reach: f32) -> Vec2 {
        vec2(self.between(-reach, reach), self.between(-reach, reach))
    }

    fn pillar(&mut self) -> Outline2d {
        let shape = RegularPolygon::new(self.between(1.0, 4.0), self.between(3.0, 9.0) as u32);
        let middle = self.point(12.0);
        Outline2d::from(shape).map_points(|point| point + middle)
    }

    /// A hall whose edges are free of pillars.
    fn hall(&mut self) -> Result<Outline2d> {
        let pillars = Outline2d::union_of(&[(); 8].map(|()| self.pillar()))?;
        Ok(Outline2d::from(Rectangle::new(40.0, 40.0)).difference(&pillars)?)
    }
}

fn primitives(dice: &mut Dice) -> Result<String> {
    let [size, other, angle] = [(); 3].map(|()| dice.between(0.5, 3.0));
    let shapes: [Outline2d; 8] = [
        dice.pillar(),
        dice.pillar().rounded(size / 4.0)?,
        Circle::new(size).into(),
        Ellipse::new(size, other).into(),
        Annulus::new(size, size + other).into(),
        Capsule2d::new(size, other).into(),
        CircularSector::new(size, angle).into(),
        CircularSegment::new(size, angle).into(),
    ];
    digits(shapes)
}

fn curves(dice: &mut Dice) -> Result<String> {
    let [a, b, c, d, e] = [(); 5].map(|()| dice.point(50.0)).map(|p| point(p.x, p.y));
    let mut path = Path::builder();
    path.begin(a);
    path.cubic_bezier_to(b, c, d);
    path.quadratic_bezier_to(e, a);
    path.close();
    digits(Outline2d::from_path(&path.build())?)
}

fn cutting(dice: &mut Dice) -> Result<String> {
    let mut scribble = Outline2d::new([(); 12].map(|()| dice.point(100.0))).triangulate()?;
    let plain = scribble.triangles().to_vec();
    scribble.make_delaunay();
    digits((plain, scribble.vertices(), scribble.triangles()))
}

fn operations(dice: &mut Dice) -> Result<String> {
    let hall = dice.hall()?;
    digits((hall.offset(dice.between(-1.0, 1.0))?, hall))
}

fn refinement(dice: &mut Dice) -> Result<String> {
    let mut mesh = dice.hall()?.triangulate()?;
    mesh.refine(&Refinement::default().with_min_angle_degrees(dice.between(15.0, 30.0)))?;
    digits((mesh.vertices(), mesh.triangles()))
}

fn borders(dice: &mut Dice) -> Result<String> {
    let style = BorderStyle::outside(dice.between(0.1, 1.0)).with_join(BorderJoin::Round);
    digits(dice.hall()?.triangulate()?.border(style)?.vertices)
}

fn paths(dice: &mut Dice) -> Result<String> {
    let mut level = LiveLevel::default();
    level.set_floor(0, &dice.hall()?)?;
    level.set_obstacle(0, &dice.pillar(), Blocks::Both)?;
    level.set_area(0, &dice.pillar(), 3.0, "mud")?;
    let (radius, start, goal) = (dice.between(0.1, 0.9), vec2(-18.0, -18.0), vec2(18.0, 17.0));
    let path = level.nav_mesh(radius)?.path(start, goal)?;
    let route = level.route(start, goal, radius, &TravelCosts::default())?;
    digits((path.points(), Vec::from_iter(route.points())))
}

fn sight(dice: &mut Dice) -> Result<String> {
    let dual = DualTree::new(&dice.hall()?.triangulate()?);
    let mut view = View::new(vec2(-18.0, dice.between(-18.0, 18.0))).with_range(25.0);
    (view.facing, view.angle) = (dice.point(1.0), dice.between(0.2, 6.0));
    digits(VisibilityPolygon::new(&dual, view)?.vertices())
}

fn guards(dice: &mut Dice) -> Result<String> {
    let mesh = dice.hall()?.triangulate()?;
    let dual = DualTree::new(&mesh);
    let planner = (GuardPlanner::default().with_goal(Goal::Share(0.9))).with_range(15.0);
    let cameras = planner.clone().with_angle(1.5).solve(&dual)?;
    let patrols = planner.patrol(&dual, &NavMesh::new(&mesh), 1)?;
    let routes = Vec::from_iter(patrols.routes().iter().map(|route| route.points()));
    digits((
        GuardSolver::default().solve(&dual)?.guards(),
        cameras.views(),
        routes,
    ))
}

fn turned(dice: &mut Dice) -> Result<String> {
    let mut polygon = Level::from(dice.pillar()).polygons.remove(0);
    polygon.transform.degrees = dice.between(-360.0, 360.0);
    let transform = polygon.transform.to_transform(MeshPlane::Xz);
    let back = LevelTransform::from_transform(&transform, MeshPlane::Xz);
    digits((polygon.placed_outline(), transform, back))
}

fn tiled(dice: &mut Dice) -> Result<String> {
    let [degrees, width, height] = [(); 3].map(|()| dice.between(1.0, 90.0));
    let map = format!(
        r#"<map width="9" height="9" tilewidth="16" tileheight="16"><objectgroup name="walls">
        <object x="9" width="{width}" height="{height}" rotation="{degrees}"><ellipse/></object>
        <object rotation="{degrees}"><polyline points="0,0 {width},9 5,{height}"/></object>
        </objectgroup></map>"#
    );
    let level = Level::from_bytes(map.as_bytes(), LevelFormat::Tmx)?.level;
    digits(Vec::from_iter(
        level.polygons.iter().map(LevelPolygon::placed_outline),
    ))
}

/// Two groups change sides of a turned level.
fn agents(dice: &mut Dice) -> Result<String> {
    let mut app = App::new();
    app.add_plugins((bevy::time::TimePlugin, TaskPoolPlugin::default()))
        .add_plugins((TransformPlugin, TriangulationPlugin::default()))
        .insert_resource(TimeUpdateStrategy::ManualDuration(Duration::from_millis(
            50,
        )));
    let turn = LevelTransform {
        degrees: dice.between(0.0, 10.0),
        ..default()
    };
    let floor = (
        TriangulatedPolygon::new(dice.hall()?),
        turn.to_transform(MeshPlane::Xy),
    );
    let level = app.world_mut().spawn(floor).id();
    let agents = Vec::from_iter((-8..8_i8).map(|index| {
        let place = vec2(if index % 2 == 0 { -17.5 } else { 17.5 }, f32::from(index));
        let agent = NavAgent::new(level, 0.4).with_destination_2d(-place);
        let transform = Transform::from_translation(place.extend(0.0));
        app.world_mut()
            .spawn((agent.with_speed(5.0), transform))
            .id()
    }));
    let mut places = Vec::new();
    for _ in 0..150 {
        app.update();
        let transforms = agents
            .iter()
            .filter_map(|&agent| app.world().get::<Transform>(agent));
        places.extend(transforms.map(|transform| transform.translation));
    }
    digits(places)
}

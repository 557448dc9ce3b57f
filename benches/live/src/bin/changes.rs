//! Times headless frames in which a level changes and a short path is then found.
//!
//!     cargo run --release --bin changes -- [--memory] MAP.json...

use std::error::Error;
use std::hint::black_box;
use std::path::PathBuf;

use bevy::prelude::*;
use bevy_triangulation::{Outline, prelude::*};
use harness::{race, read_outline, ten_of};
use spade::{ConstrainedDelaunayTriangulation, Point2, Triangulation as _};

const RADIUS: f32 = 0.4;
const CRATES: usize = 200;
const SIDE: f32 = 0.8;

/// The ends of the short path, and how often it was found.
#[derive(Resource)]
struct Trip(Entity, [Vec3; 2], usize);

struct Game {
    app: App,
    level: Entity,
    crates: Vec<(Entity, Vec2)>,
    frame: usize,
}

impl Game {
    fn new(outline: &Outline, places: &[Vec2]) -> Self {
        let mut app = App::new();
        app.add_plugins((
            MinimalPlugins,
            AssetPlugin::default(),
            TransformPlugin,
            TriangulationPlugin::default(),
        ));
        let world = app.world_mut();
        let level = world.spawn(TriangulatedPolygon::new(outline.clone())).id();
        let spawn = |&place: &Vec2| {
            let obstacle = NavObstacle::new(Rectangle::from_length(SIDE));
            (
                world
                    .spawn((obstacle, Transform::from_translation(place.extend(0.0))))
                    .id(),
                place,
            )
        };
        let crates = places.iter().map(spawn).collect();
        world.insert_resource(Trip(
            level,
            short_trip(places).map(|end| end.extend(0.0)),
            0,
        ));
        let plan = |navigation: Navigation, mut trip: ResMut<Trip>| {
            let mesh = navigation.mesh(trip.0, RADIUS);
            trip.2 += usize::from(
                mesh.and_then(|mesh| mesh.path_toward(trip.1[0], trip.1[1]))
                    .is_ok(),
            );
        };
        app.add_systems(PostUpdate, plan.after(TriangulationSystems::Navigate));
        app.update();
        Self {
            app,
            level,
            crates,
            frame: 0,
        }
    }

    /// Other crates move in each frame, so that every kind of surroundings has its turn.
    fn move_crates(&mut self, count: usize) {
        for turn in self.frame * count..(self.frame + 1) * count {
            let (entity, place) = self.crates[turn % CRATES];
            let place = place + 0.3 * Vec2::from_angle(turn as f32);
            let moved = Transform::from_translation(place.extend(0.0));
            self.app.world_mut().entity_mut(entity).insert(moved);
        }
        self.run_frame();
    }

    fn drag_vertex(&mut self) {
        if let Some(mut polygon) = self
            .app
            .world_mut()
            .get_mut::<TriangulatedPolygon>(self.level)
        {
            let ring = &mut polygon.outline.rings[0];
            let index = self.frame / 2 * 97 % ring.len();
            ring[index] += vec2(0.0625, 0.03125) * [1.0, -1.0][self.frame % 2];
        }
        self.run_frame();
    }

    fn run_frame(&mut self) {
        self.app.update();
        self.frame += 1;
        assert_eq!(
            self.app.world().resource::<Trip>().2,
            self.frame + 1,
            "no path was found"
        );
    }
}

/// Past the first crate.
fn short_trip(places: &[Vec2]) -> [Vec2; 2] {
    [-2.0, 2.0].map(|x| places[0] + Vec2::X * x)
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut maps: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let watches_memory = maps
        .extract_if(.., |map| map.as_os_str() == "--memory")
        .count()
        > 0;
    if maps.is_empty() {
        return Err("usage: changes [--memory] MAP.json...".into());
    }
    for map in maps {
        let outline = read_outline(&map)?;
        println!("{}: {} points", map.display(), outline.point_count());
        let cut = outline.triangulate()?;
        let sampler = cut.sampler().ok_or("the map has no area")?;
        let mut random = fastrand::Rng::with_seed(1);
        let mut place = || sampler.sample(|| random.f64());
        let places: Vec<Vec2> = (0..CRATES).map(|_| place()).collect();
        time_moves(&outline, &places)?;
        time_edits(&outline, &places)?;
        if watches_memory {
            watch_memory(&outline, &places)?;
        }
    }
    Ok(())
}

fn time_moves(outline: &Outline, places: &[Vec2]) -> Result<(), Box<dyn Error>> {
    let [mut idle, mut one, mut twenty] = [(); 3].map(|()| Game::new(outline, places));
    let mut large = Game::new(&ten_of(outline).0, places);
    let mut spade = Spade::new(outline)?;
    let mut polyanya = prebuilt_polyanya(outline);
    let (mut turn, trip) = (0, short_trip(places));
    // Ten frames a call, as frames differ.
    let times = race(&mut [
        &mut || (0..10).for_each(|_| idle.move_crates(0)),
        &mut || (0..10).for_each(|_| one.move_crates(1)),
        &mut || (0..10).for_each(|_| large.move_crates(1)),
        &mut || (0..10).for_each(|_| twenty.move_crates(20)),
        &mut || {
            for _ in 0..10 {
                turn += 1;
                spade.insert_and_remove_ring(places[turn % CRATES]);
            }
        },
        &mut || rebuild_polyanya(&mut polyanya, places, trip),
    ]);
    let [idle, one, large, twenty, spade] = [0, 1, 2, 3, 4].map(|index| times[index] * 100.0);
    let polyanya = times[5] * 1e3;
    println!("  nothing moves: {idle:.3} ms");
    println!(
        "  one obstacle moves: {one:.3} ms, {:.1} times spade's {spade:.3} ms, {:.0} times as fast as polyanya's {polyanya:.1} ms",
        one / spade,
        polyanya / one
    );
    println!(
        "  on ten of the map: {large:.3} ms, {:.2} times",
        large / one
    );
    println!(
        "  twenty move: {twenty:.3} ms, {:.1} times one",
        twenty / one
    );
    Ok(())
}

fn time_edits(outline: &Outline, places: &[Vec2]) -> Result<(), Box<dyn Error>> {
    let mut game = Game::new(outline, places);
    let (cut, [start, goal]) = (outline.triangulate()?, short_trip(places));
    let obstacles: Vec<Outline> = places
        .iter()
        .map(|&place| Outline::new(square(place)))
        .collect();
    let first_answer = || -> Result<NavPath, NavError> {
        let mut level = LiveLevel::default();
        level.set_cut_floor(0, cut.clone());
        for (id, obstacle) in (0..).zip(&obstacles) {
            level.set_obstacle(id, obstacle, Blocks::Walking)?;
        }
        level.nav_mesh(RADIUS)?.path_toward(start, goal)
    };
    first_answer()?;
    let standing = NavMesh::new(&cut).with_obstacles(&obstacles)?;
    let mut turn = 0;
    let times = race(&mut [
        &mut || _ = black_box(outline.triangulate()),
        &mut || game.drag_vertex(),
        &mut || _ = black_box(first_answer()),
        &mut || {
            turn += 1;
            let extra = Outline::new(square(places[turn % CRATES] + 1.5));
            let mesh = standing
                .with_obstacles([&extra])
                .and_then(|mesh| mesh.for_radius(RADIUS));
            _ = black_box(mesh.and_then(|mesh| mesh.path_toward(start, goal)));
        },
    ]);
    let [cut, drag, first, carved] = [0, 1, 2, 3].map(|index| times[index] * 1e3);
    println!(
        "  a vertex is dragged: {drag:.2} ms, {:.1} times the cut's {cut:.2} ms",
        drag / cut
    );
    println!(
        "  first answer for a radius: {first:.1} ms, {:.1} times the cut",
        first / cut
    );
    println!("  with_obstacles, for_radius and a path: {carved:.3} ms");
    Ok(())
}

/// Linux only.
fn watch_memory(outline: &Outline, places: &[Vec2]) -> Result<(), Box<dyn Error>> {
    let mut game = Game::new(outline, places);
    for moves in [10_000, 50_000, 100_000] {
        while game.frame * 20 < moves {
            game.move_crates(20);
        }
        let status = std::fs::read_to_string("/proc/self/status")?;
        let resident = status.lines().find_map(|line| line.strip_prefix("VmRSS:"));
        println!(
            "  after {moves} moves: {} resident",
            resident.unwrap_or("?").trim()
        );
    }
    Ok(())
}

fn square(centre: Vec2) -> [Vec2; 4] {
    [
        vec2(-1.0, -1.0),
        vec2(1.0, -1.0),
        vec2(1.0, 1.0),
        vec2(-1.0, 1.0),
    ]
    .map(|corner| centre + corner * SIDE / 2.0)
}

struct Spade(ConstrainedDelaunayTriangulation<Point2<f64>>);

impl Spade {
    fn new(outline: &Outline) -> Result<Self, Box<dyn Error>> {
        let mut mesh = ConstrainedDelaunayTriangulation::new();
        for ring in &outline.rings {
            mesh.add_constraint_edges(
                ring.iter().map(|p| Point2::new(p.x.into(), p.y.into())),
                true,
            )?;
        }
        Ok(Self(mesh))
    }

    /// It leaves out the edges that would cross a wall, which only saves it time.
    fn insert_and_remove_ring(&mut self, centre: Vec2) {
        let known = self.0.num_vertices();
        let corner =
            |step: u8| (centre + Vec2::from_angle(f32::from(step) * 0.314) * SIDE).as_dvec2();
        let corners = (0..20)
            .map(corner)
            .map(|point| Point2::new(point.x, point.y));
        let ring: Vec<_> = corners
            .filter_map(|point| self.0.insert(point).ok())
            .collect();
        for (&from, &to) in ring.iter().zip(ring.iter().cycle().skip(1)) {
            self.0.try_add_constraint(from, to);
        }
        for &vertex in ring.iter().rev().filter(|vertex| vertex.index() >= known) {
            self.0.remove(vertex);
        }
    }
}

fn prebuilt_polyanya(outline: &Outline) -> polyanya::Triangulation {
    let mut rings = (outline.rings.iter())
        .map(|ring| Vec::from_iter(ring.iter().map(|point| point.to_array().into())));
    let mut level = polyanya::Triangulation::from_outer_edges(&rings.next().unwrap_or_default());
    level.set_agent_radius(RADIUS);
    level.add_obstacles(rings);
    level.prebuild();
    level
}

/// Neither merged nor baked, which is its quickest way to one short path.
fn rebuild_polyanya(prebuilt: &mut polyanya::Triangulation, places: &[Vec2], trip: [Vec2; 2]) {
    let mut level = prebuilt.clone();
    level.add_obstacles(
        places
            .iter()
            .map(|&place| square(place).map(|point| point.to_array().into()).to_vec()),
    );
    let [start, goal] = trip.map(|point| polyanya::Coords::on_mesh(point.to_array().into()));
    black_box(level.as_navmesh().path(start, goal));
}

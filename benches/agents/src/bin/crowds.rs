//! Times whole headless frames of walking agents, beside `landmass` with its avoidance.
//!
//!     cargo run --release --bin crowds -- MAP.json...
//!
//! `landmass` runs bare, without an engine, on our convex pieces of the ground for its radius.

use std::error::Error;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use bevy::prelude::*;
use bevy::time::TimeUpdateStrategy;
use bevy_triangulation::{Outline, prelude::*};
use harness::{read_outline, ten_of};
use landmass::FromAgentRadius as _;

const RADIUS: f32 = 0.4;
const SPEED: f32 = 3.0;
const FRAME: f32 = 1.0 / 60.0;
const AGENTS: usize = 1000;
/// All have set out by then, and few have arrived.
const TIMED_FRAMES: std::ops::Range<usize> = 300..600;
/// Walks are compared for those who have arrived by then on both sides.
const LAST_FRAME: usize = 2400;

trait Crowd {
    fn frame(&mut self);
    fn places(&self) -> Vec<Vec2>;
}

struct Ours(App, Vec<Entity>);

impl Ours {
    fn new(outline: &Outline, trips: &[[Vec2; 2]]) -> Self {
        let mut app = App::new();
        app.add_plugins((
            MinimalPlugins,
            TransformPlugin,
            TriangulationPlugin::default(),
        ))
        .insert_resource(TimeUpdateStrategy::ManualDuration(Duration::from_secs_f32(
            FRAME,
        )));
        let level = app
            .world_mut()
            .spawn(TriangulatedPolygon::new(outline.clone()))
            .id();
        // The mesh is built before the clock starts, as the peer's is.
        let scout = app.world_mut().spawn(NavAgent::new(level, RADIUS)).id();
        (0..3).for_each(|_| app.update());
        app.world_mut().despawn(scout);
        let agents = trips.iter().map(|[start, goal]| {
            let agent = NavAgent::new(level, RADIUS)
                .with_speed(SPEED)
                .with_destination(goal.extend(0.0));
            (agent, Transform::from_translation(start.extend(0.0)))
        });
        let agents = app.world_mut().spawn_batch(agents).collect();
        Self(app, agents)
    }
}

impl Crowd for Ours {
    fn frame(&mut self) {
        self.0.update();
    }

    fn places(&self) -> Vec<Vec2> {
        let transforms = self
            .1
            .iter()
            .filter_map(|&agent| self.0.world().get::<Transform>(agent));
        transforms
            .map(|transform| transform.translation.xy())
            .collect()
    }
}

struct Landmass(landmass::Archipelago<landmass::XY>, Vec<landmass::AgentId>);

impl Landmass {
    fn new(ground: &NavMesh, trips: &[[Vec2; 2]]) -> Result<Self, Box<dyn Error>> {
        let mut cut = ground.outline().triangulate()?;
        cut.make_delaunay();
        let piece = |piece: Vec<u32>| piece.into_iter().map(|vertex| vertex as usize).collect();
        let polygons: Vec<Vec<usize>> = cut.convex_pieces().into_iter().map(piece).collect();
        let mesh = landmass::NavigationMesh::<landmass::XY> {
            vertices: cut
                .vertices()
                .iter()
                .map(|point| point.to_array().into())
                .collect(),
            polygon_type_indices: vec![0; polygons.len()],
            polygons,
            height_mesh: None,
        };
        let mut world =
            landmass::Archipelago::new(landmass::ArchipelagoOptions::from_agent_radius(RADIUS));
        world.add_island(landmass::Island::new(default(), Arc::new(mesh.validate()?)));
        let add = |[start, goal]: &[Vec2; 2]| {
            let mut agent =
                landmass::Agent::create(start.to_array().into(), default(), RADIUS, SPEED, SPEED);
            agent.current_target = Some(goal.to_array().into());
            world.add_agent(agent)
        };
        let agents = trips.iter().map(add).collect();
        Ok(Self(world, agents))
    }
}

impl Crowd for Landmass {
    fn frame(&mut self) {
        self.0.update(FRAME);
        for &id in &self.1 {
            if let Some(agent) = self.0.get_agent_mut(id) {
                agent.velocity = *agent.get_desired_velocity();
                agent.position += agent.velocity * FRAME;
            }
        }
    }

    fn places(&self) -> Vec<Vec2> {
        let agents = self.1.iter().filter_map(|&id| self.0.get_agent(id));
        agents
            .map(|agent| agent.position.to_array().into())
            .collect()
    }
}

/// A crowd, and what it has done so far.
struct Run {
    crowd: Box<dyn Crowd>,
    milliseconds: Vec<f64>,
    walked: Vec<f32>,
    has_arrived: Vec<bool>,
}

impl Run {
    fn new(crowd: impl Crowd + 'static) -> Self {
        let count = crowd.places().len();
        Self {
            crowd: Box::new(crowd),
            milliseconds: Vec::new(),
            walked: vec![0.0; count],
            has_arrived: vec![false; count],
        }
    }

    fn frames(&mut self, count: usize, trips: &[[Vec2; 2]]) {
        for _ in 0..count {
            let (before, start) = (self.crowd.places(), Instant::now());
            self.crowd.frame();
            self.milliseconds.push(start.elapsed().as_secs_f64() * 1e3);
            for (index, place) in self.crowd.places().into_iter().enumerate() {
                if !self.has_arrived[index] {
                    self.walked[index] += place.distance(before[index]);
                    self.has_arrived[index] = place.distance(trips[index][1]) < 2.0 * RADIUS;
                }
            }
        }
    }

    fn median(&self) -> f64 {
        let mut times = self.milliseconds[TIMED_FRAMES].to_vec();
        times.sort_by(f64::total_cmp);
        times[times.len() / 2]
    }

    fn slowest(&self) -> f64 {
        self.milliseconds[..TIMED_FRAMES.end]
            .iter()
            .copied()
            .fold(0.0, f64::max)
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let maps: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    if maps.is_empty() {
        return Err("usage: crowds MAP.json...".into());
    }
    for map in maps {
        println!("{}", map.display());
        compare(&read_outline(&map)?)?;
    }
    Ok(())
}

fn compare(outline: &Outline) -> Result<(), Box<dyn Error>> {
    let ground = NavMesh::new(&outline.triangulate()?).for_radius(RADIUS)?;
    let trips = trips(&ground)?;
    let (large, offsets) = ten_of(outline);
    let moved = |offset: Vec2| trips.iter().map(move |trip| trip.map(|end| end + offset));
    let many_trips = Vec::from_iter(offsets.into_iter().flat_map(moved));
    let mut ours = Run::new(Ours::new(outline, &trips));
    let mut theirs = Run::new(Landmass::new(&ground, &trips)?);
    let mut many = Run::new(Ours::new(&large, &many_trips));
    // They take turns, so that a change in the machine's speed meets all alike.
    for _ in 0..TIMED_FRAMES.end / 20 {
        ours.frames(20, &trips);
        theirs.frames(20, &trips);
        many.frames(20, &many_trips);
    }
    let [our_time, their_time, many_time] = [&ours, &theirs, &many].map(Run::median);
    println!(
        "  a frame: ours {our_time:.2} ms, landmass {their_time:.2} ms, {:.1} times as fast",
        their_time / our_time
    );
    println!(
        "  the slowest frame: ours {:.1} ms, landmass {:.1} ms",
        ours.slowest(),
        theirs.slowest()
    );
    println!(
        "  ten times the agents and the ground: {many_time:.2} ms, {:.1} times",
        many_time / our_time
    );

    ours.frames(LAST_FRAME - TIMED_FRAMES.end, &trips);
    theirs.frames(LAST_FRAME - TIMED_FRAMES.end, &trips);
    let both = (0..AGENTS).filter(|&index| ours.has_arrived[index] && theirs.has_arrived[index]);
    let [our_walks, their_walks] =
        [&ours, &theirs].map(|run| both.clone().map(|index| run.walked[index]).sum::<f32>());
    let [our_count, their_count] =
        [&ours, &theirs].map(|run| run.has_arrived.iter().filter(|&&has| has).count());
    println!(
        "  after {:.0} s: {our_count} of ours and {their_count} of theirs have arrived, and our walks are {:.3} of theirs",
        ours.milliseconds.len() as f32 * FRAME,
        our_walks / their_walks
    );
    while ours.has_arrived.contains(&false) && ours.milliseconds.len() < 5 * LAST_FRAME {
        ours.frames(60, &trips);
    }
    let arrived = ours.has_arrived.iter().filter(|&&has| has).count();
    println!(
        "  after {:.0} s: {arrived} of ours have arrived",
        ours.milliseconds.len() as f32 * FRAME
    );
    Ok(())
}

/// Between random points that are connected, with room at both ends.
fn trips(ground: &NavMesh) -> Result<Vec<[Vec2; 2]>, Box<dyn Error>> {
    let cut = ground.outline().triangulate()?;
    let sampler = cut.sampler().ok_or("the map has no area")?;
    let (mut random, mut trips) = (fastrand::Rng::with_seed(1), Vec::<[Vec2; 2]>::new());
    while trips.len() < AGENTS {
        let trip = [(); 2].map(|()| sampler.sample(|| random.f64()));
        let is_clear =
            |other: &[Vec2; 2]| (0..2).all(|end| other[end].distance(trip[end]) > 2.5 * RADIUS);
        if trips.iter().all(is_clear) && ground.path(trip[0], trip[1]).is_ok() {
            trips.push(trip);
        }
    }
    Ok(trips)
}

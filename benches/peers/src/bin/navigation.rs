//! Races paths against `polyanya`, with its polygons merged and baked.
//!
//!     cargo run --release --bin navigation -- MAP.json...
//!
//! Each map is a list of rings. Beside it, `MAP.tsv` has a start, a goal and a length on each line.
//! Without that file the routes join random points, and are compared with our own lengths.

use std::error::Error;
use std::hint::black_box;
use std::path::{Path, PathBuf};

use bevy_triangulation::navigation::NavMesh;
use bevy_triangulation::{Outline, Vec2};
use harness::{race, read_outline};

/// Queries are raced in this many slices, so that the contenders take turns often.
const SLICES: usize = 10;

/// The published lengths are good to about this share.
const TOLERANCE: f32 = 1e-4;

struct Route {
    start: Vec2,
    goal: Vec2,
    length: f32,
}

fn main() -> Result<(), Box<dyn Error>> {
    let maps: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    if maps.is_empty() {
        return Err("usage: navigation MAP.json...".into());
    }
    for map in maps {
        let outline = read_outline(&map)?;
        let mut routes = match map.with_extension("tsv") {
            published if published.exists() => read_routes(&published)?,
            _ => random_routes(&outline)?,
        };
        routes.sort_by(|a, b| a.length.total_cmp(&b.length));
        println!(
            "{}: {} points, {} routes",
            map.display(),
            outline.point_count(),
            routes.len()
        );
        compare(&outline, &routes)?;
    }
    Ok(())
}

fn compare(outline: &Outline, routes: &[Route]) -> Result<(), Box<dyn Error>> {
    let first = routes.first().ok_or("there are no routes")?;
    let (ours, theirs) = (NavMesh::new(&outline.triangulate()?), their_mesh(outline));

    let right = |length: &dyn Fn(&Route) -> Option<f32>| {
        let is_right = |route: &&Route| {
            length(route)
                .is_some_and(|length| (length - route.length).abs() <= route.length * TOLERANCE)
        };
        routes.iter().filter(is_right).count()
    };
    println!(
        "  right lengths: ours {}, polyanya {}",
        right(&|route| our_length(&ours, route)),
        right(&|route| their_length(&theirs, route)),
    );

    let building = race(&mut [
        &mut || {
            _ = black_box(
                outline
                    .triangulate()
                    .map(|cut| our_length(&NavMesh::new(&cut), first)),
            )
        },
        &mut || _ = black_box(their_length(&their_mesh(outline), first)),
    ]);
    report("outline to first answer", building[0], building[1]);

    let mut query = [0.0; 2];
    for (index, slice) in routes.chunks(routes.len().div_ceil(SLICES)).enumerate() {
        let times = race(&mut [
            &mut || {
                slice
                    .iter()
                    .for_each(|route| _ = black_box(our_length(&ours, route)))
            },
            &mut || {
                slice
                    .iter()
                    .for_each(|route| _ = black_box(their_length(&theirs, route)))
            },
        ]);
        if index == 0 {
            let count = slice.len() as f64;
            report("the shortest tenth", times[0] / count, times[1] / count);
        }
        query = [0, 1].map(|contender| query[contender] + times[contender] / routes.len() as f64);
    }
    report("mean query", query[0], query[1]);
    Ok(())
}

fn report(what: &str, ours: f64, theirs: f64) {
    println!(
        "  {what}: ours {:.1} µs, polyanya {:.1} µs, {:.1} times as fast",
        ours * 1e6,
        theirs * 1e6,
        theirs / ours
    );
}

fn our_length(mesh: &NavMesh, route: &Route) -> Option<f32> {
    mesh.path(route.start, route.goal)
        .ok()
        .map(|path| path.length())
}

fn their_length(mesh: &polyanya::Mesh, route: &Route) -> Option<f32> {
    let [start, goal] =
        [route.start, route.goal].map(|point| polyanya::Coords::on_mesh(point.to_array().into()));
    mesh.path(start, goal).map(|path| path.length)
}

fn their_mesh(outline: &Outline) -> polyanya::Mesh {
    let mut rings = outline.rings.iter().map(|ring| {
        ring.iter()
            .map(|point| point.to_array().into())
            .collect::<Vec<_>>()
    });
    let mut triangulation =
        polyanya::Triangulation::from_outer_edges(&rings.next().unwrap_or_default());
    triangulation.add_obstacles(rings);
    let mut mesh = triangulation.as_navmesh();
    while mesh.merge_polygons() {}
    mesh.bake();
    mesh
}

fn random_routes(outline: &Outline) -> Result<Vec<Route>, Box<dyn Error>> {
    let cut = outline.triangulate()?;
    let (mesh, sampler) = (
        NavMesh::new(&cut),
        cut.sampler().ok_or("the map has no area")?,
    );
    let mut random = fastrand::Rng::with_seed(1);
    let route = |_| {
        let [start, goal] = [(); 2].map(|()| sampler.sample(|| random.f64()));
        let length = mesh.path(start, goal).ok()?.length();
        Some(Route {
            start,
            goal,
            length,
        })
    };
    Ok((0..500).filter_map(route).collect())
}

fn read_routes(path: &Path) -> Result<Vec<Route>, Box<dyn Error>> {
    let text =
        std::fs::read_to_string(path).map_err(|error| format!("{}: {error}", path.display()))?;
    let route = |(index, line): (usize, &str)| {
        let numbers: Result<Vec<f32>, _> = line.split_whitespace().map(str::parse).collect();
        match numbers.as_deref() {
            Ok(&[x, y, goal_x, goal_y, length]) => Ok(Route {
                start: Vec2::new(x, y),
                goal: Vec2::new(goal_x, goal_y),
                length,
            }),
            _ => Err(format!("{}: line {} is not five numbers", path.display(), index + 1).into()),
        }
    };
    text.lines().enumerate().map(route).collect()
}

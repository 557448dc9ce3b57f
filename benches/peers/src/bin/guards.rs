//! Measures the guard planner, its patrols, hiding and fog.
//!
//!     guards place [OPTIONS] FILE...    guards after a second and at the end
//!     guards patrol [OPTIONS] FILE...   a patrol against a tour of the fewest guards' posts
//!     guards frame FILE...              fog early and late in a game, and the nearest hidden spot
//!
//! Each file is a JSON list of rings. The options are `--coverage SHARE`, `--count GUARDS`,
//! `--range R`, `--angle DEGREES`, `--walls`, `--vertices`, `--wall-distance D`, `--budget STEPS`
//! and `--threads N`.

use std::error::Error;
use std::hint::black_box;
use std::ops::ControlFlow;
use std::path::Path;
use std::time::Instant;

use bevy_triangulation::guards::{FogOfWar, Goal, GuardPlanner, Stand, nearest_hidden};
use bevy_triangulation::navigation::NavMesh;
use bevy_triangulation::visibility::{View, VisibilityPolygon};
use bevy_triangulation::{DualTree, Vec2};
use harness::{race, read_outline};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// A line of the table, and the figures in it that are summed over the files.
type Row = (String, Vec<f64>);

const USAGE: &str = "usage: guards place|patrol|frame [OPTIONS] FILE...";

fn main() -> Result<()> {
    let mut words = std::env::args().skip(1);
    let (measure, headings): (fn(&DualTree, &GuardPlanner) -> Result<Row>, _) =
        match words.next().ok_or(USAGE)?.as_str() {
            "place" => (place, "guards\tafter 1 s\tbound\tseen\tmillion steps\ts"),
            "patrol" => (patrol, "patrol\ttour\tratio\tseen\ts"),
            "frame" => (frame, "new fog µs\told fog µs\tratio\thiding µs"),
            _ => return Err(USAGE.into()),
        };
    println!("level\t{headings}");
    let (mut planner, mut sums) = (GuardPlanner::default(), Vec::new());
    while let Some(word) = words.next() {
        let mut value = || words.next().ok_or(USAGE);
        match word.as_str() {
            "--coverage" => planner.goal = Goal::Share(value()?.parse()?),
            "--count" => planner.goal = Goal::Count(value()?.parse()?),
            "--range" => planner.range = Some(value()?.parse()?),
            "--angle" => planner.angle = value()?.parse::<f32>()?.to_radians(),
            "--walls" => planner.stand = Stand::Walls,
            "--vertices" => planner.stand = Stand::Vertices,
            "--wall-distance" => planner.wall_distance = value()?.parse()?,
            "--budget" => planner.budget = value()?.parse()?,
            "--threads" => planner.threads = value()?.parse()?,
            file => {
                let path = Path::new(file);
                let dual = DualTree::new(&read_outline(path)?.triangulate()?);
                let (row, figures) = measure(&dual, &planner)?;
                println!("{}\t{row}", path.file_stem().unwrap_or_default().display());
                sums.resize(figures.len(), 0.0);
                sums.iter_mut()
                    .zip(figures)
                    .for_each(|(sum, figure)| *sum += figure);
            }
        }
    }
    let sums: String = sums.iter().map(|sum| format!("\t{sum:.0}")).collect();
    println!("sum{sums}");
    Ok(())
}

fn place(dual: &DualTree, planner: &GuardPlanner) -> Result<Row> {
    let (start, mut early, mut work) = (Instant::now(), 0, 0);
    let placement = planner.solve_with(dual, |progress| {
        work = progress.work / 1_000_000;
        if start.elapsed().as_secs_f64() <= 1.0 {
            early = progress.guards;
        }
        ControlFlow::Continue(())
    })?;
    let time = start.elapsed().as_secs_f64();
    let (guards, bound) = (placement.guards().len(), placement.lower_bound());
    let seen = placement.coverage().fraction();
    let row = format!("{guards}\t{early}\t{bound}\t{seen}\t{work}\t{time:.2}");
    Ok((row, vec![guards as f64, early as f64, bound as f64]))
}

fn patrol(dual: &DualTree, planner: &GuardPlanner) -> Result<Row> {
    let nav = NavMesh::new(dual.triangulation());
    let start = Instant::now();
    let patrols = planner.patrol(dual, &nav, 1)?;
    let time = start.elapsed().as_secs_f64();
    let length = patrols
        .routes()
        .iter()
        .map(|route| f64::from(route.length()))
        .sum::<f64>();
    let tour = best_tour(&nav, planner.solve(dual)?.guards())?;
    let (ratio, seen) = (length / tour, patrols.coverage().fraction());
    let row = format!("{length:.1}\t{tour:.1}\t{ratio:.3}\t{seen}\t{time:.2}");
    Ok((row, vec![length, tour]))
}

/// The shortest round of the posts that iterated local search finds, over all walking distances.
fn best_tour(nav: &NavMesh, posts: &[Vec2]) -> Result<f64> {
    const KICKS: usize = 3000;
    let count = posts.len();
    let mut distances = vec![vec![0.0; count]; count];
    for (a, b) in (0..count).flat_map(|a| (0..a).map(move |b| (a, b))) {
        distances[a][b] = f64::from(nav.path(posts[a], posts[b])?.length());
        distances[b][a] = distances[a][b];
    }
    let length = |order: &[usize]| {
        (0..count)
            .map(|i| distances[order[i]][order[(i + 1) % count]])
            .sum::<f64>()
    };
    let mut best: Vec<usize> = (0..count).collect();
    descend(&distances, &mut best, (0..count).collect());
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..if count > 3 { KICKS } else { 0 } {
        // Two neighbouring runs of posts change places.
        let (mut order, end) = (best.clone(), rng.usize(2..count.min(50)));
        order.rotate_left(rng.usize(..count));
        let middle = rng.usize(1..end);
        let touched = [0, middle - 1, middle, end - 1, end, count - 1].map(|place| order[place]);
        order[..end].rotate_left(middle);
        descend(&distances, &mut order, touched.to_vec());
        if length(&order) <= length(&best) {
            best = order;
        }
    }
    Ok(length(&best))
}

/// Reverses runs and moves single posts, starting from the `waiting` ones, while that is shorter.
fn descend(distances: &[Vec<f64>], order: &mut [usize], mut waiting: Vec<usize>) {
    let count = order.len();
    while let Some(first) = waiting.pop().filter(|_| count > 3) {
        let place = order.iter().position(|&post| post == first).unwrap_or(0);
        order.rotate_left(place);
        for at in (2..count - 1).chain(2..count - 1).enumerate() {
            if at.0 == count - 3 {
                order[1..].reverse();
            }
            let (at, d) = (at.1, |a: usize, b: usize| distances[order[a]][order[b]]);
            let touched = [0, 1, at, at + 1, count - 1].map(|place| order[place]);
            let (joined, cut) = (d(0, at), (d(0, 1) + d(at, at + 1)) * (1.0 - 1e-9));
            if joined + d(1, at + 1) < cut {
                order[1..=at].reverse();
            } else if joined + d(0, at + 1) + d(count - 1, 1) - d(count - 1, 0) < cut {
                order[..=at].rotate_left(1);
            } else {
                continue;
            }
            waiting.extend(touched);
            break;
        }
    }
}

/// Eight torches of range 16 light a fog of 1024 cells a side, in a new game and after 10,000 frames.
/// Then each of 200 viewers with a cone has someone in sight who looks for a place to hide.
fn frame(dual: &DualTree, _: &GuardPlanner) -> Result<Row> {
    let nav = NavMesh::new(dual.triangulation());
    let bounds = nav.outline().bounds().ok_or("the level has no area")?;
    let sampler = dual
        .triangulation()
        .sampler()
        .ok_or("the level has no area")?;
    let mut rng = fastrand::Rng::with_seed(1);
    let mut viewers = |count: usize, angle: f32| -> Vec<VisibilityPolygon> {
        let views = std::iter::repeat_with(|| {
            let view = View::new(sampler.sample(|| rng.f64())).with_range(16.0);
            view.with_cone(Vec2::from_angle(7.0 * rng.f32()), angle)
        });
        views
            .filter_map(|view| VisibilityPolygon::new(dual, view).ok())
            .take(count)
            .collect()
    };
    let mut new = FogOfWar::new(bounds, bounds.size().max_element() / 1024.0)?;
    let mut old = new.clone();
    for _ in 0..10_000 {
        old.update(&viewers(1, 7.0));
    }
    let (torches, guards) = (viewers(8, 7.0), viewers(200, 1.5));
    let walkable = nav.for_radius(0.4)?;
    let spotted = |guard: &VisibilityPolygon| {
        guard.vertices()[0].midpoint(guard.vertices()[guard.vertices().len() / 2])
    };
    let times = race(&mut [
        &mut || _ = black_box(new.update(&torches)),
        &mut || _ = black_box(old.update(&torches)),
        &mut || {
            guards.iter().for_each(|guard| {
                _ = black_box(nearest_hidden(&walkable, spotted(guard), &guards, 0.4))
            })
        },
    ]);
    let [new, old, hiding] = [times[0], times[1], times[2] / 200.0].map(|seconds| seconds * 1e6);
    Ok((
        format!("{new:.0}\t{old:.0}\t{:.2}\t{hiding:.0}", old / new),
        Vec::new(),
    ))
}

//! Times visibility polygons against casting rays, and the search for the fewest guards.
//!
//!     sight visibility FILE...
//!     sight guards [--range R] [--budget STEPS] FILE...
//!
//! Each file is a JSON list of rings.

use std::error::Error;
use std::hint::black_box;
use std::ops::ControlFlow;
use std::path::Path;
use std::time::Instant;

use bevy_triangulation::guards::{GuardSolver, ThreeColoring};
use bevy_triangulation::visibility::{Coverage, VisibilityPolygon};
use bevy_triangulation::{DualTree, Vec2};
use harness::{race, read_outline};

const USAGE: &str =
    "usage: sight visibility FILE... | sight guards [--range R] [--budget STEPS] FILE...";
const EYES: usize = 1000;

fn main() -> Result<(), Box<dyn Error>> {
    let mut words = std::env::args().skip(1);
    let subject = words.next().ok_or(USAGE)?;
    let mut solver = GuardSolver::default();
    match subject.as_str() {
        "visibility" => {
            println!("level\tvertices\tmean corners\tmean µs\tcompared µs\trays µs\tratio")
        }
        "guards" => println!("level\tvertices\tcoloring\tfewest\tbound\tmillion steps\tms\tseen"),
        _ => return Err(USAGE.into()),
    }
    while let Some(word) = words.next() {
        match word.as_str() {
            "--range" => solver.range = Some(words.next().ok_or(USAGE)?.parse()?),
            "--budget" => solver.budget = words.next().ok_or(USAGE)?.parse()?,
            file => {
                let path = Path::new(file);
                let outline = read_outline(path)?;
                let dual = DualTree::new(&outline.triangulate()?);
                let row = match subject.as_str() {
                    "visibility" => visibility(&dual)?,
                    _ => guards(&dual, &solver)?,
                };
                let name = path.file_stem().unwrap_or_default().display();
                println!("{name}\t{}\t{row}", outline.point_count());
            }
        }
    }
    Ok(())
}

fn guards(dual: &DualTree, solver: &GuardSolver) -> Result<String, Box<dyn Error>> {
    let (start, mut work) = (Instant::now(), 0);
    let placement = solver.solve_with(dual, |progress| {
        work = progress.work;
        ControlFlow::Continue(())
    })?;
    let time = start.elapsed();
    Ok(format!(
        "{}\t{}\t{}\t{:.1}\t{:.1}\t{}",
        ThreeColoring::new(dual).guards().len(),
        placement.guards().len(),
        placement.lower_bound(),
        work as f64 / 1e6,
        time.as_secs_f64() * 1e3,
        Coverage::new(dual, placement.guards())?.fraction(),
    ))
}

/// The mean is over eyes spread evenly by area. Rays are too slow for so many, so the two methods
/// race at the eye that sees the most corners, which is the worst for the expansion.
fn visibility(dual: &DualTree) -> Result<String, Box<dyn Error>> {
    let mesh = dual.triangulation();
    let sampler = mesh.sampler().ok_or("the level has no area")?;
    let mut rng = fastrand::Rng::with_seed(1);
    let mut seen = Vec::new();
    for _ in 0..EYES {
        seen.push(VisibilityPolygon::new(dual, sampler.sample(|| rng.f64()))?);
    }
    let corners = |polygon: &VisibilityPolygon| polygon.vertices().len() - 1;
    let busiest = seen
        .iter()
        .max_by_key(|polygon| corners(polygon))
        .ok_or("no eyes")?;
    let eye = busiest.vertices()[0];

    let mut walls = Vec::new();
    for ring in mesh.boundary() {
        let point = |index: usize| mesh.vertices()[ring[index % ring.len()] as usize];
        walls.extend((0..ring.len()).map(|index| [point(index), point(index + 1)]));
    }
    let look = |eye: Vec2| drop(black_box(VisibilityPolygon::new(dual, eye)));
    let mut hits = Vec::new();
    let times = race(&mut [
        &mut || seen.iter().for_each(|polygon| look(polygon.vertices()[0])),
        &mut || look(eye),
        &mut || hits = cast_rays(eye, &walls),
    ]);
    // Just short of each hit is seen, but for rays that rounding has let slip between two walls.
    let agreed = hits
        .iter()
        .filter(|&&hit| busiest.contains(eye.lerp(hit, 0.99)))
        .count();
    if agreed < hits.len() * 9 / 10 {
        return Err(format!(
            "only {agreed} of {} rays agree with the polygon",
            hits.len()
        )
        .into());
    }
    Ok(format!(
        "{}\t{:.1}\t{:.1}\t{:.0}\t{:.0}",
        seen.iter().map(corners).sum::<usize>() / EYES,
        times[0] * 1e6 / EYES as f64,
        times[1] * 1e6,
        times[2] * 1e6,
        times[2] / times[1],
    ))
}

/// Where one ray towards each vertex first meets a wall. A whole polygon would need two more rays
/// for each vertex and a sort, so this flatters the method.
fn cast_rays(eye: Vec2, walls: &[[Vec2; 2]]) -> Vec<Vec2> {
    let first_hit = |&[vertex, _]: &[Vec2; 2]| {
        let ray = vertex - eye;
        let mut nearest = 1.0;
        for &[a, b] in walls {
            let (from, to) = (ray.perp_dot(a - eye), ray.perp_dot(b - eye));
            if from <= 0.0 && to > 0.0 {
                let share = (a - eye).perp_dot(b - a) / (to - from);
                if share > 0.0 && share < nearest {
                    nearest = share;
                }
            }
        }
        eye + ray * nearest
    };
    walls.iter().map(first_hit).collect()
}

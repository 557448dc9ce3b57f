//! Level tooling without a window: triangulates a level file and prints the result as JSON.
//!
//! ```text
//! cargo run --release --no-default-features --features files --example inspect -- FILE [OPTIONS]
//! ```
//!
//! `--help` lists the options, and `docs/inspect.md` describes the output.

mod arguments;
mod guards;
mod import;
mod meshing;
mod output;
mod queries;
mod routes;

use std::error::Error;
use std::process::ExitCode;

use arguments::Arguments;
use bevy_triangulation::files::{Level, LevelPolygon, Picture, Role};
use bevy_triangulation::{DualTree, Outline, Vec2};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// A length, and the points from start to goal.
type Route = (f32, Vec<Vec2>);

/// What was found out about one polygon, in level coordinates.
struct Findings<'a> {
    polygon: &'a LevelPolygon,
    dual: DualTree,
    routes: Option<Vec<Option<Route>>>,
    guards: Option<guards::Placed>,
}

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{}", error.to_string().replace(char::is_control, " "));
            ExitCode::FAILURE
        }
    }
}

fn run() -> Result<()> {
    let Some(arguments) = Arguments::parse()? else {
        print!("{}", arguments::help());
        return Ok(());
    };
    let file = arguments.file.display();
    let loaded = arguments.import.load(&arguments.file)?;
    let level = &loaded.level;
    let queries = arguments.routes.as_deref().map(queries::read).transpose()?;

    let mut findings = Vec::new();
    for (index, polygon) in level.polygons.iter().enumerate() {
        let name = &polygon.name;
        let found = examine(polygon, level, queries.as_deref(), &arguments);
        findings.push(found.map_err(|error| match name.as_str() {
            "" => format!("{file}: polygon {index}: {error}"),
            _ => format!("{file}: polygon {index} {name:?}: {error}"),
        })?);
    }

    if let Some(path) = &arguments.save {
        level.save(path)?;
    }
    if let Some(path) = &arguments.picture {
        draw(level, &findings).save(path)?;
    }
    output::print(&loaded, &findings)?;
    for warning in &loaded.warnings {
        eprintln!("{file}: warning: {warning}");
    }
    Ok(())
}

fn examine<'a>(
    polygon: &'a LevelPolygon,
    level: &Level,
    queries: Option<&[[Vec2; 2]]>,
    arguments: &Arguments,
) -> Result<Findings<'a>> {
    let outline = polygon.placed_outline();
    let dual = DualTree::new(&arguments.meshing.cut(&outline)?);
    let find_routes = |queries| match less_obstacles(polygon.role, &outline, level)? {
        Some(free) => {
            let dual = DualTree::new(&free.triangulate()?);
            routes::find(&dual, &free, queries, arguments.radius)
        }
        None => routes::find(&dual, &outline, queries, arguments.radius),
    };
    Ok(Findings {
        polygon,
        routes: queries.map(find_routes).transpose()?,
        guards: arguments.guards.place(&dual, arguments.radius)?,
        dual,
    })
}

/// What the level's obstacles leave of a floor, if there are any.
fn less_obstacles(role: Role, outline: &Outline, level: &Level) -> Result<Option<Outline>> {
    let obstacles = level.polygons.iter().filter(|p| p.role == Role::Obstacle);
    if role != Role::Floor || obstacles.clone().next().is_none() {
        return Ok(None);
    }
    let obstacles: Vec<_> = obstacles.map(LevelPolygon::placed_outline).collect();
    Ok(Some(outline.difference(&Outline::union_of(&obstacles)?)?))
}

fn draw(level: &Level, findings: &[Findings]) -> Picture {
    let mut picture = Picture::default();
    for found in findings {
        picture.add_polygon(found.polygon, found.dual.triangulation());
        if found.polygon.role == Role::Floor {
            for (_, points) in found.routes.iter().flatten().flatten() {
                picture.add_path(points.iter().copied());
            }
            if let Some(placed) = &found.guards {
                placed.draw(&mut picture);
            }
        }
    }
    // Pinned guards among placed ones would look like part of the answer.
    if findings.iter().all(|found| found.guards.is_none()) {
        picture.add_guards(level.guards.iter().copied());
    }
    for point in &level.points {
        picture.add_point(&point.name, point.position);
    }
    picture
}

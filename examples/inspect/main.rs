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
use bevy_triangulation::live::{LiveLevel, Route};
use bevy_triangulation::{DualTree, Vec2};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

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

    let across = |queries| routes::find(&LiveLevel::try_from(level)?, queries, arguments.radius);
    let routes =
        (queries.as_deref().map(across).transpose()).map_err(|error| format!("{file}: {error}"))?;

    if let Some(path) = &arguments.save {
        level.save(path)?;
    }
    if let Some(path) = &arguments.picture {
        draw(level, &findings, routes.as_deref().unwrap_or_default()).save(path)?;
    }
    output::print(&loaded, &findings, routes.as_deref())?;
    for note in &loaded.notes {
        eprintln!("{file}: note: {note}");
    }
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
    let dual = DualTree::new(&arguments.meshing.cut(&polygon.placed_outline())?);
    let (mut routes, mut guards) = (None, None);
    if queries.is_some() || arguments.guards.are_given() {
        let mut alone = match polygon.role {
            Role::Floor => obstacles_within(polygon, level)?,
            _ => LiveLevel::default(),
        };
        alone.set_cut_floor(0, dual.triangulation().clone());
        routes =
            (queries.map(|queries| routes::find(&alone, queries, arguments.radius))).transpose()?;
        if arguments.guards.are_given() {
            guards = arguments
                .guards
                .place(&*alone.sight()?.dual()?, arguments.radius)?;
        }
    }
    Ok(Findings {
        polygon,
        dual,
        routes,
        guards,
    })
}

/// A level without floors, and with the obstacles that may reach this one.
fn obstacles_within(floor: &LevelPolygon, level: &Level) -> Result<LiveLevel> {
    let bounds = floor.placed_outline().bounds().unwrap_or_default();
    let mut live = LiveLevel::default();
    for (id, obstacle) in (0..)
        .zip(&level.polygons)
        .filter(|(_, polygon)| polygon.role == Role::Obstacle)
    {
        let outline = obstacle.placed_outline();
        if (outline.bounds()).is_some_and(|reach| !reach.intersect(bounds).is_empty()) {
            live.set_obstacle(id, &outline, obstacle.blocks)?;
        }
    }
    Ok(live)
}

fn draw(level: &Level, findings: &[Findings], routes: &[Option<Route>]) -> Picture {
    let mut picture = Picture::default();
    for found in findings {
        picture.add_polygon(found.polygon, found.dual.triangulation());
        if let (Role::Floor, Some(placed)) = (found.polygon.role, &found.guards) {
            placed.draw(&mut picture);
        }
    }
    for route in routes.iter().flatten() {
        picture.add_path(route.points());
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

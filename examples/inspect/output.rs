//! The JSON on standard output.

use std::io::{self, BufWriter, Write};

use bevy_triangulation::Vec2;
use bevy_triangulation::files::LoadedLevel;
use bevy_triangulation::live;
use serde::Serialize;

use crate::Findings;

/// Widened, so that a reader gets the exact `f32` whether it parses to 32 bits or to 64.
type Point = [f64; 2];

#[derive(Serialize)]
struct Report<'a> {
    polygons: Vec<Polygon<'a>>,
    points: Vec<NamedPoint<'a>>,
    pinned_guards: Vec<Point>,
    notes: &'a [String],
    warnings: &'a [String],
    #[serde(skip_serializing_if = "Option::is_none")]
    routes: Option<Vec<Option<Route>>>,
}

#[derive(Serialize)]
struct Polygon<'a> {
    name: &'a str,
    role: String,
    vertices: Vec<Point>,
    triangles: &'a [[u32; 3]],
    neighbors: Vec<[Option<usize>; 3]>,
    repaired: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    defect: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    routes: Option<Vec<Option<Route>>>,
    #[serde(flatten)]
    guards: Option<&'a crate::guards::Placed>,
}

#[derive(Serialize)]
struct Route {
    length: f64,
    cost: f64,
    points: Vec<Point>,
    links: Vec<TakenLink>,
}

#[derive(Serialize)]
struct TakenLink {
    /// Among the level's links.
    index: u64,
    /// It leads from this point of the route to the next.
    point: usize,
}

#[derive(Serialize)]
struct NamedPoint<'a> {
    name: &'a str,
    position: Point,
}

pub fn print(
    loaded: &LoadedLevel,
    findings: &[Findings],
    level_routes: Option<&[Option<live::Route>]>,
) -> io::Result<()> {
    let points = loaded.level.points.iter().map(|point| NamedPoint {
        name: &point.name,
        position: point.position.as_dvec2().to_array(),
    });
    let report = Report {
        polygons: findings.iter().map(polygon).collect(),
        points: points.collect(),
        pinned_guards: widen(&loaded.level.guards),
        notes: &loaded.notes,
        warnings: &loaded.warnings,
        routes: level_routes.map(routes),
    };
    let mut out = BufWriter::new(io::stdout().lock());
    serde_json::to_writer(&mut out, &report)?;
    writeln!(out)?;
    out.flush()
}

fn polygon<'a>(found: &'a Findings) -> Polygon<'a> {
    let mesh = found.dual.triangulation();
    Polygon {
        name: &found.polygon.name,
        role: format!("{:?}", found.polygon.role).to_lowercase(),
        vertices: widen(mesh.vertices()),
        triangles: mesh.triangles(),
        neighbors: (0..found.dual.len()).map(|t| mesh.neighbors(t)).collect(),
        repaired: mesh.repaired().is_some(),
        defect: mesh.repaired().map(ToString::to_string),
        routes: found.routes.as_deref().map(routes),
        guards: found.guards.as_ref(),
    }
}

fn routes(found: &[Option<live::Route>]) -> Vec<Option<Route>> {
    let route = |route: &live::Route| {
        let (mut points, mut links) = (Vec::new(), Vec::new());
        for leg in &route.legs {
            points.extend(widen(&leg.points));
            let point = points.len() - 1;
            links.extend(leg.link.map(|index| TakenLink { index, point }));
        }
        Route {
            length: route.length().into(),
            cost: route.cost.into(),
            points,
            links,
        }
    };
    found
        .iter()
        .map(|found| found.as_ref().map(route))
        .collect()
}

pub fn widen(points: &[Vec2]) -> Vec<Point> {
    points.iter().map(|p| p.as_dvec2().to_array()).collect()
}

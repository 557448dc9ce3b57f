//! Real polygons from two npm packages: the paths of icons, and the borders of countries.

use std::error::Error;
use std::fs::read_to_string;
use std::path::{Path, PathBuf};
use std::process::Command;

use bevy_triangulation::{Outline, Vec2, lyon_path};
use serde_json::{Value, from_value};
use svgtypes::{SimplePathSegment, SimplifyingPathParser};

const PACKAGES: [&str; 2] = ["bootstrap-icons@1.13.2", "world-atlas@2.0.2"];

/// An icon is 16 units wide, so these are a quarter of a pixel at 32, 64 and 128 pixels.
const TOLERANCES: [f32; 3] = [1.0 / 8.0, 1.0 / 16.0, 1.0 / 32.0];

/// Every polygon of both packages, which are first installed in `folder` if they are not there.
pub fn polygons(folder: &Path) -> Result<Vec<Outline>, Box<dyn Error>> {
    let modules = folder.join("node_modules");
    let (icons, atlas) = (modules.join("bootstrap-icons"), modules.join("world-atlas"));
    if !icons.exists() || !atlas.exists() {
        install(folder)?;
    }
    let mut polygons = Vec::new();
    let entries = icons.join("icons").read_dir()?.flatten();
    let mut files: Vec<PathBuf> = entries.map(|entry| entry.path()).collect();
    files.sort();
    for file in files {
        for after in read_to_string(file)?.split(" d=\"").skip(1) {
            let path = parse_path(after.split('"').next().unwrap_or_default())?;
            for tolerance in TOLERANCES {
                let outline = Outline::from_path_with_tolerance(&path, tolerance)?;
                polygons.extend(split_by_nesting(outline));
            }
        }
    }
    for scale in ["10m", "50m", "110m"] {
        let text = read_to_string(atlas.join(format!("countries-{scale}.json")))?;
        polygons.extend(countries(serde_json::from_str(&text)?)?);
    }
    Ok(polygons)
}

fn install(folder: &Path) -> Result<(), Box<dyn Error>> {
    std::fs::create_dir_all(folder)?;
    let status = Command::new(if cfg!(windows) { "npm.cmd" } else { "npm" })
        .args(["install", "--silent", "--ignore-scripts", "--no-audit"])
        .arg("--prefix")
        .arg(folder)
        .args(PACKAGES)
        .status()
        .map_err(|error| format!("--stream needs npm: {error}"))?;
    if !status.success() {
        return Err(format!("npm could not install {}", PACKAGES.join(" and ")).into());
    }
    Ok(())
}

fn parse_path(data: &str) -> Result<lyon_path::Path, svgtypes::Error> {
    let point = |x: f64, y: f64| lyon_path::math::point(x as f32, y as f32);
    let mut path = lyon_path::Path::svg_builder();
    for segment in SimplifyingPathParser::from(data) {
        match segment? {
            SimplePathSegment::MoveTo { x, y } => _ = path.move_to(point(x, y)),
            SimplePathSegment::LineTo { x, y } => _ = path.line_to(point(x, y)),
            SimplePathSegment::Quadratic { x1, y1, x, y } => {
                path.quadratic_bezier_to(point(x1, y1), point(x, y));
            }
            SimplePathSegment::CurveTo {
                x1,
                y1,
                x2,
                y2,
                x,
                y,
            } => _ = path.cubic_bezier_to(point(x1, y1), point(x2, y2), point(x, y)),
            SimplePathSegment::ClosePath => path.close(),
        }
    }
    Ok(path.build())
}

/// A polygon for each ring that lies in an even number of others, with the rings right inside it
/// as its holes.
fn split_by_nesting(outline: Outline) -> Vec<Outline> {
    let rings = outline.rings.into_iter().filter(|ring| ring.len() >= 3);
    let rings: Vec<Outline> = rings.map(Outline::new).collect();
    let holds = |outer: usize, inner: usize| {
        outer != inner && rings[outer].contains(rings[inner].rings[0][0])
    };
    let all = 0..rings.len();
    let depth = |inner| all.clone().filter(|&outer| holds(outer, inner)).count();
    let polygon = |outer: usize| {
        let is_hole = |&inner: &usize| holds(outer, inner) && depth(inner) == depth(outer) + 1;
        let members = std::iter::once(outer).chain(all.clone().filter(is_hole));
        Outline::from_rings(members.map(|ring| rings[ring].points()))
    };
    let outer_rings = all.clone().filter(|&ring| depth(ring) % 2 == 0);
    outer_rings.map(polygon).collect()
}

/// Decodes TopoJSON, where a ring is a list of shared arcs, and an arc a list of steps on a grid.
fn countries(mut topology: Value) -> Result<Vec<Outline>, serde_json::Error> {
    let scale: [f64; 2] = from_value(topology["transform"]["scale"].take())?;
    let origin: [f64; 2] = from_value(topology["transform"]["translate"].take())?;
    let steps: Vec<Vec<[f64; 2]>> = from_value(topology["arcs"].take())?;
    let follow = |steps: &Vec<[f64; 2]>| -> Vec<Vec2> {
        let points = steps.iter().scan(origin, |at, step| {
            *at = [0, 1].map(|axis| at[axis] + step[axis] * scale[axis]);
            Some(Vec2::new(at[0] as f32, at[1] as f32))
        });
        points.collect()
    };
    let arcs: Vec<Vec<Vec2>> = steps.iter().map(follow).collect();
    // A negative number names an arc backwards. Each arc starts where the one before it ends.
    let arc = |number: i64| {
        let mut arc = arcs[number.max(!number) as usize].clone();
        if number < 0 {
            arc.reverse();
        }
        arc.pop();
        arc
    };
    let ring = |numbers: Vec<i64>| numbers.into_iter().flat_map(arc);

    let mut polygons: Vec<Vec<Vec<i64>>> = Vec::new();
    for mut country in
        from_value::<Vec<Value>>(topology["objects"]["countries"]["geometries"].take())?
    {
        let arcs = country["arcs"].take();
        match country["type"].as_str() {
            Some("Polygon") => polygons.push(from_value(arcs)?),
            Some("MultiPolygon") => polygons.append(&mut from_value(arcs)?),
            _ => {}
        }
    }
    let outline = |rings: Vec<Vec<i64>>| Outline::from_rings(rings.into_iter().map(ring));
    Ok(polygons.into_iter().map(outline).collect())
}

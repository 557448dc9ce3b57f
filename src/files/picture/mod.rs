//! An SVG picture of triangles, dual trees, paths and guards.

mod plan;

use std::fmt::{self, Display, Formatter};
use std::path::Path;

use bevy_math::{DVec2, Vec2};

use self::plan::Plan;
use super::xml::Escaped;
use super::{FileError, Level, LevelPolygon, Role, color, disk};
use crate::dual::DualTree;
use crate::error::TriangulationError;
use crate::triangulation::Triangulation;

/// The longer side of the drawing, and the margin around it, in pixels.
const SIDE: f64 = 1000.0;
const MARGIN: f64 = 30.0;

const PAPER: &str = "#f7f5f0";
const INK: &str = "#1d2733";
const TREE: &str = "#d9480f";
const ROUTE: &str = "#5f2eea";
const GUARD: &str = "#ffd43b";

/// An SVG picture of triangles with their dual trees, and of paths, guards and named points.
///
/// All are given in level coordinates, and the picture is scaled to fit them. Its text is
/// [`to_string`](ToString::to_string).
///
/// ```
/// use bevy_triangulation::files::{Level, Picture};
/// use bevy_triangulation::{Outline, Vec2};
///
/// let level = Level::from(Outline::new([Vec2::ZERO, Vec2::X, Vec2::Y]));
/// let mut picture = Picture::of_level(&level)?;
/// picture.add_point("start", Vec2::splat(0.25));
/// assert!(picture.to_string().contains("<svg"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[doc(alias = "svg")]
pub struct Picture {
    shapes: Vec<Filled>,
    paths: Vec<Vec<Vec2>>,
    guards: Vec<Vec2>,
    points: Vec<(String, Vec2)>,
    /// Set in a plan, which has these in place of triangles and dual trees.
    plan: Option<Plan>,
}

#[derive(Clone, Debug)]
struct Filled {
    name: String,
    color: [u8; 4],
    role: Role,
    dual: DualTree,
}

impl Picture {
    /// A picture of a level's polygons, routes, links, pinned guards and named points.
    ///
    /// # Errors
    /// If a polygon cannot be triangulated.
    pub fn of_level(level: &Level) -> Result<Self, TriangulationError> {
        let mut picture = Self::default();
        for polygon in &level.polygons {
            picture.add_polygon(polygon, &polygon.placed_outline().triangulate()?);
        }
        for route in &level.routes {
            picture.add_path(route.points.iter().copied());
        }
        for link in &level.links {
            picture.add_path([link.from, link.to]);
        }
        picture.add_guards(level.guards.iter().copied());
        for point in &level.points {
            picture.add_point(&point.name, point.position);
        }
        Ok(picture)
    }

    /// Draws `triangulation` with the name and colour of `polygon`, and a floor's dual tree.
    pub fn add_polygon(&mut self, polygon: &LevelPolygon, triangulation: &Triangulation) {
        self.shapes.push(Filled {
            name: polygon.name.clone(),
            color: polygon.shown_color(),
            role: polygon.role,
            dual: DualTree::new(triangulation),
        });
    }

    /// Draws a line through the finite ones of `points`.
    pub fn add_path(&mut self, points: impl IntoIterator<Item = Vec2>) {
        self.paths.push(finite(points).collect());
    }

    /// Draws a guard at each of `places` that is finite.
    pub fn add_guards(&mut self, places: impl IntoIterator<Item = Vec2>) {
        self.guards.extend(finite(places));
    }

    /// Marks and labels a place, if it is finite.
    pub fn add_point(&mut self, name: &str, place: Vec2) {
        let labelled = finite([place]).map(|place| (name.to_owned(), place));
        self.points.extend(labelled);
    }

    /// Writes the picture. If that fails, an old file at `path` is left whole.
    ///
    /// # Errors
    /// If the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), FileError> {
        disk::write(path.as_ref(), &self.to_string())
    }

    fn frame(&self) -> Frame {
        let corners = self.shapes.iter().flat_map(|shape| {
            let mesh = shape.dual.triangulation();
            (0..mesh.triangles().len()).flat_map(|triangle| mesh.corners(triangle))
        });
        let marks = self.paths.iter().flatten().chain(&self.guards);
        let marks = marks.chain(self.plan.iter().flat_map(|plan| plan.links.as_flattened()));
        let marks = marks.chain(self.points.iter().map(|(_, place)| place));
        let (min, max) = corners
            .chain(marks.copied())
            .map(|point| (point.as_dvec2(), point.as_dvec2()))
            .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
            .unwrap_or_default();
        let longer = (max - min).max_element();
        let scale = if longer > 0.0 { SIDE / longer } else { 1.0 };
        Frame {
            top_left: DVec2::new(min.x, max.y),
            scale,
            size: ((max - min) * scale + 2.0 * MARGIN).round(),
        }
    }
}

fn finite(points: impl IntoIterator<Item = Vec2>) -> impl Iterator<Item = Vec2> {
    points.into_iter().filter(|point| point.is_finite())
}

impl Display for Picture {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let frame = self.frame();
        let DVec2 { x: w, y: h } = frame.size;
        writeln!(
            f,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{w}" height="{h}" viewBox="0 0 {w} {h}" fill="none" stroke-linejoin="round" stroke-linecap="round">"#
        )?;
        writeln!(f, r#"<rect width="{w}" height="{h}" fill="{PAPER}"/>"#)?;
        for shape in &self.shapes {
            shape.draw(f, &frame, self.plan.is_some())?;
        }
        if let Some(plan) = &self.plan {
            plan.draw(f, &frame)?;
        }
        for path in &self.paths {
            let pixels = || path.iter().map(|&point| frame.pixel(point));
            let style = format!(r#"class="route" stroke="{ROUTE}" stroke-width="3""#);
            lines(f, &style, [pixels()], "")?;
            for end in pixels().next().into_iter().chain(pixels().next_back()) {
                dot(f, end, 4.5, &format!(r#"fill="{ROUTE}""#))?;
            }
        }
        for &guard in &self.guards {
            let style = format!(r#"class="guard" fill="{GUARD}" stroke="{INK}" stroke-width="2""#);
            dot(f, frame.pixel(guard), 7.0, &style)?;
        }
        for (name, place) in &self.points {
            let pixel = frame.pixel(*place);
            dot(f, pixel, 4.5, &format!(r#"fill="{INK}" stroke="{PAPER}""#))?;
            let DVec2 { x, y } = pixel - 10.0 * DVec2::Y;
            writeln!(
                f,
                r#"<text x="{x:.2}" y="{y:.2}" text-anchor="middle" font-family="sans-serif" font-size="15" fill="{INK}" stroke="{PAPER}" stroke-width="3" paint-order="stroke">{}</text>"#,
                Escaped(name)
            )?;
        }
        writeln!(f, "</svg>")
    }
}

impl Filled {
    fn draw(&self, f: &mut Formatter<'_>, frame: &Frame, is_plan: bool) -> fmt::Result {
        let mesh = self.dual.triangulation();
        let pixel = |vertex: u32| frame.pixel(mesh.vertices()[vertex as usize]);
        let loops = mesh.boundary();
        let walls = || loops.iter().map(|wall| wall.iter().map(|&v| pixel(v)));
        // Lines thin out as triangles shrink, or a large map would be all ink.
        let weight = (15.0 / (self.dual.len() as f64).sqrt()).clamp(0.15, 1.0);
        let pen = |color: &str, width: f64| {
            format!(r#"stroke="{color}" stroke-width="{:.2}""#, width * weight)
        };
        let [red, green, blue, alpha] = self.color;
        let fill = color::to_hex([red, green, blue, u8::MAX]);
        let opacity = f64::from(alpha) / 255.0;
        writeln!(f, "<g><title>{}</title>", Escaped(&self.name))?;
        let style = format!(r#"fill="{fill}" fill-opacity="{opacity:.3}""#);
        lines(f, &style, walls(), "Z")?;
        if is_plan {
            if self.role == Role::Obstacle {
                lines(f, &pen(INK, 1.2), walls(), "Z")?;
            }
            return writeln!(f, "</g>");
        }

        let links = (0..self.dual.len())
            .filter_map(|triangle| Some([self.dual.parent(triangle)?, triangle]));
        let diagonals = links.clone().chain(self.dual.cycle_links());
        let diagonals = diagonals.filter_map(|[a, b]| Some(self.dual.diagonal(a, b)?.map(pixel)));
        let is_dark = u32::from(red) + 2 * u32::from(green) + u32::from(blue) < 300 && alpha > 127;
        let seam = pen(if is_dark { PAPER } else { INK }, 0.8);
        let style = format!(r#"class="diagonals" {seam} stroke-opacity="0.35""#);
        lines(f, &style, diagonals, "")?;

        if self.role == Role::Floor {
            let middle = |triangle: usize| self.node(triangle, frame);
            // A link bends at its diagonal, and so stays inside its two triangles.
            let bent = |[a, b]: [usize; 2]| {
                let [from, to] = self.dual.diagonal(a, b)?.map(pixel);
                Some([middle(a), from.midpoint(to), middle(b)])
            };
            let tree = pen(TREE, 1.3);
            let style = format!(r#"class="tree" {tree}"#);
            lines(f, &style, links.filter_map(bent), "")?;
            let style = format!(r#"class="cycles" {tree} stroke-dasharray="2 4""#);
            lines(f, &style, self.dual.cycle_links().filter_map(bent), "")?;
            let nodes = (0..self.dual.len()).map(|triangle| [middle(triangle); 2]);
            let style = format!(r#"class="nodes" {}"#, pen(TREE, 3.6));
            lines(f, &style, nodes, "")?;
        }
        let width = match self.role {
            Role::Decoration => 0.8,
            _ => 2.4,
        };
        let style = format!(r#"class="walls" {}"#, pen(INK, width));
        lines(f, &style, walls(), "Z")?;
        writeln!(f, "</g>")
    }

    /// Between the middles of a triangle's diagonals, where centroids would zigzag along a corridor.
    fn node(&self, triangle: usize, frame: &Frame) -> DVec2 {
        let corners = self.dual.triangulation().corners(triangle);
        let corners = corners.map(|corner| frame.pixel(corner));
        let middle = |side: usize| corners[side].midpoint(corners[(side + 1) % 3]);
        match self.dual.neighbors(triangle) {
            [None, Some(_), Some(_)] => middle(1).midpoint(middle(2)),
            [Some(_), None, Some(_)] => middle(2).midpoint(middle(0)),
            [Some(_), Some(_), None] => middle(0).midpoint(middle(1)),
            _ => corners.iter().sum::<DVec2>() / 3.0,
        }
    }
}

/// Maps the level to pixels here, since viewers lose precision on far-off coordinates.
struct Frame {
    top_left: DVec2,
    scale: f64,
    size: DVec2,
}

impl Frame {
    fn pixel(&self, point: Vec2) -> DVec2 {
        (point.as_dvec2() - self.top_left) * DVec2::new(self.scale, -self.scale) + MARGIN
    }
}

/// One `path` element, with `end` after each line.
fn lines(
    f: &mut Formatter<'_>,
    style: &str,
    lines: impl IntoIterator<Item = impl IntoIterator<Item = DVec2>>,
    end: &str,
) -> fmt::Result {
    write!(f, r#"<path {style} d=""#)?;
    for line in lines {
        for (index, DVec2 { x, y }) in line.into_iter().enumerate() {
            write!(f, "{}{x:.2} {y:.2}", if index == 0 { 'M' } else { 'L' })?;
        }
        f.write_str(end)?;
    }
    writeln!(f, r#""/>"#)
}

fn dot(f: &mut Formatter<'_>, DVec2 { x, y }: DVec2, radius: f64, style: &str) -> fmt::Result {
    writeln!(
        f,
        r#"<circle cx="{x:.2}" cy="{y:.2}" r="{radius}" {style}/>"#
    )
}

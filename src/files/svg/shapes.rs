//! Turns the paths that `usvg` would paint into polygons.

use std::collections::HashSet;

use bevy_math::{DAffine2, DVec2};
use lyon_path::math::{Point, point};
use roxmltree::{Node, NodeId};
use usvg::tiny_skia_path::{self, PathSegment};
use usvg::{Group, Paint, Tree};

use super::simplify::Simplified;
use super::{attribute, href, tag};
use crate::files::warnings::Warnings;
use crate::files::{FileError, LevelPolygon, Property, Role, limits};
use crate::outline::{FillRule, Outline};

const INKSCAPE_LABEL: (&str, &str) = ("http://www.inkscape.org/namespaces/inkscape", "label");

pub(super) fn polygons(
    tree: &Tree,
    simplified: &Simplified,
    warnings: &mut Warnings,
) -> Result<Vec<LevelPolygon>, FileError> {
    let mut collector = Collector {
        simplified,
        warnings,
        polygons: Vec::new(),
        point_count: 0,
        painted: HashSet::new(),
    };
    let page = Scope {
        to_level: DAffine2::from_scale(DVec2::new(1.0, -1.0)),
        opacity: 1.0,
        source: None,
        name: "",
        role: Role::Floor,
    };
    collector.group(tree.root(), page)?;
    for &element in &simplified.placed {
        if !collector.painted.contains(&element.id()) {
            let is_outside = href(element).is_some_and(|link| !link.trim().starts_with('#'));
            let cause = match is_outside {
                true => "shapes in other files are left out",
                false => "hidden, unpainted and empty shapes are left out",
            };
            collector.warnings.add(cause, element);
        }
    }
    Ok(collector.polygons)
}

/// What a path takes from the groups around it.
#[derive(Clone, Copy)]
struct Scope<'a, 'input> {
    to_level: DAffine2,
    opacity: f32,
    /// The innermost element that is known. For a shape that a `use` copied, that is the `use`.
    source: Option<Node<'a, 'input>>,
    name: &'a str,
    role: Role,
}

struct Collector<'a, 'input> {
    simplified: &'a Simplified<'a, 'input>,
    warnings: &'a mut Warnings,
    polygons: Vec<LevelPolygon>,
    point_count: usize,
    painted: HashSet<NodeId>,
}

impl<'a, 'input> Collector<'a, 'input> {
    fn group(&mut self, group: &Group, outer: Scope<'a, 'input>) -> Result<(), FileError> {
        let mut scope = self.enter(group.id(), outer);
        // Multiplied here for double precision, and as `abs_transform` is wrong under a `symbol`.
        let t = group.transform();
        let columns = [t.sx, t.ky, t.kx, t.sy, t.tx, t.ty].map(f64::from);
        scope.to_level *= DAffine2::from_cols_array(&columns);
        scope.opacity *= group.opacity().get();
        for child in group.children() {
            match child {
                usvg::Node::Group(inner) => self.group(inner, scope)?,
                usvg::Node::Path(path) => self.path(path, self.enter(path.id(), scope))?,
                _ => {}
            }
        }
        if let Some(source) = scope.source.filter(|_| overflows_viewport(group)) {
            let cause = "clipping to an inner viewport is left out, so shapes come in whole";
            self.warnings.add(cause, source);
        }
        Ok(())
    }

    fn enter(&self, id: &str, outer: Scope<'a, 'input>) -> Scope<'a, 'input> {
        let Some(&source) = self.simplified.sources.get(id) else {
            return outer;
        };
        let used = href(source).filter(|_| tag(source) == Some("use"));
        let used = used.and_then(|link| link.strip_prefix('#'));
        let original = used.and_then(|id| self.simplified.sources.get(id).copied());
        Scope {
            source: Some(source),
            name: attribute(source, "id").or(used).unwrap_or(outer.name),
            role: (role(source).or(original.and_then(role))).unwrap_or(outer.role),
            ..outer
        }
    }

    fn path(&mut self, path: &usvg::Path, scope: Scope) -> Result<(), FileError> {
        let fill = path.fill().filter(|fill| fill.opacity().get() > 0.0);
        let is_stroked = path.stroke().is_some_and(|s| s.opacity().get() > 0.0);
        let is_painted = path.is_visible() && scope.opacity > 0.0 && (fill.is_some() || is_stroked);
        // The one path without a source is the page's background colour.
        let Some(source) = scope.source.filter(|_| is_painted) else {
            return Ok(());
        };
        let here = |error: FileError| error.at_node(source);
        let (curves, closed) = to_lyon(path.data(), scope.to_level).map_err(here)?;
        let mut outline = Outline::from_path(&curves)
            .map_err(|error| here(FileError::invalid(error)))?
            .with_fill_rule(match fill.map(usvg::Fill::rule) {
                Some(usvg::FillRule::NonZero) => FillRule::NonZero,
                // Without a fill, each line drawn is a wall, whichever way it winds.
                Some(usvg::FillRule::EvenOdd) | None => FillRule::EvenOdd,
            });
        self.point_count += outline.point_count();
        limits::check_points(self.point_count).map_err(here)?;

        let mut closed = closed.into_iter();
        let mut lost_a_line = false;
        outline.rings.retain(|ring| {
            let encloses = closed.next() == Some(true) || fill.is_some();
            let keep = encloses && ring.len() >= 3;
            lost_a_line |= is_stroked && !keep && ring.len() > 1;
            keep
        });
        if lost_a_line {
            self.warnings.add("open lines are left out", source);
            self.painted.insert(source.id());
        }
        if outline.rings.is_empty() {
            return Ok(());
        }
        self.painted.insert(source.id());
        let label = source.attribute(INKSCAPE_LABEL);
        let label = label.map(|label| ("label".to_owned(), Property::Text(label.to_owned())));
        self.polygons.push(LevelPolygon {
            name: scope.name.to_owned(),
            color: fill.and_then(|fill| color(fill, scope.opacity)),
            role: scope.role,
            class: attribute(source, "class").unwrap_or("").to_owned(),
            properties: label.into_iter().collect(),
            ..LevelPolygon::new(outline)
        });
        Ok(())
    }
}

/// Inkscape writes a layer's name as its label, Illustrator as `data-name` and Figma as `id`.
fn role(element: Node) -> Option<Role> {
    let classes = attribute(element, "class").unwrap_or("").split_whitespace();
    let names = ["data-name", "id"].map(|name| attribute(element, name));
    (classes.chain(element.attribute(INKSCAPE_LABEL)))
        .chain(names.into_iter().flatten())
        .find_map(Role::named)
}

/// Whether a `symbol` or an inner `svg` cuts its content. No other clipping reaches `usvg`.
fn overflows_viewport(group: &Group) -> bool {
    let viewport = group.clip_path().and_then(|c| c.root().bounding_box());
    let (Some(viewport), Some(content)) = (viewport, viewport.and(group.bounding_box())) else {
        return false;
    };
    let slack = 1e-3 * viewport.width().max(viewport.height());
    content.left() < viewport.left() - slack
        || content.top() < viewport.top() - slack
        || content.right() > viewport.right() + slack
        || content.bottom() > viewport.bottom() + slack
}

fn color(fill: &usvg::Fill, group_opacity: f32) -> Option<[u8; 4]> {
    let Paint::Color(color) = fill.paint() else {
        return None;
    };
    let alpha = (255.0 * fill.opacity().get() * group_opacity).round() as u8;
    Some([color.red, color.green, color.blue, alpha])
}

/// The path in level coordinates, and whether each of its sub-paths is closed.
fn to_lyon(
    path: &tiny_skia_path::Path,
    to_level: DAffine2,
) -> Result<(lyon_path::Path, Vec<bool>), FileError> {
    let place = |p: tiny_skia_path::Point| -> Point {
        let placed = to_level.transform_point2(DVec2::new(p.x.into(), p.y.into()));
        point(placed.x as f32, placed.y as f32)
    };
    if !path.points().iter().all(|&p| place(p).is_finite()) {
        return Err(FileError::invalid("the shape is too large for an f32"));
    }
    // Relative commands that return to the start miss it by their rounding.
    let gap = 1e-5 * path.bounds().width().max(path.bounds().height());
    let mut builder = lyon_path::Path::svg_builder();
    let mut closed = Vec::new();
    let mut start = tiny_skia_path::Point::zero();
    for segment in path.segments() {
        let end = match segment {
            PathSegment::MoveTo(to) => {
                builder.move_to(place(to));
                closed.push(false);
                start = to;
                to
            }
            PathSegment::LineTo(to) => {
                builder.line_to(place(to));
                to
            }
            PathSegment::QuadTo(control, to) => {
                builder.quadratic_bezier_to(place(control), place(to));
                to
            }
            PathSegment::CubicTo(first, second, to) => {
                builder.cubic_bezier_to(place(first), place(second), place(to));
                to
            }
            PathSegment::Close => {
                builder.close();
                start
            }
        };
        if let Some(is_closed) = closed.last_mut() {
            *is_closed = end.distance(start) <= gap;
        }
    }
    Ok((builder.build(), closed))
}

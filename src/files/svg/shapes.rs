//! Turns the paths that `usvg` would paint into polygons, walls and routes.

use std::collections::HashSet;

use bevy_math::{DAffine2, DVec2};
use roxmltree::{Node, NodeId};
use usvg::{Group, Paint, Tree};

use super::simplify::Simplified;
use super::{attribute, href, tag};
use crate::files::import::draft::{Draft, Entry};
use crate::files::import::names::{Meaning, Naming, keyword};
use crate::files::import::shapes::{ring_has_area, stroked, to_lyon};
use crate::files::warnings::Place;
use crate::files::{FileError, LevelTransform, Property};
use crate::outline::{FillRule, Outline};

const INKSCAPE_LABEL: (&str, &str) = ("http://www.inkscape.org/namespaces/inkscape", "label");

pub(super) fn collect(
    tree: &Tree,
    simplified: &Simplified,
    draft: &mut Draft,
) -> Result<(), FileError> {
    let mut collector = Collector {
        simplified,
        draft,
        painted: HashSet::new(),
    };
    let page = Scope {
        to_level: DAffine2::from_scale(DVec2::new(1.0, -1.0)),
        opacity: 1.0,
        source: None,
        name: "",
        naming: Naming::default(),
    };
    collector.group(tree.root(), page)?;
    for &element in &simplified.placed {
        if !collector.painted.contains(&element.id()) {
            let is_outside = href(element).is_some_and(|link| !link.trim().starts_with('#'));
            let cause = match is_outside {
                true => "shapes in other files are left out",
                false => "hidden, unpainted and empty shapes are left out",
            };
            collector.draft.warnings.add(cause, element);
        }
    }
    Ok(())
}

/// What a path takes from the groups around it.
#[derive(Clone, Copy)]
struct Scope<'a, 'input> {
    to_level: DAffine2,
    opacity: f32,
    /// The innermost element that is known. For a shape that a `use` copied, that is the `use`.
    source: Option<Node<'a, 'input>>,
    name: &'a str,
    naming: Naming,
}

struct Collector<'a, 'input, 'd> {
    simplified: &'a Simplified<'a, 'input>,
    draft: &'a mut Draft<'d>,
    painted: HashSet<NodeId>,
}

impl<'a, 'input> Collector<'a, 'input, '_> {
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
                usvg::Node::Path(path) => {
                    let scope = self.enter(path.id(), scope);
                    self.path(path, scope)?;
                }
                _ => {}
            }
        }
        if let Some(source) = scope.source.filter(|_| overflows_viewport(group)) {
            let cause = "clipping to an inner viewport is left out, so shapes come in whole";
            self.draft.warnings.add(cause, source);
        }
        Ok(())
    }

    fn enter(&mut self, id: &str, outer: Scope<'a, 'input>) -> Scope<'a, 'input> {
        let Some(&source) = self.simplified.sources.get(id) else {
            return outer;
        };
        let used = href(source).filter(|_| tag(source) == Some("use"));
        let used = used.and_then(|link| link.strip_prefix('#'));
        let original = used.and_then(|id| self.simplified.sources.get(id).copied());
        let own = [Some(source), original].into_iter().flatten();
        let shapes_only = self.draft.options.shapes_only;
        let names: Vec<&str> = own.flat_map(|e| names(e, shapes_only)).collect();
        Scope {
            source: Some(source),
            name: attribute(source, "id").or(used).unwrap_or(outer.name),
            naming: self.draft.names.read(outer.naming, &names, &[]),
            ..outer
        }
    }

    fn path(&mut self, path: &usvg::Path, scope: Scope) -> Result<(), FileError> {
        let fill = path.fill().filter(|fill| fill.opacity().get() > 0.0);
        let stroke = path.stroke().filter(|stroke| stroke.opacity().get() > 0.0);
        let has_paint = fill.is_some() || stroke.is_some();
        let is_painted = path.is_visible() && scope.opacity > 0.0 && has_paint;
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
        let shapes_only = self.draft.options.shapes_only;
        let mut lines = Vec::new();
        for (ring, is_closed) in std::mem::take(&mut outline.rings).into_iter().zip(closed) {
            let is_flat = stroke.is_some() && !shapes_only && !ring_has_area(&ring);
            if (is_closed || fill.is_some()) && ring.len() >= 3 && !is_flat {
                outline.rings.push(ring);
            } else if stroke.is_some() && ring.len() > 1 {
                lines.push(ring);
            }
        }
        if outline.rings.is_empty() && lines.is_empty() {
            return Ok(());
        }
        self.painted.insert(source.id());

        let mut entry = entry(source, scope);
        entry.color = fill.and_then(|fill| color(fill, scope.opacity));
        let wall = |stroke: &usvg::Stroke| {
            stroked(path.data(), &stroke.to_tiny_skia(), scope.to_level).map_err(here)
        };
        let in_place = LevelTransform::IDENTITY;
        if let (Some(Meaning::Solid), Some(stroke)) = (entry.meaning, stroke) {
            let mut wall = wall(stroke)?;
            if fill.is_some() && !outline.rings.is_empty() {
                wall = wall.union(&outline).map_err(|error| entry.fault(error))?;
            }
            return self.draft.add_polygon(entry, wall, in_place);
        }
        if !outline.rings.is_empty() {
            self.draft.add_polygon(entry.clone(), outline, in_place)?;
        }
        match stroke.filter(|_| !lines.is_empty()) {
            None => {}
            Some(_) if shapes_only => self.draft.warnings.add("open lines are left out", source),
            Some(stroke) if entry.meaning == Some(Meaning::Obstacle) => {
                entry.meaning = Some(Meaning::Solid);
                self.draft.add_polygon(entry, wall(stroke)?, in_place)?;
            }
            Some(_) => {
                for line in lines {
                    self.draft.add_line(entry.clone(), line, in_place)?;
                }
            }
        }
        Ok(())
    }
}

fn entry<'a>(source: Node<'a, '_>, scope: Scope) -> Entry<'a> {
    let meaning = scope.naming.meaning();
    // What an area, a link or a solid needs to be told, as `data-cost` and the like.
    let keys: &[&str] = match meaning {
        Some(Meaning::Area | Meaning::Link) => &["cost", "two-way", "one-way", "enabled"],
        Some(Meaning::Solid) => &["blocks"],
        _ => &[],
    };
    let data = keys
        .iter()
        .map(|key| (*key, attribute(source, &format!("data-{key}"))));
    let texts = data.chain([("label", source.attribute(INKSCAPE_LABEL))]);
    let property = |(key, text): (&str, Option<&str>)| {
        Some((key.replace('-', "_"), Property::Text(text?.to_owned())))
    };
    Entry {
        name: scope.name.to_owned(),
        class: attribute(source, "class").unwrap_or("").to_owned(),
        properties: texts.filter_map(property).collect(),
        group: Place::named("shape", scope.name).to_string(),
        ..Entry::new(meaning, source.into())
    }
}

/// Inkscape writes a layer's name as its label, Illustrator as `data-name` and Figma as `id`.
fn names<'a>(element: Node<'a, '_>, shapes_only: bool) -> Vec<&'a str> {
    let classes = attribute(element, "class").unwrap_or("").split_whitespace();
    let names = ["data-name", "id"].map(|name| attribute(element, name));
    let all = (classes.chain(element.attribute(INKSCAPE_LABEL))).chain(names.into_iter().flatten());
    let unnumbered = all.clone().filter_map(|name| {
        // Editors number the second thing of a name, as in "obstacle_2". It is what the first is.
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit() || "_- .".contains(c));
        (stem != name && !shapes_only && keyword(stem).is_some()).then_some(stem)
    });
    // The id of a whole drawing, such as "wall-plan", is its title.
    let is_title = |name: &&str| element.parent_element().is_none() && keyword(name).is_none();
    all.chain(unnumbered)
        .filter(|name| !is_title(name))
        .collect()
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

//! Writes one point to a line, in a fixed order and without defaults, so that diffs stay small.

use std::fmt::{Arguments, Write};

use bevy_math::Vec2;

use super::version_needed;
use crate::files::level::plain_cost;
use crate::files::{
    GuardView, Level, LevelLink, LevelPoint, LevelPolygon, LevelRoute, LevelTransform, Properties,
    Property, color,
};
use crate::live::Blocks;
use crate::outline::FillRule;

pub(in crate::files) fn write(level: &Level) -> String {
    let mut out = Writer::default();
    out.line(format_args!("Level("));
    out.depth += 1;
    out.line(format_args!("version: {},", version_needed(level)));
    out.properties(&level.properties);
    out.list("polygons: ", &level.polygons, Writer::polygon);
    if !level.guards.is_empty() {
        out.list("guards: ", &level.guards, |out, &at| out.pair("", at));
    }
    let views = level.guard_views.range(..level.guards.len());
    if views.clone().next().is_some() {
        out.block("guard_views: ", ['{', '}'], |out| {
            views.for_each(|(guard, view)| out.view(*guard, view));
        });
    }
    if !level.points.is_empty() {
        out.list("points: ", &level.points, Writer::point);
    }
    if !level.routes.is_empty() {
        out.list("routes: ", &level.routes, Writer::route);
    }
    if !level.links.is_empty() {
        out.list("links: ", &level.links, Writer::link);
    }
    out.editor_notes(&level.editor);
    out.text + ")\n"
}

#[derive(Default)]
pub(super) struct Writer {
    text: String,
    depth: usize,
}

impl Writer {
    fn polygon(&mut self, polygon: &LevelPolygon) {
        self.block("", ['(', ')'], |out| {
            out.text_field("name", &polygon.name);
            out.line(format_args!("role: {:?},", polygon.role));
            if polygon.blocks != Blocks::default() {
                out.line(format_args!("blocks: {:?},", polygon.blocks));
            }
            out.number_field("cost", Some(polygon.cost).filter(|&c| c != plain_cost()));
            out.text_field("class", &polygon.class);
            let hex = polygon.color.map(color::to_hex);
            out.text_field("color", &hex.unwrap_or_default());
            out.transform(&polygon.transform);
            out.properties(&polygon.properties);
            if polygon.outline.fill_rule != FillRule::default() {
                out.line(format_args!("fill_rule: {:?},", polygon.outline.fill_rule));
            }
            out.flag("delaunay", polygon.options.delaunay);
            out.flag("strict", polygon.options.strict);
            out.text_field("algorithm", polygon.algorithm.map_or("", |a| a.name()));
            out.tags("tags: ", &polygon.tags);
            if let Some(drawing) = &polygon.drawing {
                out.drawing(drawing);
            }
            out.list("rings: ", &polygon.outline.rings, |out, ring| {
                out.list("", ring, |out, &point| out.pair("", point));
            });
        });
    }

    fn transform(&mut self, transform: &LevelTransform) {
        // By bits, since -0.0 equals 0.0 and must still come back as it was.
        if transform.translation.to_array().map(f32::to_bits) != [0, 0] {
            self.pair("translation: ", transform.translation);
        }
        if transform.degrees.to_bits() != 0 {
            self.line(format_args!("degrees: {:?},", transform.degrees));
        }
        if transform.scale != Vec2::ONE {
            self.pair("scale: ", transform.scale);
        }
    }

    fn point(&mut self, point: &LevelPoint) {
        self.block("", ['(', ')'], |out| {
            out.text_field("name", &point.name);
            out.text_field("class", &point.class);
            out.pair("position: ", point.position);
            out.properties(&point.properties);
        });
    }

    fn view(&mut self, guard: usize, view: &GuardView) {
        self.block(&format!("{guard}: "), ['(', ')'], |out| {
            out.number_field("facing_degrees", view.facing_degrees);
            out.number_field("cone_degrees", view.cone_degrees);
            out.number_field("range", view.range);
        });
    }

    fn route(&mut self, route: &LevelRoute) {
        self.block("", ['(', ')'], |out| {
            out.text_field("name", &route.name);
            out.text_field("class", &route.class);
            out.properties(&route.properties);
            out.list("points: ", &route.points, |out, &point| out.pair("", point));
        });
    }

    fn link(&mut self, link: &LevelLink) {
        self.block("", ['(', ')'], |out| {
            out.text_field("name", &link.name);
            out.text_field("class", &link.class);
            out.pair("from: ", link.from);
            out.pair("to: ", link.to);
            if !link.two_way {
                out.line(format_args!("two_way: false,"));
            }
            out.number_field("cost", link.cost);
            if !link.enabled {
                out.line(format_args!("enabled: false,"));
            }
            out.properties(&link.properties);
        });
    }

    pub(super) fn flag(&mut self, field: &str, is_set: bool) {
        if is_set {
            self.line(format_args!("{field}: true,"));
        }
    }

    pub(super) fn number_field(&mut self, field: &str, value: Option<f32>) {
        if let Some(value) = value {
            self.line(format_args!("{field}: {value:?},"));
        }
    }

    fn properties(&mut self, properties: &Properties) {
        if !properties.is_empty() {
            self.map("properties: ", properties);
        }
    }

    fn map(&mut self, label: &str, entries: &Properties) {
        self.block(label, ['{', '}'], |out| {
            for (name, value) in entries {
                out.property(&format!("{}: ", quoted(name)), value);
            }
        });
    }

    fn property(&mut self, label: &str, value: &Property) {
        match value {
            Property::Bool(value) => self.line(format_args!("{label}{value},")),
            Property::Int(value) => self.line(format_args!("{label}{value},")),
            Property::Float(value) => self.line(format_args!("{label}{value:?},")),
            Property::Text(value) => self.line(format_args!("{label}{},", quoted(value))),
            Property::List(items) => self.list(label, items, |out, item| out.property("", item)),
            Property::Map(entries) => self.map(label, entries),
        }
    }

    pub(super) fn text_field(&mut self, field: &str, value: &str) {
        if !value.is_empty() {
            self.line(format_args!("{field}: {},", quoted(value)));
        }
    }

    /// `Debug` gives the shortest decimal that reads back as the same `f32`.
    pub(super) fn pair(&mut self, label: &str, Vec2 { x, y }: Vec2) {
        self.line(format_args!("{label}({x:?}, {y:?}),"));
    }

    pub(super) fn list<T>(&mut self, label: &str, items: &[T], write_item: impl Fn(&mut Self, &T)) {
        self.block(label, ['[', ']'], |out| {
            items.iter().for_each(|item| write_item(out, item));
        });
    }

    pub(super) fn block(
        &mut self,
        label: &str,
        [open, close]: [char; 2],
        body: impl FnOnce(&mut Self),
    ) {
        self.line(format_args!("{label}{open}"));
        self.depth += 1;
        body(self);
        self.depth -= 1;
        self.line(format_args!("{close},"));
    }

    pub(super) fn line(&mut self, content: Arguments) {
        self.text.extend(std::iter::repeat_n("  ", self.depth));
        // Writing to a string cannot fail.
        let _ = writeln!(self.text, "{content}");
    }
}

/// Escapes only what it must. `Debug` would also escape the vowel signs of many scripts.
fn quoted(text: &str) -> String {
    let mut quoted = String::from('"');
    for character in text.chars() {
        if character.is_control() || matches!(character, '"' | '\\') {
            quoted.extend(character.escape_default());
        } else {
            quoted.push(character);
        }
    }
    quoted + "\""
}

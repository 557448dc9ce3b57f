//! Refuses broken geometry, and files that would expand past the limits, before `usvg` starts.

use std::collections::HashMap;
use std::str::FromStr;

use roxmltree::{Node, NodeId};
use svgtypes::{IRI, Length, Transform, ViewBox};

use super::path_data::{check_number, check_radius, count_pairs, count_segments};
use super::{attribute, href, is_shape, tag};
use crate::files::warnings::Warnings;
use crate::files::{FileError, limits};

/// The most elements once every `use` is expanded.
const MAX_ELEMENTS: usize = 200_000;

pub(super) fn check(root: Node, warnings: &mut Warnings) -> Result<(), FileError> {
    let mut by_id = HashMap::new();
    for element in root.descendants().filter(|&node| tag(node).is_some()) {
        if let Some(id) = attribute(element, "id") {
            by_id.entry(id).or_insert(element);
        }
    }
    let mut checker = Checker {
        by_id,
        sizes: HashMap::new(),
        warnings,
    };
    checker.measure(root, 1).map(drop)
}

/// What an element amounts to once every `use` in it is expanded.
#[derive(Clone, Copy)]
struct Size {
    elements: usize,
    points: usize,
    bytes: usize,
    height: usize,
}

struct Checker<'a, 'input> {
    by_id: HashMap<&'a str, Node<'a, 'input>>,
    /// `None` while the element is being measured.
    sizes: HashMap<NodeId, Option<Size>>,
    warnings: &'a mut Warnings,
}

impl<'a, 'input> Checker<'a, 'input> {
    fn measure(&mut self, element: Node<'a, 'input>, depth: usize) -> Result<Size, FileError> {
        let here = |error: FileError| error.at_node(element);
        limits::check_nesting(depth).map_err(here)?;
        match self.sizes.get(&element.id()) {
            Some(&Some(size)) => return Ok(size),
            Some(None) => {
                let cause = "this element contains itself, through <use>";
                return Err(here(FileError::invalid(cause)));
            }
            None => self.sizes.insert(element.id(), None),
        };
        self.check_attributes(element).map_err(here)?;
        let mut size = Size {
            elements: 1,
            points: count_points(element).map_err(here)?,
            bytes: element.attributes().map(|a| a.value().len()).sum(),
            height: 1,
        };
        let children = element.children().filter(|&child| tag(child).is_some());
        for part in children.chain(self.used_by(element)) {
            let part = self.measure(part, depth + 1)?;
            size.elements += part.elements;
            size.points += part.points;
            size.bytes += part.bytes;
            size.height = size.height.max(part.height + 1);
            limits::check_count(size.elements, MAX_ELEMENTS, "elements")
                .and(limits::check_points(size.points))
                .and(limits::check_bytes(size.bytes))
                .and(limits::check_nesting(size.height))
                .map_err(here)?;
        }
        self.sizes.insert(element.id(), Some(size));
        Ok(size)
    }

    fn used_by(&self, element: Node) -> Option<Node<'a, 'input>> {
        let link = href(element).filter(|_| tag(element) == Some("use"))?;
        self.by_id.get(IRI::from_str(link).ok()?.0).copied()
    }

    /// Viewers ignore an attribute that they cannot read. So do we, but we say so.
    fn check_attributes(&mut self, element: Node) -> Result<(), FileError> {
        let is_placed = |tag| is_shape(tag) || matches!(tag, "g" | "use" | "svg" | "symbol");
        if !tag(element).is_some_and(is_placed) {
            return Ok(());
        }
        for attribute in element.attributes().filter(|a| a.namespace().is_none()) {
            let (name, value) = (attribute.name(), attribute.value());
            let is_readable = match name {
                _ if matches!(value.trim(), "" | "none" | "auto") => true,
                "transform" => Transform::from_str(value).is_ok(),
                "viewBox" => ViewBox::from_str(value).is_ok(),
                "x" | "y" | "cx" | "cy" | "width" | "height" => check_length(value, check_number)?,
                "r" | "rx" | "ry" => check_length(value, check_radius)?,
                _ => true,
            };
            if !is_readable {
                let cause = "attributes that cannot be read are ignored";
                self.warnings.add_with_detail(cause, element, name);
            }
        }
        Ok(())
    }
}

fn count_points(element: Node) -> Result<usize, FileError> {
    match tag(element) {
        Some("path") => match attribute(element, "d") {
            None | Some("none") => Ok(0),
            Some(data) => count_segments(data),
        },
        Some("polygon" | "polyline") => count_pairs(attribute(element, "points").unwrap_or("")),
        _ => Ok(0),
    }
}

/// Whether `text` is a length at all.
fn check_length(text: &str, check: fn(f64) -> Result<(), FileError>) -> Result<bool, FileError> {
    Length::from_str(text).map_or(Ok(false), |length| check(length.number).map(|()| true))
}

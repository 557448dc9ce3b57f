//! Copies an SVG with only what makes shapes, and warns of the rest.

use std::collections::{HashMap, HashSet};

use roxmltree::Node;

use super::{SVG_NAMESPACE, attribute, css, href, is_shape, tag};
use crate::files::warnings::Warnings;
use crate::files::xml::{self, Escaped, push_attribute};

/// Starts the ids given to elements without one. It is a private-use character.
const MADE_UP_ID: char = '\u{e000}';

pub(super) struct Simplified<'a, 'input> {
    /// The copy. Every shape, group and `use` in it has an id, which `usvg` hands back.
    pub text: String,
    /// The file's own element for each id.
    pub sources: HashMap<String, Node<'a, 'input>>,
    /// The shapes and `use` elements that stand in the picture, not among definitions.
    pub placed: Vec<Node<'a, 'input>>,
}

pub(super) fn simplify<'a, 'input>(
    root: Node<'a, 'input>,
    warnings: &mut Warnings,
) -> Simplified<'a, 'input> {
    let mut copier = Copier {
        copy: Simplified {
            text: String::new(),
            sources: HashMap::new(),
            placed: Vec::new(),
        },
        referenced: referenced_ids(root.document().input_text()),
        warnings,
    };
    copier.element(root, true);
    copier.copy
}

/// The ids in every `url(#id)`. Editors leave unused definitions behind, which need no warning.
fn referenced_ids(text: &str) -> HashSet<&str> {
    let links = text.split("url(").skip(1);
    links
        .filter_map(|link| link.split(')').next()?.split_once('#'))
        .filter_map(|(_, id)| id.split(['"', '\'', '&', ' ']).next())
        .collect()
}

struct Copier<'a, 'input, 'w> {
    copy: Simplified<'a, 'input>,
    referenced: HashSet<&'input str>,
    warnings: &'w mut Warnings,
}

impl<'a, 'input> Copier<'a, 'input, '_> {
    fn element(&mut self, element: Node<'a, 'input>, is_placed: bool) {
        let Some(name) = tag(element) else { return };
        match name {
            "text" | "flowRoot" => {
                let cause = "text is left out; convert it to paths to keep it";
                self.warnings.add(cause, element);
            }
            "image" => self.warnings.add("images are left out", element),
            "foreignObject" => self.warnings.add("foreign objects are left out", element),
            "animate" | "animateTransform" | "animateMotion" | "set" => {
                self.warnings.add("animation is left out", element);
            }
            "script" => self.warnings.add("scripts are not run", element),
            "clipPath" => self.disable(element, "clipping is left out, so shapes come in whole"),
            "mask" => self.disable(element, "masks are left out, so shapes come in whole"),
            "marker" => self.disable(element, "markers are left out"),
            "filter" => self.disable(element, "filters are left out"),
            "pattern" => {
                self.warn_if_used(element, "patterns become plain grey");
                self.copy.text += "<linearGradient";
                let id = attribute(element, "id").unwrap_or_default();
                push_attribute(&mut self.copy.text, "id", id);
                self.copy.text += r#"><stop stop-color="gray"/></linearGradient>"#;
            }
            "linearGradient" | "radialGradient" => {
                self.warn_if_used(element, "gradients become their first colour");
                let first_stop = element.children().find(|&node| tag(node) == Some("stop"));
                self.copy_with(element, name, first_stop, false);
            }
            "style" => {
                self.open_tag(element, name);
                let sheet = css::readable(&xml::text_of(element), element, self.warnings);
                self.copy.text += &format!("{}</style>", Escaped(&sheet));
            }
            _ => {
                if is_placed && (is_shape(name) || name == "use") {
                    self.copy.placed.push(element);
                }
                let shows_children = is_placed && matches!(name, "svg" | "g" | "a" | "switch");
                self.copy_with(element, name, element.children(), shows_children);
            }
        }
    }

    /// Keeps the content, which a `use` may name, where nothing else can refer to it.
    fn disable(&mut self, element: Node<'a, 'input>, warning: &'static str) {
        self.warn_if_used(element, warning);
        self.copy.text += "<defs>";
        for child in element.children() {
            self.element(child, false);
        }
        self.copy.text += "</defs>";
    }

    fn warn_if_used(&mut self, element: Node, warning: &'static str) {
        if attribute(element, "id").is_some_and(|id| self.referenced.contains(id)) {
            self.warnings.add(warning, element);
        }
    }

    fn copy_with(
        &mut self,
        element: Node<'a, 'input>,
        name: &str,
        children: impl IntoIterator<Item = Node<'a, 'input>>,
        are_placed: bool,
    ) {
        self.open_tag(element, name);
        for child in children {
            self.element(child, are_placed);
        }
        self.copy.text.extend(["</", name, ">"]);
    }

    fn open_tag(&mut self, element: Node<'a, 'input>, name: &str) {
        let Simplified { text, sources, .. } = &mut self.copy;
        text.extend(["<", name]);
        if element.parent_element().is_none() {
            push_attribute(text, "xmlns", SVG_NAMESPACE);
        }
        // As in viewers, a repeated id refers to the first element that has it.
        let id = match attribute(element, "id") {
            Some(id) if !id.is_empty() && !sources.contains_key(id) => id.to_owned(),
            _ => format!("{MADE_UP_ID}{}", sources.len()),
        };
        push_attribute(text, "id", &id);
        sources.insert(id, element);
        if let Some(link) = href(element) {
            push_attribute(text, "href", link);
        }
        for attribute in element.attributes().filter(|a| a.namespace().is_none()) {
            let (name, value) = (attribute.name(), attribute.value());
            let warnings = &mut *self.warnings;
            match name {
                "id" | "href" => {}
                "style" => push_attribute(text, name, &css::readable(value, element, warnings)),
                _ if css::is_paint(name) => {
                    push_attribute(
                        text,
                        name,
                        css::readable_paint(name, value, element, warnings),
                    );
                }
                "clip-path" | "transform-box" => {
                    css::warn_if_ignored(name, value, element, warnings);
                    push_attribute(text, name, value);
                }
                _ => push_attribute(text, name, value),
            }
        }
        text.push('>');
    }
}

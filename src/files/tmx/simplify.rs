//! Copies a map with only its objects, in the forms that `tiled` reads rightly.

use std::collections::HashMap;

use roxmltree::Node;

use crate::files::load::TemplateSource;
use crate::files::warnings::Warnings;
use crate::files::xml::{self, Escaped, child_elements, push_attribute};
use crate::files::{FileError, limits, text};

pub(super) struct Simplified<'a, 'input> {
    pub map: Copy,
    /// Copies of the templates. In the map's copy, `template` is an index into these.
    pub templates: Vec<String>,
    /// The file's own objects. In the map's copy, `id` is an index into these.
    pub objects: Vec<Node<'a, 'input>>,
}

/// XML text that knows where each of its tags came from.
#[derive(Default)]
pub(super) struct Copy {
    pub text: String,
    /// For each tag, its offset here and in the original.
    origins: Vec<(usize, usize)>,
}

impl Copy {
    /// Where in the original the last tag that starts before `offset` is.
    pub fn source_before(&self, offset: usize) -> usize {
        let earlier = &self.origins[..self.origins.partition_point(|tag| tag.0 < offset)];
        earlier.last().map_or(0, |tag| tag.1)
    }

    fn start_tag(&mut self, element: Node, opener: &str) {
        self.origins.push((self.text.len(), element.range().start));
        self.text.extend([opener, element.tag_name().name()]);
    }

    /// Opens a copy of `element`, with `extra` for its ids and links.
    fn open(&mut self, element: Node, extra: &[(&str, String)]) {
        self.start_tag(element, "<");
        let is_property = matches!(element.tag_name().name(), "property" | "item");
        for attribute in element.attributes() {
            let (name, value) = (attribute.name(), attribute.value());
            let text = &mut self.text;
            match name {
                "id" | "template" => {}
                // Tiled 1.9 wrote `class`, which `tiled` lets a template's `type` override.
                "class" if !element.has_attribute("type") => push_attribute(text, "type", value),
                // Tiled writes an unset colour as empty, which `tiled` refuses.
                "type" if is_property && is_unset_color(element) => {}
                "points" => {
                    let pairs: Vec<_> = value.split_whitespace().collect();
                    push_attribute(text, name, &pairs.join(" "));
                }
                _ => push_attribute(text, name, value),
            }
        }
        for (name, value) in extra {
            push_attribute(&mut self.text, name, value);
        }
        self.text.push('>');
        if is_property {
            self.text += &Escaped(&xml::text_of(element)).to_string();
        }
    }

    fn close(&mut self, element: Node) {
        self.start_tag(element, "</");
        self.text.push('>');
    }

    fn whole(&mut self, element: Node, extra: &[(&str, String)]) {
        self.open(element, extra);
        child_elements(element).for_each(|child| self.whole(child, &[]));
        self.close(element);
    }
}

fn is_unset_color(property: Node) -> bool {
    property.attribute("type") == Some("color") && property.attribute("value") == Some("")
}

pub(super) fn simplify<'a, 'input>(
    root: Node<'a, 'input>,
    source: TemplateSource,
    warnings: &mut Warnings,
) -> Result<Simplified<'a, 'input>, FileError> {
    let mut copier = Copier {
        copy: Simplified {
            map: Copy::default(),
            templates: Vec::new(),
            objects: Vec::new(),
        },
        templates: HashMap::new(),
        inherited_bytes: 0,
        source,
        warnings,
    };
    // `tiled` requires these, and objects depend on none of them.
    copier.copy.map.text += r#"<map version="1.10" orientation="orthogonal" width="1" height="1" tilewidth="1" tileheight="1">"#;
    copier.children(root, 0)?;
    copier.copy.map.close(root);
    Ok(copier.copy)
}

#[derive(Clone)]
enum Template {
    Shape { index: usize },
    Tile,
    Missing { why: String },
}

struct Copier<'a, 'input, 's, 'w> {
    copy: Simplified<'a, 'input>,
    templates: HashMap<&'a str, Template>,
    /// What the objects so far take from their layers and templates.
    inherited_bytes: usize,
    source: TemplateSource<'s>,
    warnings: &'w mut Warnings,
}

impl<'a, 'input> Copier<'a, 'input, '_, '_> {
    /// `layer_bytes` is the size of what objects in `parent` inherit.
    fn children(&mut self, parent: Node<'a, 'input>, layer_bytes: usize) -> Result<(), FileError> {
        for element in child_elements(parent) {
            match element.tag_name().name() {
                "group" | "objectgroup" => {
                    let properties = element.children().filter(|n| n.has_tag_name("properties"));
                    let sizes = properties.map(|node| node.range().len());
                    let names = ["name", "class", "type"].map(|name| element.attribute(name));
                    let names = names.into_iter().flatten().map(str::len);
                    let own_bytes: usize = sizes.chain(names).sum();
                    self.copy.map.open(element, &[]);
                    self.children(element, layer_bytes + own_bytes)?;
                    self.copy.map.close(element);
                }
                "object" if parent.has_tag_name("objectgroup") => {
                    self.inherited_bytes += layer_bytes;
                    self.object(element)
                        .and_then(|()| limits::check_bytes(self.inherited_bytes))
                        .map_err(|error| error.at_node(element))?;
                }
                "object" => {
                    let cause = "objects outside an object layer are left out";
                    self.warnings.add(cause, element);
                }
                "properties" => self.copy.map.whole(element, &[]),
                "layer" => self.warnings.add("tile layers are left out", element),
                "imagelayer" => self.warnings.add("image layers are left out", element),
                _ => {}
            }
        }
        Ok(())
    }

    fn object(&mut self, element: Node<'a, 'input>) -> Result<(), FileError> {
        let path = element.attribute("template");
        let template = path.map(|path| self.template(path)).transpose()?;
        if element.has_attribute("gid") || matches!(template, Some(Template::Tile)) {
            self.warnings.add("tile objects are left out", element);
            return Ok(());
        }
        let mut extra = vec![("id", self.copy.objects.len().to_string())];
        match template {
            Some(Template::Shape { index }) => {
                self.inherited_bytes += self.copy.templates[index].len();
                extra.push(("template", index.to_string()));
            }
            Some(Template::Missing { why }) => {
                let cause = "objects whose template cannot be read are left out";
                let detail = format!("{:?}: {why}", path.unwrap_or_default());
                self.warnings.add_with_detail(cause, element, &detail);
                return Ok(());
            }
            _ => {}
        }
        self.copy.objects.push(element);
        self.copy.map.whole(element, &extra);
        Ok(())
    }

    fn template(&mut self, path: &'a str) -> Result<Template, FileError> {
        if let Some(known) = self.templates.get(path) {
            return Ok(known.clone());
        }
        let template = match (self.source)(path) {
            Err(why) => Template::Missing { why },
            Ok(bytes) => self.copy_template(&bytes).map_err(|error| {
                FileError::new(error.kind(), format!("in the template {path:?}: {error}"))
            })?,
        };
        self.templates.insert(path, template.clone());
        Ok(template)
    }

    fn copy_template(&mut self, bytes: &[u8]) -> Result<Template, FileError> {
        self.inherited_bytes += bytes.len();
        let text = text::decode(bytes)?;
        let document = xml::parse(&text, "template")?;
        let object = child_elements(document.root_element())
            .find(|element| element.has_tag_name("object"))
            .ok_or_else(|| FileError::invalid("there is no <object>"))?;
        if object.has_attribute("gid") {
            return Ok(Template::Tile);
        }
        let mut copy = Copy::default();
        copy.whole(object, &[]);
        let index = self.copy.templates.len();
        let template = format!("<template>{}</template>", copy.text);
        self.copy.templates.push(template);
        Ok(Template::Shape { index })
    }
}

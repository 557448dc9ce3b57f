//! Import from SVG, through `usvg`.
//!
//! `usvg` is made for painting: it drops what it cannot read without a word, and expands markers,
//! patterns and `use` with few limits. So the file is first checked (`check`) and copied with only
//! what makes shapes (`simplify`), and then `usvg`'s paths become polygons (`shapes`).

mod check;
mod css;
mod path_data;
mod shapes;
mod simplify;
#[cfg(test)]
mod tests;

use bevy_math::Rect;
use roxmltree::Node;
use usvg::{ImageHrefResolver, Options, Resolvers, Tree};

use super::import::draft::Draft;
use super::import::shapes::rectangle;
use super::{FileError, LevelPolygon, xml};

const SVG_NAMESPACE: &str = "http://www.w3.org/2000/svg";
const XLINK_NAMESPACE: &str = "http://www.w3.org/1999/xlink";

/// `usvg` would drop a shape whose filter is gone, and a gradient that starts clear still paints.
const OVERRIDES: &str = "* { filter: none !important; stop-opacity: 1 !important }";

pub(super) fn read(text: &str, draft: &mut Draft) -> Result<(), FileError> {
    let document = xml::parse(text, "svg")?;
    let root = document.root_element();
    if tag(root).is_none() {
        let cause = format!("the xmlns of <svg> is not {SVG_NAMESPACE}");
        return Err(FileError::invalid(cause).at_node(root));
    }
    check::check(root, &mut draft.warnings)?;
    let simplified = simplify::simplify(root, &mut draft.warnings);

    let options = Options {
        style_sheet: Some(OVERRIDES.to_owned()),
        ..Options::default()
    };
    // The copy has no images. Even so, `usvg` gets no way to open a file.
    #[allow(clippy::needless_update, reason = "`usvg/text` adds a field")]
    let resolvers = Resolvers {
        image_href: ImageHrefResolver {
            resolve_data: Box::new(|_, _, _, _| None),
            resolve_string: Box::new(|_, _, _| None),
        },
        ..Resolvers::default()
    };
    let tree = Tree::from_str(&simplified.text, &options, &resolvers)
        .map_err(|error| FileError::invalid(error).at_node(root))?;

    shapes::collect(&tree, &simplified, draft)?;
    draft.demote_unnamed_markers();
    if draft.has_floor() || draft.options.shapes_only {
        return Ok(());
    }
    if draft.has_new_solids() {
        let page = Rect::new(0.0, 0.0, tree.size().width(), -tree.size().height());
        draft.add_extent("the page", vec![LevelPolygon::new(rectangle(page))]);
    } else if draft.has_obstacles() {
        let warning = "the drawing has obstacles but no floor";
        draft.general_warnings.push(warning.to_owned());
    }
    Ok(())
}

/// The name of an SVG element. Other nodes, such as an editor's own elements, have none.
fn tag<'input>(node: Node<'_, 'input>) -> Option<&'input str> {
    let name = node.tag_name();
    let is_svg = matches!(name.namespace(), None | Some(SVG_NAMESPACE));
    (node.is_element() && is_svg).then(|| name.name())
}

/// An attribute without a prefix. `roxmltree`'s own look-up would also match `sodipodi:cx`.
fn attribute<'a>(element: Node<'a, '_>, name: &str) -> Option<&'a str> {
    let mut plain = element.attributes().filter(|a| a.namespace().is_none());
    plain.find(|a| a.name() == name).map(|a| a.value())
}

fn href<'a>(element: Node<'a, '_>) -> Option<&'a str> {
    attribute(element, "href").or(element.attribute((XLINK_NAMESPACE, "href")))
}

fn is_shape(tag: &str) -> bool {
    matches!(
        tag,
        "path" | "rect" | "circle" | "ellipse" | "line" | "polyline" | "polygon"
    )
}

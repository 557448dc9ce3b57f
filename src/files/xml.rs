//! XML within limits, for the importers, and escaping.

use std::fmt::{self, Display, Write};

use roxmltree::{Document, Error, Node, ParsingOptions};

use super::{FileError, Level, limits};

/// The most elements, texts and comments in a file.
const MAX_NODES: u32 = 4_000_000;

/// Parses a document whose root is called `root`. No outside entity is read.
pub(super) fn parse<'a>(text: &'a str, root: &str) -> Result<Document<'a>, FileError> {
    check_entities(text)?;
    let options = ParsingOptions {
        // Illustrator declares entities.
        allow_dtd: true,
        nodes_limit: MAX_NODES,
        ..ParsingOptions::default()
    };
    let document = Document::parse_with_options(text, options).map_err(|e| explain(&e, text))?;
    let element = document.root_element();
    let found = element.tag_name().name();
    if found != root {
        let cause = format!("the root element is <{found}>, not <{root}>");
        return Err(FileError::invalid(cause).at_node(element));
    }
    check_depth(element, 1)?;
    Ok(document)
}

fn explain(error: &Error, text: &str) -> FileError {
    let position = error.pos();
    let cause = error.to_string().replace(&format!(" at {position}"), "");
    let broken = FileError::invalid(format!("broken XML: {cause}"));
    match error {
        Error::NodesLimitReached => FileError::past_limit(MAX_NODES as usize, "XML nodes"),
        Error::UnclosedRootNode | Error::UnexpectedEndOfStream => {
            FileError::invalid("broken XML: the file ends too early").at_offset(text, text.len())
        }
        _ => broken.at(position.row as usize, position.col as usize),
    }
}

/// `roxmltree` lets a reference bring in 255 others, but bounds neither an entity's length nor how
/// often it is used. This bounds their product.
fn check_entities(text: &str) -> Result<(), FileError> {
    let (mut longest, mut fan_out) = (0usize, 1);
    for (start, keyword) in text.match_indices("<!ENTITY") {
        let declaration = &text[start + keyword.len()..];
        // Stopping at the next tag keeps the whole search linear.
        let open = declaration.find(['"', '\'', '<']).unwrap_or(0);
        let mut rest = declaration[open..].chars();
        let Some(quote @ ('"' | '\'')) = rest.next() else {
            continue;
        };
        let value = rest.as_str().split(quote).next().unwrap_or("");
        longest = longest.max(value.len());
        if value.contains('&') {
            fan_out = 256;
        }
    }
    if longest == 0 {
        return Ok(());
    }
    let references = text.matches('&').count() - text.matches("&#").count();
    let expanded = longest.saturating_mul(references).saturating_mul(fan_out);
    limits::check_count(expanded, Level::MAX_BYTES, "bytes of XML entities")
}

fn check_depth(element: Node, depth: usize) -> Result<(), FileError> {
    limits::check_nesting(depth).map_err(|error| error.at_node(element))?;
    child_elements(element).try_for_each(|child| check_depth(child, depth + 1))
}

pub(super) fn child_elements<'a, 'input>(
    element: Node<'a, 'input>,
) -> impl Iterator<Item = Node<'a, 'input>> {
    element.children().filter(Node::is_element)
}

/// The text directly inside an element.
pub(super) fn text_of(element: Node) -> String {
    let texts = element.children().filter(Node::is_text);
    texts.filter_map(|node| node.text()).collect()
}

impl FileError {
    pub(super) fn at_node(self, node: Node) -> Self {
        self.at_offset(node.document().input_text(), node.range().start)
    }
}

/// Appends ` name="value"` to an open tag.
pub(super) fn push_attribute(tag: &mut String, name: &str, value: &str) {
    // Writing to a string cannot fail.
    let _ = write!(tag, " {name}=\"{}\"", Escaped(value));
}

/// Displays as XML text or as an attribute's value.
pub(super) struct Escaped<'a>(pub &'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '&' => f.write_str("&amp;"),
            '"' => f.write_str("&quot;"),
            '\t' | '\n' | '\r' => write!(f, "&#{};", u32::from(character)),
            // XML cannot hold these, even escaped.
            ..' ' | '\u{fffe}' | '\u{ffff}' => f.write_char(char::REPLACEMENT_CHARACTER),
            _ => f.write_char(character),
        })
    }
}

//! What an import left out, gathered by cause.

use std::fmt::{self, Display};

use roxmltree::Node;

use super::{FileError, text};

/// How many things a message names before it only counts.
const MAX_NAMED: usize = 10;

/// A thing in a file, as its author would look for it.
#[derive(Clone, Copy)]
pub(super) struct Place<'a> {
    /// Its tag in XML, or a word such as "entity".
    pub kind: &'a str,
    pub name: &'a str,
    /// What tells it from others where there is no line: "id" and 7.
    pub number: Option<(&'static str, i64)>,
    /// The XML text, and the byte at which it starts.
    pub in_xml: Option<(&'a str, usize)>,
}

impl<'a> Place<'a> {
    pub fn named(kind: &'a str, name: &'a str) -> Self {
        Self {
            kind,
            name,
            number: None,
            in_xml: None,
        }
    }

    /// Makes `error` point here.
    pub fn locate(self, error: FileError) -> FileError {
        match self.in_xml {
            Some((text, offset)) => error.at_offset(text, offset),
            None => FileError::new(error.kind(), format!("{self}: {error}")),
        }
    }
}

impl<'a, 'input: 'a> From<Node<'a, 'input>> for Place<'a> {
    fn from(element: Node<'a, 'input>) -> Self {
        let name = element.attribute("name").or(element.attribute("id"));
        Self {
            in_xml: Some((element.document().input_text(), element.range().start)),
            ..Self::named(element.tag_name().name(), name.unwrap_or_default())
        }
    }
}

/// Such as `<text> "title" on line 4`, or `object "door" (id 7)`.
impl Display for Place<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.in_xml {
            Some(_) => write!(f, "<{}>", self.kind)?,
            None => f.write_str(self.kind)?,
        }
        match (self.name, self.number, self.in_xml) {
            ("", Some((_, number)), Some(_)) => write!(f, " \"{number}\"")?,
            ("", ..) => {}
            (name, ..) => write!(f, " {name:?}")?,
        }
        match (self.in_xml, self.number) {
            (Some((text, offset)), _) => write!(f, " on line {}", text::position(text, offset).0),
            (None, Some((label, number))) => write!(f, " ({label} {number})"),
            (None, None) => Ok(()),
        }
    }
}

#[derive(Default)]
pub(super) struct Warnings(Vec<Warning>);

struct Warning {
    cause: &'static str,
    named: Vec<String>,
    count: usize,
}

impl Warnings {
    pub fn add<'a>(&mut self, cause: &'static str, place: impl Into<Place<'a>>) {
        self.add_with_detail(cause, place, "");
    }

    pub fn add_with_detail<'a>(
        &mut self,
        cause: &'static str,
        place: impl Into<Place<'a>>,
        detail: &str,
    ) {
        let known = self.0.iter().position(|warning| warning.cause == cause);
        let index = known.unwrap_or_else(|| {
            self.0.push(Warning {
                cause,
                named: Vec::new(),
                count: 0,
            });
            self.0.len() - 1
        });
        let warning = &mut self.0[index];
        warning.count += 1;
        if warning.count <= MAX_NAMED {
            warning.named.push(match detail {
                "" => place.into().to_string(),
                _ => format!("{} ({detail})", place.into()),
            });
        }
    }

    pub fn into_lines(self) -> Vec<String> {
        let line = |Warning {
                        cause,
                        named,
                        count,
                    }| format!("{cause}: {}", list(named, count));
        self.0.into_iter().map(line).collect()
    }
}

/// The first few of `count` things, and how many more there are.
pub(super) fn list(things: impl IntoIterator<Item = String>, count: usize) -> String {
    let named: Vec<String> = things.into_iter().take(MAX_NAMED).collect();
    match count - named.len() {
        0 => named.join(", "),
        more => format!("{} and {more} more", named.join(", ")),
    }
}

/// The first few of `names`, in quotes.
pub(super) fn list_names(names: impl ExactSizeIterator<Item = impl AsRef<str>>) -> String {
    let count = names.len();
    list(names.map(|name| format!("{:?}", name.as_ref())), count)
}

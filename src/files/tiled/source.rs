//! Places in a map's text, for messages.

use crate::files::warnings::Place;

/// The text of the map.
#[derive(Clone, Copy)]
pub(super) struct Source<'a>(pub &'a str);

impl<'a> Source<'a> {
    pub fn place(
        self,
        kind: &'a str,
        name: &'a str,
        id: Option<i64>,
        start: Option<usize>,
    ) -> Place<'a> {
        Place {
            number: id.map(|id| ("id", id)),
            in_xml: start.map(|start| (self.0, start)),
            ..Place::named(kind, name)
        }
    }
}

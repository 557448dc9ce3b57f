//! Import from Tiled maps, through `tiled`.
//!
//! `tiled` stops at a missing tileset, unpacks every tile layer, and tells no place for an error.
//! So it reads a copy of the map that has only objects (`simplify`), one tag at a time.

mod holes;
mod objects;
mod simplify;
#[cfg(test)]
mod tests;

use std::cell::Cell;
use std::io::{self, Read};
use std::path::Path;

use super::load::TemplateSource;
use super::warnings::Warnings;
use super::{FileError, Level, xml};
use simplify::Simplified;

pub(super) fn read(
    text: &str,
    templates: TemplateSource,
) -> Result<(Level, Vec<String>), FileError> {
    let document = xml::parse(text, "map")?;
    let root = document.root_element();
    match root.attribute("orientation") {
        Some("orthogonal") | None => {}
        Some(other) => {
            let cause = format!("the orientation {other:?} is not supported, only \"orthogonal\"");
            return Err(FileError::unsupported(cause).at_node(root));
        }
    }
    let mut warnings = Warnings::default();
    let simplified = simplify::simplify(root, templates, &mut warnings)?;
    let map = parse(&simplified, text)?;
    let level = objects::level(&map, &simplified.objects, &mut warnings)?;
    Ok((level, warnings.into_lines()))
}

fn parse(simplified: &Simplified, text: &str) -> Result<tiled::Map, FileError> {
    let progress = Cell::new(0);
    // In the copy, a template's path is its index.
    let open = |path: &Path| -> io::Result<Box<dyn Read>> {
        let index = path.to_str().and_then(|name| name.parse::<usize>().ok());
        Ok(match index.and_then(|i| simplified.templates.get(i)) {
            Some(template) => Box::new(template.as_bytes()),
            None => Box::new(TagByTag {
                text: simplified.map.text.as_bytes(),
                progress: &progress,
            }),
        })
    };
    let map = tiled::Loader::with_reader(open).load_tmx_map("map");
    map.map_err(|error| {
        let offset = simplified.map.source_before(progress.get());
        FileError::invalid(explain(&error)).at_offset(text, offset)
    })
}

fn explain(error: &tiled::Error) -> String {
    let message = error.to_string();
    if message.ends_with("parsing attribute 'points'") {
        return "`points` must be pairs of numbers, such as \"0,0 8,0 8,4.5\"".to_owned();
    }
    message.replace("Error parsing optional", "cannot read the")
}

/// Hands out no more than one tag a call, so `progress` tells which tag an error is about.
struct TagByTag<'a> {
    text: &'a [u8],
    progress: &'a Cell<usize>,
}

impl Read for TagByTag<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let rest = &self.text[self.progress.get()..];
        let rest = &rest[..rest.len().min(buffer.len())];
        let mut tag = rest.split_inclusive(|&b| b == b'>').next().unwrap_or(rest);
        let length = tag.read(buffer)?;
        self.progress.set(self.progress.get() + length);
        Ok(length)
    }
}

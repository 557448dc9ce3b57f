//! The options that say how a polygon is cut.

use bevy_triangulation::classic::Algorithm;
use bevy_triangulation::{Outline, Triangulation};
use lexopt::prelude::*;

use crate::Result;

pub const HELP: &str = "  --delaunay            Flip to the constrained Delaunay triangulation
  --algorithm NAME      Use graham-scan, prune-and-search, ear-tips, diagonal-split,
                        convex-fan, monotone-mountain or monotone
";

#[derive(Default)]
pub struct Options {
    delaunay: bool,
    algorithm: Option<Algorithm>,
}

impl Options {
    /// Reads the long option `name`, and tells whether it is one of these.
    pub fn parse(&mut self, name: &str, parser: &mut lexopt::Parser) -> Result<bool> {
        match name {
            "delaunay" => self.delaunay = true,
            "algorithm" => self.algorithm = Some(parser.value()?.string()?.parse()?),
            _ => return Ok(false),
        }
        Ok(true)
    }

    pub fn cut(&self, outline: &Outline) -> Result<Triangulation> {
        let mut triangulation = match self.algorithm {
            Some(algorithm) => algorithm.triangulate(outline)?,
            None => outline.triangulate()?,
        };
        if self.delaunay {
            triangulation.make_delaunay();
        }
        Ok(triangulation)
    }
}

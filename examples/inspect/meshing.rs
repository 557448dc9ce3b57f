//! The options that say how a polygon is cut.

use bevy_triangulation::classic::Algorithm;
use bevy_triangulation::{Outline, Refinement, Triangulation};
use lexopt::prelude::*;

use crate::Result;

pub const HELP: &str = "  --delaunay            Flip to the constrained Delaunay triangulation
  --algorithm NAME      Use graham-scan, prune-and-search, ear-tips, diagonal-split,
                        convex-fan, monotone-mountain or monotone
  --min-angle DEGREES   Add vertices until no angle is smaller, up to 34
  --max-area AREA       Add vertices until no triangle is larger
";

#[derive(Default)]
pub struct Options {
    delaunay: bool,
    algorithm: Option<Algorithm>,
    refinement: Option<Refinement>,
}

impl Options {
    /// Reads the long option `name`, and tells whether it is one of these.
    pub fn parse(&mut self, name: &str, parser: &mut lexopt::Parser) -> Result<bool> {
        match name {
            "delaunay" => self.delaunay = true,
            "algorithm" => self.algorithm = Some(parser.value()?.string()?.parse()?),
            "min-angle" | "max-area" => {
                let number = parser.value()?.parse();
                let number = number.map_err(|error| format!("--{name}: {error}"))?;
                let refinement = self.refinement.get_or_insert_default();
                match name {
                    "min-angle" => refinement.min_angle_degrees = number,
                    _ => refinement.max_area = Some(number),
                }
                // Refining nothing checks the number, before any file is read.
                let checked = Triangulation::default().refine(refinement);
                checked.map_err(|error| format!("--{name}: {error}"))?;
            }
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
        if let Some(refinement) = &self.refinement
            && triangulation.refine(refinement)?.reached_cap
        {
            let cap = refinement.max_added_points;
            eprintln!("warning: refinement stopped short, at its cap of {cap} added points");
        }
        Ok(triangulation)
    }
}

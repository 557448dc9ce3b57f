//! The options that say how a file is read.

use std::path::Path;

use bevy_triangulation::Mask;
use bevy_triangulation::files::{Coordinates, ImportOptions, Level, LoadedLevel};
use lexopt::ValueExt;

use crate::Result;

pub const HELP: &str = "  \
  --solid NAME          Only what is so named is solid: a layer, a class, a true
                        tile property or an IntGrid value. May be repeated
  --passable NAME       What is so named is never solid. May be repeated
  --floor NAME          Only what is so named is the floor. May be repeated
  --level NAME          One level of an LDtk project
  --wall-width W        The width of walls drawn as lines [default: 1]
  --coordinates KIND    What GeoJSON's numbers are: degrees or plain
  --mask KIND           Trace a PNG's alpha, dark or light pixels
  --tolerance T         How far a PNG's outline may stray, in pixels [default: 1]
  --shapes-only         Read Tiled and SVG as release 0.1 did
";

#[derive(Default)]
pub struct Options(ImportOptions);

impl Options {
    /// Reads the long option `name`, and tells whether it is one of these.
    pub fn parse(&mut self, name: &str, parser: &mut lexopt::Parser) -> Result<bool> {
        let options = &mut self.0;
        let mut value = || Result::Ok(parser.value()?.string()?);
        let needs = |what: &str, text: &str| format!("--{name} needs {what}, not {text:?}");
        let number = |text: String| text.parse().map_err(|_| needs("a number", &text));
        match name {
            "solid" => options.solid.push(value()?),
            "passable" => options.passable.push(value()?),
            "floor" => options.floor.push(value()?),
            "level" => options.level = Some(value()?),
            "wall-width" => options.wall_width = number(value()?)?,
            "tolerance" => options.tolerance = number(value()?)?,
            "shapes-only" => options.shapes_only = true,
            "coordinates" => {
                options.coordinates = Some(match value()?.as_str() {
                    "degrees" => Coordinates::Degrees,
                    "plain" => Coordinates::Plain,
                    other => return Err(needs("degrees or plain", other).into()),
                });
            }
            "mask" => {
                options.mask = Some(match value()?.as_str() {
                    "alpha" => Mask::Alpha,
                    "dark" => Mask::Dark,
                    "light" => Mask::Light,
                    other => return Err(needs("alpha, dark or light", other).into()),
                });
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    pub fn load(&self, file: &Path) -> Result<LoadedLevel> {
        Ok(Level::load_with(file, &self.0)?)
    }
}

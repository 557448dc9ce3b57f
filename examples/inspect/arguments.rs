//! The command line.

use std::path::{Path, PathBuf};

use bevy_triangulation::classic::Algorithm;
use lexopt::prelude::*;

use crate::{Result, guards};

pub const HELP: &str = "\
Triangulates a level and prints the result as one JSON object.

Usage: inspect FILE [OPTIONS]

FILE is a .level.ron, .svg or .tmx file, or a JSON list of rings.

  --delaunay            Flip to the constrained Delaunay triangulation
  --algorithm NAME      Use graham-scan, prune-and-search, ear-tips, diagonal-split,
                        convex-fan, monotone-mountain or monotone
  --routes FILE.tsv     Find a route for each line: start x, start y, goal x, goal y
  --radius R            Keep routes this far from walls [default: 0]
  --guards METHOD       Place guards: three-coloring or fewest
  --picture OUT.svg     Draw the result
  --save OUT.level.ron  Save the level in the level format
  -h, --help            Print this text
";

#[derive(Default)]
pub struct Arguments {
    pub file: PathBuf,
    pub delaunay: bool,
    pub algorithm: Option<Algorithm>,
    pub routes: Option<PathBuf>,
    pub radius: f32,
    pub guards: Option<guards::Method>,
    pub picture: Option<PathBuf>,
    pub save: Option<PathBuf>,
}

impl Arguments {
    /// `None` if help was asked for.
    pub fn parse() -> Result<Option<Self>> {
        let mut arguments = Self::default();
        let (mut file, mut radius) = (None, None);
        let mut parser = lexopt::Parser::from_env();
        while let Some(argument) = parser.next()? {
            match argument {
                Long("delaunay") => arguments.delaunay = true,
                Long("algorithm") => arguments.algorithm = Some(parser.value()?.string()?.parse()?),
                Long("routes") => arguments.routes = Some(parser.value()?.into()),
                Long("radius") => radius = Some(parse_radius(&parser.value()?.string()?)?),
                Long("guards") => arguments.guards = Some(parser.value()?.string()?.parse()?),
                Long("picture") => arguments.picture = Some(parser.value()?.into()),
                Long("save") => arguments.save = Some(parser.value()?.into()),
                Long("help") | Short('h') => return Ok(None),
                Value(path) if file.is_none() => file = Some(path.into()),
                _ => return Err(format!("{}; try --help", argument.unexpected()).into()),
            }
        }
        arguments.file = file.ok_or("no FILE was given; try --help")?;
        if radius.is_some() && arguments.routes.is_none() {
            return Err("--radius needs --routes".into());
        }
        arguments.radius = radius.unwrap_or(0.0);
        arguments.check_picture()?;
        Ok(Some(arguments))
    }

    fn check_picture(&self) -> Result<()> {
        let Some(picture) = &self.picture else {
            return Ok(());
        };
        let real = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let mut others = [&self.file]
            .into_iter()
            .chain(&self.routes)
            .chain(&self.save);
        match others.find(|other| real(other) == real(picture)) {
            Some(other) => Err(format!("--picture would overwrite {}", other.display()).into()),
            None => Ok(()),
        }
    }
}

fn parse_radius(text: &str) -> Result<f32> {
    let radius = text.parse().ok().filter(|r| (0.0..=f32::MAX).contains(r));
    Ok(radius.ok_or_else(|| format!("--radius needs a number of 0 or more, not {text:?}"))?)
}

//! The command line.

use std::path::{Path, PathBuf};

use lexopt::prelude::*;

use crate::{Result, guards, import, meshing};

pub fn help() -> String {
    let groups = [import::HELP, meshing::HELP, guards::HELP].concat();
    format!(
        "\
Triangulates a level and prints the result as one JSON object.

Usage: inspect FILE [OPTIONS]

FILE is a level (.level.ron), a Tiled map (.tmx, .tmj), an LDtk project (.ldtk),
a drawing (.svg), GeoJSON, a JSON list of rings, a .png with --mask, or an
import file (.level-import.ron).

{groups}  --routes FILE.tsv     Find a route for each line: start x, start y, goal x, goal y
  --radius R            Keep routes this far from walls [default: 0]
  --picture OUT.svg     Draw the result
  --save OUT.level.ron  Save the level in the level format
  -h, --help            Print this text
"
    )
}

#[derive(Default)]
pub struct Arguments {
    pub file: PathBuf,
    pub import: import::Options,
    pub meshing: meshing::Options,
    pub routes: Option<PathBuf>,
    pub radius: f32,
    pub guards: guards::Options,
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
                Long("routes") => arguments.routes = Some(parser.value()?.into()),
                Long("radius") => radius = Some(parse_radius(&parser.value()?.string()?)?),
                Long("picture") => arguments.picture = Some(parser.value()?.into()),
                Long("save") => arguments.save = Some(parser.value()?.into()),
                Long("help") | Short('h') => return Ok(None),
                Long(name) => {
                    let name = name.to_owned();
                    if !(arguments.import.parse(&name, &mut parser)?
                        || arguments.meshing.parse(&name, &mut parser)?
                        || arguments.guards.parse(&name, &mut parser)?)
                    {
                        return Err(format!("{}; try --help", Long(&name).unexpected()).into());
                    }
                }
                Value(path) if file.is_none() => file = Some(path.into()),
                _ => return Err(format!("{}; try --help", argument.unexpected()).into()),
            }
        }
        arguments.file = file.ok_or("no FILE was given; try --help")?;
        if radius.is_some() && arguments.routes.is_none() && !arguments.guards.are_given() {
            return Err("--radius needs --routes".into());
        }
        arguments.radius = radius.unwrap_or(0.0);
        arguments.guards.check()?;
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

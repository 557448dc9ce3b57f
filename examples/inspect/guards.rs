//! The `--guards` option.

use std::str::FromStr;

use bevy_triangulation::DualTree;
use bevy_triangulation::Vec2;
use bevy_triangulation::files::Picture;
use bevy_triangulation::guards::{GuardSolver, ThreeColoring};
use lexopt::prelude::*;
use serde::Serialize;

use crate::output::widen;

pub const HELP: &str = "  --guards METHOD       Place guards: three-coloring or fewest
";

#[derive(Clone, Copy)]
pub enum Method {
    ThreeColoring,
    Fewest,
}

impl FromStr for Method {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        match name {
            "three-coloring" => Ok(Self::ThreeColoring),
            "fewest" => Ok(Self::Fewest),
            _ => Err(format!(
                "--guards takes three-coloring or fewest, not '{name}'"
            )),
        }
    }
}

#[derive(Default)]
pub struct Options {
    method: Option<Method>,
}

/// What was placed in one polygon. Its fields become keys of that polygon's JSON.
#[derive(Serialize)]
pub struct Placed {
    #[serde(serialize_with = "serialize_points")]
    guards: Vec<Vec2>,
}

impl Options {
    /// Reads the long option `name`, and tells whether it is one of these.
    pub fn parse(&mut self, name: &str, parser: &mut lexopt::Parser) -> crate::Result<bool> {
        match name {
            "guards" => self.method = Some(parser.value()?.string()?.parse()?),
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Refuses options that make no sense together.
    pub fn check(&self) -> crate::Result<()> {
        Ok(())
    }

    pub fn are_given(&self) -> bool {
        self.method.is_some()
    }

    /// `sight` is what can be seen of the polygon, and `radius` the size of whoever walks in it.
    pub fn place(&self, sight: &DualTree, _radius: f32) -> crate::Result<Option<Placed>> {
        let guards = match self.method {
            None => return Ok(None),
            Some(Method::ThreeColoring) => ThreeColoring::new(sight).guards().to_vec(),
            Some(Method::Fewest) => GuardSolver::default().solve(sight)?.guards().to_vec(),
        };
        Ok(Some(Placed { guards }))
    }
}

impl Placed {
    pub fn draw(&self, picture: &mut Picture) {
        picture.add_guards(self.guards.iter().copied());
    }
}

fn serialize_points<S: serde::Serializer>(points: &[Vec2], out: S) -> Result<S::Ok, S::Error> {
    widen(points).serialize(out)
}

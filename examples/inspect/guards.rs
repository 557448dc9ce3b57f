//! The `--guards` option.

use std::str::FromStr;

use bevy_triangulation::guards::{GuardSolver, ThreeColoring};
use bevy_triangulation::{DualTree, Vec2};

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

pub fn place(dual: &DualTree, method: Method) -> crate::Result<Vec<Vec2>> {
    Ok(match method {
        Method::ThreeColoring => ThreeColoring::new(dual).guards().to_vec(),
        Method::Fewest => GuardSolver::default().solve(dual)?.guards().to_vec(),
    })
}

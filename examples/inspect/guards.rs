//! The `--guards`, `--coverage`, `--range` and `--patrol` options.

use std::str::FromStr;

use bevy_triangulation::DualTree;
use bevy_triangulation::Vec2;
use bevy_triangulation::files::Picture;
use bevy_triangulation::guards::{
    Goal, GuardError, GuardPlanner, GuardSolver, Stand, ThreeColoring,
};
use bevy_triangulation::navigation::NavMesh;
use lexopt::prelude::*;
use serde::Serialize;

use crate::output::widen;

pub const HELP: &str =
    "  --guards METHOD       Place guards: three-coloring, fewest (on vertices) or anywhere
  --patrol              Find a short closed route from which all is seen
  --coverage FRACTION   The share that guards or the patrol must see [default: 1]
  --range DISTANCE      How far they see [default: as far as the walls]
";

#[derive(Clone, Copy)]
pub enum Method {
    ThreeColoring,
    Fewest,
    Anywhere,
}

impl FromStr for Method {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        match name {
            "three-coloring" => Ok(Self::ThreeColoring),
            "fewest" => Ok(Self::Fewest),
            "anywhere" => Ok(Self::Anywhere),
            _ => Err(format!(
                "--guards takes three-coloring, fewest or anywhere, not '{name}'"
            )),
        }
    }
}

#[derive(Default)]
pub struct Options {
    method: Option<Method>,
    patrol: bool,
    coverage: Option<f32>,
    range: Option<f32>,
}

/// What was placed in one polygon. Its fields become keys of that polygon's JSON.
#[derive(Default, Serialize)]
pub struct Placed {
    #[serde(
        serialize_with = "serialize_points",
        skip_serializing_if = "Option::is_none"
    )]
    guards: Option<Vec<Vec2>>,
    /// The share that the guards see.
    #[serde(skip_serializing_if = "Option::is_none")]
    coverage: Option<f64>,
    #[serde(
        serialize_with = "serialize_points",
        skip_serializing_if = "Option::is_none"
    )]
    patrol: Option<Vec<Vec2>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    patrol_coverage: Option<f64>,
}

impl Options {
    /// Reads the long option `name`, and tells whether it is one of these.
    pub fn parse(&mut self, name: &str, parser: &mut lexopt::Parser) -> crate::Result<bool> {
        let mut number =
            |expected: &str, is_usable: fn(&f32) -> bool| -> crate::Result<f32> {
                let text = parser.value()?.string()?;
                let number = text.parse().ok().filter(is_usable);
                Ok(number
                    .ok_or_else(|| format!("--{name} needs a number {expected}, not {text:?}"))?)
            };
        match name {
            "coverage" => {
                self.coverage = Some(number("from 0 to 1", |share| (0.0..=1.0).contains(share))?)
            }
            "range" => self.range = Some(number("above 0", |&range| range > 0.0)?),
            "guards" => self.method = Some(parser.value()?.string()?.parse()?),
            "patrol" => self.patrol = true,
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Refuses options that make no sense together.
    pub fn check(&self) -> crate::Result<()> {
        let is_searched = match self.method {
            Some(Method::ThreeColoring) => false,
            Some(Method::Fewest | Method::Anywhere) => true,
            None => self.patrol,
        };
        for (name, value) in [("coverage", self.coverage), ("range", self.range)] {
            if value.is_some() && !is_searched {
                return Err(format!("--{name} needs --guards fewest, --guards anywhere or --patrol, and no three-coloring").into());
            }
        }
        Ok(())
    }

    pub fn are_given(&self) -> bool {
        self.method.is_some() || self.patrol
    }

    /// `sight` is what can be seen of the polygon, and `radius` the size of whoever walks in it.
    pub fn place(&self, sight: &DualTree, radius: f32) -> crate::Result<Option<Placed>> {
        let goal = self.coverage.map_or(Goal::Everything, Goal::Share);
        let planner = GuardPlanner::default()
            .with_goal(goal)
            .with_range(self.range);
        let mut placed = Placed::default();
        let placement = match self.method {
            None => None,
            Some(Method::ThreeColoring) => {
                placed.guards = Some(ThreeColoring::new(sight).guards().to_vec());
                None
            }
            Some(Method::Fewest) if self.coverage.is_none() => {
                Some(GuardSolver::default().with_range(self.range).solve(sight)?)
            }
            Some(Method::Fewest) => Some(planner.clone().with_stand(Stand::Vertices).solve(sight)?),
            Some(Method::Anywhere) => Some(planner.solve(sight)?),
        };
        if let Some(placement) = placement {
            placed.guards = Some(placement.guards().to_vec());
            placed.coverage = Some(placement.coverage().fraction().into());
        }
        if self.patrol {
            let walkable = NavMesh::new(sight.triangulation()).for_radius(radius)?;
            // One polygon that is too small to walk in is no reason to refuse the whole level.
            let (route, seen) = match planner.patrol(sight, &walkable, 1) {
                Err(GuardError::NowhereToStand) => (None, 0.0),
                found => found
                    .map(|found| (found.routes().first().cloned(), found.coverage().fraction()))?,
            };
            placed.patrol = Some(route.map_or_else(Vec::new, |route| route.points().to_vec()));
            placed.patrol_coverage = Some(seen.into());
        }
        Ok(self.are_given().then_some(placed))
    }
}

impl Placed {
    pub fn draw(&self, picture: &mut Picture) {
        if let Some(route) = &self.patrol {
            picture.add_path(route.iter().copied());
        }
        picture.add_guards(self.guards.iter().flatten().copied());
    }
}

fn serialize_points<S: serde::Serializer>(
    points: &Option<Vec<Vec2>>,
    out: S,
) -> Result<S::Ok, S::Error> {
    points.as_deref().map(widen).serialize(out)
}

//! What the plugin has made of each shape, and its faults in a designer's words.

use std::time::Duration;

use bevy::prelude::*;

use crate::editor::document::ShapeId;
use crate::editor::scene::Links;
use crate::error::{Defect, TriangulationError};
use crate::plugin::PolygonError;
use crate::triangulation::Triangulation;

pub struct Reports<'a, 'w, 's> {
    pub links: &'a Links,
    pub results: &'a Results<'w, 's>,
}

pub type Results<'w, 's> = Query<
    'w,
    's,
    (
        Option<&'static Triangulation>,
        Option<&'static PolygonError>,
    ),
>;

/// Why a shape was repaired or rejected.
pub struct Problem {
    /// Short, for a label on the level.
    pub words: String,
    /// What the editor did about it.
    pub outcome: &'static str,
    pub place: Option<Vec2>,
    pub defect: Option<Defect>,
}

impl Reports<'_, '_, '_> {
    pub fn triangulation(&self, shape: ShapeId) -> Option<&Triangulation> {
        self.results.get(self.links.entity(shape)?).ok()?.0
    }

    pub fn rebuild_time(&self, shape: ShapeId) -> Option<Duration> {
        self.links.rebuild_time(shape)
    }

    pub fn problem(&self, shape: ShapeId) -> Option<Problem> {
        const REJECTED: &str =
            "It was refused, as set under Advanced, so its last good mesh stays.";
        let (triangulation, error) = self.results.get(self.links.entity(shape)?).ok()?;
        let (defect, outcome) = match error {
            None => (
                *triangulation?.repaired()?,
                "The mesh is repaired, so the level still works.",
            ),
            Some(PolygonError::Outline(TriangulationError::Defect(defect))) => (*defect, REJECTED),
            Some(error) => {
                return Some(Problem {
                    words: format!("Cannot be cut: {error}"),
                    outcome: "Its last good mesh stays.",
                    place: error.place(),
                    defect: None,
                });
            }
        };
        let words = match defect {
            Defect::Crossing { .. } => "Walls cross",
            Defect::Overlap { .. } => "Walls run along each other",
            Defect::MisplacedRing { .. } => "This hole cuts nothing",
        };
        Some(Problem {
            words: words.into(),
            outcome,
            place: Some(defect.place()),
            defect: Some(defect),
        })
    }
}

//! Edits of what shapes fill: holes, carving and merging.

use bevy::math::DAffine2;
use bevy::prelude::*;
use thiserror::Error;

use super::shape::map_outline;
use super::{Document, Selection, Shape, ShapeId};
use crate::error::TriangulationError;
use crate::outline::{FillRule, Outline, ring_edges};
use crate::predicates::segments_meet;

/// Why an edit was not made.
#[derive(Clone, Debug, Error, PartialEq)]
pub enum EditError {
    #[error("A hole must overlap a polygon")]
    HoleInNothing,
    #[error("Nothing to carve: the front polygon of the selection overlaps no other")]
    NothingToCarve,
    #[error("Select two or more polygons to merge")]
    NothingToMerge,
    #[error("These outlines cannot be combined: {0}")]
    Outline(#[from] TriangulationError),
}

impl Document {
    /// Cuts a ring, in the level's coordinates, out of the foremost shape that it overlaps.
    /// Selected shapes come first. A ring that meets a wall carves a notch.
    pub fn cut_hole(
        &mut self,
        ring: Vec<Vec2>,
        prefer: &Selection,
    ) -> Result<Selection, EditError> {
        let mut order = self.back_to_front();
        order.sort_by_key(|(id, _)| prefer.shapes.contains(id));
        let hole = Outline::new(ring);
        for (id, shape) in order.into_iter().rev() {
            let hole = map_outline(&hole, shape.placement(self.plane).inverse());
            let cut = if lies_inside(&hole, &shape.outline) {
                Some(with_hole(&shape.outline, hole))
            } else {
                carved(&shape.outline, &hole)?
            };
            if let Some(outline) = cut {
                self.replace_outline(id, outline);
                return Ok(Selection::of_shapes([id]));
            }
        }
        Err(EditError::HoleInNothing)
    }

    /// Cuts the foremost selected shape out of the other selected ones, and removes it. Alone, it
    /// cuts all that it overlaps.
    pub fn carve(&mut self, selection: &Selection) -> Result<Selection, EditError> {
        let order = self.back_to_front();
        let is_selected = |id: &ShapeId| selection.shapes.contains(id);
        let front = order.iter().rfind(|(id, _)| is_selected(id));
        let &(cutter_id, cutter) = front.ok_or(EditError::NothingToCarve)?;
        let mut results = Vec::new();
        for &(id, shape) in &order {
            if id != cutter_id && (is_selected(&id) || selection.shapes.len() == 1) {
                let cutter = self.outline_in(cutter, shape);
                results.extend(carved(&shape.outline, &cutter)?.map(|outline| (id, outline)));
            }
        }
        if results.is_empty() {
            return Err(EditError::NothingToCarve);
        }
        self.shapes.remove(&cutter_id);
        let carved = Selection::of_shapes(results.iter().map(|(id, _)| *id));
        for (id, outline) in results {
            self.replace_outline(id, outline);
        }
        Ok(carved)
    }

    /// Joins the selected shapes into the hindmost of them.
    pub fn merge(&mut self, selection: &Selection) -> Result<Selection, EditError> {
        let mut order = self.back_to_front();
        order.retain(|(id, _)| selection.shapes.contains(id));
        let [(kept_id, kept), _, ..] = order[..] else {
            return Err(EditError::NothingToMerge);
        };
        let parts = Vec::from_iter(order.iter().map(|(_, shape)| self.outline_in(shape, kept)));
        let union = Outline::union_of(&parts)?;
        (self.shapes).retain(|id, _| *id == kept_id || !selection.shapes.contains(id));
        self.replace_outline(kept_id, union);
        Ok(Selection::of_shapes([kept_id]))
    }

    /// The outline of `shape` in the coordinates of `frame`'s.
    fn outline_in(&self, shape: &Shape, frame: &Shape) -> Outline {
        let [from, to] = [shape, frame].map(|shape| shape.placement(self.plane));
        let map = if from == to {
            DAffine2::IDENTITY
        } else {
            to.inverse() * from
        };
        map_outline(&shape.outline, map)
    }

    fn replace_outline(&mut self, id: ShapeId, outline: Outline) {
        if outline.point_count() == 0 {
            self.shapes.remove(&id);
        } else {
            self.edit_outline(id, |old| *old = outline);
        }
    }
}

/// Whether `hole` is all in the filled region, clear of its walls.
fn lies_inside(hole: &Outline, outline: &Outline) -> bool {
    let Some(reach) = hole.bounds().filter(|_| hole.check_numbers().is_ok()) else {
        return false;
    };
    let meets_hole = |(a, b): (Vec2, Vec2)| {
        a.min(b).cmple(reach.max).all()
            && a.max(b).cmpge(reach.min).all()
            && (hole.contains(a)
                || ring_edges(&hole.rings[0]).any(|(c, d)| segments_meet(a, b, c, d)))
    };
    outline.check_numbers().is_ok()
        && outline.contains(hole.rings[0][0])
        && !(outline.rings.iter()).any(|ring| ring_edges(ring).any(meets_hole))
}

/// Keeps every point of both as it was drawn, which a boolean operation would not.
fn with_hole(outline: &Outline, hole: Outline) -> Outline {
    let mut ring = Vec::from_iter(hole.points());
    let mut cut = outline.clone().with_hole(ring.clone());
    if outline.fill_rule == FillRule::NonZero {
        // Only a ring that winds against those around it is a hole.
        let mesh = hole.triangulate().unwrap_or_default();
        let inside =
            (!mesh.triangles().is_empty()).then(|| mesh.corners(0).iter().sum::<Vec2>() / 3.0);
        let is_filled = |cut: &Outline| inside.is_some_and(|point| cut.contains(point));
        if is_filled(&cut) {
            ring.reverse();
            cut = outline.clone().with_hole(ring);
        }
        if is_filled(&cut) {
            return outline.difference(&hole).unwrap_or(cut);
        }
    }
    cut
}

/// `outline` less `cutter`, if they overlap.
fn carved(outline: &Outline, cutter: &Outline) -> Result<Option<Outline>, TriangulationError> {
    let bounds = outline.bounds().zip(cutter.bounds());
    if bounds.is_none_or(|(a, b)| a.intersect(b).is_empty())
        || outline.intersection(cutter)?.point_count() == 0
    {
        return Ok(None);
    }
    outline.difference(cutter).map(Some)
}

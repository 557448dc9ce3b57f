//! Edits of what shapes fill: holes, carving, merging and painting.

use std::sync::Arc;

use bevy::math::DAffine2;
use bevy::prelude::*;
use thiserror::Error;

use super::parts::parts_of;
use super::shape::map_outline;
use super::{Document, Item, Selection, Shape, ShapeId};
use crate::error::TriangulationError;
use crate::files::Role;
use crate::files::editing::Drawing;
use crate::outline::{FillRule, Outline, ring_edges};
use crate::predicates::segments_meet;

/// Why an edit was not made.
#[derive(Clone, Debug, Error, PartialEq)]
pub enum EditError {
    #[error("A hole must overlap a polygon that is not hidden or locked")]
    HoleInNothing,
    #[error("Nothing to carve: it overlaps nothing that it could cut")]
    NothingToCarve,
    #[error("Nothing to merge: no two of a kind touch. Ctrl+G groups things that lie apart")]
    NothingToMerge,
    #[error("Loose corners cannot be copied: select whole things or whole holes")]
    LooseVertices,
    #[error("That has no area: its corners lie in one line, or it is too small")]
    NoArea,
    #[error("These outlines cannot be combined: {0}")]
    Outline(#[from] TriangulationError),
}

impl Document {
    /// Cuts a drawing, in the level's coordinates, out of the foremost shape that it overlaps.
    /// Selected shapes come first, and then floors. Where it meets a wall it carves a notch, in
    /// every shape of that role.
    pub fn cut_hole(&mut self, hole: &Drawing, prefer: &Selection) -> Result<Selection, EditError> {
        let mut order = self.free_shapes();
        order.sort_by_key(|(id, shape)| (prefer.shapes.contains(id), shape.role == Role::Floor));
        let cutter = hole.outline(FillRule::default())?;
        for (id, shape) in order.iter().rev() {
            let to_shape = shape.placement(self.plane).inverse();
            let local = map_outline(&cutter, to_shape);
            if overlaps(&shape.outline, &local)? {
                let mut hole = hole.clone();
                hole.transform(to_shape, |_, _| true);
                let holed = with_hole(shape, hole, &local);
                let is_alike = |other: ShapeId, them: &Shape| {
                    them.role == shape.role && (other != *id || holed.is_none())
                };
                let mut cut = self.cut_out(&cutter, is_alike)?;
                if let Some(holed) = holed {
                    self.shapes.insert(*id, Arc::new(holed));
                    cut.shapes.insert(*id);
                }
                return Ok(cut);
            }
        }
        Err(EditError::HoleInNothing)
    }

    /// Cuts the foremost selected shape out of the other selected ones, and removes it. Alone, it
    /// cuts all that it overlaps.
    pub fn carve(&mut self, selection: &Selection) -> Result<Selection, EditError> {
        let is_selected = |id: &ShapeId| selection.shapes.contains(id);
        let front = self
            .free_shapes()
            .into_iter()
            .rfind(|(id, _)| is_selected(id));
        let (cutter_id, cutter) = front.ok_or(EditError::NothingToCarve)?;
        let is_cut =
            |id, _: &Shape| id != cutter_id && (is_selected(&id) || selection.shapes.len() == 1);
        let carved = self.erase(&cutter.placed_outline(self.plane), is_cut)?;
        self.shapes.remove(&cutter_id);
        Ok(carved)
    }

    /// Takes a region of the level out of the shapes that `is_cut` accepts.
    pub fn erase(
        &mut self,
        region: &Outline,
        is_cut: impl Fn(ShapeId, &Shape) -> bool,
    ) -> Result<Selection, EditError> {
        let cut = self.cut_out(region, is_cut)?;
        (!cut.is_empty())
            .then_some(cut)
            .ok_or(EditError::NothingToCarve)
    }

    /// Adds a region of the level as a shape like `like`. Plain shapes of that kind that it
    /// overlaps take it in.
    pub fn paint(&mut self, region: &Outline, like: &Shape) -> Result<Selection, EditError> {
        let mut painted = Selection::default();
        for (id, shape) in self.free_shapes() {
            let local = || map_outline(region, shape.placement(self.plane).inverse());
            if shape.is_like(like) && shape.drawn.is_none() && overlaps(&shape.outline, &local())? {
                painted.shapes.insert(id);
            }
        }
        for part in parts_of(region.clone())? {
            painted.add(self.add_drawing(Drawing::of(&part), like));
        }
        match self.merge(&painted) {
            Err(EditError::NothingToMerge) => Ok(painted),
            merged => merged,
        }
    }

    /// Joins selected shapes of one kind that touch, into the hindmost of them. So an obstacle
    /// never becomes floor, and rooms that lie apart stay apart.
    pub fn merge(&mut self, selection: &Selection) -> Result<Selection, EditError> {
        let mut waiting = self.free_shapes();
        waiting.retain(|(id, _)| selection.shapes.contains(id));
        let (mut merged, mut has_merged) = (Selection::default(), false);
        while let Some((_, first)) = waiting.first().cloned() {
            let alike = Vec::from_iter(waiting.extract_if(.., |(_, shape)| shape.is_like(&first)));
            let outlines = Vec::from_iter(
                alike
                    .iter()
                    .map(|(_, shape)| self.outline_in(shape, &first)),
            );
            for cluster in clusters(&outlines)? {
                let (kept_id, kept) = &alike[cluster[0]];
                merged.shapes.insert(*kept_id);
                if cluster.len() > 1 {
                    let members = cluster
                        .iter()
                        .map(|&member| self.outline_in(&alike[member].1, kept));
                    let parts = parts_of(Outline::union_of(&Vec::from_iter(members))?)?;
                    cluster[1..]
                        .iter()
                        .for_each(|&member| _ = self.shapes.remove(&alike[member].0));
                    merged.add(self.replace_with_parts(*kept_id, parts));
                    has_merged = true;
                }
            }
        }
        has_merged
            .then_some(merged)
            .ok_or(EditError::NothingToMerge)
    }

    fn cut_out(
        &mut self,
        region: &Outline,
        is_cut: impl Fn(ShapeId, &Shape) -> bool,
    ) -> Result<Selection, TriangulationError> {
        let mut cut = Selection::default();
        for (id, shape) in self
            .free_shapes()
            .into_iter()
            .filter(|(id, shape)| is_cut(*id, shape))
        {
            let local = map_outline(region, shape.placement(self.plane).inverse());
            if overlaps(&shape.outline, &local)? {
                let rest = shape.outline.difference(&local)?;
                // An imported layer of many parts stays one shape.
                let parts = match shape.outline.fill_rule {
                    FillRule::OuterLessHoles => parts_of(rest)?,
                    _ => vec![rest],
                };
                cut.add(self.replace_with_parts(id, parts));
            }
        }
        Ok(cut)
    }

    /// From back to front.
    fn free_shapes(&self) -> Vec<(ShapeId, Arc<Shape>)> {
        let free =
            (self.back_to_front().into_iter()).filter(|(id, _)| self.is_free(Item::Shape(*id)));
        free.map(|(id, shape)| (id, shape.clone())).collect()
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
}

/// The outlines that share parts of their union, by their indices in order.
fn clusters(outlines: &[Outline]) -> Result<Vec<Vec<usize>>, TriangulationError> {
    let parts = parts_of(Outline::union_of(outlines)?)?;
    let bounds = Vec::from_iter(
        parts
            .iter()
            .map(|part| part.bounds().unwrap_or(Rect::EMPTY)),
    );
    let mut first_in_part = vec![None; parts.len()];
    let mut leaders = Vec::from_iter(0..outlines.len());
    for (index, outline) in outlines.iter().enumerate() {
        for own in outline.triangulate()?.part_outlines() {
            let holds = |point: Vec2| {
                (0..parts.len())
                    .find(|&part| bounds[part].contains(point) && parts[part].contains(point))
            };
            if let Some(part) = inner_point(&own).and_then(holds) {
                let (a, b) = (
                    leaders[*first_in_part[part].get_or_insert(index)],
                    leaders[index],
                );
                let followers = leaders.iter_mut().filter(|leader| **leader == a.max(b));
                followers.for_each(|leader| *leader = a.min(b));
            }
        }
    }
    let mut clusters = vec![Vec::new(); outlines.len()];
    (leaders.iter().enumerate()).for_each(|(index, &leader)| clusters[leader].push(index));
    clusters.retain(|cluster| !cluster.is_empty());
    Ok(clusters)
}

/// The middle of its largest triangle.
fn inner_point(outline: &Outline) -> Option<Vec2> {
    let mesh = outline.triangulate().ok()?;
    let area = |[a, b, c]: &[Vec2; 3]| (*b - *a).perp_dot(*c - *a);
    let triangles = (0..mesh.triangles().len()).map(|triangle| mesh.corners(triangle));
    let largest = triangles.max_by(|a, b| area(a).total_cmp(&area(b)))?;
    Some(largest.iter().sum::<Vec2>() / 3.0)
}

fn overlaps(a: &Outline, b: &Outline) -> Result<bool, TriangulationError> {
    let bounds = a.bounds().zip(b.bounds());
    Ok(bounds.is_some_and(|(a, b)| !a.intersect(b).is_empty())
        && a.intersection(b)?.point_count() > 0)
}

/// `shape` with `hole` as one more ring, if that lies clear of its walls. Unlike a boolean
/// operation, this keeps every corner and curve of both. `filled` is what the hole fills.
fn with_hole(shape: &Shape, hole: Drawing, filled: &Outline) -> Option<Shape> {
    let (reach, inside) = (filled.bounds()?, inner_point(filled)?);
    let meets_hole = |(a, b): (Vec2, Vec2)| {
        a.min(b).cmple(reach.max).all()
            && a.max(b).cmpge(reach.min).all()
            && (filled.contains(a)
                || ring_edges(&filled.rings[0]).any(|(c, d)| segments_meet(a, b, c, d)))
    };
    let meets_wall = (shape.outline.rings.iter()).any(|ring| ring_edges(ring).any(meets_hole));
    if shape.is_line() || hole.width.is_some() || meets_wall {
        return None;
    }
    // Under the non-zero rule, only a ring that winds against those around it is a hole.
    let reversed = Drawing::ring(filled.rings[0].iter().rev().copied());
    [hole, reversed].into_iter().find_map(|hole| {
        let (mut holed, mut drawing) = (shape.clone(), shape.drawing());
        drawing.rings.extend(hole.rings);
        holed.set_drawing(drawing);
        (!holed.outline.contains(inside)).then_some(holed)
    })
}

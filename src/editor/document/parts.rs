//! Keeps each shape one outer ring less its holes. Under the other fill rules, a hole that is
//! dragged across a wall would add floor.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use bevy::prelude::*;

use super::edits::unused_name;
use super::{Document, Selection, Shape, ShapeId, VertexId};
use crate::error::TriangulationError;
use crate::files::editing::Drawing;
use crate::outline::{FillRule, Outline};

impl Document {
    /// Gives a shape the first part of `outline`, and makes copies of it for the others.
    pub(super) fn replace_with_parts(&mut self, id: ShapeId, parts: Vec<Outline>) -> Selection {
        let (mut parts, mut ids) = (parts.into_iter(), vec![id]);
        self.replace_outline(id, parts.next().unwrap_or_default());
        let mut names = None;
        for part in parts {
            let copy = self.copy_beside(id, &mut names);
            self.replace_outline(copy, part);
            ids.push(copy);
        }
        Selection::of_shapes(ids)
    }

    /// Before vertices are edited: takes the parts that they belong to out of shapes of another
    /// fill rule. What is filled stays the same. Returns the same vertices by their new names.
    pub fn separate_parts(&mut self, selection: &Selection) -> Selection {
        let mut renamed = BTreeMap::new();
        for &id in &selection.shapes {
            let touched = BTreeSet::from_iter(selection.vertices_of(id).map(|vertex| vertex.ring));
            let Some(shape) = self.shapes.get(&id).cloned() else {
                continue;
            };
            let Some(parts) = parts_with(&shape, &touched) else {
                continue;
            };
            let (drawing, mut names) = (shape.drawing(), None);
            let taken = BTreeSet::from_iter(parts.iter().flatten().copied());
            let rest = Vec::from_iter((0..drawing.rings.len()).filter(|r| !taken.contains(r)));
            let parts = parts
                .into_iter()
                .map(|rings| (rings, FillRule::OuterLessHoles));
            let rest = (!rest.is_empty()).then_some((rest, shape.outline.fill_rule));
            for (nth, (rings, rule)) in rest.into_iter().chain(parts).enumerate() {
                let owner = if nth == 0 {
                    id
                } else {
                    self.copy_beside(id, &mut names)
                };
                renamed.extend(
                    (rings.iter().enumerate()).map(|(new, &old)| ((id, old), (owner, new))),
                );
                let rings = rings
                    .iter()
                    .map(|&ring| drawing.rings[ring].clone())
                    .collect();
                if let Some(owner) = self.shape_mut(owner) {
                    owner.redraw(Drawing { rings, width: None }, rule);
                }
            }
        }
        let mut separated = selection.clone();
        if !renamed.is_empty() {
            let rename = |&vertex: &VertexId| match renamed.get(&(vertex.shape, vertex.ring)) {
                Some(&(shape, ring)) => VertexId {
                    shape,
                    ring,
                    ..vertex
                },
                None => vertex,
            };
            separated.set_vertices(selection.vertices.iter().map(rename).collect());
        }
        separated
    }

    /// A copy at the same height, so that it keeps its place in the order.
    fn copy_beside(&mut self, id: ShapeId, names: &mut Option<BTreeSet<String>>) -> ShapeId {
        let mut copy = self.shape(id).cloned().unwrap_or_default();
        copy.name = unused_name(&copy.name, names.get_or_insert_with(|| self.names()));
        copy.copy_of = Some(id);
        let copy_id = ShapeId::fresh();
        self.shapes.insert(copy_id, Arc::new(copy));
        copy_id
    }
}

/// The separate pieces of what an outline fills, each an outer ring less its holes.
pub(super) fn parts_of(outline: Outline) -> Result<Vec<Outline>, TriangulationError> {
    match outline.fill_rule {
        _ if outline.point_count() == 0 => Ok(Vec::new()),
        FillRule::OuterLessHoles => Ok(vec![outline]),
        _ => Ok(outline.triangulate()?.part_outlines()),
    }
}

/// The rings of each part that has one of the `touched` rings, the outer one first. `None` if the
/// shape needs no separating, or its rings cross, so that they make no parts.
fn parts_with(shape: &Shape, touched: &BTreeSet<usize>) -> Option<Vec<Vec<usize>>> {
    let outline = &shape.outline;
    if touched.is_empty()
        || shape.is_line()
        || outline.fill_rule == FillRule::OuterLessHoles
        || outline.rings.len() < 2
    {
        return None;
    }
    let whole = outline
        .triangulate()
        .ok()
        .filter(|mesh| mesh.repaired().is_none())?;
    let rings = Vec::from_iter(
        outline
            .rings
            .iter()
            .map(|ring| Outline::new(ring.iter().copied())),
    );
    let bounds = Vec::from_iter(
        rings
            .iter()
            .map(|ring| ring.bounds().unwrap_or(Rect::EMPTY)),
    );
    // Rings may touch at points, so the middle of an edge tells the side better than a corner.
    let lies_in = |inner: usize, outer: usize| {
        inner != outer
            && bounds[outer].contains(bounds[inner].min)
            && bounds[outer].contains(bounds[inner].max)
            && matches!(outline.rings[inner][..], [a, b, ..] if rings[outer].contains(a.midpoint(b)))
    };
    let around =
        |ring: usize| Vec::from_iter((0..rings.len()).filter(|&other| lies_in(ring, other)));
    let outer_of = |&ring: &usize| match around(ring) {
        around_it if around_it.len() % 2 == 0 => Some(ring),
        around_it => around_it
            .into_iter()
            .max_by_key(|&other| around(other).len()),
    };
    let part = |outer: usize| {
        let depth = around(outer).len() + 1;
        let is_hole = |&ring: &usize| lies_in(ring, outer) && around(ring).len() == depth;
        Vec::from_iter([outer].into_iter().chain((0..rings.len()).filter(is_hole)))
    };
    let outers = BTreeSet::from_iter(touched.iter().filter_map(outer_of));
    let parts = Vec::from_iter(outers.into_iter().map(part));

    // Under the non-zero rule a ring inside another need not be a hole.
    let area = |rings: &mut dyn Iterator<Item = usize>, rule| {
        let part = Outline::from_rings(rings.map(|ring| outline.rings[ring].clone()));
        part.with_fill_rule(rule)
            .triangulate()
            .map_or(f32::NAN, |mesh| mesh.area())
    };
    let taken = BTreeSet::from_iter(parts.iter().flatten().copied());
    let rest = area(
        &mut (0..rings.len()).filter(|ring| !taken.contains(ring)),
        outline.fill_rule,
    );
    let areas = parts
        .iter()
        .map(|part| area(&mut part.iter().copied(), FillRule::OuterLessHoles));
    ((areas.sum::<f32>() + rest - whole.area()).abs() <= 1e-5 * whole.area()).then_some(parts)
}

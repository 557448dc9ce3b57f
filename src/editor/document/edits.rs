//! Edits of vertices and of whole things. Each that changes what is selected returns the new
//! selection.

use std::collections::BTreeSet;

use bevy::math::{DAffine2, DMat2, DVec2};
use bevy::prelude::*;

use super::{Document, LAYER_GAP, Selection, Shape, ShapeId, VertexId};
use crate::files::Role;
use crate::files::editing::{Corner, Drawing};
use crate::outline::{FillRule, Outline};

impl Document {
    /// Adds a shape like `like`, from a drawing in the level's coordinates. Its name is numbered.
    pub fn add_drawing(&mut self, drawing: Drawing, like: &Shape) -> Selection {
        let mut shape = Shape {
            plane: self.plane,
            name: unused_name(&like.name, &mut self.names()),
            ..like.clone()
        };
        shape.set_drawing(drawing);
        let is_made = shape.outline.point_count() > 0;
        let added = self.add_in_front(is_made.then_some(shape));
        // A new floor must not cover the areas and obstacles on it, nor a new area the obstacles.
        let roles_above: &[Role] = match like.role {
            Role::Floor => &[Role::Area, Role::Obstacle],
            Role::Area => &[Role::Obstacle],
            _ => &[],
        };
        let above = self
            .shapes
            .iter()
            .filter(|(_, shape)| roles_above.contains(&shape.role));
        let above = Selection::of_shapes(above.map(|(&id, _)| id));
        if let Some(([min, max], [low, high])) = added.bounds(self).zip(above.bounds(self))
            && min.cmple(high).all()
            && low.cmple(max).all()
        {
            self.restack(&above, true);
        }
        added
    }

    /// Changes a shape's corners and curves, unless they then give no outline.
    pub fn edit_drawing(&mut self, id: ShapeId, edit: impl FnOnce(&mut Drawing)) {
        if let Some(shape) = self.shape_mut(id) {
            let mut drawing = shape.drawing();
            edit(&mut drawing);
            shape.set_drawing(drawing);
        }
    }

    /// Changes every corner that the selection carries.
    pub fn edit_corners(&mut self, selection: &Selection, edit: impl Fn(&mut Corner)) {
        for &shape in &selection.shapes {
            self.edit_drawing(shape, |drawing| {
                for (ring, corners) in drawing.rings.iter_mut().enumerate() {
                    let corners = corners.iter_mut().enumerate();
                    (corners
                        .filter(|&(index, _)| selection.carries(VertexId { shape, ring, index })))
                    .for_each(|(_, corner)| edit(corner));
                }
            });
        }
    }

    /// Moves the selection by a distance in the level.
    pub fn translate(&mut self, selection: &Selection, by: DVec2) {
        self.transform(selection, DAffine2::from_translation(by));
    }

    /// Turns, stretches or mirrors the selection about a point of the level.
    pub fn reshape(&mut self, selection: &Selection, matrix: DMat2, pivot: DVec2) {
        if matrix.determinant().is_normal() {
            let map = DAffine2::from_mat2_translation(matrix, pivot - matrix * pivot);
            self.transform(selection, map);
        }
    }

    /// A whole shape that only moves has its transform changed. All else is worked into the
    /// points, since a transform cannot hold a shear.
    fn transform(&mut self, selection: &Selection, map: DAffine2) {
        let (plane, is_shift) = (self.plane, map.matrix2 == DMat2::IDENTITY);
        for &id in &selection.shapes {
            let Some(shape) = self.shape_mut(id) else {
                continue;
            };
            if is_shift && selection.vertices.is_empty() {
                shape.shift(plane.to_3d(map.translation.as_vec2()));
                continue;
            }
            let placement = shape.placement(plane);
            let local = match is_shift {
                true => DAffine2::from_translation(placement.matrix2.inverse() * map.translation),
                false => placement.inverse() * map * placement,
            };
            let carries = |ring, index| {
                selection.carries(VertexId {
                    shape: id,
                    ring,
                    index,
                })
            };
            self.edit_drawing(id, |drawing| drawing.transform(local, carries));
        }
        for &mark in &selection.marks {
            self.transform_mark(mark, map);
        }
    }

    /// Adds a vertex to the edge that starts at `edge`, at a place in the level.
    pub fn insert_vertex(&mut self, edge: VertexId, place: DVec2) -> Selection {
        let Some(shape) = self.shape(edge.shape) else {
            return Selection::default();
        };
        let point = (shape.placement(self.plane).inverse()).transform_point2(place);
        self.edit_drawing(edge.shape, |drawing| {
            _ = drawing.insert(edge.ring, edge.index, point)
        });
        let index = edge.index + 1;
        Selection::of_vertices([VertexId { index, ..edge }])
    }

    /// Removes the selection. A ring goes once it has too few corners for an area, and a shape goes
    /// with its outer ring.
    pub fn remove(&mut self, selection: &Selection) -> Selection {
        for &shape in &selection.shapes {
            let has_outer_ring = (self.shape(shape))
                .is_some_and(|s| !s.is_line() && s.outline.fill_rule == FillRule::OuterLessHoles);
            let mut is_gone = selection.vertices.is_empty();
            self.edit_drawing(shape, |drawing| {
                let least = if drawing.width.is_some() { 2 } else { 3 };
                let mut kept = Vec::new();
                for (ring, corners) in drawing.rings.iter().enumerate() {
                    let stays =
                        |&index: &usize| !selection.carries(VertexId { shape, ring, index });
                    let left = Vec::from_iter((0..corners.len()).filter(stays).map(|i| corners[i]));
                    if left.len() >= least || left.len() == corners.len() {
                        kept.push(left);
                    } else {
                        is_gone |= ring == 0 && has_outer_ring;
                    }
                }
                is_gone |= kept.is_empty();
                drawing.rings = kept;
            });
            if is_gone {
                self.shapes.remove(&shape);
            }
        }
        self.remove_marks(&selection.marks);
        // With the shapes still selected, one more press of Delete would take them too.
        Selection::default()
    }

    /// Every vertex of a ring.
    pub fn ring_vertices(
        &self,
        shape: ShapeId,
        ring: usize,
    ) -> impl ExactSizeIterator<Item = VertexId> + use<> {
        let points = self.shape(shape).and_then(|s| s.corners().rings.get(ring));
        (0..points.map_or(0, Vec::len)).map(move |index| VertexId { shape, ring, index })
    }

    /// Puts the selected shapes in front of all others, or behind them.
    pub fn restack(&mut self, selection: &Selection, to_front: bool) {
        let plane = self.plane;
        let mut order: Vec<_> = (self.back_to_front().iter())
            .map(|(id, shape)| (*id, shape.height(plane)))
            .collect();
        if !to_front {
            order.reverse();
        }
        let is_selected = |(id, _): &(ShapeId, f32)| selection.shapes.contains(id);
        let Some(last_other) = order.iter().rposition(|entry| !is_selected(entry)) else {
            return;
        };
        if !order[..last_other].iter().any(is_selected) {
            return;
        }
        let mut height = order[last_other].1;
        for (id, old) in order.into_iter().filter(is_selected) {
            height += if to_front { LAYER_GAP } else { -LAYER_GAP };
            if let Some(shape) = self.shape_mut(id) {
                shape.shift(plane.normal() * (height - old));
            }
        }
    }

    /// Gives a shape a plain outline, in place of its curves too. Without points, the shape goes.
    pub(super) fn replace_outline(&mut self, id: ShapeId, outline: Outline) {
        if outline.point_count() == 0 {
            self.shapes.remove(&id);
        } else if let Some(shape) = self.shape_mut(id) {
            (shape.outline, shape.drawn) = (outline.into(), None);
        }
    }

    pub(super) fn names(&self) -> BTreeSet<String> {
        (self
            .items()
            .filter_map(|item| self.name(item))
            .map(str::to_owned))
        .collect()
    }
}

/// `like` with the lowest number at its end that is not taken, which it then takes.
pub(super) fn unused_name(like: &str, taken: &mut BTreeSet<String>) -> String {
    let stem = match like.trim_end_matches(|c: char| c.is_ascii_digit()).trim() {
        "" => "Polygon",
        stem => stem,
    };
    let first = 1 + usize::from(taken.contains(stem));
    let mut names = (first..).map(|number| format!("{stem} {number}"));
    (names.find(|name| taken.insert(name.clone()))).unwrap_or_default()
}

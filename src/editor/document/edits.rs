//! Edits of vertices and of whole shapes. Each that changes what is selected returns the new
//! selection.

use std::collections::BTreeSet;

use bevy::math::DVec2;
use bevy::prelude::*;

use super::{Document, LAYER_GAP, Selection, Shape, ShapeId, VertexId};
use crate::outline::{FillRule, Outline};

impl Document {
    /// Adds a floor, from a ring in the level's coordinates.
    pub fn add_polygon(&mut self, ring: Vec<Vec2>) -> Selection {
        let shape = Shape {
            outline: Outline::new(ring).into(),
            plane: self.plane,
            name: unused_name("Polygon", &mut self.names()),
            ..default()
        };
        self.add_in_front([shape])
    }

    /// Changes a shape's outline, unless that brings in a point that is not finite.
    pub fn edit_outline(&mut self, id: ShapeId, edit: impl FnOnce(&mut Outline)) {
        let Some(shape) = self.shape_mut(id) else {
            return;
        };
        let mut outline = Outline::clone(&shape.outline);
        edit(&mut outline);
        if outline.check_numbers().is_ok() || shape.outline.check_numbers().is_err() {
            shape.outline = outline.into();
        }
    }

    /// Moves the selection by a distance in the level.
    pub fn translate(&mut self, selection: &Selection, by: DVec2) {
        let plane = self.plane;
        for &id in &selection.shapes {
            let Some(shape) = self.shape_mut(id) else {
                continue;
            };
            if selection.vertices.is_empty() {
                shape.shift(plane.to_3d(by.as_vec2()));
                continue;
            }
            let by = shape.placement(plane).matrix2.inverse() * by;
            self.edit_outline(id, |outline| {
                for vertex in selection.vertices_of(id) {
                    let point = &mut outline.rings[vertex.ring][vertex.index];
                    *point = (point.as_dvec2() + by).as_vec2();
                }
            });
        }
    }

    /// Adds a vertex to the edge that starts at `edge`, at a place in the level.
    pub fn insert_vertex(&mut self, edge: VertexId, place: DVec2) -> Selection {
        let Some(shape) = self.shape(edge.shape) else {
            return Selection::default();
        };
        let point = (shape.placement(self.plane).inverse()).transform_point2(place);
        let index = edge.index + 1;
        self.edit_outline(edge.shape, |outline| {
            if let Some(ring) = (outline.rings.get_mut(edge.ring)).filter(|r| index <= r.len()) {
                ring.insert(index, point.as_vec2());
            }
        });
        Selection::of_vertices([VertexId { index, ..edge }])
    }

    /// Removes the selection. A ring goes once it has fewer than three points, and a shape goes
    /// with its outer ring.
    pub fn remove(&mut self, selection: &Selection) -> Selection {
        for &shape in &selection.shapes {
            let mut is_gone = selection.vertices.is_empty();
            self.edit_outline(shape, |outline| {
                let mut kept = Vec::new();
                for (ring, points) in outline.rings.iter().enumerate() {
                    let stays =
                        |&index: &usize| !selection.carries(VertexId { shape, ring, index });
                    let left: Vec<_> = (0..points.len()).filter(stays).map(|i| points[i]).collect();
                    if left.len() >= 3 || left.len() == points.len() {
                        kept.push(left);
                    } else if ring == 0 && outline.fill_rule == FillRule::OuterLessHoles {
                        is_gone = true;
                    }
                }
                is_gone |= kept.is_empty();
                outline.rings = kept;
            });
            if is_gone {
                self.shapes.remove(&shape);
            }
        }
        // With the shapes still selected, one more press of Delete would take them too.
        Selection::default()
    }

    /// Copies the selected holes or, if the selection is anything else, the selected shapes.
    pub fn duplicate(&mut self, selection: &Selection, offset: DVec2) -> Selection {
        let copies = match self.selected_holes(selection) {
            Some(holes) => self.copy_rings(holes),
            None => self.copy_shapes(&selection.shapes),
        };
        self.translate(&copies, offset);
        copies
    }

    /// Every vertex of a ring.
    pub fn ring_vertices(
        &self,
        shape: ShapeId,
        ring: usize,
    ) -> impl ExactSizeIterator<Item = VertexId> + use<> {
        let points = self.shape(shape).and_then(|s| s.outline.rings.get(ring));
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

    fn selected_holes(&self, selection: &Selection) -> Option<BTreeSet<(ShapeId, usize)>> {
        let rings = BTreeSet::from_iter(selection.vertices.iter().map(|v| (v.shape, v.ring)));
        let is_whole_hole = |&(shape, ring): &(ShapeId, usize)| {
            ring > 0 && (self.ring_vertices(shape, ring)).all(|vertex| selection.carries(vertex))
        };
        (!rings.is_empty() && rings.iter().all(is_whole_hole)).then_some(rings)
    }

    fn copy_rings(&mut self, rings: BTreeSet<(ShapeId, usize)>) -> Selection {
        let mut vertices = Vec::new();
        for (shape, ring) in rings {
            let mut copy = 0;
            self.edit_outline(shape, |outline| {
                copy = outline.rings.len();
                outline.rings.push(outline.rings[ring].clone());
            });
            vertices.extend(self.ring_vertices(shape, copy));
        }
        Selection::of_vertices(vertices)
    }

    fn copy_shapes(&mut self, shapes: &BTreeSet<ShapeId>) -> Selection {
        let mut names = self.names();
        let copies: Vec<_> = (self.back_to_front().into_iter())
            .filter(|(id, _)| shapes.contains(id))
            .map(|(id, shape)| Shape {
                name: unused_name(&shape.name, &mut names),
                copy_of: Some(id),
                ..Shape::clone(shape)
            })
            .collect();
        self.add_in_front(copies)
    }

    fn names(&self) -> BTreeSet<String> {
        (self.shapes.values().map(|shape| shape.name.clone())).collect()
    }
}

/// `like` with the lowest number at its end that is not taken, which it then takes.
fn unused_name(like: &str, taken: &mut BTreeSet<String>) -> String {
    let stem = match like.trim_end_matches(|c: char| c.is_ascii_digit()).trim() {
        "" => "Polygon",
        stem => stem,
    };
    let first = 1 + usize::from(taken.contains(stem));
    let mut names = (first..).map(|number| format!("{stem} {number}"));
    (names.find(|name| taken.insert(name.clone()))).unwrap_or_default()
}

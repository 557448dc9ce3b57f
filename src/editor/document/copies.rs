//! Duplicating, copying and pasting.

use std::collections::{BTreeMap, BTreeSet};

use bevy::math::DVec2;

use super::edits::unused_name;
use super::{Document, EditError, Item, Selection, Shape, ShapeId};
use crate::files::editing::Drawing;
use crate::files::{Level, Property};

/// The property of a copied level whose polygons stand for holes.
const HOLES: &str = "copied holes";

impl Document {
    /// Copies the selected holes or, if the selection is anything else, the selected things.
    pub fn duplicate(&mut self, selection: &Selection, offset: DVec2) -> Selection {
        let copies = match self.selected_holes(selection) {
            Some(holes) => self.copy_rings(holes),
            None => self.copy_items(selection),
        };
        self.translate(&copies, offset);
        copies
    }

    /// The selection as a level of its own, for the clipboard.
    pub fn excerpt(&self, selection: &Selection) -> Result<Level, EditError> {
        if selection.vertices.is_empty() {
            let mut level = self
                .extras
                .marks_where(|mark| selection.marks.contains(&mark));
            let shapes = self.back_to_front().into_iter();
            let shapes = shapes.filter(|(id, _)| selection.shapes.contains(id));
            level.polygons = shapes
                .map(|(_, shape)| shape.to_polygon(self.plane))
                .collect();
            return Ok(level);
        }
        let mut level = self
            .extras
            .marks_where(|mark| selection.marks.contains(&mark));
        level.properties.insert(HOLES.into(), Property::Bool(true));
        for (id, ring) in self
            .selected_holes(selection)
            .ok_or(EditError::LooseVertices)?
        {
            let mut hole = Shape::clone(&self.shapes[&id]);
            let rings = vec![hole.drawing().rings.swap_remove(ring)];
            hole.set_drawing(Drawing { rings, width: None });
            level.polygons.push(hole.to_polygon(self.plane));
        }
        Ok(level)
    }

    /// Adds a copied level, moved by `offset`. Copied holes are cut out of what lies there.
    pub fn paste(&mut self, mut level: Level, offset: DVec2) -> Result<Selection, EditError> {
        let are_holes = level.properties.remove(HOLES).is_some();
        let mut copied = Self::of(level, self.plane);
        copied.translate(&Selection::of(copied.items()), offset);
        let mut pasted = Selection::default();
        for hole in copied.shapes.values().filter(|_| are_holes) {
            let mut drawing = hole.drawing();
            drawing.transform(hole.placement(self.plane), |_, _| true);
            pasted.add(self.cut_hole(&drawing, &Selection::default())?);
        }
        copied.shapes.retain(|_, _| !are_holes);
        let (names, groups) = (self.names(), self.group_names());
        let added = self.add_level(copied.to_level());
        self.rename_apart(&added, names, groups);
        pasted.add(added);
        Ok(pasted)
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
            self.edit_drawing(shape, |drawing| {
                copy = drawing.rings.len();
                drawing.rings.push(drawing.rings[ring].clone());
            });
            vertices.extend(self.ring_vertices(shape, copy));
        }
        Selection::of_vertices(vertices)
    }

    fn copy_items(&mut self, selection: &Selection) -> Selection {
        let (names, groups) = (self.names(), self.group_names());
        let shapes: Vec<_> = (self.back_to_front().into_iter())
            .filter(|(id, _)| selection.shapes.contains(id))
            .map(|(id, shape)| Shape {
                copy_of: Some(id),
                ..Shape::clone(shape)
            })
            .collect();
        let mut copies = self.add_in_front(shapes);
        let originals = self.extras.clone();
        for &mark in &selection.marks {
            copies
                .marks
                .extend(self.extras_mut().copy_mark(&originals, mark));
        }
        self.rename_apart(&copies, names, groups);
        copies
    }

    /// Numbers the names and the groups of new things, where those were taken before.
    fn rename_apart(
        &mut self,
        new: &Selection,
        mut names: BTreeSet<String>,
        mut groups: BTreeSet<String>,
    ) {
        let mut renamed = BTreeMap::new();
        for item in new.items() {
            let name = self.name(item).unwrap_or_default().to_owned();
            if !name.is_empty() && !names.insert(name.clone()) {
                self.edit_label(item, |label| label.name = unused_name(&name, &mut names));
            }
            self.edit_tags(item, |tags| {
                let rename = |old: &String| match old.is_empty() || groups.insert(old.clone()) {
                    true => old.clone(),
                    false => unused_name(old, &mut groups),
                };
                tags.group = renamed
                    .entry(tags.group.clone())
                    .or_insert_with_key(rename)
                    .clone();
            });
        }
    }

    /// `item`, with the rest of its group.
    pub fn with_group(&self, item: Item) -> Selection {
        match self.tags(item).group.as_str() {
            "" => item.into(),
            group => Selection::of(self.members(group).filter(|&member| self.is_free(member))),
        }
    }
}

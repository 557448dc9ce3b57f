//! Named points, guards, routes and links, and what they have in common with shapes.

use std::collections::BTreeSet;

use bevy::math::DAffine2;
use bevy::prelude::*;

use super::curves::direction;
use super::edits::unused_name;
use super::{Document, Item, Selection, map_point};
use crate::files::editing::{MarkId, Tags};
use crate::files::{GuardView, LevelLink, LevelPoint, LevelRoute, Properties};

/// What a designer writes on a thing. A guard has none of it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Label {
    pub name: String,
    pub class: String,
    pub properties: Properties,
}

/// Runs the same code on whichever struct `$item` names. `$shape` is the shape `$id`, if it exists.
macro_rules! with_labelled {
    ($item:expr, $id:ident => $shape:expr, $extras:expr, $get:ident, |$thing:ident| $body:expr) => {
        match $item {
            Item::Shape($id) => $shape.map(|$thing| $body),
            Item::Mark(MarkId::Point(index)) => $extras.points.$get(index).map(|$thing| $body),
            Item::Mark(MarkId::Route(index)) => $extras.routes.$get(index).map(|$thing| $body),
            Item::Mark(MarkId::Link(index)) => $extras.links.$get(index).map(|$thing| $body),
            Item::Mark(MarkId::Guard(_)) => None,
        }
    };
}

impl Document {
    /// The marks, and then the shapes from front to back.
    pub fn items(&self) -> impl Iterator<Item = Item> {
        let shapes = self.back_to_front().into_iter().rev();
        (self.extras.mark_ids().map(Item::Mark)).chain(shapes.map(|(id, _)| Item::Shape(id)))
    }

    pub fn name(&self, item: Item) -> Option<&str> {
        with_labelled!(item, id => self.shape(id), self.extras, get, |thing| thing
            .name
            .as_str())
    }

    pub fn class(&self, item: Item) -> Option<&str> {
        with_labelled!(item, id => self.shape(id), self.extras, get, |thing| thing
            .class
            .as_str())
    }

    pub fn label(&self, item: Item) -> Option<Label> {
        with_labelled!(item, id => self.shape(id), self.extras, get, |thing| Label {
            name: thing.name.clone(),
            class: thing.class.clone(),
            properties: thing.properties.clone(),
        })
    }

    pub fn edit_label(&mut self, item: Item, edit: impl FnOnce(&mut Label)) {
        let Some(mut label) = self.label(item) else {
            return;
        };
        edit(&mut label);
        let Label {
            name,
            class,
            properties,
        } = label;
        with_labelled!(
            item,
            id => self.shape_mut(id),
            self.extras_mut(),
            get_mut,
            |thing| {
                (thing.name, thing.class, thing.properties) = (name, class, properties);
            }
        );
    }

    pub fn tags(&self, item: Item) -> &Tags {
        static NONE: Tags = Tags {
            hidden: false,
            locked: false,
            group: String::new(),
        };
        let tags = match item {
            Item::Shape(id) => self.shape(id).map(|shape| &shape.tags),
            Item::Mark(mark) => self.extras.editor.tags.get(&mark),
        };
        tags.unwrap_or(&NONE)
    }

    pub fn edit_tags(&mut self, item: Item, edit: impl FnOnce(&mut Tags)) {
        let mut tags = self.tags(item).clone();
        edit(&mut tags);
        match item {
            _ if tags == *self.tags(item) => {}
            Item::Shape(id) => self
                .shape_mut(id)
                .into_iter()
                .for_each(|s| s.tags = tags.clone()),
            Item::Mark(mark) if tags == default() => {
                _ = self.extras_mut().editor.tags.remove(&mark)
            }
            Item::Mark(mark) => _ = self.extras_mut().editor.tags.insert(mark, tags),
        }
    }

    /// Whether it may be selected, and so changed.
    pub fn is_free(&self, item: Item) -> bool {
        let tags = self.tags(item);
        !(tags.hidden || tags.locked)
    }

    pub fn members<'a>(&'a self, group: &'a str) -> impl Iterator<Item = Item> + 'a {
        self.items()
            .filter(move |&item| self.tags(item).group == group)
    }

    /// Puts the selection in a new group.
    pub fn group(&mut self, selection: &Selection) {
        let name = unused_name("Group", &mut self.group_names());
        for item in selection.items() {
            self.edit_tags(item, |tags| tags.group.clone_from(&name));
        }
    }

    pub(super) fn group_names(&self) -> BTreeSet<String> {
        self.items()
            .map(|item| self.tags(item).group.clone())
            .collect()
    }

    /// Where a mark's points are. There are none if it does not exist.
    pub fn mark_points(&self, mark: MarkId) -> Vec<Vec2> {
        let extras = &self.extras;
        let points = match mark {
            MarkId::Point(index) => extras.points.get(index).map(|point| vec![point.position]),
            MarkId::Guard(index) => extras.guards.get(index).map(|&guard| vec![guard]),
            MarkId::Route(index) => extras.routes.get(index).map(|route| route.points.clone()),
            MarkId::Link(index) => extras.links.get(index).map(|link| vec![link.from, link.to]),
        };
        points.unwrap_or_default()
    }

    /// Changes them, unless that leaves one not finite, or too few or too many for the kind.
    pub fn edit_mark_points(&mut self, mark: MarkId, edit: impl FnOnce(&mut Vec<Vec2>)) {
        let mut points = self.mark_points(mark);
        if points.is_empty() {
            return;
        }
        edit(&mut points);
        if !points.iter().all(|point| point.is_finite()) {
            return;
        }
        let extras = self.extras_mut();
        match (mark, &points[..]) {
            (MarkId::Point(index), &[place]) => extras.points[index].position = place,
            (MarkId::Guard(index), &[place]) => extras.guards[index] = place,
            (MarkId::Route(index), [_, ..]) => extras.routes[index].points = points,
            (MarkId::Link(index), &[from, to]) => {
                (extras.links[index].from, extras.links[index].to) = (from, to);
            }
            _ => {}
        }
    }

    /// Moves one point of a mark. A closed route stays closed.
    pub fn move_mark_point(&mut self, mark: MarkId, index: usize, place: Vec2) {
        self.edit_mark_points(mark, |points| {
            let last = points.len() - 1;
            if is_closed(points) && (index == 0 || index == last) {
                (points[0], points[last]) = (place, place);
            } else if let Some(point) = points.get_mut(index) {
                *point = place;
            }
        });
    }

    /// Removes one point of a route that can spare it, and otherwise the whole mark.
    pub fn remove_mark_point(&mut self, mark: MarkId, index: usize) {
        let mut points = self.mark_points(mark);
        let was_closed = is_closed(&points);
        points.truncate(points.len() - usize::from(was_closed));
        if points.len() <= 2 {
            return self.remove_marks(&[mark].into());
        }
        points.remove(index % points.len());
        points.extend(was_closed.then_some(points[0]));
        self.edit_mark_points(mark, |old| *old = points);
    }

    pub fn edit_view(&mut self, guard: usize, edit: impl FnOnce(&mut GuardView)) {
        let mut view = self.extras.guard_view(guard);
        edit(&mut view);
        let numbers = [view.facing_degrees, view.cone_degrees, view.range];
        if guard < self.extras.guards.len() && numbers.into_iter().flatten().all(f32::is_finite) {
            let views = &mut self.extras_mut().guard_views;
            views.insert(guard, view);
            views.retain(|_, view| *view != default());
        }
    }

    pub fn add_point(&mut self, place: Vec2) -> Selection {
        let point = LevelPoint::new(unused_name("Point", &mut self.names()), place);
        self.extras_mut().points.push(point);
        Item::Mark(MarkId::Point(self.extras.points.len() - 1)).into()
    }

    pub fn add_guard(&mut self, place: Vec2, view: GuardView) -> Selection {
        self.extras_mut().add_guard(place, view);
        Item::Mark(MarkId::Guard(self.extras.guards.len() - 1)).into()
    }

    pub fn add_patrol(&mut self, points: Vec<Vec2>) -> Selection {
        let mut route = LevelRoute::new(unused_name("Patrol", &mut self.names()), points);
        route.class = "patrol".into();
        self.extras_mut().routes.push(route);
        Item::Mark(MarkId::Route(self.extras.routes.len() - 1)).into()
    }

    pub fn add_link(&mut self, from: Vec2, to: Vec2) -> Selection {
        let mut link = LevelLink::new(from, to);
        link.name = unused_name("Link", &mut self.names());
        self.extras_mut().links.push(link);
        Item::Mark(MarkId::Link(self.extras.links.len() - 1)).into()
    }

    pub(super) fn remove_marks(&mut self, marks: &BTreeSet<MarkId>) {
        if !marks.is_empty() {
            let mut rest = self.extras.marks_where(|mark| !marks.contains(&mark));
            let tags = std::mem::take(&mut rest.editor.tags);
            (rest.properties, rest.editor) =
                (self.extras.properties.clone(), self.extras.editor.clone());
            rest.editor.tags = tags;
            self.extras = rest.into();
        }
    }

    pub(super) fn transform_mark(&mut self, mark: MarkId, map: DAffine2) {
        self.edit_mark_points(mark, |points| {
            (points.iter_mut()).for_each(|point| *point = map_point(map, *point).as_vec2());
        });
        if let MarkId::Guard(guard) = mark
            && map.matrix2 != DAffine2::IDENTITY.matrix2
        {
            self.edit_view(guard, |view| {
                let ahead = map.matrix2 * direction(view.facing_degrees.unwrap_or(0.0).into());
                if view.facing_degrees.or(view.cone_degrees).is_some() {
                    view.facing_degrees = Some(degrees_of(ahead.as_vec2()));
                }
                view.range = view.range.map(|range| range * ahead.length() as f32);
            });
        }
    }
}

pub fn is_closed(route: &[Vec2]) -> bool {
    route.len() > 2 && route.first() == route.last()
}

/// Counter-clockwise from the x axis.
pub fn degrees_of(heading: Vec2) -> f32 {
    libm::atan2(heading.y.into(), heading.x.into()).to_degrees() as f32
}

//! What a drag does: moves, turns, stretches, aims, bends and rounds.

use bevy::math::{DMat2, DVec2};
use bevy::prelude::*;

use crate::editor::document::{
    Item, Selection, ShapeId, VertexId, degrees_of, direction, map_point,
};
use crate::editor::hand::{Axis, Drag, Gesture, Grip, Handle, Hit, Reshape, Tool};
use crate::editor::session::Session;
use crate::files::editing::{Corner, MarkId};

const TURN_STEP_DEGREES: f64 = 15.0;
/// The cone that a guard gets when it is first aimed.
const FIRST_CONE_DEGREES: f32 = 70.0;

impl Session {
    pub(super) fn begin_drag(&mut self, at: Vec2, hit: Option<Hit>) -> Gesture {
        let is_among_many =
            |mark| self.selection().has(Item::Mark(mark)) && self.selection().items().count() > 1;
        match (self.tool, hit) {
            (Tool::Curve, Some(Hit::Edge(edge, _))) => Gesture::Bend(edge),
            (Tool::Curve, Some(Hit::Vertex(corner))) => Gesture::Round(corner),
            (_, Some(Hit::Grip(grip))) => {
                let start =
                    (self.selection().bounds(self.document())).zip(self.level_lens().unproject(at));
                start.map_or(Gesture::Idle, |(bounds, from)| {
                    let (degrees, stretch) = (0.0, DVec2::ONE);
                    Gesture::Reshape(Reshape {
                        grip,
                        bounds,
                        from,
                        degrees,
                        stretch,
                    })
                })
            }
            (_, Some(Hit::Handle(aim @ Handle::Aim(_)))) => Gesture::MoveHandle(
                aim,
                if self.journal.is_editing() {
                    "Pin guard"
                } else {
                    "Aim guard"
                },
            ),
            (_, Some(Hit::Handle(end @ Handle::PathEnd(_)))) => Gesture::MoveHandle(end, "Move"),
            (_, Some(Hit::Handle(point @ Handle::Of(mark, _)))) if !is_among_many(mark) => {
                self.journal.select(Item::Mark(mark).into());
                Gesture::MoveHandle(point, "Move")
            }
            // A floor may fill the whole view, so Shift starts a box on it too.
            (_, Some(Hit::Fill(_) | Hit::Hole(..))) if self.modifiers.shift => {
                Gesture::Box { from: at }
            }
            (_, Some(hit)) => self.take_hold(at, hit).map_or(Gesture::Idle, Gesture::Move),
            (_, None) => Gesture::Box { from: at },
        }
    }

    fn take_hold(&mut self, at: Vec2, hit: Hit) -> Option<Drag> {
        let (held, document) = (self.selection_of(hit), self.document());
        let grip = self.place_on(hit.shape(), at)?;
        let mut corners = Vec::new();
        if let Some(shape) = hit.shape() {
            let placement = document.shape(shape)?.placement(document.plane);
            for (ring, points) in document.shape(shape)?.corners().rings.iter().enumerate() {
                let carried = (0..points.len())
                    .filter(|&index| held.carries(VertexId { shape, ring, index }));
                corners.extend(carried.map(|index| map_point(placement, points[index])));
            }
        } else {
            let points = held
                .marks
                .iter()
                .flat_map(|&mark| document.mark_points(mark));
            corners.extend(points.map(|point| point.as_dvec2()));
        }
        let anchor =
            (corners.into_iter()).min_by(|a, b| a.distance(grip).total_cmp(&b.distance(grip)))?;
        // One member of a group that was selected alone moves alone.
        let is_held = match hit {
            Hit::Fill(shape) => self.selection().contains(&Item::Shape(shape).into()),
            _ => self.selection().contains(&held),
        };
        if !is_held {
            self.journal.select(held);
        }
        let (shape, offset, lock) = (hit.shape(), DVec2::ZERO, None);
        Some(Drag {
            shape,
            grip,
            anchor,
            offset,
            lock,
        })
    }

    /// The point of the level where a place on the screen meets a shape's plane, or the level's.
    fn place_on(&self, shape: Option<ShapeId>, place: Vec2) -> Option<DVec2> {
        let Some(shape) = shape else {
            return self.level_lens().unproject(place);
        };
        let shape = self.document().shape(shape)?;
        let point = self.view.of_shape(shape).unproject(place)?;
        Some((shape.placement(self.document().plane)).transform_point2(point))
    }

    pub(super) fn move_selection(&mut self, mut drag: Drag) {
        let Some(place) = self.place_on(drag.shape, self.pointer) else {
            return;
        };
        let motion = place - drag.grip;
        let axis = (drag.lock).or(self.modifiers.shift.then(|| Axis::along(motion)));
        let lock = axis.map(|axis| (axis, drag.anchor));
        let stays = |vertex| !self.selection().carries(vertex);
        let offset = self.snap(drag.anchor + motion, lock, stays) - drag.anchor;
        if offset != drag.offset {
            drag.offset = offset;
            self.gesture = Gesture::Move(drag);
            (self.journal).rework("Move", |level, chosen| level.translate(chosen, offset));
        }
    }

    pub(super) fn reshape_selection(&mut self, old: Reshape) {
        let Some(place) = self.level_lens().unproject(self.pointer) else {
            return;
        };
        let ([min, max], mut new) = (old.bounds, old);
        let (middle, half) = (min.midpoint(max), (max - min) / 2.0);
        let (name, pivot) = match old.grip {
            Grip::Turn => {
                let degrees = (old.from - middle).angle_to(place - middle).to_degrees();
                let step = if self.modifiers.control {
                    0.1
                } else {
                    TURN_STEP_DEGREES
                };
                new.degrees = (degrees / step).round() * step + 0.0;
                ("Turn", middle)
            }
            Grip::Stretch(side) => {
                let reach = half * side.as_dvec2();
                let stays = |vertex| !self.selection().carries(vertex);
                let target = self.snap(middle + reach + place - old.from, None, stays);
                let stretch = (target - (middle - reach)) / (2.0 * reach);
                let is_pulled = reach.cmpne(DVec2::ZERO);
                new.stretch = DVec2::select(is_pulled, stretch, DVec2::ONE);
                if self.modifiers.shift {
                    let pulled = DVec2::select(is_pulled, stretch, DVec2::NEG_INFINITY);
                    new.stretch = DVec2::splat(pulled.max_element());
                }
                ("Stretch", middle - reach)
            }
        };
        let turn = direction(new.degrees);
        let matrix = DMat2::from_cols(turn * new.stretch.x, turn.perp() * new.stretch.y);
        if new != old && matrix.determinant().is_normal() {
            self.gesture = Gesture::Reshape(new);
            (self.journal).rework(name, |level, chosen| level.reshape(chosen, matrix, pivot));
        }
    }

    pub(super) fn move_handle(&mut self, handle: Handle, step: &'static str) {
        let Some((place, snapped)) = self.pointed_place().zip(self.next_corner()) else {
            return;
        };
        match handle {
            Handle::PathEnd(end) => self
                .path
                .ends
                .get_mut(end)
                .into_iter()
                .for_each(|end| *end = place),
            Handle::Of(mark, index) => {
                // What a guard sees turns on less than a cell.
                let place = if matches!(mark, MarkId::Guard(_)) {
                    self.guard_place().unwrap_or(place)
                } else {
                    snapped
                };
                (self.journal).edit(step, |level, _| level.move_mark_point(mark, index, place));
            }
            Handle::Aim(guard) => {
                let Some(ahead) = self
                    .document()
                    .extras
                    .guards
                    .get(guard)
                    .map(|&eye| place - eye)
                else {
                    return;
                };
                let reach = self.tidy_length(ahead.length());
                self.journal.edit(step, |level, chosen| {
                    *chosen = Item::Mark(MarkId::Guard(guard)).into();
                    level.edit_view(guard, |view| {
                        if view.range.is_some() || view.cone_degrees.is_none() {
                            view.range = Some(reach);
                        }
                        view.facing_degrees = Some(degrees_of(ahead).round() + 0.0);
                        view.cone_degrees.get_or_insert(FIRST_CONE_DEGREES);
                    });
                });
            }
            Handle::Suggested(_) => {}
        }
    }

    /// The pointer in a shape's own coordinates, on the grid.
    fn pointer_in(&self, shape: ShapeId) -> Option<Vec2> {
        let placement = self
            .document()
            .shape(shape)?
            .placement(self.document().plane);
        let place = self.on_grid(self.place_on(Some(shape), self.pointer)?);
        Some(placement.inverse().transform_point2(place).as_vec2()).filter(|p| p.is_finite())
    }

    /// Makes the middle of the edge as far from its straight line as the pointer is.
    pub(super) fn bend_edge(&mut self, edge: VertexId) {
        self.edit_at_pointer("Bend", edge, |(_, corner, next), place| {
            let along = (next - corner.at).as_dvec2();
            let height = along.perp_dot((place - corner.at).as_dvec2()) / along.length_squared();
            let mut bent = corner;
            bent.bend_by(if height.is_finite() { height } else { 0.0 });
            bent
        });
    }

    /// Makes the arc start as far from the corner as the pointer is along either edge.
    pub(super) fn round_corner(&mut self, vertex: VertexId) {
        self.edit_at_pointer("Round", vertex, |(before, corner, next), place| {
            let edges = [before, next].map(|end| (end - corner.at).normalize_or_zero());
            let setback = edges
                .map(|edge| edge.dot(place - corner.at))
                .into_iter()
                .fold(0.0, f32::max);
            let radius = setback * (edges[0] - edges[1]).length() / (edges[0] + edges[1]).length();
            Corner {
                radius: if radius.is_finite() { radius } else { 0.0 },
                ..corner
            }
        });
    }

    /// `edit` is given the point before a corner, the corner, the point after it, and the pointer.
    fn edit_at_pointer(
        &mut self,
        step: &'static str,
        VertexId { shape, ring, index }: VertexId,
        edit: impl FnOnce((Vec2, Corner, Vec2), Vec2) -> Corner,
    ) {
        let Some(place) = self.pointer_in(shape) else {
            return;
        };
        self.journal.edit(step, |level, chosen| {
            *chosen = Selection::of_shapes([shape]);
            level.edit_drawing(shape, |drawing| {
                if let Some(ring) = drawing
                    .rings
                    .get_mut(ring)
                    .filter(|ring| index < ring.len())
                {
                    let at = |ahead: usize| ring[(index + ahead) % ring.len()].at;
                    ring[index] = edit((at(ring.len() - 1), ring[index], at(1)), place);
                }
            });
        });
    }

    /// A click with the curve tool makes an edge straight, or a corner sharp.
    pub(super) fn straighten(&mut self, hit: Option<Hit>) {
        match hit {
            Some(Hit::Edge(edge, _)) => {
                self.edit_at_pointer("Straighten", edge, |(_, corner, _), _| Corner {
                    bend: None,
                    ..corner
                });
            }
            Some(Hit::Vertex(vertex)) => {
                self.edit_at_pointer("Sharpen", vertex, |(_, corner, _), _| Corner {
                    radius: 0.0,
                    ..corner
                });
            }
            _ => {}
        }
    }
}
